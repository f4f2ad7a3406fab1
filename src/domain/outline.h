/* Exact tests on the vertices of a polygon. Doubles decide those that they provably can. */
#ifndef NSD_DOMAIN_OUTLINE_H
#define NSD_DOMAIN_OUTLINE_H

#include "domain/domain.h"

/* Encloses a vertex, after a shift and a stretch of each axis that put all within [-1, 1]. */
typedef struct {
    double at[2], error[2];
} nsd_rough_point;

typedef struct {
    double low[2], high[2];
} nsd_rough_box;

typedef struct {
    int count;
    const nsd_expr *numbers;
    nsd_rough_point *points;
    long work_left; /* for exact tests; once it is negative, their answer is NSD_SIGN_UNKNOWN */
} nsd_outline;

/* False when memory runs out. */
bool nsd_outline_init(nsd_outline *outline, const nsd_domain *polygon);
void nsd_outline_clear(nsd_outline *outline);

/* Twice the signed area of a triangle, from its three pairs of coordinates. */
nsd_expr nsd_twice_area(const nsd_expr *a, const nsd_expr *b, const nsd_expr *c);

/* 1 if the vertices a, b, c turn left, -1 if right, 0 if they are in line, or NSD_SIGN_UNKNOWN. */
int nsd_outline_turn(nsd_outline *outline, int a, int b, int c);

/* The sign of vertex a's coordinate less vertex b's, or NSD_SIGN_UNKNOWN. */
int nsd_outline_compare(nsd_outline *outline, int a, int b, int axis);

/* The sign of the polygon's area, or NSD_SIGN_UNKNOWN. */
int nsd_outline_orientation(const nsd_outline *outline);

/* A box that holds the three vertices. */
nsd_rough_box nsd_outline_box(const nsd_outline *outline, int a, int b, int c);

static inline bool nsd_rough_boxes_meet(const nsd_rough_box *a, const nsd_rough_box *b)
{
    return a->low[0] <= b->high[0] && b->low[0] <= a->high[0] && a->low[1] <= b->high[1] &&
           b->low[1] <= a->high[1];
}

/* nsd_domain_validate for a polygon. */
nsd_status nsd_polygon_validate(nsd_domain *polygon, nsd_message *message);

/* Cuts a valid polygon into at most count - 2 triangles that are proved to turn left, and returns
   their number; 0 if it could not. */
int nsd_outline_triangulate(int (*triangles)[3], nsd_outline *outline);

#endif
