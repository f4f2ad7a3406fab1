/* The phase of a region with two free variables, sampled where some lines cross. */
#ifndef NSD_PLAN_GRID_H
#define NSD_PLAN_GRID_H

#include "plan/planner.h"

enum { NSD_GRID_LINES = 16, NSD_GRID_POINTS = 8 };

/* In units of the folds wanted: how far a path must start from an obstacle. */
#define NSD_CLEARANCE 2.4

/* Lengths are fractions of the spans. The index is the direction. */
typedef struct {
    double slope[2];     /* of omega * phase */
    double clearance[2]; /* the folds to the nearest obstacle, as discs see it */
    double blur[2][2];   /* how fast a disc of the first's slope grows with the second's width, relatively */
} nsd_crossing;

/* A simple one. */
typedef struct {
    double at[2];
    double curvature[2], twist; /* the Hessian of omega * phase */
} nsd_stationary_point;

typedef struct {
    int variables[2], counts[2];
    double lines[2][NSD_GRID_LINES];
    bool focused;    /* the lines crowd around the only stationary point */
    bool graded[2];  /* the lines crowd towards a lower end that is nearly one point, as a fan's apex is */
    bool flat[2][2]; /* the slope is proved zero all along this end, so a leg may start there */
    nsd_crossing at[NSD_GRID_LINES][NSD_GRID_LINES];
    int point_count;
    nsd_stationary_point points[NSD_GRID_POINTS];
} nsd_grid;

void nsd_sample_grid(nsd_grid *grid, const nsd_planner *planner, const nsd_frame *frame, double folds);

/* At this line across the direction, and this line along it. */
static inline const nsd_crossing *nsd_grid_at(const nsd_grid *grid, int direction, int along, int across)
{
    return direction == 0 ? &grid->at[along][across] : &grid->at[across][along];
}

#endif
