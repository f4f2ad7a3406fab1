libnsdcore_la_SOURCES += \
	src/chart/audit.c \
	src/chart/audit.h \
	src/chart/branches.c \
	src/chart/branches.h \
	src/chart/chart.c \
	src/chart/chart.h \
	src/chart/decomposition.c \
	src/chart/decomposition.h \
	src/chart/endless.c \
	src/chart/ends.c \
	src/chart/integrand.c \
	src/chart/integrand.h \
	src/chart/phases.c \
	src/chart/place.c \
	src/chart/radius.c \
	src/chart/removable.c \
	src/chart/sampler.c \
	src/chart/sampler.h \
	src/chart/separate.c \
	src/chart/singular.c \
	src/chart/steep.c \
	src/chart/steps.h \
	src/chart/strategy.h \
	src/chart/stretch.c \
	src/chart/stretch.h
