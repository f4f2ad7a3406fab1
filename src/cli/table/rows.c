#include "cli/table/rows.h"

enum { MIN_WINDOW = 256, MAX_WINDOW = 8192, WINDOW_BYTES = 8 << 20 };

typedef struct {
    text cells, line;
    bool ok;
} pending_row;

typedef struct {
    table_writer *writer;
    const table_head *head;
    sweep *parameters;
    long long resumed, total;
    size_t window, columns;
    pending_row *pending;
    const char **texts; /* a window for each column, pointing into the cells */
    bool unreadable, unflushed;
} row_stream;

/* Until the row is formatted, a NUL ends each cell in place of its comma. */
static int load_cells(size_t row, size_t place, void *data)
{
    row_stream *const self = data;
    text *const cells = &self->pending[place].cells;
    if (sweep_row(cells, self->parameters, shard_row(self->head->part, self->resumed + (long long)row))) {
        self->unreadable = true;
        return NSD_INVALID;
    }
    char *cell = cells->bytes;
    for (size_t k = 0; k < self->columns; k++) {
        self->texts[k * self->window + place] = cell;
        cell += cell_length(cell);
        *cell++ = '\0';
    }
    return NSD_OK;
}

static void format_row(nsd_result *result, size_t row, size_t place, void *data)
{
    (void)row;
    const row_stream *const self = data;
    pending_row *const own = &self->pending[place];
    char *cell = own->cells.bytes;
    for (size_t k = 0; k < self->columns; k++) {
        cell += strlen(cell);
        *cell++ = ',';
    }
    own->ok = nsd_result_status(result) == NSD_OK;
    text_cut(&own->line, 0);
    table_row_write(&own->line, self->head, own->cells.bytes, result);
}

static int write_row(size_t row, size_t place, void *data)
{
    (void)row;
    const row_stream *const self = data;
    return table_writer_add(self->writer, &self->pending[place].line, self->pending[place].ok);
}

static void flush_and_show(double fraction, void *data)
{
    row_stream *const self = data;
    char label[64];
    self->unflushed = table_writer_flush(self->writer) != NSD_OK;
    snprintf(label, sizeof label, "%lld/%lld rows", self->writer->rows, self->total);
    progress_show(fraction, label);
}

static int must_stop(void *data)
{
    return interrupted() || ((const row_stream *)data)->unflushed;
}

static int run_batch(nsd_batch *batch, row_stream *self, const nsd_problem *problem, nsd_options *options)
{
    for (size_t k = 0; k < self->columns; k++)
        if (nsd_batch_vary(batch, self->parameters->names.items[k], NULL, self->texts + k * self->window))
            return refuse("%s", nsd_batch_message(batch));
    nsd_batch_set_stream(batch, self->window, load_cells, format_row, write_row, self);
    nsd_options_set_progress(options, flush_and_show, self);
    nsd_options_set_cancel(options, must_stop, self);
    progress_start();
    nsd_batch_run(batch, problem, (size_t)(self->total - self->resumed), options);
    progress_clear();
    if (self->unreadable || self->writer->status != NSD_OK)
        return NSD_INVALID;
    if (self->writer->rows == self->total)
        return NSD_OK;
    if (!interrupted())
        return refuse("%s", nsd_batch_message(batch));
    report("interrupted after %lld of %lld rows; --resume completes a table that was written with -o",
           self->writer->rows, self->total);
    return NSD_INACCURATE;
}

int table_add_rows(table_writer *writer, sweep *parameters, const nsd_problem *problem,
                   const nsd_options *options)
{
    const long fitting = WINDOW_BYTES / (4 * nsd_options_digits(options) + 256);
    const size_t window = fitting < MIN_WINDOW   ? MIN_WINDOW
                          : fitting > MAX_WINDOW ? MAX_WINDOW
                                                 : (size_t)fitting;
    row_stream self = {.writer = writer,
                       .head = writer->head,
                       .parameters = parameters,
                       .resumed = writer->rows,
                       .total = shard_size(writer->head->part, writer->head->rows),
                       .window = window,
                       .columns = parameters->names.count,
                       .pending = allocate(window, sizeof(pending_row)),
                       .texts = allocate(window * parameters->names.count, sizeof(char *))};
    nsd_batch *const batch = allocated(nsd_batch_new());
    nsd_options *const watched = allocated(nsd_options_copy(options));
    const int status = run_batch(batch, &self, problem, watched);
    nsd_options_free(watched);
    nsd_batch_free(batch);
    for (size_t k = 0; k < window; k++) {
        text_free(&self.pending[k].cells);
        text_free(&self.pending[k].line);
    }
    free(self.pending);
    free(self.texts);
    return status;
}
