/* The number operations on short balls. As on Arb's, a finite result proves holomorphy. */
#ifndef NSD_NUMBER_BALL_SHORT_H
#define NSD_NUMBER_BALL_SHORT_H

#include "number/constant.h"
#include "number/short.h"

typedef nsd_short num;
enum { NUM_LANES = 1 };
#define NUM_IS_BALL

#define num_init(z, prec) ((void)(prec), *(z) = SHORT_ZERO)
#define num_clear(z) ((void)(z))
#define num_set(z, a) (*(z) = *(a))
#define num_set_si short_set_si
#define num_set_unknown(z) (*(z) = SHORT_UNKNOWN)
#define num_set_constant(z, c, prec) ((void)(prec), nsd_short_set_acb(z, (c)->ball))
#define num_neg short_neg
#define num_mul_i short_mul_i
#define num_add(z, a, b, prec) ((void)(prec), nsd_short_add(z, a, b))
#define num_sub(z, a, b, prec) ((void)(prec), nsd_short_sub(z, a, b))
#define num_mul(z, a, b, prec) ((void)(prec), nsd_short_mul(z, a, b))
#define num_sqr(z, a, prec) ((void)(prec), nsd_short_mul(z, a, a))
#define num_div_si(z, a, n, prec) ((void)(prec), nsd_short_div_si(z, a, n))
#define num_inv(z, a, prec) ((void)(prec), nsd_short_inv(z, a))
#define num_sqrt(z, a, prec) ((void)(prec), nsd_short_sqrt(z, a))
#define num_exp nsd_short_exp
#define num_is_finite short_is_finite
#define ball_sin(z, a, prec) nsd_short_sin_cos(z, NULL, a, prec)
#define ball_cos(z, a, prec) nsd_short_sin_cos(NULL, z, a, prec)

/* Defines an operation by a function of Arb's balls. */
#define NSD_BALL_FUNCTION(name, in_arb)                                                                      \
    static inline void name(num *z, const num *a, slong prec)                                                \
    {                                                                                                        \
        nsd_short_through_arb(z, a, in_arb, prec);                                                           \
    }

static inline bool meets_log_cut(const num *a)
{
    return a->re <= (nsd_int128)a->error && short_magnitude(a->im) <= a->error;
}

static inline void num_log(num *z, const num *a, slong prec)
{
    if (meets_log_cut(a))
        num_set_unknown(z);
    else
        nsd_short_through_arb(z, a, acb_log, prec);
}

static inline void num_root(num *z, const num *a, nsd_ratio power, slong prec)
{
    num factor;
    num_set_si(&factor, (slong)power.num);
    num_log(z, a, prec + 16);
    num_mul(z, z, &factor, prec);
    num_div_si(z, z, (slong)power.den, prec);
    num_exp(z, z, prec);
}

static inline double num_most(const num *a)
{
    const nsd_bound most = nsd_short_most(a);
    return mag_cmp_2exp_si(&most, 900) > 0 ? INFINITY : mag_get_d(&most);
}

static inline double num_least(const num *a)
{
    const nsd_bound least = nsd_short_least(a);
    return mag_get_d(&least);
}

#define num_series_span(most, reach) (most)
#define num_useful_bits(a, prec) (prec)

static inline void num_keep_better(num *z, const num *series, const num *argument, double reach)
{
    (void)argument;
    (void)reach;
    if (bound_less(short_part_most(series, 0), short_part_most(z, 0)))
        *z = *series;
}

/* The rest of a series at a real argument is real. */
static inline void num_add_remainder(num *z, const num *argument, const mag_t size)
{
    nsd_short_widen(z, up_mag(size), argument->real);
}

#endif
