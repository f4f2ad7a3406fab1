nsdquad_SOURCES += src/cli/main.c

include src/cli/common/local.mk
include src/cli/read/local.mk
include src/cli/table/local.mk
include src/cli/plot/local.mk
include src/cli/verify/local.mk
include src/cli/commands/local.mk

nsdquad_CPPFLAGS = $(AM_CPPFLAGS) -DNSD_DATA_FOLDER='"$(pkgdatadir)"' -DNSD_SOURCE_FOLDER='"$(top_srcdir)"'

dist_man1_MANS = docs/nsdquad.1

adapterdir = $(pkgdatadir)/adapters
dist_adapter_SCRIPTS = adapters/gsl-qawo.py

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = src/cli/nsdquad.bash
