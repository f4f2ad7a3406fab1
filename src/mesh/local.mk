libnsdcore_la_SOURCES += \
	src/mesh/checksum.c \
	src/mesh/checksum.h \
	src/mesh/file.c \
	src/mesh/file.h \
	src/mesh/gmsh.c \
	src/mesh/gmsh_types.c \
	src/mesh/gmsh_types.h \
	src/mesh/mesh.c \
	src/mesh/mesh.h \
	src/mesh/reader.c \
	src/mesh/reader.h \
	src/mesh/stl.c
