/* Changes of variable that shorten the way to a rough end, or to the end of a slow tail. */
#ifndef NSD_CHART_STRETCH_H
#define NSD_CHART_STRETCH_H

#include "chart/chart.h"

/* Higher roots would give descent paths of too high an order; such an end counts as rough. */
enum { NSD_MAX_RAMIFICATION = 12, NSD_MAX_END_HALVINGS = 1100 };

/* The old variable, which starts at 0, is the new one to this degree. */
void nsd_ramify(nsd_chart *chart, int variable, long long degree);

nsd_expr nsd_halved(nsd_expr e, int times);

/* True if the amplitude's integral seems to converge at 0, but only just. */
bool nsd_has_slow_end(const nsd_chart *chart, int variable);

/* Stretches the part of the chart next to 0, where the amplitude has this power. Returns the other part. */
nsd_chart nsd_stretch_end(nsd_chart *chart, int variable, nsd_ratio power);

#endif
