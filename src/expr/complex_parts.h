/* Real and imaginary parts at real variables: lemma "parts" in docs/proofs.md. */
#ifndef NSD_EXPR_COMPLEX_PARTS_H
#define NSD_EXPR_COMPLEX_PARTS_H

#include "expr/graph.h"

typedef struct {
    nsd_expr re, im;
} nsd_parts;

/* With -i for i. That is the conjugate wherever no operand meets a cut. */
nsd_expr nsd_conjugate(nsd_expr e);

/* Both parts, of real kind. Where no other rule applies they come from the conjugate, so `e` must be a
   constant with a finite ball, or have a guard on each of its cuts. */
nsd_parts nsd_parts_of(nsd_expr e);

/* An expression of real kind that is Im e wherever the kinds hold. Undefined if there is no such form. */
nsd_expr nsd_imaginary_part(nsd_expr e);

#endif
