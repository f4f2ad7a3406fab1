/* The proven errors of rules that are far too short, against their true errors. */
#include "descent/tally.h"
#include "proof/path.h"
#include "proof/stage.h"
#include "tap.h"

#include <complex.h>

typedef struct {
    const char *name, *f, *g, *box;
    double omega;
    unsigned legs;
    double folds;
    slong points[NSD_MAX_DIMENSION];
    double parameters[2]; /* a half-height or a widening */
    slong bits;
    double complex truth;
} trial;

static nsd_cell *make_cell(const stage *s, const trial *t)
{
    const nsd_cell_request request = nsd_gauss_rules(s->frame, t->points);
    nsd_cell *cell = flint_malloc(sizeof *cell);
    (void)nsd_cell_compile(cell, &s->frame->region, &request);
    nsd_cell_refine(cell, &s->frame->region, t->bits, 16, true);
    return cell;
}

static nsd_bound error_of_rules(const stage *s, const trial *t, const nsd_cell *cell)
{
    const int depth = nsd_has(s->frame->region.free, 0) ? 3 : 0;
    nsd_cell_covers covers = {.size = even_cover(0, depth)};
    for (int k = 0; k < 2; k++)
        covers.around[k] = (nsd_neighbourhood){t->parameters[k], even_cover(0, depth)};
    const nsd_bound error = nsd_cell_error(cell, s->frame, &covers, &s->setting);
    nsd_cell_covers_clear(&covers);
    return error;
}

/* Returns the proven error, and gives the true one. */
static nsd_bound run_trial(double *true_error, const trial *t)
{
    stage s;
    stage_open(&s, t->f, t->g, t->box, t->omega, t->legs, t->folds);
    nsd_plan plan = {0};
    nsd_plan_add_cell(&plan, make_cell(&s, t));
    nsd_constant omega = {0};
    acb_set_d(omega.ball, t->omega);
    nsd_work work = {.threads = 1};
    nsd_outcome outcome = {0};
    nsd_evaluate_plans(&outcome, &plan, 1, NSD_CERTIFIED, &(nsd_evaluation){.omega = &omega, .work = &work});
    *true_error = cabs(arf_get_d(arb_midref(acb_realref(outcome.value)), ARF_RND_NEAR) +
                       I * arf_get_d(arb_midref(acb_imagref(outcome.value)), ARF_RND_NEAR) - t->truth);
    acb_clear(outcome.value);
    acb_clear(omega.ball);
    const nsd_bound truncation = error_of_rules(&s, t, plan.cells[0]);
    nsd_plan_clear(&plan);
    stage_close(&s);
    return up_add(truncation, outcome.rounding);
}

/* The integral of exp(rate x) from 0 to `end`. */
static double complex rise(double complex rate, double complex end)
{
    return (cexp(rate * end) - 1) / rate;
}

/* That of exp(rate x + i omega x) along a leg. */
static double complex on_leg(double rate, double omega, double folds)
{
    return rise(rate + I * omega, I * folds / omega);
}

static void test_rules(void)
{
    const double slow = 0x1p-16;
    const trial trials[] = {
        {"a panel", "exp(x)", "0*x", "interval(0,4)", 1, 0, 0, {3}, {3}, 64, rise(1, 4)},
        {"a long panel", "exp(x/1e6)", "0*x", "interval(0,4e6)", 1, 0, 0, {3}, {3}, 64, rise(1e-6, 4e6)},
        {"a panel with waves", "1", "x", "interval(0,1)", 20, 0, 0, {10}, {2}, 64, rise(20 * I, 1)},
        {"a panel with a weight",
         "x^(-1/2)*(1+x)^4",
         "0*x",
         "interval(0,1)",
         1,
         0,
         0,
         {2},
         {8},
         64,
         2 + 8 / 3.0 + 12 / 5.0 + 8 / 7.0 + 2 / 9.0},
        {"the outer of two panels",
         "exp(x+y)",
         "0*x",
         "box(0,1,0,4)",
         1,
         0,
         0,
         {12, 3},
         {3, 3},
         64,
         rise(1, 1) * rise(1, 4)},
        {"the inner of two panels",
         "exp(x+y)",
         "0*x",
         "box(0,4,0,1)",
         1,
         0,
         0,
         {3, 12},
         {3, 3},
         64,
         rise(1, 1) * rise(1, 4)},
        {"a leg that is cut short", "1", "x", "interval(0,1)", 10, 1, 5, {1}, {2}, 64, on_leg(0, 10, 5)},
        {"a leg that loses nodes",
         "exp(x)",
         "x",
         "interval(0,1)",
         100,
         1,
         8,
         {6},
         {100},
         64,
         on_leg(1, 100, 8)},
        {"a leg with two nodes",
         "exp(x)",
         "x",
         "interval(0,1)",
         100,
         1,
         40,
         {2},
         {10},
         64,
         on_leg(1, 100, 40)},
        {"a long leg",
         "exp(x/6553600)",
         "x",
         "interval(0,1)",
         slow,
         1,
         40,
         {2},
         {10},
         64,
         on_leg(slow / 100, slow, 40)},
        {"a leg that bends",
         "(1+2*x)*exp(200*(x+x^2))",
         "x+x^2",
         "interval(0,1)",
         1e4,
         1,
         40,
         {2},
         {5},
         64,
         on_leg(200, 1e4, 40)},
        {"a leg from a stationary point",
         "2*x*exp(x^2)",
         "x^2",
         "interval(0,1)",
         100,
         1,
         40,
         {3},
         {8},
         64,
         on_leg(1, 100, 40)},
        {"a panel of long legs",
         "exp(x)",
         "y",
         "box(0,4,0,1)",
         slow,
         2,
         40,
         {3, 1},
         {3, 2},
         64,
         rise(1, 4) * on_leg(0, slow, 40)},
        {"legs in legs",
         "exp(x*(1+y)+y)*(1+y)",
         "x*(1+y)+y",
         "box(0,1,0,1)",
         1000,
         3,
         40,
         {1, 1},
         {4, 4},
         64,
         on_leg(1, 1000, 40) * on_leg(1, 1000, 40)},
        {"a sum with few bits", "exp(x)", "x", "interval(0,1)", 1, 0, 0, {20}, {4}, 24, rise(1 + I, 1)},
    };
    for (size_t k = 0; k < sizeof trials / sizeof trials[0]; k++) {
        double true_error = 0;
        const nsd_bound error = run_trial(&true_error, &trials[k]);
        tap_ok(true_error > 1e-12 * cabs(trials[k].truth) && is_sharp_bound(error, true_error, 1e4),
               "the error of %s is bounded, within a factor 10^4", trials[k].name);
    }
}

/* The other terms have room enough to hide this one, so it is held against the lemma's formula. The
   Laguerre rule of two points has the node 2 + sqrt(2), with the weight (2 - sqrt(2)) / 4. */
static void test_dropped_node(void)
{
    const trial t = {"", "1", "x", "interval(0,1)", 1, 1, 3, {2}, {2}, 64, 0};
    const double beyond = exp(-3) * (81 + 4 * 27 + 12 * 9 + 24 * 3 + 24) / 81;
    const double dropped = (2 - sqrt(2)) / 4 * pow((2 + sqrt(2)) / 3, 4);
    double true_error = 0;
    tap_ok(is_sharp_bound(run_trial(&true_error, &t), 4 * (beyond + dropped), 1.2),
           "a node beyond the end of its leg is paid for");
}

/* On q = d + d^2, the point for q = i / 32 is (sqrt(1 + i / 8) - 1) / 2. */
static void test_node(void)
{
    const trial t = {"", "1", "x+x^2", "interval(0,1)", 32, 1, 40, {2}, {2}, 64, 0};
    stage s;
    stage_open(&s, t.f, t.g, t.box, t.omega, t.legs, t.folds);
    nsd_cell *cell = make_cell(&s, &t);
    (void)nsd_cell_load(cell, NSD_CERTIFIED, NULL);
    acb_ptr balls = _acb_vec_init(4);
    acb_ptr q = balls;
    acb_ptr d = balls + 1;
    acb_ptr residual = balls + 2;
    acb_ptr truth = balls + 3;
    acb_set_d_d(q, 0, 1 / 32.0);
    const double complex root = (csqrt(1 + I / 8.0) - 1) / 2;
    acb_set_d_d(truth, creal(root), cimag(root));
    nsd_path_proof proof;
    nsd_path_proof_open(&proof, cell);
    const bool started = nsd_path_proof_start(&proof, NULL, 0, q);
    for (int branch = 0; branch < 2; branch++) {
        const double complex guess = branch == 0 ? root + 1e-6 : -1 - root;
        acb_set_d_d(d, creal(guess), cimag(guess));
        acb_sub(residual, d, q, 128);
        acb_addmul(residual, d, d, 128);
        const bool accepted = started && nsd_path_proof_widen(&proof, 0, d, q, residual);
        if (branch == 0)
            tap_ok(accepted && acb_contains(d, truth) && bound_less(up_radius(d), up_of(1e-5)),
                   "a point beside the path is widened to hold the path's own");
        else
            tap_ok(started && !accepted, "a point on another branch is refused");
    }
    nsd_path_proof_close(&proof);
    _acb_vec_clear(balls, 4);
    nsd_cell_free(cell);
    stage_close(&s);
}

int main(void)
{
    test_rules();
    test_dropped_node();
    test_node();
    nsd_thread_cleanup();
    return tap_done();
}
