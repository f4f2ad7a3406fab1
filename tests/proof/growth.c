/* The growth forms of random expressions, against their values far out. An argument gives more rounds. */
#include "proof/growth.h"

#include "expr/draw.h"
#include "expr/sample.h"
#include "proof/sector.h"
#include "tap.h"

#include <stdlib.h>

static void test_random(long rounds)
{
    long held = 0;
    long failed = 0;
    for (long round = 0; round < rounds; round++) {
        pool p;
        pool_draw(&p);
        for (int k = 0; k < POOL_SIZE; k++) {
            nsd_expr e = p.items[k].expr;
            const int verdict = e->count > 0 && nsd_depends_on(e, 0)
                                    ? judge_growth(e, p.y, 2 + round % 5, round % 2 == 0)
                                    : 0;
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
        tap_ok(judge_growth(e, 0, 3, false) == 1 && judge_growth(e, 0, 3, true) == 1 &&
                   nsd_ratio_double(form->power) == cases[k].power &&
                   nsd_ratio_double(form->logs) == cases[k].logs &&
                   is_sharp_bound(form->swell, cases[k].swell, 1.01),
               "%s grows like x^%g log(x)^%g exp(%g |Im x|)", cases[k].text, cases[k].power, cases[k].logs,
               cases[k].swell);
    }
    for (size_t k = 0; k < sizeof unknown / sizeof unknown[0]; k++)
        tap_ok(judge_growth(sample_expr(graph, unknown[k]), 0, 3, false) == 0, "%s has no growth form",
               unknown[k]);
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

/* The forms start at x = 64. */
static void test_classical(void)
{
    static const struct {
        const char *text;
        double power;
        bool on_axis;
    } cases[] = {{"hermite(30,x)", 30, false},
                 {"hermite(200,x/8)", 200, false},
                 {"legendre(9,i*x^2+1)", 18, false},
                 {"chebyshevt(8,x/50)", 8, true},
                 {"hermite(40,x)*exp(-x^2)", -1000, false},
                 {"gamma(1+i*x)", -50, true},
                 {"gamma(3-i*x)*exp(x)", -10, true},
                 {"exp(x)/gamma(x)", -50, false},
                 {"gamma(x)/gamma(x+5)", -5, false},
                 {"gamma(x-9)/gamma(x)", -9, true},
                 {"sqrt(gamma(x)/gamma(x+1))", -0.5, true},
                 {"ellipk(-x^2)", -1, false},
                 {"ellipk(1-1/x)", 0, false},
                 {"ellipe(1-1/x)", 0, true},
                 {"ellipe(-x)", 0.5, true},
                 {"(1+exp(-x))/(1-exp(-x))-1", -50, false}};
    static const char *const unknown[] = {"gamma(x)", "1/gamma(1+i*x)", "gamma(1+i*x)*exp(2*x)",
                                          "gamma(1/2-x)", "gamma(x-100)/gamma(x)"};
    nsd_graph *graph = nsd_graph_new();
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        nsd_growth_context context;
        nsd_growth_open(&context, 0, 6, cases[k].on_axis ? 0 : OPENING_BITS);
        nsd_expr e = sample_expr(graph, cases[k].text);
        const double power = nsd_ratio_double(nsd_growth_of(&context, e)->power);
        tap_ok(judge_growth(e, 0, 6, cases[k].on_axis) == 1 && power <= cases[k].power,
               "%s has a growth form with a power of at most %g", cases[k].text, cases[k].power);
        nsd_growth_close(&context);
    }
    for (size_t k = 0; k < sizeof unknown / sizeof unknown[0]; k++)
        tap_ok(judge_growth(sample_expr(graph, unknown[k]), 0, 6, true) == 0, "%s has no growth form",
               unknown[k]);
    nsd_graph_free(graph);
}

int main(int count, char **arguments)
{
    test_known();
    test_damping();
    test_classical();
    test_random(count > 1 ? strtol(arguments[1], NULL, 10) : 300);
    flint_cleanup();
    return tap_done();
}
