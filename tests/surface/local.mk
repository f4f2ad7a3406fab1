check_PROGRAMS += tests/surface/elements
TESTS += tests/surface/elements
tests_surface_elements_LDADD = $(ENGINE_LDADD)
check_PROGRAMS += tests/surface/pairs
TESTS += tests/surface/pairs
tests_surface_pairs_LDADD = $(ENGINE_LDADD)
