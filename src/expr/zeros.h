/* Real zeros, as exact constants. The search may miss some; those that it gives are proved. */
#ifndef NSD_EXPR_ZEROS_H
#define NSD_EXPR_ZEROS_H

#include "expr/walk.h"

/* Adds the zeros, strictly between the ends, of each factor of `e` that depends on `variable`
   alone. `upper` may be NULL for infinity. The list stays ascending and free of repeats. */
void nsd_find_zeros(nsd_list *zeros, nsd_expr e, int variable, nsd_expr lower, nsd_expr upper);

/* Adds the point to such a list if it is proved to lie between the ends and to be new. */
void nsd_insert_point(nsd_list *points, nsd_expr point, nsd_expr lower, nsd_expr upper);

/* A convergent of x within the tolerance, or NULL if it would be too long to be more than chance. */
nsd_expr nsd_simple_fraction(nsd_graph *graph, double x, double tolerance);

/* Proves that `e` is zero at variable = point, whatever the other variables are. */
bool nsd_vanishes_at(nsd_expr e, int variable, nsd_expr point);

#endif
