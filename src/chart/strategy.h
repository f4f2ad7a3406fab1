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

    /* May set `apex` to the offset of a point that replaces the centre. For slices, it sets the direction
     * across them there. */
    nsd_promise (*applies)(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits);

    nsd_atlas_style style;

    /* Steps of its own, in the sense of chart/steps.h; each may be NULL. */
    void (*cut)(nsd_charts *out, const nsd_chart *patch); /* in place of nsd_cut_at_steps */
    void (*reshape)(nsd_chart *chart);                    /* once the ends are resolved */

    /* Gives the integrand another domain with the same integral, or returns false. `moved` is zeroed room for
       that, whose numbers are later freed. */
    bool (*relocate)(nsd_integrand *integrand, nsd_domain *moved);
} nsd_strategy;

typedef struct {
    const nsd_strategy *strategy;
    nsd_expr apex[NSD_MAX_DIMENSION]; /* NULL for the centre */
} nsd_approach;

enum { NSD_MAX_APPROACHES = 12 };

/* The integrand, or one of its terms, with the strategies that suit it: the most promising first. */
typedef struct {
    nsd_integrand integrand;
    nsd_approach approaches[NSD_MAX_APPROACHES];
    int count;
} nsd_summand;

/* Parts that add up to the integrand. Each is charted by its approach of this rank, or else by its last. */
typedef struct {
    const nsd_summand *parts;
    int count, rank;
    bool keep_whole;
    bool splits;      /* the waves of each chart's amplitude become charts of their own */
    bool needs_split; /* it is only worth making if they do */
} nsd_attempt;

static inline const nsd_approach *nsd_approach_of(const nsd_attempt *attempt, int part)
{
    const nsd_summand *own = &attempt->parts[part];
    return &own->approaches[FLINT_MIN(attempt->rank, own->count - 1)];
}

#endif
