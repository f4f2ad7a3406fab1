/* Kinks and jumps along straight lines in a polygon: lemma "convex pieces" in docs/proofs-charts.md. */
#ifndef NSD_STRATEGY_KINKS_H
#define NSD_STRATEGY_KINKS_H

#include "strategy/waves.h"

/* Appends an integrand without them for each piece between the lines; or none, if no cut is called for or
   they are too many. Each domain is one allocation, for the caller to pass to flint_free. */
void nsd_part_by_kinks(nsd_integrands *out, const nsd_integrand *integrand);

#endif
