/* Starting values for Newton's method, in hardware arithmetic. No proof trusts them. */
#ifndef NSD_GAUSS_START_H
#define NSD_GAUSS_START_H

#include "number/libraries.h"

typedef struct {
    long double value;
    long double repulsion; /* the sum of 1 / (value - other) over the other values */
    slong gap;             /* no other value, nor zero, is nearer than 2^gap */
    slong accuracy;        /* the error is expected to be under 2^(gap - accuracy) */
} nsd_node_start;

/* The ascending eigenvalues of the Jacobi matrix with diagonal q[k] + e[k-1] and squared
   off-diagonal q[k] * e[k]. Overwrites q and e, which both have `count` entries. Returns false if
   the values cannot be told apart. */
bool nsd_node_starts(nsd_node_start *starts, long double *q, long double *e, slong count);

#endif
