check_PROGRAMS += tests/mesh/sums
TESTS += tests/mesh/sums
