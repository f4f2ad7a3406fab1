#include "cli/read/sheet.h"

#include <errno.h>

#include "cli/read/cells.h"
#include "cli/read/decode.h"
#include "cli/read/numeral.h"

enum { MAX_COLUMNS = 10000, MAX_RECORD_LINES = 100 };

static const char delimiters[] = ",;\t| ";

/* How well a line serves as the header. */
typedef struct {
    size_t known, unknown, numbers;
    char delimiter;
    bool commented;
} header_score;

static bool read_line(text *line, sheet *self)
{
    const ssize_t size = getline(&self->buffer, &self->capacity, self->file);
    if (size <= 0)
        return false;
    if (self->buffer[size - 1] == '\n')
        self->buffer[size - 1] = '\0';
    self->lines_read++;
    decode_typography(line, self->buffer);
    return true;
}

/* Spreadsheets quote a comment that holds a comma, and start their own error values with #. */
static bool is_comment(const char *line)
{
    static const char *const errors[] = {"#N/A", "#NUM!", "#VALUE!", "#DIV/0!", "#NAME?", "#REF!"};
    line += strspn(line, " \t\"");
    for (size_t k = 0; k < COUNT_OF(errors); k++)
        if (starts_with(line, errors[k]))
            return false;
    const size_t hashes = strspn(line, "#");
    if (hashes >= 3 && line[hashes] && strchr(",;\t", line[hashes]) && strpbrk(line, "0123456789"))
        return false;
    return *line == '#' || *line == '%';
}

/* The fence of a pasted Markdown block counts too. */
static bool is_blank(const char *line)
{
    return !line[strspn(line, " \t,;|\"")] || starts_with(line, "```");
}

static const char *uncommented(const char *line)
{
    const char *const start = line + strspn(line, " ");
    return *start == '#' || *start == '%' ? start + strspn(start, "#% ") : line;
}

static bool is_number(const char *cell)
{
    text re = {0}, im = {0};
    unsigned marks = 0;
    const bool number =
        strpbrk(cell, "0123456789") && numeral_read_complex(&re, &im, &marks, cell) != NUMERAL_UNREADABLE;
    text_free(&re);
    text_free(&im);
    return number;
}

static header_score score_cells(string_list *cells, const char *line, char delimiter, sheet_knows knows,
                                const void *data)
{
    header_score score = {.delimiter = delimiter};
    if (cells_split(cells, line, delimiter) != CELLS_COMPLETE || cells->count > MAX_COLUMNS)
        return score;
    for (size_t k = 0; k < cells->count; k++) {
        if (is_number(cells->items[k]))
            score.numbers++;
        else if (knows(cells->items[k], data))
            score.known++;
        else
            score.unknown += *cells->items[k] != '\0';
    }
    return score;
}

/* A delimiter that the line lacks is passed over, so a lone name gets none. */
static header_score score_line(string_list *cells, const char *line, sheet_knows knows, const void *data)
{
    header_score best = score_cells(cells, line, '\0', knows, data);
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        if (!strchr(line, *delimiter))
            continue;
        const header_score score = score_cells(cells, line, *delimiter, knows, data);
        const bool displaces_none = !best.delimiter && *delimiter != ' ' && score.known == best.known;
        if (score.known > best.known || displaces_none || (best.known == 0 && score.numbers > best.numbers))
            best = score;
    }
    return best;
}

/* A comment may lie anywhere, but other text after the header would be a row. So a plain line
   displaces whatever could be a comment or a title, and a comment must be the better header. */
static bool displaces(header_score later, header_score best)
{
    if (later.known == 0 || later.numbers > 0)
        return false;
    if (later.known > best.known || (!later.commented && (best.commented || best.unknown > 0)))
        return true;
    return later.known == best.known && later.unknown < best.unknown + best.commented;
}

/* Leaves the file after the header, and the header's text in `header`. */
static header_score find_header(sheet *self, text *header, sheet_knows knows, const void *data)
{
    enum { MAX_TITLE_LINES = 1000 };
    header_score best = {0};
    off_t after_header = 0;
    for (int titles = 0; titles < MAX_TITLE_LINES && read_line(&self->record, self);) {
        const char *const line = text_string(&self->record);
        const bool comment = is_comment(line);
        header_score score = score_line(&self->cells, uncommented(line), knows, data);
        score.commented = comment;
        const bool is_row = !comment && score.numbers > 0;
        if (is_row && best.known > 0 &&
            (best.unknown == 0 || best.known > 1 || score.unknown <= score.numbers))
            break;
        titles += !comment;
        if (!displaces(score, best))
            continue;
        best = score;
        text_set(header, uncommented(line));
        self->header_line = self->lines_read;
        after_header = ftello(self->file);
    }
    self->lines_read = self->header_line;
    fseeko(self->file, after_header, SEEK_SET);
    return best;
}

int sheet_open(sheet *self, FILE *source, const char *origin, sheet_knows knows, const void *data,
               const char *expected)
{
    *self = (sheet){.origin = origin, .file = decode_stream(source, origin)};
    if (!self->file)
        return NSD_INVALID;
    text header = {0};
    const header_score score = find_header(self, &header, knows, data);
    self->delimiter = score.delimiter;
    cells_split(&self->header, text_string(&header), self->delimiter);
    text_free(&header);
    if (score.known == 0)
        return refuse("%s: found no header; a line above the rows must name the columns: %s", origin,
                      expected);
    return NSD_OK;
}

void sheet_close(sheet *self)
{
    if (self->file)
        fclose(self->file);
    list_free(&self->header);
    list_free(&self->cells);
    text_free(&self->record);
    free(self->buffer);
}

/* NumPy writes the header as it was given, whatever separates the numbers. */
static void adopt_first_row(sheet *self)
{
    const char *const record = text_string(&self->record);
    cells_split(&self->cells, record, self->delimiter);
    const char *const first = self->cells.count > 0 ? self->cells.items[0] : "";
    const bool lone_cell = self->cells.count == 1 && self->header.count > 1;
    const bool cut_short = self->delimiter == ' ' && (ends_with(first, ",") || ends_with(first, ";"));
    for (const char *other = delimiters; *other && (lone_cell || cut_short); other++)
        if (cells_split(&self->cells, record, *other) == CELLS_COMPLETE &&
            self->cells.count == self->header.count) {
            self->delimiter = *other;
            return;
        }
}

static int split_record(sheet *self)
{
    text more = {0};
    cells_status status = cells_split(&self->cells, text_string(&self->record), self->delimiter);
    for (int k = 0; status == CELLS_OPEN_QUOTE && k < MAX_RECORD_LINES && read_line(&more, self); k++) {
        text_add_char(&self->record, '\n');
        text_add(&self->record, text_string(&more));
        if (strchr(text_string(&more), '"'))
            status = cells_split(&self->cells, text_string(&self->record), self->delimiter);
    }
    text_free(&more);
    if (status == CELLS_COMPLETE)
        return NSD_OK;
    return refuse("%s:%lld: %s", self->origin, self->line,
                  status == CELLS_OPEN_QUOTE ? "a quotation mark is never closed"
                                             : "a quotation mark stands inside a cell; quote the whole cell");
}

static bool repeats_header(const sheet *self)
{
    for (size_t k = 0; k < self->header.count; k++)
        if (k >= self->cells.count || strcmp(self->cells.items[k], self->header.items[k]) != 0)
            return false;
    return true;
}

/* R and pandas number the rows without naming that column. Between commas the number must be in
   quotes, as R has it, for an extra cell there is more often half of a number. */
static bool starts_with_index(const sheet *self)
{
    const char *const first = self->cells.items[0];
    return self->cells.count == self->header.count + 1 && (!strcmp(first, "0") || !strcmp(first, "1")) &&
           (self->delimiter != ',' || *text_string(&self->record) == '"');
}

static int fit_to_header(sheet *self)
{
    string_list *const cells = &self->cells;
    if (self->rows++ == 0)
        self->numbered = starts_with_index(self);
    const size_t width = self->header.count + self->numbered;
    /* Blanks cannot show which cell is missing. */
    if (cells->count > width || (cells->count < width && (self->delimiter == ' ' || self->numbered)))
        return refuse("%s:%lld: the row has %zu cells, but the header on line %lld has %zu%s", self->origin,
                      self->line, cells->count, self->header_line, self->header.count,
                      self->delimiter == ',' ? "; with decimal commas, put semicolons between cells" : "");
    while (cells->count < width)
        list_add(cells, "");
    if (self->numbered) {
        free(cells->items[0]);
        memmove(cells->items, cells->items + 1, --cells->count * sizeof *cells->items);
    }
    return NSD_OK;
}

int sheet_next(sheet *self, bool *found)
{
    *found = false;
    while (read_line(&self->record, self)) {
        self->line = self->lines_read;
        if (is_blank(text_string(&self->record)) || is_comment(text_string(&self->record)))
            continue;
        if (self->rows == 0)
            adopt_first_row(self);
        if (split_record(self))
            return NSD_INVALID;
        if (self->cells.count == 0 || repeats_header(self))
            continue;
        *found = true;
        return fit_to_header(self);
    }
    return ferror(self->file) ? refuse("cannot read %s: %s", self->origin, strerror(errno)) : NSD_OK;
}
