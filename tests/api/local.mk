check_PROGRAMS += tests/api/objects tests/api/printing
TESTS += tests/api/objects tests/api/printing
