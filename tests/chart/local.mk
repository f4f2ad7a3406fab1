check_PROGRAMS += tests/chart/audit tests/chart/charts
TESTS += tests/chart/audit tests/chart/charts
tests_chart_audit_LDADD = $(SAMPLES_LDADD)
tests_chart_charts_LDADD = $(SAMPLES_LDADD)
noinst_HEADERS += tests/chart/problem.h
