/* Gegenbauer's polynomials, scaled to be 1 at 1, and Hermite's: docs/proofs-classical.md. */
#include "function/classical.h"

#include <flint/fmpq_vec.h>

#include <complex.h>

enum { ROUGH_BITS = 64 };

static bool is_hermite(nsd_classical f)
{
    return f.family == &nsd_hermite_family;
}

nsd_recurrence nsd_recurrence_of(nsd_classical polynomial, slong k)
{
    if (is_hermite(polynomial))
        return (nsd_recurrence){2, 2 * k, 1};
    return k == 0 ? (nsd_recurrence){1, 0, 1}
                  : (nsd_recurrence){2 * k + polynomial.index, k, k + polynomial.index};
}

/* The derivative is this factor times the member that replaces `f`. */
static nsd_ratio differentiate(nsd_classical *f)
{
    const long long n = f->order;
    const nsd_ratio factor =
        is_hermite(*f) ? nsd_whole(2 * n) : (nsd_ratio){n * (n + f->index), f->index + 1};
    f->order -= n > 0;
    f->index += 2;
    return factor;
}

static nsd_bound up_power(nsd_bound a, int n)
{
    mag_t power = {{0, 0}};
    mag_pow_ui(power, &a, (ulong)n);
    return bound_adopt(power, true);
}

/* ---- Values ---- */

void nsd_polynomial_at_fraction(fmpq_t out, nsd_classical polynomial, const fmpq_t z)
{
    fmpq *work = _fmpq_vec_init(3);
    fmpq_one(out);
    for (slong k = 0; k < polynomial.order; k++) {
        const nsd_recurrence step = nsd_recurrence_of(polynomial, k);
        fmpq_set_si(work + 1, -step.times_last, (ulong)step.divisor);
        fmpq_mul(work, work, work + 1);
        fmpq_set_si(work + 1, step.times_z, (ulong)step.divisor);
        fmpq_mul(work + 2, work + 1, z);
        fmpq_addmul(work, work + 2, out);
        fmpq_swap(work, out);
    }
    _fmpq_vec_clear(work, 3);
}

static double complex value_in_doubles(nsd_classical f, double complex z)
{
    double complex last = 0;
    double complex value = 1;
    for (slong k = 0; k < f.order; k++) {
        const nsd_recurrence step = nsd_recurrence_of(f, k);
        const double complex next = (double)step.times_z * (z * value) - (double)step.times_last * last;
        last = value;
        value = next / (double)step.divisor;
    }
    return value;
}

static bool in_doubles(double complex *out, int count, nsd_classical f, double complex z)
{
    out[0] = value_in_doubles(f, z);
    if (count > 1) {
        const double factor = nsd_ratio_double(differentiate(&f));
        out[1] = factor * value_in_doubles(f, z);
    }
    return true;
}

/* The sum of the half-axes of an ellipse with the foci -1 and 1 that holds the disc. */
static nsd_bound ellipse_around(const nsd_boxed_disc *disc)
{
    arb_struct work[4] = {0}; /* zeros are initialised balls */
    for (int k = 0; k < 2; k++) {
        arb_abs(work + k, k == 0 ? acb_realref(disc->centre) : acb_imagref(disc->centre));
        arf_set_mag(arb_midref(work + 2), k == 0 ? &disc->width : &disc->height);
        arb_add(work + k, work + k, work + 2, ROUGH_BITS);
    }
    for (int k = 2; k < 4; k++) {
        arb_add_si(work + k, work, k == 2 ? 1 : -1, ROUGH_BITS);
        arb_hypot(work + k, work + k, work + 1, ROUGH_BITS);
    }
    arb_add(work, work + 2, work + 3, ROUGH_BITS);
    arb_sub_ui(work, work, 2, ROUGH_BITS);
    const nsd_bound excess = bound_shift(up_real(work), -1); /* of the major half-axis over 1 */
    for (int k = 0; k < 4; k++)
        arb_clear(work + k);
    return up_add(NSD_ONE, up_add(excess, up_sqrt(up_mul(excess, up_add(excess, up_of(2))))));
}

/* Balls would swell by a factor in each step. Hermite's are given the bits for that, and Gegenbauer's keep
   only their midpoints: lemma "recurrence". */
static void value_in_balls(acb_t out, acb_t last, nsd_classical f, const acb_t z, slong prec)
{
    const int n = f.order;
    const bool swells = is_hermite(f);
    const double reach = exp(bound_log(up_ball(z))) * sqrt(2.0 * n);
    prec += swells ? (slong)fmin(2.0 * n, 2 * reach) : (slong)FLINT_BIT_COUNT(n) * (2 + f.index / 2);
    const nsd_bound growth = swells ? NSD_ONE
                                    : bound_max(ellipse_around(&(nsd_boxed_disc){.centre = z}),
                                                up_add(NSD_ONE, up_ratio((nsd_ratio){1, FLINT_MAX(n, 1)})));
    nsd_bound error = NSD_ZERO;
    acb_t product;
    acb_init(product);
    acb_zero(last);
    acb_one(out);
    for (slong k = 0; k < n; k++) {
        const nsd_recurrence step = nsd_recurrence_of(f, k);
        acb_mul(product, z, out, prec);
        acb_mul_si(last, last, -step.times_last, prec);
        acb_addmul_si(last, product, step.times_z, prec);
        acb_swap(last, out);
        if (swells)
            continue;
        acb_div_si(out, out, step.divisor, prec);
        error = up_add(up_mul(error, growth), up_radius(out));
        acb_get_mid(out, out);
    }
    error = up_mul(error, up_of(n + 2));
    acb_add_error_mag(out, &error);
    acb_add_error_mag(last, &error);
    acb_clear(product);
}

static void in_balls(acb_ptr out, int count, nsd_classical f, const acb_t z, slong prec)
{
    acb_ptr work = _acb_vec_init(2);
    value_in_balls(out, work, f, z, prec);
    acb_sqr(work + 1, z, ROUGH_BITS);
    acb_sub_ui(work + 1, work + 1, 1, ROUGH_BITS);
    if (count > 1 && is_hermite(f)) {
        acb_mul_si(out + 1, work, 2 * (slong)f.order, ROUGH_BITS);
    } else if (count > 1 && bound_less(up_of(0x1p-16), low_ball(work + 1))) {
        acb_submul(work, z, out, ROUGH_BITS);
        acb_div(work, work, work + 1, ROUGH_BITS);
        acb_mul_si(out + 1, work, -f.order, ROUGH_BITS);
    } else if (count > 1) {
        const nsd_ratio factor = differentiate(&f);
        value_in_balls(out + 1, work, f, z, 32);
        acb_mul_si(out + 1, out + 1, (slong)factor.num, ROUGH_BITS);
        acb_div_si(out + 1, out + 1, (slong)factor.den, ROUGH_BITS);
    }
    _acb_vec_clear(work, 2);
}

/* ---- Discs ---- */

/* Bounds y'' on the disc, if |y''| <= drag |y'| + spring |y| there: lemma "equation". */
static nsd_bound bend_by_equation(const nsd_image *at_centre, nsd_bound radius, nsd_bound drag,
                                  nsd_bound spring)
{
    const nsd_bound pace = up_sqrt(spring);
    const nsd_bound energy = up_add(at_centre->slope, up_mul(pace, up_ball(at_centre->centre)));
    return up_mul(up_mul(bound_max(drag, pace), energy), up_exp(up_mul(up_add(drag, pace), radius)));
}

static nsd_bound least_from(const nsd_boxed_disc *disc, slong point)
{
    acb_t gap;
    acb_init(gap);
    acb_sub_si(gap, disc->centre, point, ROUGH_BITS);
    const nsd_bound least = low_sub(low_ball(gap), disc->radius);
    acb_clear(gap);
    return least;
}

/* Lemma "Gegenbauer". */
static void widen_gegenbauer(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc)
{
    const nsd_bound ellipse = ellipse_around(disc);
    const nsd_bound most = up_power(ellipse, f.order);
    const nsd_bound divisor = low_mul(least_from(disc, 1), least_from(disc, -1));
    const nsd_bound drag = up_mul(up_of(f.index + 1), up_add(up_ball(disc->centre), disc->radius));
    const nsd_bound spring = up_of((double)f.order * (f.order + f.index));
    const nsd_bound inside =
        bend_by_equation(image, disc->radius, up_div(drag, divisor), up_div(spring, divisor));
    nsd_bound factor = up_ratio(differentiate(&f));
    factor = up_mul(factor, up_ratio(differentiate(&f)));
    nsd_widen_by_bend(image, disc, bound_min(inside, up_mul(factor, up_power(ellipse, f.order))), most);
}

/* Lemma "Hermite". */
static nsd_bound hermite_most(int n, const nsd_boxed_disc *disc)
{
    if (n == 0)
        return NSD_ONE;
    const nsd_bound modulus = up_add(up_ball(disc->centre), disc->radius);
    const nsd_bound x = up_add(up_real(acb_realref(disc->centre)), disc->width);
    const nsd_bound y = up_add(up_real(acb_imagref(disc->centre)), disc->height);
    const nsd_bound far =
        up_power(up_sqrt(up_add(bound_shift(up_mul(modulus, modulus), 2), up_of(2 * n))), n);
    const nsd_bound exponent =
        up_add(bound_shift(up_add(up_mul(x, x), up_of(n)), -1), up_mul(up_sqrt(up_of(2 * n)), y));
    const nsd_bound scale = up_mul(up_factorial((ulong)n), up_power(up_sqrt(up_ratio((nsd_ratio){2, n})), n));
    return bound_min(far, up_mul(scale, up_exp(exponent)));
}

static void widen_hermite(nsd_image *image, nsd_classical f, const nsd_boxed_disc *disc)
{
    const int n = f.order;
    const nsd_bound drag = bound_shift(up_add(up_ball(disc->centre), disc->radius), 1);
    const nsd_bound inside = bend_by_equation(image, disc->radius, drag, up_of(2 * n));
    const nsd_bound outside = up_mul(up_of(4.0 * n * n), hermite_most(FLINT_MAX(n - 2, 0), disc));
    nsd_widen_by_bend(image, disc, bound_min(inside, outside), hermite_most(n, disc));
}

/* ---- Large arguments ---- */

/* Lemma "leading term". */
static int beyond(acb_t out, nsd_classical f, const acb_t ball, slong prec)
{
    const int n = f.order;
    const nsd_bound squares =
        up_ratio((nsd_ratio){(long long)n * (n - 1), is_hermite(f) ? 4 : 4 * n + 2 * f.index - 4});
    const nsd_bound spread = up_expm1(up_div(squares, low_mul(low_ball(ball), low_ball(ball))));
    const bool near = !bound_less(spread, NSD_ONE);
    const nsd_bound most =
        up_sqrt(up_add(up_mul(up_ball(ball), up_ball(ball)), up_div(squares, low_of(n / 2.0))));
    const nsd_bound error = near ? up_power(most, n) : up_mul(up_power(up_ball(ball), n), spread);
    const bool real = acb_is_real(ball);
    if (near)
        acb_zero(out);
    else
        acb_pow_ui(out, ball, (ulong)n, prec);
    arb_add_error_mag(acb_realref(out), &error);
    if (!real)
        arb_add_error_mag(acb_imagref(out), &error);
    for (slong k = 0; k < n; k++) {
        acb_mul_si(out, out, nsd_recurrence_of(f, k).times_z, prec);
        acb_div_si(out, out, nsd_recurrence_of(f, k).divisor, prec);
    }
    return n;
}

const nsd_classical_family nsd_gegenbauer_family = {in_balls, in_doubles, widen_gegenbauer, beyond};
const nsd_classical_family nsd_hermite_family = {in_balls, in_doubles, widen_hermite, beyond};
