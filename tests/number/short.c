/* Short balls, against Arb at points on their rims. */
#include "number/short.h"

#include "number/reference.h"
#include "tap.h"

#ifdef NSD_SHORT_BITS

enum { FINE = 600, TRIALS = 3000, DIVISOR = 46341 };

static nsd_int128 random_part(void)
{
    nsd_uint128 bits = 0;
    for (int k = 0; k < 5; k++)
        bits = bits << 25U | (unsigned)random_below(1 << 25);
    const nsd_uint128 all = 2 * SHORT_UNIT - 1;
    const nsd_uint128 kinds[] = {bits,       bits, bits >> random_below(125), bits >> 100U << 100U, all,
                                 SHORT_UNIT, 0};
    return (nsd_int128)kinds[random_below(7)] * (1 - 2 * random_below(2));
}

static nsd_short random_ball(bool exact)
{
    const bool real = random_below(3) == 0;
    const int octave = random_below(8) == 0 ? random_below(340) - 300 : random_below(10) - 5;
    nsd_short z;
    short_store(&z, (nsd_short){random_part(), real ? 0 : random_part(),
                                exact ? 0 : short_magnitude(random_part()) >> random_below(125),
                                octave - SHORT_TOP, real});
    return z;
}

static void set_units(arb_t x, nsd_int128 units, slong exponent)
{
    arb_set_si(x, (slong)(units >> 64));
    arb_mul_2exp_si(x, x, 64);
    arb_add_ui(x, x, (ulong)units, FINE);
    arb_mul_2exp_si(x, x, exponent);
}

static void set_rim_point(acb_t z, const nsd_short *a)
{
    arb_t part;
    arb_init(part);
    acb_set_d(z, a->real ? random_below(2) : 2 * random_fraction());
    acb_exp_pi_i(z, z, FINE);
    set_units(part, (nsd_int128)a->error, a->exponent);
    acb_mul_arb(z, z, part, FINE);
    set_units(part, a->re, a->exponent);
    arb_add(acb_realref(z), acb_realref(z), part, FINE);
    set_units(part, a->im, a->exponent);
    arb_add(acb_imagref(z), acb_imagref(z), part, FINE);
    arb_clear(part);
}

static bool holds(const nsd_short *a, const acb_t truth)
{
    acb_t gap;
    arb_t distance;
    acb_init(gap);
    arb_init(distance);
    set_units(acb_realref(gap), a->re, a->exponent);
    set_units(acb_imagref(gap), a->im, a->exponent);
    acb_sub(gap, gap, truth, FINE);
    acb_abs(distance, gap, FINE);
    set_units(acb_realref(gap), (nsd_int128)a->error, a->exponent);
    const bool held =
        !arb_gt(distance, acb_realref(gap)) && (!a->real || arb_contains_zero(acb_imagref(truth))) &&
        !bound_less(nsd_short_most(a), low_ball(truth)) && !bound_less(up_ball(truth), nsd_short_least(a));
    nsd_short_get_acb(gap, a);
    const bool exported = acb_overlaps(gap, truth) != 0;
    acb_clear(gap);
    arb_clear(distance);
    return held && exported;
}

typedef enum {
    SUM,
    DIFFERENCE,
    PRODUCT,
    QUOTIENT,
    INVERSE,
    ROOT,
    EXP,
    SIN,
    COS,
    IMPORT,
    OPERATIONS
} operation;

static const char *const names[OPERATIONS] = {"sum",  "difference",  "product", "quotient", "inverse",
                                              "root", "exponential", "sine",    "cosine",   "import"};

/* Replaces `a` by the result, and `x` by the truth. */
static void apply(operation op, nsd_short *a, const nsd_short *b, acb_t x, const acb_t y, slong prec)
{
    switch (op) {
    case SUM:
    case DIFFERENCE:
        (op == SUM ? nsd_short_add : nsd_short_sub)(a, a, b);
        (op == SUM ? acb_add : acb_sub)(x, x, y, FINE);
        break;
    case PRODUCT:
        nsd_short_mul(a, a, b);
        acb_mul(x, x, y, FINE);
        break;
    case QUOTIENT:
        nsd_short_div_si(a, a, DIVISOR);
        acb_div_si(x, x, DIVISOR, FINE);
        break;
    case INVERSE:
    case ROOT:
        (op == ROOT ? nsd_short_sqrt : nsd_short_inv)(a, a);
        (op == ROOT ? acb_sqrt : acb_inv)(x, x, FINE);
        break;
    case EXP:
        nsd_short_exp(a, a, prec);
        acb_exp(x, x, FINE);
        break;
    case SIN:
    case COS:
        nsd_short_sin_cos(op == SIN ? a : NULL, op == COS ? a : NULL, a, prec);
        (op == SIN ? acb_sin : acb_cos)(x, x, FINE);
        break;
    default: {
        acb_t ball;
        acb_init(ball);
        acb_div_si(x, x, 3, FINE);
        acb_set_round(ball, x, prec);
        nsd_short_set_acb(a, ball);
        acb_clear(ball);
    }
    }
}

static void test_operation(operation op)
{
    acb_t x;
    acb_t y;
    acb_init(x);
    acb_init(y);
    int escaped = 0;
    int finite = 0;
    int sharp = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const bool exact = trial % 2 == 0;
        nsd_short a = random_ball(exact);
        const nsd_short b = random_ball(exact || random_below(2) == 0);
        set_rim_point(x, &a);
        set_rim_point(y, &b);
        apply(op, &a, &b, x, y, trial % 4 < 3 ? 128 : 8 + random_below(120));
        if (!short_is_finite(&a))
            continue;
        finite++;
        escaped += !acb_is_finite(x) || !holds(&a, x);
        sharp += exact && a.error < 4096;
    }
    if (!tap_ok(escaped == 0 && finite > TRIALS / 2, "the %s of short balls holds that of their points",
                names[op]))
        tap_note("%d of %d escaped", escaped, finite);
    if (!tap_ok(sharp > TRIALS / 3, "the %s of exact short balls has 112 bits as a rule", names[op]))
        tap_note("%d of %d", sharp, TRIALS / 2);
    acb_clear(x);
    acb_clear(y);
}

static void test_edges(void)
{
    nsd_short a = {-(nsd_int128)SHORT_UNIT, 1000, 1000, 0, false};
    nsd_short z;
    nsd_short_sqrt(&z, &a);
    tap_ok(!short_is_finite(&z), "a short ball that touches the cut has no root");
    nsd_short_mul(&z, &z, &SHORT_ZERO);
    tap_ok(!short_is_finite(&z), "zero times what is unknown stays unknown");
    short_set_si(&a, 3);
    short_set_si(&z, 9);
    nsd_short_mul(&a, &a, &a);
    nsd_short_sub(&z, &z, &a);
    tap_ok(short_is_zero(&z), "small integers stay exact");
    nsd_short_set_double(&z, 0.25);
    for (int k = 0; k < 70; k++) {
        nsd_short_mul(&a, &a, &a);
        nsd_short_mul(&z, &z, &z);
    }
    tap_ok(!short_is_finite(&a) && short_is_finite(&z) && !short_is_zero(&z),
           "an overflow is unknown, and an underflow is a ball about zero");
}

int main(void)
{
    for (operation op = SUM; op < OPERATIONS; op++)
        test_operation(op);
    test_edges();
    flint_cleanup();
    return tap_done();
}

#else

int main(void)
{
    puts("1..0 # SKIP the compiler has no 128-bit integers");
    return 0;
}

#endif
