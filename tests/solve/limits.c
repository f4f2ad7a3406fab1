/* What happens when the digits cannot be had: refusals, caps on the work, and integrals that are zero. */
#include "solve/support.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    integral keys;
    const char *words;
} refusals[] = {
    {{"1/(x-0.5)", "x", "interval(0,1)", "10", NULL}, "x = 0.5"},
    {{"1+1e-40/(x-0.375)", "x", "interval(0,1)", "1e6", NULL}, "x = 0.375"},
    {{"1/(x^2-2)", "x", "interval(0,2)", "10", NULL}, "x = 1.41421"},
    {{"tan(x)", "x^2", "interval(0,2)", "0", NULL}, "x = 1.57079"},
    {{"1/(2-x)", "x", "interval(0,2)", "10", NULL}, "x = 2"},
    {{"exp(x)", "x", "interval(0,inf)", "10", NULL}, "infinity"},
    {{"cos(10*x)", "x", "interval(0,inf)", "10", NULL}, "infinity"},
    {{"1", "r", "space(2)", "0", NULL}, "infinity"},
    {{"1/r^2", "r", "disc(0,0,1)", "10", "0.25,0.5"}, "(0.25, 0.5)"},
    {{"1/((x-0.25)^2+(y-0.5)^2)", "x", "box(0,1,0,1)", "10", NULL}, "(0.25, 0.5)"},
    {{"1/((x-0.25)^2+(y-0.5)^2+(x-0.25)^4)", "x", "box(0,1,0,1)", "10", NULL}, "centre"},
    {{"1/x", "r", "disc(0.3,0.4,1)", "2", NULL}, "the integral of |f| diverges"},
    {{"x/r/(sin(1)^2+cos(1)^2-1)", "0", "box(-1,1,-1,1)", "1", NULL}, "a path was lost"},
    {{"(sin(3)-3*sin(1)+4*sin(1)^3+x)/x", "x", "interval(0,1)", "1", NULL}, "cannot prove"},
    {{"exp(-x)/sin(x)", "x", "interval(1,inf)", "3", NULL}, "x = 3.14159"},
    {{"exp(-x)*log(abs(sin(x)))", "x", "interval(0,inf)", "3", NULL}, "kinks or singularities"},
    {{"exp(-x-y)*abs(sin(x))", "x+y", "orthant(2)", "1", NULL}, "(x, y)"},
    {{"1/(x-1e12-1.5)", "x", "interval(1e12+1,1e12+2)", "1", NULL}, "x = 1000000000001.5"},
    {{"1/(x-3e400)", "x", "interval(1e400,1e401)", "0", NULL}, "x = 3e+400"},
    {{"1/(x-1.5)/(x-2.5)/r", "r", "box(2,3,0,1)", "1", NULL}, "(x, y) = (2.5, "},
};

static const integral zeros[] = {
    {"1", "x", "interval(0,2*pi)", "7", NULL},
    {"sin(x)", "x^2", "interval(-1,1)", "1e6", NULL},
    {"x/r", "r", "box(-1,1,0,1)", "50", NULL},
};

static void test_refusals(nsd_mode mode)
{
    for (size_t k = 0; k < COUNT(refusals); k++) {
        const integral *keys = &refusals[k].keys;
        nsd_result *result = solve(keys, "mode=%s digits=8", mode_names[mode]);
        explain(tap_ok(nsd_result_status(result) == NSD_INACCURATE && !nsd_result_is_certified(result) &&
                           strstr(nsd_result_message(result), refusals[k].words) != NULL,
                       "%s on %s is refused in %s mode, with the words \"%s\"", keys->f, keys->domain,
                       mode_names[mode], refusals[k].words),
                result);
        nsd_result_free(result);
    }
}

/* The fans about the origin that cover this box reach outside it. */
static void test_places(void)
{
    const integral keys = {"cos(x)/r", "r", "box(1,3,1,3)", "100", NULL};
    bool inside = true;
    for (int cap = 100; cap < 30000; cap *= 2) {
        nsd_result *result = solve(&keys, "max-evaluations=%d", cap);
        const char *place = strstr(nsd_result_message(result), "(x, y) = (");
        char *rest = NULL;
        const double x = place != NULL ? strtod(place + strlen("(x, y) = ("), &rest) : 2;
        const double y = place != NULL ? strtod(rest + 1, NULL) : 2;
        inside = explain(x >= 1 && x <= 3 && y >= 1 && y <= 3, result) && inside;
        nsd_result_free(result);
    }
    tap_ok(inside, "a refusal names no place outside the domain");
}

static void test_zero(const integral *keys, nsd_mode mode)
{
    acb_t zero;
    acb_init(zero);
    nsd_result *result = solve(keys, "mode=%s digits=8 abs-tol=1e-10", mode_names[mode]);
    explain(tap_ok(nsd_result_status(result) == NSD_OK && reaches(result, zero) &&
                       nsd_result_error(result) <= 1e-10,
                   "%s on %s is zero within abs-tol in %s mode", keys->f, keys->domain, mode_names[mode]),
            result);
    nsd_result_free(result);

    result = solve(keys, "mode=%s digits=8", mode_names[mode]);
    const bool advised = nsd_result_status(result) == NSD_INACCURATE &&
                         strstr(nsd_result_message(result), "--abs-tol") != NULL;
    explain(tap_ok(reaches(result, zero) && (advised || nsd_result_error(result) == 0),
                   "without it, the zero is exact or abs-tol is advised"),
            result);
    nsd_result_free(result);
    acb_clear(zero);
}

static void test_depth(void)
{
    const integral zero = {"bessely(0,100*x)", NULL, "interval(0,inf)", NULL, NULL};
    nsd_result *result = solve(&zero, "digits=30");
    explain(
        tap_ok(strstr(nsd_result_message(result), "--abs-tol") != NULL && nsd_result_error(result) > 1e-200,
               "the search for a size ends early where no number could make the integral tiny"),
        result);
    nsd_result_free(result);

    const integral tiny[] = {{"expint(1,x)-exp(-x)+1e-140*exp(-2*x)", NULL, "interval(0,inf)", NULL, NULL},
                             {"x*exp(-x^2)*besselj(0,38*x)", NULL, "interval(0,inf)", NULL, NULL}};
    acb_ptr truth = _acb_vec_init(2);
    arb_set_str(acb_realref(truth), "5e-141", 200);
    acb_set_si(truth + 1, -19 * 19);
    acb_exp(truth + 1, truth + 1, 200);
    acb_mul_2exp_si(truth + 1, truth + 1, -1);
    for (size_t k = 0; k < COUNT(tiny); k++) {
        result = solve(&tiny[k], "digits=30");
        explain(
            tap_ok(is_proved_to(result, 30) && reaches(result, truth + k), "it goes on for %s", tiny[k].f),
            result);
        nsd_result_free(result);
    }
    _acb_vec_clear(truth, 2);
}

static bool stopped_with_value(nsd_result *result, const acb_t truth, const char *cause)
{
    return explain(nsd_result_status(result) == NSD_INACCURATE && reaches(result, truth) &&
                       nsd_result_error(result) < 1e-5 && strstr(nsd_result_message(result), cause) != NULL,
                   result);
}

static void test_evaluations(nsd_mode mode, const acb_t truth)
{
    nsd_result *whole = solve(&duct, "mode=%s digits=40", mode_names[mode]);
    const long long cap = nsd_result_evaluations(whole) / 2;
    nsd_result *capped = solve(&duct, "mode=%s digits=40 max-evaluations=%lld", mode_names[mode], cap);
    tap_ok(stopped_with_value(capped, truth, "evaluations") && nsd_result_evaluations(capped) <= cap,
           "half the evaluations give fewer digits in %s mode, and are not exceeded", mode_names[mode]);
    nsd_result_free(capped);
    nsd_result_free(whole);
}

typedef struct {
    double fraction;
    int passes, allowed;
} progress;

static void count_passes(double fraction, void *data)
{
    progress *seen = data;
    seen->passes += fraction < seen->fraction;
    seen->fraction = fraction;
}

static int cancel_later(void *data)
{
    const progress *seen = data;
    return seen->passes >= seen->allowed;
}

static void test_cancel(const acb_t truth)
{
    nsd_problem *problem = problem_of(&duct);
    nsd_options *options = options_of("digits=40");
    nsd_result *result = nsd_result_new();
    progress seen = {.allowed = 1000};
    nsd_options_set_progress(options, count_passes, &seen);
    nsd_options_set_cancel(options, cancel_later, &seen);
    tap_ok(nsd_integrate(result, problem, options) == NSD_OK,
           "a callback that never cancels changes nothing");

    seen = (progress){.allowed = seen.passes};
    nsd_integrate(result, problem, options);
    tap_ok(stopped_with_value(result, truth, "cancelled"),
           "cancelling the last pass leaves the value before it");

    seen = (progress){0};
    tap_ok(nsd_integrate(result, problem, options) == NSD_INACCURATE && !nsd_result_has_value(result),
           "cancelling at once leaves no value");
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

int main(void)
{
    for (int mode = 0; mode <= NSD_DOUBLE; mode++) {
        test_refusals((nsd_mode)mode);
        for (size_t k = 0; k < COUNT(zeros); k++)
            test_zero(&zeros[k], (nsd_mode)mode);
    }

    test_places();
    test_depth();

    /* The duct's value, from its one-dimensional form. */
    acb_t truth;
    acb_init(truth);
    arb_set_str(acb_realref(truth), "[2.0760286669752704808354143170671259834e-5 +/- 1e-41]", 200);
    arb_set_str(acb_imagref(truth), "[5.2676963891390144015079416269415061803e-5 +/- 1e-41]", 200);
    test_evaluations(NSD_CERTIFIED, truth);
    test_evaluations(NSD_MP, truth);
    test_cancel(truth);
    nsd_result *result = solve(&duct, "digits=300 timeout=1");
    tap_ok(stopped_with_value(result, truth, "timeout"), "a timeout leaves the best value so far");
    nsd_result_free(result);
    acb_clear(truth);
    return tap_done();
}
