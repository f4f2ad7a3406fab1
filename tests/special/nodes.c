/* The nodes of special/, against Arb's functions of the usual names. */
#include "special/tile.h"
#include "tap.h"

#include <pthread.h>

enum { BITS = 700, PREC = 128 };

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* The parameters are in sixths. */
typedef struct {
    const char *name;
    nsd_special_kind kind;
    int dropped, a, b;
    double farthest;
} subject;

static const subject subjects[] = {{"T for K0", NSD_TRICOMI, 0, 3, 3, 2000},
                                   {"T for K(1/3)", NSD_TRICOMI, 0, 5, 1, 2000},
                                   {"T for K(4/3)", NSD_TRICOMI, 0, 11, -5, 2000},
                                   {"T for K100", NSD_TRICOMI, 0, 603, -597, 500},
                                   {"T for E9", NSD_TRICOMI, 0, 6, 54, 100},
                                   {"the rest of T", NSD_TRICOMI_REST, 0, 9, -3, 2000},
                                   {"P for I2", NSD_STOKES, 0, 15, -9, 100},
                                   {"P for Ei", NSD_STOKES, 0, 6, 6, 100},
                                   {"S", NSD_FROBENIUS, 0, 1, 5, 12},
                                   {"L", NSD_FROBENIUS_LOG, 0, 15, -9, 12},
                                   {"R", NSD_FROBENIUS_PLAIN, 0, 15, -9, 12},
                                   {"J0", NSD_BESSEL, 0, 0, 0, 100},
                                   {"J(1/6)", NSD_BESSEL, 0, 1, 0, 100},
                                   {"J(-7/3)", NSD_BESSEL, 0, -14, 0, 100},
                                   {"J100", NSD_BESSEL, 0, 600, 552, 200},
                                   {"(J0 - 1) / z^2", NSD_BESSEL, 2, 0, 0, 30},
                                   {"Ai", NSD_AIRY, 0, 0, 0, 40},
                                   {"Bi'", NSD_AIRY, 0, 6, 6, 40},
                                   {"erf", NSD_ERF, 0, 0, 0, 12},
                                   {"erfc", NSD_ERFC, 0, 0, 0, 12},
                                   {"Si", NSD_SI, 0, 0, 0, 100}};

static nsd_constant constants[2];
static const nsd_constant *const parameters[] = {constants, constants + 1};
static acb_ptr z, truth, value, work;
static uint64_t state = 1;

static double fraction(void)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (double)(state >> 11U) * 0x1p-53;
}

static nsd_special begin(const subject *s)
{
    for (int k = 0; k < 2; k++) {
        acb_set_si(constants[k].ball, k == 0 ? s->a : s->b);
        acb_div_si(constants[k].ball, constants[k].ball, 6, 4096);
        nsd_constant_round(&constants[k]);
    }
    return (nsd_special){s->kind, s->dropped, parameters};
}

/* ---- References ---- */

static void by_tricomi(acb_t out, const acb_t at, slong bits)
{
    acb_sub(work, constants[0].ball, constants[1].ball, bits);
    acb_add_ui(work, work, 1, bits);
    acb_hypgeom_u(out, constants[0].ball, work, at, bits);
    acb_pow(work, at, constants[0].ball, bits);
    acb_mul(out, out, work, bits);
}

/* e^-w Ei(w) w, or sqrt(pi z) e^(-z/2) I_2(z/2). */
static void by_stokes(acb_t out, const subject *s, slong bits)
{
    acb_mul_2exp_si(work, z, s->a == s->b ? 0 : -1);
    acb_set_si(work + 1, 2);
    if (s->a == s->b) {
        acb_hypgeom_ei(out, work, bits);
        acb_set(work + 1, z);
    } else {
        acb_hypgeom_bessel_i(out, work + 1, work, bits);
        acb_const_pi(work + 1, bits);
        acb_mul(work + 1, work + 1, z, bits);
        acb_sqrt(work + 1, work + 1, bits);
    }
    acb_mul(out, out, work + 1, bits);
    acb_exp(work, work, bits);
    acb_div(out, out, work, bits);
}

/* S and L are multiples of Kummer's function, and R is what they leave of T. */
static void by_kummer(acb_t out, const subject *s, slong bits)
{
    acb_sub(work, constants[0].ball, constants[1].ball, bits);
    acb_add_ui(work + 1, work, 1, bits);
    acb_hypgeom_m(out, constants[0].ball, work + 1, z, s->kind != NSD_FROBENIUS, bits);
    acb_neg(work, work);
    if (s->kind == NSD_FROBENIUS)
        acb_gamma(work, work, bits);
    else
        acb_set_si(work, (s->a - s->b) % 12 == 0 ? -1 : 1);
    acb_mul(out, out, work, bits);
    acb_rgamma(work, constants[1].ball, bits);
    acb_mul(out, out, work, bits);
    if (s->kind != NSD_FROBENIUS_PLAIN)
        return;
    acb_pow(work, z, constants[0].ball, bits);
    acb_log(work + 1, z, bits);
    acb_mul(work, work, work + 1, bits);
    acb_mul(out, out, work, bits);
    by_tricomi(work + 1, z, bits);
    acb_sub(out, work + 1, out, bits);
    acb_pow(work, z, constants[1].ball, bits);
    acb_div(out, out, work, bits);
}

static void by_bessel(acb_t out, const subject *s, slong bits)
{
    acb_hypgeom_bessel_j(out, constants[0].ball, z, bits);
    acb_mul_2exp_si(work, z, -1);
    acb_sub(work + 1, constants[1].ball, constants[0].ball, bits);
    acb_pow(work, work, work + 1, bits);
    acb_mul(out, out, work, bits);
    acb_sub_ui(out, out, s->dropped > 0, bits);
    acb_pow_si(work, z, -s->dropped, bits);
    acb_mul(out, out, work, bits);
}

static void reference(acb_t out, const subject *s, slong bits)
{
    if (s->kind <= NSD_TRICOMI_REST)
        by_tricomi(out, z, bits);
    else if (s->kind <= NSD_BESSEL)
        (s->kind == NSD_STOKES ? by_stokes : s->kind == NSD_BESSEL ? by_bessel : by_kummer)(out, s, bits);
    else if (s->kind == NSD_AIRY)
        acb_hypgeom_airy(s->a == 0 ? out : NULL, NULL, NULL, s->a == 0 ? NULL : out, z, bits);
    else
        (s->kind == NSD_ERF    ? acb_hypgeom_erf
         : s->kind == NSD_ERFC ? acb_hypgeom_erfc
                               : acb_hypgeom_si)(out, z, bits);
    if (s->kind == NSD_TRICOMI_REST) {
        acb_sub_ui(out, out, 1, bits);
        acb_mul(out, out, z, bits);
        acb_mul(work, constants[0].ball, constants[1].ball, bits);
        acb_div(out, out, work, bits);
        acb_neg(out, out);
    }
}

static void find_truth(const subject *s, double re, double im, slong wanted)
{
    acb_set_d_d(z, re, im);
    acb_indeterminate(truth);
    for (slong bits = wanted + 40; bits < 8 * BITS && acb_rel_accuracy_bits(truth) < wanted; bits *= 2)
        reference(truth, s, bits);
}

/* ---- Facts ---- */

static nsd_disc draw_point(const subject *s)
{
    const double modulus = 0.05 * pow(s->farthest / 0.05, sqrt(fraction()));
    const double angle = fraction() < 0.25 ? 0 : 3.14 * (2 * fraction() - 1);
    return disc_about(modulus * cos(angle), modulus * sin(angle), 0);
}

static nsd_bound distance(const acb_t a, const acb_t b, bool upward)
{
    acb_sub(work, a, b, BITS);
    return upward ? up_ball(work) : low_ball(work);
}

/* The size of the function about the point, where it may happen to vanish. */
static nsd_bound envelope(const subject *s, nsd_disc at)
{
    const double step = fmin(0.25, 0.05 * centre_modulus(at));
    find_truth(s, at.re, at.im + copysign(step, at.im), 10);
    const nsd_bound aside = up_ball(truth);
    find_truth(s, at.re, at.im, PREC + 60);
    return bound_max(aside, up_ball(truth));
}

static void test_values(const subject *s)
{
    const nsd_special function = begin(s);
    bool balls = true;
    bool doubles = true;
    for (int trial = 0; trial < 12; trial++) {
        const nsd_disc at = draw_point(s);
        const nsd_bound size = envelope(s, at);
        for (slong prec = 30; prec <= PREC; prec += PREC - 30) {
            nsd_special_ball(value, function, z, prec);
            balls = balls && acb_overlaps(value, truth) &&
                    bound_less(up_radius(value), bound_shift(size, 4 - prec));
        }
        double points[2 * NSD_SPECIAL_LANES];
        double values[2 * NSD_SPECIAL_LANES];
        for (int k = 0; k < 2 * NSD_SPECIAL_LANES; k++)
            points[k] = k < NSD_SPECIAL_LANES ? at.re : at.im;
        nsd_special_doubles(values, function, points, NSD_SPECIAL_LANES);
        acb_set_d_d(value, values[3], values[NSD_SPECIAL_LANES + 3]);
        doubles = doubles && (fabs(bound_log(size)) > 650 ||
                              bound_less(distance(value, truth, true), bound_shift(size, -50)));
    }
    tap_ok(balls, "%s: its balls hold Arb's values, narrowly", s->name);
    tap_ok(doubles, "%s: its doubles are within four units of the last place", s->name);
}

static bool holds_rim(const subject *s, nsd_disc disc, const acb_t centre, nsd_bound radius)
{
    bool holds = true;
    const double start = fraction();
    for (int k = 0; k < 5 && holds && bound_is_finite(radius); k++) {
        const double angle = 1.2566370614 * (k + start);
        find_truth(s, disc.re + 0.999 * disc.radius * cos(angle), disc.im + 0.999 * disc.radius * sin(angle),
                   40);
        holds = acb_is_finite(truth) &&
                !bound_less(up_add(radius, up_radius(centre)), distance(truth, centre, false));
    }
    return holds;
}

static void test_discs(const subject *s)
{
    enum { TRIALS = 24 };
    const nsd_special function = begin(s);
    int finite = 0;
    bool images = true;
    bool bounds = true;
    for (int trial = 0; trial < TRIALS; trial++) {
        nsd_disc disc = draw_point(s);
        disc = disc_about(disc.re, fabs(disc.im), centre_modulus(disc) * exp2(-1 - 9 * pow(fraction(), 2)));
        const nsd_bound reach = up_of(disc.radius);
        nsd_bound slope;
        acb_set_d_d(z, disc.re, disc.im);
        const nsd_bound radius =
            nsd_special_disc(value, &slope, function, z, (nsd_bound[]){reach, reach, reach}, 64);
        finite += bound_is_finite(radius);
        images = images && holds_rim(s, disc, value, radius);
        nsd_member *f = &nsd_tiling_for_balls(function, 64)->member;
        acb_set_si(value, f->family->has_cut);
        bounds = bounds && (!bound_is_finite(radius) || holds_rim(s, disc, value, nsd_member_bound(f, disc)));
    }
    tap_ok(images && 2 * finite > TRIALS, "%s: the image of a disc holds Arb's values on its rim", s->name);
    tap_ok(bounds, "%s: so does its bound for wide discs", s->name);
}

/* Where the bound is nearly attained, or a term of it is needed. */
static void test_bound_at(int which, double re, double im)
{
    const subject *s = &subjects[which];
    nsd_member *f = &nsd_tiling_for_balls(begin(s), 64)->member;
    const nsd_bound bound = nsd_member_bound(f, disc_about(re, im, 0));
    find_truth(s, re, im, 40);
    acb_set_si(value, f->family->has_cut);
    tap_ok(bound_is_finite(bound) && bound_less(distance(truth, value, true), bound),
           "%s: its bound holds at %g%+gi", s->name, re, im);
}

static void test_cut(void)
{
    const nsd_special function = begin(subjects);
    bool right = true;
    for (int k = 0; k < 2; k++) {
        acb_set_d_d(z, -5, 0.125);
        const nsd_bound reach = up_of(k == 0 ? 0.12 : 0.13);
        nsd_bound slope;
        right = right && (k == 0) == bound_is_finite(nsd_special_disc(
                                         value, &slope, function, z, (nsd_bound[]){reach, reach, reach}, 64));
    }
    tap_ok(right, "a disc has a finite image just if it keeps off the cut");
}

static void *take_values(void *data)
{
    acb_ptr results = data;
    const nsd_special function = {NSD_TRICOMI, 0, parameters};
    for (int k = 0; k < 8; k++) {
        acb_set_d_d(results + k, 0.75 * k - 2, 1.25);
        nsd_special_ball(results + k, function, results + k, 100);
    }
    flint_cleanup();
    return NULL;
}

static void test_history(void)
{
    (void)begin(&subjects[1]);
    acb_ptr results = _acb_vec_init(16);
    pthread_t thread;
    const bool started = pthread_create(&thread, NULL, take_values, results + 8) == 0;
    acb_set_d_d(z, 1, 1.25);
    nsd_special_ball(value, (nsd_special){NSD_TRICOMI, 0, parameters}, z, 300);
    (void)take_values(results);
    bool same = started && pthread_join(thread, NULL) == 0;
    for (int k = 0; k < 8; k++)
        same = same && acb_is_finite(results + k) && acb_equal(results + k, results + 8 + k);
    tap_ok(same, "a fresh thread and a used one give the same bits");
    _acb_vec_clear(results, 16);
}

int main(void)
{
    z = _acb_vec_init(5);
    truth = z + 1;
    value = z + 2;
    work = z + 3;
    for (const subject *s = subjects; s < subjects + COUNT(subjects); s++) {
        test_values(s);
        test_discs(s);
    }
    test_bound_at(0, -40, 0.01);
    test_bound_at(3, 0.01, 150);
    test_bound_at(3, -300, 1);
    test_bound_at(4, -12, 0.5);
    test_bound_at(7, -3, 1);
    test_bound_at(12, 2.1, 9);
    test_bound_at(13, 0.1, 20);
    test_bound_at(15, 0.9, 0);
    test_cut();
    test_history();
    _acb_vec_clear(z, 5);
    acb_clear(constants[0].ball);
    acb_clear(constants[1].ball);
    flint_cleanup();
    return tap_done();
}
