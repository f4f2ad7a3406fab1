check_PROGRAMS += tests/proof/claims tests/proof/growth tests/proof/sums tests/proof/totals tests/proof/trees
TESTS += tests/proof/claims tests/proof/growth tests/proof/sums tests/proof/totals tests/proof/trees
tests_proof_claims_LDADD = $(SAMPLES_LDADD)
tests_proof_growth_LDADD = $(SAMPLES_LDADD)
tests_proof_sums_LDADD = $(SAMPLES_LDADD)
tests_proof_totals_LDADD = $(SAMPLES_LDADD)
tests_proof_trees_LDADD = $(SAMPLES_LDADD)
