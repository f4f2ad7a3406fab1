/* Singular points other than the centre, found from the form. */
#ifndef NSD_STRATEGY_CENTRES_H
#define NSD_STRATEGY_CENTRES_H

#include "strategy/waves.h"

/* Appends integrands that add up to this one, with the terms of each singular point together. */
void nsd_part_by_centres(nsd_integrands *out, const nsd_integrand *integrand);

/* Sets the offset of its singular point, if it has one, and none at the centre. */
bool nsd_find_singular_point(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_integrand *integrand);

/* True if `e` is a quadratic in all of the offsets, with a definite Hessian. Sets the offset of its extremum.
 */
bool nsd_find_middle(nsd_expr offset[NSD_MAX_DIMENSION], nsd_expr e, int dimension);

#endif
