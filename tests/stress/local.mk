# `make stress STRESS='OPTION VALUE...'`; STRESS=--help lists the options.
check_PROGRAMS += tests/stress/stress
tests_stress_stress_SOURCES = \
	tests/stress/arb.h \
	tests/stress/catalogue.c \
	tests/stress/catalogue.h \
	tests/stress/formula.c \
	tests/stress/formula.h \
	tests/stress/naming.c \
	tests/stress/naming.h \
	tests/stress/special.c \
	tests/stress/special.h \
	tests/stress/stress.c \
	tests/stress/trial.c \
	tests/stress/trial.h
TESTS += tests/stress/slice.sh
EXTRA_DIST += tests/stress/families tests/stress/slice.sh

.PHONY: stress
stress: tests/stress/stress$(EXEEXT)
	tests/stress/stress$(EXEEXT) $(srcdir)/tests/stress/families $(STRESS)
