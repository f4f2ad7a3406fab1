check_PROGRAMS += tests/plan/cost
TESTS += tests/plan/cost
tests_plan_cost_LDADD = $(ENGINE_LDADD)
