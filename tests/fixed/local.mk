check_PROGRAMS += tests/fixed/rules
TESTS += tests/fixed/rules tests/fixed/paper.sh
EXTRA_DIST += tests/fixed/paper.sh
tests_fixed_rules_SOURCES = tests/fixed/rules.c tests/api/setup.c tests/api/setup.h
