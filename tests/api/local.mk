check_PROGRAMS += tests/api/objects tests/api/printing tests/api/warnings
TESTS += tests/api/objects tests/api/printing tests/api/warnings

check_PROGRAMS += tests/api/stages
TESTS += tests/api/stages
tests_api_stages_SOURCES = tests/api/stages.c tests/api/setup.c tests/api/setup.h

check_PROGRAMS += tests/api/batch tests/api/binding
TESTS += tests/api/batch tests/api/binding
tests_api_batch_SOURCES = tests/api/batch.c tests/api/setup.c tests/api/setup.h
tests_api_binding_SOURCES = tests/api/binding.c tests/api/setup.c tests/api/setup.h

check_PROGRAMS += tests/api/explain
TESTS += tests/api/explain
tests_api_explain_LDADD = $(ENGINE_LDADD)

check_PROGRAMS += tests/api/spatial
TESTS += tests/api/spatial
tests_api_spatial_SOURCES = tests/api/spatial.c tests/api/setup.c tests/api/setup.h
