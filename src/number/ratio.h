/* Small exact fractions, for exponents and orders. */
#ifndef NSD_NUMBER_RATIO_H
#define NSD_NUMBER_RATIO_H

#include "number/libraries.h"

/* In lowest terms, with den > 0. A result that outgrows NSD_RATIO_LIMIT has den = 0, and so has
   every result made from it. */
typedef struct {
    long long num, den;
} nsd_ratio;

#define NSD_RATIO_LIMIT 1000000000LL

static inline nsd_ratio nsd_ratio_of(long long num, long long den)
{
    long long a = num < 0 ? -num : num;
    long long b = den < 0 ? -den : den;
    while (b != 0) {
        const long long rest = a % b;
        a = b;
        b = rest;
    }
    if (den == 0 || a == 0)
        return (nsd_ratio){0, 0};
    if (den < 0)
        a = -a;
    const nsd_ratio r = {num / a, den / a};
    const bool fits = r.den <= NSD_RATIO_LIMIT && r.num <= NSD_RATIO_LIMIT && r.num >= -NSD_RATIO_LIMIT;
    return fits ? r : (nsd_ratio){0, 0};
}

static inline nsd_ratio nsd_whole(long long n)
{
    return n > NSD_RATIO_LIMIT || n < -NSD_RATIO_LIMIT ? (nsd_ratio){0, 0} : (nsd_ratio){n, 1};
}

static inline nsd_ratio nsd_ratio_add(nsd_ratio a, nsd_ratio b)
{
    return nsd_ratio_of(a.num * b.den + b.num * a.den, a.den * b.den);
}

static inline nsd_ratio nsd_ratio_neg(nsd_ratio a)
{
    return (nsd_ratio){-a.num, a.den};
}

static inline nsd_ratio nsd_ratio_sub(nsd_ratio a, nsd_ratio b)
{
    return nsd_ratio_add(a, nsd_ratio_neg(b));
}

static inline nsd_ratio nsd_ratio_mul(nsd_ratio a, nsd_ratio b)
{
    return nsd_ratio_of(a.num * b.num, a.den * b.den);
}

static inline nsd_ratio nsd_ratio_div(nsd_ratio a, nsd_ratio b)
{
    return b.den == 0 ? b : nsd_ratio_of(a.num * b.den, a.den * b.num);
}

static inline int nsd_ratio_cmp(nsd_ratio a, nsd_ratio b)
{
    const long long difference = a.num * b.den - b.num * a.den;
    return (difference > 0) - (difference < 0);
}

static inline bool nsd_ratio_is(nsd_ratio a, long long n)
{
    return a.den == 1 && a.num == n;
}

static inline double nsd_ratio_double(nsd_ratio a)
{
    return (double)a.num / (double)a.den;
}

static inline void nsd_ratio_ball(arb_t out, nsd_ratio a, slong prec)
{
    arb_set_si(out, (slong)a.num);
    arb_div_si(out, out, (slong)a.den, prec);
}

#endif
