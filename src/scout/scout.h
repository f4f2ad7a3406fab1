/* The scout plans a chart for sums in doubles. It makes the planner's choices, but from samples at
   points instead of bounds on discs, and on stencils instead of new expressions. It gives up on whatever its
   samples do not resolve, and its errors are estimates. */
#ifndef NSD_SCOUT_SCOUT_H
#define NSD_SCOUT_SCOUT_H

#include "proof/plan.h"

/* What a compiled problem keeps for it. Nothing in it changes a result. */
typedef struct nsd_scout nsd_scout;

nsd_scout *nsd_scout_new(void);

/* After its plans, and before the graph. */
void nsd_scout_free(nsd_scout *scout);

typedef struct {
    double low, high; /* the plans hold for these sizes of omega */
    int sign;
    bool scaled;     /* the amplitudes will be rescaled, so their sizes are not quite known */
    double accuracy; /* of each cell, relative to what it seems to contribute */
    double noise;    /* in units of roundoff: a cell that would have more is cut or recentred */
} nsd_scout_goal;

/* Fills a plan without a tree for each chart, or returns false. Clear them in any case. */
bool nsd_scout_charts(nsd_plan *plans, nsd_scout *scout, const nsd_charts *charts,
                      const nsd_scout_goal *goal);

/* Gives the cells of such a plan the bound omega, where scout/scaling.h allows it. */
void nsd_scout_rescale(const nsd_plan *plan);

#endif
