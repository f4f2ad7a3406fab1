/* The nested sum in MPFR and MPC. */
#include "descent/sum.h"
#include "descent/unproven.h"
#include "number/mp.h"

#define NSD_SUMMER nsd_sum_mp_in_range

static void NSD_SUMMER(acb_t value, nsd_bound *size, const nsd_task *task);

static void num_from_rule(num *node, num *weight, const nsd_rule *rule, slong j, slong spread)
{
    (void)spread;
    mpc_set_fr(node, rule->mp_nodes + j, MPC_RNDNN);
    mpc_set_fr(weight, rule->mp_weights + j, MPC_RNDNN);
}

static void num_unit_phase(num *z, const nsd_constant *omega, const nsd_constant *phase, slong prec)
{
    mpfr_t angle;
    mpfr_t factor;
    const slong size =
        FLINT_MIN(1000000, FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(phase->ball))))) +
        FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(omega->ball))));
    mpfr_inits2(prec + size, angle, factor, (mpfr_ptr)NULL);
    set_from_middle(angle, acb_realref(phase->ball));
    set_from_middle(factor, acb_realref(omega->ball));
    mpfr_mul(angle, angle, factor, NEAR);
    circular(IM(z), RE(z), angle);
    mpfr_clears(angle, factor, (mpfr_ptr)NULL);
}

static double log2_size(const num *a)
{
    const double re = mpfr_regular_p(RE(a)) ? (double)mpfr_get_exp(RE(a)) : -INFINITY;
    return mpfr_regular_p(IM(a)) ? fmax(re, (double)mpfr_get_exp(IM(a))) : re;
}

static double num_log2_ratio(const num *a, const num *b)
{
    return num_is_finite(a) ? log2_size(a) - log2_size(b) + 0.5 : NAN;
}

static void num_add_size(num *size, const num *a)
{
    mpfr_srcptr part = mpfr_cmpabs(RE(a), IM(a)) >= 0 ? RE(a) : IM(a);
    (mpfr_signbit(part) ? mpfr_sub : mpfr_add)(RE(size), RE(size), part, NEAR);
}

static void num_export_sum(acb_t out, const num *a)
{
    acb_zero(out);
    arf_set_mpfr(arb_midref(acb_realref(out)), RE(a));
    arf_set_mpfr(arb_midref(acb_imagref(out)), IM(a));
}

#define num_export(out, a, lane) num_export_sum(out, a)

static void num_call(num *z, const num *const *arguments, int dimension, const nsd_caller *caller, slong prec)
{
    (void)prec;
    num shallow[NSD_VARIABLES];
    for (int k = 0; k <= dimension; k++)
        shallow[k] = *arguments[k];
    if (caller->in_mpc(z, shallow, &shallow[dimension], dimension, caller->mpc_data) != 0)
        mpc_set_nan(z);
}

#include "descent/sum_template.h"

/* MPFR's default range is narrower than that of the plan's bounds, and it underflows in silence. The
   range belongs to the thread. */
void nsd_sum_mp(acb_t value, nsd_bound *size, const nsd_task *task)
{
    const mpfr_exp_t least = mpfr_get_emin();
    const mpfr_exp_t most = mpfr_get_emax();
    (void)mpfr_set_emin(mpfr_get_emin_min());
    (void)mpfr_set_emax(mpfr_get_emax_max());
    NSD_SUMMER(value, size, task);
    (void)mpfr_set_emin(least);
    (void)mpfr_set_emax(most);
}
