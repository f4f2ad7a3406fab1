/* The growth forms of random expressions, against their values far out. An argument gives more rounds. */
#include "proof/growth.h"

#include "expr/constant.h"
#include "expr/draw.h"
#include "expr/sample.h"
#include "tap.h"

#include <stdlib.h>

enum { PREC = 400, OPENING_BITS = 4 };

/* False if the value at z = T s (1 + offset) is seen to lie outside the form. */
static bool holds_at(const nsd_growth *form, const nsd_growth_context *context, nsd_expr e, slong start,
                     double log2_s, const acb_t offset)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 3);
    acb_ptr value = point + NSD_VARIABLES;
    acb_ptr base = value + 1;
    acb_ptr exponent = value + 2;
    acb_set(point + 1, context->point + 1);
    acb_add_ui(point, offset, 1, PREC);
    acb_set_d(base, log2_s);
    acb_set_ui(value, 2);
    acb_pow(base, value, base, PREC);
    acb_mul(point, point, base, PREC);
    acb_mul_2exp_si(point, point, start);
    nsd_evaluate_ball(value, e, point, PREC);

    nsd_ratio_ball(acb_realref(exponent), nsd_ratio_neg(form->power), PREC);
    acb_pow(base, base, exponent, PREC);
    acb_mul(value, value, base, PREC);
    acb_set_d(base, log2_s + (double)start);
    acb_div_si(base, base, start, PREC);
    nsd_ratio_ball(acb_realref(exponent), nsd_ratio_neg(form->logs), PREC);
    acb_pow(base, base, exponent, PREC);
    acb_mul(value, value, base, PREC);
    const nsd_bound allowance = up_exp(up_mul(form->swell, up_real(acb_imagref(point))));
    const bool holds = bound_less(NSD_ZERO, form->swell)
                           ? !bound_less(up_mul(up_ball(form->factor), allowance), low_ball(value))
                           : acb_overlaps(value, form->factor);
    _acb_vec_clear(point, NSD_VARIABLES + 3);
    return holds;
}

/* 0 if there is no form, 1 if it holds, -1 if it does not. */
static int judge(nsd_expr e, double y, slong start, bool on_axis)
{
    static const double distances[] = {0, 0.25, 1, 3, 9, 30};
    nsd_growth_context context;
    nsd_growth_open(&context, 0, start, on_axis ? 0 : OPENING_BITS);
    acb_set_d(context.point + 1, y);
    const nsd_growth *form = nsd_growth_of(&context, e);
    int verdict = acb_is_finite(form->factor);
    acb_t offset;
    acb_init(offset);
    for (size_t k = 0; verdict == 1 && k < sizeof distances / sizeof distances[0]; k++) {
        const double angle = 6.283185307179586 * random_fraction();
        const double reach = on_axis ? 0 : ldexp(0.999, -OPENING_BITS);
        acb_set_d_d(offset, reach * cos(angle), reach * sin(angle));
        verdict = holds_at(form, &context, e, start, distances[k], offset) ? 1 : -1;
    }
    acb_clear(offset);
    nsd_growth_close(&context);
    return verdict;
}

static void test_random(long rounds)
{
    long held = 0;
    long failed = 0;
    for (long round = 0; round < rounds; round++) {
        pool p;
        pool_draw(&p);
        for (int k = 0; k < POOL_SIZE; k++) {
            nsd_expr e = p.items[k].expr;
            const int verdict =
                e->count > 0 && nsd_depends_on(e, 0) ? judge(e, p.y, 2 + round % 5, round % 2 == 0) : 0;
            held += verdict == 1;
            if (verdict == -1 && failed++ == 0)
                tap_note("round %ld, expression %d", round, k);
        }
        pool_clear(&p);
    }
    tap_ok(failed == 0 && held > 3 * rounds, "random expressions lie in their growth forms (%ld cases)",
           held);
}

static void test_known(void)
{
    static const struct {
        const char *text;
        double power, logs, swell;
    } cases[] = {{"sqrt(x^2+1)", 1, 0, 0},          {"log(x)^6+sqrt(x)", 0.5, 0, 0},
                 {"log(x*log(x)^9)/x^2", -2, 1, 0}, {"atan(x^2)*x", 1, 0, 0},
                 {"sin(3*x)^2/x", -1, 0, 6},        {"exp(2*i*x+1/x)", 0, 0, 2},
                 {"cos(1/x)+sin(x)/x", 0, 0, 1}};
    static const char *const unknown[] = {"exp(x)",      "sin(x^2)", "1/(x-1000)", "sqrt(1000-x)",
                                          "tan(x/1000)", "1/sin(x)", "atan(i*x)",  "exp(sqrt(x))"};
    nsd_graph *graph = nsd_graph_new();
    nsd_growth_context context;
    nsd_growth_open(&context, 0, 3, OPENING_BITS);
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        nsd_expr e = sample_expr(graph, cases[k].text);
        const nsd_growth *form = nsd_growth_of(&context, e);
        tap_ok(judge(e, 0, 3, false) == 1 && judge(e, 0, 3, true) == 1 &&
                   nsd_ratio_double(form->power) == cases[k].power &&
                   nsd_ratio_double(form->logs) == cases[k].logs &&
                   is_sharp_bound(form->swell, cases[k].swell, 1.01),
               "%s grows like x^%g log(x)^%g exp(%g |Im x|)", cases[k].text, cases[k].power, cases[k].logs,
               cases[k].swell);
    }
    for (size_t k = 0; k < sizeof unknown / sizeof unknown[0]; k++)
        tap_ok(judge(sample_expr(graph, unknown[k]), 0, 3, false) == 0, "%s has no growth form", unknown[k]);
    nsd_growth_close(&context);
    nsd_graph_free(graph);
}

/* Only the modulus is bounded in these. y runs from 0 to 1, so that it damps, but by nothing at one end. */
static void test_damping(void)
{
    static const struct {
        const char *text;
        bool known;
    } cases[] = {{"exp(-x*y)", true},    {"exp(-x^2*sin(y))", true}, {"exp(-exp(x))", true},
                 {"exp(x*y)", false},    {"exp(-x*(y-0.5))", false}, {"exp(-x*sin(4*y))", false},
                 {"exp(exp(x))", false}, {"exp(-exp(x+i*x))", false}};
    nsd_graph *graph = nsd_graph_new();
    nsd_growth_context context;
    nsd_growth_open(&context, 0, 3, 0);
    acb_set_d(context.point + 1, 0.5);
    mag_set_d(arb_radref(acb_realref(context.point + 1)), 0.5);
    context.signs = 2U | 2U << NSD_ACUTE;
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        const nsd_growth *form = nsd_growth_of(&context, sample_expr(graph, cases[k].text));
        const nsd_bound most = nsd_growth_below(&context, form, nsd_whole(0));
        tap_ok(cases[k].known ? bound_less(most, up_of(2)) : !acb_is_finite(form->factor), "%s is %s",
               cases[k].text, cases[k].known ? "bounded" : "not bounded by any power");
    }
    nsd_growth_close(&context);
    nsd_graph_free(graph);
}

int main(int count, char **arguments)
{
    test_known();
    test_damping();
    test_random(count > 1 ? strtol(arguments[1], NULL, 10) : 300);
    flint_cleanup();
    return tap_done();
}
