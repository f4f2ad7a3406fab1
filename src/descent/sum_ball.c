/* The nested sum in Arb's balls. */
#include "descent/sum.h"
#include "number/ball.h"
#include "proof/path.h"

#define NSD_SUMMER nsd_sum_arb
#define NUM_ENCLOSES true

typedef nsd_path_proof path_proof;
#define path_proof_open nsd_path_proof_open
#define path_proof_close nsd_path_proof_close
#define path_proof_start nsd_path_proof_start
#define path_proof_widen nsd_path_proof_widen

#define num_make_exact(z) acb_get_mid(z, z)
#define num_add_size(size, a) ((void)0)
#define num_export(out, a, lane) acb_set(out, a)
#define num_export_sum acb_set
#define num_unit_phase nsd_ball_unit_phase

static void num_from_rule(num *node, num *weight, const nsd_rule *rule, slong j, slong spread)
{
    (void)spread;
    acb_set_arb(node, rule->ball_nodes + j);
    acb_set_arb(weight, rule->ball_weights + j);
}

void nsd_ball_unit_phase(acb_t z, const nsd_constant *omega, const nsd_constant *phase, slong prec)
{
    acb_mul(z, omega->ball, phase->ball, FLINT_MAX(prec, acb_bits(omega->ball) + acb_bits(phase->ball)));
    acb_mul_onei(z, z);
    acb_exp(z, z, prec);
}

static double log2_size(const num *a)
{
    const nsd_bound size = bound_max(up_real(acb_realref(a)), up_real(acb_imagref(a)));
    return mag_is_special(&size) ? bound_log(size) : (double)size.exp;
}

static double num_log2_ratio(num *a, const num *b)
{
    if (!acb_is_finite(a))
        return NAN;
    acb_get_mid(a, a);
    return log2_size(a) - log2_size(b) + 0.5;
}

static void num_call(num *z, const num *const *arguments, int dimension, const nsd_caller *caller, slong prec)
{
    acb_struct shallow[NSD_VARIABLES];
    for (int k = 0; k <= dimension; k++)
        shallow[k] = *arguments[k];
    if (caller->in_acb(z, shallow, &shallow[dimension], dimension, caller->acb_data, 0, prec) != 0)
        acb_indeterminate(z);
}

#include "descent/sum_template.h"

void nsd_sum_ball(acb_t value, nsd_bound *size, const nsd_task *task)
{
#ifdef NSD_SHORT_BITS
    if (task->cell->bits <= NSD_SHORT_BITS && task->caller == NULL && task->visit == NULL) {
        nsd_sum_short(value, size, task);
        if (acb_is_finite(value))
            return;
    }
#endif
    nsd_sum_arb(value, size, task);
}
