nsdquad_SOURCES += \
    src/cli/arguments.c src/cli/arguments.h \
    src/cli/axis.c src/cli/axis.h \
    src/cli/balls.c src/cli/balls.h \
    src/cli/cells.c src/cli/cells.h \
    src/cli/decode.c src/cli/decode.h \
    src/cli/examine.c \
    src/cli/grader.c src/cli/grader.h \
    src/cli/home.c src/cli/home.h \
    src/cli/integrate.c \
    src/cli/main.c \
    src/cli/merge.c \
    src/cli/numeral.c src/cli/numeral.h \
    src/cli/parameter.c src/cli/parameter.h \
    src/cli/plot.c src/cli/plot.h \
    src/cli/plot_sketch.c \
    src/cli/plot_table.c \
    src/cli/process.c src/cli/process.h \
    src/cli/records.c src/cli/records.h \
    src/cli/report.c src/cli/report.h \
    src/cli/resume.c src/cli/resume.h \
    src/cli/rules.c \
    src/cli/shard.c src/cli/shard.h \
    src/cli/sheet.c src/cli/sheet.h \
    src/cli/slips.c src/cli/slips.h \
    src/cli/stated_sweep.c src/cli/stated_sweep.h \
    src/cli/suite.c src/cli/suite.h \
    src/cli/sweep.c src/cli/sweep.h \
    src/cli/table.c \
    src/cli/table_file.c src/cli/table_file.h \
    src/cli/table_format.c src/cli/table_format.h \
    src/cli/table_reader.c src/cli/table_reader.h \
    src/cli/text.c src/cli/text.h \
    src/cli/verdict.c src/cli/verdict.h \
    src/cli/verify.c \
    src/cli/workers.c src/cli/workers.h

nsdquad_CPPFLAGS = $(AM_CPPFLAGS) -DNSD_DATA_FOLDER='"$(pkgdatadir)"' -DNSD_SOURCE_FOLDER='"$(top_srcdir)"'

dist_man1_MANS = docs/nsdquad.1

adapterdir = $(pkgdatadir)/adapters
dist_adapter_SCRIPTS = adapters/gsl-qawo.py

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = src/cli/nsdquad.bash
