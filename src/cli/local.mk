nsdquad_SOURCES += \
    src/cli/arguments.c src/cli/arguments.h \
    src/cli/balls.c src/cli/balls.h \
    src/cli/integrate.c \
    src/cli/main.c \
    src/cli/numeral.c src/cli/numeral.h \
    src/cli/report.c src/cli/report.h \
    src/cli/rules.c \
    src/cli/text.c src/cli/text.h

# Keeps the tree building until the library defines every public function.
nsdquad_LDFLAGS = -no-pie -Wl,--unresolved-symbols=ignore-in-object-files
