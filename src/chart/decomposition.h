/* The whole integral, as a sum of products of charts. */
#ifndef NSD_CHART_DECOMPOSITION_H
#define NSD_CHART_DECOMPOSITION_H

#include "chart/strategy.h"
#include "gauss/rule.h"

typedef struct {
    nsd_expr coefficient;
    int count;
    int factors[NSD_MAX_DIMENSION]; /* places in `charts` */
    unsigned conjugated;            /* bit j: the conjugate of that factor counts */
} nsd_term;

/* A chart as it lies in the domain, before it is factored or shared, and the term that it gave. */
typedef struct {
    nsd_chart chart;                /* its amplitude is still without the guards */
    nsd_term term;                  /* with no factors if that is zero */
    const nsd_integrand *integrand; /* NULL if the audit of a like chart stands for its own */
} nsd_origin;

/* A part of the integrand, and the patches on which it is charted. */
typedef struct {
    nsd_integrand integrand;
    nsd_domain about_apex, relocated;
    nsd_atlas atlas;
} nsd_layer;

typedef struct {
    const nsd_model *model;
    nsd_layer *layers;
    int layer_count;
    bool reaches_outside; /* some atlas does */
    bool has_split;       /* some chart was split into waves */
    bool diverges;        /* it failed where no other charts could succeed */
    nsd_charts charts;    /* no two alike */
    nsd_term *terms;
    int term_count, term_capacity;
    nsd_origin *origins;
    int origin_count, origin_capacity;
} nsd_decomposition;

/* Clear the result in any case. */
nsd_status nsd_decompose(nsd_decomposition *out, const nsd_attempt *attempt, const nsd_stop *stop,
                         nsd_message *message);
void nsd_decomposition_clear(nsd_decomposition *decomposition);

/* The greatest of its atlases'. */
double nsd_decomposition_cancellation(const nsd_decomposition *decomposition);

/* Audits each chart at the values that are now bound. */
nsd_status nsd_decomposition_audit(const nsd_decomposition *decomposition, const nsd_stop *stop,
                                   nsd_message *message);

/* Fills an empty list with terms that add up to the amplitude. For the scout, a special function of a fan's
   distance times a short polynomial in that has a term for each power, whose variables separate. */
void nsd_list_separable(nsd_list *out, const nsd_chart *chart);

/* Adds a chart's integral, as a product where its variables separate, and returns that. `known` finds the
   charts that are there already; with NULL the chart is kept whole. */
nsd_term nsd_add_term(nsd_decomposition *out, nsd_memo *known, const nsd_chart *chart);

#endif
