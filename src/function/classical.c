#include "function/classical.h"

#include <complex.h>

enum { MAX_RETRIES = 3 };

static double complex double_of(const acb_t z)
{
    return arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR) +
           I * arf_get_d(arb_midref(acb_imagref(z)), ARF_RND_NEAR);
}

static bool at_doubles(acb_ptr out, int count, nsd_classical f, const acb_t z)
{
    double complex values[2];
    if (f.family->in_doubles == NULL || !f.family->in_doubles(values, count, f, double_of(z)))
        return false;
    for (int k = 0; k < count; k++) {
        const double size = fabs(creal(values[k])) + fabs(cimag(values[k]));
        if (!(size < 1e280 && (size > 1e-280 || k > 0)))
            return false;
        acb_set_d_d(out + k, creal(values[k]), acb_is_real(z) ? 0 : cimag(values[k]));
    }
    return true;
}

void nsd_classical_at(acb_ptr out, int count, nsd_classical f, const acb_t z, bool quick, slong prec)
{
    if (quick && at_doubles(out, count, f, z))
        return;
    slong bits = prec + 8;
    for (int retry = 0; retry <= MAX_RETRIES; retry++) {
        f.family->in_balls(out, count, f, z, bits);
        const slong kept = acb_rel_accuracy_bits(out);
        if (kept >= prec - 4)
            break;
        bits += kept > 0 ? prec - kept + 16 : bits;
    }
    for (int k = 0; k < count && acb_is_real(z) && acb_is_finite(out + k); k++)
        arb_zero(acb_imagref(out + k));
}

nsd_bound nsd_cauchy_bound(nsd_bound most, nsd_bound margin, int order)
{
    for (int k = 1; k <= order; k++)
        most = up_div(up_mul(most, up_of(k)), margin);
    return most;
}

void nsd_widen_by_bend(nsd_image *image, const nsd_boxed_disc *disc, nsd_bound bend, nsd_bound most)
{
    const nsd_bound turn = up_mul(bend, disc->radius);
    image->radius = up_mul(disc->radius, up_add(image->slope, bound_shift(turn, -1)));
    image->slope = up_add(image->slope, turn);
    if (bound_less(most, image->radius)) {
        acb_zero(image->centre);
        image->radius = most;
    }
}

void nsd_classical_on_disc(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc, slong prec)
{
    image->radius = image->slope = NSD_INFINITY;
    if (!acb_is_finite(disc->centre) || !bound_is_finite(disc->radius)) {
        acb_zero(image->centre);
        return;
    }
    acb_struct work[3] = {0}; /* zeros are initialised balls */
    acb_get_mid(work + 2, disc->centre);
    const nsd_bound doubt = up_radius(disc->centre);
    const nsd_boxed_disc exact = {work + 2, up_add(disc->radius, doubt), up_add(disc->width, doubt),
                                  up_add(disc->height, up_mag(arb_radref(acb_imagref(disc->centre)))),
                                  disc->quick};
    nsd_classical_at(work, 2, f, exact.centre, disc->quick, prec);
    acb_swap(image->centre, work);
    if (acb_is_finite(image->centre) && acb_is_finite(work + 1)) {
        image->slope = up_ball(work + 1);
        f.family->widen(image, f, &exact);
    }
    for (int k = 0; k < 3; k++)
        acb_clear(work + k);
}

void nsd_classical_on_ball(acb_t out, nsd_classical f, const acb_t ball, slong prec)
{
    if (acb_is_exact(ball) && acb_is_finite(ball)) {
        nsd_classical_at(out, 1, f, ball, false, prec);
        return;
    }
    nsd_image image = {.centre = out};
    nsd_classical_on_disc(&image, f, &(nsd_boxed_disc){.centre = ball}, prec);
    if (!bound_is_finite(image.radius))
        acb_indeterminate(out);
    else if (acb_is_real(ball))
        arb_add_error_mag(acb_realref(out), &image.radius);
    else
        acb_add_error_mag(out, &image.radius);
}

void nsd_classical_in_doubles(double *re, double *im, nsd_classical f)
{
    double complex value = NAN;
    const bool real = *im == 0;
    if (isfinite(*re) && isfinite(*im) &&
        (f.family->in_doubles == NULL || !f.family->in_doubles(&value, 1, f, *re + I * *im))) {
        acb_ptr work = _acb_vec_init(2);
        acb_set_d_d(work + 1, *re, *im);
        nsd_classical_at(work, 1, f, work + 1, false, 57);
        value = acb_is_finite(work) ? double_of(work) : NAN;
        _acb_vec_clear(work, 2);
    }
    *re = creal(value);
    *im = real ? 0 : cimag(value);
}
