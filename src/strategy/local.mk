libnsdcore_la_SOURCES += \
	src/strategy/axes.c \
	src/strategy/cauchy.c \
	src/strategy/cauchy.h \
	src/strategy/centres.c \
	src/strategy/centres.h \
	src/strategy/circles.c \
	src/strategy/fans.c \
	src/strategy/inner_fans.c \
	src/strategy/landmarks.c \
	src/strategy/landmarks.h \
	src/strategy/landscape.c \
	src/strategy/landscape.h \
	src/strategy/line.h \
	src/strategy/moved.c \
	src/strategy/rays.c \
	src/strategy/rings.c \
	src/strategy/rings.h \
	src/strategy/route.c \
	src/strategy/route.h \
	src/strategy/stationary.c \
	src/strategy/strip.c \
	src/strategy/table.c \
	src/strategy/table.h \
	src/strategy/waves.c \
	src/strategy/waves.h
