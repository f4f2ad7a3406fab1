check_PROGRAMS += tests/plan/cost tests/plan/plane
TESTS += tests/plan/cost tests/plan/plane tests/plan/untrusted.sh
EXTRA_DIST += tests/plan/untrusted.sh
tests_plan_cost_LDADD = $(ENGINE_LDADD)
tests_plan_plane_LDADD = $(ENGINE_LDADD)
