/* Powers, built from the basic operations, for whichever number type was included. */
#ifndef NSD_NUMBER_POWER_TEMPLATE_H
#define NSD_NUMBER_POWER_TEMPLATE_H

#include "number/ratio.h"

/* For n >= 1. `z` and `a` are distinct. */
static inline void num_whole_power(num *z, const num *a, unsigned long long n, slong prec)
{
    num_set(z, a);
    for (int bit = 62 - __builtin_clzll(n); bit >= 0; bit--) {
        num_sqr(z, z, prec);
        if ((n >> (unsigned)bit & 1U) != 0)
            num_mul(z, z, a, prec);
    }
}

/* The principal power. `z` and `a` are distinct. */
static inline void num_power(num *z, const num *a, nsd_ratio power, slong prec)
{
    const long long count = FLINT_ABS(power.num);
    if (count == 0) {
        num_set_si(z, 1);
        return;
    }
    if (nsd_ratio_is(power, 1)) {
        num_set(z, a);
        return;
    }
    num base;
    num_init(&base, prec);
    if (power.den > 2 && count > 4) {
        /* A high power of a root would multiply its rounding error. */
        num_log(z, a, prec);
        num_set_si(&base, (slong)power.num);
        num_mul(z, z, &base, prec);
        num_div_si(z, z, (slong)power.den, prec);
        num_exp(z, z, prec);
        num_clear(&base);
        return;
    }
    if (power.den == 1)
        num_set(&base, a);
    else if (power.den == 2)
        num_sqrt(&base, a, prec);
    else
        num_root(&base, a, (nsd_ratio){1, power.den}, prec);
    if (power.num < 0)
        num_inv(&base, &base, prec);
    num_whole_power(z, &base, (unsigned long long)count, prec);
    num_clear(&base);
}

#endif
