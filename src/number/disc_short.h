/* Proven discs whose centres are short balls. */
#ifndef NSD_NUMBER_DISC_SHORT_H
#define NSD_NUMBER_DISC_SHORT_H

#include "number/constant.h"
#include "number/short.h"
#include "number/size_proven.h"

typedef nsd_short centre;

#define centre_init(z) (*(z) = SHORT_ZERO)
#define centre_clear(z) ((void)(z))
#define centre_set(z, a) (*(z) = *(a))
#define centre_is_real(a) ((a)->real)
#define centre_neg short_neg
#define centre_add(z, a, b, prec) ((void)(prec), nsd_short_add(z, a, b))
#define centre_sub(z, a, b, prec) ((void)(prec), nsd_short_sub(z, a, b))
#define centre_mul(z, a, b, prec) ((void)(prec), nsd_short_mul(z, a, b))
#define centre_div_si(z, a, n, prec) ((void)(prec), nsd_short_div_si(z, a, n))
#define centre_sqrt(z, a, prec) ((void)(prec), nsd_short_sqrt(z, a))
#define centre_log(z, a, prec) nsd_short_through_arb(z, a, acb_log, prec)
#define centre_exp nsd_short_exp
#define centre_sin_cos nsd_short_sin_cos
#define centre_get_ball nsd_short_get_acb
#define centre_set_ball nsd_short_set_acb
#define centre_set_constant(z, c, prec) ((void)(prec), nsd_short_set_acb(z, (c)->ball))
#define centre_most nsd_short_most
#define centre_least nsd_short_least
#define centre_least_real(a) short_part_least(a, (a)->re)
#define centre_least_imag(a) short_part_least(a, (a)->im)
#define centre_most_real(a) short_part_most(a, (a)->re)
#define centre_most_imag(a) ((a)->real ? NSD_ZERO : short_part_most(a, (a)->im))
#define centre_is_right(a) ((a)->re >= (nsd_int128)(a)->error)

/* Defines a function of a centre. The last three arguments serve the quick discs. */
#define NSD_CENTRE_FUNCTION(name, in_arb, real_function, complex_function, real_domain)                      \
    static inline void name(centre *z, const centre *a, slong prec)                                          \
    {                                                                                                        \
        nsd_short_through_arb(z, a, in_arb, prec);                                                           \
    }

/* Exact if a part is zero. */
static inline void centre_set_d(centre *z, double re, double im)
{
    nsd_short_set_double(z, re);
    if (im == 0)
        return;
    centre imaginary;
    nsd_short_set_double(&imaginary, im);
    short_mul_i(&imaginary, &imaginary);
    nsd_short_add(z, z, &imaginary);
}

static inline double centre_real(const centre *a)
{
    return ldexp((double)a->re, (int)FLINT_MAX(-2000, FLINT_MIN(a->exponent, 2000)));
}

static inline void centre_settle(size *real_error, size *imag_error, centre *z)
{
    *real_error = short_part_most(z, 0);
    *imag_error = z->real ? NSD_ZERO : *real_error;
    if (!short_is_finite(z))
        return;
    z->real = z->im == 0;
    const bool was_largest = z->error >= SHORT_UNIT;
    z->error = 0;
    if (was_largest)
        short_store(z, *z);
}

static inline void centre_add_size(centre *z, const centre *a, size shift, slong prec)
{
    (void)prec;
    centre term;
    nsd_short_set_bound(&term, shift);
    nsd_short_add(z, a, &term);
}

/* conj(a) / (|a|^2 - radius^2). */
static inline void centre_inverse_disc(centre *z, const centre *a, size radius, slong prec)
{
    (void)prec;
    const centre conjugate = {a->re, -a->im, a->error, a->exponent, a->real};
    centre square;
    nsd_short_set_bound(&square, radius);
    nsd_short_mul(&square, &square, &square);
    nsd_short_norm(z, a);
    nsd_short_sub(z, z, &square);
    nsd_short_inv(z, z);
    nsd_short_mul(z, z, &conjugate);
}

#include "number/disc_template.h"

#endif
