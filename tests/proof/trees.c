/* Trees made by hand and at random, sound and spoilt, against integrals in closed form. */
#include "descent/tally.h"
#include "plan/plan.h"
#include "proof/stage.h"
#include "tap.h"

#include <complex.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

static const double PI = 3.141592653589793;

typedef struct {
    double bound, error; /* proved, and true */
} verdict;

/* The one chart that is open at a time. */
static sample subject;

static nsd_tree *open_root(const char *f, const char *g, const char *box)
{
    sample_open(&subject, f, g, box);
    return nsd_plan_root(&subject.chart, 0);
}

static verdict judge_plan(nsd_plan *plan, double omega, double complex truth)
{
    nsd_constant frequency = {0};
    nsd_work work = {.threads = 1};
    nsd_outcome outcome = {0};
    acb_set_d(frequency.ball, omega);
    nsd_evaluate_plans(&outcome, plan, 1, NSD_CERTIFIED,
                       &(nsd_evaluation){.omega = &frequency, .work = &work});
    verdict found = {INFINITY, 0};
    if (acb_is_finite(outcome.value))
        found = (verdict){exp(bound_log(up_add(outcome.truncation, outcome.rounding))),
                          cabs(arf_get_d(arb_midref(acb_realref(outcome.value)), ARF_RND_NEAR) +
                               I * arf_get_d(arb_midref(acb_imagref(outcome.value)), ARF_RND_NEAR) - truth)};
    /* The truth is a double. */
    found.error = fmax(0, found.error - 1e-13 * cabs(truth));
    acb_clear(outcome.value);
    acb_clear(frequency.ball);
    return found;
}

/* Also closes the tree and its chart. */
static verdict judge(nsd_tree *root, double omega, double complex truth)
{
    nsd_plan plan = nsd_plan_of(root, (nsd_expectation){0});
    const verdict found = judge_plan(&plan, omega, truth);
    nsd_plan_clear(&plan);
    sample_close(&subject);
    return found;
}

static bool is_true_within(verdict found, double most)
{
    if (found.error <= found.bound && found.bound <= most)
        return true;
    tap_note("an error of %g has the bound %g", found.error, found.bound);
    return false;
}

static bool is_bounded(nsd_tree *root, double omega)
{
    return isfinite(judge(root, omega, 0).bound);
}

/* ---- Choices, with even covers. Each does nothing to a node that is not there. ---- */

static nsd_tree *child(nsd_tree *node, int index)
{
    return node != NULL ? nsd_tree_child(node, index) : NULL;
}

static nsd_cover cover_of(const nsd_tree *node, int variable, int depth)
{
    return even_cover(variable, nsd_has(nsd_tree_frame(node)->region.free, variable) ? depth : 0);
}

static void drop(nsd_tree *node)
{
    if (node == NULL)
        return;
    nsd_cover cover = cover_of(node, 0, 4);
    nsd_tree_drop(node, &cover);
}

static void drop_children(nsd_tree *node)
{
    for (int j = 0; child(node, j) != NULL; j++)
        drop(child(node, j));
}

static const nsd_summing IN_BALLS = {.bits = 64, .omega_bits = 20, .balls = true};

static void sum_as(nsd_tree *node, slong points, double half_height, double widening, nsd_summing summing)
{
    if (node == NULL)
        return;
    const slong each[NSD_MAX_DIMENSION] = {points, points};
    (void)nsd_tree_draft(node, each, summing.recentred, false);
    nsd_cell_covers covers = {.size = cover_of(node, 0, 2)};
    for (int k = 0; k < 2; k++)
        covers.around[k] = (nsd_neighbourhood){
            nsd_has(nsd_tree_frame(node)->region.free, k) ? half_height : widening, cover_of(node, k, 2)};
    (void)nsd_tree_sum(node, &summing, &covers);
}

static void sum_children(nsd_tree *node, slong points)
{
    for (int j = 0; child(node, j) != NULL; j++)
        sum_as(child(node, j), points, 1, 4, IN_BALLS);
}

static void cut_at(nsd_tree *node, int variable, const char *first, const char *second)
{
    nsd_expr points[] = {sample_expr(subject.model.graph, first), sample_expr(subject.model.graph, second)};
    (void)nsd_tree_cut(node, variable, points, 2);
}

static void deform(nsd_tree *node, int variable, double folds, slong escape_start)
{
    if (node == NULL || !nsd_tree_deform(node, variable, folds))
        return;
    nsd_cover connector = cover_of(node, variable, 5);
    nsd_tree_cover_connector(node, &connector, escape_start, &(nsd_cover){0});
}

/* These three return what remains. */
static nsd_tree *bound_stub(nsd_tree *node, slong start)
{
    return nsd_tree_bound_stub(node, 0, start, &(nsd_cover){0}) ? child(node, 0) : NULL;
}

static nsd_tree *bound_tail(nsd_tree *node, slong start)
{
    return node != NULL && nsd_tree_bound_tail(node, 0, start, &(nsd_cover){0}) ? child(node, 0) : NULL;
}

static nsd_tree *move_escape(nsd_tree *node, slong start)
{
    return nsd_tree_move_escape(node, 0, start) ? child(node, 0) : NULL;
}

/* The integral of exp(rate x) from 0 to `end`. */
static double complex rise(double complex rate, double end)
{
    return (cexp(rate * end) - 1) / rate;
}

/* ---- Cuts ---- */

static void test_cuts(void)
{
    nsd_tree *root = open_root("1+x", "0*x", "interval(0,3)");
    cut_at(root, 0, "1", "sqrt(5)");
    drop_children(root);
    tap_ok(is_true_within(judge(root, 1, 7.5), 7.7), "each dropped part of a cut is bounded once");

    root = open_root("exp(x)", "x", "interval(0,3)");
    cut_at(root, 0, "1", "sqrt(5)");
    sum_children(root, 20);
    tap_ok(is_true_within(judge(root, 2, rise(1 + 2 * I, 3)), 1e-10), "each part of a cut is summed once");

    root = open_root("exp(x)", "x", "interval(0,3)");
    cut_at(root, 0, "1", "2");
    sum_children(root, 20);
    sum_as(root, 3, 1, 4, IN_BALLS);
    tap_ok(is_true_within(judge(root, 2, rise(1 + 2 * I, 3)), 1e3),
           "a new choice replaces all below its node");

    bool bounded = false;
    for (int missing = 0; missing < 3; missing++) {
        root = open_root("1", "x", "interval(0,3)");
        cut_at(root, 0, "1", "2");
        drop(child(root, (missing + 1) % 3));
        drop(child(root, (missing + 2) % 3));
        bounded |= is_bounded(root, 1);
    }
    tap_ok(!bounded, "a tree with any one part undecided has no bound");
    tap_ok(!isfinite(judge_plan(&(nsd_plan){0}, 1, 0).bound), "a plan without a tree has no bound");

    static const struct {
        const char *name, *first, *second;
        int variable;
    } faults[] = {{"at points out of order", "2", "1", 0},
                  {"twice at one point", "1", "1", 0},
                  {"below its span", "-1", "1", 0},
                  {"beyond its span", "1", "4", 0},
                  {"at a complex point", "1+i", "2", 0},
                  {"at a point that is no constant", "1", "x", 0},
                  {"of a variable that it lacks", "1", "2", 1},
                  {"of no variable", "1", "2", -1}};
    for (size_t k = 0; k < COUNT(faults); k++) {
        root = open_root("1", "x", "interval(0,3)");
        cut_at(root, faults[k].variable, faults[k].first, faults[k].second);
        drop_children(root);
        tap_ok(!is_bounded(root, 1), "a region that is cut %s has no bound", faults[k].name);
    }
}

static void test_shears(void)
{
    static const struct {
        const char *name;
        int along;
        double ends[2];
    } cases[] = {{NULL, 1, {0.5, -0.25}},
                 {"so far that it folds", 1, {1.5, 0}},
                 {"by no known amount", 1, {0, NAN}},
                 {"along itself", 0, {0.5, -0.25}},
                 {"along a variable that it lacks", 2, {0.5, -0.25}}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_tree *root = open_root("exp(x-y)", "x+2*y", "box(1,2,2,2.5)");
        (void)nsd_tree_shear(root, 0, cases[k].along, cases[k].ends);
        sum_children(root, 24);
        const verdict found =
            judge(root, 1, cexp(1 + I + 2 * (-1 + 2 * I)) * rise(1 + I, 1) * rise(-1 + 2 * I, 0.5));
        if (cases[k].name == NULL)
            tap_ok(is_true_within(found, 1e-10), "a shear keeps the integral");
        else
            tap_ok(!isfinite(found.bound), "a region that is sheared %s has no bound", cases[k].name);
    }
}

/* ---- Deformations ---- */

static void test_deformations(void)
{
    nsd_tree *root = open_root("exp(x)", "x", "interval(0,1)");
    deform(root, 0, 30, 0);
    sum_children(root, 10);
    tap_ok(is_true_within(judge(root, -500, rise(1 - 500 * I, 1)), 1e-10),
           "the legs of a span have their signs");

    /* The legs see nothing of this bump. */
    root = open_root("exp(-50*(x-1)^2)", "x", "interval(0,2)");
    deform(root, 0, 2, 0);
    drop_children(root);
    tap_ok(is_true_within(judge(root, 20, sqrt(PI / 50) * cexp(20 * I - 2)), 100), "a connector is bounded");

    root = open_root("x^(-1/2)", "x^2", "interval(0,inf)");
    deform(move_escape(root, 4), 0, 30, 4);
    sum_children(child(root, 0), 2);
    tap_ok(is_true_within(judge(root, 1e4, tgamma(0.25) / 20 * cexp(I * PI / 8)), 1e-8),
           "a leg's rule has the leg's order and power");

    for (int late = 0; late < 2; late++) {
        root = open_root("exp(x)", "x", "interval(0,1)");
        deform(root, 0, 3, 0);
        if (late)
            sum_children(root, 10);
        nsd_tree_set_folds(root, 30);
        if (!late)
            sum_children(root, 10);
        const verdict found = judge(root, 500, rise(1 + 500 * I, 1));
        tap_ok(late ? !isfinite(found.bound) : is_true_within(found, 1e-10), "new folds %s",
               late ? "undo the choices on the old legs" : "reach the connector and both its legs");
    }

    static const double lengths[] = {0, -30, NAN, INFINITY};
    for (size_t k = 0; k < COUNT(lengths); k++) {
        root = open_root("1", "x", "interval(0,1)");
        deform(root, 0, lengths[k], 0);
        drop_children(root);
        tap_ok(!is_bounded(root, 500), "legs of %g folds have no bound", lengths[k]);
    }

    root = open_root("1", "x", "interval(0,1)");
    deform(root, 0, 30, 0);
    drop_children(root);
    cut_at(child(root, 0), 0, "1/3", "2/3");
    drop_children(child(root, 0));
    tap_ok(!is_bounded(root, 500), "a leg cannot be cut like a span");
}

/* ---- Cells and covers ---- */

static void test_cells(void)
{
    nsd_tree *root = open_root("x^(-1/2)*(1+x)", "0*x", "interval(0,1)");
    sum_as(root, 20, 1, 4, IN_BALLS);
    tap_ok(is_true_within(judge(root, 1, 8 / 3.0), 1e-10), "a span's rule has the span's weight");

    root = open_root("pi+x", "0*x", "interval(0,1)");
    sum_as(root, 20, 1, 4, (nsd_summing){.bits = 64});
    tap_ok(!is_bounded(root, 1), "a cell whose constants are only doubles has no bound");

    const struct {
        const char *name;
        slong points;
        double half_height, widening;
        nsd_summing summing;
    } cases[] = {
        {NULL, 8, 1, 4, IN_BALLS},
        {"no ellipse", 8, 0, 4, IN_BALLS},
        {"no disc about its leg", 8, 1, 0, IN_BALLS},
        {"a disc no wider than its leg", 8, 1, 1, IN_BALLS},
        {"a disc of negative width", 8, 1, -100, IN_BALLS},
        {"a disc of no known width", 8, 1, NAN, IN_BALLS},
        {"no points", 0, 1, 4, IN_BALLS},
        {"no precision", 8, 1, 4, {.balls = true}},
        {"spans recentred for doubles", 8, 1, 4, {.recentred = true, .bits = 64, .balls = true}},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        root = open_root("exp(x+y)", "y", "box(0,1,0,1)");
        deform(root, 1, 30, 0);
        sum_children(root, 8);
        sum_as(child(root, 1), cases[k].points, cases[k].half_height, cases[k].widening, cases[k].summing);
        const verdict found = judge(root, 500, rise(1, 1) * rise(1 + 500 * I, 1));
        if (cases[k].name == NULL)
            tap_ok(is_true_within(found, 1e-6), "a cell of a span and a leg is bounded");
        else
            tap_ok(!isfinite(found.bound), "a cell with %s has no bound", cases[k].name);
    }

    root = open_root("exp(x)", "x", "interval(0,3)");
    cut_at(root, 0, "1", "2");
    sum_children(root, 20);
    drop(child(root, 1));
    (void)nsd_tree_draft(root, (const slong[NSD_MAX_DIMENSION]){20}, false, false);
    (void)nsd_tree_sum(child(root, 1), &IN_BALLS, &(nsd_cell_covers){.around = {{1, {0}}}});
    tap_ok(!is_bounded(root, 1), "a node cannot sum another's draft");
}

static void test_covers(void)
{
    static const struct {
        const char *name;
        nsd_halving halving;
    } faults[] = {{"leads back to itself", {0, 0}},
                  {"leads beyond its end", {0, 1000}},
                  {"halves no variable", {NSD_MAX_DIMENSION, 1}}};
    for (size_t k = 0; k < COUNT(faults); k++) {
        nsd_tree *root = open_root("1", "x", "interval(0,1)");
        nsd_cover cover = even_cover(0, 2);
        cover.halvings[0] = faults[k].halving;
        nsd_tree_drop(root, &cover);
        tap_ok(!is_bounded(root, 1), "a cover that %s gives no bound", faults[k].name);
    }
}

/* ---- Infinite and rough ends ---- */

static void test_tails(void)
{
    nsd_tree *root = open_root("x^-1.01", "0*x", "interval(1,inf)");
    sum_as(bound_tail(root, 2), 10, 0.3, 4, IN_BALLS);
    tap_ok(is_true_within(judge(root, 1, 100), 99), "a tail is bounded from where its node's child ends");

    root = open_root("x^-0.99", "0*x", "interval(0,1)");
    sum_as(bound_stub(root, 2), 10, 0.3, 4, IN_BALLS);
    tap_ok(is_true_within(judge(root, 1, 100), 99), "a stub is bounded up to where its node's child starts");

    root = open_root("x^(-1/2)*exp(-x)", "0*x", "interval(0,inf)");
    drop(bound_tail(bound_stub(root, 3), 3));
    tap_ok(is_true_within(judge(root, 1, sqrt(PI)), 4), "an infinite span may lose both a stub and a tail");

    root = open_root("x^-3", "x", "interval(16,inf)");
    tap_ok(bound_tail(root, 4) == NULL && is_true_within(judge(root, 1, 0), 1.1 / 512),
           "a span that starts with its tail leaves nothing else");

    root = open_root("x^-3", "0*x", "interval(1,2)");
    sum_as(bound_tail(root, 2), 10, 0.3, 4, IN_BALLS);
    tap_ok(!is_bounded(root, 1), "a finite span has no tail");

    root = open_root("1", "0*x", "interval(0.5,1)");
    drop(bound_stub(root, 2));
    tap_ok(!is_bounded(root, 1), "a span that starts above 0 has no stub");
}

static void test_open_spans(void)
{
    nsd_tree *root = open_root("1", "x", "interval(0,inf)");
    drop(root);
    tap_ok(!is_bounded(root, 1), "an open span cannot be dropped");

    root = open_root("1", "x", "interval(0,inf)");
    sum_as(root, 10, 1, 4, IN_BALLS);
    tap_ok(!is_bounded(root, 1), "an open span cannot be summed");

    root = open_root("1", "x", "interval(0,inf)");
    cut_at(root, 0, "1/4", "1/2");
    drop_children(root);
    tap_ok(!is_bounded(root, 1), "the last part of an open span is open");

    root = open_root("1", "x", "interval(0,inf)");
    drop(bound_stub(root, 2));
    tap_ok(!is_bounded(root, 1), "an open span stays open without its stub");

    root = open_root("1", "x", "interval(0,inf)");
    drop(move_escape(root, 4));
    tap_ok(!is_bounded(root, 1), "an open span stays open when its escape moves");
}

static void test_escapes(void)
{
    static const struct {
        const char *name, *f, *box;
        slong start;
    } cases[] = {{NULL, "1", "interval(0,inf)", 14},
                 {"past a pole far beyond its connector", "1/(x-1e9)", "interval(0,inf)", 14},
                 {"that starts beyond the end of its connector", "1", "interval(0,inf)", 15},
                 {"from a finite span", "1", "interval(0,1)", 14}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_tree *root = open_root(cases[k].f, "x", cases[k].box);
        deform(move_escape(root, 14), 0, 30, cases[k].start);
        sum_children(child(root, 0), 2);
        const verdict found = judge(root, 4, I / 4);
        if (cases[k].name == NULL)
            tap_ok(is_true_within(found, 1e-6), "an open span is one leg, a connector and an escape");
        else
            tap_ok(!isfinite(found.bound), "there is no escape %s", cases[k].name);
    }
}

static void test_kinked_charts(void)
{
    for (int summed = 0; summed < 2; summed++) {
        sample_open(&subject, "x^-3", "x", "interval(4,inf)");
        subject.chart.kinked = true;
        nsd_tree *root = nsd_plan_root(&subject.chart, 0);
        sum_as(bound_tail(root, summed ? 3 : 2), 10, 0.3, 4, IN_BALLS);
        tap_ok(is_bounded(root, 1) == !summed,
               summed ? "no part of a kinked chart can be summed" : "a kinked chart is bounded as one tail");
    }
}

/* ---- Frequencies ---- */

/* The proof takes omega from the sums, and none from the planner. */
static void test_frequencies(void)
{
    static const struct {
        const char *name;
        double planned;
        bool unit_frequency;
    } cases[] = {{"legs", 1e-2, false}, {"panels", 1e-6, false}, {"a phase that holds omega", 1, true}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        const double length = cases[k].unit_frequency ? 5 : 1e5;
        nsd_tree *root = cases[k].unit_frequency ? open_root("exp(x/5)", "x", "interval(0,5)")
                                                 : open_root("exp(x/1e5)", "x", "interval(0,1e5)");
        subject.chart.unit_frequency = cases[k].unit_frequency;
        nsd_work work = {.threads = 1};
        nsd_message message;
        const nsd_goal goal = {.setting = {low_of(cases[k].planned), up_of(cases[k].planned), NULL},
                               .tolerance = up_of(1e-4),
                               .mode = NSD_CERTIFIED};
        nsd_budget budget = {.work = &work, .max_probes = 1e6, .max_points = 1e6, .max_seconds = 10};
        nsd_expectation expected;
        bool right = nsd_plan_chart(&expected, root, &subject.chart, &goal, &budget, &message) == NSD_OK;
        nsd_plan plan = nsd_plan_of(root, expected);
        for (int octave = -24; octave <= 24; octave += 2) {
            const double omega = ldexp(octave % 4 == 0 ? cases[k].planned : -cases[k].planned, octave);
            const double complex rate = 1 / length + I * (cases[k].unit_frequency ? 1 : omega);
            right &=
                is_true_within(judge_plan(&plan, omega, rise(rate, length)), octave == 0 ? 1e-3 : INFINITY);
        }
        tap_ok(right, "a plan of %s has no false bound at any other frequency", cases[k].name);
        nsd_plan_clear(&plan);
        sample_close(&subject);
    }
}

/* ---- Any calls whatever ---- */

static double random_size(double usual)
{
    static const double nonsense[] = {0, -3, 1, NAN, INFINITY};
    return random_below(16) == 0 ? nonsense[random_below(COUNT(nonsense))]
                                 : usual * exp(2 * random_fraction() - 1);
}

static void cut_at_random(nsd_tree *node, int variable)
{
    const nsd_real_span *span = &nsd_tree_frame(node)->region.spans[variable];
    nsd_expr points[] = {nsd_span_point(span, 0.7 * random_fraction() - 0.05),
                         nsd_span_point(span, 0.7 * random_fraction() + 0.35)};
    (void)nsd_tree_cut(node, variable, points, random_below(3));
}

static void choose_at_random(nsd_tree *node, int depth)
{
    const int variable = random_below(subject.model.domain.dimension);
    const slong start = 1 + random_below(6);
    const int choice = depth == 0 ? random_below(3) : random_below(10);
    if (choice == 0)
        drop(node);
    else if (choice <= 2)
        sum_as(node, 1 + random_below(8), random_size(0.5), random_size(3), IN_BALLS);
    else if (choice <= 4)
        cut_at_random(node, variable);
    else if (choice <= 6)
        deform(node, variable, random_size(4), start);
    else if (choice == 7)
        (void)bound_stub(node, start);
    else if (choice == 8)
        (void)bound_tail(node, start);
    else
        (void)move_escape(node, start);
    for (int j = 0; child(node, j) != NULL; j++)
        choose_at_random(child(node, j), depth - 1);
    if (random_below(20) == 0)
        nsd_tree_set_folds(node, random_size(4));
    if (random_below(20) == 0)
        choose_at_random(node, depth);
}

static void test_random_trees(void)
{
    enum { TREES = 400 };
    const struct {
        const char *f, *g, *box;
        double omega;
        double complex truth;
    } cases[] = {
        {"exp(2*x)", "x", "interval(0,1)", 30, rise(2 + 30 * I, 1)},
        {"2*x*exp(x^2)", "x^2", "interval(0,1)", -60, rise(1 - 60 * I, 1)},
        {"x^(-1/2)*exp(-x)", "x", "interval(0,inf)", 3, csqrt(PI / (1 - 3 * I))},
        {"exp(x-y)", "x+2*y", "box(0,1,0,1)", 20, rise(1 + 20 * I, 1) * rise(-1 + 40 * I, 1)},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        int bounded = 0;
        bool right = true;
        for (int tree = 0; tree < TREES; tree++) {
            nsd_tree *root = open_root(cases[k].f, cases[k].g, cases[k].box);
            choose_at_random(root, 1 + tree % 3);
            const verdict found = judge(root, cases[k].omega, cases[k].truth);
            right &= is_true_within(found, INFINITY);
            bounded += isfinite(found.bound) != 0;
        }
        tap_note("%d of %d have a bound", bounded, TREES);
        tap_ok(right && bounded >= 10, "random trees for %s have no false bound, and some have a true one",
               cases[k].f);
    }
}

int main(void)
{
    test_cuts();
    test_shears();
    test_deformations();
    test_cells();
    test_covers();
    test_tails();
    test_open_spans();
    test_escapes();
    test_kinked_charts();
    test_frequencies();
    test_random_trees();
    nsd_thread_cleanup();
    return tap_done();
}
