/* Discs whose centres are Arb's balls and whose radii are rounded outward: what proofs use. */
#ifndef NSD_NUMBER_DISC_PROVEN_H
#define NSD_NUMBER_DISC_PROVEN_H

#include "number/constant.h"
#include "number/size_proven.h"

typedef acb_struct centre;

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
