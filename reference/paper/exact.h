/* The true values of the paper's experiments, enclosed in Arb without nsdquad. */
#ifndef PAPER_EXACT_H
#define PAPER_EXACT_H

#include "number/libraries.h"

enum { EXACT_BITS = 400 };

void exact_quadrant(acb_t value, const arb_t omega);
void exact_damped_quadrant(acb_t value, const arb_t omega);
void exact_ellipsoid(acb_t value, const arb_t omega);

/* The sphere's surface field, and the integral of sphere-whole.nsd, by their series. Both are without the
   incident wave's phase. */
void exact_sphere(acb_t field, acb_t whole, const arb_t psi, slong k);

#endif
