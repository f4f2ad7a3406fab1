/* The bounds of the classical families, on many more discs than generic.c can afford. */
#include "function/classical.h"

#include "number/reference.h"
#include "tap.h"

enum { FINE = 256, DIRECTIONS = 8 };

static const double TURN = 6.283185307179586;

static acb_ptr work;
enum { CENTRE, IMAGE, POINT, TRUTH, FIRST, SECOND, THIRD, BALLS };

/* K's series in exp(z) and z, where Re z < 0. */
static void period_by_series(acb_t out, const acb_t z)
{
    acb_ptr term = work + FIRST;
    acb_ptr shift = work + SECOND;
    acb_ptr ratio = work + THIRD;
    acb_zero(out);
    acb_one(term);
    acb_set_ui(shift, 16);
    acb_log(shift, shift, FINE);
    acb_sub(shift, shift, z, FINE);
    acb_mul_2exp_si(shift, shift, -1);
    for (slong k = 1; k < 100 && bound_less(up_of(1e-45), up_ball(term)); k++) {
        acb_addmul(out, term, shift, FINE);
        acb_exp(ratio, z, FINE);
        acb_mul(term, term, ratio, FINE);
        acb_mul_si(term, term, (2 * k - 1) * (2 * k - 1), FINE);
        acb_div_si(term, term, 4 * k * k, FINE);
        acb_set_si(ratio, 1);
        acb_div_si(ratio, ratio, k * (2 * k - 1), FINE);
        acb_sub(shift, shift, ratio, FINE);
    }
    const nsd_bound rest = up_div(up_mul(up_ball(term), up_add(up_ball(z), up_of(3))),
                                  low_sub(NSD_ONE, up_exp_minus(low_real(acb_realref(z)))));
    acb_add_error_mag(out, &rest);
}

static void period_in_arb(acb_t out, const acb_t z)
{
    if (arb_is_negative(acb_realref(z)) && bound_less(up_of(3), up_real(acb_imagref(z)))) {
        period_by_series(out, z);
        return;
    }
    acb_mul_2exp_si(out, z, -1);
    acb_exp(out, out, FINE);
    acb_agm1(out, out, FINE);
    acb_const_pi(work + FIRST, FINE);
    acb_div(out, work + FIRST, out, FINE);
    acb_mul_2exp_si(out, out, -1);
    if (!bound_less(up_real(acb_imagref(z)), low_of(TURN)))
        acb_indeterminate(out);
}

static void binet_in_arb(acb_t out, const acb_t z)
{
    acb_lgamma(out, z, FINE);
    acb_add(out, out, z, FINE);
    acb_set_d(work + FIRST, 0.5);
    acb_sub(work + FIRST, z, work + FIRST, FINE);
    acb_log(work + SECOND, z, FINE);
    acb_submul(out, work + FIRST, work + SECOND, FINE);
    arb_const_log_sqrt2pi(acb_realref(work + FIRST), FINE);
    acb_sub_arb(out, out, acb_realref(work + FIRST), FINE);
}

static void in_arb(acb_t out, nsd_classical f, const acb_t z);

static void chord_in_arb(acb_t out, nsd_classical f, const acb_t h)
{
    const nsd_classical curve = {f.family == &nsd_rgamma_chords ? &nsd_rgamma_family : &nsd_period_family, 0,
                                 0};
    acb_ptr ends = _acb_vec_init(2);
    acb_set_si(ends, f.index);
    in_arb(ends + 1, curve, ends);
    acb_add(ends, ends, h, FINE);
    in_arb(out, curve, ends);
    acb_sub(out, out, ends + 1, FINE);
    acb_div(out, out, h, FINE);
    _acb_vec_clear(ends, 2);
}

static void in_arb(acb_t out, nsd_classical f, const acb_t z)
{
    const slong prec = FINE + 3 * (slong)f.order;
    acb_set_si(work + FIRST, f.order);
    acb_zero(work + SECOND);
    if (f.family == &nsd_hermite_family)
        acb_hypgeom_hermite_h(out, work + FIRST, z, prec);
    else if (f.family == &nsd_rgamma_family)
        acb_rgamma(out, z, prec);
    else if (f.family == &nsd_binet_family)
        binet_in_arb(out, z);
    else if (f.family == &nsd_period_family)
        period_in_arb(out, z);
    else if (f.family != &nsd_gegenbauer_family)
        chord_in_arb(out, f, z);
    else if (f.index == 0)
        acb_hypgeom_chebyshev_t(out, work + FIRST, z, prec);
    else
        acb_hypgeom_legendre_p(out, work + FIRST, work + SECOND, z, 0, prec);
}

static bool is_within(const acb_t a, const acb_t b, nsd_bound radius)
{
    acb_sub(work + FIRST, a, b, FINE);
    return !bound_less(radius, low_ball(work + FIRST));
}

static double around_zero(double range)
{
    return range * (2 * random_fraction() - 1);
}

/* On the axis the slope must bound the imaginary part too. */
static void test_discs(const char *name, nsd_classical f, double range, int trials)
{
    int finite = 0;
    int escaped = 0;
    for (int trial = 0; trial < trials; trial++) {
        const double radius = range * exp2(-9 * random_fraction()) / 2;
        const bool real = trial % 2 == 0;
        acb_set_d_d(work + CENTRE, around_zero(range), real ? 0 : around_zero(range) * random_fraction());
        const nsd_boxed_disc disc = {work + CENTRE, up_of(radius), up_of(radius), up_of(radius), false};
        nsd_image image = {.centre = work + IMAGE};
        nsd_classical_on_disc(&image, f, &disc, 64);
        finite += bound_is_finite(image.radius);
        for (int k = 0; k < DIRECTIONS && bound_is_finite(image.radius); k++) {
            acb_set_d_d(work + POINT, 0.9999 * radius * cos(TURN * k / DIRECTIONS),
                        0.9999 * radius * sin(TURN * k / DIRECTIONS));
            acb_add(work + POINT, work + POINT, work + CENTRE, FINE);
            in_arb(work + TRUTH, f, work + POINT);
            escaped += !is_within(work + TRUTH, image.centre, image.radius);
            escaped += real && bound_less(up_mul(image.slope, up_real(acb_imagref(work + POINT))),
                                          low_real(acb_imagref(work + TRUTH)));
        }
    }
    tap_ok(escaped == 0 && 2 * finite > trials, "%s: the image of a disc holds its values (%d cases)", name,
           finite);
}

/* With so few bits, the rounding errors of a recurrence are large. */
static void test_rounding(const char *name, nsd_classical f, double range)
{
    int wrong = 0;
    for (int trial = 0; trial < 40; trial++) {
        const double re = trial % 4 == 0 ? 1 - exp2(-20 * random_fraction()) : around_zero(range);
        acb_set_d_d(work + POINT, trial % 10 == 2 ? 0x1p-28 : re,
                    trial % 2 == 0 ? 0 : around_zero(range) * random_fraction());
        in_arb(work + TRUTH, f, work + POINT);
        f.family->in_balls(work + IMAGE, 1, f, work + POINT, 10);
        wrong += !acb_overlaps(work + IMAGE, work + TRUTH);
    }
    tap_ok(wrong == 0, "%s: a ball of few bits holds its value", name);
}

static void test_rays(const char *name, nsd_classical f, double least)
{
    int finite = 0;
    int escaped = 0;
    for (int trial = 0; trial < 60; trial++) {
        const double modulus = least * exp2(8 * random_fraction());
        const double angle = trial % 2 == 0 ? TURN / 2 : TURN * random_fraction();
        acb_set_d_d(work + CENTRE, modulus * cos(angle), trial % 2 == 0 ? 0 : modulus * sin(angle));
        const int power = f.family->beyond(work + IMAGE, f, work + CENTRE, 64);
        finite += acb_is_finite(work + IMAGE);
        for (slong doublings = 0; doublings < 12 && acb_is_finite(work + IMAGE); doublings += 1 + doublings) {
            acb_mul_2exp_si(work + POINT, work + CENTRE, doublings);
            in_arb(work + TRUTH, f, work + POINT);
            acb_mul_2exp_si(work + TRUTH, work + TRUTH, -doublings * power);
            escaped += !acb_overlaps(work + IMAGE, work + TRUTH);
        }
    }
    tap_ok(escaped == 0 && finite > 20, "%s: its enclosures on rays hold (%d cases)", name, finite);
}

static void test_stirling(void)
{
    int finite = 0;
    int escaped = 0;
    for (int trial = 0; trial < 300; trial++) {
        acb_ptr large = work + CENTRE;
        acb_ptr shift = work + SECOND;
        acb_set_d_d(large, around_zero(40), around_zero(40));
        acb_set_d_d(shift, around_zero(trial % 2 * 6), around_zero(trial % 2 * 6));
        nsd_stirling_rest(work + IMAGE, large, shift, 64);
        finite += acb_is_finite(work + IMAGE);
        acb_add(work + POINT, large, shift, FINE);
        acb_lgamma(work + TRUTH, work + POINT, FINE);
        acb_set_d(work + FIRST, 0.5);
        acb_sub(work + POINT, work + POINT, work + FIRST, FINE);
        acb_log(work + FIRST, large, FINE);
        acb_submul(work + TRUTH, work + POINT, work + FIRST, FINE);
        acb_add(work + TRUTH, work + TRUTH, large, FINE);
        escaped += !acb_overlaps(work + IMAGE, work + TRUTH);
    }
    tap_ok(escaped == 0 && finite > 150, "Stirling's formula holds within its rest (%d cases)", finite);
}

static void test_branch_points(void)
{
    const nsd_classical period = {&nsd_period_family, 0, 0};
    int accepted = 0;
    for (int trial = 0; trial < 40; trial++) {
        const double gap = around_zero(2);
        const nsd_bound radius = up_of(1.001 * fabs(gap));
        acb_set_d_d(work + CENTRE, gap, (trial % 2 == 0 ? 1 : -1) * (TURN + trial % 5));
        nsd_image image = {.centre = work + IMAGE};
        nsd_classical_on_disc(&image, period, &(nsd_boxed_disc){work + CENTRE, radius, radius, radius, false},
                              64);
        accepted += bound_is_finite(image.radius);
    }
    tap_ok(accepted == 0, "the period refuses discs that meet its cuts");
}

int main(void)
{
    static const struct {
        const char *name;
        nsd_classical f;
        double range, least;
    } cases[] = {{"T(4)", {&nsd_gegenbauer_family, 4, 0}, 3, 0.2},
                 {"T(25)", {&nsd_gegenbauer_family, 25, 0}, 1.3, 0.2},
                 {"P(60)", {&nsd_gegenbauer_family, 60, 1}, 1.3, 0.5},
                 {"H(4)", {&nsd_hermite_family, 4, 0}, 5, 0.2},
                 {"H(31)", {&nsd_hermite_family, 31, 0}, 12, 1},
                 {"1/Gamma near 0", {&nsd_rgamma_family, 0, 0}, 4, 0},
                 {"1/Gamma", {&nsd_rgamma_family, 0, 0}, 30, 0},
                 {"a chord of 1/Gamma", {&nsd_rgamma_chords, 0, 2}, 3, 0},
                 {"a chord of the period", {&nsd_period_chords, 0, 0}, 4, 0},
                 {"Binet's function", {&nsd_binet_family, 0, 0}, 9, 1},
                 {"the period", {&nsd_period_family, 0, 0}, 14, 1}};
    work = _acb_vec_init(BALLS);
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        test_discs(cases[k].name, cases[k].f, cases[k].range, 120);
        test_rounding(cases[k].name, cases[k].f, 3 * cases[k].range);
        if (cases[k].f.family->beyond != NULL)
            test_rays(cases[k].name, cases[k].f, cases[k].least);
    }
    test_stirling();
    test_branch_points();
    _acb_vec_clear(work, BALLS);
    flint_cleanup();
    return tap_done();
}
