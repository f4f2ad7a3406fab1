/* Discs whose centres are Arb's balls and whose radii are rounded outward: what proofs use. */
#ifndef NSD_NUMBER_DISC_PROVEN_H
#define NSD_NUMBER_DISC_PROVEN_H

#include "number/bound.h"
#include "number/constant.h"

typedef nsd_bound size;
typedef acb_struct centre;

#define SIZE_UNDERFLOW 0.0 /* there is none */

#define size_add up_add
#define size_add_low low_add
#define size_sub_low low_sub
#define size_mul up_mul
#define size_mul_low low_mul
#define size_div up_div
#define size_sqrt up_sqrt
#define size_sqrt_low low_sqrt
#define size_expm1 up_expm1
#define size_exp_minus up_exp_minus
#define size_less bound_less
#define size_is_finite bound_is_finite

NSD_BOUND_FUNCTION(size_log1p, true, mag_log1p(z, &a), size a)
NSD_BOUND_FUNCTION(size_sinh, true, mag_sinh(z, &a), size a)
NSD_BOUND_FUNCTION(size_low_count, false, mag_set_ui_lower(z, (ulong)n), slong n)

/* Exact for 0, for infinity and for the small constants that the template uses. */
static inline size size_up(double x)
{
    if (x == 0 || isinf(x))
        return x == 0 ? NSD_ZERO : NSD_INFINITY;
    int exponent = 0;
    const double mantissa = ceil(ldexp(frexp(x, &exponent), MAG_BITS));
    return mantissa < ldexp(1, MAG_BITS) ? (size){exponent, (ulong)mantissa}
                                         : (size){exponent + 1, MAG_ONE_HALF};
}

static inline bool size_is_zero(size a)
{
    return mag_is_zero(&a);
}

static inline double size_double(size a)
{
    return mag_cmp_2exp_si(&a, 900) > 0 ? INFINITY : mag_get_d(&a);
}

static inline size size_from_bound(nsd_bound a)
{
    return a;
}

static inline nsd_bound size_bound(size a)
{
    return a;
}

#define centre_init acb_init
#define centre_clear acb_clear
#define centre_set acb_set
#define centre_set_d acb_set_d_d
#define centre_is_real acb_is_real
#define centre_neg acb_neg
#define centre_add acb_add
#define centre_sub acb_sub
#define centre_mul acb_mul
#define centre_div_si acb_div_si
#define centre_sqrt acb_sqrt
#define centre_log acb_log
#define centre_exp acb_exp
#define centre_sin_cos acb_sin_cos
#define centre_get_ball acb_set
#define centre_set_ball acb_set

/* Defines a function of a centre. The last three arguments serve the quick discs. */
#define NSD_CENTRE_FUNCTION(name, in_arb, real_function, complex_function, real_domain)                      \
    static inline void name(centre *z, const centre *a, slong prec)                                          \
    {                                                                                                        \
        in_arb(z, a, prec);                                                                                  \
    }

static inline size centre_most(const centre *a)
{
    if (!acb_is_finite(a))
        return NSD_INFINITY;
    return acb_is_real(a) ? up_real(acb_realref(a)) : up_ball(a);
}

static inline size centre_least(const centre *a)
{
    if (!acb_is_finite(a))
        return NSD_ZERO;
    return acb_is_real(a) ? low_real(acb_realref(a)) : low_ball(a);
}

static inline size centre_least_real(const centre *a)
{
    return low_real(acb_realref(a));
}

static inline size centre_least_imag(const centre *a)
{
    return low_real(acb_imagref(a));
}

static inline size centre_most_real(const centre *a)
{
    return up_real(acb_realref(a));
}

static inline size centre_most_imag(const centre *a)
{
    return up_real(acb_imagref(a));
}

static inline bool centre_is_right(const centre *a)
{
    return arb_is_nonnegative(acb_realref(a));
}

static inline double centre_real(const centre *a)
{
    return arf_get_d(arb_midref(acb_realref(a)), ARF_RND_NEAR);
}

static inline void centre_settle(size *real_error, size *imag_error, centre *z)
{
    const bool finite = acb_is_finite(z);
    *real_error = finite ? up_mag(arb_radref(acb_realref(z))) : NSD_INFINITY;
    *imag_error = finite ? up_mag(arb_radref(acb_imagref(z))) : NSD_INFINITY;
    mag_zero(arb_radref(acb_realref(z)));
    mag_zero(arb_radref(acb_imagref(z)));
}

static inline void centre_set_constant(centre *z, const nsd_constant *c, slong prec)
{
    acb_set_round(z, c->ball, prec);
}

static inline void centre_add_size(centre *z, const centre *a, size shift, slong prec)
{
    arb_t term;
    arb_init(term);
    arf_set_mag(arb_midref(term), &shift);
    acb_add_arb(z, a, term, prec);
    arb_clear(term);
}

/* conj(a) / (|a|^2 - radius^2). */
static inline void centre_inverse_disc(centre *z, const centre *a, size radius, slong prec)
{
    arb_t divisor;
    arb_init(divisor);
    arf_set_mag(arb_midref(divisor), &radius);
    arb_sqr(divisor, divisor, prec);
    arb_neg(divisor, divisor);
    arb_addmul(divisor, acb_realref(a), acb_realref(a), prec);
    arb_addmul(divisor, acb_imagref(a), acb_imagref(a), prec);
    acb_conj(z, a);
    acb_div_arb(z, z, divisor, prec);
    arb_clear(divisor);
}

#include "number/disc_template.h"

#endif
