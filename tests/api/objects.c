/* Problems, options and tables of points, through the public functions. */
#include "api/objects.h"

#include <math.h>
#include <string.h>

#include "tap.h"

static bool is_text(const char *text, const char *expected)
{
    return text != NULL && strcmp(text, expected) == 0;
}

static nsd_status parse(nsd_problem *problem, const char *text)
{
    return nsd_problem_parse(problem, text, strlen(text), "p.nsd");
}

static double evaluated(const nsd_problem *problem, const char *text)
{
    nsd_result *result = nsd_result_new();
    const double value = nsd_evaluate(result, problem, text, 0) == NSD_OK ? nsd_result_real(result) : NAN;
    nsd_result_free(result);
    return value;
}

static void test_overrides(void)
{
    nsd_problem *problem = nsd_problem_new();
    tap_ok(parse(problem, "let a = 1\nlet b = a*c # c comes later\ng = r\ndomain = box(0,a,\n0,b)") ==
                   NSD_OK &&
               nsd_problem_check(problem) == NSD_INVALID && nsd_problem_dimension(problem) == 0,
           "a file may lack a name, which the check then misses");
    tap_ok(nsd_problem_let(problem, "c", "3") == NSD_OK && nsd_problem_let(problem, "A", "2") == NSD_OK &&
               evaluated(problem, "b") == 6,
           "names set later reach the file's names");
    tap_ok(nsd_problem_check(problem) == NSD_INVALID &&
               strstr(nsd_problem_message(problem), "omega is not set") != NULL,
           "a missing omega is named");
    tap_ok(nsd_problem_set(problem, "omega", "b+1") == NSD_OK && is_text(nsd_problem_message(problem), "") &&
               nsd_problem_dimension(problem) == 2 && evaluated(problem, "omega") == 7,
           "omega may use names, and success clears the message");
    tap_ok(is_text(nsd_problem_name(problem, 0), "a") && is_text(nsd_problem_name(problem, 2), "c") &&
               nsd_problem_name(problem, 3) == NULL,
           "an overridden name keeps its position");
    const char *text = nsd_problem_text(problem);
    tap_ok(is_text(text, "let a = 2\nlet b = a*c\nlet c = 3\ng = r\ndomain = box(0,a, 0,b)\nomega = b+1\n") &&
               nsd_problem_text(problem) == text,
           "the problem's text has a line per key, and lasts");

    nsd_problem *copy = nsd_problem_copy(problem);
    tap_ok(parse(problem, "let a = 5\nnonsense") == NSD_INVALID &&
               is_text(nsd_problem_get(problem, "a"), "2"),
           "a faulty file changes nothing");
    tap_ok(nsd_problem_set(problem, "g", "2r") == NSD_OK && nsd_problem_check(problem) == NSD_INVALID &&
               strstr(nsd_problem_message(problem), "g, column 2: ") != NULL,
           "a fault in a key that was set directly is placed by key and column");
    tap_ok(nsd_problem_set(problem, "center", nsd_problem_get(problem, "a")) == NSD_OK &&
               is_text(nsd_problem_get(problem, "centre"), "2") && nsd_problem_get(problem, "f") == NULL,
           "center is centre, and a key that is not set has no text");
    tap_ok(nsd_problem_set(problem, "phase", "x") == NSD_INVALID &&
               nsd_problem_set(problem, NULL, "x") == NSD_INVALID &&
               nsd_problem_set(problem, "g", NULL) == NSD_INVALID &&
               nsd_problem_let(problem, "r", "1") == NSD_INVALID,
           "unknown keys, missing texts and reserved names are refused");
    tap_ok(nsd_problem_read(problem, "no-such-file.nsd") == NSD_INVALID &&
               strstr(nsd_problem_message(problem), "no-such-file.nsd") != NULL &&
               nsd_problem_read(problem, ".") == NSD_INVALID,
           "a missing file and a folder are refused");
    nsd_problem_free(problem);
    tap_ok(nsd_problem_check(copy) == NSD_OK, "a copy outlives its original, unchanged");
    tap_ok(nsd_problem_set_amplitude_power(copy, "-1/2") == NSD_OK &&
               nsd_problem_set_amplitude_power(copy, "pi") == NSD_INVALID && copy->caller.power.num == -1 &&
               copy->caller.power.den == 2,
           "the amplitude's power is a fraction");
    nsd_problem_free(copy);
}

static void test_evaluate(void)
{
    nsd_result *result = nsd_result_new();
    tap_ok(nsd_evaluate(result, NULL, "pi", 30) == NSD_OK && nsd_result_is_certified(result) &&
               is_text(nsd_result_real_text(result), "3.14159265358979323846264338327950") &&
               is_text(nsd_result_imag_text(result), "0"),
           "pi is evaluated to its known digits");
    tap_ok(nsd_evaluate(result, NULL, "x", 0) == NSD_INVALID && !nsd_result_has_value(result) &&
               isnan(nsd_result_real(result)) && is_text(nsd_result_error_text(result), "inf"),
           "a failure leaves no old value behind");
    tap_ok(nsd_evaluate(result, NULL, "1", 10001) == NSD_INVALID, "too many digits are refused");
    tap_ok(nsd_evaluate(result, NULL, "sin(3)-3*sin(1)+4*sin(1)^3", 5) == NSD_INACCURATE &&
               nsd_result_error(result) < 1e-30,
           "a disguised zero is enclosed, but has no digits");
    nsd_result_free(result);
}

static void test_options(void)
{
    static const char *const bad[][2] = {
        {"digits", "0"},
        {"digits", "10001"},
        {"digits", "2.5"},
        {"digits", "many"},
        {"mode", "quick"},
        {"abs-tol", "-1"},
        {"abs-tol", "i"},
        {"timeout", "0"},
        {"jobs", "-2"},
        {"bound", "maybe"},
        {"max-evaluations", "1e30"},
        {"radial-points", "1001"},
        {"angular", "gauss"},
        {"angular", "simpson:3"},
        {"angular", "gauss:3,"},
        {"angular", "clenshaw-curtis:1"},
        {"part", ""},
        {"digit", "3"},
    };
    nsd_options *options = nsd_options_new();
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
        tap_ok(nsd_options_set(options, bad[k][0], bad[k][1]) == NSD_INVALID &&
                   strstr(nsd_options_message(options), bad[k][0]) != NULL &&
                   nsd_options_get(options, bad[k][0]) == NULL,
               "%s '%s' is refused by name", bad[k][0], bad[k][1]);
    tap_ok(nsd_options_digits(options) == 30 && nsd_options_digits(NULL) == 30 && !options->fixed.requested,
           "refusals leave the defaults");
    tap_ok(nsd_options_set(options, "mode", "Double") == NSD_OK && nsd_options_digits(options) == 12,
           "double mode asks for 12 digits");
    tap_ok(nsd_options_set(options, "max-evaluations", "1e9") == NSD_OK &&
               options->max_evaluations == 1000000000,
           "a count may have an exponent");
    tap_ok(nsd_options_set(options, "abs-tol", "0.1") == NSD_OK && mag_get_d(options->abs_tol) < 0.1 &&
               mag_get_d(options->abs_tol) > 0.0999999,
           "the absolute tolerance is rounded down");
    (void)nsd_options_set(options, "angular", "clenshaw-curtis:50, trapezoid:30");
    nsd_options *copy = nsd_options_copy(options);
    tap_ok(nsd_options_set(options, "angular", NULL) == NSD_OK && !options->fixed.requested &&
               options->fixed.angular_count == 0,
           "NULL restores a default");
    nsd_options_free(options);
    const nsd_fixed_rule *fixed = &copy->fixed;
    tap_ok(fixed->requested && fixed->angular_count == 2 &&
               fixed->angular[0].family == NSD_RULE_CLENSHAW_CURTIS && fixed->angular[1].points == 30 &&
               is_text(nsd_options_get(copy, "abs-tol"), "0.1"),
           "a copy keeps the angular rules and the texts");
    nsd_options_free(copy);
}

static void test_points(void)
{
    static const char *const names[] = {"node", "weight"};
    nsd_points *points = nsd_points_new();
    nsd_result *entry = nsd_result_new();
    nsd_points_reset(points, names, 2, NSD_CERTIFIED, 10);
    points->certified = true;
    for (int row = 0; row < 100; row++) {
        acb_ptr cells = nsd_points_append(points);
        acb_set_si_si(cells + 1, row, -row);
        mag_set_ui_2exp_si(arb_radref(acb_realref(cells + 1)), 1, -40);
    }
    tap_ok(nsd_points_rows(points) == 100 && nsd_points_imag(points, 7, 1) == -7 &&
               is_text(nsd_points_column_name(points, 1), "weight"),
           "a table keeps its rows as it grows");
    tap_ok(nsd_points_get(entry, points, 99, 1) == NSD_OK && nsd_result_is_certified(entry) &&
               nsd_result_error(entry) >= 0x1p-40,
           "an entry keeps its radius");
    tap_ok(nsd_points_get(entry, points, 100, 0) == NSD_INVALID && isnan(nsd_points_real(points, 0, 2)) &&
               nsd_points_column_name(points, 2) == NULL,
           "there is nothing outside a table");
    nsd_result_free(entry);
    nsd_points_free(points);
}

int main(void)
{
    test_overrides();
    test_evaluate();
    test_options();
    test_points();
    return tap_done();
}
