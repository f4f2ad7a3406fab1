/* Rewritings that show how an expression behaves when a variable grows. */
#ifndef NSD_EXPR_EXPONENTIALS_H
#define NSD_EXPR_EXPONENTIALS_H

#include "expr/graph.h"

/* Writes the hyperbolic functions of the variable as exponentials, and with `waves` the sines
   and cosines too. Series tails take their closed forms. */
nsd_expr nsd_in_exponentials(nsd_expr e, int variable, bool waves);

/* The same without waves, and with the largest exponential at the real `point` taken out of each
   sum, so that 1 / cosh(u) becomes a decaying exponential times something bounded. */
nsd_expr nsd_balance(nsd_expr e, int variable, acb_srcptr point);

/* exp(i omega phase). */
nsd_expr nsd_oscillator(nsd_expr omega, nsd_expr phase);

/* The argument of the exponential that stands as a factor of `e`; zero if there is none. */
nsd_expr nsd_exponent_of(nsd_expr e);

/* The terms of an exponential's argument that are imaginary and depend on the variable. */
nsd_expr nsd_wave_part(nsd_expr argument, int variable);

#endif
