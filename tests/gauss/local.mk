check_PROGRAMS += tests/gauss/cache tests/gauss/public tests/gauss/rules
TESTS += tests/gauss/cache tests/gauss/public tests/gauss/rules
