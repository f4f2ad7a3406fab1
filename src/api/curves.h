/* The curves of a picture, as rows of a table. */
#ifndef NSD_API_CURVES_H
#define NSD_API_CURVES_H

#include "api/objects.h"

typedef struct {
    nsd_points *table;
    int dimension;
    long curve;
    nsd_curve_kind kind;
    bool failed; /* memory ran out */
} nsd_pen;

void nsd_pen_start(nsd_pen *pen, nsd_curve_kind kind);

/* Adds a point to the current curve, unless it is not finite. An nsd_visitor. */
void nsd_pen_add(acb_srcptr x, void *data);

/* Adds the point whose coordinates are these constants. */
void nsd_pen_add_exact(nsd_pen *pen, const nsd_expr *x);

/* Draws the edges of the box of the variables in `mask`, as `x` maps them. The coordinates depend
   on no other variable. */
void nsd_pen_draw_edges(nsd_pen *pen, nsd_curve_kind kind, const nsd_expr *x, unsigned mask,
                        const nsd_real_span *spans);

/* Its edges, and for the boundary of a curved surface some lines of each parameter. */
void nsd_pen_draw_element(nsd_pen *pen, nsd_curve_kind kind, const nsd_element *element);

/* The outline of every element, or of evenly chosen ones where there are many. Returns their number. */
int nsd_pen_draw_mesh(nsd_pen *pen, const nsd_mesh *mesh);

/* The centre, and the boundary of a flat domain. What is infinite is cut off a little beyond all that has
 * been drawn. */
void nsd_pen_draw_domain(nsd_pen *pen, const nsd_domain *domain);

#endif
