check_PROGRAMS += tests/contour/legs
TESTS += tests/contour/legs
tests_contour_legs_LDADD = $(SAMPLES_LDADD)
check_PROGRAMS += tests/contour/cauchy tests/contour/lines
TESTS += tests/contour/cauchy tests/contour/lines
tests_contour_cauchy_LDADD = $(ENGINE_LDADD)
tests_contour_lines_LDADD = $(ENGINE_LDADD)
