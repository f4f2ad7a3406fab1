check_PROGRAMS += tests/chart/charts
TESTS += tests/chart/charts
tests_chart_charts_LDADD = $(SAMPLES_LDADD)
