/* The formulas of legs, against the change of variable that they stand for. */
#include "contour/cell.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/sample.h"
#include "tap.h"

#include <math.h>

/* At the variables (x, 3/8). */
static double value_at(nsd_expr e, double x)
{
    nsd_expr point[NSD_VARIABLES] = {nsd_exact_double(e->graph, x), nsd_exact_double(e->graph, 0.375)};
    return nsd_constant_double(nsd_substitute(e, point));
}

static bool agree(double a, double b, double tolerance)
{
    return fabs(a - b) <= tolerance * fabs(b);
}

/* G(x) - G(foot) = turn q^order, and f dx = amplitude q^power dq, at a real point of the span. */
static bool changes_variable(const nsd_region *region, const nsd_chart *chart)
{
    const nsd_leg *leg = &region->legs[0];
    const double d = 0.25;
    const double step = 0x1p-14;
    const double x = nsd_constant_double(leg->foot) + leg->side * d;
    const double q = d * value_at(leg->scale, d);
    const double slope =
        ((d + step) * value_at(leg->scale, d + step) - (d - step) * value_at(leg->scale, d - step)) /
        (2 * step);
    return q > 0 && agree(value_at(leg->slope, d), slope, 1e-7) &&
           agree(value_at(region->phase, 0) + leg->turn * pow(q, leg->order), value_at(chart->phase, x),
                 1e-14) &&
           agree(value_at(region->amplitude, d) * pow(q, nsd_ratio_double(leg->power)) * slope,
                 value_at(chart->amplitude, x), 1e-7);
}

static void test_legs(void)
{
    static const struct {
        const char *f, *g, *box;
        int side, order, turn;
        nsd_ratio power;
    } cases[] = {
        {"exp(x)", "x+y", "box(0,1,0,1)", 1, 1, 1, {0, 1}},
        {"x*exp(x)", "x+x^2*y", "box(0,1,0,1)", -1, 1, -1, {0, 1}},
        {"x^(-1/3)*cos(x*y)", "cos(x)*(1+y)", "box(0,1,0,1)", 1, 2, -1, {-1, 3}},
        {"x^2/(1+x)", "x-sin(x)+y^2", "box(0,1,0,1)", 1, 3, 1, {2, 1}},
        {"1/x", "sin(x)", "box(1,pi/2,0,1)", -1, 2, -1, {0, 1}},
        {"y", "(x-1)^3*exp(x*y)", "box(0,1,0,1)", -1, 3, -1, {0, 1}},
        {"1", "sqrt(1+x^4+y^2)", "box(0,1,0,1)", 1, 4, 1, {0, 1}},
        {"1", "x^2+x/1e40", "box(0,1,0,1)", 1, 1, 1, {0, 1}},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        sample s;
        sample_open(&s, cases[k].f, cases[k].g, cases[k].box);
        const nsd_region whole = nsd_region_of(&s.chart);
        nsd_region region;
        const bool made = nsd_region_descend(&region, &whole, 0, cases[k].side, 10);
        const nsd_leg *leg = &region.legs[0];
        tap_ok(made && leg->order == cases[k].order && leg->turn == cases[k].turn &&
                   nsd_ratio_cmp(leg->power, cases[k].power) == 0 && changes_variable(&region, &s.chart),
               "the leg of %s from its %s end has the order %d, and keeps the integrand", cases[k].g,
               cases[k].side > 0 ? "lower" : "upper", cases[k].order);
        sample_close(&s);
    }
}

static void test_nested(void)
{
    sample s;
    sample_open(&s, "1", "x*(1+y)+y", "box(0,1,0,2)");
    const nsd_region whole = nsd_region_of(&s.chart);
    nsd_region edge;
    nsd_region corner;
    const bool made =
        nsd_region_descend(&edge, &whole, 0, -1, 10) && nsd_region_descend(&corner, &edge, 1, -1, 10);
    tap_ok(made && corner.free == 0 && nsd_constant_double(corner.phase) == 5 &&
               value_at(corner.legs[0].scale, 0) == 3 - 0.375 && value_at(corner.legs[1].scale, 0) == 2,
           "an inner leg follows the outer one away from their corner");
    sample_close(&s);
}

static void test_weights(void)
{
    sample s;
    sample_open(&s, "x^(-1/2)*y^(1/3)*exp(x)", "x", "box(0,1,1,2)");
    const nsd_region region = nsd_region_of(&s.chart);
    tap_ok(nsd_ratio_double(nsd_region_weight(&region, 0)) == -0.5 &&
               nsd_region_weight(&region, 1).num == 0 &&
               agree(value_at(nsd_region_regular_part(&region, 3), 0.5), cbrt(0.375) * exp(0.5), 1e-14),
           "a power is a weight only on a span that starts at 0");
    sample_close(&s);
}

/* The zeros of the fourth Laguerre polynomial are 0.32, 1.75, 4.54 and 9.40. */
static void test_kept_nodes(void)
{
    sample s;
    sample_open(&s, "exp(x)", "x", "interval(0,1)");
    const nsd_region whole = nsd_region_of(&s.chart);
    nsd_region region;
    nsd_cell cell;
    const nsd_cell_request request = {.names = {{NSD_RULE_DESCENT, 4, {1, 1}, {0, 1}}}};
    (void)nsd_region_descend(&region, &whole, 0, 1, 5);
    const bool compiled = nsd_cell_compile(&cell, &region, &request);
    nsd_cell_refine(&cell, &region, 64, 0, true);
    tap_ok(compiled && nsd_cell_load(&cell, NSD_CERTIFIED, NULL) && nsd_cell_points(&cell) == 3,
           "a leg of 5 folds keeps three of four nodes");
    nsd_cell_clear(&cell);
    sample_close(&s);
}

int main(void)
{
    test_legs();
    test_nested();
    test_weights();
    test_kept_nodes();
    nsd_thread_cleanup();
    return tap_done();
}
