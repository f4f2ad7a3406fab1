/* A strategy is one way to chart an integral. Those that there are stand in strategy/. */
#ifndef NSD_CHART_STRATEGY_H
#define NSD_CHART_STRATEGY_H

#include "chart/integrand.h"

/* What several strategies ask of an integral. */
typedef struct {
    const nsd_integrand *integrand;
    bool keep_whole; /* no chart may be factored, shared or moved, so that each leads back to the domain */
    bool bounded;
    bool plain_line; /* a bounded interval or a contour, on which the centre plays no part */
    bool polar;      /* any other domain that is known by its rays */
    bool centred;    /* any other again, where the integrand is singular or radial about the centre */
} nsd_traits;

/* Strategies are tried in this order. */
typedef enum { NSD_LIKELY, NSD_FALLBACK, NSD_LAST_RESORT, NSD_USELESS } nsd_promise;

typedef struct {
    const char *name;
    const char *summary; /* for people */

    /* May set `apex` to the offset of a point that replaces the centre. */
    nsd_promise (*applies)(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits);

    nsd_atlas_style style;

    /* Steps of its own, in the sense of chart/steps.h; each may be NULL. */
    void (*cut)(nsd_charts *out, const nsd_chart *patch); /* in place of nsd_cut_at_steps */
    void (*reshape)(nsd_chart *chart);                    /* once the ends are resolved */
    void (*split)(nsd_charts *out, const nsd_chart *chart, nsd_expr omega);
} nsd_strategy;

/* A strategy, with what it is to be tried on. */
typedef struct {
    const nsd_strategy *strategy;
    nsd_integrand integrand;
    nsd_expr apex[NSD_MAX_DIMENSION]; /* NULL for the centre */
    bool keep_whole;
} nsd_attempt;

#endif
