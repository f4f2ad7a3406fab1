/* A program written against release 1.0.0. It calls every function of that header, and holds the
   answers to closed forms. Its argument is the path of wave.nsd. */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mpc.h>
#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#else
#include <acb.h>
#endif
#include <nsdquad.h>

#define PI 3.14159265358979323846
#define EXPECT(fact) expect((fact), #fact, __LINE__)

static const char *const modes[] = {[NSD_CERTIFIED] = "certified", [NSD_MP] = "mp", [NSD_DOUBLE] = "double"};
static const char wave_text[] = "let a = 1\nf = exp(-x)\ng = x\ndomain = interval(0, a)\nomega = 30\n";

static int failures;
static nsd_problem *problem;
static nsd_options *options;
static nsd_result *result;
static nsd_points *points;

static void expect(int holds, const char *fact, int line)
{
    if (!holds)
        printf("line %d: %s is false\n", line, fact);
    failures += !holds;
}

static int is_text(const char *found, const char *expected)
{
    return found != NULL && strcmp(found, expected) == 0;
}

static int is_near(double complex found, double complex expected)
{
    return cabs(found - expected) <= 1e-11 * cabs(expected);
}

/* The integral of exp(-x) exp(i omega x) from 0 to a. */
static double complex wave(double omega, double a)
{
    return (cexp((I * omega - 1) * a) - 1) / (I * omega - 1);
}

static double complex value(void)
{
    return nsd_result_real(result) + I * nsd_result_imag(result);
}

static int integrates_to(double complex expected)
{
    return nsd_integrate(result, problem, options) == NSD_OK && is_near(value(), expected);
}

static double complex entry(size_t row, const char *name)
{
    size_t column = 0;
    while (column < nsd_points_columns(points) && !is_text(nsd_points_column_name(points, column), name))
        column++;
    return nsd_points_real(points, row, column) + I * nsd_points_imag(points, row, column);
}

static int columns_start_with(const char *names)
{
    char found[200] = "";
    for (size_t k = 0; k < nsd_points_columns(points); k++)
        snprintf(found + strlen(found), sizeof found - strlen(found), "%s ",
                 nsd_points_column_name(points, k));
    return strncmp(found, names, strlen(names)) == 0;
}

static void start(const char *text)
{
    nsd_problem_free(problem);
    nsd_options_free(options);
    problem = nsd_problem_new();
    options = nsd_options_new();
    EXPECT(nsd_problem_parse(problem, text, strlen(text), "typed") == NSD_OK);
}

static void use_problems(const char *path)
{
    start("");
    EXPECT(nsd_problem_read(problem, path) == NSD_OK && nsd_problem_check(problem) == NSD_OK);
    EXPECT(is_text(nsd_problem_message(problem), "") && nsd_problem_dimension(problem) == 1);
    EXPECT(is_text(nsd_problem_get(problem, "g"), "x") && nsd_problem_get(problem, "centre") == NULL);
    EXPECT(is_text(nsd_problem_name(problem, 0), "a") && nsd_problem_name(problem, 1) == NULL);

    nsd_problem *const copy = nsd_problem_copy(problem);
    EXPECT(nsd_problem_let(copy, "a", "2") == NSD_OK && nsd_problem_set(copy, "omega", "-7") == NSD_OK);
    EXPECT(nsd_problem_set(copy, "center", "1/2") == NSD_OK);
    EXPECT(nsd_integrate(result, problem, NULL) == NSD_OK && is_near(value(), wave(30, 1)));
    start(nsd_problem_text(copy));
    nsd_problem_free(copy);
    EXPECT(integrates_to(wave(-7, 2)));
    EXPECT(nsd_evaluate(result, problem, "a*pi", 0) == NSD_OK && is_near(value(), 2 * PI));
    EXPECT(nsd_evaluate(result, NULL, "sqrt(2)", 40) == NSD_OK);
    EXPECT(strncmp(nsd_result_real_text(result), "1.41421356237309504880168872420969807856", 40) == 0);
}

static void meet_faults(void)
{
    start(wave_text);
    EXPECT(nsd_problem_set(problem, "no such key", "1") == NSD_INVALID && *nsd_problem_message(problem));
    EXPECT(nsd_problem_parse(problem, "f x^2", 5, "origin.nsd") == NSD_INVALID);
    EXPECT(strstr(nsd_problem_message(problem), "origin.nsd") != NULL && integrates_to(wave(30, 1)));
    EXPECT(nsd_options_set(options, "digits", "many") == NSD_INVALID && *nsd_options_message(options));
    EXPECT(nsd_gauss(points, "-1", NULL, 2, NULL) == NSD_INVALID && *nsd_points_message(points));
    start("g = x");
    EXPECT(nsd_integrate(result, problem, options) == NSD_INVALID &&
           nsd_result_status(result) == NSD_INVALID);
    EXPECT(*nsd_result_message(result) && !nsd_result_has_value(result) && isnan(nsd_result_real(result)));
}

static void use_options(void)
{
    static const char *const settings[][2] = {
        {"mode", "mp"},         {"digits", "14"},           {"abs-tol", "1e-30"}, {"bound", "yes"},
        {"jobs", "2"},          {"max-evaluations", "1e9"}, {"timeout", "1000"},  {"radial-points", "20"},
        {"angular", "gauss:4"}, {"weight", "matched"},      {"part", "all"},      {"scheme", "polar"}};
    start("f = exp(-r^2)\ng = r^2\ndomain = space(2)\nomega = 30");
    EXPECT(nsd_options_mode(options) == NSD_CERTIFIED && nsd_options_digits(options) == 30);
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++)
        EXPECT(nsd_options_set(options, settings[k][0], settings[k][1]) == NSD_OK);
    EXPECT(integrates_to(PI / (1 - 30 * I)) && nsd_result_is_certified(result));
    nsd_options *const copy = nsd_options_copy(options);
    EXPECT(nsd_options_set(options, "digits", NULL) == NSD_OK && nsd_options_get(options, "digits") == NULL);
    EXPECT(is_text(nsd_options_get(copy, "digits"), "14") && nsd_options_mode(copy) == NSD_MP);
    nsd_options_free(copy);
}

static void read_numbers(double complex expected)
{
    mpc_t number;
    acb_t ball;
    mpc_init2(number, 2);
    acb_init(ball);
    nsd_result_get_mpc(number, result);
    nsd_result_get_acb(ball, result);
    EXPECT(is_near(mpfr_get_d(mpc_realref(number), MPFR_RNDN), creal(expected)));
    EXPECT(is_near(arf_get_d(arb_midref(acb_imagref(ball)), ARF_RND_NEAR), cimag(expected)));
    mpc_clear(number);
    acb_clear(ball);
    EXPECT(is_near(strtod(nsd_result_real_text(result), NULL), creal(expected)));
    EXPECT(is_near(strtod(nsd_result_imag_text(result), NULL), cimag(expected)));
    EXPECT(is_near(strtod(nsd_result_text(result), NULL), creal(expected)));
    EXPECT(strstr(nsd_result_text(result), " + ") != NULL && strstr(nsd_result_text(result), " i") != NULL);
}

static void use_results(void)
{
    start(wave_text);
    for (int mode = NSD_CERTIFIED; mode <= NSD_DOUBLE; mode++) {
        EXPECT(nsd_options_set(options, "mode", modes[mode]) == NSD_OK && integrates_to(wave(30, 1)));
        EXPECT(nsd_result_status(result) == NSD_OK && (int)nsd_result_mode(result) == mode);
        EXPECT(nsd_result_has_value(result) && !nsd_result_is_certified(result) == (mode != NSD_CERTIFIED));
        EXPECT(nsd_result_error(result) >= 0 && nsd_result_error(result) <= 1e-12 * cabs(value()));
        EXPECT(strtod(nsd_result_error_text(result), NULL) <=
               (mode == NSD_DOUBLE ? 1e-12 : 1e-30) * cabs(value()));
        EXPECT(nsd_result_evaluations(result) > 0 && nsd_result_seconds(result) >= 0);
        read_numbers(wave(30, 1));
    }
}

static void count_progress(double fraction, void *calls)
{
    EXPECT(fraction >= 0 && fraction <= 1);
    ++*(int *)calls;
}

static int cancel_if_asked(void *asked)
{
    return *(const int *)asked;
}

static void use_callbacks(void)
{
    int calls = 0, asked = 0;
    start(wave_text);
    nsd_options_set(options, "jobs", "1");
    nsd_options_set_progress(options, count_progress, &calls);
    nsd_options_set_cancel(options, cancel_if_asked, &asked);
    EXPECT(integrates_to(wave(30, 1)) && calls > 0);
    asked = 1;
    start("f = y*cos(x)/r\ng = r\ndomain = box(0,1,0,2)\nomega = 100");
    nsd_options_set_cancel(options, cancel_if_asked, &asked);
    EXPECT(nsd_integrate(result, problem, options) == NSD_INACCURATE);
}

/* h = c r in each number type, where `data` points to c. */
static int scale_double(double *h, const double *x, const double *r, int dimension, void *data)
{
    h[0] = *(const int *)data * r[0];
    h[1] = *(const int *)data * r[1];
    return dimension != 2 || x == NULL;
}

static int scale_mpc(mpc_ptr h, mpc_srcptr x, mpc_srcptr r, int dimension, void *data)
{
    mpc_mul_si(h, r, *(const int *)data, MPC_RNDNN);
    return dimension != 2 || x == NULL;
}

static int scale_acb(acb_ptr h, acb_srcptr x, acb_srcptr r, int dimension, void *data, slong order,
                     slong prec)
{
    acb_mul_si(h, r, *(const int *)data, prec);
    return dimension != 2 || x == NULL || order > 1;
}

static void use_amplitudes(void)
{
    static int factor = 3;
    const double complex rate = 50 * I - 1, radial = (cexp(rate) * (rate - 1) + 1) / (rate * rate);
    start("f = exp(-r)\ng = r\ndomain = disc(0,0,1)\nomega = 50");
    EXPECT(nsd_problem_set_amplitude_power(problem, "-1") == NSD_OK);
    nsd_problem_set_amplitude_double(problem, scale_double, &factor);
    nsd_problem_set_amplitude_mpc(problem, scale_mpc, &factor);
    nsd_problem_set_amplitude_acb(problem, scale_acb, &factor);
    nsd_options_set(options, "digits", "12");
    for (int mode = NSD_CERTIFIED; mode <= NSD_DOUBLE; mode++)
        EXPECT(nsd_options_set(options, "mode", modes[mode]) == NSD_OK && integrates_to(6 * PI * radial));
}

static void use_rules_and_paths(void)
{
    start("g = r^2\ndomain = space(2)\nomega = 1");
    EXPECT(nsd_gauss(points, "1", NULL, 2, NULL) == NSD_OK && nsd_points_rows(points) == 2);
    EXPECT(columns_start_with("node weight ") && isnan(nsd_points_real(points, 2, 0)));
    EXPECT(is_near(entry(0, "node"), 2 - sqrt(2)) && is_near(entry(0, "weight"), (2 + sqrt(2)) / 4));
    EXPECT(nsd_points_get(result, points, 1, 0) == NSD_OK && is_near(value(), 2 + sqrt(2)));
    EXPECT(nsd_gauss(points, "2", "1", 1, options) == NSD_OK && is_near(entry(0, "node"), sqrt(PI) / 2));

    EXPECT(nsd_path(points, problem, "pi/4", "0", 1, options) == NSD_OK && nsd_points_rows(points) == 1);
    EXPECT(columns_start_with("p rho drho weight ") && is_near(entry(0, "p"), 1 / PI));
    EXPECT(is_near(entry(0, "rho"), csqrt(I / PI)) && is_near(entry(0, "drho"), I / (2 * csqrt(I / PI))));
}

static void use_plans(void)
{
    start("g = x\ndomain = interval(0, 1)\nomega = 300");
    nsd_options_set(options, "digits", "13");
    EXPECT(nsd_plan_rule(points, problem, 1, options) == NSD_OK && columns_start_with("x1 r weight part "));
    double complex sum = 0;
    for (size_t row = 0; row < nsd_points_rows(points); row++)
        sum += entry(row, "weight") * cexp(I * entry(row, "x1"));
    EXPECT(is_near(sum, (cexp(301 * I) - 1) / (301 * I)));

    int seen[NSD_CURVE_SHEET + 1] = {0};
    start("f = 1/r\ng = r\ndomain = box(0,1,0,2)\nomega = 1000");
    EXPECT(nsd_sketch(points, problem, NULL) == NSD_OK && columns_start_with("x1 x2 curve kind "));
    for (size_t row = 0; row < nsd_points_rows(points); row++) {
        const int kind = (int)creal(entry(row, "kind"));
        if (kind >= 0 && kind <= NSD_CURVE_SHEET)
            seen[kind]++;
        if (kind == NSD_CURVE_CENTRE)
            EXPECT(entry(row, "x1") == 0 && entry(row, "x2") == 0);
    }
    EXPECT(seen[NSD_CURVE_BOUNDARY] > 0 && seen[NSD_CURVE_CENTRE] == 1 && seen[NSD_CURVE_PATH] > 0);
}

int main(int count, char **words)
{
    if (count != 2)
        return 2;
    result = nsd_result_new();
    points = nsd_points_new();
    EXPECT(strtol(nsd_version(), NULL, 10) >= 1);
    EXPECT(NSD_MAX_DIMENSION >= 8 && NSD_MAX_DIGITS >= 10000 && NSD_MAX_GAUSS_POINTS >= 1000);
    use_problems(words[1]);
    meet_faults();
    use_options();
    use_results();
    use_callbacks();
    use_amplitudes();
    use_rules_and_paths();
    use_plans();
    nsd_points_free(points);
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
    nsd_thread_cleanup();
    return failures > 0;
}
