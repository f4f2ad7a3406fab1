check_PROGRAMS += tests/chart/audit tests/chart/charts tests/chart/whole
TESTS += tests/chart/audit tests/chart/charts tests/chart/whole
tests_chart_audit_LDADD = $(SAMPLES_LDADD)
tests_chart_charts_LDADD = $(SAMPLES_LDADD)
tests_chart_whole_LDADD = $(SAMPLES_LDADD)
noinst_HEADERS += tests/chart/certify.h tests/chart/problem.h
