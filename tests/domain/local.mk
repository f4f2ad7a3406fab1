check_PROGRAMS += tests/domain/forms tests/domain/integrals
TESTS += tests/domain/forms tests/domain/integrals
tests_domain_forms_SOURCES = tests/domain/forms.c tests/domain/maps.c tests/domain/maps.h
tests_domain_integrals_SOURCES = tests/domain/integrals.c tests/domain/maps.c tests/domain/maps.h
