/* The whole integral, as a sum of products of charts. */
#ifndef NSD_CHART_DECOMPOSITION_H
#define NSD_CHART_DECOMPOSITION_H

#include "chart/integrand.h"
#include "gauss/rule.h"

/* One way to chart the integral. */
typedef struct {
    nsd_atlas_style style;
    nsd_expr apex[NSD_MAX_DIMENSION]; /* NULL, or the offset of a point that replaces the centre */
    bool normalise_rays, follow_rings, cancel_poles;
    double folds;     /* how far f must have decayed where endless kinks are cut off; 0 for never */
    bool split_waves; /* the charts then hold omega */
    bool keep_whole;  /* no chart is factored or shared, so that each leads back to the domain */
} nsd_strategy;

enum { NSD_MAX_STRATEGIES = 14 };

/* The strategies worth trying, the most promising first. */
int nsd_list_strategies(nsd_strategy strategies[NSD_MAX_STRATEGIES], const nsd_integrand *integrand,
                        nsd_expr omega, bool keep_whole);

typedef struct {
    nsd_expr coefficient;
    int count;
    int factors[NSD_MAX_DIMENSION]; /* places in `charts` */
} nsd_term;

typedef struct {
    nsd_domain domain; /* about the apex, if there is one */
    nsd_atlas atlas;
    nsd_charts charts; /* no two alike */
    nsd_term *terms;
    int term_count, term_capacity;
    bool failed_audit;
} nsd_decomposition;

/* Only whether omega is zero matters, unless waves are split. Clear the result in any case. */
nsd_status nsd_decompose(nsd_decomposition *out, const nsd_integrand *integrand, const nsd_strategy *strategy,
                         nsd_expr omega, const nsd_stop *stop, nsd_message *message);
void nsd_decomposition_clear(nsd_decomposition *decomposition);

/* Adds a chart's integral, as a product where its variables separate. `known` finds the charts
   that are there already; with NULL the chart is kept whole. */
void nsd_add_term(nsd_decomposition *out, nsd_memo *known, const nsd_chart *chart);

#endif
