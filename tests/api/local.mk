check_PROGRAMS += tests/api/objects tests/api/printing tests/api/warnings
TESTS += tests/api/objects tests/api/printing tests/api/warnings

check_PROGRAMS += tests/api/stages
TESTS += tests/api/stages
tests_api_stages_SOURCES = tests/api/stages.c tests/api/setup.c tests/api/setup.h
