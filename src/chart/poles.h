/* Principal values at simple poles on a line: lemma "principal value" in docs/proofs-contours.md. */
#ifndef NSD_CHART_POLES_H
#define NSD_CHART_POLES_H

#include "chart/integrand.h"

/* Takes the charts of all patches of an atlas, in its order. If the model asks for principal values, the two
   sides of each simple pole leave them, and are folded into one chart. */
void nsd_fold_at_poles(nsd_charts *patches, const nsd_model *model);

/* What to add to the refusal of a chart whose amplitude has this power at 0. May be empty. */
const char *nsd_pole_advice(const nsd_chart *chart, nsd_ratio power);

#endif
