libnsdcore_la_SOURCES += \
	src/contour/cell.c \
	src/contour/cell.h \
	src/contour/region.c \
	src/contour/region.h
