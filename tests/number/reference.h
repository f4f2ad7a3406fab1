/* Random numbers and reference values for the tests of the layers up to the proofs. */
#ifndef NSD_TESTS_REFERENCE_H
#define NSD_TESTS_REFERENCE_H

#include "expr/functions.h"
#include "number/bound.h"

/* The same sequence on every run: uniform in [0, 1), and in 0 ... count - 1. */
double random_fraction(void);
int random_below(int count);

/* Arb's function; for a tail, less the first terms of its series. `out` and `z` are distinct. */
void reference_value(acb_t out, const nsd_function *f, int order, const acb_t z, slong prec);

/* Arb's function, with more bits where it loses some. `first` is its constant order, or NULL. */
void reference_of_name(acb_t out, const nsd_function *f, nsd_expr first, const acb_t z, slong prec);

/* True if truth <= bound <= slack * truth, but for the rounding of a truth in doubles. */
bool is_sharp_bound(nsd_bound bound, double truth, double slack);

#endif
