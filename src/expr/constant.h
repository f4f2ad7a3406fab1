/* Expressions in Arb's balls, and the values of those without variables. The functions that give a bool or a
   sign are questions in the sense of expr/inputs.h; the others read values. */
#ifndef NSD_EXPR_CONSTANT_H
#define NSD_EXPR_CONSTANT_H

#include "expr/graph.h"

/* Encloses the principal value, to `bits` relative bits unless it is very close to zero. The
   ball is not finite if the value is undefined or out of reach. Its imaginary part is exactly
   zero if the value is known to be real. */
void nsd_constant_ball(acb_t out, nsd_expr constant, slong bits);

/* True if it has a finite ball, which proves that no part of it lies on a cut. */
bool nsd_constant_is_finite(nsd_expr constant);

/* The real part, rounded, but not to zero; NaN if there is none, or its digits are out of reach. */
double nsd_constant_double(nsd_expr constant);

#define NSD_SIGN_UNKNOWN 2

/* The proven sign of a real constant: -1, 0, 1, or NSD_SIGN_UNKNOWN, as for one that is not real. */
int nsd_constant_sign(nsd_expr constant);

/* True if it is proved zero at the bound values. Unlike a sign of 0, that leaves its inputs suited. */
bool nsd_is_zero_for_now(nsd_expr constant);

/* Compares the doubles of two constants, for a choice on which no proof rests. */
bool nsd_looks_less(nsd_expr a, nsd_expr b);

/* Encloses the expression where variable k lies in point[k]. Not finite across a branch cut,
   nor for the caller's amplitude. */
void nsd_evaluate_ball(acb_t out, nsd_expr e, acb_srcptr point, slong prec);

/* The same for one step: the function at the top of `e`, or a power. */
void nsd_ball_function(acb_t out, nsd_expr e, const acb_t argument, slong prec);
void nsd_ball_power(acb_t out, const acb_t base, nsd_ratio power, slong prec);

#endif
