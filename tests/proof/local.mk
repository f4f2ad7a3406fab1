check_PROGRAMS += tests/proof/claims tests/proof/growth tests/proof/sums tests/proof/totals
TESTS += tests/proof/claims tests/proof/growth tests/proof/sums tests/proof/totals
tests_proof_claims_LDADD = $(SAMPLES_LDADD)
tests_proof_growth_LDADD = $(SAMPLES_LDADD)
tests_proof_sums_LDADD = $(SAMPLES_LDADD)
tests_proof_totals_LDADD = $(SAMPLES_LDADD)
