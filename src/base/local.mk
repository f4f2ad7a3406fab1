libnsdcore_la_SOURCES += \
	src/base/cores.c \
	src/base/cores.h \
	src/base/pool.c \
	src/base/pool.h \
	src/base/thread.c \
	src/base/thread.h
