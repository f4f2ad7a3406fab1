/* A constant, ready for each number type. */
#ifndef NSD_NUMBER_CONSTANT_H
#define NSD_NUMBER_CONSTANT_H

#include "number/libraries.h"

typedef struct {
    acb_t ball;
    double re, im;
    double rest; /* the real part minus `re`, for phases */
} nsd_constant;

/* The nearest double; but what is not zero stays so, lest an underflow pass for an exact zero. */
static inline double nsd_nonzero_double(const arb_t x)
{
    const double nearest = arf_get_d(arb_midref(x), ARF_RND_NEAR);
    return nearest != 0 || arb_contains_zero(x) ? nearest : arf_sgn(arb_midref(x)) * 0x1p-1074;
}

/* False if the ball is far from the 100 bits or more that were asked for, as that of sin(exp(10000)) is. */
static inline bool nsd_is_sharp(const acb_t ball)
{
    return acb_is_finite(ball) &&
           (acb_rel_accuracy_bits(ball) > 96 || (mag_cmp_2exp_si(arb_radref(acb_realref(ball)), -1100) < 0 &&
                                                 mag_cmp_2exp_si(arb_radref(acb_imagref(ball)), -1100) < 0));
}

/* Rounds the ball to the doubles. */
static inline void nsd_constant_round(nsd_constant *c)
{
    const arf_struct *middle = arb_midref(acb_realref(c->ball));
    c->re = nsd_is_sharp(c->ball) ? nsd_nonzero_double(acb_realref(c->ball)) : (double)__builtin_nan("");
    c->im = nsd_nonzero_double(acb_imagref(c->ball));
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, c->re);
    arf_sub(rest, middle, rest, 64, ARF_RND_NEAR);
    c->rest = arf_get_d(rest, ARF_RND_NEAR);
    arf_clear(rest);
}

#endif
