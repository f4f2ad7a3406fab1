/* Terms that differ in their constant factors alone. A sum collects those only where the factors are
 * rational. */
#ifndef NSD_EXPR_COEFFICIENTS_H
#define NSD_EXPR_COEFFICIENTS_H

#include "expr/graph.h"

/* The term without its constant factors. */
nsd_expr nsd_varying_part(nsd_expr term);

/* Multiplies constants into sums, and makes one term of those that have the same varying part. */
nsd_expr nsd_collect_terms(nsd_expr e);

/* The same in every sum, but a coefficient is not multiplied out unless it then vanishes. */
nsd_expr nsd_gather_terms(nsd_expr e);

/* Takes the terms that are a constant times `part` out of `e`, and returns the sum of those constants. */
nsd_expr nsd_take_terms(nsd_expr *e, nsd_expr part);

/* Multiplies out each constant with inputs that is the only factor of a sum, as a rational would have been.
 */
nsd_expr nsd_spread_inputs(nsd_expr e);

/* The same below the top of `e`, whose own factors stay outside. */
nsd_expr nsd_spread_inner_inputs(nsd_expr e);

/* Tests the coefficients in each sum of `e` for a zero by chance, as the a - 1/2 of x + a - 1/2 may be. That
   would do no harm to a proof, but it hides the form by which charts are chosen. */
void nsd_watch_coefficients(nsd_expr e);

#endif
