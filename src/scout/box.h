/* A box is a stencil with numbers for its ends and feet. */
#ifndef NSD_SCOUT_BOX_H
#define NSD_SCOUT_BOX_H

#include "scout/stencil.h"

enum { NSD_MAX_LINES = 5 };

/* The usual lines stand off the middle and off the ends, where a formula is likely to have a zero. */
#define NSD_MIDDLE_LINE 0.46
#define NSD_INSET 0.015

typedef struct {
    double re, im;
} nsd_point;

/* A span's fraction t is focus + closeness * sinh(from + reach * s), for s from 0 to 1. That moves a
   singularity at focus + i closeness far away. With no closeness, t is s. */
typedef struct {
    double focus, closeness, from, reach;
} nsd_warp;

/* One variable of a box. */
typedef struct {
    nsd_pair lower, upper; /* both are the foot of a leg */
    double width;

    /* Of a span. While another variable is sampled, this one stands at each of its `lines` in turn. */
    nsd_warp warp;
    int line_count;
    double lines[NSD_MAX_LINES], stretches[NSD_MAX_LINES]; /* t, and dt/ds */
    int flat[2]; /* the order of a zero of the phase's slope that is known to be at each end */

    /* Of a leg. */
    nsd_point fold; /* q, one fold along it */
    double room;    /* how many folds the phase moves along the span that it has left */
} nsd_side;

typedef struct {
    nsd_stencil *stencil;
    nsd_side sides[NSD_MARKS];
    int quieting_cuts; /* the halvings that led to it for the sake of rounding alone */
} nsd_box;

static inline void nsd_side_set(nsd_side *side, nsd_pair lower, nsd_pair upper)
{
    *side = (nsd_side){.lower = lower, .upper = upper, .width = pair_sub(upper, lower).high};
}

/* A double, so that the cells on both sides of a cut meet exactly, unless the span is too narrow for that. */
static inline nsd_pair nsd_side_point(const nsd_side *side, double fraction)
{
    const nsd_pair point = pair_add(side->lower, pair_of(fraction * side->width));
    return fabs(point.low) < 0x1p-20 * fmin(fraction, 1 - fraction) * side->width ? pair_of(point.high)
                                                                                  : point;
}

static inline unsigned nsd_box_spans(const nsd_box *box)
{
    return box->stencil->region.free;
}

#endif
