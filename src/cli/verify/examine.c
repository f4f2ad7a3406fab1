/* Puts the suite to another program. All the questions are on its standard input from the start,
   so it may answer each at once or read them all first. */
#include "cli/common/process.h"
#include "cli/read/cells.h"
#include "cli/read/decode.h"
#include "cli/read/numeral.h"
#include "cli/verify/suite.h"

#include <strings.h>

/* After a death or a hang the program is started again on the next question, until this many runs
   in a row have given no answer. A hang counts for all of them, as each costs a full wait. */
enum { MAX_FRUITLESS_RUNS = 3 };

typedef struct {
    grader *judge;
    const suite *questions;
    const char *shell_command;
    double patience;
    size_t next;
    int fruitless_runs;
    text line, ending;
} examination;

static bool read_part(text *plain, const char *cell)
{
    unsigned marks = 0;
    const numeral_kind kind = numeral_read_real(plain, &marks, cell);
    if (kind == NUMERAL_MISSING)
        text_set(plain, "nan");
    return kind == NUMERAL_FINITE || kind == NUMERAL_MISSING;
}

static int grade_answer(grader *judge, const suite_case *item, const char *answer)
{
    const char *const name = text_string(&item->name);
    string_list cells = {0};
    text parts[3] = {{0}}, remark = {0};
    bool readable =
        cells_split(&cells, answer, ' ') == CELLS_COMPLETE && cells.count >= 2 && cells.count <= 3;
    for (size_t k = 0; readable && k < cells.count; k++)
        readable = read_part(&parts[k], cells.items[k]);
    int status = NSD_OK;
    if (cells.count > 0 && strcasecmp(cells.items[0], "skip") == 0) {
        status = grader_skip(judge, name);
    } else if (readable) {
        const bool claims = cells.count == 3 && strcasecmp(cells.items[2], "inf") != 0;
        const printed_value claim = {text_string(&parts[0]), text_string(&parts[1]),
                                     claims ? text_string(&parts[2]) : NULL};
        char *const *const known = item->stored.items;
        status = grader_judge(judge, name, item->problem, &claim,
                              known ? &(printed_value){known[0], known[1], known[2]} : NULL);
    } else {
        text_printf(&remark, "the answer '%.80s' is neither 're im' nor 'skip'", answer);
        status = grader_fail(judge, name, text_string(&remark));
    }
    for (size_t k = 0; k < COUNT_OF(parts); k++)
        text_free(&parts[k]);
    text_free(&remark);
    list_free(&cells);
    return status;
}

/* Empty lines and comments are no answers. */
static child_event read_answer(examination *self, child *program, double deadline)
{
    text raw = {0};
    child_event event = CHILD_LINE;
    for (const char *start = ""; event == CHILD_LINE && (!*start || *start == '#');) {
        event = child_read_line(&raw, program, deadline);
        decode_typography(&self->line, text_string(&raw));
        start = text_string(&self->line) + strspn(text_string(&self->line), " \t\r");
    }
    text_free(&raw);
    return event;
}

static int start_program(child *program, const examination *self)
{
    FILE *const input = scratch_open();
    if (!input)
        return NSD_INVALID;
    for (size_t k = self->next; k < self->questions->count; k++)
        fputs(text_string(&self->questions->cases[k].question), input);
    const int status = scratch_rewind(input) ? NSD_INVALID : child_start(program, self->shell_command, input);
    fclose(input);
    return status;
}

static int fail_with_ending(examination *self, const char *name, const char *before, const char *after)
{
    text_cut(&self->line, 0);
    text_printf(&self->line, "%s %s%s", before, text_string(&self->ending), after);
    return grader_fail(self->judge, name, text_string(&self->line));
}

/* One more test is added only if the program misbehaves after its last answer. */
static int check_clean_end(examination *self, child *program)
{
    const double deadline = clock_seconds() + self->patience;
    const bool surplus = read_answer(self, program, deadline) == CHILD_LINE;
    const int exit_status = child_finish(&self->ending, program, surplus ? 0 : deadline);
    if (interrupted())
        return NSD_INACCURATE;
    if (surplus)
        return grader_fail(self->judge, "the end", "the program gave more answers than there were questions");
    return exit_status == 0 ? NSD_OK : fail_with_ending(self, "the end", "the program", "");
}

static int run_once(examination *self)
{
    const size_t first = self->next;
    child program;
    child_event event = CHILD_LINE;
    double deadline = 0;
    if (start_program(&program, self))
        return NSD_INVALID;
    int status = NSD_OK;
    while (status == NSD_OK && event == CHILD_LINE && self->next < self->questions->count) {
        deadline = clock_seconds() + self->patience;
        event = read_answer(self, &program, deadline);
        if (event == CHILD_LINE)
            status =
                grade_answer(self->judge, &self->questions->cases[self->next++], text_string(&self->line));
    }
    if (status == NSD_OK && event == CHILD_LINE)
        return check_clean_end(self, &program);
    const int exit_status = child_finish(&self->ending, &program, status == NSD_OK ? deadline : 0);
    if (status != NSD_OK || interrupted())
        return status != NSD_OK ? status : NSD_INACCURATE;
    if (self->next == 0 && (exit_status == 126 || exit_status == 127))
        return refuse("cannot run '%s': the shell %s", self->shell_command, text_string(&self->ending));
    if (self->next > first)
        self->fruitless_runs = 0;
    else
        self->fruitless_runs += clock_seconds() >= deadline ? MAX_FRUITLESS_RUNS : 1;
    return fail_with_ending(self, text_string(&self->questions->cases[self->next++].name), "the program",
                            ", with no answer");
}

int suite_examine(grader *judge, const suite *self, const char *shell_command, double patience)
{
    examination exam = {
        .judge = judge, .questions = self, .shell_command = shell_command, .patience = patience};
    int status = NSD_OK;
    while (status == NSD_OK && exam.next < self->count) {
        if (exam.fruitless_runs < MAX_FRUITLESS_RUNS)
            status = run_once(&exam);
        else
            status = fail_with_ending(&exam, text_string(&self->cases[exam.next++].name),
                                      "not asked, because the program", "");
    }
    text_free(&exam.line);
    text_free(&exam.ending);
    return status;
}
