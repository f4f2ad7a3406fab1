/* Proofs that two lines give one integral: lemmas "cycle", "strip" and "moved line" in
 * docs/proofs-contours.md. */
#ifndef NSD_STRATEGY_CAUCHY_H
#define NSD_STRATEGY_CAUCHY_H

#include "strategy/line.h"

/* Below, the integrand has no inputs, no piecewise function and no variable but nsd_complex_variable. */

/* True if it is proved that the integral along `given` exists and is that along `other`, if that exists. */
bool nsd_lines_agree(const nsd_broken_line *given, const nsd_broken_line *other, nsd_expr integrand);

/* Appends the parts that are not entire functions of their operands. */
void nsd_list_hazards(nsd_list *hazards, nsd_expr e);

/* A number T for which the integrand is proved holomorphic, and bounded by a power of u, at all points
   z + u * direction with u >= T and z between `from` and `to`; or NULL. */
nsd_expr nsd_prove_strip(nsd_expr integrand, nsd_expr from, nsd_expr to, nsd_expr direction);

/* Replaces an interval by its lower or its upper half, exactly. */
static inline void nsd_take_half(arb_t x, bool upper)
{
    arf_t step;
    arf_init(step);
    mag_mul_2exp_si(arb_radref(x), arb_radref(x), -1);
    arf_set_mag(step, arb_radref(x));
    if (!upper)
        arf_neg(step, step);
    arf_add(arb_midref(x), arb_midref(x), step, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_clear(step);
}

#endif
