libnsdcore_la_SOURCES += \
	src/domain/atlas.c \
	src/domain/box.c \
	src/domain/contour.c \
	src/domain/convex.c \
	src/domain/convex.h \
	src/domain/domain.h \
	src/domain/ears.c \
	src/domain/ellipsoid.c \
	src/domain/linear.c \
	src/domain/linear.h \
	src/domain/mapping.h \
	src/domain/outline.c \
	src/domain/outline.h \
	src/domain/polygon.c \
	src/domain/simple.c \
	src/domain/simplex.c \
	src/domain/slices.c \
	src/domain/star.c \
	src/domain/validate.c
