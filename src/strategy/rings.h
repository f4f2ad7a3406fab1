/* What the strategies that follow circles share. */
#ifndef NSD_STRATEGY_RINGS_H
#define NSD_STRATEGY_RINGS_H

#include "strategy/table.h"

/* True if the phase depends on r alone, and some circle about the centre may be special: the phase
   may be stationary on it, or the integrand singular on or near it. */
bool nsd_has_rings(const nsd_integrand *integrand);

/* Charts a fan by the circles about the centre. */
void nsd_split_rings(nsd_charts *out, const nsd_chart *chart);

/* True if the scout may take rings for the sake of a special function of r, which is costly, and constant
   along each of them. */
bool nsd_has_radial_kernel(const nsd_integrand *integrand);

#endif
