/* Trials of an operation on proven discs, against its values at points of them. */
#ifndef NSD_TESTS_DISC_TRIALS_H
#define NSD_TESTS_DISC_TRIALS_H

#include "number/disc_proven.h"
#include "number/reference.h"

enum { FINE = 300, DIRECTIONS = 12 };

typedef struct {
    const char *name;
    void (*on_disc)(num *z, const num *a, slong prec);
    void (*at_point)(acb_t z, const acb_t a, slong prec);
} function;

typedef struct {
    int finite, escaped, wide;
} counts;

static void set_disc(num *z, double re, double im, double radius)
{
    acb_set_d_d(&z->at, re, im);
    z->radius = z->width = z->height = up_of(radius);
}

/* A point just inside the rim of the disc or of its box. */
static void rim_point(acb_t out, const num *a, int direction)
{
    const double radius = mag_get_d(&a->radius) * (1 - 1e-6);
    const double width = mag_get_d(&a->width) * (1 - 1e-6);
    const double height = mag_get_d(&a->height) * (1 - 1e-6);
    const double angle = 6.283185307179586 * direction / DIRECTIONS;
    acb_set_d_d(out, fmax(-width, fmin(width, radius * cos(angle))),
                fmax(-height, fmin(height, radius * sin(angle))));
    acb_add(out, out, &a->at, FINE);
}

/* Infinite if the value, which this overwrites, is outside the image's box. */
static nsd_bound distance_from(const num *image, acb_t value)
{
    acb_sub(value, value, &image->at, FINE);
    const bool outside = bound_less(image->width, low_real(acb_realref(value))) ||
                         bound_less(image->height, low_real(acb_imagref(value)));
    return outside ? NSD_INFINITY : low_ball(value);
}

static nsd_bound farthest(const function *f, const num *a, const num *image)
{
    acb_ptr work = _acb_vec_init(2);
    nsd_bound most = NSD_ZERO;
    for (int k = 0; k < DIRECTIONS; k++) {
        rim_point(work, a, k);
        f->at_point(work + 1, work, FINE);
        most = bound_max(most, distance_from(image, work + 1));
    }
    _acb_vec_clear(work, 2);
    return most;
}

/* Every fourth disc is a point, where only rounding and remainders make up the radius. */
static counts try_discs(const function *f, int trials, double slack)
{
    counts seen = {0};
    num a;
    num image;
    num_init(&a, 0);
    num_init(&image, 0);
    for (int trial = 0; trial < trials; trial++) {
        const double range = trial % 3 == 0 ? 0.3 : 4;
        const double radius = trial % 4 == 0 ? 0 : range * exp2(-10 * pow(random_fraction(), 2));
        const double re = range * (2 * random_fraction() - 1);
        const double im = range * (2 * random_fraction() - 1);
        set_disc(&a, re, trial % 5 < 2 ? 0 : im, radius);
        if (trial % 7 < 3)
            *(trial % 7 < 2 ? &a.height : &a.width) = up_of(radius * random_below(3) / 8);
        f->on_disc(&image, &a, trial % 8 < 4 ? 50 : 100);
        if (!num_is_finite(&image))
            continue;
        const nsd_bound distance = farthest(f, &a, &image);
        const nsd_bound rounding = bound_shift(up_add(disc_most(&image), NSD_ONE), -30);
        seen.finite++;
        seen.escaped += bound_less(image.radius, distance);
        seen.wide += radius < 0.01 * range &&
                     bound_less(up_add(up_mul(distance, up_of(slack)), rounding), image.radius);
    }
    num_clear(&a);
    num_clear(&image);
    return seen;
}

#endif
