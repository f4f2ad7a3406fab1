/* Bounds on sizes: Arb's mag_t as a plain value. `up_` rounds up and `low_` rounds down.
   Exponents are kept small, so no bound owns memory and none needs clearing. */
#ifndef NSD_NUMBER_BOUND_H
#define NSD_NUMBER_BOUND_H

#include "number/ratio.h"

#include <math.h>
#include <stdint.h>

typedef mag_struct nsd_bound;

/* Sizes beyond 2^(+-2^this) are clamped. Arb holds an exponent in a word only below 2^(FLINT_BITS - 2). */
#define NSD_BOUND_EXPONENT (FLINT_BITS >= 64 ? 40 : FLINT_BITS - 4)
#define NSD_ZERO ((nsd_bound){0, 0})
#define NSD_ONE ((nsd_bound){1, MAG_ONE_HALF})
#define NSD_INFINITY ((nsd_bound){MAG_EXP_POS_INF, 0})

static inline bool bound_is_finite(nsd_bound a)
{
    return a.man != 0 || a.exp == 0;
}

static inline bool bound_less(nsd_bound a, nsd_bound b)
{
    if (a.man == 0 || b.man == 0)
        return bound_is_finite(a) && (b.man != 0 || b.exp != 0);
    return a.exp < b.exp || (a.exp == b.exp && a.man < b.man);
}

static inline nsd_bound bound_clamped(bool huge, bool upward)
{
    const slong limit = (slong)1 << NSD_BOUND_EXPONENT;
    if (huge)
        return upward ? NSD_INFINITY : (nsd_bound){limit - 1, MAG_ONE_HALF};
    return upward ? (nsd_bound){2 - limit, MAG_ONE_HALF} : NSD_ZERO;
}

/* Rounds units * 2^exponent, for units > 0. */
static inline nsd_bound bound_pack(uint64_t units, slong exponent, bool upward)
{
    const slong limit = (slong)1 << NSD_BOUND_EXPONENT;
    const int zeros = __builtin_clzll(units);
    units <<= (unsigned)zeros;
    const ulong mantissa = (ulong)(units >> (64U - MAG_BITS)) + (upward && units << MAG_BITS != 0);
    const ulong carry = mantissa >> MAG_BITS;
    exponent += 64 - zeros + (slong)carry;
    return exponent < limit && exponent > -limit ? (nsd_bound){exponent, mantissa >> carry}
                                                 : bound_clamped(exponent > 0, upward);
}

/* Takes over `m`, which is left with nothing to clear. */
static inline nsd_bound bound_adopt(mag_t m, bool upward)
{
    const slong limit = (slong)1 << NSD_BOUND_EXPONENT;
    if (mag_is_special(m) || (MAG_EXP(m) < limit && MAG_EXP(m) > -limit))
        return *m;
    const bool huge = fmpz_sgn(MAG_EXPREF(m)) > 0;
    mag_clear(m);
    return bound_clamped(huge, upward);
}

#define NSD_BOUND_FUNCTION(name, upward, call, ...)                                                          \
    static inline nsd_bound name(__VA_ARGS__)                                                                \
    {                                                                                                        \
        mag_t z = {{0, 0}};                                                                                  \
        call;                                                                                                \
        return bound_adopt(z, upward);                                                                       \
    }

NSD_BOUND_FUNCTION(up_of, true, mag_set_d(z, x), double x)
NSD_BOUND_FUNCTION(low_of, false, mag_set_d_lower(z, x), double x)
NSD_BOUND_FUNCTION(up_mag, true, mag_set(z, a), const mag_t a)
NSD_BOUND_FUNCTION(low_mag, false, mag_set(z, a), const mag_t a)
NSD_BOUND_FUNCTION(up_real, true, arb_get_mag(z, a), const arb_t a)
NSD_BOUND_FUNCTION(low_real, false, arb_get_mag_lower(z, a), const arb_t a)
NSD_BOUND_FUNCTION(up_ball, true, acb_get_mag(z, a), const acb_t a)
NSD_BOUND_FUNCTION(low_ball, false, acb_get_mag_lower(z, a), const acb_t a)
NSD_BOUND_FUNCTION(up_radius, true, mag_hypot(z, arb_radref(acb_realref(a)), arb_radref(acb_imagref(a))),
                   const acb_t a)
NSD_BOUND_FUNCTION(low_add, false, mag_add_lower(z, &a, &b), nsd_bound a, nsd_bound b)
/* Zero where the difference is negative. */
NSD_BOUND_FUNCTION(up_sub, true, mag_sub(z, &a, &b), nsd_bound a, nsd_bound b)
NSD_BOUND_FUNCTION(low_sub, false, mag_sub_lower(z, &a, &b), nsd_bound a, nsd_bound b)
NSD_BOUND_FUNCTION(low_mul, false, mag_mul_lower(z, &a, &b), nsd_bound a, nsd_bound b)
NSD_BOUND_FUNCTION(up_div, true, mag_div(z, &a, &b), nsd_bound a, nsd_bound b)
NSD_BOUND_FUNCTION(low_div, false, mag_div_lower(z, &a, &b), nsd_bound a, nsd_bound b)
NSD_BOUND_FUNCTION(up_sqrt, true, mag_sqrt(z, &a), nsd_bound a)
NSD_BOUND_FUNCTION(low_sqrt, false, mag_sqrt_lower(z, &a), nsd_bound a)
NSD_BOUND_FUNCTION(up_exp, true, mag_exp(z, &a), nsd_bound a)
NSD_BOUND_FUNCTION(up_expm1, true, mag_expm1(z, &a), nsd_bound a)
NSD_BOUND_FUNCTION(up_exp_minus, true, mag_expinv(z, &a), nsd_bound a)
NSD_BOUND_FUNCTION(up_factorial, true, mag_fac_ui(z, n), ulong n)
NSD_BOUND_FUNCTION(bound_shift, true, mag_mul_2exp_si(z, &a, bits), nsd_bound a, slong bits)

/* The two that discs use most are written out. */
static inline nsd_bound up_add(nsd_bound a, nsd_bound b)
{
    if (a.man == 0 || b.man == 0)
        return bound_less(a, b) ? b : a;
    const nsd_bound larger = a.exp < b.exp ? b : a;
    const nsd_bound smaller = a.exp < b.exp ? a : b;
    const slong gap = larger.exp - smaller.exp;
    const uint64_t addend = gap > 32 ? (uint64_t)1 << MAG_BITS : (uint64_t)smaller.man << (32 - gap);
    return bound_pack(((uint64_t)larger.man << 32U) + addend, larger.exp - MAG_BITS - 32, true);
}

/* Infinity stands for "not proved", so it wins over zero. */
static inline nsd_bound up_mul(nsd_bound a, nsd_bound b)
{
    if (a.man == 0 || b.man == 0)
        return bound_is_finite(a) && bound_is_finite(b) ? NSD_ZERO : NSD_INFINITY;
    return bound_pack((uint64_t)a.man * b.man, a.exp + b.exp - MAG_BITS - MAG_BITS, true);
}

static inline nsd_bound bound_max(nsd_bound a, nsd_bound b)
{
    return bound_less(a, b) ? b : a;
}

static inline nsd_bound bound_min(nsd_bound a, nsd_bound b)
{
    return bound_less(a, b) ? a : b;
}

static inline nsd_bound up_ratio(nsd_ratio a)
{
    return a.den == 0 ? NSD_INFINITY : up_div(up_of((double)a.num), low_of((double)a.den));
}

/* Zero for a negative fraction. */
static inline nsd_bound low_ratio(nsd_ratio a)
{
    return a.den == 0 || a.num < 0 ? NSD_ZERO : low_div(low_of((double)a.num), up_of((double)a.den));
}

/* The static library has no name outside its prefix. */
#define up_pow nsd_up_pow
#define up_gamma nsd_up_gamma
#define up_gamma_beyond nsd_up_gamma_beyond

/* a^p for the exact number a, and any sign of p. */
nsd_bound up_pow(nsd_bound a, nsd_ratio p);

/* Gamma(a), and its part beyond z > 0, for a > 0: lemma "gamma" in docs/proofs.md. */
nsd_bound up_gamma(nsd_ratio a);
nsd_bound up_gamma_beyond(nsd_ratio a, double z);

/* The natural logarithm and its inverse, roughly: for planning, never for a proof. */
static inline double bound_log(nsd_bound a)
{
    if (mag_is_special(&a))
        return mag_is_zero(&a) ? -INFINITY : INFINITY;
    return log((double)a.man) + (double)(a.exp - MAG_BITS) * 0.6931471805599453;
}

static inline nsd_bound bound_from_log(double x)
{
    if (!(fabs(x) < 0.6 * (double)((slong)1 << NSD_BOUND_EXPONENT)))
        return x < 0 ? NSD_ZERO : NSD_INFINITY;
    const double bits = floor(x / 0.6931471805599453);
    return bound_shift(up_of(exp(x - bits * 0.6931471805599453)), (slong)bits);
}

#endif
