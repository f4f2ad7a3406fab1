libnsdcore_la_SOURCES += \
	src/fixed/cone.c \
	src/fixed/cone.h \
	src/fixed/follow.c \
	src/fixed/follow.h \
	src/fixed/legs.c \
	src/fixed/legs.h \
	src/fixed/rule.h \
	src/fixed/scheme.c \
	src/fixed/scheme.h \
	src/fixed/suits.c \
	src/fixed/suits.h \
	src/fixed/sum.c \
	src/fixed/sum.h \
	src/fixed/trace.c \
	src/fixed/trace.h
