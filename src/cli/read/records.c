#include "cli/read/records.h"

#include <errno.h>
#include <strings.h>

#include "cli/read/numeral.h"
#include "cli/read/parameter.h"
#include "cli/read/sheet.h"

typedef enum { ROLE_RE, ROLE_IM, ROLE_VALUE, ROLE_RADIUS, ROLE_UNUSED, ROLE_PARAMETER, ROLE_UNKNOWN } role;

#define NO_COLUMN SIZE_MAX

typedef struct {
    sheet source;
    const nsd_problem *problem;
    records_kind kind;
    string_list known;
    size_t *parameter_columns, value_columns[ROLE_UNUSED];
    unsigned marks;
    text doubtful[2]; /* the first 1.234 and the first 1,234, with their places */
    text row, place, re, im;
} reader;

/* Drops a unit or an argument: "omega [1/s]", "Re(I)". */
static void column_name(text *name, const char *cell)
{
    size_t length = strcspn(cell, "([");
    while (length > 0 && cell[length - 1] == ' ')
        length--;
    text_cut(name, 0);
    text_add_bytes(name, cell, length);
}

static role role_of(const char *name, const string_list *known)
{
    static const struct {
        const char *name;
        role meaning;
    } words[] = {{"re", ROLE_RE},         {"real", ROLE_RE},       {"im", ROLE_IM},
                 {"imag", ROLE_IM},       {"imaginary", ROLE_IM},  {"value", ROLE_VALUE},
                 {"radius", ROLE_RADIUS}, {"status", ROLE_UNUSED}, {"estimate", ROLE_UNUSED}};
    if (parameter_find(known, name))
        return ROLE_PARAMETER;
    for (size_t k = 0; k < COUNT_OF(words); k++)
        if (strcasecmp(name, words[k].name) == 0)
            return words[k].meaning;
    return ROLE_UNKNOWN;
}

static bool knows_column(const char *cell, const void *known)
{
    text name = {0};
    column_name(&name, cell);
    const bool found = role_of(text_string(&name), known) != ROLE_UNKNOWN;
    text_free(&name);
    return found;
}

/* To ignore a misspelt parameter would be to compute other integrals than were meant. */
static int pass_over_column(const reader *self, const char *name)
{
    const sheet *const source = &self->source;
    for (size_t k = 0; k < self->known.count; k++)
        if (looks_like(name, self->known.items[k]))
            return refuse("%s:%lld: unknown column '%s'; did you mean %s?", source->origin,
                          source->header_line, name, self->known.items[k]);
    if (*name && strcasecmp(name, "index") != 0 && !starts_with(name, "Unnamed:"))
        report("%s: ignoring the column '%.80s', which is no name of the problem", source->origin, name);
    return NSD_OK;
}

static int assign_column(records *out, reader *self, size_t column, const char *name)
{
    const sheet *const source = &self->source;
    const role meaning = role_of(name, &self->known);
    bool repeated = false;
    if (meaning == ROLE_UNKNOWN)
        return pass_over_column(self, name);
    if (meaning == ROLE_PARAMETER) {
        name = parameter_find(&self->known, name);
        if (parameter_is_reserved(name))
            return refuse("%s:%lld: '%s' names both a constant and a column of results; rename the constant",
                          source->origin, source->header_line, name);
        repeated = parameter_find(&out->names, name) != NULL;
        self->parameter_columns[out->names.count] = column;
        list_add(&out->names, name);
    } else if (meaning != ROLE_UNUSED) {
        repeated = self->value_columns[meaning] != NO_COLUMN;
        self->value_columns[meaning] = column;
    }
    return repeated
               ? refuse("%s:%lld: the column '%s' appears twice", source->origin, source->header_line, name)
               : NSD_OK;
}

static int assign_columns(records *out, reader *self)
{
    const sheet *const source = &self->source;
    const size_t *const values = self->value_columns;
    text name = {0};
    int status = NSD_OK;
    self->parameter_columns = allocate(source->header.count, sizeof(size_t));
    for (size_t k = 0; k < source->header.count && status == NSD_OK; k++) {
        column_name(&name, source->header.items[k]);
        status = assign_column(out, self, k, text_string(&name));
    }
    text_free(&name);
    const int parts = (values[ROLE_RE] != NO_COLUMN) + (values[ROLE_IM] != NO_COLUMN);
    if (status == NSD_OK && self->kind == RECORDS_RESULTS &&
        parts != (values[ROLE_VALUE] == NO_COLUMN ? 2 : 0))
        return refuse("%s:%lld: the header needs either the columns re and im, or one column value",
                      source->origin, source->header_line);
    if (status == NSD_OK && self->kind == RECORDS_POINTS && out->names.count == 0)
        return refuse("%s:%lld: no column is omega or a constant of the problem", source->origin,
                      source->header_line);
    return status;
}

static const char *place_of(reader *self, size_t column)
{
    text_cut(&self->place, 0);
    text_printf(&self->place, "%s:%lld, column %.80s", self->source.origin, self->source.line,
                self->source.header.items[column]);
    return text_string(&self->place);
}

static void note_marks(reader *self, size_t column, unsigned marks)
{
    for (int comma = 0; comma < 2; comma++)
        if (marks & ~self->marks & (comma ? MARK_DOUBTFUL_COMMA : MARK_DOUBTFUL_POINT))
            text_printf(&self->doubtful[comma], "%s: '%.80s'", place_of(self, column),
                        self->source.cells.items[column]);
    self->marks |= marks;
}

/* 1,234 is read with a decimal comma only where the rest of the file says so, and likewise 1.234. */
static int check_marks(const reader *self)
{
    const bool points = self->marks & MARK_POINT, commas = self->marks & MARK_COMMA;
    const bool comma_file = commas || (self->source.delimiter == ';' && !points);
    for (int comma = 0; comma < 2; comma++)
        if (self->doubtful[comma].size > 0 && (comma ? points || !comma_file : comma_file))
            return refuse("%s is ambiguous, as its %s may group thousands; write numbers without grouping "
                          "and with one kind of decimal mark",
                          text_string(&self->doubtful[comma]), comma ? "comma" : "point");
    return NSD_OK;
}

static int refuse_cell(reader *self, size_t column, numeral_kind kind)
{
    const char *const cell = self->source.cells.items[column];
    if (kind == NUMERAL_RANGE)
        return refuse("%s: the exponent of '%.80s' is beyond the limit of 10^6", place_of(self, column),
                      cell);
    if (!*cell)
        return refuse("%s: the cell is empty", place_of(self, column));
    return refuse("%s: '%.80s' is not a number; write it without grouping or units, as in 1234.5",
                  place_of(self, column), cell);
}

/* Dates such as 2024-01-05 and 1/5/2024, and the accountant's (5), would parse as expressions. */
static bool may_be_expression(const char *cell)
{
    const char *const slash = strchr(cell, '/');
    if (!cell[strspn(cell, "0123456789.,/-() ")])
        return slash && !strchr(slash + 1, '/') && !strchr(cell, ',');
    /* A comma must lie in a call. */
    const char *const comma = strchr(cell, ',');
    const char *name = cell;
    while (*name && !is_letter(*name))
        name++;
    return !comma || (name < comma && memchr(name, '(', (size_t)(comma - name)));
}

/* (1,5) and (1,234.50) are an accountant's, so Fortran's pair needs a point in both parts. */
static bool may_be_complex(const char *cell)
{
    const char *const comma = strchr(cell, ',');
    if (!strpbrk(cell, "0123456789"))
        return false;
    return strpbrk(cell, "ijIJ[") || (comma && strchr(comma, '.') && strchr(cell, '.') < comma);
}

/* What is an expression too, as 1+2*i is, stays one. */
static bool read_complex(reader *self, size_t column)
{
    const char *const cell = self->source.cells.items[column];
    unsigned marks = 0;
    text re = {0};
    const bool found = may_be_complex(cell) &&
                       numeral_read_complex(&re, &self->im, &marks, cell) == NUMERAL_FINITE &&
                       !parameter_is_expression(cell, self->problem);
    if (found) {
        note_marks(self, column, marks);
        parameter_from_parts(&self->re, text_string(&re), text_string(&self->im));
    }
    text_free(&re);
    return found;
}

static int add_parameter(reader *self, size_t column, const char *name)
{
    const char *const cell = self->source.cells.items[column];
    unsigned marks = 0;
    numeral_kind kind = numeral_read_real(&self->re, &marks, cell);
    note_marks(self, column, marks);
    if (kind == NUMERAL_UNREADABLE && read_complex(self, column))
        kind = NUMERAL_FINITE;
    if (kind != NUMERAL_FINITE && (kind != NUMERAL_UNREADABLE || !may_be_expression(cell)))
        return refuse_cell(self, column, kind);
    const char *const place = place_of(self, column);
    if ((kind != NUMERAL_FINITE && parameter_from_expression(&self->re, cell, self->problem, place)) ||
        parameter_check_size(name, text_string(&self->re), self->problem, place))
        return NSD_INVALID;
    text_add(&self->row, text_string(&self->re));
    text_add_char(&self->row, ',');
    return NSD_OK;
}

static int add_result(reader *self, role meaning)
{
    const size_t column = self->value_columns[meaning];
    const char *const cell = column == NO_COLUMN ? "" : self->source.cells.items[column];
    unsigned marks = 0;
    const numeral_kind kind = meaning == ROLE_VALUE ? numeral_read_complex(&self->re, &self->im, &marks, cell)
                                                    : numeral_read_real(&self->re, &marks, cell);
    note_marks(self, column, marks);
    if (kind == NUMERAL_RANGE || kind == NUMERAL_UNREADABLE)
        return refuse_cell(self, column, kind);
    const bool no_claim =
        meaning == ROLE_RADIUS && (!*cell || !strcasecmp(cell, "inf") || !strcasecmp(cell, "infinity"));
    text_printf(&self->row, "%s,", kind == NUMERAL_FINITE ? text_string(&self->re) : no_claim ? "" : "nan");
    if (meaning == ROLE_VALUE)
        text_printf(&self->row, "%s,", kind == NUMERAL_FINITE ? text_string(&self->im) : "nan");
    return NSD_OK;
}

static int build_row(reader *self, const string_list *names)
{
    text_cut(&self->row, 0);
    for (size_t k = 0; k < names->count; k++)
        if (add_parameter(self, self->parameter_columns[k], names->items[k]))
            return NSD_INVALID;
    if (self->kind == RECORDS_POINTS) {
        text_cut(&self->row, self->row.size - 1);
        return NSD_OK;
    }
    const bool whole = self->value_columns[ROLE_VALUE] != NO_COLUMN;
    if (add_result(self, whole ? ROLE_VALUE : ROLE_RE) || (!whole && add_result(self, ROLE_IM)) ||
        add_result(self, ROLE_RADIUS))
        return NSD_INVALID;
    text_printf(&self->row, "%lld", self->source.line);
    return NSD_OK;
}

/* FNV-1a. */
uint64_t records_checksum(uint64_t so_far, const text *row)
{
    for (size_t k = 0; k < row->size; k++)
        so_far = (so_far ^ (unsigned char)row->bytes[k]) * UINT64_C(0x100000001B3);
    return so_far;
}

static int copy_rows(records *out, reader *self)
{
    const char *const origin = self->source.origin;
    out->checksum = RECORDS_EMPTY_CHECKSUM;
    for (;;) {
        bool found = false;
        if (sheet_next(&self->source, &found) || (found && build_row(self, &out->names)))
            return NSD_INVALID;
        if (!found)
            break;
        if (++out->count > MAX_ROWS)
            return refuse("%s has more than the limit of 10^8 rows", origin);
        text_add_char(&self->row, '\n');
        out->checksum = records_checksum(out->checksum, &self->row);
        fputs(text_string(&self->row), out->rows);
    }
    if (out->count == 0)
        return refuse("%s has no rows below its header on line %lld", origin, self->source.header_line);
    if (out->count > 1 && out->names.count == 0)
        return refuse("%s has several rows, but no column is omega or a constant of the problem", origin);
    return check_marks(self) ? NSD_INVALID : scratch_rewind(out->rows);
}

int records_read_stream(records *self, FILE *source, const char *origin, const nsd_problem *problem,
                        records_kind kind)
{
    *self = (records){.rows = scratch_open()};
    if (!self->rows)
        return NSD_INVALID;
    reader in = {
        .problem = problem, .kind = kind, .value_columns = {NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN}};
    parameter_list(&in.known, problem);
    int status = sheet_open(&in.source, source, origin, knows_column, &in.known,
                            kind == RECORDS_POINTS ? "omega, or constants of the problem"
                                                   : "the varied names, and re and im or value");
    if (status == NSD_OK)
        status = assign_columns(self, &in);
    if (status == NSD_OK)
        status = copy_rows(self, &in);
    sheet_close(&in.source);
    list_free(&in.known);
    free(in.parameter_columns);
    text *const texts[] = {&in.doubtful[0], &in.doubtful[1], &in.row, &in.place, &in.re, &in.im};
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        text_free(texts[k]);
    return status;
}

int records_read(records *self, const char *path, const nsd_problem *problem, records_kind kind)
{
    *self = (records){0};
    if (strcmp(path, "-") == 0)
        return records_read_stream(self, stdin, "standard input", problem, kind);
    FILE *const source = fopen(path, "rb");
    if (!source)
        return refuse("cannot read %s: %s", path, strerror(errno));
    const int status = records_read_stream(self, source, path, problem, kind);
    fclose(source);
    return status;
}

void records_free(records *self)
{
    if (self->rows)
        fclose(self->rows);
    list_free(&self->names);
    free(self->row);
    *self = (records){0};
}

int records_next(records *self)
{
    const ssize_t size = getline(&self->row, &self->capacity, self->rows);
    if (size <= 0)
        return refuse("cannot read a temporary file: %s", strerror(errno));
    self->row[size - 1] = '\0';
    return NSD_OK;
}
