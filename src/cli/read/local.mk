nsdquad_SOURCES += \
    src/cli/read/cells.c src/cli/read/cells.h \
    src/cli/read/decode.c src/cli/read/decode.h \
    src/cli/read/numeral.c src/cli/read/numeral.h \
    src/cli/read/parameter.c src/cli/read/parameter.h \
    src/cli/read/records.c src/cli/read/records.h \
    src/cli/read/sheet.c src/cli/read/sheet.h
