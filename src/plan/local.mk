libnsdcore_la_SOURCES += \
	src/plan/counts.h \
	src/plan/cover.c \
	src/plan/cuts.c \
	src/plan/deform.c \
	src/plan/grid.c \
	src/plan/grid.h \
	src/plan/layout.c \
	src/plan/oscillation.c \
	src/plan/plan.c \
	src/plan/plan.h \
	src/plan/planner.h \
	src/plan/rounding.c \
	src/plan/rules.c \
	src/plan/sample.c \
	src/plan/tails.c
