/* The proven discs, against Arb's functions at points of them. */
#include "number/disc_proven.h"

#include "number/derived_template.h"
#include "number/reference.h"
#include "tap.h"

enum { FINE = 300, DIRECTIONS = 12 };

typedef struct {
    const char *name;
    void (*on_disc)(num *z, const num *a, slong prec);
    void (*at_point)(acb_t z, const acb_t a, slong prec);
} function;

static nsd_series current_series;

static void disc_tail(num *z, const num *a, slong prec)
{
    num_tail(z, a, current_series, prec);
}

static void point_tail(acb_t z, const acb_t a, slong prec)
{
    reference_tail(z, a, current_series, prec);
}

static void disc_power(num *z, const num *a, slong prec)
{
    num_power(z, a, (nsd_ratio){-2, 3}, prec);
}

static void point_power(acb_t z, const acb_t a, slong prec)
{
    acb_root_ui(z, a, 3, prec);
    acb_pow_si(z, z, -2, prec);
}

static void disc_twice(num *z, const num *a, slong prec)
{
    num_add(z, a, a, prec);
}

static void point_twice(acb_t z, const acb_t a, slong prec)
{
    acb_add(z, a, a, prec);
}

static const function functions[] = {
    {"sum", disc_twice, point_twice}, {"square", num_sqr, acb_sqr},      {"inverse", num_inv, acb_inv},
    {"sqrt", num_sqrt, acb_sqrt},     {"log", num_log, acb_log},         {"exp", num_exp, acb_exp},
    {"sin", num_sin, acb_sin},        {"cos", num_cos, acb_cos},         {"tan", num_tan, acb_tan},
    {"atan", num_atan, acb_atan},     {"power", disc_power, point_power}};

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

typedef struct {
    int finite, escaped, wide;
} counts;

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

static void test_images(void)
{
    for (size_t k = 0; k < sizeof functions / sizeof functions[0]; k++) {
        const counts seen = try_discs(&functions[k], 300, 3);
        tap_ok(seen.finite > 150 && seen.escaped == 0, "the %s of a disc holds the images of its points",
               functions[k].name);
        tap_ok(seen.wide <= 3, "the %s of a small disc is at most three times as wide as it must be",
               functions[k].name);
    }
}

static void test_products(void)
{
    num factors[3];
    acb_ptr work = _acb_vec_init(2);
    for (int k = 0; k < 3; k++)
        num_init(&factors[k], 0);
    bool held = true;
    for (int trial = 0; trial < 400; trial++) {
        for (int k = 0; k < 2; k++) {
            const double re = 4 * random_fraction() - 2;
            const double im = random_below(4) == 0 ? random_fraction() : 0;
            const double radius = random_fraction();
            set_disc(&factors[k], re, im, radius);
            factors[k].height = up_of(radius * pow(random_below(3) / 2.0, 3));
        }
        num_mul(&factors[2], &factors[0], &factors[1], 64);
        for (int k = 0; k < DIRECTIONS * DIRECTIONS; k++) {
            rim_point(work, &factors[0], k / DIRECTIONS);
            rim_point(work + 1, &factors[1], k % DIRECTIONS);
            acb_mul(work, work, work + 1, FINE);
            held = held && num_is_finite(&factors[2]) &&
                   !bound_less(factors[2].radius, distance_from(&factors[2], work));
        }
    }
    tap_ok(held, "the product of two discs holds the products of their points");
    for (int k = 0; k < 3; k++)
        num_clear(&factors[k]);
    _acb_vec_clear(work, 2);
}

static void test_tails(void)
{
    static const char *const families[] = {"exp", "wave", "log", "atan"};
    const function tail = {"tail", disc_tail, point_tail};
    for (int family = 0; family < 4; family++) {
        bool right = true;
        for (int order = 1; order <= 5; order += family == NSD_ATAN_SERIES ? 2 : 1) {
            current_series = (nsd_series){(nsd_series_family)family, order};
            const counts seen = try_discs(&tail, 48, 1e4);
            right = right && seen.finite > 24 && seen.escaped == 0 && seen.wide == 0;
        }
        tap_ok(right, "the tails of the %s series hold the images of their points, narrowly",
               families[family]);
    }
}

/* The remainder, alone, against the first term that is left out. */
static void test_series_length(void)
{
    mag_t rest;
    mag_init(rest);
    const int terms = series_length(rest, (nsd_series){NSD_EXP_SERIES, 2}, 3, 20);
    tap_ok(is_sharp_bound(*rest, pow(3, terms) / tgamma(terms + 3) * (1 + 3.0 / (terms + 3)), 3),
           "the remainder of an entire series is above its first two terms");
    const int slow = series_length(rest, (nsd_series){NSD_LOG_SERIES, 1}, 0.875, 2);
    double sum = 0;
    for (int j = slow; j < 400; j++)
        sum += pow(0.875, j) / (j + 1);
    tap_ok(is_sharp_bound(*rest, sum, 100), "the remainder of the logarithm's series is above its sum");
    mag_clear(rest);
}

static void test_real_intervals(void)
{
    num a;
    num image;
    num_init(&a, 0);
    num_init(&image, 0);
    num_set_interval(&a, 0, up_of(1000));
    num_sin(&image, &a, 64);
    tap_ok(is_sharp_bound(disc_most(&image), 1, 1.001), "the sine of a long real interval is at most 1");
    num_clear(&a);
    num_clear(&image);
}

static void disc_guard(num *z, const num *a, slong prec)
{
    (void)prec;
    num_guard(z, a);
}

static void test_singularities(void)
{
    static const struct {
        const char *name;
        void (*on_disc)(num *z, const num *a, slong prec);
        double re, im, distance;
    } cases[] = {
        {"the pole of the inverse", num_inv, 0.3, 0.4, 0.5},
        {"the cut of sqrt", num_sqrt, -3, 0.25, 0.25},
        {"the branch point of sqrt", num_sqrt, 0.3, -0.4, 0.5},
        {"the cut of log", num_log, -3, -0.25, 0.25},
        {"the cut of a power", disc_power, -3, 0.25, 0.25},
        {"the cut of a guard", disc_guard, -3, 0.25, 0.25},
        {"the upper cut of atan", num_atan, 0.25, 3, 0.25},
        {"the lower cut of atan", num_atan, -0.25, -3, 0.25},
        {"a branch point of atan", num_atan, 0.3, 0.6, 0.5},
        {"a pole of tan", num_tan, 1.5707963267948966, 0.125, 0.125},
        {"the cut of the logarithm's tail", disc_tail, -3, 0.25, 0.25},
    };
    num a;
    num image;
    num_init(&a, 0);
    num_init(&image, 0);
    current_series = (nsd_series){NSD_LOG_SERIES, 2};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        set_disc(&a, cases[k].re, cases[k].im, 1.0001 * cases[k].distance);
        cases[k].on_disc(&image, &a, 64);
        const bool seen = !num_is_finite(&image);
        set_disc(&a, cases[k].re, cases[k].im, 0.95 * cases[k].distance);
        cases[k].on_disc(&image, &a, 64);
        tap_ok(seen && num_is_finite(&image), "a disc is refused just when it meets %s", cases[k].name);
    }
    num_clear(&a);
    num_clear(&image);
}

int main(void)
{
    test_images();
    test_products();
    test_tails();
    test_series_length();
    test_real_intervals();
    test_singularities();
    flint_cleanup();
    return tap_done();
}
