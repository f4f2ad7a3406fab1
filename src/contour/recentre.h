/* Forms of a cell's formulas that spare a double's digits near the origin of its variables. No certificate
   uses them. */
#ifndef NSD_CONTOUR_RECENTRE_H
#define NSD_CONTOUR_RECENTRE_H

#include "expr/graph.h"

/* Splits `e` into its value at the origin and a sum of terms that vanish there. Their quotients are split
   again, so many times. */
nsd_expr nsd_from_origin(nsd_expr *fixed, nsd_expr e, int further);

/* Writes each sum that is divided by, or stands under a root, in that way; and each factor of `e` if `whole`.
   Then it does not cancel where it is small. */
nsd_expr nsd_with_steady_divisors(nsd_expr e, bool whole);

#endif
