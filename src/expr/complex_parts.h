/* Real and imaginary parts at real variables: lemma "parts" in docs/proofs.md. */
#ifndef NSD_EXPR_COMPLEX_PARTS_H
#define NSD_EXPR_COMPLEX_PARTS_H

#include "expr/graph.h"

/* An expression of real kind that is Im e wherever the kinds hold. Undefined if there is no such form. */
nsd_expr nsd_imaginary_part(nsd_expr e);

#endif
