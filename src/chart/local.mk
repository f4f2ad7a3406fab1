libnsdcore_la_SOURCES += \
	src/chart/chart.c \
	src/chart/chart.h \
	src/chart/decomposition.c \
	src/chart/decomposition.h \
	src/chart/ends.c \
	src/chart/integrand.c \
	src/chart/integrand.h \
	src/chart/phases.c \
	src/chart/rings.c \
	src/chart/separate.c \
	src/chart/singular.c \
	src/chart/stationary.c \
	src/chart/stationary.h \
	src/chart/steep.c \
	src/chart/steps.h \
	src/chart/waves.c
