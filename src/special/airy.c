/* Ai if the parameter a is 0, and otherwise Bi; or its derivative, if b is 1. */
#include "special/family.h"

static void jet(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec)
{
    const slong derived = f->rough_b != 0;
    acb_ptr all = _acb_vec_init(count + derived);
    acb_hypgeom_airy_jet(f->rough_a == 0 ? all : NULL, f->rough_a == 0 ? NULL : all, z, count + derived,
                         prec);
    for (slong k = 0; k < count; k++)
        acb_mul_si(out + k, all + k + derived, derived ? k + 1 : 1, prec);
    _acb_vec_clear(all, count + derived);
}

/* Of both the function and its derivative over `rate`, at the centre. */
static nsd_bound size_at_centre(const nsd_member *f, nsd_disc disc, nsd_bound rate)
{
    acb_ptr work = _acb_vec_init(3);
    acb_set_d_d(work + 2, disc.re, disc.im);
    const slong prec = 32 + 3 * rate.exp;
    acb_hypgeom_airy_jet(f->rough_a == 0 ? work : NULL, f->rough_a == 0 ? NULL : work, work + 2, 2, prec);
    const nsd_bound size = bound_max(up_ball(work), up_div(up_ball(work + 1), rate));
    _acb_vec_clear(work, 3);
    return size;
}

/* Lemma "Airy bounds". */
static nsd_bound bound(nsd_member *f, nsd_disc disc)
{
    const nsd_bound rate = up_sqrt(bound_max(NSD_ONE, up_modulus(disc)));
    const nsd_bound least = low_rightward(disc);
    const nsd_bound most = up_rightward(disc);
    const nsd_bound on_axis = f->rough_a == 0
                                  ? up_exp_minus(low_div(low_mul(least, low_sqrt(least)), up_of(1.5)))
                                  : up_exp(up_div(up_mul(most, up_sqrt(most)), low_of(1.5)));
    const nsd_bound upward = up_exp(up_mul(rate, up_height(disc))); /* term: Airy off the axis */
    nsd_bound size = up_mul(bound_shift(on_axis, 1), upward);
    if (disc.im > 8 + 2 * disc.radius)
        size =
            bound_min(size, up_mul(size_at_centre(f, disc, rate), up_exp(up_mul(rate, up_of(disc.radius)))));
    return up_mul(size, f->rough_b != 0 ? rate : NSD_ONE);
}

static double scale(const nsd_member *f, double re, double im)
{
    (void)f;
    return 1 / sqrt(4 + rough_modulus(re, im));
}

const nsd_family nsd_airy_family = {2, false, jet, bound, scale, NULL};
