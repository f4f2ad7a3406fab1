#include "cli/commands/commands.h"
#include "cli/commands/slips.h"
#include "cli/common/balls.h"
#include "cli/plot/plot.h"
#include "cli/read/numeral.h"

static void print_json(nsd_result *result)
{
    json_t *const object = allocated(json_object());
    const bool has_value = nsd_result_has_value(result);
    const bool certified = has_value && nsd_result_is_certified(result);
    if (has_value) {
        json_object_set_new(object, "re", json_string(nsd_result_real_text(result)));
        json_object_set_new(object, "im", json_string(nsd_result_imag_text(result)));
        json_object_set_new(object, certified ? "radius" : "estimate",
                            json_string(nsd_result_error_text(result)));
    }
    json_object_set_new(object, "certified", json_boolean(certified));
    json_object_set_new(object, "mode", json_string(mode_name(nsd_result_mode(result))));
    json_object_set_new(object, "evaluations", json_integer(nsd_result_evaluations(result)));
    json_object_set_new(object, "seconds", json_real(nsd_result_seconds(result)));
    if (*nsd_result_explanation(result))
        json_object_set_new(object, "explanation", json_from_text(nsd_result_explanation(result)));
    if (nsd_result_status(result) != NSD_OK)
        json_object_set_new(object, "message", json_from_text(nsd_result_message(result)));
    output_json(object);
}

/* People see fewer digits than the library's error speaks of, so the error shown adds that rounding. */
static void print_for_people(nsd_result *result, bool fixed_rule)
{
    text re = {0}, im = {0}, error = {0};
    unsigned marks = 0;
    const char *const shown = nsd_result_text(result);
    if (numeral_read_complex(&re, &im, &marks, shown) == NUMERAL_FINITE) {
        const printed_value rounded = {text_string(&re), text_string(&im), NULL};
        const printed_value full = {nsd_result_real_text(result), nsd_result_imag_text(result),
                                    nsd_result_error_text(result)};
        arb_t distance;
        arb_init(distance);
        ball_distance(distance, &rounded, &full, ball_precision(&rounded, &full));
        ball_write_upper(&error, distance);
        arb_clear(distance);
    } else {
        text_add(&error, nsd_result_error_text(result));
    }
    printf("%s\n", shown);
    if (nsd_result_is_certified(result))
        printf("radius %s (proven)", text_string(&error));
    else
        printf("estimate %s (%s)", text_string(&error),
               fixed_rule ? "of the rule's own sum, not of the integral" : "not proven");
    printf(", %s mode, %lld evaluations, %.3g s\n", mode_name(nsd_result_mode(result)),
           nsd_result_evaluations(result), nsd_result_seconds(result));
    text_free(&re);
    text_free(&im);
    text_free(&error);
}

static int integrate(const nsd_problem *problem, const nsd_options *options, bool json)
{
    nsd_result *const result = allocated(nsd_result_new());
    const nsd_status status = nsd_integrate(result, problem, options);
    progress_clear();
    if (status != NSD_INVALID && json)
        print_json(result);
    else if (status != NSD_INVALID && nsd_result_has_value(result))
        print_for_people(result, nsd_options_get(options, "radial-points"));
    if (status != NSD_INVALID && !json && *nsd_result_explanation(result))
        printf("%s%s", nsd_result_has_value(result) ? "\n" : "", nsd_result_explanation(result));
    const int written = output_flush();
    if (status != NSD_OK)
        report("%s", nsd_result_message(result));
    nsd_result_free(result);
    return written == NSD_OK ? (int)status : written;
}

static int run_integrate(const arguments *line)
{
    nsd_problem *const problem = allocated(nsd_problem_new());
    nsd_options *const options = allocated(nsd_options_new());
    const char *const picture = arguments_get(line, "plot");
    int status = arguments_fill_options(options, line);
    if (status == NSD_OK)
        status = arguments_fill_problem(problem, line->files.count ? line->files.items[0] : NULL, line);
    if (status == NSD_OK && picture)
        status = plot_check(picture);
    if (status == NSD_OK) {
        slips_warn(problem, NULL);
        interrupt_attach(options, true);
        status = integrate(problem, options, arguments_get(line, "json"));
    }
    if (status != NSD_INVALID && picture && !interrupted()) {
        const int drawn = plot_sketch(picture, problem, options);
        status = drawn == NSD_OK ? status : drawn;
    }
    nsd_problem_free(problem);
    nsd_options_free(options);
    return status;
}

const command integrate_command = {
    .name = "integrate",
    .summary = "one integral",
    .flags = PROBLEM_FLAGS ACCURACY_FLAGS RULE_FLAGS "jobs json plot explain ",
    .max_files = 1,
    .run = run_integrate,
    .help = {"Usage: nsdquad integrate [FILE] [OPTION]...\n"
             "Computes the integral of f(x) exp(i omega g(x)) over a domain.\n"
             "Ctrl-C stops the work and prints the best result so far.\n"
             "\nExamples:\n"
             "  nsdquad integrate -f 'y*cos(x)/r' -g r --domain 'box(0,1,0,2)' --omega 1e6\n"
             "  nsdquad integrate -g 'x^2' --domain 'interval(0,inf)' --omega 1 --digits 100\n"
             "  nsdquad integrate -f 'exp(-x)*besselj(0,1e9*x)' --domain 'interval(0,inf)'\n"
             "  nsdquad integrate -f 'exp(1e3*i*x)/x' --domain 'interval(-1,2)' --poles principal\n"
             "  nsdquad integrate -f 'nz/r' -g r --domain 'sphere(0,0,0,1)' --centre 'at(1,2)' --omega 1e4\n"
             "  nsdquad integrate duct.nsd --set a=2 --mode double --json\n"
             "\nOutput:\n"
             "  --json               one JSON object\n"
             "  --explain            the strategy, and what each point adds to value, error and time\n"
             "  --plot FILE          draw the domain and the complex paths (.svg or .png)\n",
             problem_help, accuracy_help, rule_help},
};
