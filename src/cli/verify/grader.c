#include "cli/verify/grader.h"

#include <math.h>

#include "cli/plot/plot.h"
#include "cli/read/numeral.h"
#include "cli/read/parameter.h"

enum { DEFAULT_DIGITS = 10 };

int grader_start(grader *self, const arguments *line)
{
    const char *const abs_tol = arguments_get(line, "abs-tol");
    *self = (grader){.options = allocated(nsd_options_new()),
                     .picture = arguments_get(line, "plot"),
                     .lowest_omega = INFINITY};
    if (arguments_fill_options(self->options, line))
        return NSD_INVALID;
    if (abs_tol && !numeral_is_decimal(&self->abs_tol, abs_tol))
        return refuse("--abs-tol takes a decimal number here, not '%s'", abs_tol);
    self->wanted.digits = arguments_get(line, "digits") ? nsd_options_digits(self->options) : DEFAULT_DIGITS;
    self->wanted.abs_tol = abs_tol ? text_string(&self->abs_tol) : NULL;
    if (!self->picture)
        return NSD_OK;
    self->script = plot_check(self->picture) ? NULL : plot_begin(self->picture, 900, 560);
    if (!self->script)
        return NSD_INVALID;
    fputs("$rows << END\n", self->script);
    return NSD_OK;
}

/* One line, in which a # cannot start a SKIP or TODO directive. */
static void print_escaped(const char *string)
{
    text clean = {0};
    text_add_printable(&clean, string, false);
    for (const char *at = text_string(&clean); *at; at++) {
        if (*at == '#' || *at == '\\')
            putchar('\\');
        putchar(*at);
    }
    text_free(&clean);
}

static int print_test(grader *self, bool ok, const char *name, const char *remark, const char *directive)
{
    printf("%s %lld - ", ok ? "ok" : "not ok", ++self->tests);
    print_escaped(name);
    fputs(*remark ? ": " : "", stdout);
    print_escaped(remark);
    puts(directive);
    return output_flush();
}

static void remember_if_worst(grader *self, double digits, const char *name, const char *remark)
{
    if (self->worst_count < WORST_KEPT)
        self->worst_count++;
    else if (digits >= self->worst[WORST_KEPT - 1].digits)
        return;
    size_t k = self->worst_count - 1;
    text line = self->worst[k].line;
    for (; k > 0 && self->worst[k - 1].digits > digits; k--)
        self->worst[k] = self->worst[k - 1];
    text_cut(&line, 0);
    text_printf(&line, "test %lld, %s: %s", self->tests + 1, name, remark);
    self->worst[k].digits = digits;
    self->worst[k].line = line;
}

int grader_fail(grader *self, const char *name, const char *reason)
{
    self->failed++;
    remember_if_worst(self, -1, name, reason);
    return print_test(self, false, name, reason, "");
}

int grader_skip(grader *self, const char *name)
{
    self->skipped++;
    return print_test(self, true, name, "", " # SKIP the program declined");
}

/* The columns are omega, or the modulus of a complex one; the digits; the verdict; and the test's number. */
static void add_to_picture(grader *self, const nsd_problem *problem, double digits, bool ok)
{
    if (!self->script)
        return;
    const char *const omega = nsd_problem_get(problem, "omega");
    text cell = {0};
    text_printf(&cell, "(%s)", omega ? omega : "0");
    const complex_double parts = parameter_to_complex(text_string(&cell), problem);
    const double value = parts.im != 0 ? hypot(parts.re, parts.im) : parts.re;
    fprintf(self->script, "%.15g %.1f %d %lld\n", value, digits, ok, self->tests + 1);
    self->lowest_omega = fmin(self->lowest_omega, value);
    self->highest_omega = fmax(self->highest_omega, value);
    self->lacks_omega = self->lacks_omega || !omega;
    self->has_complex_omega = self->has_complex_omega || parts.im != 0;
    text_free(&cell);
}

static void describe(text *remark, const verdict *found, const printed_value *claim, demand wanted)
{
    const char *const error = text_string(&found->error);
    if (!*error)
        text_add(remark, "not graded");
    else if (found->near_zero)
        text_printf(remark, "error at most %s, where the integral may be zero%s", error,
                    wanted.abs_tol ? "" : " (see --abs-tol)");
    else
        text_printf(remark, "%s%.1f digits", found->sharp ? "" : "at least ", found->digits);
    if (found->accurate == PROVED_FALSE && !found->near_zero)
        text_printf(remark, ", %ld wanted", wanted.digits);
    if (found->enclosed == PROVED_FALSE)
        text_printf(remark, "; the radius %.40s is false, as the error is about %s", claim->radius, error);
    else if (claim->radius && found->enclosed == PROVED_TRUE)
        text_add(remark, "; the radius holds");
    if (!verdict_is_decided(found))
        text_printf(remark, "; undecided: %s", text_string(&found->obstacle));
}

static int record_verdict(grader *self, const char *name, const nsd_problem *problem, const verdict *found,
                          const printed_value *claim)
{
    const bool ok = found->accurate == PROVED_TRUE && found->enclosed == PROVED_TRUE;
    text remark = {0};
    describe(&remark, found, claim, self->wanted);
    if (!verdict_is_decided(found)) {
        if (self->undecided++ == 0)
            report("%s: %s", name, text_string(&found->obstacle));
    } else if (!ok || !found->near_zero) {
        self->failed += !ok;
        /* A false radius ranks before any honest loss of digits. */
        remember_if_worst(self, found->enclosed == PROVED_FALSE ? -0.5 : found->digits, name,
                          text_string(&remark));
        add_to_picture(self, problem, found->digits, ok);
    }
    const int status = print_test(self, ok, name, text_string(&remark), "");
    text_free(&remark);
    return status;
}

int grader_judge(grader *self, const char *name, const nsd_problem *problem, const printed_value *claim,
                 const printed_value *stored)
{
    if (strcmp(claim->re, "nan") == 0 || strcmp(claim->im, "nan") == 0) {
        add_to_picture(self, problem, 0, false);
        return grader_fail(self, name, "the value is missing, NaN or infinite");
    }
    if (claim->radius && strcmp(claim->radius, "nan") == 0)
        return grader_fail(self, name, "the radius is NaN");
    verdict found;
    int status = verdict_reach(&found, claim, stored, self->wanted, problem, self->options);
    if (status != NSD_OK)
        report("%s: %s", name, text_string(&found.obstacle));
    else
        status = interrupted() ? NSD_INACCURATE : record_verdict(self, name, problem, &found, claim);
    verdict_free(&found);
    return status;
}

static int draw(grader *self)
{
    if (isinf(self->lowest_omega)) {
        report("%s was not drawn: no value was graded", self->picture);
        return NSD_OK;
    }
    FILE *const script = self->script;
    self->script = NULL;
    const bool logarithmic =
        !self->lacks_omega && self->lowest_omega > 0 && self->highest_omega >= 30 * self->lowest_omega;
    const char *const of_omega = self->has_complex_omega ? "|omega|" : "omega";
    const int column = self->lacks_omega ? 4 : 1;
    fprintf(script,
            "END\n%s"
            "set xlabel '%s'\nset ylabel 'correct digits'\nset yrange [-0.5:%ld<*]\n"
            "set key above right horizontal\nset offsets 0,0,1,0\n"
            "plot $rows using %d:($3 > 0 ? $2 : NaN) with points pointtype 7 linecolor " PLOT_BLUE
            " title 'passed', "
            "$rows using %d:($3 > 0 ? NaN : $2) with points pointtype 2 linewidth 2 linecolor " PLOT_ORANGE
            " title 'failed', %ld with lines dashtype 2 linecolor 'black' title 'wanted'\n",
            logarithmic ? "set logscale x\n" : "", self->lacks_omega ? "test" : of_omega,
            self->wanted.digits + 1, column, column, self->wanted.digits);
    return plot_finish(script, self->picture);
}

static int conclude(grader *self)
{
    printf("1..%lld\n# %lld passed, %lld failed, %lld undecided, %lld skipped; %ld digits wanted\n",
           self->tests, self->tests - self->failed - self->undecided - self->skipped, self->failed,
           self->undecided, self->skipped, self->wanted.digits);
    for (size_t k = 0; k < self->worst_count; k++) {
        fputs("# worst: ", stdout);
        print_escaped(text_string(&self->worst[k].line));
        putchar('\n');
    }
    if (output_flush() || (self->script && draw(self)))
        return NSD_INVALID;
    return self->failed > 0 ? STATUS_WRONG_VALUE : self->undecided > 0 ? NSD_INACCURATE : NSD_OK;
}

int grader_finish(grader *self, int status)
{
    if (status == NSD_INACCURATE)
        report("interrupted after %lld tests", self->tests);
    if (status == NSD_OK)
        status = conclude(self);
    else if (self->tests > 0 || status == NSD_INACCURATE)
        puts("Bail out! Standard error says why.");
    for (size_t k = 0; k < self->worst_count; k++)
        text_free(&self->worst[k].line);
    if (self->script)
        fclose(self->script);
    text_free(&self->abs_tol);
    nsd_options_free(self->options);
    return status;
}
