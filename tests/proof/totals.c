/* That the planner's trees are proved, and that the errors reach the result. */
#include "plan/plan.h"
#include "proof/stage.h"
#include "descent/tally.h"
#include "tap.h"

#include <complex.h>

static double complex value_of(const acb_t ball)
{
    return arf_get_d(arb_midref(acb_realref(ball)), ARF_RND_NEAR) +
           I * arf_get_d(arb_midref(acb_imagref(ball)), ARF_RND_NEAR);
}

static bool make_plan(nsd_plan *plan, const nsd_chart *chart, double omega, double tolerance)
{
    nsd_work work = {.threads = 1};
    nsd_message message;
    const nsd_goal goal = {
        .setting = {low_of(omega), up_of(omega), NULL}, .tolerance = up_of(tolerance), .mode = NSD_CERTIFIED};
    nsd_budget budget = {.work = &work, .max_probes = 1e6, .max_points = 1e6, .max_seconds = 10};
    nsd_tree *root = nsd_plan_root(chart, 0);
    nsd_expectation expected;
    const nsd_status status = nsd_plan_chart(&expected, root, chart, &goal, &budget, &message);
    *plan = nsd_plan_of(root, expected);
    return status == NSD_OK;
}

static bool plan_is_true(const nsd_chart *chart, double omega, double tolerance, double complex truth)
{
    nsd_plan plan;
    nsd_outcome outcome = {0};
    nsd_constant frequency = {0};
    nsd_work work = {.threads = 1};
    acb_set_d(frequency.ball, omega);
    bool right = make_plan(&plan, chart, omega, tolerance);
    if (right)
        nsd_evaluate_plans(&outcome, &plan, 1, NSD_CERTIFIED,
                           &(nsd_evaluation){.omega = &frequency, .work = &work});
    const nsd_bound error = nsd_outcome_error(&outcome);
    right = right && bound_less(error, up_of(10 * tolerance)) &&
            !bound_less(error, low_of(cabs(value_of(outcome.value) - truth)));
    acb_clear(outcome.value);
    acb_clear(frequency.ball);
    nsd_plan_clear(&plan);
    return right;
}

/* In each, the part that is only bounded makes most of the true error. */
static void test_remainders(void)
{
    const double root_pi = 1.772453850905516;
    const struct {
        const char *name, *f, *g, *box;
        bool rough;
        double omega, tolerance;
        double complex truth;
    } cases[] = {
        {"a region that is dropped", "1+x", "0*x", "interval(0,1)", false, 1, 1e3, 1.5},
        {"a connector", "exp(-400*(x-1)^2)", "x", "interval(0,2)", false, 200, 1e-3,
         root_pi / 20 * cexp(200 * I - 25)},
        {"a tail that decays", "x^-1.01", "0*x", "interval(1,inf)", false, 1, 1e7, 100},
        {"a stub", "x^-0.99", "0*x", "interval(0,1)", true, 1, 1e7, 100},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        sample s;
        sample_open(&s, cases[k].f, cases[k].g, cases[k].box);
        s.chart.rough = cases[k].rough;
        bool right = true;
        for (int bits = 0; bits < 12; bits++)
            right = right &&
                    plan_is_true(&s.chart, cases[k].omega, ldexp(cases[k].tolerance, -bits), cases[k].truth);
        tap_ok(right, "the error of a plan covers %s", cases[k].name);
        sample_close(&s);
    }
}

/* The total of coefficient * a * b, where a = 3 and b = 5 with these errors. */
static nsd_bound error_of_product(const char *coefficient, double truncation, double rounding)
{
    nsd_graph *graph = nsd_graph_new();
    nsd_term term = {sample_expr(graph, coefficient), 2, {0, 1}, 0};
    const nsd_decomposition decomposition = {.charts.count = 2, .terms = &term, .term_count = 1};
    nsd_tally tally;
    nsd_tally_init(&tally, &decomposition);
    for (int k = 0; k < 2; k++) {
        acb_set_si(tally.charts[k].value, 3 + 2 * k);
        tally.charts[k].truncation = up_of(truncation);
        tally.charts[k].rounding = up_of(rounding);
    }
    nsd_tally_add_up(&tally);
    const nsd_bound error = nsd_outcome_error(&tally.total);
    nsd_tally_clear(&tally);
    nsd_graph_free(graph);
    return error;
}

static void test_products(void)
{
    tap_ok(is_sharp_bound(error_of_product("-7", 1, 0), 7 * (4 * 6 - 15), 1.2),
           "a product's error covers both factors' truncation at once");
    tap_ok(is_sharp_bound(error_of_product("-7", 0, 1), 7 * (4 * 6 - 15), 1.2),
           "a product's error covers both factors' rounding at once");
    const nsd_bound rounding = error_of_product("pi", 0, 0);
    tap_ok(bound_less(NSD_ZERO, rounding) && bound_less(rounding, up_of(1e-25)),
           "an irrational total of exact charts has a rounding error");
    tap_ok(!bound_is_finite(error_of_product("0", INFINITY, 0)), "a chart that cancels must still be proved");
}

/* As the tolerance grows, first the estimate and then the certified value becomes 0. */
static void test_bound_option(void)
{
    bool right = true;
    for (int exponent = -4; exponent <= 16; exponent += 2) {
        char tolerance[32];
        (void)snprintf(tolerance, sizeof tolerance, "%g", ldexp(1, exponent));
        nsd_problem *problem = nsd_problem_new();
        nsd_options *options = nsd_options_new();
        nsd_result *result = nsd_result_new();
        (void)nsd_problem_set(problem, "f", "1/(1+x)");
        (void)nsd_problem_set(problem, "g", "x");
        (void)nsd_problem_set(problem, "domain", "interval(0,1)");
        (void)nsd_problem_set(problem, "omega", "0");
        (void)nsd_options_set(options, "mode", "mp");
        (void)nsd_options_set(options, "bound", "true");
        (void)nsd_options_set(options, "abs-tol", tolerance);
        right = right && nsd_integrate(result, problem, options) == NSD_OK &&
                nsd_result_is_certified(result) &&
                fabs(nsd_result_real(result) - log(2)) <= nsd_result_error(result);
        nsd_result_free(result);
        nsd_options_free(options);
        nsd_problem_free(problem);
    }
    tap_ok(right, "a bound that is added to an estimate covers the true error");
}

int main(void)
{
    test_remainders();
    test_products();
    test_bound_option();
    nsd_thread_cleanup();
    return tap_done();
}
