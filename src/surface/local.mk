libnsdcore_la_SOURCES += \
	src/surface/curved.c \
	src/surface/element.c \
	src/surface/element.h \
	src/surface/flat.c \
	src/surface/foot.c \
	src/surface/foot.h \
	src/surface/harmonic.c \
	src/surface/harmonic.h \
	src/surface/measure.c \
	src/surface/measure.h \
	src/surface/pair.c \
	src/surface/pair_chain.c \
	src/surface/pair_chain.h \
	src/surface/pair_faces.c \
	src/surface/pair_faces.h \
	src/surface/pair_kernel.c \
	src/surface/pair_kernel.h \
	src/surface/polynomial.c \
	src/surface/polynomial.h \
	src/surface/round.c \
	src/surface/sheet.c \
	src/surface/sheet.h \
	src/surface/symbols.h
