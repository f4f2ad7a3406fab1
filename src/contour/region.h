/* A region is part of a chart's contour: some variables run along descent legs, and the others,
   the free ones, over real spans. Its integral is that of amplitude * exp(i omega phase) over the
   spans, and over each leg's q with the weight q^power exp(i omega turn q^order). */
#ifndef NSD_CONTOUR_REGION_H
#define NSD_CONTOUR_REGION_H

#include "chart/chart.h"

typedef struct {
    nsd_expr lower, upper;
    bool open; /* it goes on to infinity; `upper` is where the lemma "escape" takes over */
} nsd_real_span;

/* The chart's variable is foot + side * d, and the leg's variable is d. The phase there exceeds
   the foot's by turn * q^order, where q = d * scale: lemma "leg" in docs/proofs.md. */
typedef struct {
    int variable, side, order, turn;
    nsd_expr foot;
    nsd_expr scale, slope; /* q / d, and dq / dd */
    nsd_ratio power;
    double folds; /* the leg ends where |omega| |q|^order reaches this */
} nsd_leg;

typedef struct {
    const nsd_chart *chart;
    unsigned free;
    nsd_real_span spans[NSD_MAX_DIMENSION];
    int leg_count;
    nsd_leg legs[NSD_MAX_DIMENSION]; /* the first is the innermost: it depends on all that follow */
    nsd_expr amplitude, phase;
} nsd_region;

/* An infinite span of the chart is open, with a stand-in for `upper`. */
nsd_region nsd_region_of(const nsd_chart *chart);

/* The free variables whose spans go on to infinity. */
unsigned nsd_open_variables(const nsd_region *region);

/* The span between two constants, or an open one if `upper` is NULL. */
nsd_real_span nsd_span_between(nsd_expr lower, nsd_expr upper);

/* Where stubs end and tails start. */
nsd_expr nsd_power_of_two(nsd_graph *graph, slong exponent);

/* The point at a fraction of a span. */
nsd_expr nsd_span_point(const nsd_real_span *span, double fraction);

/* The fractional power of a free variable that the quadrature rule takes as its weight. */
nsd_ratio nsd_region_weight(const nsd_region *region, int variable);

/* The amplitude without the weights of the variables in `mask`. */
nsd_expr nsd_region_regular_part(const nsd_region *region, unsigned mask);

/* Sends a free variable down the leg from its span's lower (side 1) or upper (side -1) end.
   Returns false if the leg has no formula. */
bool nsd_region_descend(nsd_region *out, const nsd_region *region, int variable, int side, double folds);

/* Its two steps. The first gives the order that is proved at the foot, or 0 if that is too high. The second
   takes the leg's variable, side, foot, order and folds on trust, and its turn unless that is 0. */
int nsd_region_order_at(const nsd_region *region, int variable, nsd_expr foot);
bool nsd_region_follow(nsd_region *out, const nsd_region *region, const nsd_leg *leg);

/* The chart's variables in the region's. */
void nsd_region_chart_variables(nsd_expr values[NSD_VARIABLES], const nsd_region *region);

/* Names the real point at these fractions of the spans, and at the feet of the legs. */
nsd_whereabouts nsd_region_place(const nsd_region *region, const double fractions[NSD_MAX_DIMENSION]);

#endif
