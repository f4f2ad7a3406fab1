/* How the number of evaluations grows: counted, never timed. */
#include "solve/support.h"

#include <math.h>

enum { DIGITS = 10 };

/* `growth` is the most that omega = 1e12 may cost, over the worst of omega = 1e2, 1e4 and 1e6.
   Stationary points that are not simple may cost a power of log omega. */
static const struct {
    const char *name;
    integral keys;
    double growth;
} kinds[] = {
    {"the duct", {"y*cos(x)/r", "r", "box(0,1,0,2)", NULL, NULL}, 1},
    {"two saddles", {"cos(x)", "x^3/3-x/4", "interval(-1,1)", NULL, NULL}, 1},
    {"a saddle of order 6", {"exp(x)", "x^6", "interval(-1,2)", NULL, NULL}, 1},
    {"a pole near the axis", {"1/((x-0.25)^2+1e-6)", "x", "interval(-1,1)", NULL, NULL}, 1},
    {"a logarithm", {"log(x)", "x", "interval(0,1)", NULL, NULL}, 1.5},
    {"an infinite end", {"1/(1+x^2)", "x", "interval(0,inf)", NULL, NULL}, 1},
    {"a triangle", {"1/r", "r", "polygon(0,0,1,0,0.2,0.9)", NULL, "0.4,0.3"}, 1},
    {"a centre 1e-9 from an edge", {"1/r", "r", "polygon(0,0,1,0,0.2,0.9)", NULL, "0.5,1e-9"}, 3},
    {"an oblique phase", {"1/r", "r+0.95*x", "box(-1,1,-1,1)", NULL, NULL}, 1},
    {"a piston from above", {"1/sqrt(r^2+0.49)", "sqrt(r^2+0.49)", "disc(0,0,1)", NULL, "0.4,0"}, 1},
    {"a piston from its rim", {"1/r", "r", "disc(0,0,1)", NULL, "1,0"}, 3},
    {"a degenerate saddle", {"1/(1+x^2+y^2)", "x^2+y^3", "box(-1,1,-1,1)", NULL, NULL}, 4},
    {"a cuboid", {"1/r", "r", "box(0,1,0,2,0,1)", NULL, NULL}, 1},
    {"a ball", {"1/r", "r", "ball(0,0,0,1)", NULL, "0.5,0,0"}, 1},
};

/* NaN unless the digits are proved. */
static double evaluations(integral keys, const char *omega, int digits)
{
    keys.omega = omega;
    nsd_result *result = solve(&keys, "digits=%d", digits);
    const double count =
        explain(is_proved_to(result, digits), result) ? (double)nsd_result_evaluations(result) : NAN;
    nsd_result_free(result);
    return count;
}

static void test_frequency(const char *name, const integral *keys, double growth)
{
    static const char *const lower[] = {"1e2", "1e4", "1e6"};
    double worst = 0;
    for (size_t k = 0; k < COUNT(lower); k++) {
        const double count = evaluations(*keys, lower[k], DIGITS);
        worst = isnan(count) || count > worst ? count : worst;
    }
    const double highest = evaluations(*keys, "1e12", DIGITS);
    if (!tap_ok(highest <= growth * worst, "%s costs at most %g times as much at omega 1e12", name, growth))
        tap_note("%g evaluations against %g", highest, worst);
}

static double polygon_evaluations(int vertices)
{
    char domain[8192] = "polygon(";
    int length = 8;
    for (int k = 0; k < vertices; k++) {
        const double angle = 2 * acos(-1) * k / vertices;
        length += snprintf(domain + length, sizeof domain - (size_t)length, "%.6f,%.6f%c", cos(angle),
                           sin(angle), k + 1 < vertices ? ',' : ')');
    }
    return evaluations((integral){"1/r", "r", domain, NULL, "0.3,0.2"}, "1e9", DIGITS);
}

int main(void)
{
    for (size_t k = 0; k < COUNT(kinds); k++)
        test_frequency(kinds[k].name, &kinds[k].keys, kinds[k].growth);
    tap_ok(polygon_evaluations(200) <= 12 * polygon_evaluations(20),
           "ten times the vertices cost at most twelve times as much");
    tap_ok(evaluations(duct, "1e6", 30) < 3000,
           "30 digits of the duct at omega 1e6 take under 3000 evaluations");
    tap_ok(evaluations(duct, "1e3", 4) < evaluations(duct, "1e3", 30) / 2, "fewer digits cost less");
    return tap_done();
}
