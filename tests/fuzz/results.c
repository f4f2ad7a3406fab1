/* The readers of results files, points files and tables. Whatever they accept must come out in the
   plain form that the rest of the command relies on. */
#include "cli/common/balls.h"
#include "cli/read/records.h"
#include "cli/table/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void require(bool fact)
{
    if (!fact)
        abort();
}

static bool is_decimal(const char *cell)
{
    arb_t ball;
    arb_init(ball);
    ball_read(ball, cell, 64);
    const bool finite = arb_is_finite(ball);
    arb_clear(ball);
    return finite;
}

static void check_row(const records *file, records_kind kind)
{
    string_list cells = {0};
    list_split(&cells, file->row, ',');
    const size_t parameters = file->names.count;
    require(cells.count == parameters + (kind == RECORDS_RESULTS ? RECORD_EXTRAS : 0));
    require(!strpbrk(file->row, "\"\\\r\n"));
    for (size_t k = 0; k < cells.count; k++) {
        const char *const cell = cells.items[k];
        if (k < parameters)
            require(is_letter(*cell) || *cell == '(' || is_decimal(cell));
        else
            require(!strcmp(cell, "nan") || (k == parameters + RECORD_RADIUS && !*cell) || is_decimal(cell));
    }
    list_free(&cells);
}

static void read_records(FILE *source, const nsd_problem *problem, records_kind kind)
{
    records file;
    require(fseek(source, 0, SEEK_SET) == 0);
    const int status = records_read_stream(&file, source, "input", problem, kind);
    for (long long row = 0; status == NSD_OK && row < file.count; row++) {
        require(records_next(&file) == NSD_OK);
        check_row(&file, kind);
    }
    records_free(&file);
}

static void read_table(FILE *source, size_t size)
{
    table_reader reader;
    if (table_reader_start(&reader, source) == TABLE_WHOLE)
        while (table_reader_next(&reader) == TABLE_WHOLE)
            require(reader.cells.count == reader.head.columns.count && (size_t)reader.line_stop <= size);
    table_reader_free(&reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return 0;
    void *const copy = memcpy(allocate(size, 1), bytes, size);
    FILE *const source = allocated(fmemopen(copy, size, "r"));
    nsd_problem *const problem = allocated(nsd_problem_new());
    require(nsd_problem_let(problem, "a", "1") == NSD_OK);
    read_records(source, problem, RECORDS_RESULTS);
    read_records(source, problem, RECORDS_POINTS);
    read_table(source, size);
    nsd_problem_free(problem);
    fclose(source);
    free(copy);
    return 0;
}
