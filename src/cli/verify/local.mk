nsdquad_SOURCES += \
    src/cli/verify/examine.c \
    src/cli/verify/grader.c src/cli/verify/grader.h \
    src/cli/verify/suite.c src/cli/verify/suite.h \
    src/cli/verify/verdict.c src/cli/verify/verdict.h
