nsdquad_SOURCES += \
    src/cli/common/arguments.c src/cli/common/arguments.h \
    src/cli/common/balls.c src/cli/common/balls.h \
    src/cli/common/home.c src/cli/common/home.h \
    src/cli/common/process.c src/cli/common/process.h \
    src/cli/common/report.c src/cli/common/report.h \
    src/cli/common/text.c src/cli/common/text.h
