check_PROGRAMS += tests/expr/forms tests/expr/identities tests/expr/inputs tests/expr/quick tests/expr/slopes
TESTS += tests/expr/forms tests/expr/identities tests/expr/inputs tests/expr/quick tests/expr/slopes
tests_expr_forms_LDADD = $(SAMPLES_LDADD)
tests_expr_identities_LDADD = $(SAMPLES_LDADD)
tests_expr_quick_LDADD = $(SAMPLES_LDADD)
tests_expr_slopes_LDADD = $(SAMPLES_LDADD)
