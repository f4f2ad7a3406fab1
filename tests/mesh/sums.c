/* Sums over a mesh, against closed forms. The mesh is a parallelogram in a tilted plane, cut unevenly. */
#include "number/libraries.h"

#include "nsdquad.h"
#include "tap.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PREC = 300 };

/* The point (s, t) of the unit square is ORIGIN + s AXES[0] + t AXES[1], in hundredths. The axes are
   orthonormal, so that S and T give s and t back. */
static const int ORIGIN[] = {125, -345, 570};
static const int AXES[2][3] = {{36, 48, -80}, {48, 64, 60}};
static const char S[] = "0.36*(x-1.25)+0.48*(y+3.45)-0.8*(z-5.7)";
static const char T[] = "0.48*(x-1.25)+0.64*(y+3.45)+0.6*(z-5.7)";

static char path[4096];

static int shifted(int place, int other, int cells)
{
    return 1000 * place / cells + (place > 0 && place < cells ? (7 * place + 11 * other) % 23 : 0);
}

static void write_corner(FILE *file, int j, int k, int cells)
{
    (void)fputs("vertex", file);
    for (int axis = 0; axis < 3; axis++)
        (void)fprintf(file, " %de-5",
                      1000 * ORIGIN[axis] + shifted(j, k, cells) * AXES[0][axis] +
                          shifted(k, j, cells) * AXES[1][axis]);
    (void)fputs("\n", file);
}

static void write_mesh(int cells)
{
    FILE *file = fopen(path, "w");
    if (file == NULL)
        abort();
    (void)fputs("solid\n", file);
    for (int n = 0; n < 2 * cells * cells; n++) {
        const int j = n / 2 % cells;
        const int k = n / 2 / cells;
        (void)fputs("facet normal 0 0 0 outer loop\n", file);
        write_corner(file, j, k, cells);
        write_corner(file, j + 1, k + n % 2, cells);
        write_corner(file, j + 1 - n % 2, k + 1, cells);
        (void)fputs("endloop endfacet\n", file);
    }
    (void)fputs("endsolid\n", file);
    (void)fclose(file);
}

static nsd_problem *problem_of(const char *f, const char *g, const char *omega, const char *element)
{
    char domain[sizeof path + 32];
    (void)snprintf(domain, sizeof domain, "mesh(\"%s\"%s)", path, element);
    nsd_problem *problem = nsd_problem_new();
    const char *const keys[][2] = {{"f", f}, {"g", g}, {"omega", omega}, {"domain", domain}};
    for (int k = 0; k < 4; k++)
        (void)nsd_problem_set(problem, keys[k][0], keys[k][1]);
    (void)nsd_problem_let(problem, "s", S);
    (void)nsd_problem_let(problem, "t", T);
    return problem;
}

static nsd_options *options_of(const char *mode, const char *digits)
{
    nsd_options *options = nsd_options_new();
    (void)nsd_options_set(options, "mode", mode);
    (void)nsd_options_set(options, "digits", digits);
    return options;
}

/* Of exp(i omega (s + t)). */
static void wave(acb_t out, slong omega)
{
    acb_set_si_si(out, 0, omega);
    acb_expm1(out, out, PREC);
    acb_div_si(out, out, omega, PREC);
    acb_div_onei(out, out);
    acb_sqr(out, out, PREC);
}

static bool encloses(const nsd_result *result, const acb_t truth, slong bits)
{
    acb_t ball;
    acb_init(ball);
    nsd_result_get_acb(ball, result);
    const bool holds = acb_overlaps(ball, truth) && acb_rel_accuracy_bits(ball) >= bits;
    if (!holds)
        tap_note("%s", nsd_result_message(result));
    acb_clear(ball);
    return holds && nsd_result_status(result) == NSD_OK;
}

static void test_wave(nsd_result *result, const char *mode, const char *digits, const char *omega)
{
    acb_t truth;
    acb_init(truth);
    wave(truth, strtol(omega, NULL, 10));
    nsd_problem *problem = problem_of("1", "s+t", omega, "");
    nsd_options *options = options_of(mode, digits);
    (void)nsd_integrate(result, problem, options);
    tap_ok(encloses(result, truth, 3 * strtol(digits, NULL, 10)) &&
               nsd_result_is_certified(result) == (strcmp(mode, "certified") == 0),
           "%zu elements add up to %s digits of a plane wave at omega = %s, in %s",
           nsd_problem_mesh_size(problem, 0), digits, omega, mode);
    nsd_options_free(options);
    nsd_problem_free(problem);
    acb_clear(truth);
}

static void test_cancellation(nsd_result *result)
{
    nsd_options *options = options_of("certified", "10");
    nsd_problem *small = problem_of("s-t+1e-15", "0", "1", "");
    nsd_problem *zero = problem_of("s-t", "0", "1", "");
    acb_t truth;
    acb_init(truth);
    (void)arb_set_str(acb_realref(truth), "1e-15", PREC);
    (void)nsd_integrate(result, small, options);
    tap_ok(encloses(result, truth, 30), "a sum that cancels by 15 digits is found");
    tap_ok(nsd_integrate(result, zero, options) == NSD_INACCURATE &&
               strstr(nsd_result_message(result), "--abs-tol") != NULL,
           "a sum that is zero asks for an absolute tolerance");
    (void)nsd_options_set(options, "abs-tol", "1e-30");
    tap_ok(nsd_integrate(result, zero, options) == NSD_OK && nsd_result_is_certified(result) &&
               nsd_result_error(result) <= 1e-30 && fabs(nsd_result_real(result)) <= nsd_result_error(result),
           "and is then proved to lie within it");
    acb_clear(truth);
    nsd_problem_free(small);
    nsd_problem_free(zero);
    nsd_options_free(options);
}

static int one_in_double(double *value, const double *x, const double *r, int dimension, void *data)
{
    (void)x, (void)r, (void)dimension, (void)data;
    value[0] = 1;
    value[1] = 0;
    return 0;
}

static int two_in_balls(acb_ptr value, acb_srcptr x, acb_srcptr r, int dimension, void *data, slong order,
                        slong prec)
{
    (void)x, (void)r, (void)dimension, (void)data, (void)order, (void)prec;
    acb_set_si(value, 2);
    return 0;
}

static void test_survey_proves_nothing(nsd_result *result)
{
    nsd_options *options = options_of("certified", "1");
    nsd_problem *problem = problem_of("1", "0", "1", "");
    nsd_problem_set_amplitude_double(problem, one_in_double, NULL);
    nsd_problem_set_amplitude_acb(problem, two_in_balls, NULL);
    tap_ok(nsd_integrate(result, problem, options) == NSD_OK && nsd_result_is_certified(result) &&
               fabs(nsd_result_real(result) - 2) <= nsd_result_error(result),
           "a certificate of one digit takes nothing from the survey in doubles");
    nsd_problem_free(problem);
    nsd_options_free(options);
}

static void note_progress(double fraction, void *data)
{
    *(double *)data = fraction;
}

static int once_begun(void *data)
{
    return *(double *)data > 0;
}

static void test_limits(nsd_result *result)
{
    double progress = 0;
    nsd_options *options = options_of("certified", "30");
    nsd_problem *problem = problem_of("1", "s+t", "7", "");
    nsd_options_set_progress(options, note_progress, &progress);
    nsd_options_set_cancel(options, once_begun, &progress);
    tap_ok(nsd_integrate(result, problem, options) == NSD_INACCURATE && !nsd_result_is_certified(result) &&
               strstr(nsd_result_message(result), "cancelled") != NULL,
           "a sum reports progress, and can be cancelled");
    nsd_options_set_cancel(options, NULL, NULL);
    (void)nsd_options_set(options, "max-evaluations", "300");
    tap_ok(nsd_integrate(result, problem, options) == NSD_INACCURATE && nsd_result_evaluations(result) <= 300,
           "a cap on the evaluations holds for the whole mesh");
    nsd_problem_free(problem);
    nsd_options_free(options);
}

static void test_threads(nsd_result *result)
{
    nsd_result *other = nsd_result_new();
    nsd_options *options = options_of("double", "10");
    nsd_problem *problem = problem_of("1/r", "r", "30", "");
    (void)nsd_problem_set(problem, "centre", "1.5,-3,5.5");
    (void)nsd_options_set(options, "jobs", "1");
    const nsd_status status = nsd_integrate(result, problem, options);
    (void)nsd_options_set(options, "jobs", "3");
    tap_ok(status == NSD_OK && nsd_integrate(other, problem, options) == NSD_OK &&
               strcmp(nsd_result_real_text(result), nsd_result_real_text(other)) == 0 &&
               strcmp(nsd_result_error_text(result), nsd_result_error_text(other)) == 0,
           "the digits of a sum do not depend on the threads");
    nsd_problem_free(problem);
    nsd_options_free(options);
    nsd_result_free(other);
}

static void test_elements(nsd_result *result, const char *mode)
{
    nsd_options *options = options_of(mode, "12");
    nsd_problem *problem = problem_of("s*t", "0", "1", ",m");
    const size_t count = nsd_problem_mesh_size(problem, 0);
    double sum = 0;
    for (size_t m = 1; m <= count; m++) {
        (void)nsd_problem_bind(problem, "m", (double)m);
        sum += nsd_integrate(result, problem, options) == NSD_OK ? nsd_result_real(result) : NAN;
    }
    tap_ok(fabs(sum - 0.25) < 1e-12, "%zu elements, taken one after another in %s, add up to the whole",
           count, mode);
    nsd_problem_free(problem);
    nsd_options_free(options);
}

static void test_rereading(void)
{
    write_mesh(1);
    nsd_problem *problem = problem_of("1", "0", "1", "");
    nsd_problem *copy = nsd_problem_copy(problem);
    const size_t first = nsd_problem_mesh_size(problem, 0);
    write_mesh(2);
    tap_ok(first == 2 && nsd_problem_mesh_size(copy, 0) == 2 && nsd_problem_mesh_checksum(copy, 1) == NULL,
           "a problem and its copies read their file once");
    (void)nsd_problem_set(problem, "domain", nsd_problem_get(copy, "domain"));
    tap_ok(nsd_problem_mesh_size(problem, 0) == 8 &&
               strcmp(nsd_problem_mesh_checksum(problem, 0), nsd_problem_mesh_checksum(copy, 0)) != 0,
           "setting the domain has it read again");
    nsd_problem_free(problem);
    nsd_problem_free(copy);
}

int main(void)
{
    (void)snprintf(path, sizeof path, "%s/nsdquad-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (close(mkstemp(path)) != 0)
        return 1;
    nsd_result *result = nsd_result_new();
    test_rereading();
    test_wave(result, "certified", "30", "7");
    test_wave(result, "certified", "20", "1000000");
    test_wave(result, "mp", "20", "7");
    test_wave(result, "double", "12", "1000000");
    test_cancellation(result);
    test_survey_proves_nothing(result);
    test_limits(result);
    test_elements(result, "certified");
    write_mesh(8);
    test_wave(result, "double", "10", "7");
    test_elements(result, "double");
    test_threads(result);
    nsd_result_free(result);
    (void)unlink(path);
    nsd_thread_cleanup();
    return tap_done();
}
