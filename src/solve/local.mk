libnsdcore_la_SOURCES += \
	src/solve/bands.c \
	src/solve/bands.h \
	src/solve/pass.c \
	src/solve/pass.h \
	src/solve/refine.c \
	src/solve/replay.c \
	src/solve/replay.h \
	src/solve/request.c \
	src/solve/request.h \
	src/solve/solver.c \
	src/solve/solver.h \
	src/solve/strategies.c \
	src/solve/tally.c \
	src/solve/tally.h
