/* Singular points other than the centre, found from the form. */
#ifndef NSD_STRATEGY_CENTRES_H
#define NSD_STRATEGY_CENTRES_H

#include "strategy/waves.h"

/* Appends integrands that add up to this one, with the terms of each singular point together. */
void nsd_part_by_centres(nsd_integrands *out, const nsd_integrand *integrand);

/* Sets the offset of its singular point, if it has one, and none at the centre. */
bool nsd_find_singular_point(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_integrand *integrand);

/* Sets the offset of the first extremum of a definite quadratic, among the parts of these expressions, about
   which the integrand suits. */
bool nsd_find_middle_among(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_list *critical,
                           const nsd_integrand *integrand, bool (*suits)(const nsd_integrand *moved));

#endif
