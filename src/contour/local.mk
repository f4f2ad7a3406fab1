libnsdcore_la_SOURCES += \
	src/contour/cell.c \
	src/contour/cell.h \
	src/contour/recentre.c \
	src/contour/recentre.h \
	src/contour/region.c \
	src/contour/region.h
