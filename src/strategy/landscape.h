/* The height log |F| of an integrand over the complex plane. It only guides a search. */
#ifndef NSD_STRATEGY_LANDSCAPE_H
#define NSD_STRATEGY_LANDSCAPE_H

#include "expr/walk.h"

#include <complex.h>

/* Heights reach omega^2 and features are as fine as 1 / omega, so both are kept in pairs of doubles. */
typedef struct {
    nsd_pair re, im;
} nsd_spot;

nsd_spot nsd_spot_of(nsd_expr constant);
nsd_spot nsd_spot_moved(nsd_spot z, double complex step);
double complex nsd_spot_between(nsd_spot from, nsd_spot to);

/* To a multiple of a power of two that is far below `scale`. */
nsd_spot nsd_spot_rounded(nsd_spot z, double scale);
nsd_expr nsd_spot_exactly(nsd_graph *graph, nsd_spot z);

static inline double complex nsd_spot_roughly(nsd_spot z)
{
    return z.re.high + I * z.im.high;
}

/* Shrunk where it would overflow; NaN where there is no finite ball. */
double complex nsd_value_at(nsd_expr e, nsd_spot z);

static inline bool nsd_has_value(double complex value)
{
    return isfinite(creal(value)) && isfinite(cimag(value));
}

enum { NSD_MAX_SINGULAR = 16 };

typedef struct nsd_quick_look nsd_quick_look;

typedef struct {
    nsd_quick_look *quick;   /* NULL, or the same in doubles, for where they leave no doubt */
    nsd_expr exponent, rest; /* F = exp(exponent) * rest */
    nsd_expr slope;          /* F' / F */
    nsd_list cuts;           /* what must keep off (-inf, 0] */
    nsd_spot singular[NSD_MAX_SINGULAR];
    int singular_count;
    double extent; /* of all points of interest, about 0 */
} nsd_landscape;

/* False if F has no derivative. Close it in any case. */
bool nsd_landscape_open(nsd_landscape *land, nsd_expr integrand);
void nsd_landscape_close(nsd_landscape *land);

/* Where F has no value, this is NSD_SUMMIT. */
#define NSD_SUMMIT 1e300
nsd_pair nsd_height_at(const nsd_landscape *land, nsd_spot z);

/* At most about the height at a point that is known only in doubles, and far quicker. */
double nsd_least_height_at(const nsd_landscape *land, double complex z);

static inline double nsd_rise(nsd_pair from, nsd_pair to)
{
    return pair_sub(to, from).high;
}

/* The slope times a direction, with a few digits of its real part. */
double complex nsd_slope_at(const nsd_landscape *land, nsd_spot z, double complex along);

/* About the distance over which log F changes by 1. */
double nsd_width_at(const nsd_landscape *land, nsd_spot z);

typedef struct {
    nsd_spot at;
    nsd_pair height;
    double width; /* nothing finer matters about it */
} nsd_site;

nsd_site nsd_site_at(const nsd_landscape *land, nsd_spot z);

/* The highest summit of a segment, or a ray, that is `margin` widths from its ends. With no margin, any high
   point of a segment counts. Its height is -NSD_SUMMIT if there is none, and NSD_SUMMIT if the way crosses a
   cut or climbs for ever. */
nsd_site nsd_segment_summit(const nsd_landscape *land, const nsd_site *from, const nsd_site *to,
                            double margin);
nsd_site nsd_ray_summit(const nsd_landscape *land, const nsd_site *from, nsd_spot direction, double margin);

/* True if F seems to grow no faster than a power along any ray that starts between the two points. */
bool nsd_share_valley(const nsd_landscape *land, nsd_spot a, nsd_spot b, nsd_spot direction);

#endif
