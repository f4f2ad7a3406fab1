/* Planned rules, the caller's amplitude and the sketch on curves and surfaces: all in the coordinates of
 * space. */
#include "api/setup.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tap.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The integral of s^n exp(i omega s) from 0 to a, for n = 0, 1 and 2. */
#define M0(a) "((exp(i*omega*" a ") - 1)/(i*omega))"
#define M1(a) "((" a "*exp(i*omega*" a ") - " M0(a) ")/(i*omega))"
#define M2(a) "((" a "^2*exp(i*omega*" a ") - 2*" M1(a) ")/(i*omega))"

/* The amplitude h is the last coordinate plus r, which is odd, and so shows a wrong branch. */
static const struct {
    const char *name, *problem, *exact;
} cases[] = {
    {"a segment", "g = r; domain = segment(0,1,3,1); centre = at(1/3); omega = 300",
     M0("1") "+" M0("2") "+" M1("1") "+" M1("2")},
    {"an arc", "f = nx; g = y; domain = curve(sqrt(1 - u^2), u, -0.6, 0.6); centre = 0,0; omega = 300",
     "2*sin(0.6*omega)/omega + 2*i*(sin(0.6*omega)/omega - 0.6*cos(0.6*omega))/omega"},
    {"a sphere", "f = 1/r; g = r; domain = sphere(0,0,0,1); centre = 0,0,1; omega = 300",
     "2*pi*(" M0("2") "+" M1("2") "-" M2("2") "/2)"},
    {"a curved surface",
     "f = 1/r; g = r; domain = surface(sin(u)*cos(v), sin(u)*sin(v), cos(u), 0,pi/3, 0,2*pi); centre = "
     "0,0,1; "
     "omega = 300",
     "2*pi*(" M0("1") "+" M1("1") "-" M2("1") "/2)"},
    {"a flat triangle",
     "f = 1/(z + r); g = z; domain = triangle(1,0,0, 0,1,0, 0,0,1); centre = -1,-2,-1; omega = 300",
     "sqrt(3)*(" M0("1") "-" M1("1") ")"},
};

static nsd_points *points;

static double complex number(size_t row, size_t column)
{
    return nsd_points_real(points, row, column) + nsd_points_imag(points, row, column) * I;
}

static bool is_exact(double complex found, const nsd_problem *problem, const char *exact)
{
    acb_ptr values = _acb_vec_init(2);
    acb_set_d_d(values, creal(found), cimag(found));
    value_of(values + 1, problem, exact);
    const double error = relative_error(values, values + 1);
    _acb_vec_clear(values, 2);
    if (!(error < 1e-8))
        tap_note("the relative error is %g", error);
    return error < 1e-8;
}

static int own_amplitude(double *value, const double *x, const double *r, int dimension, void *data)
{
    (void)data;
    for (int part = 0; part < 2; part++)
        value[part] = x[2 * dimension - 2 + part] + r[part];
    return 0;
}

static void test_amplitudes(void)
{
    nsd_options *options = options_of("mode=double digits=9");
    nsd_result *result = nsd_result_new();
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_problem *problem = problem_of(cases[k].problem);
        const nsd_status planned = nsd_plan_rule(points, problem, 1, options);
        const size_t space = nsd_points_columns(points) - 3;
        double complex sum = 0;
        for (size_t row = 0; row < nsd_points_rows(points); row++)
            sum += number(row, space + 1) * (number(row, space - 1) + number(row, space));
        if (!tap_ok(planned == NSD_OK && is_exact(sum, problem, cases[k].exact),
                    "a planned rule on %s has its nodes in space", cases[k].name))
            tap_note("%s", nsd_points_message(points));
        nsd_problem_set_amplitude_double(problem, own_amplitude, NULL);
        if (!tap_ok(
                nsd_integrate(result, problem, options) == NSD_OK &&
                    is_exact(nsd_result_real(result) + nsd_result_imag(result) * I, problem, cases[k].exact),
                "the caller's amplitude on %s is given points in space", cases[k].name))
            tap_note("%s", nsd_result_message(result));
        nsd_problem_free(problem);
    }
    nsd_result_free(result);
    nsd_options_free(options);
}

/* No rule for polynomials is exact for it. */
static int exponential(double *value, const double *x, const double *r, int dimension, void *data)
{
    (void)r, (void)dimension, (void)data;
    const double complex h = cexp(x[0] + x[1] * I);
    value[0] = creal(h);
    value[1] = cimag(h);
    return 0;
}

static bool integrates_exponential(const char *text, const char *exact)
{
    nsd_problem *problem = problem_of(text);
    nsd_options *options = options_of("mode=double digits=9");
    nsd_result *result = nsd_result_new();
    nsd_problem_set_amplitude_double(problem, exponential, NULL);
    if (nsd_integrate(result, problem, options) != NSD_OK)
        tap_note("%s", nsd_result_message(result));
    const bool holds = is_exact(nsd_result_real(result) + nsd_result_imag(result) * I, problem, exact);
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return holds;
}

static void test_pair(void)
{
    tap_ok(
        integrates_exponential("g = r; domain = pair(segment(0,0,1,0), segment(0,0,1,0)); omega = 300",
                               "((exp(1 + i*omega) - 1)/(1 + i*omega) + (exp(1) - exp(i*omega))/(1 - i*omega)"
                               " - 2*(exp(1) - 1))/(i*omega)"),
        "the caller's amplitude on a segment with itself is given the first point");
    tap_ok(
        integrates_exponential("domain = pair(triangle(0,0,0, 1,0,0, 0,1,0), triangle(0,0,0, 0,1,0, -3,0,4))",
                               "(exp(1) - 2)*5/2"),
        "and so it is on triangles with a common edge");
}

/* The unit square. */
static void test_mesh(void)
{
    char path[] = "spatial-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    if (file != NULL) {
        fputs(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
            "$Elements\n2\n1 2 0 1 2 3\n2 2 0 1 3 4\n$EndElements\n",
            file);
        fclose(file);
    }
    char text[100];
    (void)snprintf(text, sizeof text, "g = y; domain = mesh(\"%s\"); omega = 300", path);
    tap_ok(integrates_exponential(text, "(exp(1) - 1)*" M0("1")),
           "the caller's amplitude serves a whole mesh");
    nsd_problem *problem = problem_of(text);
    tap_ok(nsd_plan_rule(points, problem, 0, NULL) == NSD_INVALID &&
               strstr(nsd_points_message(points), "one element at a time") != NULL,
           "a planned rule refuses a whole mesh");
    nsd_problem_free(problem);
    (void)remove(path);
}

static nsd_status sketch(const char *text)
{
    nsd_problem *problem = problem_of(text);
    nsd_options *options = options_of("mode=double");
    const nsd_status status = nsd_sketch(points, problem, options);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status;
}

static bool has_point(nsd_curve_kind kind, double x, double y, double z)
{
    for (size_t row = 0; row < nsd_points_rows(points); row++)
        if (lround(nsd_points_real(points, row, 4)) == (long)kind &&
            cabs(number(row, 0) - x) + cabs(number(row, 1) - y) + cabs(number(row, 2) - z) < 1e-9)
            return true;
    return false;
}

static void test_sketches(void)
{
    bool on_sphere =
        sketch("f = 1/r; g = r + z; domain = sphere(0,0,2,1); centre = 0,0,3; omega = 1e4") == NSD_OK;
    for (size_t row = 0; row < nsd_points_rows(points); row++)
        on_sphere = on_sphere && cabs(number(row, 0) * number(row, 0) + number(row, 1) * number(row, 1) +
                                      (number(row, 2) - 2) * (number(row, 2) - 2) - 1) < 1e-9;
    tap_ok(on_sphere && has_point(NSD_CURVE_BOUNDARY, 1, 0, 2),
           "every point of a sphere's sketch, real or complex, solves its equation");
    tap_ok(has_point(NSD_CURVE_PATH, 0, 0, 3) && has_point(NSD_CURVE_PATH, 0, 0, 1) &&
               has_point(NSD_CURVE_CENTRE, 0, 0, 3),
           "its paths start at the centre and opposite it");
    tap_ok(sketch("g = x + 3*y; domain = triangle(1,0,0, 0,2,0, 0,0,3); omega = 1e4") == NSD_OK &&
               has_point(NSD_CURVE_PATH, 1, 0, 0) && has_point(NSD_CURVE_PATH, 0, 2, 0) &&
               has_point(NSD_CURVE_PATH, 0, 0, 3) && has_point(NSD_CURVE_BOUNDARY, 0, 0, 3),
           "a plane wave's paths start at a triangle's corners");
    tap_ok(sketch("f = 1/r; g = r; omega = 1e3; domain = pair(triangle(0,0,0, 1,0,0, 0,1,0), "
                  "triangle(0,0,0, 0,1,0, 0,0,1))") == NSD_OK &&
               has_point(NSD_CURVE_PATH, 1, 0, 0) && has_point(NSD_CURVE_PATH, 0, 0, 1) &&
               !has_point(NSD_CURVE_CENTRE, 0, 0, 0),
           "a pair has paths from the far corners of both elements, and no centre");
}

static void test_refusals(void)
{
    nsd_problem *pair = problem_of("g = r; domain = pair(segment(0,0,1,0), segment(0,1,1,2)); omega = 3");
    tap_ok(nsd_plan_rule(points, pair, 0, NULL) == NSD_INVALID &&
               strstr(nsd_points_message(points), "a pair") != NULL,
           "a planned rule refuses a pair");
    nsd_problem *circle = problem_of("g = r; domain = circle(0,0,1); omega = 3");
    tap_ok(nsd_path(points, circle, "0", "0", 3, NULL) == NSD_INVALID &&
               strstr(nsd_points_message(points), "flat domain") != NULL,
           "the path on a ray refuses a curve");
    nsd_problem_free(circle);
    nsd_problem_free(pair);
}

int main(void)
{
    points = nsd_points_new();
    test_amplitudes();
    test_pair();
    test_mesh();
    test_sketches();
    test_refusals();
    nsd_points_free(points);
    nsd_thread_cleanup();
    return tap_done();
}
