/* The nested sum in short balls. */
#include "descent/sum.h"
#include "proof/path.h"

#ifdef NSD_SHORT_BITS

#include "number/ball_short.h"

#define NSD_SUMMER nsd_sum_short
#define NUM_ENCLOSES true

typedef nsd_path_proof path_proof;
#define path_proof_open nsd_path_proof_open
#define path_proof_close nsd_path_proof_close

#define num_add_size(size, a) ((void)0)
#define num_export(out, a, lane) nsd_short_get_acb(out, a)
#define num_export_sum nsd_short_get_acb

/* A caller's amplitude is summed in Arb. */
#define num_call(z, arguments, dimension, caller, prec) ((void)(arguments), (void)(prec), num_set_unknown(z))

static bool path_proof_start(path_proof *proof, const num *slots, int level, const num *stretch)
{
    acb_struct balls[NSD_MAX_DIMENSION + 1];
    for (int k = 0; k <= NSD_MAX_DIMENSION; k++)
        acb_init(balls + k);
    for (int outer = 0; outer < level; outer++) {
        const int k = proof->cell->axes[outer].variable;
        nsd_short_get_acb(balls + k, slots + k);
    }
    nsd_short_get_acb(balls + NSD_MAX_DIMENSION, stretch);
    const bool proved = nsd_path_proof_start(proof, balls, level, balls + NSD_MAX_DIMENSION);
    for (int k = 0; k <= NSD_MAX_DIMENSION; k++)
        acb_clear(balls + k);
    return proved;
}

static bool path_proof_widen(const path_proof *proof, int level, num *d, const num *q, const num *residual)
{
    const nsd_bound error =
        nsd_path_proof_error(proof, level, nsd_short_most(d), nsd_short_most(q), nsd_short_most(residual));
    nsd_short_widen(d, error, false); /* term: short node */
    return bound_is_finite(error);
}

static void num_make_exact(num *z)
{
    if (short_is_finite(z))
        short_store(z, (num){z->re, z->im, 0, z->exponent, z->im == 0});
}

static void num_from_rule(num *node, num *weight, const nsd_rule *rule, slong j, slong spread)
{
    (void)spread;
    nsd_short_set_arb(node, rule->ball_nodes + j);
    nsd_short_set_arb(weight, rule->ball_weights + j);
}

static void num_unit_phase(num *z, const nsd_constant *omega, const nsd_constant *phase, slong prec)
{
    acb_t turn;
    acb_init(turn);
    nsd_ball_unit_phase(turn, omega, phase, prec);
    nsd_short_set_acb(z, turn);
    acb_clear(turn);
}

static double log2_size(const num *a)
{
    const nsd_uint128 parts = short_magnitude(a->re) | short_magnitude(a->im);
    return parts == 0 ? -INFINITY : (double)(a->exponent + short_bit_count(parts));
}

static double num_log2_ratio(const num *a, const num *b)
{
    return short_is_finite(a) ? log2_size(a) - log2_size(b) + 0.5 : NAN;
}

#include "descent/sum_template.h"

#endif
