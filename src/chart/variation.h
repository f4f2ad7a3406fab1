/* How far an expression moves over a chart or a domain, by a few samples. These are questions in the sense of
   expr/inputs.h, and only guide choices. */
#ifndef NSD_CHART_VARIATION_H
#define NSD_CHART_VARIATION_H

#include "chart/chart.h"

/* A chart's box; or, if `lower[0]` is NULL, the offsets of a domain, in which r is written out. */
typedef struct {
    const nsd_domain *domain;
    nsd_expr lower[NSD_MAX_DIMENSION], upper[NSD_MAX_DIMENSION];
    bool nearby; /* only the first few units of an infinite range count */
} nsd_extent;

nsd_extent nsd_extent_of(const nsd_chart *chart);

/* Takes a multiple of omega at the middle of its band, so that a choice serves a sweep. Leaves all else. */
nsd_expr nsd_at_rough_omega(nsd_expr e);

/* What exp(exponent) does: it has more waves than are well summed, or its size changes by many digits. */
enum { NSD_WAVES = 1, NSD_GROWS = 2 };

/* Beside a `rival` exponent, which may be NULL, waves count just if they are nearly as fast as that one's. */
unsigned nsd_behaviour_of(const nsd_extent *extent, nsd_expr exponent, nsd_expr rival);

/* True if the modulus is at least `least` in the middle of the box. */
bool nsd_is_large_inside(const nsd_chart *chart, nsd_expr e, double least);

/* About the first point of the variable's range where the modulus passes `least`, either way; or NULL. */
nsd_expr nsd_where_passing(const nsd_chart *chart, nsd_expr e, int variable, double least);

#endif
