nsdquad_SOURCES += \
    src/cli/commands/commands.h \
    src/cli/commands/integrate.c \
    src/cli/commands/merge.c \
    src/cli/commands/rules.c \
    src/cli/commands/slips.c src/cli/commands/slips.h \
    src/cli/commands/table.c \
    src/cli/commands/verify.c
