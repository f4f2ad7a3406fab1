/* What the families share. */
#include "special/family.h"

nsd_bound nsd_up_real_power(nsd_bound x, double power)
{
    if (!bound_is_finite(x))
        return x;
    mag_t logarithm;
    mag_init(logarithm);
    if (bound_less(x, NSD_ONE)) {
        const nsd_bound least = low_positive(power - 4 * NSD_PARAMETER_SLACK);
        mag_neg_log_lower(logarithm, &x);
        return up_exp_minus(low_mul(bound_adopt(logarithm, false), least));
    }
    mag_log(logarithm, &x);
    return up_exp(up_mul(bound_adopt(logarithm, true), up_positive(power + 4 * NSD_PARAMETER_SLACK)));
}

void nsd_continue_jet(acb_ptr jet, nsd_equation equation, const acb_t z, slong count, slong prec)
{
    acb_ptr work = _acb_vec_init(4);
    acb_ptr inverse = work;
    acb_ptr factor = work + 1;
    acb_ptr sum = work + 2;
    acb_inv(inverse, z, prec);
    /* By Horner's rule in 1/z, from the equation's coefficient of h^k at z + h. */
    for (slong k = 0; k + 2 < count; k++) {
        acb_srcptr before = k >= 1 ? jet + k - 1 : work + 3;
        acb_mul_si(factor, equation.p1, k, prec);
        acb_add(factor, factor, equation.q0, prec);
        acb_add_si(factor, factor, k * (k - 1), prec);
        acb_mul(sum, factor, jet + k, prec);
        acb_addmul_si(sum, before, equation.p2 * (k - 1), prec);
        acb_addmul_si(sum, k >= 2 ? jet + k - 2 : work + 3, equation.q2, prec);
        acb_mul(sum, sum, inverse, prec);
        acb_add_si(factor, equation.p1, 2 * k, prec);
        acb_mul_si(factor, factor, k + 1, prec);
        acb_addmul(sum, factor, jet + k + 1, prec);
        acb_addmul_si(sum, jet + k, 2 * k * equation.p2, prec);
        acb_addmul_si(sum, before, 2L * equation.q2, prec);
        acb_mul(sum, sum, inverse, prec);
        acb_addmul_si(sum, jet + k + 1, equation.p2 * (k + 1), prec);
        acb_addmul_si(sum, jet + k, equation.q2, prec);
        acb_div_si(jet + k + 2, sum, -(k + 1) * (k + 2), prec);
    }
    _acb_vec_clear(work, 4);
}

/* Takes the function's jet at z to that of (f - first) / z. */
static void drop_term(acb_ptr jet, const acb_t first, const acb_t z, slong count, slong prec)
{
    for (slong k = 0; k < count; k++) {
        acb_sub(jet + k, jet + k, k == 0 ? first : jet + k - 1, prec);
        acb_div(jet + k, jet + k, z, prec);
    }
}

void nsd_member_jet(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec)
{
    if (f->dropped == 0) {
        f->family->jet(out, f, z, count, prec);
        return;
    }
    const slong length = f->dropped + (acb_is_zero(z) ? count : 0);
    acb_ptr at_zero = _acb_vec_init(length + 1);
    f->family->jet(at_zero, f, at_zero + length, length, prec);
    if (acb_is_zero(z))
        _acb_vec_set(out, at_zero + f->dropped, count);
    else
        f->family->jet(out, f, z, count, prec);
    for (int k = 0; k < f->dropped && !acb_is_zero(z); k++)
        drop_term(out, at_zero + k, z, count, prec);
    _acb_vec_clear(at_zero, length + 1);
}

/* Lemma "dropped terms". */
nsd_bound nsd_member_bound(nsd_member *f, nsd_disc disc)
{
    if (f->dropped == 0)
        return f->family->bound(f, disc);
    const nsd_bound least = low_modulus(disc);
    const nsd_bound first = up_mul(f->family->bound(f, disc_about(0, 0, 1)), up_of(f->dropped));
    if (!bound_less(least, NSD_ONE))
        return up_add(up_mul(f->family->bound(f, disc), up_pow(least, nsd_whole(-f->dropped))),
                      up_div(first, least));
    const double most = fmax(1, centre_modulus(disc) + disc.radius + disc_slack(disc));
    const nsd_disc around = {0, 0, most, most, fmax(1, fabs(disc.im) + disc.height + disc_slack(disc))};
    return up_add(f->family->bound(f, around), first); /* term: dropped terms */
}
