/* (z/2)^m F(z), where F(z) = (z/2)^(-nu) J_nu(z) is entire. The parameters a and b are nu and m. */
#include "special/family.h"

static void jet_at_zero(acb_ptr out, const nsd_member *f, slong count, slong prec)
{
    const slong m = lround(f->rough_b);
    _acb_vec_zero(out, count);
    acb_t factor;
    acb_init(factor);
    for (slong k = 0; m + 2 * k < count; k++) {
        acb_ptr next = out + m + 2 * k;
        acb_add_si(factor, f->a, k == 0 ? 1 : k, prec);
        if (k == 0) {
            acb_rgamma(next, factor, prec);
            acb_mul_2exp_si(next, next, -m);
        } else {
            acb_mul_si(factor, factor, -4 * k, prec);
            acb_div(next, next - 2, factor, prec);
        }
    }
    acb_clear(factor);
}

static void jet(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec)
{
    if (acb_is_zero(z)) {
        jet_at_zero(out, f, count, prec);
        return;
    }
    const slong m = lround(f->rough_b);
    acb_ptr work = _acb_vec_init(3);
    acb_ptr half = work + 2;
    acb_mul_2exp_si(half, z, -1);
    for (slong k = 0; k < FLINT_MIN(count, 2); k++) {
        acb_sqr(work, half, 2 * prec);
        acb_neg(work, work);
        acb_add_si(work + 1, f->a, k + 1, prec);
        acb_hypgeom_0f1(out + k, work + 1, work, 1, prec);
        acb_pow_si(work, half, m + k, prec);
        acb_mul(out + k, out + k, work, prec);
    }
    if (count > 1) {
        acb_div(work, out, z, prec);
        acb_submul_si(out + 1, work, m, prec);
        acb_neg(out + 1, out + 1);
        acb_mul_2exp_si(work + 1, f->a, 1);
        acb_add_si(work, work + 1, 1 - 2 * m, prec);
        acb_sub_si(work + 1, work + 1, m, prec);
        acb_mul_si(work + 1, work + 1, -m, prec);
        nsd_continue_jet(out, (nsd_equation){.p1 = work, .q0 = work + 1, .q2 = 1}, z, count, prec);
    }
    _acb_vec_clear(work, 3);
}

/* Lemma "Bessel bounds", for nu >= m >= 0. `at_zero` bounds 1 / Gamma(nu + 1). */
static nsd_bound positive_order(double nu, long m, nsd_bound at_zero, nsd_disc z)
{
    const nsd_bound half = bound_shift(up_modulus(z), -1);
    const nsd_bound growth = up_div(up_mul(half, half), low_of(nu + 1 - 2 * NSD_PARAMETER_SLACK));
    const nsd_bound near =
        up_mul(up_mul(at_zero, up_pow(half, nsd_whole(m))), up_exp(bound_min(growth, up_height(z))));
    const nsd_bound least = bound_shift(low_modulus(z), -1);
    if (nu == 0 || bound_less(least, NSD_ONE))
        return near;
    const nsd_bound far = bound_shift(up_exp(up_height(z)), 1); /* term: Bessel far out */
    return bound_min(near, up_mul(far, nsd_up_real_power(up_div(NSD_ONE, least), nu - (double)m)));
}

/* By the recurrence, from two positive orders. Here m = 0. */
static nsd_bound negative_order(double nu, nsd_disc z)
{
    const int steps = (int)(0.001 - nu) + 1;
    const nsd_bound half = bound_shift(up_modulus(z), -1);
    nsd_bound above = positive_order(nu + steps + 1, 0, up_of(1.25), z);
    nsd_bound size = positive_order(nu + steps, 0, up_of(1.25), z);
    for (int k = steps; k > 0; k--) {
        const nsd_bound second = up_mul(up_mul(half, half), above); /* term: Bessel recurrence */
        above = size;
        size = up_add(up_mul(size, up_of(fabs(nu + k) + 2 * NSD_PARAMETER_SLACK)), second);
    }
    return size;
}

static nsd_bound bound(nsd_member *f, nsd_disc disc)
{
    const long m = lround(f->rough_b);
    if (f->rough_a < 0 || (m > 0 && f->rough_a < f->rough_b + 1))
        return m == 0 ? negative_order(f->rough_a, disc) : NSD_INFINITY;
    if (mag_is_zero(f->kept)) {
        acb_t value;
        acb_init(value);
        acb_add_ui(value, f->a, 1, 64);
        acb_rgamma(value, value, 64);
        f->kept[0] = up_ball(value);
        acb_clear(value);
    }
    return positive_order(f->rough_a, m, f->kept[0], disc);
}

static double scale(const nsd_member *f, double re, double im)
{
    const double modulus = rough_modulus(re, im);
    return modulus < f->rough_b ? modulus / f->rough_b : 1;
}

const nsd_family nsd_bessel_family = {2, false, jet, bound, scale, NULL};
