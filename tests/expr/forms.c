/* What is read off an expression: leading powers, zeros, signs and identities. */
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/leading.h"
#include "expr/sample.h"
#include "expr/zeros.h"
#include "tap.h"

#include <math.h>

static bool is_close(nsd_expr constant, double value)
{
    return fabs(nsd_constant_double(constant) - value) <= 1e-14 * fabs(value);
}

/* The first terms of the Taylor series are known. */
static void test_leading(nsd_graph *graph)
{
    static const struct {
        const char *text;
        nsd_ratio power;
        double first;
    } cases[] = {
        {"sqrt(x^2+3*x^2*cos(x))", {1, 1}, 2},
        {"1/(1-cos(x))", {-2, 1}, 2},
        {"sqrt(2-2*cos(x)*cos(2*x))", {1, 1}, 2.23606797749979},
        {"(x-sin(x))^(1/3)", {1, 1}, 0.5503212081491045},
        {"1/(exp(x)-1-x)", {-2, 1}, 2},
        {"1/(x-atan(x))", {-3, 1}, 3},
        {"1/(log(1+x)-x)", {-2, 1}, -2},
        {"1/(tan(x)-x)", {-3, 1}, 3},
        {"1/sqrt(sqrt(1+x)-1)", {-1, 2}, 1.4142135623730951},
        {"1/((8+x)^(1/3)-2)", {-1, 1}, 12},
        {"sqrt((x+0.3)^2-0.09)", {1, 2}, 0.7745966692414834},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        const nsd_leading found = nsd_find_leading(sample_expr(graph, cases[k].text), 0);
        tap_ok(found.power.den != 0 && nsd_ratio_cmp(found.power, cases[k].power) == 0 && !found.rough &&
                   is_close(nsd_at(found.rest, 0, nsd_integer(graph, 0)), cases[k].first),
               "%s starts as %g x^(%lld/%lld)", cases[k].text, cases[k].first, cases[k].power.num,
               cases[k].power.den);
    }
    tap_ok(nsd_find_leading(sample_expr(graph, "x*log(x)"), 0).rough, "a logarithm makes an end rough");
    tap_ok(nsd_find_leading(sample_expr(graph, "sin(1/x)"), 0).wild &&
               !nsd_find_leading(sample_expr(graph, "exp(-1/x)"), 0).wild,
           "sin(1/x) oscillates without end, and exp(-1/x) does not");
    tap_ok(nsd_find_leading(sample_expr(graph, "exp(sqrt(x))+x^(1/3)"), 0).ramification == 6,
           "square and cube roots together need a sixth root");
}

static void test_zeros(nsd_graph *graph)
{
    static const struct {
        const char *text;
        int count;
        double zeros[3];
    } cases[] = {
        {"3*x-1", 1, {1 / 3.0}},
        {"sin(x)", 3, {3.141592653589793, 6.283185307179586, 9.42477796076938}},
        {"x^2-2", 1, {1.4142135623730951}},
        {"(cos(x)-x)*(x-5)^2*y", 2, {0.7390851332151607, 5}},
        {"x^2-4*x+4", 1, {2}},
        {"x^2-4*x+4+1e-20", 0, {0}},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        nsd_expr e = sample_expr(graph, cases[k].text);
        nsd_list zeros = {0};
        nsd_find_zeros(&zeros, e, 0, nsd_integer(graph, 0), nsd_integer(graph, 10));
        bool right = zeros.count == cases[k].count;
        for (int j = 0; right && j < zeros.count; j++)
            right = is_close(zeros.items[j], cases[k].zeros[j]) && nsd_vanishes_at(e, 0, zeros.items[j]);
        tap_ok(right, "%s has %d zeros between 0 and 10, and they are exact", cases[k].text, cases[k].count);
        nsd_list_clear(&zeros);
    }
}

static void root_between(acb_t out, nsd_graph *graph, const char *text, double lower, double upper)
{
    nsd_constant_ball(
        out,
        nsd_root(sample_expr(graph, text), 0, nsd_exact_double(graph, lower), nsd_exact_double(graph, upper)),
        1000);
}

static void test_roots(nsd_graph *graph)
{
    acb_ptr balls = _acb_vec_init(2);
    root_between(balls, graph, "exp(x)-3", 1.09, 1.11);
    arb_log_ui(acb_realref(balls + 1), 3, 3000);
    tap_ok(acb_contains(balls, balls + 1) && acb_rel_accuracy_bits(balls) >= 1000,
           "the root of exp(x) = 3 is log 3 to 1000 bits");
    root_between(balls, graph, "exp(x)-3", 1.1, 1.11);
    tap_ok(!acb_is_finite(balls), "a root that lies outside its interval has no value");
    root_between(balls, graph, "sin(x)", -4, 4);
    tap_ok(!acb_is_finite(balls), "a root that is one of several has no value");
    _acb_vec_clear(balls, 2);
}

static void test_signs(nsd_graph *graph)
{
    static const struct {
        const char *text;
        int sign;
    } cases[] = {{"exp(pi*sqrt(163))-262537412640768744", -1},
                 {"cos(1e-100)-1", -1},
                 {"(1+sqrt(2))^2-3-2*sqrt(2)", 0},
                 {"(1+sqrt(2))^2-3-2*sqrt(2)+1e-200", 1},
                 {"sin(1)^2+cos(1)^2-1", 0},
                 {"sin(7*pi/3)-sqrt(3/4)", 0},
                 {"atan(1/2)+atan(1/3)-pi/4", NSD_SIGN_UNKNOWN},
                 {"1+1e-200*i", NSD_SIGN_UNKNOWN}};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++)
        tap_ok(nsd_constant_sign(sample_expr(graph, cases[k].text)) == cases[k].sign, "the sign of %s is %s",
               cases[k].text, (const char *[]){"minus", "zero", "plus", "not claimed"}[cases[k].sign + 1]);
}

/* Each would hold for positive numbers. */
static void test_false_identities(nsd_graph *graph)
{
    static const char *const differences[] = {"sqrt(x^2)-x",
                                              "sqrt(x*y)-sqrt(x)*sqrt(y)",
                                              "log(x*y)-log(x)-log(y)",
                                              "sqrt(1/x)-1/sqrt(x)",
                                              "log(exp(i*x))-i*x",
                                              "sqrt(exp(i*x))-exp(i*x/2)",
                                              "(x^3)^(1/3)-x",
                                              "log(exp(10*sqrt(x)))-10*sqrt(x)"};
    for (size_t k = 0; k < sizeof differences / sizeof differences[0]; k++)
        tap_ok(!nsd_vanishes(sample_expr(graph, differences[k])), "%s is not taken for zero", differences[k]);
    tap_ok(nsd_vanishes(sample_expr(graph, "(x+y)^3-x^3-y^3-3*x*y*(x+y)")), "the binomial theorem is seen");
}

/* The base looks real, but its logarithm lies on the cut. The value is from mpmath. */
static void test_quotient_across_cut(nsd_graph *graph)
{
    nsd_expr quotient = nsd_quotient(sample_expr(graph, "exp((x-1.5)^2*log(x-1.5))^(1/3)"), 0);
    nsd_expr value = nsd_at(quotient, 0, nsd_exact_double(graph, -0.75));
    tap_ok(nsd_is_undefined(value) || fabs(nsd_constant_double(value) + 1.16499628464543) < 1e-12,
           "a quotient has the principal value, or none");
}

int main(void)
{
    nsd_graph *graph = nsd_graph_new();
    test_leading(graph);
    test_zeros(graph);
    test_roots(graph);
    test_signs(graph);
    test_false_identities(graph);
    test_quotient_across_cut(graph);
    nsd_graph_free(graph);
    flint_cleanup();
    return tap_done();
}
