check_PROGRAMS += tests/gauss/cache tests/gauss/rules
TESTS += tests/gauss/cache tests/gauss/rules
