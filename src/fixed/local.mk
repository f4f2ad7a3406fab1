libnsdcore_la_SOURCES += \
	src/fixed/follow.c \
	src/fixed/follow.h \
	src/fixed/trace.c \
	src/fixed/trace.h
