/* The number operations on Arb's complex balls. A ball that meets a branch cut gives a
   non-finite result, so a finite one proves holomorphy. */
#ifndef NSD_NUMBER_BALL_H
#define NSD_NUMBER_BALL_H

#include "number/constant.h"
#include "number/ratio.h"

#include <math.h>

typedef acb_struct num;
enum { NUM_LANES = 1 };
#define NUM_IS_BALL

static inline void num_init(num *z, slong prec)
{
    (void)prec;
    acb_init(z);
}

static inline void num_clear(num *z)
{
    acb_clear(z);
}

static inline void num_set(num *z, const num *a)
{
    acb_set(z, a);
}

static inline void num_set_si(num *z, slong n)
{
    acb_set_si(z, n);
}

static inline void num_set_constant(num *z, const nsd_constant *c, slong prec)
{
    acb_set_round(z, c->ball, prec);
}

static inline void num_neg(num *z, const num *a)
{
    acb_neg(z, a);
}

static inline void num_mul_i(num *z, const num *a)
{
    acb_mul_onei(z, a);
}

#define num_add acb_add
#define num_sub acb_sub
#define num_mul acb_mul
#define num_sqr acb_sqr
#define num_div_si acb_div_si
#define num_inv acb_inv
#define num_exp acb_exp
#define num_set_unknown acb_indeterminate
#define ball_sin acb_sin
#define ball_cos acb_cos

/* Defines an operation by a function of Arb's balls. */
#define NSD_BALL_FUNCTION(name, in_arb)                                                                      \
    static inline void name(num *z, const num *a, slong prec)                                                \
    {                                                                                                        \
        in_arb(z, a, prec);                                                                                  \
    }

static inline bool meets_log_cut(const num *a)
{
    return !acb_is_finite(a) || (arb_contains_zero(acb_imagref(a)) && !arb_is_positive(acb_realref(a)));
}

static inline void num_sqrt(num *z, const num *a, slong prec)
{
    if (meets_log_cut(a))
        acb_indeterminate(z);
    else
        acb_sqrt(z, a, prec);
}

static inline void num_log(num *z, const num *a, slong prec)
{
    if (meets_log_cut(a))
        acb_indeterminate(z);
    else
        acb_log(z, a, prec);
}

static inline void num_root(num *z, const num *a, nsd_ratio power, slong prec)
{
    num_log(z, a, prec + 16);
    acb_mul_si(z, z, (slong)power.num, prec + 16);
    acb_div_si(z, z, (slong)power.den, prec + 16);
    acb_exp(z, z, prec);
}

static inline bool num_is_finite(const num *a)
{
    return acb_is_finite(a);
}

static inline double num_most(const num *a)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, a);
    const double most = mag_cmp_2exp_si(size, 900) > 0 ? INFINITY : mag_get_d(size);
    mag_clear(size);
    return most;
}

static inline double num_least(const num *a)
{
    mag_t size;
    mag_init(size);
    acb_get_mag_lower(size, a);
    const double least = mag_get_d(size);
    mag_clear(size);
    return least;
}

static inline double num_series_span(double most, double reach)
{
    (void)reach;
    return most;
}

static inline void num_keep_better(num *z, const num *series, const num *argument, double reach)
{
    (void)argument;
    (void)reach;
    if (!acb_is_finite(z) ||
        (acb_is_finite(series) && acb_rel_accuracy_bits(series) > acb_rel_accuracy_bits(z)))
        acb_set(z, series);
}

/* The rest of a series at a real argument is real. */
static inline void num_add_remainder(num *z, const num *argument, const mag_t size)
{
    if (acb_is_real(argument))
        arb_add_error_mag(acb_realref(z), size);
    else
        acb_add_error_mag(z, size);
}

static inline slong num_useful_bits(const num *a, slong prec)
{
    (void)a;
    return prec;
}

#endif
