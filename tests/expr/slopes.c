/* Discs with slopes, against Arb's values at points of them. */
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/discs.h"
#include "expr/draw.h"
#include "expr/sample.h"
#include "tap.h"

enum { POOLS = 40, POINTS = 6, FINE = 300 };

static const nsd_constant *unit(void)
{
    static nsd_constant one;
    acb_one(one.ball);
    return &one;
}

typedef struct {
    nsd_tape *tape;
    nsd_discs discs;
    int slot;
    bool finite;
} enclosure;

/* Variable k is within reach[k] along the axis, and then pad[k], of at[k]. */
static void enclose(enclosure *out, nsd_expr e, const double at[2], const double reach[2],
                    const double pad[2], slong bits)
{
    out->tape =
        nsd_tape_compile(&(nsd_output){e, -1, &out->slot}, 1, (const int[NSD_MAX_DIMENSION]){0}, true);
    out->finite = false;
    if (out->tape == NULL)
        return;
    nsd_tape_refine(out->tape, bits);
    nsd_discs_open_proven(&out->discs, out->tape, NULL, bits);
    out->discs.op->use_slopes(&out->discs);
    for (int k = 0; k < 2; k++)
        out->discs.op->place(&out->discs, k, NULL, unit(), at[k], reach[k], up_of(pad[k]));
    out->finite = out->discs.op->run(&out->discs, 0, out->tape->step_count);
}

static void release(enclosure *e)
{
    if (e->tape != NULL)
        e->discs.op->close(&e->discs);
    nsd_tape_free(e->tape);
}

static void value_at(acb_t value, nsd_expr e, const double at[2], const double pad[2], double turns)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    for (int k = 0; k < 2; k++) {
        const double angle = 6.283185307179586 * turns * (1 + 2 * k);
        acb_set_d_d(point + k, at[k] + 0.99999 * pad[k] * cos(angle), 0.99999 * pad[k] * sin(angle));
    }
    nsd_evaluate_ball(value, e, point, FINE);
    _acb_vec_clear(point, NSD_VARIABLES);
}

/* The expression less its tangent plane, so that all that is left is what a form calls its rest. */
static nsd_expr without_tangent(nsd_expr e, const double at[2], acb_t work)
{
    nsd_graph *graph = e->graph;
    nsd_expr rest = e;
    for (int k = -1; k < 2; k++) {
        value_at(work, k < 0 ? e : nsd_derivative(e, k), at, (const double[]){0, 0}, 0);
        const double re = arf_get_d(arb_midref(acb_realref(work)), ARF_RND_NEAR);
        nsd_expr offset =
            k < 0 ? nsd_integer(graph, 1) : nsd_sub(nsd_variable(graph, k), nsd_exact_double(graph, at[k]));
        rest = nsd_sub(rest, nsd_mul(nsd_exact_double(graph, isfinite(re) ? re : 0), offset));
    }
    return rest;
}

static bool holds_values(nsd_expr e, const double at[2], const double pad[2], slong bits, int *helped)
{
    acb_t value;
    acb_init(value);
    e = without_tangent(e, at, value);
    enclosure found;
    enclose(&found, e, at, (const double[]){0, 0}, pad, bits);
    bool held = true;
    for (int k = 0; k < POINTS && found.finite; k++) {
        value_at(value, e, at, pad, (double)k / POINTS);
        held = held && !bound_less(found.discs.op->most(&found.discs, found.slot), low_ball(value));
    }
    *helped += found.finite && found.discs.slopes_helped;
    release(&found);
    acb_clear(value);
    return held;
}

static void test_random_formulas(void)
{
    bool held = true;
    int helped = 0;
    for (int round = 0; round < POOLS; round++) {
        pool p;
        pool_draw(&p);
        for (int k = 0; k < POOL_SIZE; k++) {
            const double pad[2] = {exp(-1 - 6 * random_fraction()),
                                   random_below(2) * exp(-1 - 6 * random_fraction())};
            held &= holds_values(p.items[k].expr, (const double[]){p.x, p.y}, pad, round % 2 == 0 ? 128 : 192,
                                 &helped);
        }
        pool_clear(&p);
    }
    tap_note("slopes helped %d times", helped);
    tap_ok(held && helped > 100, "discs with slopes hold the values of random formulas");
}

static void test_functions(nsd_graph *graph)
{
    static const char *const texts[] = {"1/x", "sqrt(x)", "exp(x)", "sin(x)", "cos(x)", "x*y"};
    for (size_t k = 0; k < sizeof texts / sizeof texts[0]; k++) {
        int helped = 0;
        const bool held = holds_values(sample_expr(graph, texts[k]), (const double[]){1.25, 0.5},
                                       (const double[]){0.5, 0.5}, 128, &helped);
        tap_ok(held && helped == 1, "the tangent of %s cancels, and its bend does not", texts[k]);
    }
}

/* For G = x^2/2, Im G = Re z Im z. */
static void test_rise(nsd_graph *graph)
{
    enclosure found;
    enclose(&found, sample_expr(graph, "x"), (const double[]){1, 0}, (const double[]){0.25, 0},
            (const double[]){0.5, 0}, 128);
    double truth = 0;
    for (int k = 0; k < 1000; k++)
        truth = fmax(truth, (1.25 + 0.5 * cos(k * 0.002)) * sin(k * 0.002));
    tap_ok(is_sharp_bound(found.discs.op->rise(&found.discs, found.slot, 0, up_of(0.5)), truth, 1.02),
           "the rise of a parabola off the axis is bounded sharply");
    release(&found);
}

int main(void)
{
    nsd_graph *graph = nsd_graph_new();
    test_random_formulas();
    test_functions(graph);
    test_rise(graph);
    nsd_graph_free(graph);
    flint_cleanup();
    return tap_done();
}
