#include "cli/table/stated_sweep.h"

/* Reads "NAME = VALUE" after the label. */
static bool split_note(string_list *pair, const char *note, const char *label)
{
    const char *const equals = strchr(note, '=');
    if (!starts_with(note, label) || !equals)
        return false;
    list_cut(pair, 0);
    list_add_trimmed(pair, note + strlen(label), (size_t)(equals - note) - strlen(label));
    list_add_trimmed(pair, equals + 1, strlen(equals + 1));
    return true;
}

/* A sweep's values may use the problem's names, omega among them. One that is needed and cannot be
   read is refused with the value that needs it. */
static nsd_problem *stated_problem(const table_head *head)
{
    nsd_problem *const problem = allocated(nsd_problem_new());
    string_list pair = {0};
    for (size_t k = 0; k < head->notes.count; k++) {
        if (split_note(&pair, head->notes.items[k], "problem: let "))
            nsd_problem_let(problem, pair.items[0], pair.items[1]);
        else if (split_note(&pair, head->notes.items[k], "problem: "))
            nsd_problem_set(problem, pair.items[0], pair.items[1]);
    }
    list_free(&pair);
    return problem;
}

static bool read_axes(sweep *varied, const table_head *head)
{
    nsd_problem *const problem = stated_problem(head);
    string_list pair = {0};
    bool good = true;
    for (size_t k = 0; k < head->notes.count && good; k++) {
        if (!split_note(&pair, head->notes.items[k], "vary: "))
            continue;
        axis *const added = &varied->axes[varied->axis_count++];
        list_add(&varied->names, pair.items[0]);
        good = axis_parse(added, pair.items[0], pair.items[1], problem) == NSD_OK &&
               (varied->rows *= added->count) <= MAX_ROWS;
    }
    list_free(&pair);
    nsd_problem_free(problem);
    return good;
}

static void read_points(stated_sweep *self, const char *note)
{
    static const char label[] = "points: ", middle[] = " with checksum ";
    char *rest = NULL;
    if (starts_with(note, label)) {
        self->points = strtoll(note + strlen(label), &rest, 10);
        self->stated_checksum = starts_with(rest, middle) ? strtoull(rest + strlen(middle), NULL, 16) : 0;
    }
}

static bool fits_the_head(const stated_sweep *self, const table_head *head)
{
    const string_list *const names = &self->varied.names;
    bool fits = (self->points > 0) == (self->point_columns > 0) && head->rows % self->varied.rows == 0 &&
                head->rows / self->varied.rows == (self->points > 0 ? self->points : 1);
    for (size_t k = 0; k < names->count && fits; k++)
        fits = strcmp(names->items[k], head->columns.items[self->point_columns + k]) == 0;
    return fits;
}

int stated_sweep_read(stated_sweep *self, const table_head *head, const char *path)
{
    const size_t parameters = head->columns.count - TABLE_RESULTS;
    *self = (stated_sweep){.varied = {.rows = 1, .axes = allocate(head->notes.count, sizeof(axis))},
                           .checksum = RECORDS_EMPTY_CHECKSUM};
    for (size_t k = 0; k < head->notes.count; k++)
        read_points(self, head->notes.items[k]);
    if (read_axes(&self->varied, head) && self->varied.axis_count <= parameters) {
        self->point_columns = parameters - self->varied.axis_count;
        if (fits_the_head(self, head))
            return NSD_OK;
    }
    return refuse("%s: its header or its # lines were changed: the sweep does not give its rows and columns",
                  path);
}

void stated_sweep_free(stated_sweep *self)
{
    sweep_free(&self->varied);
    text_free(&self->point);
    text_free(&self->cells);
}

static int take_point(stated_sweep *self, const table_reader *reader, const char *path)
{
    text_cut(&self->point, 0);
    for (size_t k = 0; k < self->point_columns; k++) {
        const char *const cell = reader->cells.items[k];
        const size_t start = self->point.size;
        text_add(&self->point, cell);
        text_add_char(&self->point, ',');
        if (cell_length(self->point.bytes + start) != strlen(cell))
            return refuse("%s:%lld: %s is '%.200s', which is not one number", path, reader->line_number,
                          reader->head.columns.items[k], cell);
    }
    text_set(&self->cells, text_string(&self->point));
    self->cells.bytes[self->cells.size - 1] = '\n';
    self->checksum = records_checksum(self->checksum, &self->cells);
    self->point_path = path;
    self->point_line = reader->line_number;
    return NSD_OK;
}

int stated_sweep_check_row(stated_sweep *self, table_reader *reader, const char *path)
{
    const long long within_point = self->rows_checked++ % self->varied.rows;
    if (sweep_row(&self->cells, &self->varied, within_point))
        return NSD_INVALID;
    if (!table_reader_has_cells(reader, self->point_columns, text_string(&self->cells)))
        return refuse("%s:%lld: %s, so the row was changed or moved", path, reader->line_number,
                      text_string(&reader->fault));
    if (self->points > 0 && within_point == 0)
        return take_point(self, reader, path);
    if (!table_reader_has_cells(reader, 0, text_string(&self->point)))
        return refuse("%s:%lld: %s, as at %s:%lld, so one of the two rows was changed or moved", path,
                      reader->line_number, text_string(&reader->fault), self->point_path, self->point_line);
    return NSD_OK;
}

int stated_sweep_check_points(const stated_sweep *self)
{
    if (self->points <= 0 || self->checksum == self->stated_checksum)
        return NSD_OK;
    return refuse("a parameter was changed or a row moved: the rows do not give the checksum of their points "
                  "file. To find the cell, repeat each part's table command with --resume");
}
