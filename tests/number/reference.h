/* Random numbers and reference values for the tests of the layers up to the proofs. */
#ifndef NSD_TESTS_REFERENCE_H
#define NSD_TESTS_REFERENCE_H

#include "number/bound.h"
#include "number/series.h"

/* The same sequence on every run: uniform in [0, 1), and in 0 ... count - 1. */
double random_fraction(void);
int random_below(int count);

/* A function of number/series.h, from Arb's function less the first terms of its series. */
void reference_tail(acb_t out, const acb_t z, nsd_series series, slong prec);

/* True if truth <= bound <= slack * truth, but for the rounding of a truth in doubles. */
bool is_sharp_bound(nsd_bound bound, double truth, double slack);

#endif
