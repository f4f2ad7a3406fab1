/* Families of functions that are closed under derivatives. Each gives its values at points and its bounds on
   discs, and classical.c makes of them a kernel for every number type: docs/proofs-classical.md. */
#ifndef NSD_FUNCTION_CLASSICAL_H
#define NSD_FUNCTION_CLASSICAL_H

#include "number/bound.h"

#if __FLINT_VERSION >= 3
#include <flint/acb_elliptic.h>
#include <flint/acb_hypgeom.h>
#include <flint/acb_poly.h>
#else
#include <acb_elliptic.h>
#include <acb_hypgeom.h>
#include <acb_poly.h>
#endif

typedef struct nsd_classical_family nsd_classical_family;

typedef struct {
    const nsd_classical_family *family;
    int order; /* the degree of a polynomial, or else how often the function is differentiated */
    int index; /* twice Gegenbauer's lambda, or which chord */
} nsd_classical;

/* The points within `radius` of the centre, whose parts also lie within `width` and `height` of its own. */
typedef struct {
    acb_srcptr centre;
    nsd_bound radius, width, height;
    bool quick; /* its image is only for planning, and may come from doubles */
} nsd_boxed_disc;

/* The values on a disc lie within `radius` of the ball `centre`, and the derivative is at most `slope`. */
typedef struct {
    acb_ptr centre;
    nsd_bound radius, slope;
} nsd_image;

struct nsd_classical_family {
    /* The value at an exact point, and with a `count` of 2 the derivative too. */
    void (*in_balls)(acb_ptr out, int count, nsd_classical f, const acb_t z, slong prec);
    /* The same; or false, to leave the point to the balls. May be NULL. */
    bool (*in_doubles)(double _Complex *out, int count, nsd_classical f, double _Complex z);
    /* Given the value and the size of the derivative at the exact centre. A finite radius proves holomorphy.
     */
    void (*widen)(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc);
    /* Returns a power p, and encloses f(t z) / t^p for all t >= 1 and z in the ball. May be NULL. */
    int (*beyond)(acb_t out, nsd_classical f, const acb_t ball, slong prec);
};

extern const nsd_classical_family nsd_gegenbauer_family, nsd_hermite_family, nsd_rgamma_family,
    nsd_binet_family, nsd_period_family, nsd_rgamma_chords, nsd_period_chords;

/* ---- Kernels ---- */

void nsd_classical_on_disc(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc, slong prec);
void nsd_classical_on_ball(acb_t out, nsd_classical f, const acb_t ball, slong prec);
void nsd_classical_in_doubles(double *re, double *im, nsd_classical f);

/* ---- For the families ---- */

/* As `in_balls`, with more bits where some are lost, or from doubles if `quick`. */
void nsd_classical_at(acb_ptr out, int count, nsd_classical f, const acb_t z, bool quick, slong prec);

/* Widens by bounds on the second derivative and on the function itself: lemma "bend". */
void nsd_widen_by_bend(nsd_image *image, const nsd_boxed_disc *disc, nsd_bound bend, nsd_bound most);

/* Bounds a derivative, for a function that is at most `most` within `margin` of the disc. */
nsd_bound nsd_cauchy_bound(nsd_bound most, nsd_bound margin, int order);

/* ---- Of single families ---- */

/* p[k+1] = (times_z * z * p[k] - times_last * p[k-1]) / divisor, with p[0] = 1. */
typedef struct {
    slong times_z, times_last, divisor;
} nsd_recurrence;

nsd_recurrence nsd_recurrence_of(nsd_classical polynomial, slong k);
void nsd_polynomial_at_fraction(fmpq_t out, nsd_classical polynomial, const fmpq_t z);

/* Bounds |z| + Re z from below; and a derivative of Binet's function, given that. */
nsd_bound nsd_clearance_of(const acb_t z);
nsd_bound nsd_binet_bound(nsd_bound clearance, int order);

/* Binet's function and its derivative, far from the negative axis. */
void nsd_binet_series(double _Complex *out, double _Complex z);

/* Encloses log Gamma(A + d) - (A + d - 1/2) log A + A, for d in `shift` and all A = t z with t >= 1 and z in
   the ball: lemma "Stirling". */
void nsd_stirling_rest(acb_t out, const acb_t ball, const acb_t shift, slong prec);

#endif
