nsdquad_SOURCES += \
    src/cli/table/axis.c src/cli/table/axis.h \
    src/cli/table/foreign_range.c src/cli/table/foreign_range.h \
	src/cli/table/format.c src/cli/table/format.h \
    src/cli/table/meshes.c src/cli/table/meshes.h \
    src/cli/table/reader.c src/cli/table/reader.h \
    src/cli/table/resume.c src/cli/table/resume.h \
    src/cli/table/rows.c src/cli/table/rows.h \
    src/cli/table/shard.c src/cli/table/shard.h \
    src/cli/table/stated_sweep.c src/cli/table/stated_sweep.h \
    src/cli/table/sweep.c src/cli/table/sweep.h \
    src/cli/table/writer.c src/cli/table/writer.h
