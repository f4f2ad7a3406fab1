/* The leading power at the end u = 0 of a variable u > 0: lemma "leading power" in docs/proofs.md. */
#ifndef NSD_EXPR_LEADING_H
#define NSD_EXPR_LEADING_H

#include "expr/graph.h"

typedef struct {
    nsd_ratio power;
    nsd_expr rest; /* the expression is u^power * rest, for every u > 0 */
    /* `rest` is a function of u^(1/ramification). Whether it is holomorphic is for the proof to find. */
    long long ramification;
    bool rough;     /* it has a logarithm or an essential singularity */
    bool essential; /* it has the latter */
    bool wild;      /* it oscillates without end */
} nsd_leading;

nsd_leading nsd_find_leading(nsd_expr e, int variable);

/* An expression with the same values for u of either sign, in which poles at u = 0 have cancelled
   against zeros where that can be shown: lemma "false poles". */
nsd_expr nsd_cancel_false_poles(nsd_expr e, int variable);

/* With its leading power as a factor, if it is a rational function of the variable; otherwise as it is.
   Either has the value of `e` for every u > 0, on a cut too. */
nsd_expr nsd_with_leading_factor(nsd_expr e, int variable);

/* u^power * rest. */
nsd_expr nsd_leading_product(const nsd_leading *leading, int variable);

/* The power of the variable that stands as a factor of `e`. */
nsd_ratio nsd_explicit_power(nsd_expr e, int variable);

#endif
