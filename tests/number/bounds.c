/* Bounds on sizes, against Arb's balls. */
#include "number/reference.h"
#include "tap.h"

enum { PREC = 200 };

/* Above all of the ball, and no more than `slack` times it. */
static bool is_just_above(nsd_bound bound, const arb_t truth, double slack)
{
    arb_t value;
    arb_init(value);
    arf_set_mag(arb_midref(value), &bound);
    const bool above = !arb_lt(value, truth);
    arb_div(value, value, truth, PREC);
    const bool close = arb_is_finite(value) && arf_get_d(arb_midref(value), ARF_RND_NEAR) <= slack;
    arb_clear(value);
    return above && close;
}

static void test_powers(arb_t truth, arb_t exponent)
{
    static const nsd_ratio powers[] = {{1, 2},  {-1, 2},     {7, 3},        {-40, 3},
                                       {-1, 1}, {999, 1024}, {-5003, 1024}, {800, 1}};
    bool right = true;
    for (int trial = 0; trial < 400; trial++) {
        const nsd_bound base = up_of(exp(60 * random_fraction() - 30));
        const nsd_ratio power = powers[trial % 8];
        arb_zero(truth);
        arf_set_mag(arb_midref(truth), &base);
        nsd_ratio_ball(exponent, power, PREC);
        arb_pow(truth, truth, exponent, PREC);
        right = right && is_just_above(up_pow(base, power), truth, 1.0001);
    }
    tap_ok(right, "powers of either sign are rounded up, by little");
}

static void test_gamma(arb_t truth, arb_t a)
{
    bool whole = true;
    bool beyond = true;
    arb_t z;
    arb_init(z);
    for (int trial = 0; trial < 300; trial++) {
        const nsd_ratio argument = nsd_ratio_of(1 + random_below(trial < 150 ? 24 : 600), 12);
        nsd_ratio_ball(a, argument, PREC);
        arb_gamma(truth, a, PREC);
        whole = whole && is_just_above(up_gamma(argument), truth, 1.13);
        const double start = 1 + 80 * random_fraction();
        arb_set_d(z, start);
        arb_hypgeom_gamma_upper(truth, a, z, 0, PREC);
        beyond = beyond && is_just_above(up_gamma_beyond(argument, start), truth, 6);
    }
    arb_clear(z);
    tap_ok(whole, "the bound on Gamma is above it, by at most 13%%");
    tap_ok(beyond, "the bound on the incomplete Gamma is above it, by at most a factor 6");
}

static void test_extremes(void)
{
    const nsd_ratio overflow = nsd_ratio_mul(nsd_whole(100000), nsd_whole(100000));
    tap_ok(!bound_is_finite(up_mul(NSD_ZERO, NSD_INFINITY)), "zero times an unproved bound stays unproved");
    tap_ok(!bound_is_finite(up_div(NSD_ZERO, NSD_ZERO)), "zero over zero is unproved");
    tap_ok(!bound_is_finite(up_exp(up_of(1e15))), "a bound that overflows is infinite");
    tap_ok(bound_less(NSD_ZERO, up_exp_minus(up_of(1e15))), "an upper bound never underflows to zero");
    tap_ok(!bound_is_finite(up_pow(up_of(0.5), nsd_ratio_add(overflow, nsd_whole(1)))) &&
               !bound_is_finite(up_gamma(overflow)),
           "a fraction that overflows spoils every bound made from it");
    tap_ok(bound_less(low_ratio((nsd_ratio){1, 3}), up_ratio((nsd_ratio){1, 3})) &&
               !bound_less(NSD_ZERO, low_ratio((nsd_ratio){-1, 3})),
           "a fraction is rounded both ways, and a negative one has the lower bound zero");
}

int main(void)
{
    arb_ptr work = _arb_vec_init(2);
    test_powers(work, work + 1);
    test_gamma(work, work + 1);
    test_extremes();
    _arb_vec_clear(work, 2);
    flint_cleanup();
    return tap_done();
}
