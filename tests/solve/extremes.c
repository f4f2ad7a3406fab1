/* Extreme scales, shifts and cancellation: an estimate may be large there, but never far too small. */
#include "solve/support.h"

#include <string.h>

/* The values are closed forms, or come from mpmath. */
static const struct {
    const char *name;
    integral keys;
    const char *re, *im;
} cases[] = {
    {"a factor that underflows",
     {"exp(-x)*cosh(x/2)*sinh(x/2)", "x", "interval(700,800)", "3", NULL},
     "-9.699395075350004757654510909956640056826928e-2",
     "-6.9195085779975862879041963005655273238847682e-2"},
    {"a constant that underflows",
     {"sin(x/1e400)*sinh(921)", "x", "interval(0,1)", "0", NULL},
     "0.24163388778708480687791336781814471175419454",
     "0"},
    {"an integrand below the range of doubles",
     {"exp(x)", "x", "interval(-900,-880)", "5", NULL},
     "-1.2982797973570872620192505528231230884744134e-383",
     "2.7174187265650403732832770559025056062005861e-386"},
#if FLINT_BITS >= 64
    {"an integrand below MPFR's default range",
     {"exp(x)", "x", "interval(-1e10,-1e10+1)", "0", NULL},
     "1.5943223003267432376356919294587645388846219e-4342944819",
     "0"},
    {"an integrand above MPFR's default range",
     {"exp(x)", "x", "interval(1e10,1e10+1)", "0", NULL},
     "1.8518792852658905436696233377454410853670808e+4342944819",
     "0"},
#endif
    {"an area that underflows",
     {"1e300*exp(x*y*1e400)", "x", "box(0,1e-200,0,1e-200)", "0", NULL},
     "1.3179021514544038948600088442492318379749012e-100",
     "0"},
    {"a square that overflows",
     {"x/(1+x^2)", "x", "interval(1e200,2e200)", "0", NULL},
     "0.69314718055994530941723212145817656807550013",
     "0"},
    {"a far interval",
     {"cos(x)", "(x-1e12)^2", "interval(1e12,1e12+1)", "1e3", NULL},
     "1.6077038809165264663464604519290011270808959e-2",
     "1.5720368381926833136260858410951753336787e-2"},
    {"an amplitude that cancels to zero",
     {"log(1+1/x)", "(x-1e16)^2", "interval(1,1e16)", "1", NULL},
     "3.8938050740632256107407598263334525309987246e-17",
     "3.740445452939075149046324034749592780499564e-17"},
    {"an amplitude that cancels by 300 bits",
     {"(exp(x/1e90)-1)*1e90", "x", "interval(0,1)", "0", NULL},
     "0.5",
     "0"},
    {"cancellation that grows along a leg",
     {"(1+x^12)^2-x^24-2*x^12", "x", "interval(0,inf)", "1", NULL},
     "0",
     "1"},
    {"cancellation that grows along the legs from one edge",
     {"(1+x^12*exp(-100*y))^2-x^24*exp(-200*y)-2*x^12*exp(-100*y)", "x", "box(0,inf,0,1)", "1", NULL},
     "0",
     "1"},
    {"cancellation under a narrow bump",
     {"1+exp(-(50*(x-0.3))^2)*(exp(x/1e14)-1)*1e12", "x", "interval(0,1)", "0", NULL},
     "1.0001063472310543311215132274006781749575815",
     "0"},
};

static void test_case(size_t k, nsd_mode mode)
{
    acb_t truth;
    mag_t doubt;
    acb_init(truth);
    mag_init(doubt);
    arb_set_str(acb_realref(truth), cases[k].re, 200);
    arb_set_str(acb_imagref(truth), cases[k].im, 200);
    acb_get_mag(doubt, truth);
    mag_mul_2exp_si(doubt, doubt, -125);
    acb_add_error_mag(truth, doubt);
    nsd_result *result = solve(&cases[k].keys, "mode=%s digits=12", mode_names[mode]);
    const bool answered = nsd_result_status(result) == NSD_OK;
    explain(tap_ok(nsd_result_has_value(result) ? reaches(result, truth) && (answered || mode == NSD_DOUBLE)
                                                : mode == NSD_DOUBLE && !answered,
                   "%s is within its error in %s mode", cases[k].name, mode_names[mode]),
            result);
    nsd_result_free(result);
    mag_clear(doubt);
    acb_clear(truth);
}

/* Only the survey fits into so few evaluations. */
static void test_short_value(void)
{
    nsd_result *result = solve(&(integral){"cos(x)", "x", "interval(0,1)", "1", NULL},
                               "mode=mp digits=2000 max-evaluations=6");
    explain(tap_ok(nsd_result_status(result) == NSD_INACCURATE && nsd_result_has_value(result) &&
                       strncmp(nsd_result_real_text(result), "7.27", 4) == 0 &&
                       strlen(nsd_result_real_text(result)) < 30,
                   "a value that fell short is not padded to the digits that were asked for"),
            result);
    nsd_result_free(result);
}

/* Where an answer comes at all, it must hold. The values are closed forms, with sin(exp(10000)) from mpmath.
 */
static void test_no_wrong_digits(nsd_mode mode)
{
    static const struct {
        const char *name;
        integral keys;
        const char *re, *im;
    } traps[] = {
        {"a factor whose digits are out of reach",
         {"100+sin(exp(omega))", "x", "interval(0,1)", "10000", NULL},
         "-0.0030683678347095822798916832900687586313304257",
         "0.019599635874840362788368630491157447735362962"},
        {"such a constant in a sum",
         {"x+sin(exp(10000))", "x", "interval(0,1)", "3", NULL},
         "-0.15525524291345762156755232619139648787294907",
         "0.61099616449311560694532700876228367208330496"},
        {"a product that underflows half way",
         {"1", "1e80*(x1+x2+x3+x4)+1e-80*(x5+x6+x7)",
          "box(0,1e-80,0,1e-80,0,1e-80,0,1e-80,0,1e80,0,1e80,0,1e80)", "2", NULL},
         "2.2521072051963557497701510172686187500525482e-81",
         "1.9625942808472675771235884336009855466519773e-81"},
    };
    acb_t truth;
    acb_init(truth);
    for (size_t k = 0; k < COUNT(traps); k++) {
        arb_set_str(acb_realref(truth), traps[k].re, 120);
        arb_set_str(acb_imagref(truth), traps[k].im, 120);
        nsd_result *result = solve(&traps[k].keys, "mode=%s digits=12", mode_names[mode]);
        explain(tap_ok(nsd_result_status(result) == NSD_INACCURATE || reaches(result, truth),
                       "%s gives no wrong digits in %s mode", traps[k].name, mode_names[mode]),
                result);
        nsd_result_free(result);
    }
    acb_clear(truth);
}

static void test_blurred_numbers(void)
{
    nsd_result *end = solve(&(integral){"1", "x", "interval(0,2+sin(exp(10000)))", "5", NULL}, "mode=mp");
    nsd_result *omega =
        solve(&(integral){"1", "x", "interval(0,1)", "5+sin(exp(10000))", NULL}, "mode=double");
    tap_ok(nsd_result_status(end) == NSD_INVALID && nsd_result_status(omega) == NSD_INVALID,
           "an end or an omega whose digits are out of reach is refused");
    nsd_result_free(end);
    nsd_result_free(omega);
}

static void test_long_zero(void)
{
    nsd_result *result = nsd_result_new();
    tap_ok(nsd_evaluate(result, NULL, "1/3", 9000) == NSD_OK &&
               strcmp(nsd_result_imag_text(result), "0") == 0 &&
               strstr(nsd_result_error_text(result), "e-900") != NULL,
           "a part that is zero is printed as 0 beside 9,000 digits, with a finite radius");
    nsd_result_free(result);
}

int main(void)
{
    for (size_t k = 0; k < COUNT(cases); k++)
        for (int mode = 0; mode <= NSD_DOUBLE; mode++)
            test_case(k, (nsd_mode)mode);
    test_short_value();
    for (nsd_mode mode = NSD_CERTIFIED; mode <= NSD_DOUBLE; mode++)
        test_no_wrong_digits(mode);
    test_blurred_numbers();
    test_long_zero();
    nsd_thread_cleanup();
    return tap_done();
}
