#include "cli/table/sweep.h"

#include "cli/read/decode.h"
#include "cli/read/parameter.h"

static int add_name(sweep *self, const string_list *known, const char *typed)
{
    const char *const name = parameter_find(known, typed);
    for (size_t k = 0; !name && k < known->count; k++)
        if (looks_like(typed, known->items[k]))
            return refuse("--vary: unknown name '%s'; did you mean %s?", typed, known->items[k]);
    if (!name)
        return refuse("--vary: '%s' is neither omega nor a constant that the problem uses", typed);
    if (parameter_is_reserved(name))
        return refuse("--vary: '%s' is also the name of a column of results; rename the constant", name);
    if (parameter_find(&self->names, name))
        return refuse("--vary: %s is varied twice", name);
    list_add(&self->names, name);
    list_add(&self->typed, typed);
    return NSD_OK;
}

static int add_axis(sweep *self, const string_list *known, const nsd_problem *problem, const char *flag_value)
{
    text plain = {0};
    string_list pair = {0};
    decode_typography(&plain, flag_value);
    int status = arguments_split(&pair, "vary", text_string(&plain));
    if (status == NSD_OK)
        status = add_name(self, known, pair.items[0]);
    if (status == NSD_OK) {
        axis *const added = &self->axes[self->axis_count++];
        status = axis_parse(added, self->names.items[self->names.count - 1], pair.items[1], problem);
        if (status == NSD_OK)
            self->rows *= added->count;
    }
    if (status == NSD_OK && self->rows > MAX_ROWS)
        status = refuse("the table would have more than the limit of 10^8 rows");
    list_free(&pair);
    text_free(&plain);
    return status;
}

int sweep_read(sweep *self, const nsd_problem *problem, const arguments *line)
{
    const char *const points = arguments_get(line, "points");
    *self = (sweep){.rows = 1, .axes = allocate(line->flags.count, sizeof(axis))};
    if (!points && !arguments_get(line, "vary"))
        return refuse("a table needs --vary NAME=VALUES or --points FILE");
    if (points && records_read(&self->points, points, problem, RECORDS_POINTS))
        return NSD_INVALID;
    if (points)
        self->rows = self->points.count;
    for (size_t k = 0; k < self->points.names.count; k++)
        list_add(&self->names, self->points.names.items[k]);
    string_list known = {0};
    int status = NSD_OK;
    parameter_list(&known, problem);
    for (size_t k = 0; k < line->flags.count && status == NSD_OK; k++)
        if (strcmp(line->flags.items[k], "vary") == 0)
            status = add_axis(self, &known, problem, line->values.items[k]);
    list_free(&known);
    return status;
}

void sweep_free(sweep *self)
{
    for (size_t k = 0; k < self->axis_count; k++)
        axis_clear(&self->axes[k]);
    free(self->axes);
    records_free(&self->points);
    list_free(&self->names);
    list_free(&self->typed);
}

static int seek_point(sweep *self, long long index)
{
    if (self->points_read > index + 1) {
        self->points_read = 0;
        if (scratch_rewind(self->points.rows))
            return NSD_INVALID;
    }
    for (; self->points_read <= index; self->points_read++)
        if (records_next(&self->points))
            return NSD_INVALID;
    return NSD_OK;
}

int sweep_row(text *cells, sweep *self, long long row)
{
    long long stride = self->rows;
    text_cut(cells, 0);
    if (self->points.count > 0) {
        stride /= self->points.count;
        if (seek_point(self, row / stride))
            return NSD_INVALID;
        text_add(cells, self->points.row);
        text_add_char(cells, ',');
    }
    for (size_t k = 0; k < self->axis_count; k++) {
        axis *const along = &self->axes[k];
        stride /= along->count;
        text_add(cells, axis_value(along, row / stride % along->count));
        text_add_char(cells, ',');
    }
    return NSD_OK;
}

nsd_status sweep_apply(nsd_problem *problem, const sweep *self, const char *cells)
{
    text cell = {0};
    nsd_status status = NSD_OK;
    for (size_t k = 0; k < self->names.count && status == NSD_OK; k++, cells += cell.size + 1) {
        text_cut(&cell, 0);
        text_add_bytes(&cell, cells, cell_length(cells));
        status = parameter_apply(problem, self->names.items[k], text_string(&cell));
    }
    text_free(&cell);
    return status;
}
