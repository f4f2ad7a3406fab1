check_PROGRAMS += tests/scout/answers
TESTS += tests/scout/answers
tests_scout_answers_LDADD = $(ENGINE_LDADD)
