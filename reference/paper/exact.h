/* The true values of the paper's experiments, enclosed in Arb without nsdquad. */
#ifndef PAPER_EXACT_H
#define PAPER_EXACT_H

#include "number/libraries.h"

enum { EXACT_BITS = 400 };

void exact_quadrant(acb_t value, const arb_t omega);
void exact_damped_quadrant(acb_t value, const arb_t omega);
void exact_ellipsoid(acb_t value, const arb_t omega);

/* The surface field of the sphere, without the incident wave's phase, by the Mie series. */
void exact_sphere_field(acb_t value, const arb_t psi, slong k);

#endif
