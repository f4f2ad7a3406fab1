#include "number/bound.h"

nsd_bound up_pow(nsd_bound a, nsd_ratio p)
{
    if (p.den == 0)
        return NSD_INFINITY;
    if (p.num == 0 || nsd_ratio_is(p, 1))
        return p.num == 0 ? NSD_ONE : a;
    if (p.num < 0)
        return up_pow(up_div(NSD_ONE, a), nsd_ratio_neg(p));
    mag_t z;
    mag_init(z);
    if (p.den <= 16 || mag_is_special(&a)) {
        mag_root(z, &a, (ulong)p.den);
        mag_pow_ui(z, z, (ulong)p.num);
        return bound_adopt(z, true);
    }
    /* A high root, rounded to 30 bits, would be spoilt by the power that follows. */
    arb_t base;
    arb_t exponent;
    arb_init(base);
    arb_init(exponent);
    arf_set_mag(arb_midref(base), &a);
    nsd_ratio_ball(exponent, p, 96);
    arb_pow(base, base, exponent, 96);
    arb_get_mag(z, base);
    arb_clear(base);
    arb_clear(exponent);
    return bound_adopt(z, true);
}

nsd_bound up_gamma(nsd_ratio a)
{
    if (a.den == 0 || a.num < a.den)
        return up_div(NSD_ONE, low_ratio(a));
    const long long whole = a.num / a.den;
    return up_mul(up_factorial((ulong)whole - 1),
                  up_pow(up_of((double)whole), nsd_ratio_sub(a, nsd_whole(whole))));
}

nsd_bound up_gamma_beyond(nsd_ratio a, double z)
{
    const nsd_ratio power = nsd_ratio_sub(a, nsd_whole(1));
    const nsd_bound first =
        up_mul(up_pow(power.num < 0 ? low_of(z) : up_of(z), power), up_exp_minus(low_of(z)));
    const nsd_bound decay = power.num <= 0 ? NSD_ONE : low_sub(NSD_ONE, up_div(up_ratio(power), low_of(z)));
    return bound_min(up_gamma(a), up_div(first, decay));
}
