/* The slopes (f(c + h) - f(c)) / h of chords, and their derivatives: lemma "chord" in
   docs/proofs-classical.md. The index is c for f = 1 / Gamma. For the period c is 0, and the index says which
   derivative f is. */
#include "function/classical.h"

enum { ROUGH_BITS = 64 };

static nsd_classical curve_of(nsd_classical chord)
{
    return chord.family == &nsd_rgamma_chords ? (nsd_classical){&nsd_rgamma_family, 0, 0}
                                              : (nsd_classical){&nsd_period_family, chord.index, 0};
}

static slong start_of(nsd_classical chord)
{
    return chord.family == &nsd_rgamma_chords ? chord.index : 0;
}

/* Bounds the chord's slope on a disc. Near 0 it is largest on the rim of a disc about 0. */
static nsd_bound most_on(nsd_classical chord, const acb_t centre, nsd_bound radius, bool quick)
{
    acb_ptr work = _acb_vec_init(2);
    nsd_bound divisor = low_sub(low_ball(centre), radius);
    acb_set_si(work, start_of(chord));
    nsd_classical_at(work + 1, 1, curve_of(chord), work, quick, 32);
    const nsd_bound at_start = up_ball(work + 1);
    if (bound_less(divisor, up_of(0.25)))
        divisor = radius = up_add(up_ball(centre), radius);
    else
        acb_add(work, work, centre, ROUGH_BITS);
    nsd_image image = {.centre = work + 1};
    nsd_classical_on_disc(&image, curve_of(chord), &(nsd_boxed_disc){work, radius, radius, radius, quick},
                          32);
    const nsd_bound most = up_div(up_add(up_add(up_ball(image.centre), image.radius), at_start), divisor);
    _acb_vec_clear(work, 2);
    return most;
}

static void widen(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc)
{
    const nsd_bound margin = up_of(0.25);
    const nsd_bound most = most_on(f, disc->centre, up_add(disc->radius, margin), disc->quick);
    nsd_widen_by_bend(image, disc, nsd_cauchy_bound(most, margin, f.order + 2),
                      nsd_cauchy_bound(most, margin, f.order));
}

static void next_to_zero(acb_t out, nsd_classical f, const acb_t h, slong prec)
{
    const nsd_bound margin = up_of(0.25);
    nsd_classical curve = curve_of(f);
    curve.order += f.order + 1;
    acb_t point;
    acb_init(point);
    const nsd_bound most = most_on(f, point, up_add(up_ball(h), margin), false);
    const nsd_bound error = up_mul(up_ball(h), nsd_cauchy_bound(most, margin, f.order + 1));
    acb_set_si(point, start_of(f));
    nsd_classical_at(out, 1, curve, point, false, prec);
    acb_div_si(out, out, f.order + 1, prec);
    acb_add_error_mag(out, &error);
    acb_clear(point);
}

static void by_differences(acb_t out, nsd_classical f, const acb_t h, slong prec)
{
    nsd_classical curve = curve_of(f);
    acb_ptr work = _acb_vec_init(2);
    acb_set_si(work, start_of(f));
    curve.family->in_balls(out, 1, curve, work, prec);
    acb_add(work, work, h, prec);
    for (int j = 0; j <= f.order; j++, curve.order++) {
        curve.family->in_balls(work + 1, 1, curve, work, prec);
        acb_submul_si(work + 1, out, FLINT_MAX(j, 1), prec);
        acb_div(out, work + 1, h, prec);
    }
    _acb_vec_clear(work, 2);
}

static void in_balls(acb_ptr out, int count, nsd_classical f, const acb_t h, slong prec)
{
    const double lost = fmax(0, -bound_log(low_ball(h)) / log(2));
    for (int k = 0; k < count; k++, f.order++) {
        if (lost > (double)prec + 16)
            next_to_zero(out + k, f, h, prec);
        else
            by_differences(out + k, f, h, (k == 0 ? prec : 32) + (f.order + 1) * (slong)(lost + 4));
    }
}

const nsd_classical_family nsd_rgamma_chords = {in_balls, NULL, widen, NULL};
const nsd_classical_family nsd_period_chords = {in_balls, NULL, widen, NULL};
