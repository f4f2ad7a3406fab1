check_PROGRAMS += tests/problem/reading tests/problem/refusals
TESTS += tests/problem/reading tests/problem/refusals
