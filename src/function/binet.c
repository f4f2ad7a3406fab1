/* Binet's function log Gamma(z) - (z - 1/2) log z + z - log sqrt(2 pi), its derivatives, and what follows
   from its bound: lemma "Stirling" in docs/proofs-classical.md. */
#include "function/classical.h"

#include <complex.h>

nsd_bound nsd_clearance_of(const acb_t z)
{
    return arb_is_positive(acb_realref(z)) ? low_add(low_ball(z), low_real(acb_realref(z)))
                                           : low_sub(low_ball(z), up_real(acb_realref(z)));
}

nsd_bound nsd_binet_bound(nsd_bound clearance, int order)
{
    const nsd_bound most = up_div(NSD_ONE, low_mul(low_of(order == 0 ? 6 : 3), clearance));
    return nsd_cauchy_bound(most, low_mul(clearance, low_of(0.25)), order);
}

static void add_error(acb_t z, nsd_bound error, bool real)
{
    arb_add_error_mag(acb_realref(z), &error);
    if (!real)
        arb_add_error_mag(acb_imagref(z), &error);
}

void nsd_stirling_rest(acb_t out, const acb_t ball, const acb_t shift, slong prec)
{
    const nsd_bound d = up_ball(shift);
    const nsd_bound ratio = up_div(d, low_ball(ball));
    const nsd_bound series = nsd_binet_bound(low_sub(nsd_clearance_of(ball), bound_shift(d, 1)), 0);
    const nsd_bound shifted = up_mul(ratio, up_add(d, up_mul(up_add(d, up_of(0.5)), up_add(NSD_ONE, ratio))));
    const bool real = acb_is_real(ball) && acb_is_real(shift);
    acb_zero(out);
    arb_const_log_sqrt2pi(acb_realref(out), prec);
    add_error(out, bound_less(ratio, up_of(0.5)) ? up_add(series, shifted) : NSD_INFINITY, real);
}

static int beyond(acb_t out, nsd_classical f, const acb_t ball, slong prec)
{
    (void)prec;
    const nsd_bound error = nsd_binet_bound(nsd_clearance_of(ball), f.order);
    const bool real = acb_is_real(ball);
    acb_zero(out);
    add_error(out, error, real);
    return 0;
}

static void widen(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc)
{
    const nsd_bound clearance = low_sub(nsd_clearance_of(disc->centre), bound_shift(disc->radius, 1));
    nsd_widen_by_bend(image, disc, nsd_binet_bound(clearance, f.order + 2),
                      nsd_binet_bound(clearance, f.order));
}

static void series_at(acb_ptr out, const acb_t z, slong length, slong prec)
{
    acb_ptr work = _acb_vec_init(2 * length + 4);
    acb_ptr line = work + 2 * length + 2;
    acb_set(line, z);
    acb_one(line + 1);
    _acb_poly_lgamma_series(out, line, 2, length, prec);
    _acb_vec_add(out, out, line, 2, prec);
    _acb_poly_log_series(work, line, 2, length, prec);
    acb_set_d(line, 0.5);
    acb_sub(line, z, line, prec);
    _acb_poly_mullow(work + length, work, length, line, 2, length, prec);
    _acb_vec_sub(out, out, work + length, length, prec);
    acb_zero(work);
    arb_const_log_sqrt2pi(acb_realref(work), prec);
    acb_sub(out, out, work, prec);
    _acb_vec_clear(work, 2 * length + 4);
}

static void in_balls(acb_ptr out, int count, nsd_classical f, const acb_t z, slong prec)
{
    const double bits = fmax(0, bound_log(up_ball(z)) / log(2));
    const bool direct = bits < (double)prec && bound_less(NSD_ZERO, nsd_clearance_of(z));
    const slong length = FLINT_MAX(2, f.order + count);
    acb_ptr series = _acb_vec_init(length);
    if (direct)
        series_at(series, z, length, prec + 2 * (slong)bits + 16);
    for (int k = 0; k < count; k++) {
        acb_swap(out + k, series + f.order + k);
        for (int j = 2; j <= f.order + k; j++)
            acb_mul_si(out + k, out + k, j, prec);
        if (!direct)
            add_error(out + k, nsd_binet_bound(nsd_clearance_of(z), f.order + k), false);
    }
    _acb_vec_clear(series, length);
}

void nsd_binet_series(double complex *out, double complex z)
{
    /* B(2k) / (2k (2k - 1)). */
    static const double terms[] = {1.0 / 12,         -1.0 / 360,        1.0 / 1260, -1.0 / 1680,
                                   1.0 / 1188,       -691.0 / 360360,   1.0 / 156,  -3617.0 / 122400,
                                   43867.0 / 244188, -174611.0 / 125400};
    const double complex inverse = 1 / z;
    const double complex square = inverse * inverse;
    out[0] = out[1] = 0;
    for (int k = (int)(sizeof terms / sizeof terms[0]) - 1; k >= 0; k--) {
        out[0] = out[0] * square + terms[k];
        out[1] = out[1] * square + (2 * k + 1) * terms[k];
    }
    out[0] *= inverse;
    out[1] *= -square;
}

static bool in_doubles(double complex *out, int count, nsd_classical f, double complex z)
{
    double complex values[2];
    if (f.order + count > 2 || !(cabs(z) + creal(z) > 20))
        return false;
    nsd_binet_series(values, z);
    for (int k = 0; k < count; k++)
        out[k] = values[f.order + k];
    return true;
}

const nsd_classical_family nsd_binet_family = {in_balls, in_doubles, widen, beyond};
