/* The planner: it makes the choices in a chart's tree. No bound trusts it. */
#ifndef NSD_PLAN_PLAN_H
#define NSD_PLAN_PLAN_H

#include "base/work.h"
#include "proof/tree.h"

typedef struct {
    nsd_setting setting;
    nsd_bound tolerance;
    nsd_mode mode;
    slong extra_bits; /* for the sums and for proven discs, where a pass fell short */
    bool fine;        /* plan in Arb throughout */
    bool positions;   /* the cells compute their points in the domain */
    bool reused;      /* the plan will be summed many times */
    bool rough;       /* only the size of the integral is wanted */
} nsd_goal;

enum { NSD_SHARED_SIZES = 48 };

/* What the charts of one pass may use between them. */
typedef struct {
    nsd_work *work;
    double probes, max_probes;   /* evaluations on discs, weighted by their cost */
    double points, max_points;   /* of the rules */
    double seconds, max_seconds; /* that the sums would take: from a formula, never from a clock */
    long cells;
    slong panel_sizes[NSD_SHARED_SIZES]; /* in use already; a cell may take one rather than have its own built
                                          */
    int panel_size_count;
    bool exceeded;
} nsd_budget;

/* Decides every node from the chart's root down, unless it fails. `root` is from nsd_plan_root, even if that
   gave NULL. */
nsd_status nsd_plan_chart(nsd_expectation *expected, nsd_tree *root, const nsd_chart *chart,
                          const nsd_goal *goal, nsd_budget *budget, nsd_message *message);

/* A guess at the size of the chart's integral, from a few of its points. */
nsd_bound nsd_guess_size(const nsd_chart *chart, nsd_bound omega);

#endif
