/* The stages on their own: paths, planned rules, the caller's amplitude and the sketch. */
#include "api/setup.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#include "tap.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static nsd_points *points;
static nsd_result *entry;

static void get(acb_t value, size_t row, size_t column)
{
    (void)nsd_points_get(entry, points, row, column);
    nsd_result_get_acb(value, entry);
}

static double complex number(size_t row, size_t column)
{
    return nsd_points_real(points, row, column) + nsd_points_imag(points, row, column) * I;
}

/* ---- Paths ---- */

static nsd_status find_path(const char *problem_text, const char *angles, const char *start, long count,
                            const char *options_text)
{
    nsd_problem *problem = problem_of(problem_text);
    nsd_options *options = options_of(options_text);
    const nsd_status status = nsd_path(points, problem, angles, start, count, options);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status;
}

/* True if each entry of the column holds the formula's value at that row's p, and is this narrow. */
static bool column_encloses(size_t column, const char *formula, const nsd_points *exact_p, double width)
{
    nsd_problem *names = nsd_problem_new();
    acb_ptr values = _acb_vec_init(2);
    bool holds = nsd_points_rows(points) == nsd_points_rows(exact_p);
    for (size_t row = 0; holds && row < nsd_points_rows(points); row++) {
        (void)nsd_points_get(entry, exact_p, row, 0);
        (void)nsd_problem_let(names, "node", nsd_result_real_text(entry));
        value_of(values, names, formula);
        get(values + 1, row, column);
        holds = acb_overlaps(values, values + 1) && relative_error(values + 1, values) < width;
    }
    _acb_vec_clear(values, 2);
    nsd_problem_free(names);
    return holds;
}

static void test_paths(void)
{
    static const struct {
        const char *name, *problem, *angles, *start, *alpha, *p, *rho, *drho;
    } paths[] = {{"r + r^2, far beyond its branch point", "g = r + r^2; domain = space(2); omega = 1", "pi/4",
                  "0", "1", "node", "(sqrt(1 + 4*i*node) - 1)/2", "i/sqrt(1 + 4*i*node)"},
                 {"a cube, from the boundary", "g = x^3; domain = interval(0,1); omega = -7", "0", "1", "1",
                  "node/7", "(1 - i*node/7)^(1/3)", "-i/3*(1 - i*node/7)^(-2/3)"},
                 {"a cube, to the left of its stationary point",
                  "g = x^3; domain = interval(-1,1); omega = 8", "pi", "0", "3", "node^3/8",
                  "exp(-i*pi/6)*node/2", "exp(-i*pi/6)*4/(3*node^2)"},
                 {"a root whose argument is negative on it",
                  "g = sqrt(x^2 + 2*y^2 + 3*z^2); domain = space(3); omega = 1e30", "pi/2, pi/2", "0", "1",
                  "node/1e30", "i*node/1e30/sqrt(3)", "i/sqrt(3)"},
                 {"a fractional power of a kink", "g = abs(x)^(3/2); domain = space(1); omega = 1", "pi", "0",
                  "3", "node^3", "exp(i*pi/3)*node^2", "2/3*exp(i*pi/3)/node"}};
    static const char *const modes[] = {"digits=40", "mode=mp digits=40 bound=yes", "mode=double bound=yes"};
    nsd_points *rule = nsd_points_new();
    nsd_options *fine = options_of("digits=120");
    for (size_t k = 0; k < COUNT(paths); k++) {
        bool holds = nsd_gauss(rule, paths[k].alpha, NULL, 7, fine) == NSD_OK;
        for (size_t j = 0; holds && j < COUNT(modes); j++) {
            const double width = j < 2 ? 1e-40 : 1e-12;
            holds = find_path(paths[k].problem, paths[k].angles, paths[k].start, 7, modes[j]) == NSD_OK &&
                    column_encloses(0, paths[k].p, rule, width) &&
                    column_encloses(1, paths[k].rho, rule, width) &&
                    column_encloses(2, paths[k].drho, rule, width) && nsd_result_is_certified(entry);
        }
        if (!tap_ok(holds, "in all modes the radii hold the path of %s", paths[k].name))
            tap_note("%s", nsd_points_message(points));
    }
    nsd_options_free(fine);
    nsd_points_free(rule);

    tap_ok(find_path("g = r; domain = space(2); omega = 1", "0", "0", 2, "mode=mp") == NSD_OK &&
               cabs(number(0, 3) - (2 + sqrt(2)) / 4) < 1e-15 &&
               nsd_points_get(entry, points, 0, 1) == NSD_OK && !nsd_result_is_certified(entry),
           "a path in mp has Laguerre's weights, and claims no proof");
    tap_ok(find_path("g = r; domain = space(2)", "0", "0", 1, "") == NSD_OK && cabs(number(0, 1) - I) < 1e-15,
           "a path takes omega to be 1 where it is not set");
    /* On x = i t the phase is i sin(t), which turns back at p = 1. */
    tap_ok(find_path("g = sinh(x); domain = interval(0,1); omega = 1", "0", "0", 3, "") == NSD_INACCURATE &&
               nsd_points_rows(points) >= 1 && cabs(number(0, 1) - I * asin(creal(number(0, 0)))) < 1e-15,
           "a path that runs into a stationary point gives status 3 and its points so far");
}

static void test_path_refusals(void)
{
    static const struct {
        const char *problem, *angles, *start, *cause;
        long count;
        nsd_status status;
    } refusals[] = {{"g = r; domain = space(3); omega = 1", "0", "0", "2 numbers", 3, NSD_INVALID},
                    {"g = r; domain = space(2); omega = 1", "i", "0", "real", 3, NSD_INVALID},
                    {"g = r; domain = space(2); omega = 1", NULL, "0", "missing", 3, NSD_INVALID},
                    {"g = r; domain = space(2); omega = 1", "0", "-1", "negative", 3, NSD_INVALID},
                    {"g = r; domain = space(2); omega = 1", "0", "0", "from 1 to", 0, NSD_INVALID},
                    {"g = r; domain = space(2); omega = 0", "0", "0", "omega = 0", 3, NSD_INVALID},
                    {"g = x; domain = space(1); omega = 1", "1", "0", "0 or pi", 3, NSD_INVALID},
                    {"g = x; domain = space(2); omega = 1", "pi/2", "0", "constant", 3, NSD_INACCURATE},
                    {"g = 1/r; domain = space(2); omega = 1", "0", "0", "singular", 3, NSD_INACCURATE}};
    for (size_t k = 0; k < COUNT(refusals); k++)
        if (!tap_ok(find_path(refusals[k].problem, refusals[k].angles, refusals[k].start, refusals[k].count,
                              "") == refusals[k].status &&
                        strstr(nsd_points_message(points), refusals[k].cause) != NULL &&
                        nsd_points_rows(points) == 0,
                    "a path's refusal names its cause: %s", refusals[k].cause))
            tap_note("%s", nsd_points_message(points));
}

/* ---- Planned rules ---- */

static nsd_status plan(const char *problem_text, const char *power, double bandwidth,
                       const char *options_text)
{
    nsd_problem *problem = problem_of(problem_text);
    nsd_options *options = options_of(options_text);
    if (power != NULL)
        (void)nsd_problem_set_amplitude_power(problem, power);
    const nsd_status status = nsd_plan_rule(points, problem, bandwidth, options);
    if (status == NSD_INACCURATE)
        tap_note("%s", nsd_points_message(points));
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status;
}

/* The relative error of the rule for h = exp(i wavenumber * column). */
static double wave_error(size_t column, slong wavenumber, const char *expected)
{
    acb_ptr v = _acb_vec_init(3);
    for (size_t row = 0; row < nsd_points_rows(points); row++) {
        get(v + 1, row, column);
        get(v + 2, row, nsd_points_columns(points) - 2);
        acb_get_mid(v + 1, v + 1);
        acb_get_mid(v + 2, v + 2);
        acb_mul_si(v + 1, v + 1, wavenumber, TEST_BITS);
        acb_mul_onei(v + 1, v + 1);
        acb_exp(v + 1, v + 1, TEST_BITS);
        acb_addmul(v, v + 1, v + 2, TEST_BITS);
    }
    value_of(v + 1, NULL, expected);
    const double error = relative_error(v, v + 1);
    _acb_vec_clear(v, 3);
    return error;
}

static void test_rules(void)
{
    const char *const line = "g = x; domain = interval(1,2); omega = 200";
    const char *const slower = "(exp(280*i) - exp(140*i))/(140*i)";
    tap_ok(plan(line, NULL, 60, "digits=25") == NSD_OK &&
               wave_error(0, 0, "(exp(400*i) - exp(200*i))/(200*i)") < 1e-25 &&
               wave_error(0, -60, slower) < 1e-24 &&
               wave_error(0, 60, "(exp(520*i) - exp(260*i))/(260*i)") < 1e-24,
           "one rule on a line serves the waves at both edges of its band");
    tap_ok(plan(line, NULL, 0, "digits=25") == NSD_OK && wave_error(0, -60, slower) > 1e-10,
           "a rule without bandwidth does not serve them");
    tap_ok(plan("g = r; domain = disc(0,0,1); omega = 300", "-1", 20, "mode=double digits=10") == NSD_OK &&
               wave_error(2, -20, "2*pi*(exp(280*i) - 1)/(280*i)") < 1e-9,
           "a rule holds the declared power, and serves a wave in r");
    tap_ok(nsd_points_columns(points) == 5 && strcmp(nsd_points_column_name(points, 1), "x2") == 0 &&
               strcmp(nsd_points_column_name(points, 4), "part") == 0 && creal(number(0, 4)) == 1 &&
               creal(number(nsd_points_rows(points) - 1, 4)) > 1,
           "its columns are the coordinates, r, the weight and the part");
    tap_ok(plan("g = x + 2*y; domain = box(1,2,1,3); omega = 40", NULL, 5, "mode=double digits=9") ==
                   NSD_OK &&
               wave_error(1, 5, "(exp(80*i) - exp(40*i))*(exp(255*i) - exp(85*i))/(-40*85)") < 1e-8,
           "a rule on a box serves a wave in y");
    tap_ok(plan("f = x; g = x^2; domain = interval(-1,1); omega = 1e-20", NULL, 1, "mode=double digits=10") ==
                   NSD_OK &&
               wave_error(0, 1, "2*i*(sin(1) - cos(1))") < 1e-9,
           "there is a rule even where the integral for h = 1 cancels");
    tap_ok(plan("g = r; domain = space(2); omega = 3", NULL, 0, "radial-points=1 angular=trapezoid:4") ==
                   NSD_OK &&
               nsd_points_rows(points) == 4 && wave_error(2, 1, "-2*pi/9*exp(-1/3)") < 1e-30,
           "with a fixed rule's options, the nodes are that rule's");
    tap_ok(plan(line, NULL, -1, "") == NSD_INVALID && plan(line, NULL, NAN, "") == NSD_INVALID,
           "a bandwidth must be a number, and not negative");
    tap_ok(plan("g = r; domain = space(2); omega = 3", NULL, 1, "") == NSD_INVALID &&
               strstr(nsd_points_message(points), "bounded") != NULL,
           "a planned rule needs a bounded domain");
}

static void test_rules_of_other_kinds(void)
{
    static const char *const cases[][3] = {
        {"a whole integrand", "f = cos(200*x); domain = interval(1,2)",
         "(exp(406*i) - exp(203*i))/(406*i) - (exp(-394*i) - exp(-197*i))/(394*i)"},
        {"a complex omega", "g = x; omega = 200+i; domain = interval(1,2)",
         "(exp(406*i - 2) - exp(203*i - 1))/(203*i - 1)"},
        {"a step", "f = heaviside(x-1); g = x; omega = 200; domain = interval(-1,2)",
         "(exp(406*i) - exp(203*i))/(203*i)"},
        {"a contour", "g = x; omega = 200; domain = contour(1,1+i,2)", "(exp(406*i) - exp(203*i))/(203*i)"},
        {"a closed contour", "f = 1/(x-1); domain = contour(-i,3,i,-i)", "2*pi*i*exp(3*i)"},
        {"a Bessel function", "f = x*spherical_jn(0,200*x); domain = interval(0,1)",
         "((1 - exp(203*i))/406 + (1 - exp(-197*i))/394)/200"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        tap_ok(plan(cases[k][1], NULL, 3, "digits=15") == NSD_OK && wave_error(0, 3, cases[k][2]) < 1e-13,
               "a rule for %s serves a wave in x", cases[k][0]);
    tap_ok(plan("f = 1/x; domain = interval(-1,2); poles = principal", NULL, 3, "") == NSD_INVALID &&
               strstr(nsd_points_message(points), "principal") != NULL,
           "there is no rule for a principal value");
}

/* ---- The caller's amplitude: 1 / (x - pole), which has no value if the pole is NULL ---- */

static int pole_in_double(double *value, const double *x, const double *r, int dimension, void *pole)
{
    (void)r, (void)dimension;
    if (pole == NULL)
        return 1;
    const double complex h = 1 / (x[0] + x[1] * I - *(const double complex *)pole);
    value[0] = creal(h);
    value[1] = cimag(h);
    return 0;
}

static int pole_in_mpc(mpc_ptr value, mpc_srcptr x, mpc_srcptr r, int dimension, void *pole)
{
    (void)r, (void)dimension;
    if (pole == NULL)
        return 1;
    const double complex place = *(const double complex *)pole;
    mpc_set_d_d(value, creal(place), cimag(place), MPC_RNDNN);
    mpc_sub(value, x, value, MPC_RNDNN);
    mpc_ui_div(value, 1, value, MPC_RNDNN);
    return 0;
}

static int pole_in_acb(acb_ptr value, acb_srcptr x, acb_srcptr r, int dimension, void *pole, slong order,
                       slong prec)
{
    (void)r, (void)dimension, (void)order;
    if (pole == NULL)
        return 1;
    const double complex place = *(const double complex *)pole;
    acb_set_d_d(value, creal(place), cimag(place));
    acb_sub(value, x, value, prec);
    acb_inv(value, value, prec);
    return 0;
}

static nsd_status integrate_own(nsd_mode given, double complex *pole, const char *options_text)
{
    nsd_problem *problem = problem_of("g = x; domain = interval(-1,1); omega = 200");
    nsd_options *options = options_of(options_text);
    nsd_problem_set_amplitude_double(problem, given == NSD_DOUBLE ? pole_in_double : NULL, pole);
    nsd_problem_set_amplitude_mpc(problem, given == NSD_MP ? pole_in_mpc : NULL, pole);
    nsd_problem_set_amplitude_acb(problem, given == NSD_CERTIFIED ? pole_in_acb : NULL, pole);
    const nsd_status status = nsd_integrate(entry, problem, options);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status;
}

static void test_own_amplitudes(void)
{
    static const char *const modes[] = {
        [NSD_CERTIFIED] = "mode=certified", [NSD_MP] = "mode=mp", [NSD_DOUBLE] = "mode=double digits=10"};
    double complex pole = 0.25 + I / 64;
    acb_ptr values = _acb_vec_init(2);
    /* By quadrature in mpmath. The pole's own term is most of it. */
    value_of(values, NULL,
             "0.07013398606885810532458201548136462444404 + 0.2610844375167225938843409873653877109373*i");
    for (int mode = 0; mode < 3; mode++) {
        const nsd_status status = integrate_own((nsd_mode)mode, &pole, modes[mode]);
        nsd_result_get_acb(values + 1, entry);
        if (!tap_ok(status == NSD_OK &&
                        relative_error(values + 1, values) < (mode == NSD_DOUBLE ? 3e-10 : 3e-30),
                    "with %s and that mode's function alone, the caller's pole beside the line is seen",
                    modes[mode]))
            tap_note("%s; %s", nsd_result_text(entry), nsd_result_message(entry));
        tap_ok(integrate_own((nsd_mode)mode, NULL, modes[mode]) == NSD_INACCURATE &&
                   !nsd_result_is_certified(entry),
               "with %s, a function that has no value gives status 3", modes[mode]);
    }
    tap_ok(integrate_own(NSD_DOUBLE, &pole, "") == NSD_INVALID &&
               strstr(nsd_result_message(entry), "amplitude_acb") != NULL,
           "a mode without its function is refused, with the function's name");
    value_of(values, NULL, "i/200*(exp(-200*i)/(-5/4 + i/200 - i/64) - exp(200*i)/(3/4 + i/200 - i/64))");
    const nsd_status status = integrate_own(NSD_MP, &pole, "radial-points=1");
    nsd_result_get_acb(values + 1, entry);
    tap_ok(status == NSD_OK && relative_error(values + 1, values) < 3e-30,
           "a fixed rule calls the caller's function at its nodes");
    _acb_vec_clear(values, 2);
}

/* ---- The sketch ---- */

static nsd_status sketch(const char *problem_text, const char *options_text)
{
    nsd_problem *problem = problem_of(problem_text);
    nsd_options *options = options_of(options_text);
    const nsd_status status = nsd_sketch(points, problem, options);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status;
}

static bool is_of_kind(size_t row, nsd_curve_kind kind)
{
    return creal(number(row, 3)) == kind;
}

static bool starts_curve(size_t row)
{
    return row == 0 || number(row, 2) != number(row - 1, 2);
}

static bool has_start(nsd_curve_kind kind, double x, double y)
{
    for (size_t row = 0; row < nsd_points_rows(points); row++)
        if (is_of_kind(row, kind) && starts_curve(row) && number(row, 0) == x && number(row, 1) == y)
            return true;
    return false;
}

/* For g = r^2: along each path, g keeps its real part and its imaginary part grows. */
static bool paths_descend(void)
{
    size_t steps = 0;
    double complex last = 0;
    for (size_t row = 0; row < nsd_points_rows(points); row++) {
        const double complex phase = number(row, 0) * number(row, 0) + number(row, 1) * number(row, 1);
        if ((is_of_kind(row, NSD_CURVE_PATH) || is_of_kind(row, NSD_CURVE_SHEET)) && !starts_curve(row)) {
            if (fabs(creal(phase - last)) > 1e-12 || cimag(phase - last) <= 0)
                return false;
            steps++;
        }
        last = phase;
    }
    return steps > 0;
}

static bool outline_is_circle(double x, double y, double radius)
{
    size_t count = 0;
    for (size_t row = 0; row < nsd_points_rows(points); row++)
        if (is_of_kind(row, NSD_CURVE_BOUNDARY)) {
            if (fabs(hypot(cabs(number(row, 0) - x), cabs(number(row, 1) - y)) - radius) > 1e-12)
                return false;
            count++;
        }
    return count > 20;
}

static void test_sketches(void)
{
    static const char *const options[] = {"", "radial-points=3"};
    for (size_t k = 0; k < COUNT(options); k++)
        tap_ok(sketch("f = r; g = r^2; domain = box(0,1,0,2); omega = 1e5", options[k]) == NSD_OK &&
                   paths_descend() && has_start(NSD_CURVE_PATH, 0, 0) && has_start(NSD_CURVE_PATH, 1, 0) &&
                   has_start(NSD_CURVE_PATH, 0, 2) && has_start(NSD_CURVE_PATH, 1, 2) &&
                   has_start(NSD_CURVE_CENTRE, 0, 0),
               "%s paths descend from a box's four corners", k == 0 ? "the plan's" : "a fixed rule's");
    tap_ok(sketch("f = 1/r; g = r^2; domain = disc(0,0,2); omega = 1e3", "") == NSD_OK &&
               outline_is_circle(0, 0, 2) && paths_descend(),
           "a disc's outline is its circle, and its paths descend");
    tap_ok(sketch("f = 1/r^3; g = r; domain = star(3); centre = 1, 2; omega = 9", "") == NSD_INACCURATE &&
               outline_is_circle(1, 2, 3) && has_start(NSD_CURVE_CENTRE, 1, 2),
           "without a plan there is still the outline, with status 3");
}

int main(void)
{
    points = nsd_points_new();
    entry = nsd_result_new();
    test_paths();
    test_path_refusals();
    test_rules();
    test_rules_of_other_kinds();
    test_own_amplitudes();
    test_sketches();
    nsd_points_free(points);
    nsd_result_free(entry);
    nsd_thread_cleanup();
    return tap_done();
}
