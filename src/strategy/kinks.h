/* Kinks and jumps along straight lines in a polygon: lemma "convex pieces" in docs/proofs-charts.md. */
#ifndef NSD_STRATEGY_KINKS_H
#define NSD_STRATEGY_KINKS_H

#include "strategy/waves.h"

enum { NSD_MOST_PIECES = 256 };

/* Fills the empty `out` with an integrand without them for each piece between the lines; or with none, if no
   cut is called for or they are too many. The caller passes the domain of each to flint_free. */
void nsd_part_by_kinks(nsd_integrands *out, nsd_domain *domains[NSD_MOST_PIECES],
                       const nsd_integrand *integrand);

#endif
