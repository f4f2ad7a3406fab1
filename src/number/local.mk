libnsdcore_la_SOURCES += \
	src/number/libraries.h \
	src/number/message.c \
	src/number/message.h \
	src/number/ratio.h
