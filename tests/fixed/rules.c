/* The fixed rules, against sums written out elsewhere and against closed forms. */
#include "api/setup.h"

#include <math.h>
#include <string.h>

#if __FLINT_VERSION >= 3
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

#include "tap.h"

#define DUCT "f = y*cos(x)/r; g = r; domain = box(0,1,0,2); omega = 100"
#define L_SHAPE "domain = polygon(0,0, 2,0, 2,1, 1,1, 1,2, 0,2)"
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static nsd_result *result;

static nsd_status run(const char *problem_text, const char *options_text)
{
    nsd_problem *problem = problem_of(problem_text);
    nsd_options *options = options_of(options_text);
    const nsd_status status = nsd_integrate(result, problem, options);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status;
}

static double error_from(const acb_t truth)
{
    acb_t value;
    acb_init(value);
    nsd_result_get_acb(value, result);
    acb_get_mid(value, value);
    const double error = nsd_result_has_value(result) ? relative_error(value, truth) : INFINITY;
    acb_clear(value);
    return error;
}

static double error_from_text(const char *problem_text, const char *expected)
{
    nsd_problem *problem = problem_of(problem_text);
    acb_t truth;
    acb_init(truth);
    value_of(truth, problem, expected);
    const double error = error_from(truth);
    acb_clear(truth);
    nsd_problem_free(problem);
    return error;
}

static void report(double error, double allowed, const char *fact, const char *detail)
{
    if (!tap_ok(nsd_result_status(result) == NSD_OK && error <= allowed, "%s%s", fact, detail))
        tap_note("error %g; %s", error, nsd_result_message(result));
}

typedef struct {
    const char *fact, *problem, *options, *expected;
} sample;

static const sample written_out[] = {
    {"Experiment 1 with 8 points gives the sum written out",
     "let s = sqrt(x^2+2*y^2+3*z^2); f = 1/(s^2*(1+s)); g = s; domain = space(3); omega = 10",
     "radial-points=8 angular=clenshaw-curtis:30,trapezoid:30",
     "4.8678096354699121910523806431523987047899571e-2 + 5.0373958160501233187618438076563879227535563e-1*i"},
    {"the duct with 2 points gives the sum written out", DUCT, "radial-points=2 angular=clenshaw-curtis:30",
     "-4.4580039575074071914830322477171291597360199e-4 - "
     "1.6713707516073811149945129127399943892844515e-3*i"},
    {"the sphere's central part gives the sum written out",
     "let s = sqrt(2-2*cos(x)*cos(y)); f = cos(x)/(4*pi*s); g = s + cos(pi/3)*(1-cos(x)*cos(y)) - "
     "sin(pi/3)*sin(x);"
     "domain = space(2); omega = 100",
     "radial-points=5 angular=trapezoid:100 part=central",
     "8.641843909242022641493391173389330185354896e-4 + 9.663856130715264061548762704513503949937318e-3*i"},
    {"Example 1's Cartesian scheme gives the sum written out",
     "f = cos(x); g = r; domain = orthant(2); omega = 10", "radial-points=2 scheme=cartesian",
     "-0.01606542738121919292460896186791371936376"},
    {"one plain point lies at x = 1", "f = exp(-r); g = r; domain = space(2); omega = 3", "radial-points=1",
     "-2*pi*exp(-i/3)/9"},
    {"one matched point lies at the mean of x exp(-x)", "f = exp(-r); g = r; domain = space(2); omega = 3",
     "radial-points=1 weight=matched", "-2*pi*exp(-2*i/3)/9"},
    {"the matched weight finds the zero of sin(r)", "f = sin(r); g = r; domain = space(2); omega = 5",
     "radial-points=1 weight=matched", "2*pi*2*(i/5)^3*sin(3*i/5)/(3*i/5)"},
    {"the plain weight leaves a fractional power in the amplitude",
     "f = 1/sqrt(x); g = x; domain = interval(0,inf); omega = 4", "radial-points=1", "(1 + i)/sqrt(8)"},
    {"the trapezoid rule starts at the lower end",
     "f = exp(x/r)/r; g = r; domain = cone(1, 1 + 2*pi); omega = 2", "radial-points=1 angular=trapezoid:2",
     "i*pi*cosh(cos(1))"}};

static void test_sums_in_both_modes(void)
{
    for (size_t k = 0; k < COUNT(written_out); k++) {
        const sample *s = &written_out[k];
        char options[200];
        (void)run(s->problem, s->options);
        report(error_from_text(s->problem, s->expected), 1e-30, s->fact, " in mp");
        (void)snprintf(options, sizeof options, "mode=double %s", s->options);
        (void)run(s->problem, options);
        const double estimate =
            nsd_result_error(result) / hypot(nsd_result_real(result), nsd_result_imag(result));
        report(error_from_text(s->problem, s->expected), fmin(1e-12, estimate), s->fact,
               " in double, within its estimate");
    }
}

/* With this amplitude the central part is i / omega times the integral of 1 + cos + 3 sin over the
   directions that lead into the domain. */
#define WEDGE "f = (r + (x - a) + 3*(y - b))/r^2; g = r; omega = 1; centre = a, b;"
#define CENTRAL "radial-points=1 angular=gauss:30 part=central"

static const sample exact[] = {
    {"a box's corner sees a quarter turn", WEDGE "let a = 1; let b = 0; domain = box(0,1,0,2)", CENTRAL,
     "i*(pi/2 - 1 + 3)"},
    {"a box's side sees a half turn", WEDGE "let a = 0; let b = 1; domain = box(0,1,0,2)", CENTRAL,
     "i*(pi + 2)"},
    {"a strip's side sees a half turn", WEDGE "let a = 5; let b = 2; domain = box(0,inf,0,2)", CENTRAL,
     "i*(pi - 6)"},
    {"a polygon's inner corner sees three quarters", WEDGE "let a = 1; let b = 1;" L_SHAPE, CENTRAL,
     "i*(3*pi/2 - 1 - 3)"},
    {"a polygon's edge sees a half turn", WEDGE "let a = 2; let b = 1/2;" L_SHAPE, CENTRAL, "i*(pi - 2)"},
    {"a point level with a polygon's corner sees a full turn", WEDGE "let a = 1/2; let b = 1;" L_SHAPE,
     CENTRAL, "2*pi*i"},
    {"a clockwise triangle's corner sees its angle",
     WEDGE "let a = 1; let b = 0; domain = simplex(0,0, 0,1, 1,0)", CENTRAL,
     "i*(pi/4 - 1/sqrt(2) + 3*(1 - 1/sqrt(2)))"},
    {"a box's edge in space sees a quarter of the sphere",
     "f = (r + x + 3*z)/r^3; g = r; omega = 1; domain = box(-1,0,-1,1,0,1)",
     "radial-points=1 angular=gauss:24,gauss:24 part=central", "i*(pi - pi/2 + 3*pi/2)"},
    {"a disc's boundary part is its rim's", "f = 1/r; g = r; domain = disc(0,0,2); omega = 7",
     "radial-points=1 angular=trapezoid:1 part=boundary", "2*pi*exp(14*i)/(7*i)"},
    {"a ball is integrated exactly", "f = 1/r; g = r; domain = ball(1,2,3,1); centre = 1,2,3; omega = -7",
     "radial-points=1 angular=gauss:20,trapezoid:1", "4*pi*(exp(i*omega)*(1 - i*omega) - 1)/omega^2"},
    {"a sector is integrated exactly", "f = x; g = r; domain = star(1, 0, 1); omega = 3",
     "radial-points=2 angular=gauss:20", "sin(1)*(exp(3*i)*(2/9 + i*(2/27 - 1/3)) - 2*i/27)"},
    {"a matched power is integrated exactly", "f = r^(-3/2); g = r^2; domain = space(2); omega = 16",
     "radial-points=1 weight=matched", "pi*exp(i*pi/8)/2*3.625609908221908311930685155867672002995"},
    {"the Fresnel integral over the line is exact",
     "g = (x - 1/3)^2; domain = interval(-inf,inf); omega = 1e40", "radial-points=1",
     "sqrt(pi/omega)*exp(i*pi/4)"},
    {"a plane wave on a box is exact in the Cartesian scheme", "g = x; domain = box(0,1,-1,2); omega = 5",
     "radial-points=1 scheme=cartesian", "3*(exp(5*i) - 1)/(5*i)"},
    {"the phase survives omega = 1e30", "g = x; domain = interval(1/3, pi); omega = 1e30", "radial-points=1",
     "(exp(i*omega*pi) - exp(i*omega/3))/(i*omega)"},
    {"a sum that cancels in 40 digits is still good to 30",
     "g = x; domain = interval(1, 1 + 1e-40); omega = 1", "radial-points=1",
     "(exp(i*(1 + 1e-40)) - exp(i))/i"}};

static void test_exact_cases(void)
{
    for (size_t k = 0; k < COUNT(exact); k++) {
        (void)run(exact[k].problem, exact[k].options);
        report(error_from_text(exact[k].problem, exact[k].expected), 1e-30, exact[k].fact, "");
    }
}

/* Multiplies by the integral of exp(400 i x^2) from a to b. */
static void times_fresnel(acb_t product, double a, double b)
{
    acb_ptr v = _acb_vec_init(3);
    value_of(v, NULL, "20*exp(-i*pi/4)");
    for (int k = 1; k <= 2; k++) {
        acb_set_d(v + k, k == 1 ? a : b);
        acb_mul(v + k, v + k, v, TEST_BITS);
        acb_hypgeom_erf(v + k, v + k, TEST_BITS);
    }
    acb_sub(v + 2, v + 2, v + 1, TEST_BITS);
    acb_mul(product, product, v + 2, TEST_BITS);
    value_of(v, NULL, "sqrt(pi)/(40*exp(-i*pi/4))");
    acb_mul(product, product, v, TEST_BITS);
    _acb_vec_clear(v, 3);
}

static void add_rectangle(acb_t sum, double x0, double x1, double y0, double y1)
{
    acb_t product;
    acb_init(product);
    acb_one(product);
    times_fresnel(product, x0, x1);
    times_fresnel(product, y0, y1);
    acb_add(sum, sum, product, TEST_BITS);
    acb_clear(product);
}

static void test_fresnel_shapes(void)
{
    static const double centres[][2] = {{0.5, 0.5}, {0, 0}, {1, 1}, {2, 0.5}, {1.5, 1.5}, {3, -1}};
    static const char *const schemes[] = {"radial-points=10 scheme=polar",
                                          "radial-points=10 scheme=cartesian",
                                          "radial-points=10 scheme=cartesian-polar"};
    acb_t truth;
    acb_init(truth);
    for (size_t k = 0; k < COUNT(centres); k++) {
        const double a = centres[k][0];
        const double b = centres[k][1];
        char centre[40];
        char problem[200];
        (void)snprintf(centre, sizeof centre, "centre = %g, %g", a, b);
        acb_zero(truth);
        add_rectangle(truth, -a, 2 - a, -b, 1 - b);
        (void)snprintf(problem, sizeof problem, "g = r^2; omega = 400; domain = box(0,2,0,1); %s", centre);
        double worst = 0;
        for (size_t j = 0; j < COUNT(schemes); j++)
            worst = run(problem, schemes[j]) == NSD_OK ? fmax(worst, error_from(truth)) : INFINITY;
        report(worst, 1e-18, "all schemes meet the Fresnel integrals on a box with ", centre);
        add_rectangle(truth, -a, 1 - a, 1 - b, 2 - b);
        (void)snprintf(problem, sizeof problem, "g = r^2; omega = 400; %s; %s", L_SHAPE, centre);
        (void)run(problem, schemes[0]);
        report(error_from(truth), 1e-18, "the polar scheme meets them on an L with ", centre);
    }
    acb_zero(truth);
    add_rectangle(truth, 0, 1, -1, 1);
    times_fresnel(truth, 0, 2);
    (void)run("g = r^2; omega = 400; domain = box(0,1,-1,1,0,2)",
              "mode=double radial-points=6 weight=matched");
    report(error_from(truth), 1e-12, "the polar scheme meets them on a box in space", "");
    acb_clear(truth);
}

static void test_bound(void)
{
    static const char *const curved[] = {"domain = disc(0,0,1); centre = 0.3, 0.2",
                                         "domain = disc(0,0,1); centre = 2, 1", "domain = ellipse(0,0,1,2)",
                                         "domain = star(2 + cos(3*theta)/2)"};
    for (size_t k = 0; k < COUNT(curved); k++) {
        char problem[200];
        (void)snprintf(problem, sizeof problem, "f = exp(x + y/2)/r; g = r; omega = 1000; %s", curved[k]);
        (void)run(problem, "radial-points=5 digits=14 bound=yes");
        const double radius = nsd_result_is_certified(result) ? nsd_result_error(result) : INFINITY;
        report(radius / hypot(nsd_result_real(result), nsd_result_imag(result)), 1e-14,
               "the rule is proved close to the integral on ", curved[k]);
    }
    const nsd_status status = run(DUCT, "radial-points=2 angular=clenshaw-curtis:30 bound=yes");
    const double distance =
        hypot(4.4580039575074072e-4 - 4.4579964352596535e-4, 1.6713707516073811e-3 - 1.6713706870459702e-3);
    tap_ok(status == NSD_OK && nsd_result_is_certified(result) &&
               fabs(nsd_result_error(result) / distance - 1) < 1e-6,
           "with bound, the radius is the rule's distance from the integral, and the status is 0");
    tap_ok(strncmp(nsd_result_real_text(result), "-4.458003957507407191483032247717", 33) == 0,
           "with bound, the rule's sum keeps all of its digits");
    tap_ok(run(DUCT, "radial-points=2 angular=gauss:7 part=central") == NSD_OK &&
               nsd_result_mode(result) == NSD_MP && !nsd_result_is_certified(result) &&
               nsd_result_evaluations(result) == 14,
           "a rule of 2 by 7 points takes 14 evaluations, in mp by default, and is not certified");
}

static void test_refusals(void)
{
    static const struct {
        const char *problem, *options, *cause;
        nsd_status status;
    } refusals[] = {
        {DUCT, "radial-points=2 mode=certified", "mp and double", NSD_INVALID},
        {DUCT, "part=central", "--radial-points", NSD_INVALID},
        {DUCT, "radial-points=2 part=central bound=yes", "single part", NSD_INVALID},
        {DUCT, "radial-points=2 angular=gauss:3,gauss:3", "one rule for each angle", NSD_INVALID},
        {DUCT, "radial-points=20 max-evaluations=100", "more than 100 evaluations", NSD_INACCURATE},
        {DUCT, "radial-points=2 mode=double digits=20", "rounding in doubles", NSD_INACCURATE},
        {DUCT, "radial-points=900 digits=5000 timeout=0.05", "timeout", NSD_INACCURATE},
        {"g = r; domain = space(8); omega = 1", "radial-points=9", "evaluations", NSD_INACCURATE},
        {"g = r; domain = disc(0,0,1); omega = 0", "radial-points=2", "omega = 0", NSD_INVALID},
        {"g = r; domain = disc(0,0,1); omega = 9", "radial-points=2 scheme=cartesian", "box in the plane",
         NSD_INVALID},
        {"g = r; domain = disc(1,0,1); omega = 9", "radial-points=2", "curved boundary", NSD_INVALID},
        {"g = r; domain = simplex(0,0,0, 1,0,0, 0,1,0, 0,0,1); omega = 9", "radial-points=2", "simplex",
         NSD_INVALID},
        {"g = r; domain = box(0,inf,0,1); omega = 9", "radial-points=2", "bounded domain or a cone",
         NSD_INVALID},
        {"g = x; domain = disc(0,0,1); omega = 9", "radial-points=2", "falls in others", NSD_INACCURATE},
        {"g = r + x*y/3; domain = box(-1,1,-1,1,-1,1); omega = 9", "radial-points=2", "stationary points",
         NSD_INACCURATE},
        {"f = 1/r^2; g = r; domain = disc(0,0,1); omega = 9", "radial-points=2", "diverges", NSD_INACCURATE},
        {"f = abs(x); g = r; domain = disc(0,0,1); omega = 9", "radial-points=2", "kink", NSD_INACCURATE},
        {"f = 1/(1 + x^2); g = x; domain = interval(0,inf); omega = 1", "radial-points=1",
         "singular at a node", NSD_INACCURATE},
        {"g = 1; domain = interval(0,1); omega = 9", "radial-points=2", "constant", NSD_INACCURATE}};
    for (size_t k = 0; k < COUNT(refusals); k++) {
        const nsd_status status = run(refusals[k].problem, refusals[k].options);
        if (!tap_ok(status == refusals[k].status &&
                        strstr(nsd_result_message(result), refusals[k].cause) != NULL,
                    "status %d names its cause: %s", (int)refusals[k].status, refusals[k].cause))
            tap_note("status %d: %s", (int)status, nsd_result_message(result));
    }
}

int main(void)
{
    result = nsd_result_new();
    test_sums_in_both_modes();
    test_exact_cases();
    test_fresnel_shapes();
    test_bound();
    test_refusals();
    nsd_result_free(result);
    nsd_thread_cleanup();
    return tap_done();
}
