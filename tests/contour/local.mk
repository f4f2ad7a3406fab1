check_PROGRAMS += tests/contour/legs
TESTS += tests/contour/legs
tests_contour_legs_LDADD = $(SAMPLES_LDADD)
