libnsdcore_la_SOURCES += \
	src/expr/algebra.c \
	src/expr/calculus.c \
	src/expr/calculus.h \
	src/expr/caller.c \
	src/expr/caller.h \
	src/expr/constant.c \
	src/expr/constant.h \
	src/expr/discs.h \
	src/expr/discs_proven.c \
	src/expr/discs_quick.c \
	src/expr/discs_template.h \
	src/expr/expand.c \
	src/expr/functions.c \
	src/expr/graph.c \
	src/expr/graph.h \
	src/expr/intern.h \
	src/expr/quotient.c \
	src/expr/run_template.h \
	src/expr/tape.c \
	src/expr/tape.h \
	src/expr/walk.c \
	src/expr/walk.h
