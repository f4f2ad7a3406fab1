# Every test speaks TAP. C programs use tap.h; scripts end in .sh, source tap.sh, and go into both
# TESTS and EXTRA_DIST.
tests_libtap_la_SOURCES = tests/tap.c tests/tap.h
EXTRA_DIST += tests/tap.sh

TAP_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
TEST_EXTENSIONS = .sh
LOG_DRIVER = $(TAP_DRIVER)
SH_LOG_DRIVER = $(TAP_DRIVER)
SH_LOG_COMPILER = bash

AM_TESTS_ENVIRONMENT = \
	export NSDQUAD='$(abs_top_builddir)/nsdquad$(EXEEXT)' \
	top_srcdir='$(abs_top_srcdir)' top_builddir='$(abs_top_builddir)' \
	CC='$(CC)' CXX='$(CXX)' CPPFLAGS='$(CPPFLAGS)' CFLAGS='$(CFLAGS)' LDFLAGS='$(LDFLAGS)' \
	MAKE='$(MAKE)' PYTHON='$(PYTHON)';

# In place of Automake's rule, so that the totals come last whether or not a test fails.
GNUMAKEFLAGS = --no-print-directory
check-TESTS: $(check_PROGRAMS)
	@rm -f $(TEST_SUITE_LOG) $(TEST_LOGS) $(TEST_LOGS:.log=.trs)
	@logs=`echo $(TEST_LOGS)`; \
	$(MAKE) $(AM_MAKEFLAGS) $(TEST_SUITE_LOG) TEST_LOGS="$$logs"; status=$$?; \
	$(SHELL) $(srcdir)/scripts/count-tests.sh $$logs && exit $$status

include tests/layers/local.mk
