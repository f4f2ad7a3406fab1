/* The period Q(L) = K(1 - exp L), continued to the plane less the imaginary axis beyond +-2 pi i, and its
   derivatives: lemma "period" in docs/proofs-classical.md. */
#include "function/classical.h"

#include <complex.h>

enum { ROUGH_BITS = 64, MAX_MEANS = 40 };

static const double HALF_PI = 1.5707963267948966;

/* ---- Bounds ---- */

/* q / (1 - q), for q = exp(-depth). */
static nsd_bound geometric_sum(nsd_bound depth)
{
    const nsd_bound q = up_exp_minus(depth);
    return up_div(q, low_sub(NSD_ONE, q));
}

/* Bounds |Q(L) - log 4 + L / 2|, where |L| <= modulus and Re L <= -depth. */
static nsd_bound beyond_leading_terms(nsd_bound modulus, nsd_bound depth)
{
    return up_mul(bound_shift(up_add(modulus, up_of(3)), -3), geometric_sum(depth));
}

/* Bounds Q within `margin` of the disc. */
static nsd_bound most_within(const nsd_boxed_disc *disc, nsd_bound margin)
{
    const arb_struct *x = acb_realref(disc->centre);
    const nsd_bound width = up_add(disc->width, margin);
    const nsd_bound depth = low_sub(low_real(x), width);
    const nsd_bound height = up_add(up_real(acb_imagref(disc->centre)), up_add(disc->height, margin));
    /* cos(y / 4) lies above its chord. */
    const nsd_bound cosine = low_sub(NSD_ONE, up_mul(height, up_of(0.15916)));
    const nsd_bound in_strip =
        up_div(bound_shift(up_add(up_of(3.1416), up_add(up_real(x), width)), -1), cosine);
    const nsd_bound modulus = up_add(up_ball(disc->centre), up_add(disc->radius, margin));
    const nsd_bound aside =
        up_add(bound_shift(up_add(modulus, up_of(3)), -1), beyond_leading_terms(modulus, depth));
    const nsd_bound most = bound_min(in_strip, aside);
    return arb_is_positive(x) ? up_mul(most, up_exp_minus(bound_shift(depth, -1))) : most;
}

static void widen(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc)
{
    const nsd_bound height = up_add(up_real(acb_imagref(disc->centre)), disc->height);
    const nsd_bound room =
        bound_max(low_sub(low_of(6.28), height), low_sub(low_real(acb_realref(disc->centre)), disc->width));
    nsd_bound margin = bound_shift(room, -1);
    if (arb_is_positive(acb_realref(disc->centre)))
        margin = bound_min(margin, up_of(3));
    const nsd_bound most = most_within(disc, margin);
    nsd_widen_by_bend(image, disc, nsd_cauchy_bound(most, margin, f.order + 2),
                      nsd_cauchy_bound(most, margin, f.order));
}

static int beyond(acb_t out, nsd_classical f, const acb_t ball, slong prec)
{
    const nsd_bound depth = low_real(acb_realref(ball));
    if (!arb_is_negative(acb_realref(ball)) || bound_less(depth, up_of(2))) {
        acb_indeterminate(out);
        return 0;
    }
    const bool real = acb_is_real(ball);
    nsd_bound error = nsd_cauchy_bound(
        beyond_leading_terms(up_add(up_ball(ball), NSD_ONE), low_sub(depth, NSD_ONE)), NSD_ONE, f.order);
    if (f.order == 0) {
        acb_mul_2exp_si(out, ball, -1);
        acb_neg(out, out);
        /* log(4) / t lies between 0 and 1.4. */
        acb_t shift;
        acb_init(shift);
        acb_set_d(shift, 0.7);
        mag_set_d(arb_radref(acb_realref(shift)), 0.7);
        acb_add(out, out, shift, prec);
        acb_clear(shift);
    } else {
        acb_set_d(out, f.order == 1 ? -0.5 : 0);
    }
    arb_add_error_mag(acb_realref(out), &error);
    if (!real)
        arb_add_error_mag(acb_imagref(out), &error);
    return f.order == 0;
}

/* ---- Values, as Taylor series ---- */

/* pi / (2 agm(1, root)). */
static void series_by_mean(acb_ptr out, acb_srcptr root, slong length, slong prec)
{
    acb_ptr mean = _acb_vec_init(length);
    _acb_poly_agm1_series(mean, root, length, length, prec);
    _acb_poly_inv_series(out, mean, length, length, prec);
    acb_const_pi(mean, prec);
    acb_mul_2exp_si(mean, mean, -1);
    _acb_vec_scalar_mul(out, out, length, mean, prec);
    _acb_vec_clear(mean, length);
}

/* exp(z + h) to the power 2^doublings. */
static void series_of_exponential(acb_ptr out, const acb_t z, slong doublings, slong length, slong prec)
{
    acb_mul_2exp_si(out, z, doublings);
    acb_exp(out, out, prec);
    for (slong k = 1; k < length; k++) {
        acb_div_si(out + k, out + k - 1, k, prec);
        acb_mul_2exp_si(out + k, out + k, doublings);
    }
}

static void series_far_left(acb_ptr out, const acb_t z, slong length, slong prec)
{
    const nsd_bound error =
        beyond_leading_terms(up_add(up_ball(z), NSD_ONE), low_sub(low_real(acb_realref(z)), NSD_ONE));
    _acb_vec_zero(out, length);
    arb_log_ui(acb_realref(out), 16, prec);
    acb_sub(out, out, z, prec);
    acb_mul_2exp_si(out, out, -1);
    if (length > 1)
        acb_set_d(out + 1, -0.5);
    for (slong k = 0; k < length; k++)
        acb_add_error_mag(out + k, &error);
}

/* Each whole turn in Im z adds -2 i K(exp z). */
static void series_after_turns(acb_ptr out, const acb_t z, slong length, slong prec)
{
    acb_ptr work = _acb_vec_init(2 * length + 2);
    acb_ptr turns = work + 2 * length;
    acb_ptr rest = turns + 1;
    arf_set_d(arb_midref(acb_imagref(turns)),
              2 * round(arf_get_d(arb_midref(acb_imagref(z)), ARF_RND_NEAR) / (4 * HALF_PI)));
    acb_const_pi(rest, prec + ROUGH_BITS);
    acb_mul(rest, rest, turns, prec + ROUGH_BITS);
    acb_sub(rest, z, rest, prec + ROUGH_BITS);
    series_of_exponential(work, rest, -1, length, prec);
    series_by_mean(out, work, length, prec);
    series_of_exponential(work, rest, 0, length, prec);
    _acb_vec_neg(work, work, length);
    acb_add_ui(work, work, 1, prec);
    _acb_poly_sqrt_series(work + length, work, length, length, prec);
    series_by_mean(work, work + length, length, prec);
    _acb_vec_scalar_submul(out, work, length, turns, prec);
    if (!arb_is_negative(acb_realref(z)) || !bound_less(up_real(acb_imagref(rest)), low_of(6)))
        _acb_vec_indeterminate(out, length);
    _acb_vec_clear(work, 2 * length + 2);
}

static void series_at(acb_ptr out, const acb_t z, slong length, slong prec)
{
    acb_ptr work = _acb_vec_init(2 * length);
    if (arb_is_positive(acb_realref(z))) {
        acb_neg(out, z);
        series_at(work, out, length, prec);
        series_of_exponential(work + length, out, -1, length, prec);
        _acb_poly_mullow(out, work, length, work + length, length, length, prec);
        for (slong k = 1; k < length; k += 2)
            acb_neg(out + k, out + k);
    } else if (bound_less(up_of((double)prec + 20), low_real(acb_realref(z)))) {
        series_far_left(out, z, length, prec);
    } else if (bound_less(up_real(acb_imagref(z)), low_of(arb_is_zero(acb_realref(z)) ? 6.283 : 5))) {
        series_of_exponential(work, z, -1, length, prec);
        series_by_mean(out, work, length, prec);
    } else {
        series_after_turns(out, z, length, prec);
    }
    _acb_vec_clear(work, 2 * length);
}

static void in_balls(acb_ptr out, int count, nsd_classical f, const acb_t z, slong prec)
{
    const slong length = f.order + count;
    acb_ptr series = _acb_vec_init(length);
    series_at(series, z, length, prec + 8);
    for (int k = 0; k < count; k++) {
        acb_swap(out + k, series + f.order + k);
        for (int j = 2; j <= f.order + k; j++)
            acb_mul_si(out + k, out + k, j, prec);
    }
    _acb_vec_clear(series, length);
}

/* ---- Doubles ---- */

/* A value, and the first two derivatives of its logarithm. */
typedef struct {
    double complex value, first, second;
} jet;

static jet agm_with_one(jet b)
{
    jet a = {1, 0, 0};
    for (int k = 0; k < MAX_MEANS; k++) {
        const double complex sum = a.value + b.value;
        const double complex share = b.value / sum;
        const double complex gap = b.first - a.first;
        const jet mean = {sum / 2, a.first + share * gap,
                          a.second + share * (b.second - a.second + (1 - share) * gap * gap)};
        if (fabs(creal(share) - 0.5) + fabs(cimag(share)) < 1e-9 && cabs(gap) < 1e-8)
            return mean;
        const double complex root = csqrt(a.value * b.value);
        b = (jet){creal(root * conj(sum)) < 0 ? -root : root, (a.first + b.first) / 2,
                  (a.second + b.second) / 2};
        a = mean;
    }
    return a;
}

static bool in_doubles(double complex *out, int count, nsd_classical f, double complex z)
{
    if (f.order + count > 3 || !(fabs(cimag(z)) < 6) || !(creal(z) < 600))
        return false;
    double complex values[3] = {1.3862943611198906 - z / 2, -0.5, 0};
    if (creal(z) > -600) {
        const jet mean = agm_with_one((jet){cexp(z / 2), 0.5, 0});
        values[0] = HALF_PI / mean.value;
        values[1] = -values[0] * mean.first;
        values[2] = values[0] * (mean.first * mean.first - mean.second);
    }
    /* Far to the left the second derivative cancels, which only a radius can bear. */
    if (f.order == 2 && creal(z) < -3)
        return false;
    for (int k = 0; k < count; k++)
        out[k] = values[f.order + k];
    return true;
}

const nsd_classical_family nsd_period_family = {in_balls, in_doubles, widen, beyond};
