#include "cli/commands/slips.h"

#include <errno.h>

#include "cli/read/parameter.h"

void slips_report(nsd_warnings **found)
{
    for (size_t k = 0; nsd_warnings_text(*found, k); k++)
        report("warning: %s", nsd_warnings_text(*found, k));
    nsd_warnings_free(*found);
    *found = NULL;
}

void slips_warn(nsd_problem *problem, const char *other_uses)
{
    nsd_warnings *found = allocated(nsd_problem_warnings(problem, other_uses));
    if (nsd_warnings_text(found, 0) && nsd_problem_check(problem) == NSD_OK)
        slips_report(&found);
    nsd_warnings_free(found);
}

/* Steps to the next word of an expression that is a name. False at the end. */
static bool next_name(text *name, const char **cursor, const char *end)
{
    while (*cursor < end) {
        const char *const start = *cursor;
        *cursor += token_length(start);
        if (is_letter(*start)) {
            text_cut(name, 0);
            text_add_bytes(name, start, (size_t)(*cursor - start));
            return true;
        }
    }
    return false;
}

/* The ends of a range are evaluated before the first row, so there a varied name still has the
   problem's own text, and the varying is no use of it. */
static void add_uses_of_range(text *uses, const char *ends, const nsd_problem *problem,
                              const string_list *varied)
{
    const char *const end = ends + strlen(ends);
    text name = {0};
    while (next_name(&name, &ends, end)) {
        const char *const parameter = parameter_find(varied, text_string(&name));
        const char *const used = parameter ? nsd_problem_get(problem, parameter) : text_string(&name);
        text_printf(uses, "%s,", used ? used : "0");
    }
    text_free(&name);
}

static const char *end_of_cells(const char *row, size_t count)
{
    for (size_t k = 0; k < count && *row; k++) {
        row += cell_length(row);
        row += *row == ',';
    }
    return row;
}

/* Adds each name once, so that memory does not grow with the rows. */
static int add_uses_of_cells(text *uses, const records *points)
{
    const off_t position = ftello(points->rows);
    records reader = {.rows = points->rows};
    json_t *const seen = allocated(json_object());
    text name = {0};
    int status = scratch_rewind(reader.rows);
    for (long long row = 0; row < points->count && status == NSD_OK; row++) {
        status = records_next(&reader);
        const char *cursor = status == NSD_OK ? reader.row : "";
        const char *const end = end_of_cells(cursor, points->names.count);
        while (next_name(&name, &cursor, end)) {
            if (!json_object_get(seen, text_string(&name)))
                text_printf(uses, "%s,", text_string(&name));
            json_object_set_nocheck(seen, text_string(&name), json_null());
        }
    }
    if (status == NSD_OK && fseeko(points->rows, position, SEEK_SET) != 0)
        status = refuse("cannot read a temporary file: %s", strerror(errno));
    free(reader.row);
    json_decref(seen);
    text_free(&name);
    return status;
}

/* A row replaces the text of each varied name, so what that text mentions is not used. */
static int stand_in_for_rows(nsd_problem *trial, const string_list *varied)
{
    for (size_t k = 0; k < varied->count; k++)
        if (nsd_problem_let(trial, varied->items[k], "0"))
            return refuse("%s", nsd_problem_message(trial));
    return NSD_OK;
}

/* A file of rows can be long, so it is read again only if a name in it might answer a warning. */
static int find_with_cells(nsd_warnings **found, const nsd_problem *trial, text *uses, const records *points)
{
    *found = allocated(nsd_problem_warnings(trial, text_string(uses)));
    if (points->count == 0 || !nsd_warnings_text(*found, 0))
        return NSD_OK;
    nsd_warnings_free(*found);
    const int status = add_uses_of_cells(uses, points);
    *found = status == NSD_OK ? allocated(nsd_problem_warnings(trial, text_string(uses))) : NULL;
    return status;
}

int slips_find_in_sweep(nsd_warnings **found, const nsd_problem *problem, const sweep *parameters)
{
    nsd_problem *const trial = allocated(nsd_problem_copy(problem));
    text uses = {0};
    for (size_t k = 0; k < parameters->axis_count; k++) {
        const char *const values = text_string(&parameters->axes[k].description);
        if (parameters->axes[k].kind == AXIS_LIST)
            text_printf(&uses, "%s,", values);
        else
            add_uses_of_range(&uses, values + strcspn(values, "("), problem, &parameters->names);
    }
    *found = NULL;
    const bool failed = stand_in_for_rows(trial, &parameters->points.names) ||
                        stand_in_for_rows(trial, &parameters->typed) ||
                        find_with_cells(found, trial, &uses, &parameters->points);
    text_free(&uses);
    nsd_problem_free(trial);
    return failed ? NSD_INVALID : NSD_OK;
}

int slips_find_in_records(nsd_warnings **found, const nsd_problem *problem, const records *rows)
{
    const sweep parameters = {.points = *rows};
    return slips_find_in_sweep(found, problem, &parameters);
}
