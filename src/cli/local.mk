nsdquad_SOURCES += src/cli/main.c
