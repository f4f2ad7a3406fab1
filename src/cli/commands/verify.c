#include "cli/commands/commands.h"
#include "cli/commands/slips.h"
#include "cli/read/numeral.h"
#include "cli/read/parameter.h"
#include "cli/read/records.h"
#include "cli/table/meshes.h"
#include "cli/verify/suite.h"

#include <math.h>

static const double default_patience = 30;

/* A double has at most 767 digits. */
static void write_exactly(text *out, double value)
{
    enum { DIGITS = 770 };
    char digits[DIGITS + 2];
    mpfr_t number;
    mpfr_exp_t exponent = 0;
    mpfr_init2(number, 53);
    mpfr_set_d(number, value, MPFR_RNDN);
    mpfr_get_str(digits, &exponent, 10, DIGITS, number, MPFR_RNDN);
    numeral_write(out, digits, (long)exponent - DIGITS);
    mpfr_clear(number);
}

/* Replaces each part of the cell by the double nearest to it. */
static int round_to_binary64(char **cell, const nsd_problem *problem)
{
    const complex_double nearest = parameter_to_complex(*cell, problem);
    if (!isfinite(nearest.re) || !isfinite(nearest.im))
        return refuse("--inputs binary64: %.80s is beyond the range of a double", *cell);
    text re = {0}, im = {0}, exact = {0};
    write_exactly(&re, nearest.re);
    write_exactly(&im, nearest.im);
    parameter_from_parts(&exact, text_string(&re), text_string(&im));
    text_free(&re);
    text_free(&im);
    free(*cell);
    *cell = exact.bytes;
    return NSD_OK;
}

static int verify_row(grader *judge, nsd_problem *problem, const records *results, bool binary64)
{
    const string_list *const names = &results->names;
    string_list cells = {0};
    text name = {0};
    list_split(&cells, results->row, ',');
    char *const *const value = cells.items + names->count;
    text_printf(&name, "line %s%s", value[RECORD_LINE], names->count > 0 ? ", " : "");
    int status = parameter_apply_row(problem, &name, names, cells.items);
    for (size_t k = 0; binary64 && status == NSD_OK && k < names->count; k++)
        status = round_to_binary64(&cells.items[k], problem);
    if (binary64 && status == NSD_OK)
        status = parameter_apply_row(problem, NULL, names, cells.items);
    const printed_value claim = {value[RECORD_RE], value[RECORD_IM],
                                 *value[RECORD_RADIUS] ? value[RECORD_RADIUS] : NULL};
    if (status == NSD_OK)
        status = grader_judge(judge, text_string(&name), problem, &claim, NULL);
    list_free(&cells);
    text_free(&name);
    return status;
}

static int verify_file(grader *judge, const arguments *line)
{
    const char *const inputs = arguments_get(line, "inputs");
    const bool binary64 = inputs && strcmp(inputs, "binary64") == 0;
    const size_t files = line->files.count;
    if (inputs && !binary64 && strcmp(inputs, "decimal") != 0)
        return refuse("--inputs takes decimal or binary64, not '%s'", inputs);
    if (arguments_get(line, "run") || arguments_get(line, "only") || arguments_get(line, "parts"))
        return refuse("--run, --only and --parts go with --suite");
    if (files == 0 || (files == 1 && !arguments_get(line, "domain")))
        return refuse("verify needs a problem and a results file, or --suite --run COMMAND");
    nsd_problem *const problem = allocated(nsd_problem_new());
    records results = {0};
    int status = arguments_fill_problem(problem, files == 2 ? line->files.items[0] : NULL, line);
    if (status == NSD_OK)
        status = meshes_check_table(line->files.items[files - 1], problem);
    if (status == NSD_OK)
        status = records_read(&results, line->files.items[files - 1], problem, RECORDS_RESULTS);
    nsd_warnings *warnings = NULL;
    if (status == NSD_OK)
        status = slips_find_in_records(&warnings, problem, &results);
    interrupt_attach(judge->options, false);
    for (long long row = 0; status == NSD_OK && row < results.count; row++) {
        status = records_next(&results) ? NSD_INVALID : verify_row(judge, problem, &results, binary64);
        /* Only a row completes the problem, and so shows that it is valid. */
        if (status == NSD_OK)
            slips_report(&warnings);
    }
    nsd_warnings_free(warnings);
    records_free(&results);
    nsd_problem_free(problem);
    return status;
}

static int verify_program(grader *judge, const arguments *line)
{
    static const char *const misplaced[] = {"f", "g", "domain", "centre", "omega", "poles", "set", "inputs"};
    const char *const shell_command = arguments_get(line, "run"), *const timeout =
                                                                      arguments_get(line, "timeout");
    const double patience = timeout ? parameter_to_complex(timeout, NULL).re : default_patience;
    if (!shell_command || line->files.count > 0)
        return refuse("--suite takes no files, and needs the program to grade as --run COMMAND, in quotes");
    for (size_t k = 0; k < COUNT_OF(misplaced); k++)
        if (arguments_get(line, misplaced[k]))
            return refuse("--%s does not go with --suite", misplaced[k]);
    suite questions;
    int status = suite_load(&questions, arguments_get(line, "parts"), arguments_get(line, "only"),
                            judge->wanted.digits);
    nsd_options_set(judge->options, "timeout", NULL);
    interrupt_attach(judge->options, false);
    if (status == NSD_OK)
        status = suite_examine(judge, &questions, shell_command, patience > 0 ? patience : INFINITY);
    suite_free(&questions);
    return status;
}

static int run_verify(const arguments *line)
{
    grader judge;
    int status = grader_start(&judge, line);
    if (status == NSD_OK)
        status = arguments_get(line, "suite") ? verify_program(&judge, line) : verify_file(&judge, line);
    return grader_finish(&judge, status);
}

const command verify_command = {
    .name = "verify",
    .summary = "grade another implementation against certified values, in TAP",
    .flags = PROBLEM_FLAGS "digits abs-tol inputs suite run only parts plot jobs timeout max-evaluations ",
    .max_files = 2,
    .run = run_verify,
    .help = {"Usage: nsdquad verify PROBLEM RESULTS.csv [OPTION]...\n"
             "       nsdquad verify --suite --run COMMAND [OPTION]...\n"
             "Grades another implementation, in TAP: a test per row, with its correct digits.\n"
             "RESULTS.csv has the varied names, re and im or one column value, and perhaps radius.\n"
             "COMMAND reads one JSON object a line, and answers each with 're im' or 'skip'.\n"
             "\nExamples:\n"
             "  nsdquad verify duct.nsd results.csv --digits 12 --inputs binary64\n"
             "  nsdquad verify --suite --run './my-solver --json' --plot digits.svg\n"
             "  prove --exec 'nsdquad verify duct.nsd' results.csv\n"
             "\nOptions:\n"
             "  --digits N           correct digits wanted (default 10)\n"
             "  --abs-tol T          also accept an error of T, as a zero integral needs\n"
             "  --inputs decimal|binary64\n"
             "                       read the parameters as typed (default), or as doubles\n"
             "  --parts NAME,...     the suite's parts to ask: basic (default), whole, special,\n"
             "                       piecewise, complex, contour, principal, bem, or all\n"
             "  --only TEXT          only the suite's problems whose names hold TEXT\n"
             "  --timeout SECONDS    the wait for each of COMMAND's answers (default 30); with a\n"
             "                       results file, the cap on each certified value\n"
             "  --plot FILE          digits against omega (.svg or .png)\n"
             "  --jobs N, --max-evaluations N\n"
             "                       as for integrate\n",
             problem_help},
};
