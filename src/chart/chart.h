/* A chart is the integral of amplitude * exp(i omega phase) over a box of parameters. */
#ifndef NSD_CHART_CHART_H
#define NSD_CHART_CHART_H

#include "domain/domain.h"
#include "expr/walk.h"
#include "surface/sheet.h"

typedef struct {
    unsigned variables; /* those integrated over */
    nsd_expr lower[NSD_MAX_DIMENSION];
    nsd_expr upper[NSD_MAX_DIMENSION]; /* NULL for infinity */
    nsd_expr amplitude, phase;
    nsd_expr guards;     /* of the signs that were assumed; kept apart while the amplitude may still cancel */
    nsd_expr radius;     /* NULL, or that of a star, which must be real; a guard then makes it positive */
    unsigned rough;      /* variables at whose end 0 the integrand is no power times a holomorphic function */
    unsigned undamped;   /* infinite variables that the damping factor does not tame */
    bool unit_frequency; /* the phase holds omega already */
    bool kinked;         /* its kinks go on to infinity, so it is bounded and never summed */

    /* The way back to the domain: the patch's parameters in the chart's own. */
    const nsd_domain *domain;
    const nsd_sheet *sheet; /* NULL, or the way on from that to a surface */
    const nsd_patch *patch;
    nsd_expr parameter[NSD_MAX_DIMENSION];
    nsd_expr former[NSD_MAX_DIMENSION]; /* what a plan has put in place of a variable, or NULL */
    bool may_leave;                     /* its patch may reach outside the domain */
    bool may_fold;                      /* that map may cover a part twice, with opposite signs */
    nsd_expr other_waves;               /* NULL, or the integrands of the charts that share its box */

    bool principal; /* the simple poles of its line have been folded away */
    bool detours;   /* it passes a pole through complex parameters */
    /* NULL, or the patch of the other half of a fold, and its parameter in that of `patch`. */
    const nsd_patch *mirror;
    nsd_expr mirrored;
} nsd_chart;

static inline bool nsd_has(unsigned mask, int variable)
{
    return (mask >> (unsigned)variable & 1U) != 0;
}

static inline unsigned nsd_bit(int variable)
{
    return 1U << (unsigned)variable;
}

/* Replaces variables at once, as nsd_substitute does, and multiplies the amplitude by `jacobian`. */
void nsd_chart_substitute(nsd_chart *chart, const nsd_expr values[NSD_VARIABLES], nsd_expr jacobian);

/* Changes a variable: the old one is `old_value`, in terms of the new one, which runs from `lower`
   to `upper`. `stretch` is the size of the derivative. */
void nsd_chart_change(nsd_chart *chart, int variable, nsd_expr old_value, nsd_expr stretch, nsd_expr lower,
                      nsd_expr upper);

/* The first variable with an infinite range, or -1. */
int nsd_infinite_variable(const nsd_chart *chart);

/* Coordinate k of the domain, or r for k = NSD_DISTANCE, in the chart's variables. */
nsd_expr nsd_chart_coordinate(const nsd_chart *chart, int k);

/* The same in the space in which the problem was typed, which has `nsd_chart_space` coordinates. For a pair
   it is the point of the first element. On a sheet, k may also be any other variable that it places. */
nsd_expr nsd_chart_position(const nsd_chart *chart, int k);
int nsd_chart_space(const nsd_chart *chart);

typedef struct {
    char text[400];
} nsd_whereabouts;

/* Names the point of the domain where the chart's own variables have these values: "x = 0.5" or
   "(x, y) = (0.5, 1)". A NULL value is taken inside its range. A chart that may leave the domain names no
   point. */
nsd_whereabouts nsd_chart_place(const nsd_chart *chart, const nsd_expr values[NSD_MAX_DIMENSION]);

/* The same for a point that nsd_chart_point gave. */
nsd_whereabouts nsd_chart_place_of(const nsd_chart *chart, acb_srcptr point);

/* How the centre might mend a singular point of the chart, from "; " on; or nothing. */
const char *nsd_centre_advice(const nsd_chart *chart);

/* Names a star's angles there: "theta = 1.5" or "phi1 = 1, phi2 = 0.5". */
nsd_whereabouts nsd_chart_angles_of(const nsd_chart *chart, acb_srcptr point);

/* A growing list of charts. Start it as {0}. */
typedef struct {
    nsd_chart *items;
    int count, capacity;
} nsd_charts;

void nsd_charts_push(nsd_charts *charts, const nsd_chart *chart);
void nsd_charts_clear(nsd_charts *charts);

#endif
