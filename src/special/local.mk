libnsdcore_la_SOURCES += \
	src/special/airy.c \
	src/special/bessel.c \
	src/special/doubles.c \
	src/special/enclose.c \
	src/special/family.c \
	src/special/family.h \
	src/special/frobenius.c \
	src/special/integrals.c \
	src/special/special.h \
	src/special/stepping.c \
	src/special/tile.c \
	src/special/tile.h \
	src/special/tiling.c \
	src/special/tricomi.c
