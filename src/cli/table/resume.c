/* Only an unfinished last row is ever dropped; a file with any other flaw is left as it is. */
#include "cli/table/resume.h"

#include "cli/table/reader.h"

typedef struct {
    table_writer *writer;
    sweep *parameters;
    table_reader reader;
    long long total;
    text cells;
    off_t kept_size;
    bool kept_line_ended;
} resumption;

static bool is_same_table(text *how, const table_head *found, const table_head *wanted)
{
    if (table_head_differs(how, found, wanted))
        return false;
    if (found->part.number == wanted->part.number && found->part.count == wanted->part.count)
        return true;
    text_printf(how, "it is shard %lld/%lld, not %lld/%lld", found->part.number, found->part.count,
                wanted->part.number, wanted->part.count);
    return false;
}

static void keep_last_line(resumption *self)
{
    self->kept_size = self->reader.line_stop;
    self->kept_line_ended = self->reader.line_ended;
}

/* An editor may have ended the line, so it must at least open as the row that is due. */
static bool cut_row_is_due(const resumption *self)
{
    const text *const row = &self->reader.row;
    text opening = {0};
    table_row_open(&opening, self->writer->head, text_string(&self->cells));
    const bool due =
        !self->reader.line_ended ||
        memcmp(row->bytes, opening.bytes, row->size < opening.size ? row->size : opening.size) == 0;
    text_free(&opening);
    return due;
}

static int take_row(resumption *self, table_piece piece)
{
    table_writer *const writer = self->writer;
    table_reader *const reader = &self->reader;
    if (writer->rows == self->total)
        return refuse(
            "cannot resume %s:%lld: row %lld is past the last, as the table has %lld; remove it and "
            "the lines below it",
            writer->name, reader->line_number, writer->rows + 1, self->total);
    if (sweep_row(&self->cells, self->parameters, shard_row(writer->head->part, writer->rows)))
        return NSD_INVALID;
    if (piece == TABLE_CUT && cut_row_is_due(self))
        return NSD_OK;
    if (piece != TABLE_WHOLE || !table_reader_has_cells(reader, 0, text_string(&self->cells)))
        return refuse(
            "cannot resume %s:%lld: row %lld is %s: %s; mend it, or remove it and the rows below it",
            writer->name, reader->line_number, writer->rows + 1,
            piece == TABLE_WHOLE ? "not the one that belongs there" : "damaged", text_string(&reader->fault));
    /* In CSV a message that was cut at a quotation mark looks whole. */
    const bool ok = table_row_is_ok(&reader->cells);
    if (reader->line_ended || ok || reader->head.json) {
        table_writer_count(writer, &reader->row, ok);
        keep_last_line(self);
    }
    return NSD_OK;
}

static int go_on(resumption *self)
{
    table_writer *const writer = self->writer;
    const char *const version = table_head_version(&self->reader.head);
    const bool complete = writer->rows == self->total;
    if (complete && self->kept_line_ended)
        return NSD_OK;
    if (writer->rows == 0)
        return table_writer_begin(writer, 0, TABLE_RESUME);
    if (!complete && strcmp(version, nsd_version()) != 0)
        report("%s was begun by nsdquad %s; the rows from %lld on come from %s", writer->name, version,
               writer->rows + 1, nsd_version());
    writer->line_end = self->reader.line_end;
    if (!self->kept_line_ended)
        text_add(&writer->pending, writer->line_end);
    return table_writer_begin(writer, self->kept_size, TABLE_RESUME);
}

static int take_rows(resumption *self)
{
    /* A shard may have no rows. In JSON Lines its head then closes the line. */
    if (self->total == 0 && (!self->reader.head.json || ends_with(self->reader.line.bytes, "}")))
        keep_last_line(self);
    for (table_piece piece; (piece = table_reader_next(&self->reader)) != TABLE_END;)
        if (take_row(self, piece))
            return NSD_INVALID;
    return go_on(self);
}

int table_resume(table_writer *writer, sweep *parameters)
{
    resumption self = {.writer = writer,
                       .parameters = parameters,
                       .total = shard_size(writer->head->part, writer->head->rows)};
    text how = {0};
    int status = NSD_OK;
    const bool has_head = table_reader_start(&self.reader, writer->file) == TABLE_WHOLE;
    if (has_head && is_same_table(&how, &self.reader.head, writer->head))
        status = take_rows(&self);
    else if (table_reader_finds_start_of(&self.reader, writer->head))
        status = table_writer_begin(writer, 0, TABLE_RESUME);
    else if (has_head)
        status = refuse("cannot resume %s, which is from another problem or run: %s", writer->name,
                        text_string(&how));
    else
        status = refuse("cannot resume %s: %s", writer->name, text_string(&self.reader.fault));
    table_reader_free(&self.reader);
    text_free(&self.cells);
    text_free(&how);
    return status;
}
