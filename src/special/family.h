/* What each function of special.h supplies: its Taylor coefficients at a point, and a bound on wide discs. */
#ifndef NSD_SPECIAL_FAMILY_H
#define NSD_SPECIAL_FAMILY_H

#include "special/special.h"

#if __FLINT_VERSION >= 3
#include <flint/acb_hypgeom.h>
#include <flint/acb_poly.h>
#else
#include <acb_hypgeom.h>
#include <acb_poly.h>
#endif

typedef struct nsd_family nsd_family;

enum { NSD_KEPT_BOUNDS = 64 };

/* A function with its parameters. */
typedef struct {
    const nsd_family *family;
    nsd_special_kind kind;
    int dropped;
    acb_t a, b;
    double rough_a, rough_b;         /* within NSD_PARAMETER_SLACK of those */
    nsd_bound kept[NSD_KEPT_BOUNDS]; /* for the family's own use; zero at first */
} nsd_member;

#define NSD_PARAMETER_SLACK 0x1p-36

struct nsd_family {
    int parameter_count;
    bool has_cut;
    /* The first `count` coefficients at an exact point with Im z >= 0. On the cut they are those from above.
     */
    void (*jet)(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec);
    /* A bound on |f|, or on |f - 1| if there is a cut, for a disc whose centre has Im z >= 0. Across a cut it
       is one of the continuation. If it is finite, that is holomorphic. */
    nsd_bound (*bound)(nsd_member *f, nsd_disc disc);
    /* Roughly, the distance over which f changes by a factor of e. Only a guide. Here im >= 0. */
    double (*scale)(const nsd_member *f, double re, double im);
    /* A bound on its derivative, or NULL if that is left to Cauchy's estimate. */
    nsd_bound (*slope)(nsd_disc disc);
};

extern const nsd_family nsd_tricomi_family, nsd_frobenius_family, nsd_bessel_family, nsd_airy_family,
    nsd_error_family, nsd_sine_integral_family;

/* The family's own, with the dropped terms taken into account. */
void nsd_member_jet(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec);
nsd_bound nsd_member_bound(nsd_member *f, nsd_disc disc);

/* The bound of a function that tends to 1, on a disc and on all its multiples by t >= 1. */
nsd_bound nsd_bound_beyond(nsd_member *f, nsd_disc disc);

/* z^2 y'' + (p1 z + p2 z^2) y' + (q0 + q2 z^2) y = 0. */
typedef struct {
    acb_srcptr p1, q0;
    int p2, q2;
} nsd_equation;

/* Continues a solution's coefficients at z != 0 from the first two. */
void nsd_continue_jet(acb_ptr jet, nsd_equation equation, const acb_t z, slong count, slong prec);

/* ---- Bounds on a disc's coordinates: lemma "plain discs" ---- */

/* More than the roundings of a few sums and products of its numbers. */
static inline double disc_slack(nsd_disc d)
{
    return 0x1p-46 * (fabs(d.re) + fabs(d.im) + d.radius) + 0x1p-1000;
}

static inline double centre_modulus(nsd_disc d)
{
    const double square = d.re * d.re + d.im * d.im;
    return square > 1e-290 && square < 1e290 ? sqrt(square) : hypot(d.re, d.im);
}

static inline nsd_bound up_positive(double x)
{
    return x <= 0 ? NSD_ZERO : x < INFINITY ? up_of(x) : NSD_INFINITY;
}

static inline nsd_bound low_positive(double x)
{
    return x > 0 ? low_of(fmin(x, 1e300)) : NSD_ZERO;
}

static inline nsd_bound up_modulus(nsd_disc d)
{
    return up_positive(centre_modulus(d) + d.radius + disc_slack(d));
}

static inline nsd_bound low_modulus(nsd_disc d)
{
    return low_positive(centre_modulus(d) - d.radius - disc_slack(d));
}

/* Of |Im z|. */
static inline nsd_bound up_height(nsd_disc d)
{
    return up_positive((fabs(d.im) + fmin(d.height, d.radius)) * (1 + 0x1p-50));
}

/* These two are of max(Re z, 0). */
static inline nsd_bound up_rightward(nsd_disc d)
{
    return up_positive(d.re + fmin(d.width, d.radius) + 0x1p-50 * (fabs(d.re) + fmin(d.width, d.radius)));
}

static inline nsd_bound low_rightward(nsd_disc d)
{
    return low_positive(d.re - fmin(d.width, d.radius) - 0x1p-50 * fabs(d.re));
}

/* Of the distance from (-inf, 0]. */
static inline nsd_bound low_clearance(nsd_disc d)
{
    return low_positive((d.re >= 0 ? centre_modulus(d) : fabs(d.im)) - d.radius - disc_slack(d));
}

static inline double rough_modulus(double re, double im)
{
    return fabs(re) > im ? fabs(re) : im;
}

static inline nsd_disc disc_about(double re, double im, double radius)
{
    return (nsd_disc){re, im, radius, radius, radius};
}

static inline nsd_disc mirrored(nsd_disc d)
{
    d.re = -d.re;
    return d;
}

/* x^p, for any p >= 0 that is within twice NSD_PARAMETER_SLACK of `power`. */
nsd_bound nsd_up_real_power(nsd_bound x, double power);

#endif
