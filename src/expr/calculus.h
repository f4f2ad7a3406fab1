/* Substitution, derivatives and difference quotients. */
#ifndef NSD_EXPR_CALCULUS_H
#define NSD_EXPR_CALCULUS_H

#include "expr/graph.h"

/* Replaces all variables at once. A NULL entry leaves its variable alone. */
nsd_expr nsd_substitute(nsd_expr e, const nsd_expr values[NSD_VARIABLES]);
nsd_expr nsd_substitute_symbols(nsd_expr e, const nsd_expr values[NSD_SYMBOLS]);
nsd_expr nsd_at(nsd_expr e, int variable, nsd_expr value);

/* Undefined for a piecewise function and for the caller's amplitude. */
nsd_expr nsd_derivative(nsd_expr e, int variable);

/* (e - e at u = 0) / u for the variable u, in a form that does not cancel near u = 0: lemma
   "quotient" in docs/proofs.md. Undefined if there is no such form. */
nsd_expr nsd_quotient(nsd_expr e, int variable);

/* The same by those rules alone that hold wherever both sides are defined, on a cut too. */
nsd_expr nsd_unconditional_quotient(nsd_expr e, int variable);

/* Multiplies out whole powers and products of sums, outside functions. Returns `e` if the
   result would have too many terms. */
nsd_expr nsd_expand(nsd_expr e);

/* The same, with the squares of sines written by cosines. */
nsd_expr nsd_in_cosines(nsd_expr e);

/* Proves that the expression is identically zero. A false answer proves nothing. */
bool nsd_vanishes(nsd_expr e);

/* The same at the bound values alone. Its inputs are unsuited if they make it zero or undefined. */
bool nsd_vanishes_by_chance(nsd_expr e);

/* As nsd_vanishes, over a common denominator, which takes longer. It says nothing of the poles. */
bool nsd_fractions_cancel(nsd_expr e);

#endif
