#include "cli/read/cells.h"

#include <csv.h>
#include <strings.h>

static void collect(void *bytes, size_t size, void *cells)
{
    list_add_trimmed(cells, bytes ? bytes : "", size);
}

static cells_status split_quoted(string_list *cells, const char *record, char delimiter)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_blk_size(&parser, strlen(record) + 2);
    cells_status status = CELLS_COMPLETE;
    if (csv_parse(&parser, record, strlen(record), collect, NULL, cells) != strlen(record))
        status = CELLS_STRAY_QUOTE;
    else if (csv_fini(&parser, collect, NULL, cells) != 0)
        status = CELLS_OPEN_QUOTE;
    csv_free(&parser);
    return status;
}

/* libcsv cannot take a run of blanks for one delimiter, so each run becomes one tab. */
static void blanks_to_tabs(text *out, const char *record)
{
    bool quoted = false;
    for (record += strspn(record, " \t"); *record;) {
        const size_t blanks = quoted ? 0 : strspn(record, " \t");
        quoted ^= *record == '"';
        text_add_bytes(out, blanks ? "\t" : record, 1);
        record += blanks ? blanks : 1;
    }
}

static long bracket_balance(const char *cell)
{
    long depth = 0;
    for (; *cell; cell++)
        depth += (*cell == '(' || *cell == '[') - (*cell == ')' || *cell == ']');
    return depth;
}

static bool is_sign(const char *cell)
{
    return (*cell == '+' || *cell == '-') && !cell[1];
}

/* How many cells from `first` on make up a bracketed number; 1 if they make none. */
static size_t bracket_span(const string_list *cells, size_t first)
{
    enum { MAX_PIECES = 6 };
    const char *const start = cells->items[first];
    if (*start != '(' && strncasecmp(start, "complex", strlen("complex")) != 0)
        return 1;
    long depth = 0;
    for (size_t k = first; k < cells->count && k < first + MAX_PIECES; k++) {
        depth += bracket_balance(cells->items[k]);
        if (depth <= 0)
            return k - first + 1;
    }
    return 1;
}

/* The same for a sum between blanks: 1 + 2i, and Mathematica's 1 + 2 I. */
static size_t sum_span(const string_list *cells, size_t first)
{
    char *const *const cell = cells->items + first;
    const size_t left = cells->count - first;
    const size_t span = left > 2 && is_sign(cell[1]) ? 3 : 1;
    return span + (span < left && strcmp(cell[span], "I") == 0 && strpbrk(cell[span - 1], "0123456789"));
}

static void join_numbers(string_list *cells, const string_list *pieces, char delimiter)
{
    text cell = {0};
    for (size_t k = 0; k < pieces->count;) {
        size_t span = bracket_span(pieces, k);
        if (span == 1 && delimiter == ' ')
            span = sum_span(pieces, k);
        text_set(&cell, pieces->items[k++]);
        while (--span > 0) {
            text_add_char(&cell, delimiter);
            text_add(&cell, pieces->items[k++]);
        }
        list_add(cells, text_string(&cell));
    }
    text_free(&cell);
}

cells_status cells_split(string_list *cells, const char *record, char delimiter)
{
    string_list pieces = {0};
    text tabbed = {0};
    if (delimiter == ' ')
        blanks_to_tabs(&tabbed, record);
    const cells_status status = delimiter == ' ' ? split_quoted(&pieces, text_string(&tabbed), '\t')
                                                 : split_quoted(&pieces, record, delimiter);
    list_cut(cells, 0);
    join_numbers(cells, &pieces, delimiter);
    while (cells->count > 0 && !*cells->items[cells->count - 1])
        list_cut(cells, cells->count - 1);
    list_free(&pieces);
    text_free(&tabbed);
    return status;
}
