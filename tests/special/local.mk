check_PROGRAMS += tests/special/nodes
TESTS += tests/special/nodes
