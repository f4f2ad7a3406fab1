# What the tests of the layers up to the proofs share.
check_LTLIBRARIES += tests/libsamples.la
tests_libsamples_la_SOURCES = \
	tests/expr/draw.c tests/expr/draw.h \
	tests/expr/sample.c tests/expr/sample.h \
	tests/number/disc_trials.h \
	tests/number/reference.c tests/number/reference.h \
	tests/proof/sector.c tests/proof/sector.h \
	tests/proof/stage.c tests/proof/stage.h
SAMPLES_LDADD = tests/libsamples.la $(LDADD)

check_PROGRAMS += tests/number/bounds tests/number/discs tests/number/short
TESTS += tests/number/bounds tests/number/discs tests/number/short
tests_number_bounds_LDADD = $(SAMPLES_LDADD)
tests_number_discs_LDADD = $(SAMPLES_LDADD)
tests_number_short_LDADD = $(SAMPLES_LDADD)
