check_PROGRAMS += tests/descent/paths
TESTS += tests/descent/paths
tests_descent_paths_LDADD = $(ENGINE_LDADD)
