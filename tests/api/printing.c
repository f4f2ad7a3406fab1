/* Printed values are read back by Arb: the printed radius must cover them, and be narrow. */
#include "api/objects.h"

#include <math.h>
#include <string.h>

#include "tap.h"

enum { BITS = 1000 };

static uint64_t random_bits(void)
{
    static uint64_t state = 88172645463325252ULL;
    state ^= state << 13U;
    state ^= state >> 7U;
    state ^= state << 17U;
    return state;
}

static slong random_within(slong range)
{
    return (slong)(random_bits() % (uint64_t)(2 * range + 1)) - range;
}

static void set_random(arb_t part, slong bits, slong exponent)
{
    arb_set_ui(part, (ulong)random_bits() | 1U);
    arb_div_si(part, part, random_within(1) < 0 ? -7 : 7, bits);
    arb_mul_2exp_si(part, part, exponent - 61);
    mag_zero(arb_radref(part));
}

/* True if error + rounding <= radius <= error + max(allowance * |value|, error / 20). */
static bool is_tight(nsd_result *result, const arb_t allowance)
{
    acb_t printed;
    arb_ptr numbers = _arb_vec_init(4);
    arb_ptr radius = numbers;
    arb_ptr error = numbers + 1;
    arb_ptr bound = numbers + 2;
    arb_ptr share = numbers + 3;
    acb_init(printed);
    bool ok = arb_set_str(acb_realref(printed), nsd_result_real_text(result), BITS) == 0 &&
              arb_set_str(acb_imagref(printed), nsd_result_imag_text(result), BITS) == 0 &&
              arb_set_str(radius, nsd_result_error_text(result), BITS) == 0;
    arf_set_mag(arb_midref(error), result->error);
    arb_sub(radius, radius, error, BITS);
    acb_sub(printed, printed, result->value, BITS);
    acb_abs(bound, printed, BITS);
    ok = ok && !arb_gt(bound, radius);
    acb_abs(bound, result->value, BITS);
    arb_mul(bound, bound, allowance, BITS);
    arb_div_ui(share, error, 20, BITS);
    arb_max(bound, bound, share, BITS);
    ok = ok && arb_le(radius, bound);
    if (!ok)
        tap_note("%s %s %s", nsd_result_real_text(result), nsd_result_imag_text(result),
                 nsd_result_error_text(result));
    acb_clear(printed);
    _arb_vec_clear(numbers, 4);
    return ok;
}

typedef struct {
    const char *name;
    nsd_mode mode;
    slong bits, range; /* of the values and their binary exponents */
    double allowance;  /* 0 for a twentieth of 10^-digits */
    int trials;
} family;

static void test_family(nsd_result *result, const family *kind)
{
    acb_t value;
    mag_t error;
    arb_t allowance;
    acb_init(value);
    mag_init(error);
    arb_init(allowance);
    bool ok = true;
    for (int trial = 0; ok && trial < kind->trials; trial++) {
        const long digits = 1 + trial % 60;
        const slong exponent = random_within(kind->range);
        set_random(acb_realref(value), kind->bits, exponent);
        set_random(acb_imagref(value), kind->bits, exponent + random_within(trial % 2 == 0 ? 2 : 300));
        mag_set_ui_2exp_si(error, trial % 5 == 0 ? 0 : (ulong)(random_bits() >> 40U),
                           exponent - 130 + random_within(120));
        arb_set_d(allowance, kind->allowance > 0 ? kind->allowance : pow(10, (double)-digits) / 20);
        nsd_result_reset(result, kind->mode, digits);
        nsd_result_store(result, value, error, true);
        ok = is_tight(result, allowance);
    }
    tap_ok(ok, "the printed radius of %s covers the rounding, and little more", kind->name);
    acb_clear(value);
    mag_clear(error);
    arb_clear(allowance);
}

static void store(nsd_result *result, nsd_mode mode, long digits, const double parts[3])
{
    acb_t value;
    mag_t error;
    acb_init(value);
    mag_init(error);
    acb_set_d_d(value, parts[0], parts[1]);
    mag_set_d(error, parts[2]);
    nsd_result_reset(result, mode, digits);
    nsd_result_store(result, value, error, true);
    acb_clear(value);
    mag_clear(error);
}

static void test_doubles_come_back(nsd_result *result)
{
    arb_t allowance;
    arb_init(allowance);
    arb_set_d(allowance, 5.3e-17);
    mpfr_t back;
    mpfr_init2(back, 53);
    bool ok = true;
    for (int exponent = -260; exponent <= 260; exponent++) {
        const double power = pow(10, exponent);
        const double values[] = {nextafter(power, 0), power, nextafter(power, INFINITY),
                                 ldexp(1, 3 * exponent)};
        for (int k = 0; k < 4; k++) {
            store(result, NSD_DOUBLE, 12, (double[]){-values[k], 0, 0});
            ok = ok && mpfr_set_str(back, nsd_result_real_text(result), 10, MPFR_RNDN) == 0 &&
                 mpfr_get_d(back, MPFR_RNDN) == -values[k] && is_tight(result, allowance);
        }
    }
    tap_ok(ok, "doubles at and beside the powers of ten are read back exactly");
    mpfr_clear(back);
    arb_clear(allowance);
}

static void test_texts(nsd_result *result)
{
    static const struct {
        long digits;
        double parts[3];
        const char *text;
    } cases[] = {
        {30, {1.23456789, -0.0456789, 3e-5}, "1.2346 - 4.57e-2 i"},
        {30, {1.23456789, 1e-9, 7e-5}, "1.235 + 0 i"},
        {3, {-123456, 0, 0}, "-1.235e5 + 0 i"},
        {30, {1e-3, 1e-3, 1}, "0 + 0 i"},
        {30, {1, 1, INFINITY}, "unknown"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        store(result, NSD_CERTIFIED, cases[k].digits, cases[k].parts);
        tap_ok(strcmp(nsd_result_text(result), cases[k].text) == 0, "with an error of %g, people see %s",
               cases[k].parts[2], cases[k].text);
    }
    tap_ok(!nsd_result_is_certified(result) && strcmp(nsd_result_error_text(result), "inf") == 0,
           "an infinite error is no certificate");
    store(result, NSD_DOUBLE, 12, (double[]){NAN, 0, 0});
    tap_ok(!nsd_result_has_value(result) && !nsd_result_is_certified(result), "NaN is no value");
    store(result, NSD_MP, 12, (double[]){0, 0, 0});
    tap_ok(strcmp(nsd_result_real_text(result), "0") == 0 && strcmp(nsd_result_error_text(result), "0") == 0,
           "an exact zero prints as 0");
}

static void test_conversions(nsd_result *result)
{
    mpc_t number;
    acb_t ball;
    mpc_init2(number, 2);
    acb_init(ball);
    (void)nsd_evaluate(result, NULL, "1/3", 50);
    /* The double nearest to 1/3 is short of it by 2^-54 / 3. */
    tap_ok(nsd_result_error(result) >= 0x1p-54 / 3 && nsd_result_error(result) < 0x1p-55,
           "the error of a double covers its rounding");
    nsd_result_get_mpc(number, result);
    mpc_mul_ui(number, number, 3, MPC_RNDNN);
    mpc_sub_ui(number, number, 1, MPC_RNDNN);
    tap_ok(fabs(mpfr_get_d(mpc_realref(number), MPFR_RNDN)) < 1e-50, "an MPC number gets all the digits");
    nsd_result_get_acb(ball, result);
    acb_mul_ui(ball, ball, 3, BITS);
    tap_ok(arb_contains_si(acb_realref(ball), 1) && acb_rel_accuracy_bits(ball) > 166,
           "a ball holds the value narrowly");
    (void)nsd_evaluate(result, NULL, "1e400", 5);
    tap_ok(isinf(nsd_result_error(result)), "a value beyond doubles has an infinite error as a double");
    /* 1e20 / log(10) = 43429448190325182765.112891891660508 */
    (void)nsd_evaluate(result, NULL, "exp(-1e20)", 1);
    nsd_result_get_mpc(number, result);
    tap_ok(strcmp(nsd_result_real_text(result), "7.711e-43429448190325182766") == 0 &&
               nsd_result_error(result) > 0 && mpfr_zero_p(mpc_realref(number)),
           "an exponent beyond a machine word is printed");
    mpc_clear(number);
    acb_clear(ball);
}

int main(void)
{
    /* Doubles add 5.2e-17 or 1.7e-16 of the value, and the radius is rounded up by at most 1%.
       That is within a twentieth of the error, or else within 1.01 / 0.8 times those figures. */
    static const family families[] = {
        {"balls", NSD_CERTIFIED, 250, 100, 0, 5000},
        {"balls with huge exponents", NSD_CERTIFIED, 250, 1000000000, 0, 500},
        {"doubles", NSD_DOUBLE, 53, 590, 6.6e-17, 30000},
        {"long numbers in double mode", NSD_DOUBLE, 106, 3000, 2.2e-16, 3000},
    };
    nsd_result *result = nsd_result_new();
    for (size_t k = 0; k < sizeof families / sizeof *families; k++)
        test_family(result, &families[k]);
    test_doubles_come_back(result);
    test_texts(result);
    test_conversions(result);
    nsd_result_free(result);
    return tap_done();
}
