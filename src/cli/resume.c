#include "cli/resume.h"

static int refuse_stranger(const table_writer *writer)
{
    table_head found;
    text how = {0};
    const char *const fault = table_head_read(&found, writer->file);
    if (fault)
        text_add(&how, fault);
    else if (!table_head_differs(&how, &found, writer->head))
        text_printf(&how, "it is shard %lld/%lld, or its # lines were changed", found.part.number,
                    found.part.count);
    report("cannot resume %s, which is from another problem or run: %s", writer->name, text_string(&how));
    table_head_free(&found);
    text_free(&how);
    return NSD_INVALID;
}

static bool row_is_expected(const table_writer *writer, sweep *parameters, const table_reader *reader,
                            text *cells)
{
    if (reader->rows > shard_size(writer->head->part, writer->head->rows) ||
        sweep_row(cells, parameters, shard_row(writer->head->part, reader->rows - 1)))
        return false;
    const char *expected = text_string(cells);
    for (size_t k = 0; k < parameters->names.count; k++) {
        const char *const found = reader->cells.items[k];
        if (!starts_with(expected, found) || expected[strlen(found)] != ',')
            return false;
        expected += strlen(found) + 1;
    }
    return true;
}

/* Only an unfinished last line is dropped; a file with any other flaw is left as it is. */
int table_resume(table_writer *writer, sweep *parameters)
{
    table_reader reader;
    text cells = {0};
    table_piece piece = table_reader_start(&reader, writer->file, writer->head);
    int status = piece == TABLE_DAMAGED ? refuse_stranger(writer) : NSD_OK;
    while (status == NSD_OK && piece == TABLE_WHOLE && (piece = table_reader_next(&reader)) != TABLE_END) {
        if (piece == TABLE_DAMAGED || !row_is_expected(writer, parameters, &reader, &cells))
            status = refuse("cannot resume %s: row %lld is not the one that belongs there; remove it and "
                            "the rows below it",
                            writer->name, writer->rows + 1);
        else
            table_writer_count(writer, &reader.row, table_row_is_ok(&reader.cells));
    }
    if (status == NSD_OK)
        status = table_writer_begin(writer, reader.whole_size, TABLE_RESUME);
    table_reader_free(&reader);
    text_free(&cells);
    return status;
}
