/* Charts: their form, and that their integrals add up to the problem's. */
#include "expr/leading.h"
#include "chart/certify.h"

typedef struct {
    int charts, terms, rough, undamped;
    nsd_ratio power; /* of variable 0 in the first chart */
} form;

static bool never(void *data)
{
    (void)data;
    return false;
}

static form form_of(problem p, nsd_strategy strategy)
{
    nsd_solver solver;
    nsd_message message;
    open_solver(&solver, p);
    nsd_decomposition pieces;
    const nsd_decomposition *d = &pieces;
    const nsd_summand whole = {*solver.integrand, {{.strategy = &strategy}}, 1};
    const nsd_attempt attempt = {.parts = &whole, .count = 1, .splits = true};
    form found = {0};
    if (nsd_decompose(&pieces, &attempt, &(nsd_stop){never, NULL}, &message) == NSD_OK &&
        d->charts.count > 0) {
        found =
            (form){d->charts.count, d->term_count, 0, 0, nsd_explicit_power(d->charts.items[0].amplitude, 0)};
        for (int k = 0; k < d->charts.count; k++) {
            found.rough += d->charts.items[k].rough != 0;
            found.undamped += d->charts.items[k].undamped != 0;
        }
    }
    nsd_decomposition_clear(&pieces);
    nsd_solver_close(&solver);
    return found;
}

static void test_forms(void)
{
    const nsd_strategy axes = nsd_by_axes;
    tap_ok(form_of((problem){"abs(x-1)*exp(x)", "x", "interval(0,3)", "1"}, axes).charts == 2,
           "a kink cuts an interval in two");
    form found = form_of((problem){"1/(3-x)^(1/3)", "x", "interval(1,3)", "1"}, axes);
    tap_ok(found.charts == 1 && found.rough == 0 && found.power.num == -1 && found.power.den == 3,
           "a singular end is moved to 0, and its power is found");
    found = form_of((problem){"1", "sqrt(x)", "interval(0,1)", "1"}, axes);
    tap_ok(found.rough == 0 && nsd_ratio_is(found.power, 1), "a root in the phase is removed by x = u^2");
    tap_ok(form_of((problem){"log(x)", "x", "interval(0,1)", "1"}, axes).rough == 1,
           "an end with a logarithm is rough");
    tap_ok(form_of((problem){"1", "1/x", "interval(0,1)", "1"}, axes).undamped == 1,
           "a pole of the phase goes to infinity, where nothing damps it");
    tap_ok(form_of((problem){"1", "exp(x)", "interval(1,inf)", "1"}, axes).undamped == 1,
           "the damping does not count once an exponential phase is the variable");
    tap_ok(form_of((problem){"1/x", "x", "interval(0,1)", "1"}, axes).charts == 0,
           "a pole at an end is refused");
    tap_ok(form_of((problem){"1", "x+i*x^2", "interval(0,1)", "1"}, axes).charts == 1,
           "a complex phase is charted");
    found = form_of((problem){"exp(x+2*y)", "x^2+y", "box(0,1,0,1)", "1"}, axes);
    tap_ok(found.charts == 2 && found.terms == 1, "separate variables give one product of two charts");
    tap_ok(form_of((problem){"sin(x)/x", "x", "interval(100,inf)", "0.5"}, axes).charts == 2,
           "a sine is split into two waves");
}

static void test_values(void)
{
    const double pi = 3.141592653589793;
    const known_value cases[] = {
        {"kinks within kinks", {"abs(abs(x-2)-1)", "x", "interval(0,4)", "0"}, 2, 0},
        {"a root of a negative number", {"sqrt(x-1)", "x", "interval(0,2)", "0"}, 2 / 3.0, 2 / 3.0},
        {"a logarithm of a negative number", {"log(x-1)", "x", "interval(0,2)", "0"}, -2, pi},
        {"the root of a square", {"sqrt(x^2)", "x", "interval(-1,2)", "0"}, 2.5, 0},
        {"a complex modulus", {"abs(x+i)", "x", "interval(0,1)", "0"}, (sqrt(2) + asinh(1)) / 2, 0},
        {"singularities at both ends", {"1/sqrt(1-x^2)", "x", "interval(-1,1)", "0"}, pi, 0},
        {"a root in the phase", {"1", "sqrt(x)", "interval(0,1)", "pi"}, -4 / (pi * pi), 2 / pi},
        {"a pole of the phase", {"exp(-1/x)/x^2", "1/x", "interval(0,inf)", "1"}, 0.5, 0.5},
        /* -Ci(1) + i (pi/2 - Si(1)) */
        {"an exponential phase",
         {"1", "exp(x)", "interval(0,inf)", "1"},
         -0.337403922900968,
         0.624713256427714},
        {"waves faster than the phase", {"sin(x)/x", "x", "interval(0,inf)", "0.5"}, pi / 2, log(3) / 2},
        {"a power under the damping", {"x^2", "x", "interval(0,inf)", "1"}, 0, -2},
        {"rays of different slopes", {"1", "x^2+4*y^2", "space(2)", "1"}, 0, pi / 2},
        {"a kink along a circle", {"abs(r^2-1)", "r", "box(0,1,0,1)", "0"}, pi / 4 - 1 / 3.0, 0},
        {"a logarithm beside its cut", {"log(x+i/1e9)", "x", "interval(-1,1)", "0"}, -2 + pi * 1e-9, pi},
        {"many waves on a line",
         {"cos(5000*x)", "x", "interval(0,pi/2)", "1"},
         -1 / (25e6 - 1),
         -1 / (25e6 - 1)},
        {"an interval from right to left", {"x", "x", "interval(2,1)", "0"}, -1.5, 0},
        {"a steep step", {"1/(1+exp(1e4*(x-0.3)))", "x", "interval(0,1)", "0"}, 0.3, 0},
        {"a stationary point off the centre", {"1", "(x-1)^2+y^2", "disc(1,0,1)", "pi"}, 0, 2},
        {"a kink beside a false pole",
         {"sqrt((x-y)^2)*sin(x-y)/(x-y)", "x", "box(0,1,0,1)", "0"},
         2 - 2 * sin(1),
         0},
        {"two damped factors", {"x", "x+y", "orthant(2)", "1"}, 0, -1},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        bool true_one = false;
        tap_ok(certify(&true_one, cases[k].problem, cases[k].re, cases[k].im) && true_one,
               "the charts of %s add up to the closed form", cases[k].name);
    }
}

/* Each sign is right at the point that is sampled, and wrong elsewhere. */
static void test_guards(void)
{
    const known_value cases[] = {
        {"that is assumed", {"abs(x-y+0.6)", "x", "box(0,1,0,1)", "0"}, 0.6 + 0.064 / 3, 0},
        {"under a root", {"abs(sqrt(y-x-0.6))^2", "x", "box(0,1,0,1)", "0"}, 0.6 + 0.064 / 3, 0},
        {"that makes f zero", {"abs(x-y+0.6)-(x-y+0.6)", "x", "box(0,1,0,1)", "0"}, 0.064 / 3, 0},
        {"that lets f cancel later", {"abs(x*y-0.1*x)-x*(y-0.1)", "x", "box(0,1,0,1)", "0"}, 0.005, 0},
        {"of an imaginary part",
         {"log(i-5-9*sqrt(x-y+0.6))-log(-i*(i-5-9*sqrt(x-y+0.6)))-i*pi/2", "x", "box(0,1,0,1)", "0"},
         0,
         -3.141592653589793 * pow(0.4 - 1 / 81.0, 2)},
        {"under logarithms whose series cancel",
         {"(log(y-z+0.6+x)-log(y-z+0.6)-log(1+x/(y-z+0.6)))/sqrt(x)", "x", "box(0,1,0,1,0,1)", "0"},
         0,
         -4 * 3.141592653589793 * (0.08 - 4 * pow(0.4, 2.5) / 15)},
        {"far out on a tail that cancels",
         {"abs((x-1e10)^2-1)-((x-1e10)^2-1)+2*cosh(x)-exp(x)-exp(-x)", "x", "interval(0,inf)", "0"},
         8 / 3.0,
         0},
        {"beside a constant abs",
         {"(log(y-z+abs(0.36+0.48*i)+x)-log(y-z+abs(0.36+0.48*i))-log(1+x/(y-z+abs(0.36+0.48*i))))/sqrt(x)",
          "x", "box(0,1,0,1,0,1)", "0"},
         0,
         -4 * 3.141592653589793 * (0.08 - 4 * pow(0.4, 2.5) / 15)},
        {"of an imaginary part that starts on the cut",
         {"log(-1+i*x*(y-x+0.8))-log(i+x*(y-x+0.8))-i*pi/2", "x", "box(0,1,0,1)", "0"},
         0,
         -2 * 3.141592653589793 * 0.02},
        {"of an inner abs", {"abs(abs(x-y+0.6)+1)-(x-y+1.6)", "x", "box(0,1,0,1)", "0"}, 0.064 / 3, 0},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        bool true_one = false;
        (void)certify(&true_one, cases[k].problem, cases[k].re, cases[k].im);
        tap_ok(true_one, "a wrong sign %s gives no false certificate", cases[k].name);
    }
}

/* The phase has the derivative of a plane wave, and jumps. The value is from mpmath. */
static void test_jumps(void)
{
    bool true_one = false;
    (void)certify(&true_one, (problem){"1", "atan(tan(pi*x))", "disc(0,0,1)", "2.5"}, -0.793527872390001, 0);
    tap_ok(true_one, "a sawtooth is not taken for a plane wave");
}

/* Both phases are sound as far as the kinks are followed. */
static void test_kinked_tails(void)
{
    static const char *const phases[][2] = {{"turns complex", "x+(abs(x-1000)+x-1000)*log(-exp(x))"},
                                            {"has no value", "x+1/(abs(x-1000)-x+1000)"}};
    for (size_t k = 0; k < sizeof phases / sizeof phases[0]; k++) {
        bool true_one = false;
        tap_ok(!certify(&true_one, (problem){"exp(-x)*abs(sin(x))", phases[k][1], "interval(0,inf)", "-1"}, 0,
                        0),
               "a phase that %s among endless kinks gets no certificate", phases[k][0]);
    }
}

int main(void)
{
    test_forms();
    test_values();
    test_guards();
    test_jumps();
    test_kinked_tails();
    nsd_thread_cleanup();
    return tap_done();
}
