/* The reciprocal of the gamma function, and its derivatives: docs/proofs-classical.md. */
#include "function/classical.h"

#include "number/pi.h"

#include <complex.h>

enum { ROUGH_BITS = 64, STIRLING_FROM = 8 };

/* ---- Values ---- */

/* The derivative only bounds a radius, so a few digits of the digamma function do: lemma "Stirling". */
static void slope_far_out(acb_t out, const acb_t value, const acb_t z)
{
    const nsd_bound error = up_add(up_div(up_of(0.5), low_ball(z)), nsd_binet_bound(nsd_clearance_of(z), 1));
    acb_log(out, z, 30);
    acb_add_error_mag(out, &error);
    acb_mul(out, out, value, 30);
    acb_neg(out, out);
}

static void in_balls(acb_ptr out, int count, nsd_classical f, const acb_t z, slong prec)
{
    const slong length = f.order + count;
    if (f.order == 0 && (count == 1 || bound_less(up_of(5), nsd_clearance_of(z)))) {
        acb_rgamma(out, z, prec);
        if (count > 1)
            slope_far_out(out + 1, out, z);
        return;
    }
    acb_ptr work = _acb_vec_init(length + 2);
    acb_set(work + length, z);
    acb_one(work + length + 1);
    _acb_poly_rgamma_series(work, work + length, 2, length, f.order == 0 ? FLINT_MIN(prec, 40) : prec);
    for (int k = 0; k < count; k++) {
        acb_swap(out + k, work + f.order + k);
        for (int j = 2; j <= f.order + k; j++)
            acb_mul_si(out + k, out + k, j, prec);
    }
    if (f.order == 0)
        acb_rgamma(out, z, prec);
    _acb_vec_clear(work, length + 2);
}

/* For Re z > 0: Stirling's series, after a shift. Its exponent is large, and so has long doubles. */
static long double complex on_the_right(long double complex *digamma, long double complex z)
{
    long double complex product = 1;
    long double complex slope = 0;
    for (int k = 0; k < STIRLING_FROM && creall(z) + fabsl(cimagl(z)) / 2 < STIRLING_FROM; k++) {
        slope = slope * z + product;
        product *= z;
        z += 1;
    }
    double complex binet[2];
    nsd_binet_series(binet, (double complex)z);
    const long double complex logarithm = clogl(z);
    *digamma = logarithm - 0.5 / (double complex)z + binet[1] - slope / product;
    return product * cexpl(z - (z - 0.5L) * logarithm - binet[0]) / sqrtl(2 * NSD_PI_LONG);
}

static bool in_doubles(double complex *out, int count, nsd_classical f, double complex z)
{
    if (f.order > 0)
        return false;
    long double complex digamma = 0;
    if (creal(z) >= 0.5) {
        const long double complex value = on_the_right(&digamma, z);
        out[0] = (double complex)value;
        if (count > 1)
            out[1] = (double complex)(-digamma * value);
        return true;
    }
    const double whole = round(creal(z));
    const long double complex angle = NSD_PI_LONG * (z - whole);
    const long double complex factor = (fmod(whole, 2) == 0 ? 1 : -1) / on_the_right(&digamma, 1.0L - z);
    const long double complex sine = csinl(angle) / NSD_PI_LONG;
    out[0] = (double complex)(factor * sine);
    if (count > 1)
        out[1] = (double complex)(factor * (ccosl(angle) - digamma * sine));
    return true;
}

/* ---- Discs: lemma "gamma on discs" ---- */

typedef struct {
    nsd_bound nearest; /* of the zeros */
    nsd_bound squares; /* the sum of their inverse square distances */
} zeros;

static zeros zeros_around(const acb_t centre)
{
    const bool right = arb_is_nonnegative(acb_realref(centre));
    acb_t gap;
    acb_init(gap);
    if (!right)
        arf_set_d(arb_midref(acb_realref(gap)), 0.5);
    arb_add(acb_realref(gap), acb_realref(gap), acb_realref(centre), 2 * ROUGH_BITS);
    arb_floor(acb_realref(gap), acb_realref(gap), 2 * ROUGH_BITS);
    if (right)
        acb_zero(gap);
    acb_sub(gap, centre, gap, ROUGH_BITS);
    const nsd_bound inverse = up_div(NSD_ONE, low_ball(gap));
    const zeros found = {low_ball(gap), bound_shift(up_mul(inverse, up_add(inverse, up_of(1.571))), !right)};
    acb_clear(gap);
    return found;
}

/* Bounds 1 / Gamma within `radius` of the centre, from a point that is clear of its zeros. */
static nsd_bound most_within(const nsd_boxed_disc *disc, nsd_bound radius)
{
    acb_ptr work = _acb_vec_init(3);
    acb_ptr anchor = work + 2;
    const nsd_bound clearance = bound_shift(bound_max(NSD_ONE, radius), -1);
    if (bound_less(zeros_around(disc->centre).nearest, clearance)) {
        arf_set_mag(arb_midref(acb_imagref(anchor)), &clearance);
        if (arb_is_negative(acb_imagref(disc->centre)))
            acb_neg(anchor, anchor);
    }
    acb_add(anchor, anchor, disc->centre, 2 * ROUGH_BITS);
    acb_get_mid(anchor, anchor);
    acb_sub(work, anchor, disc->centre, ROUGH_BITS);
    radius = up_add(radius, up_ball(work));
    nsd_classical_at(work, 2, (nsd_classical){&nsd_rgamma_family, 0, 0}, anchor, disc->quick, 32);
    const nsd_bound rate = up_add(up_div(up_ball(work + 1), low_ball(work)),
                                  bound_shift(up_mul(radius, zeros_around(anchor).squares), -1));
    const nsd_bound most = up_mul(up_ball(work), up_exp(up_mul(radius, rate)));
    _acb_vec_clear(work, 3);
    return most;
}

/* Puts the centre's multiples exp(w), for |w| <= spread, in a disc that keeps off zero. False if none does.
 */
static bool widen_by_factor(nsd_image *image, nsd_bound spread)
{
    if (bound_less(spread, up_of(0.0625))) {
        image->radius = up_mul(up_ball(image->centre), up_expm1(spread));
        return true;
    }
    const nsd_bound half = bound_shift(spread, -1);
    const nsd_bound tangent = up_div(half, low_sub(NSD_ONE, bound_shift(up_mul(half, half), -1)));
    if (!bound_less(tangent, up_of(0.9)))
        return false;
    image->radius = up_div(up_mul(up_ball(image->centre), bound_shift(tangent, 1)),
                           low_sub(NSD_ONE, up_mul(tangent, tangent)));
    arb_t factor;
    arb_init(factor);
    arf_set_mag(arb_midref(factor), &tangent);
    arb_sqr(factor, factor, ROUGH_BITS);
    arb_sub_ui(factor, factor, 1, ROUGH_BITS);
    arb_ui_div(factor, 2, factor, ROUGH_BITS);
    arb_add_ui(factor, factor, 1, ROUGH_BITS);
    arb_neg(factor, factor);
    acb_mul_arb(image->centre, image->centre, factor, ROUGH_BITS);
    arb_clear(factor);
    return true;
}

static bool widen_between_zeros(nsd_image *image, const nsd_boxed_disc *disc)
{
    const zeros around = zeros_around(disc->centre);
    const nsd_bound digamma = up_div(image->slope, low_ball(image->centre));
    const nsd_bound turn =
        up_div(up_mul(disc->radius, around.squares), low_sub(NSD_ONE, up_div(disc->radius, around.nearest)));
    const nsd_bound spread = up_mul(disc->radius, up_add(digamma, bound_shift(turn, -1)));
    const nsd_bound slope = up_mul(up_mul(up_ball(image->centre), up_exp(spread)), up_add(digamma, turn));
    if (!widen_by_factor(image, spread))
        return false;
    image->slope = slope;
    return true;
}

static void widen(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc)
{
    if (f.order == 0 && widen_between_zeros(image, disc))
        return;
    const nsd_bound margin = up_of(1 / (2 + fmax(0, bound_log(up_ball(disc->centre)))));
    const nsd_bound most = most_within(disc, up_add(disc->radius, margin));
    nsd_widen_by_bend(image, disc, nsd_cauchy_bound(most, margin, f.order + 2),
                      nsd_cauchy_bound(most, margin, f.order));
}

const nsd_classical_family nsd_rgamma_family = {in_balls, in_doubles, widen, NULL};
