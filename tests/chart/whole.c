/* Integrands that are typed whole: their waves, singular points, kinks and steps. */
#include "chart/certify.h"

#include <math.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static const double PI = 3.141592653589793;

/* `certify` allows 20,000 points, which no direct sum over these waves could keep to. */
static void hold_values(const known_value *cases, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        bool true_one = false;
        tap_ok(certify(&true_one, cases[k].problem, cases[k].re, cases[k].im) && true_one,
               "few points prove the closed form for %s", cases[k].name);
    }
}

static void test_waves(void)
{
    const known_value cases[] = {
        {"a power of a sine", {"sin(1e9*pi*x)^4", NULL, "interval(0,1)", NULL}, 0.375, 0},
        {"halves that are singular", {"(1-cos(1e7*x))/(1e7*x^2)", NULL, "interval(0,inf)", NULL}, PI / 2, 0},
        {"a slow beat", {"sin(x)*sin(1.000001*x)/x^2", NULL, "interval(0,inf)", NULL}, PI / 2, 0},
        {"a wave far slower than its decay",
         {"1e6*exp(-x)*sin(x/1e6)", NULL, "interval(0,inf)", NULL},
         1 - 1e-12,
         0},
        {"a series with many waves", {"1e8*sinc(1e8*x)", NULL, "interval(-inf,inf)", NULL}, PI, 0},
        {"waves that crowd into an end", {"sin(1/x)/x", NULL, "interval(0,inf)", NULL}, PI / 2, 0},
        {"halves with a complex amplitude",
         {"1e6*cos(1e6*x)*exp(-(1e6+5e5*i)*x)", NULL, "interval(0,inf)", NULL},
         2.25 / 4.0625,
         -0.125 / 4.0625},
        {"halves with a complex pole", {"sin(1e5*x)/(x*(1+i*x))", NULL, "interval(-inf,inf)", NULL}, PI, 0},
        {"the real part of a wave", {"re(2e8*x*exp(i*1e8*x^2))", NULL, "interval(0,1)", NULL}, sin(1e8), 0},
        {"a wave times its conjugate",
         {"exp(i*1e8*x^2)*conj(exp(i*1e8*x^2))", NULL, "interval(0,1)", NULL},
         1,
         0},
        {"a rate that lies on a cut",
         {"1e9*exp(x*(atan(2*i)-pi/2))", "x", "interval(0,inf)", "1e9"},
         0,
         1e9 / (1e9 + atanh(0.5))},
        {"halves that are no conjugates",
         {"1e5*cos(1e5*x)*(1+i*x)", NULL, "interval(0,1)", NULL},
         sin(1e5),
         sin(1e5) + (cos(1e5) - 1) / 1e5},
        {"a lossy frequency", {"1e9", "x", "interval(0,inf)", "1e9+1e9*i"}, 0.5, 0.5},
        {"a complex phase", {"1e6*(1+2*i*x)", "x+i*x^2", "interval(0,1)", "1e6"}, 0, 1},
        {"a phase that turns complex",
         {"1e6*x/sqrt(1-x^2)", "sqrt(1-x^2)", "interval(0,inf)", "1e6"},
         sin(1e6),
         -cos(1e6)},
        {"a lossy root",
         {"x*exp(i*sqrt(omega^2-x^2))/sqrt(omega^2-x^2)", NULL, "interval(0,inf)", "1e9+i"},
         sin(1e9) / exp(1),
         -cos(1e9) / exp(1)},
        {"a standing wave in the plane",
         {"1e6*cos(1e6*r)/r", NULL, "disc(0,0,1)", NULL},
         2 * PI * sin(1e6),
         0},
        {"waves along both axes", {"sin(1e5*x)*sin(2e5*y)/(x*y)", NULL, "orthant(2)", NULL}, PI * PI / 4, 0},
        {"a wave in space",
         {"1e6*exp(-r)*sin(100*r)/r", NULL, "space(3)", NULL},
         8e8 * PI / (10001.0 * 10001.0),
         0},
    };
    hold_values(cases, COUNT(cases));
}

static void test_points_and_lines(void)
{
    const double corner = 2 * asinh(1); /* of 1/r over the unit square */
    const known_value cases[] = {
        {"two singular points",
         {"1/sqrt((x-0.5)^2+(y-0.5)^2)+3/sqrt((x-1)^2+y^2)", NULL, "box(0,1,0,1)", NULL},
         5 * corner,
         0},
        {"a stretched singular point",
         {"1/sqrt((x-1)^2+4*(y-2)^2)", NULL, "ellipse(1,2,2,1)", NULL},
         2 * PI,
         0},
        {"a singular diagonal", {"1/sqrt(abs(x-y))", NULL, "box(0,1,0,1)", NULL}, 8 / 3.0, 0},
        {"a root that turns along a line", {"sqrt(x-y)", NULL, "box(0,1,0,1)", NULL}, 4 / 15.0, 4 / 15.0},
        {"a singular line through a notch",
         {"1/sqrt(abs(y-0.5))", NULL, "polygon(0,0,2,0,2,2,1,1,0,2)", NULL},
         4 * sqrt(0.5) + 8 * pow(1.5, 1.5) / 3 - 4 * sqrt(0.5) / 3,
         0},
        {"waves along a kink",
         {"1e6*exp(i*1e6*abs(x-y))", NULL, "box(0,1,0,1)", NULL},
         2e-6 * (1 - cos(1e6)),
         2 - 2e-6 * sin(1e6)},
        {"a chord of a disc", {"heaviside(3*x+4*y-2.5)", NULL, "disc(0,0,1)", NULL}, PI / 3 - sqrt(3) / 4, 0},
        {"kinks that cross",
         {"max(0,1-abs(x-y)-abs(x+y-1/3))", NULL, "simplex(-9,-5,0,9,9,-5)", NULL},
         1 / 3.0,
         0},
        {"a kink beside a singular point",
         {"sign(x+y-0.25)/r+sign(0.25-y-x)*(1/r-1)", NULL, "box(0,1,0,1)", NULL},
         0.9375,
         0},
        {"steps across a square", {"floor(x+y)", NULL, "box(0,3,0,2)", NULL}, 12, 0},
    };
    hold_values(cases, COUNT(cases));
}

static void test_steps(void)
{
    const known_value cases[] = {
        {"the least of three", {"min(x,1/2,2-x)", NULL, "interval(0,2)", NULL}, 0.75, 0},
        {"steps at irrational places", {"floor(x^2)", NULL, "interval(0,2)", NULL}, 5 - sqrt(2) - sqrt(3), 0},
        {"a step that the argument stays on", {"floor(max(x,1))", NULL, "interval(-3,2.5)", NULL}, 6, 0},
        {"one that it stays on in disguise", {"floor(sin(x)^2+cos(x)^2)", NULL, "interval(0,2)", NULL}, 2, 0},
        {"endless steps", {"floor(x)*exp(-x)", NULL, "interval(0,inf)", NULL}, 1 / expm1(1), 0},
        {"an angle on its cut", {"atan2(0,x)", NULL, "interval(-2,1)", NULL}, 2 * PI, 0},
        {"an angle that stays at the origin", {"atan2(max(x,0),0)", NULL, "interval(-1,2)", NULL}, PI, 0},
        {"the greater of two roots", {"max(sqrt(x),sqrt(y))", NULL, "box(0,1,0,1)", NULL}, 0.8, 0},
        {"an angle all round", {"atan2(y,x)^2", NULL, "disc(0,0,1)", NULL}, PI * PI * PI / 3, 0},
        {"the real part of a root on its cut",
         {"re(sqrt(x))+2*i*im(sqrt(x))", NULL, "interval(-1,1)", NULL},
         2 / 3.0,
         4 / 3.0},
    };
    hold_values(cases, COUNT(cases));
}

/* Each is constant at the points that are sampled, and changes along a curve that no chart follows. */
static void test_guards(void)
{
    const double tip = 0.1 + 0.9 * log(0.9); /* the area in which x y > 0.9 */
    const known_value cases[] = {
        {"sign", {"sign(0.9-x*y)", NULL, "box(0,1,0,1)", NULL}, 1 - 2 * tip, 0},
        {"floor that is too low",
         {"floor(2.5*exp(-1e3*(x*y-0.77)^2*(1+x)))", NULL, "box(0,1,0,1)", NULL},
         NAN,
         0},
        {"floor that is too high",
         {"floor(0.5-4*exp(-1e3*(x*y-0.77)^2*(1+x)))", NULL, "box(0,1,0,1)", NULL},
         NAN,
         0},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        bool true_one = false;
        const bool proved = certify(&true_one, cases[k].problem, cases[k].re, cases[k].im);
        tap_ok(isnan(cases[k].re) ? !proved : true_one, "a sampled %s gives no false certificate",
               cases[k].name);
    }
}

static void test_refusals(void)
{
    static const problem cases[] = {{"sin(x)^2", NULL, "interval(0,inf)", NULL},
                                    {"cos(1e6*x)/x", NULL, "interval(0,1)", NULL},
                                    {"1", "x", "interval(0,inf)", "3-i/1e9"},
                                    {"1/abs(x-y)", NULL, "box(0,1,0,1)", NULL},
                                    {"max(sqrt(x),0)", NULL, "interval(-1,1)", NULL},
                                    {"sign(x+i)", NULL, "interval(0,1)", NULL},
                                    {"min(i*x,i*x+1)", NULL, "interval(0,1)", NULL},
                                    {"atan2(sqrt(x-2),2)", NULL, "interval(0,1)", NULL},
                                    {"atan2(expint(1,-1),1)", NULL, "interval(0,1)", NULL}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        bool true_one = false;
        tap_ok(!certify(&true_one, cases[k], 0, 0) && true_one,
               "%s on %s has no value, and gets no certificate", cases[k].f, cases[k].domain);
    }
}

int main(void)
{
    test_waves();
    test_points_and_lines();
    test_steps();
    test_guards();
    test_refusals();
    flint_cleanup();
    return tap_done();
}
