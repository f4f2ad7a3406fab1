/* A constant, ready for each number type. */
#ifndef NSD_NUMBER_CONSTANT_H
#define NSD_NUMBER_CONSTANT_H

#include "number/libraries.h"

typedef struct {
    acb_t ball;
    double re, im;
    double rest; /* the real part minus `re`, for phases */
} nsd_constant;

/* Rounds the ball to the doubles. */
static inline void nsd_constant_round(nsd_constant *c)
{
    const arf_struct *middle = arb_midref(acb_realref(c->ball));
    const bool finite = acb_is_finite(c->ball);
    c->re = finite ? arf_get_d(middle, ARF_RND_NEAR) : (double)__builtin_nan("");
    c->im = arf_get_d(arb_midref(acb_imagref(c->ball)), ARF_RND_NEAR);
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, c->re);
    arf_sub(rest, middle, rest, 64, ARF_RND_NEAR);
    c->rest = arf_get_d(rest, ARF_RND_NEAR);
    arf_clear(rest);
}

#endif
