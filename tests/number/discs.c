/* The proven discs, against Arb's functions at points of them. tests/function has the functions. */
#include "number/disc_proven.h"

#include "function/kernels_template.h"
#include "number/disc_trials.h"
#include "tap.h"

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

static const function functions[] = {{"sum", disc_twice, point_twice},
                                     {"square", num_sqr, acb_sqr},
                                     {"inverse", num_inv, acb_inv},
                                     {"power", disc_power, point_power}};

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

/* The remainder, alone, against the first term that is left out. */
static void test_series_length(void)
{
    mag_t rest;
    mag_init(rest);
    const int terms = series_length(rest, exp_series(2), 3, 20);
    tap_ok(is_sharp_bound(*rest, pow(3, terms) / tgamma(terms + 3) * (1 + 3.0 / (terms + 3)), 3),
           "the remainder of an entire series is above its first two terms");
    const int slow = series_length(rest, log_series(1), 0.875, 2);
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
        {"the branch point of sqrt", num_sqrt, 0.3, -0.4, 0.5},
        {"the cut of a power", disc_power, -3, 0.25, 0.25},
        {"the cut of a guard", disc_guard, -3, 0.25, 0.25},
        {"a branch point of atan", num_atan, 0.3, 0.6, 0.5},
        {"a pole of tan", num_tan, 1.5707963267948966, 0.125, 0.125},
    };
    num a;
    num image;
    num_init(&a, 0);
    num_init(&image, 0);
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
    test_series_length();
    test_real_intervals();
    test_singularities();
    flint_cleanup();
    return tap_done();
}
