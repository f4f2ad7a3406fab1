libnsdcore_la_SOURCES += \
	src/base/conveyor.c \
	src/base/conveyor.h \
	src/base/cores.c \
	src/base/cores.h \
	src/base/message.c \
	src/base/message.h \
	src/base/pool.c \
	src/base/pool.h \
	src/base/thread.c \
	src/base/thread.h \
	src/base/work.c \
	src/base/work.h
