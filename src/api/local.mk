libnsdcore_la_SOURCES += \
	src/api/batch.c \
	src/api/bind.c \
	src/api/call.c \
	src/api/call.h \
	src/api/curves.c \
	src/api/curves.h \
	src/api/decimal.c \
	src/api/decimal.h \
	src/api/decimal_double.c \
	src/api/decimal_power.c \
	src/api/decimal_power.h \
	src/api/evaluate.c \
	src/api/explain.c \
	src/api/explain.h \
	src/api/gauss.c \
	src/api/integrate.c \
	src/api/library.c \
	src/api/objects.h \
	src/api/options.c \
	src/api/path.c \
	src/api/points.c \
	src/api/problem.c \
	src/api/result.c \
	src/api/rule.c \
	src/api/sketch.c \
	src/api/warnings.c
