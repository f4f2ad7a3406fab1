/* Values and bounds of the confluent hypergeometric functions that stay in the graph as nodes.
   docs/proofs-confluent.md defines them. Each is real on the axis, off its cut. */
#ifndef NSD_SPECIAL_SPECIAL_H
#define NSD_SPECIAL_SPECIAL_H

#include "number/bound.h"
#include "number/constant.h"

/* The first three are cut along (-inf, 0] and tend to 1. The others are entire. */
typedef enum {
    NSD_TRICOMI,         /* T(z; a, b), which has the expansion 2F0(a, b; ; -1/z) */
    NSD_TRICOMI_REST,    /* (1 - T) z / (a b) */
    NSD_STOKES,          /* the mean of T(-z) from the two sides of its cut */
    NSD_FROBENIUS,       /* the factor of z^a in T, if a - b is not whole */
    NSD_FROBENIUS_LOG,   /* that of z^a log z, if it is whole and not negative */
    NSD_FROBENIUS_PLAIN, /* and that of z^b */
    NSD_BESSEL,          /* (z/2)^(m - nu) J_nu(z), for the parameters nu and m */
    NSD_AIRY,            /* Ai or Bi, by the first parameter; the second counts derivatives */
    NSD_ERF,
    NSD_ERFC,
    NSD_SI
} nsd_special_kind;

typedef struct {
    nsd_special_kind kind;
    int dropped; /* an entire function loses this many terms of its series, and as many powers of z */
    const nsd_constant *const *parameters;
} nsd_special;

/* Its points are within `radius` of the centre, and their parts within `width` and `height` of the centre's.
 */
typedef struct {
    double re, im, radius, width, height;
} nsd_disc;

/* What a function does on a disc. */
typedef struct {
    nsd_bound slope; /* of its derivative; may be infinite */
    int middle;
    nsd_bound spread; /* it is within this of `middle` */
} nsd_variation;

/* If finite, the function is holomorphic on the ball. */
void nsd_special_ball(acb_t out, nsd_special function, const acb_t z, slong prec);

/* A value at an exact point, which proves nothing. On the cut the value is that from above. */
void nsd_special_point(acb_t out, nsd_special function, const acb_t z, slong prec);

/* Encloses it on all multiples t z with t >= 1, if it tends to 1. */
void nsd_special_beyond(acb_t out, nsd_special function, const acb_t z, slong prec);

/* The same as nsd_special_ball on a disc, whose centre is a ball, and whose radius, width and height are
   `reach`. The values are within the returned radius of `out`. They move by at most `slope` times what the
   argument does. */
nsd_bound nsd_special_disc(acb_t out, nsd_bound *slope, nsd_special function, const acb_t centre,
                           const nsd_bound reach[3], slong prec);

/* These two need only the doubles of the parameters, and prove nothing. */
nsd_variation nsd_special_variation(nsd_special function, nsd_disc disc);

enum { NSD_SPECIAL_LANES = 8 };
/* For 1 or NSD_SPECIAL_LANES points. `values` and `points` hold the real parts, and then the imaginary. */
void nsd_special_doubles(double *values, nsd_special function, const double *points, int count);

#endif
