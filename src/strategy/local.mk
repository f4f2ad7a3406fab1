libnsdcore_la_SOURCES += \
	src/strategy/axes.c \
	src/strategy/centres.c \
	src/strategy/centres.h \
	src/strategy/circles.c \
	src/strategy/fans.c \
	src/strategy/inner_fans.c \
	src/strategy/rays.c \
	src/strategy/rings.c \
	src/strategy/rings.h \
	src/strategy/stationary.c \
	src/strategy/table.c \
	src/strategy/table.h \
	src/strategy/waves.c \
	src/strategy/waves.h
