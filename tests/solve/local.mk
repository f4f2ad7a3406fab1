check_LTLIBRARIES += tests/solve/libsupport.la
tests_solve_libsupport_la_SOURCES = tests/solve/support.c tests/solve/support.h
ENGINE_LDADD = tests/solve/libsupport.la $(LDADD)

check_PROGRAMS += tests/solve/cases tests/solve/extremes tests/solve/identities tests/solve/limits tests/solve/repeatable
TESTS += tests/solve/cases tests/solve/extremes tests/solve/identities tests/solve/limits tests/solve/repeatable
tests_solve_cases_LDADD = $(ENGINE_LDADD) $(CLI_LIBS)
tests_solve_extremes_LDADD = $(ENGINE_LDADD)
tests_solve_identities_LDADD = $(ENGINE_LDADD)
tests_solve_limits_LDADD = $(ENGINE_LDADD)
tests_solve_repeatable_LDADD = $(ENGINE_LDADD)
check_PROGRAMS += tests/solve/inputs
TESTS += tests/solve/inputs
tests_solve_inputs_LDADD = $(ENGINE_LDADD)
EXTRA_DIST += tests/solve/cases.jsonl
