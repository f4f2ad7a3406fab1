/* Discs in doubles, for planning. Their radii follow the rounding errors but prove nothing. */
#ifndef NSD_NUMBER_DISC_QUICK_H
#define NSD_NUMBER_DISC_QUICK_H

#include "number/bound.h"
#include "number/constant.h"

#include <complex.h>
#include <string.h>

typedef double size;
typedef struct {
    double re, im;
} centre;

/* Below this, a double may have lost bits to underflow. */
#define SIZE_UNDERFLOW 0x1p-960

#define size_up(x) ((double)(x))
#define size_low_count(n) ((double)(n))
#define size_double(a) (a)
#define size_add(a, b) ((a) + (b))
#define size_add_low(a, b) ((a) + (b))
#define size_mul(a, b) ((a) * (b))
#define size_mul_low(a, b) ((a) * (b))
#define size_div(a, b) ((a) / (b))
#define size_less(a, b) ((a) < (b))
#define size_is_zero(a) ((a) == 0)
#define size_is_finite(a) ((a) < 1e300)
#define size_sqrt sqrt
#define size_sqrt_low sqrt
#define size_expm1 expm1
#define size_log1p log1p
#define size_exp_minus(a) exp(-(a))

/* A proof's sizes have 30 bits, so a plan must not rest on a finer difference. */
static inline size size_sub_low(size a, size b)
{
    b *= 1 + 0x1p-18;
    return a > b ? a - b : 0;
}

static inline size size_sinh(size a)
{
    return a < 0.1 ? a * (1 + 0.17 * a * a) : sinh(a);
}

static inline size size_from_bound(nsd_bound a)
{
    if (mag_is_special(&a) || a.exp > 1000 || a.exp < -960)
        return mag_is_zero(&a) ? 0 : bound_less(a, NSD_ONE) ? SIZE_UNDERFLOW : INFINITY;
    const uint64_t bits = (uint64_t)(1023 + a.exp - MAG_BITS) << 52U;
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return (double)(slong)a.man * power;
}

static inline nsd_bound size_bound(size a)
{
    if (!(a > SIZE_UNDERFLOW && size_is_finite(a)))
        return size_is_finite(a) ? up_of(a) : NSD_INFINITY;
    uint64_t bits = 0;
    memcpy(&bits, &a, sizeof bits);
    return bound_pack(bits << 11U | (uint64_t)1 << 63U, (slong)(bits >> 52U) - 1023 - 63, true);
}

static inline void centre_set_d(centre *z, double re, double im)
{
    *z = (centre){re, im};
}

static inline void centre_init(centre *z)
{
    centre_set_d(z, 0, 0);
}

static inline void centre_clear(const centre *z)
{
    (void)z;
}

static inline void centre_set(centre *z, const centre *a)
{
    *z = *a;
}

static inline size centre_most(const centre *a)
{
    if (a->im == 0 || a->re == 0)
        return fabs(a->re) + fabs(a->im);
    const double square = a->re * a->re + a->im * a->im;
    return square > 1e-290 && square < 1e290 ? sqrt(square) : hypot(a->re, a->im);
}

#define centre_least centre_most
#define centre_least_real(a) fabs((a)->re)
#define centre_least_imag(a) fabs((a)->im)
#define centre_most_imag(a) fabs((a)->im)
#define centre_is_right(a) ((a)->re >= 0)
#define centre_real(a) ((a)->re)
#define centre_most_real centre_least_real
#define centre_is_real(a) ((a)->im == 0)

static inline void centre_settle(size *real_error, size *imag_error, const centre *z)
{
    *real_error = 0x1p-53 * fabs(z->re);
    *imag_error = 0x1p-53 * fabs(z->im);
}

/* The precision is that of a double, whatever is asked for. */
#define centre_set_constant(z, c, prec) ((void)(prec), centre_set_d(z, (c)->re, (c)->im))
#define centre_neg(z, a) centre_set_d(z, -(a)->re, -(a)->im)
#define centre_add(z, a, b, prec) ((void)(prec), centre_set_d(z, (a)->re + (b)->re, (a)->im + (b)->im))
#define centre_sub(z, a, b, prec) ((void)(prec), centre_set_d(z, (a)->re - (b)->re, (a)->im - (b)->im))
#define centre_div_si(z, a, n, prec)                                                                         \
    ((void)(prec), centre_set_d(z, (a)->re / (double)(n), (a)->im / (double)(n)))
#define centre_add_size(z, a, shift, prec) ((void)(prec), centre_set_d(z, (a)->re + (shift), (a)->im))

static inline void centre_mul(centre *z, const centre *a, const centre *b, slong prec)
{
    (void)prec;
    centre_set_d(z, a->re * b->re - a->im * b->im, a->re * b->im + a->im * b->re);
}

static inline void centre_inverse_disc(centre *z, const centre *a, size radius, slong prec)
{
    (void)prec;
    const double modulus = centre_most(a);
    const double near = 1 / (modulus - radius);
    const double far = 1 / (modulus + radius);
    centre_set_d(z, a->re * far * near, -a->im * far * near);
}

/* Defines a function of a centre. `in_arb` serves the proven discs. */
#define NSD_CENTRE_FUNCTION(name, in_arb, real_function, complex_function, real_domain)                      \
    static inline void name(centre *z, const centre *a, slong prec)                                          \
    {                                                                                                        \
        (void)prec;                                                                                          \
        const double complex value =                                                                         \
            a->im == 0 && (real_domain) ? real_function(a->re) : complex_function(a->re + a->im * I);        \
        centre_set_d(z, creal(value), cimag(value));                                                         \
    }

NSD_CENTRE_FUNCTION(centre_sqrt, acb_sqrt, sqrt, csqrt, a->re >= 0)
NSD_CENTRE_FUNCTION(centre_log, acb_log, log, clog, a->re >= 0)
NSD_CENTRE_FUNCTION(centre_exp, acb_exp, exp, cexp, true)

static inline void centre_sin_cos(centre *sine, centre *cosine, const centre *a, slong prec)
{
    (void)prec;
    const double s = sin(a->re);
    const double c = cos(a->re);
    const double odd = a->im == 0 ? 0 : sinh(a->im);
    const double even = a->im == 0 ? 1 : cosh(a->im);
    centre_set_d(sine, s * even, c * odd);
    centre_set_d(cosine, c * even, -s * odd);
}

static inline void centre_get_ball(acb_t out, const centre *a)
{
    acb_set_d_d(out, a->re, a->im);
}

static inline void centre_set_ball(centre *z, const acb_t a)
{
    centre_set_d(z, arf_get_d(arb_midref(acb_realref(a)), ARF_RND_NEAR),
                 arf_get_d(arb_midref(acb_imagref(a)), ARF_RND_NEAR));
}

#include "number/disc_template.h"

#endif
