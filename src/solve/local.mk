libnsdcore_la_SOURCES += \
	src/solve/attempts.c \
	src/solve/band.c \
	src/solve/band.h \
	src/solve/cache.c \
	src/solve/cache.h \
	src/solve/compiled.c \
	src/solve/compiled.h \
	src/solve/depth.c \
	src/solve/depth.h \
	src/solve/mesh_pass.c \
	src/solve/mesh_pass.h \
	src/solve/mesh_sum.c \
	src/solve/mesh_sum.h \
	src/solve/notes.c \
	src/solve/notes.h \
	src/solve/pass.c \
	src/solve/pass.h \
	src/solve/refine.c \
	src/solve/request.c \
	src/solve/request.h \
	src/solve/scouted.c \
	src/solve/solver.c \
	src/solve/solver.h
