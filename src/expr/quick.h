/* The values of expressions in pairs of doubles, for the rows of a sweep in double mode. No proof uses them.
 */
#ifndef NSD_EXPR_QUICK_H
#define NSD_EXPR_QUICK_H

#include "expr/inputs.h"

/* Mark k is an input that only this evaluation sees. It is also the value of variable k; the
   variables without a mark have fixed values. */
nsd_expr nsd_mark(nsd_graph *graph, int k);
void nsd_set_mark(nsd_graph *graph, int k, nsd_pair value);

/* The error is not finite on a cut, or where the value is undefined or far from the size of 1. The result
   lasts until an input or a mark changes, and does not depend on earlier work. */
const nsd_quick *nsd_quick_value(nsd_expr e);

/* The sign of the real part, or 0 if the error leaves any doubt. */
int nsd_quick_sign(const nsd_quick *value);

#endif
