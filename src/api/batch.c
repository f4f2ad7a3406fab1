/* Many integrals of one problem. Each thread keeps a copy of it, and only rebinds what changes. */
#include "api/objects.h"

#include "base/conveyor.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_WINDOW = 8192 };

typedef struct {
    char *name;
    bool is_omega;
    bool is_complex; /* its values are pairs */
    const double *values;
    const char *const *texts;
} column;

struct nsd_batch {
    column *columns;
    size_t column_count;
    nsd_problem *names; /* defines each of theirs, since a problem knows which spellings are one name */

    double *values, *errors;
    int *statuses;

    size_t window; /* 0 unless the rows are streamed */
    nsd_row_callback load, unload;
    nsd_row_result_callback receive;
    void *stream_data;

    nsd_result **kept; /* of the last run */
    size_t kept_count;
    nsd_message message;
    atomic_size_t finished; /* written for each row, so kept away from what the threads read */
};

typedef struct {
    nsd_batch *batch;
    const nsd_problem *problem;
    const nsd_options *options;
    size_t rows;
    unsigned char *statuses; /* by place */
    size_t invalid, inaccurate, first_failed;
    atomic_bool out_of_memory;
} batch_run;

/* What a thread's problem holds for a column. */
typedef struct {
    enum { HOLDS_NOTHING, HOLDS_VALUE, HOLDS_TEXT } kind;
    double value;
    char text[48];
} binding;

nsd_batch *nsd_batch_new(void)
{
    return calloc(1, sizeof(nsd_batch));
}

static void drop_results(nsd_batch *batch)
{
    for (size_t row = 0; row < batch->kept_count; row++)
        nsd_result_free(batch->kept[row]);
    free(batch->kept);
    batch->kept = NULL;
    batch->kept_count = 0;
    atomic_store(&batch->finished, 0);
}

void nsd_batch_free(nsd_batch *batch)
{
    if (batch == NULL)
        return;
    drop_results(batch);
    for (size_t k = 0; k < batch->column_count; k++)
        free(batch->columns[k].name);
    free(batch->columns);
    nsd_problem_free(batch->names);
    free(batch);
}

const char *nsd_batch_message(const nsd_batch *batch)
{
    return batch->message.text;
}

static size_t count_names(const nsd_problem *problem)
{
    size_t count = 0;
    while (nsd_problem_name(problem, count) != NULL)
        count++;
    return count + (nsd_problem_get(problem, "omega") != NULL);
}

static nsd_status claim_name(nsd_batch *batch, const char *name)
{
    if (batch->names == NULL)
        batch->names = nsd_problem_new();
    if (batch->names == NULL)
        return nsd_fail(&batch->message, NSD_INVALID, "out of memory");
    const size_t before = count_names(batch->names);
    if (nsd_problem_bind_decimal(batch->names, name, 0, 0) != NSD_OK)
        return nsd_fail(&batch->message, NSD_INVALID, "%s", nsd_problem_message(batch->names));
    if (count_names(batch->names) == before)
        return nsd_fail(&batch->message, NSD_INVALID, "'%s' is varied twice",
                        nsd_show(nsd_span_of(name)).text);
    return NSD_OK;
}

nsd_status nsd_batch_vary(nsd_batch *batch, const char *name, const double *values, const char *const *texts)
{
    if (name == NULL || (values == NULL && texts == NULL))
        return nsd_fail(&batch->message, NSD_INVALID, "to vary a name, give it and its values or texts");
    column *const columns = realloc(batch->columns, (batch->column_count + 1) * sizeof *columns);
    if (columns != NULL)
        batch->columns = columns;
    char *const copy = columns != NULL ? strdup(name) : NULL;
    if (copy == NULL)
        return nsd_fail(&batch->message, NSD_INVALID, "out of memory");
    if (claim_name(batch, name) != NSD_OK) {
        free(copy);
        return NSD_INVALID;
    }
    columns[batch->column_count++] = (column){copy, strcmp(name, "omega") == 0, false, values, texts};
    batch->message.text[0] = '\0';
    return NSD_OK;
}

nsd_status nsd_batch_vary_complex(nsd_batch *batch, const char *name, const double *values)
{
    const nsd_status status = nsd_batch_vary(batch, name, values, NULL);
    if (status == NSD_OK)
        batch->columns[batch->column_count - 1].is_complex = true;
    return status;
}

void nsd_batch_set_arrays(nsd_batch *batch, double *values, double *errors, int *statuses)
{
    batch->values = values;
    batch->errors = errors;
    batch->statuses = statuses;
}

void nsd_batch_set_stream(nsd_batch *batch, size_t window, nsd_row_callback load,
                          nsd_row_result_callback receive, nsd_row_callback unload, void *data)
{
    batch->window = window;
    batch->load = window > 0 ? load : NULL;
    batch->receive = window > 0 ? receive : NULL;
    batch->unload = window > 0 ? unload : NULL;
    batch->stream_data = data;
}

size_t nsd_batch_finished(const nsd_batch *batch)
{
    return atomic_load(&batch->finished);
}

nsd_result *nsd_batch_result(nsd_batch *batch, size_t row)
{
    return row < batch->kept_count && row < nsd_batch_finished(batch) ? batch->kept[row] : NULL;
}

/* In a product of sweeps most cells are those of the row before. A long text is not remembered. */
static nsd_status bind_cell(nsd_problem *problem, binding *held, const column *source, size_t index)
{
    const char *const text = source->texts != NULL ? source->texts[index] : NULL;
    if (source->is_complex)
        return nsd_problem_bind_complex(problem, source->name, source->values[2 * index],
                                        source->values[2 * index + 1]);
    if (text == NULL && source->values != NULL) {
        if (held->kind == HOLDS_VALUE && held->value == source->values[index])
            return NSD_OK;
        held->value = source->values[index];
        const nsd_status status = nsd_problem_bind(problem, source->name, held->value);
        held->kind = status == NSD_OK ? HOLDS_VALUE : HOLDS_NOTHING;
        return status;
    }
    if (text != NULL && held->kind == HOLDS_TEXT && strcmp(text, held->text) == 0)
        return NSD_OK;
    const nsd_status status =
        (source->is_omega ? nsd_problem_set : nsd_problem_let)(problem, source->name, text);
    const size_t size = text != NULL ? strlen(text) + 1 : SIZE_MAX;
    held->kind = status == NSD_OK && size <= sizeof held->text ? HOLDS_TEXT : HOLDS_NOTHING;
    if (held->kind == HOLDS_TEXT)
        memcpy(held->text, text, size);
    return status;
}

static void compute_row(nsd_result *result, nsd_problem *problem, binding *held, const nsd_batch *batch,
                        size_t index, const nsd_options *options)
{
    for (size_t k = 0; k < batch->column_count; k++) {
        if (bind_cell(problem, &held[k], &batch->columns[k], index) != NSD_OK) {
            nsd_result_reset(result, options->mode, nsd_options_digits(options));
            result->status = nsd_fail(&result->message, NSD_INVALID, "%s", nsd_problem_message(problem));
            return;
        }
    }
    (void)nsd_integrate(result, problem, options);
}

/* Returns the result to use for the next row, or NULL when memory runs out. */
static nsd_result *hand_over(nsd_batch *batch, nsd_result *result, size_t row, size_t index)
{
    if (batch->values != NULL) {
        batch->values[2 * index] = nsd_result_real(result);
        batch->values[2 * index + 1] = nsd_result_imag(result);
    }
    if (batch->errors != NULL)
        batch->errors[index] = nsd_result_error(result);
    if (batch->statuses != NULL)
        batch->statuses[index] = (int)result->status;
    if (batch->receive != NULL)
        batch->receive(result, row, index, batch->stream_data);
    if (batch->window > 0 || (batch->values != NULL && result->status == NSD_OK))
        return result;
    batch->kept[row] = result;
    return nsd_result_new();
}

static bool compute_rows(void *data, nsd_hand *hand, int jobs)
{
    batch_run *const run = data;
    nsd_batch *const batch = run->batch;
    nsd_options options = *run->options; /* borrows the texts */
    options.jobs = jobs;
    nsd_options_set_progress(&options, NULL, NULL);
    nsd_options_set_cancel(&options, nsd_hand_must_stop, hand);
    nsd_problem *const problem = nsd_problem_copy(run->problem);
    binding *const held = calloc(batch->column_count + 1, sizeof *held);
    nsd_result *result = problem != NULL && held != NULL ? nsd_result_new() : NULL;
    size_t row = 0;
    size_t place = 0;
    while (result != NULL && nsd_hand_take(&row, &place, hand)) {
        const size_t index = batch->window > 0 ? place : row;
        compute_row(result, problem, held, batch, index, &options);
        if (nsd_hand_is_stopped(hand)) /* a row that was cut short is not the row of an unbroken run */
            break;
        run->statuses[place] = (unsigned char)result->status;
        result = hand_over(batch, result, row, index);
        nsd_hand_finish(hand);
    }
    const bool sound = result != NULL;
    if (!sound)
        atomic_store(&run->out_of_memory, true);
    nsd_result_free(result);
    free(held);
    nsd_problem_free(problem);
    return sound;
}

static bool load_row(void *data, size_t row, size_t place)
{
    const nsd_batch *const batch = ((batch_run *)data)->batch;
    return batch->load == NULL || batch->load(row, place, batch->stream_data) == 0;
}

static bool unload_row(void *data, size_t row, size_t place)
{
    batch_run *const run = data;
    nsd_batch *const batch = run->batch;
    if (batch->unload != NULL && batch->unload(row, place, batch->stream_data) != 0)
        return false;
    if (run->statuses[place] != NSD_OK) {
        if (run->invalid + run->inaccurate == 0)
            run->first_failed = row;
        ++*(run->statuses[place] == NSD_INVALID ? &run->invalid : &run->inaccurate);
    }
    atomic_store_explicit(&batch->finished, row + 1, memory_order_release);
    return true;
}

static bool is_cancelled(void *data)
{
    const nsd_options *const options = ((batch_run *)data)->options;
    return options->cancel != NULL && options->cancel(options->cancel_data) != 0;
}

static void report_progress(void *data)
{
    const batch_run *const run = data;
    if (run->options->progress != NULL)
        run->options->progress((double)nsd_batch_finished(run->batch) / (double)run->rows,
                               run->options->progress_data);
}

static nsd_status conclude(const batch_run *run)
{
    nsd_message *const message = &run->batch->message;
    const size_t finished = nsd_batch_finished(run->batch);
    if (finished < run->rows && atomic_load(&run->out_of_memory))
        return nsd_fail(message, NSD_INVALID, "out of memory");
    if (finished < run->rows)
        return nsd_fail(message, NSD_INACCURATE, "the work was cancelled after %zu of %zu rows", finished,
                        run->rows);
    if (run->invalid + run->inaccurate == 0)
        return NSD_OK;
    return nsd_fail(message, run->invalid > 0 ? NSD_INVALID : NSD_INACCURATE,
                    "%zu of %zu rows failed; the first is row %zu, counting from 0",
                    run->invalid + run->inaccurate, run->rows, run->first_failed);
}

nsd_status nsd_batch_run(nsd_batch *batch, const nsd_problem *problem, size_t rows,
                         const nsd_options *options)
{
    drop_results(batch);
    batch->message.text[0] = '\0';
    if (rows == 0)
        return NSD_OK;
    const size_t window = FLINT_MIN(rows, batch->window > 0 ? batch->window : DEFAULT_WINDOW);
    batch_run run = {.batch = batch,
                     .problem = problem,
                     .options = nsd_options_or_default(options),
                     .rows = rows,
                     .statuses = malloc(window)};
    if (batch->window == 0 && rows < PTRDIFF_MAX / sizeof *batch->kept)
        batch->kept = calloc(rows, sizeof *batch->kept);
    batch->kept_count = batch->kept != NULL ? rows : 0;
    const nsd_conveyor conveyor = {.rows = rows,
                                   .window = window,
                                   .jobs = run.options->jobs,
                                   .load = load_row,
                                   .unload = unload_row,
                                   .work = compute_rows,
                                   .is_cancelled = is_cancelled,
                                   .report = report_progress,
                                   .data = &run};
    if (run.statuses == NULL || (batch->window == 0 && batch->kept == NULL) || !nsd_conveyor_run(&conveyor))
        atomic_store(&run.out_of_memory, true);
    free(run.statuses);
    return conclude(&run);
}
