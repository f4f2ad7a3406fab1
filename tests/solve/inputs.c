/* A problem is compiled once, and each row gets what it would have got alone. */
#include "api/objects.h"
#include "solve/support.h"

#include <complex.h>
#include <string.h>

static const char piston[] = "omega/(2*pi*i*sqrt(r^2+b^2))";

static nsd_problem *problem_with(const integral *keys, double a, double b)
{
    nsd_problem *problem = problem_of(keys);
    nsd_problem_bind(problem, "a", a);
    nsd_problem_bind(problem, "b", b);
    return problem;
}

static void test_built_once(void)
{
    static const struct {
        const char *where;
        integral keys;
    } cases[] = {
        {"a piston's field point", {piston, "sqrt(r^2+b^2)", "disc(0,0,1)", "40", "a,0"}},
        {"the centre of an element", {"1/r", "r", "polygon(0,0,1,0,0.2,0.9)", "40", "a,b"}},
        {"a vertex", {"1/r", "r", "polygon(0,0,3*a,0,b,0.9)", "40", "0.5,0.2"}},
        {"a box whose size holds omega", {"cos(x)/r", "r", "box(0,30*a/omega,0,b)", "40", NULL}},
        {"a phase with stationary points", {"exp(b*x)", "x^4-a*x^2+x/50", "interval(-1,1)", "40", NULL}},
        {"a kink and a logarithm", {"abs(x-a)*log(x)/(b+x^2)", "x", "interval(0,1)", "40", NULL}},
        {"a wave of the amplitude", {"sin(a*omega*x)/(b+x)", "x", "interval(1,inf)", "40", NULL}},
        {"a star", {"1/r", "r", "star(1+a*b*cos(theta))", "40", NULL}},
    };
    nsd_result *result = nsd_result_new();
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_problem *problem = problem_with(&cases[k].keys, 0.4, 0.3);
        bool solved = true;
        for (int row = 0; row < 6; row++) {
            char settings[40];
            (void)snprintf(settings, sizeof settings, "mode=%s digits=6", mode_names[row % 3]);
            nsd_options *options = options_of(settings);
            nsd_problem_bind_decimal(problem, "a", 400 + row, -3);
            nsd_problem_bind_decimal(problem, "b", 300 - row, -3);
            nsd_problem_bind_decimal(problem, "omega", 400 + row, -1);
            solved = explain(nsd_integrate(result, problem, options) == NSD_OK, result) && solved;
            nsd_options_free(options);
        }
        tap_ok(solved && nsd_cache_builds(problem->slot->cache) == 3,
               "%s: one model, and one set of charts for each planner, serve all rows in all modes",
               cases[k].where);
        nsd_problem_free(problem);
    }
    nsd_result_free(result);
}

/* The scout leaves so high a power to the planner, which makes a survey. */
static void test_plan_is_kept(void)
{
    nsd_problem *problem = problem_with(&(integral){"(1+r^60/1e30)*omega/(2*pi*i*sqrt(r^2+b^2))",
                                                    "sqrt(r^2+b^2)", "disc(0,0,1)", "1000", "0,0"},
                                        0, 0.3);
    nsd_options *options = options_of("mode=double");
    nsd_result *result = nsd_result_new();
    nsd_integrate(result, problem, options);
    bool right = true;
    for (int omega = 1001; omega < 1010; omega++) {
        nsd_problem_bind(problem, "omega", omega);
        nsd_problem *fresh = nsd_problem_copy(problem);
        nsd_integrate(result, fresh, options);
        nsd_problem_free(fresh);
        const long long with_survey = nsd_result_evaluations(result);
        right = right && nsd_integrate(result, problem, options) == NSD_OK &&
                nsd_result_evaluations(result) < with_survey;
        const double complex exact = cexp(I * omega * 0.3) - cexp(I * omega * sqrt(1.09));
        right = right && cabs(nsd_result_real(result) + I * nsd_result_imag(result) - exact) < 1e-11;
    }
    tap_ok(right, "where omega is a factor of f, later rows need no survey and have their own factor");
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

/* Of |x - a| exp(i omega x), up to x. */
static double complex kink_primitive(double x, double a, double omega)
{
    const double complex from_a = cexp(I * omega * x) * ((x - a) / (I * omega) + 1 / (omega * omega)) -
                                  cexp(I * omega * a) / (omega * omega);
    return x < a ? -from_a : from_a;
}

/* The kink is inside, at an end and outside, the ends change their order, and the factor its sign. */
static void test_broken_conditions(nsd_mode mode)
{
    static const double values[] = {0.5, 0.7, -0.4, 2, 0.25, 0, 1, 3, 0.5};
    nsd_problem *problem =
        problem_of(&(integral){"sqrt(a-0.6)*abs(x-a)", "x", "interval(0.25,b)", "30", NULL});
    char settings[40];
    (void)snprintf(settings, sizeof settings, "mode=%s digits=12", mode_names[mode]);
    nsd_options *options = options_of(settings);
    nsd_result *result = nsd_result_new();
    bool right = true;
    for (size_t j = 0; j < COUNT(values); j++)
        for (size_t k = 0; k < COUNT(values); k++) {
            const double a = values[k];
            const double b = values[j];
            nsd_problem_bind(problem, "a", a);
            nsd_problem_bind(problem, "b", b);
            const nsd_status status = nsd_integrate(result, problem, options);
            const double complex exact =
                csqrt(a - 0.6) * (kink_primitive(b, a, 30) - kink_primitive(0.25, a, 30));
            const double error = cabs(nsd_result_real(result) + I * nsd_result_imag(result) - exact);
            right = explain(b == 0.25 ? status == NSD_INVALID : status == NSD_OK && error < 1e-13, result) &&
                    right;
        }
    tap_ok(right, "values that break a condition get charts of their own in %s mode", mode_names[mode]);
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

static void test_faults_by_value(void)
{
    static const struct {
        const char *f, *message;
        nsd_status status;
    } cases[] = {{"(2*a-b)/(2*a-b)", "has no value", NSD_INVALID},
                 {"(2*a*x-b*x)/(2*a*x-b*x)", "has no value", NSD_INVALID},
                 {"1+0*tan(pi*b)", "has no value", NSD_INVALID},
                 {"1/(x-b)", "diverges", NSD_INACCURATE}};
    nsd_options *options = options_of("digits=5");
    nsd_result *result = nsd_result_new();
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_problem *problem =
            problem_with(&(integral){cases[k].f, "x", "interval(0,1)", "3", NULL}, 0.25, 2.25);
        const bool before = nsd_integrate(result, problem, options) == NSD_OK;
        nsd_problem_bind(problem, "b", 0.5);
        const bool refused = nsd_integrate(result, problem, options) == cases[k].status &&
                             strstr(nsd_result_message(result), cases[k].message) != NULL;
        nsd_problem_bind(problem, "b", 2.25);
        explain(tap_ok(before && refused && nsd_integrate(result, problem, options) == NSD_OK,
                       "%s is refused in the one row in which it has no integral", cases[k].f),
                result);
        nsd_problem_free(problem);
    }
    nsd_result_free(result);
    nsd_options_free(options);
}

/* In each, the values give the formula a form that its names alone do not show. */
static void test_coincidences(void)
{
    static const struct {
        const char *what;
        double a, b;
        integral keys;
    } cases[] = {
        {"a name that cancels a number", 0.35, 0, {"1", "(x-2*a)^2+y^2", "star(1)", "1e7", "0.7,0"}},
        {"a stationary point", 0.5, 0, {"1", "x^2+y^2+z^2-a*x", "ball(0,0,0,2)", "1e4", NULL}},
        {"a common factor", 1.5, 0, {"1", "sqrt(a*x^2+a*y^2+a*z^2)", "ball(0,0,0,2)", "1e4", NULL}},
        {"equal names", 1.5, 1.5, {"1", "a*x^2+b*y^2+a*z^2", "ball(0,0,0,2)", "1e4", NULL}},
        {"a name that equals a number", 1.3, 0, {"1/r", "r", "box(-a,1.3,-1.3,a)", "200", NULL}},
        {"a factor of a phase that separates",
         0.7,
         0,
         {"cos(x)", "a*x^2+a*y^2+a*z^2", "box(0,1,0,2,0,3)", "50", NULL}},
        {"a factor of an exponent that separates",
         0.7,
         0,
         {"exp(-a*r^2)", "x+y+z", "box(0,1,0,2,0,3)", "5", NULL}},
        {"a false pole", 0.6, 0.7, {"sin(a*x+b*y-0.2)/(a*x+b*y-0.2)", "x", "disc(0,0,1)", "3", "0.1,0.3"}},
        {"a wave that cancels the phase", 0.6, 0, {"sin(5*a*x)/x^2", "x", "interval(1,inf)", "3", NULL}},
    };
    nsd_options *options = options_of("digits=8 max-evaluations=100000");
    nsd_result *named = nsd_result_new();
    nsd_result *typed = nsd_result_new();
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_problem *problem = problem_with(&cases[k].keys, cases[k].a, cases[k].b);
        const bool solved = nsd_integrate(named, problem, options) == NSD_OK;
        const long builds = nsd_cache_builds(problem->slot->cache);
        /* In brackets, a decimal is no input. */
        for (const char *const *name = (const char *const[]){"a", "b", NULL}; *name != NULL; name++) {
            char text[40];
            (void)snprintf(text, sizeof text, "(%s)", nsd_problem_get(problem, *name));
            nsd_problem_let(problem, *name, text);
        }
        nsd_integrate(typed, problem, options);
        explain(tap_ok(solved && builds <= 4 &&
                           nsd_result_evaluations(named) <= nsd_result_evaluations(typed) * 5 / 4 &&
                           fabs(nsd_result_real(named) - nsd_result_real(typed)) <=
                               nsd_result_error(named) + nsd_result_error(typed),
                       "%s costs no more than with the values typed in", cases[k].what),
                named);
        nsd_problem_free(problem);
    }
    nsd_result_free(named);
    nsd_result_free(typed);
    nsd_options_free(options);
}

/* The scout's charts are built without a search for the kink. */
static void test_modes_in_turn(void)
{
    nsd_problem *problem = problem_with(&(integral){"abs(x^2-a)", "x", "interval(0,1)", "0", NULL}, 2.25, 0);
    nsd_options *options[] = {options_of("mode=double"), options_of("digits=20")};
    nsd_result *result = nsd_result_new();
    const bool estimated = nsd_integrate(result, problem, options[0]) == NSD_OK;
    const long builds = nsd_cache_builds(problem->slot->cache);
    nsd_integrate(result, problem, options[1]);
    tap_ok(estimated && is_proved_to(result, 20) && nsd_cache_builds(problem->slot->cache) == builds + 1,
           "a certificate does not rest on the charts that were built for the scout");
    nsd_problem_bind(problem, "a", 0.25);
    tap_ok(nsd_integrate(result, problem, options[0]) == NSD_OK &&
               fabs(nsd_result_real(result) - 0.25) < 1e-12,
           "a kink that those charts overlook is still found in double mode");
    nsd_result_free(result);
    nsd_options_free(options[0]);
    nsd_options_free(options[1]);
    nsd_problem_free(problem);
}

static void test_new_texts(void)
{
    static const struct {
        const char *name, *text;
        double integral;
    } changes[] = {{"a", "0.5", 1}, {"a", "3/4", 1.5}, {"a", "x", 2},
                   {"a", "2.5", 5}, {"pi2", "7", 5},   {"a", "pi2", 14}};
    nsd_problem *problem = problem_of(&(integral){"a", "0", "interval(0,2)", "3", NULL});
    nsd_result *result = nsd_result_new();
    bool right = true;
    for (size_t k = 0; k < COUNT(changes); k++) {
        nsd_problem_let(problem, changes[k].name, changes[k].text);
        right = right && nsd_integrate(result, problem, NULL) == NSD_OK &&
                nsd_result_real(result) == changes[k].integral;
    }
    tap_ok(right, "a name may change from a decimal to a formula and back");
    nsd_result_free(result);
    nsd_problem_free(problem);
}

static bool same_result(nsd_result *a, nsd_result *b)
{
    return strcmp(nsd_result_real_text(a), nsd_result_real_text(b)) == 0 &&
           strcmp(nsd_result_imag_text(a), nsd_result_imag_text(b)) == 0 &&
           strcmp(nsd_result_error_text(a), nsd_result_error_text(b)) == 0 &&
           strcmp(nsd_result_message(a), nsd_result_message(b)) == 0;
}

static unsigned draw(unsigned *state, size_t count)
{
    *state = *state * 1664525U + 1013904223U;
    return (*state >> 16U) % (unsigned)count;
}

static void test_any_order(const integral *keys, const char *settings, int rows)
{
    static const double values[] = {0.3, 0.31, 0.5, 0.9, 1, 0, -0.2, 1.4};
    static const double omegas[] = {30, 30.5, 31, 200, -30, 0};
    unsigned state = 12;
    nsd_problem *problem = problem_of(keys);
    nsd_options *options = options_of(settings);
    nsd_result *later = nsd_result_new();
    nsd_result *alone = nsd_result_new();
    bool same = true;
    for (int row = 0; row < rows; row++) {
        if (row % 3 == 0) {
            nsd_problem_bind(problem, "a", values[draw(&state, COUNT(values))]);
            nsd_problem_bind(problem, "b", values[draw(&state, COUNT(values))]);
        }
        nsd_problem_bind(problem, "omega", omegas[draw(&state, COUNT(omegas))]);
        nsd_problem *fresh = nsd_problem_copy(problem);
        nsd_integrate(later, problem, options);
        nsd_integrate(alone, fresh, options);
        same = explain(same_result(later, alone), later) && same;
        nsd_problem_free(fresh);
    }
    tap_ok(same, "%s, %s: rows in a random order have the digits that they have alone", keys->f, settings);
    nsd_result_free(later);
    nsd_result_free(alone);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

static void test_memory(void)
{
    nsd_problem *problem =
        problem_with(&(integral){"1/(a+x^2)", "x^3-b*x", "interval(-1,1)", "100", NULL}, 2, 0.5);
    nsd_options *options = options_of("mode=double");
    nsd_result *result = nsd_result_new();
    int sizes[2] = {0};
    /* The first two of twenty sweeps meet each shape of plan. A cap keeps the scout from every other one. */
    for (int row = 0; row < 400; row++) {
        nsd_problem_bind_decimal(problem, "b", 50000 + row % 20 * 1000 + row, -5);
        nsd_options_set(options, "max-evaluations", row / 20 % 2 == 0 ? "0" : "1000000");
        nsd_integrate(result, problem, options);
        nsd_solver solver;
        nsd_message message;
        (void)nsd_solver_open(&solver, problem->slot->cache, problem->source, NULL, &message);
        sizes[row >= 40] = FLINT_MAX(sizes[row >= 40], nsd_graph_size(solver.model->graph));
        nsd_solver_close(&solver);
    }
    tap_ok(sizes[1] < 2 * sizes[0], "the graph does not grow with the rows");
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

int main(void)
{
    test_built_once();
    test_plan_is_kept();
    for (nsd_mode mode = NSD_CERTIFIED; mode <= NSD_DOUBLE; mode++)
        test_broken_conditions(mode);
    test_faults_by_value();
    test_coincidences();
    test_modes_in_turn();
    test_new_texts();
    const integral line = {"(omega+b)*log(x)*abs(x-a)", "x^3-b*x", "interval(0,1)", "1", NULL};
    const integral element = {"(1+omega)/r", "r", "polygon(0,0,1,0,0.3,0.9)", "1", "a,b"};
    test_any_order(&line, "mode=double", 90);
    test_any_order(&line, "mode=mp digits=20", 24);
    test_any_order(&line, "digits=20", 24);
    test_any_order(&element, "mode=double digits=8", 45);
    const integral lifted = {"(1-x)/sqrt(r^2+b^2/1e4)", "sqrt(r^2+b^2/1e4)", "polygon(0,0,1,0,0,1)", "1",
                             "a,0.23"};
    const integral quartic = {"1/(2+a*x)", "x^4-b*x^2+x/9", "interval(-1,1)", "1", NULL};
    test_any_order(&lifted, "mode=double digits=10", 90);
    test_any_order(&quartic, "mode=double", 300);
    test_memory();
    return tap_done();
}
