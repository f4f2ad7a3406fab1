check_PROGRAMS += tests/plan/cost
TESTS += tests/plan/cost tests/plan/untrusted.sh
EXTRA_DIST += tests/plan/untrusted.sh
tests_plan_cost_LDADD = $(ENGINE_LDADD)
