/* How an expression grows with one variable: lemma "growth" in docs/proofs.md. */
#ifndef NSD_PROOF_GROWTH_H
#define NSD_PROOF_GROWTH_H

#include "expr/walk.h"
#include "number/bound.h"

/* For every u >= T and every z with |z - u| <= opening * u, the expression is holomorphic at z and lies in

       (u / T)^power * (log u / log T)^logs * factor.

   If `swell` is not zero, only its modulus is known: at most that, times exp(swell * |Im z|). */
typedef struct {
    nsd_ratio power, logs;
    acb_t factor;
    nsd_bound swell;
} nsd_growth;

typedef struct {
    int variable;
    bool on_axis;
    unsigned signs; /* of the other variables, as nsd_is_surely_nonnegative takes them */
    acb_ptr point;  /* T times the range of z / u for the variable; real balls for the others */
    arb_t log_start;
    nsd_memo memo;
} nsd_growth_context;

/* T is 2^start, with start >= 2. The opening is 2^-opening_bits, or zero if that is 0. The caller
   then sets the other variables in `point`. */
void nsd_growth_open(nsd_growth_context *context, int variable, slong start, int opening_bits);
void nsd_growth_close(nsd_growth_context *context);

/* The factor is not finite if nothing is proved. The result belongs to the context. */
const nsd_growth *nsd_growth_of(nsd_growth_context *context, nsd_expr e);

/* The least C found with |e| <= C (u / T)^power exp(swell |Im z|); infinite if there is none. */
nsd_bound nsd_growth_below(const nsd_growth_context *context, const nsd_growth *growth, nsd_ratio power);

#endif
