nsdquad_SOURCES += \
    src/cli/plot/plot.c src/cli/plot/plot.h \
    src/cli/plot/sketch.c \
    src/cli/plot/table.c
