check_PROGRAMS += tests/surface/elements
TESTS += tests/surface/elements
tests_surface_elements_LDADD = $(ENGINE_LDADD)
