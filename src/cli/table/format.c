#include "cli/table/format.h"

#include "cli/read/cells.h"
#include "cli/table/meshes.h"

#define FORMAT_NAME "nsdquad table, format "
static const char format_note[] = FORMAT_NAME "1";
static const char version_label[] = "version: ";
enum { VERSION_NOTE = 1 };

/* A spreadsheet cuts a # line at its commas, and must find no formula in the pieces. */
void table_head_add_note(table_head *head, const char *label, const char *content)
{
    text clean = {0}, note = {0};
    text_add_printable(&clean, content, false);
    text_printf(&note, "%s: ", label);
    for (const char *at = text_string(&clean); *at; at++) {
        text_add_char(&note, *at);
        if ((*at == ',' || *at == ';') && at[1] && strchr("=+-@\"", at[1]))
            text_add_char(&note, ' ');
    }
    list_add_trimmed(&head->notes, note.bytes, note.size);
    text_free(&clean);
    text_free(&note);
}

void table_head_start(table_head *head, nsd_problem *problem)
{
    const char *const whole = nsd_problem_text(problem);
    char *const lines = allocated(whole ? strdup(whole) : NULL), *rest = NULL;
    list_add(&head->notes, format_note);
    table_head_add_note(head, "version", nsd_version());
    for (const char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        table_head_add_note(head, "problem", line);
    free(lines);
    string_list meshes = {0};
    meshes_describe(&meshes, problem);
    for (size_t k = 0; k < meshes.count; k++)
        table_head_add_note(head, "mesh", meshes.items[k]);
    list_free(&meshes);
}

void table_head_free(table_head *head)
{
    list_free(&head->notes);
    list_free(&head->columns);
}

static void write_note(text *out, const table_head *head, const char *note)
{
    if (head->json) {
        text_add_json_string(out, note);
        text_add(out, ", ");
    } else {
        text_printf(out, "# %s\n", note);
    }
}

void table_head_write(text *out, const table_head *head)
{
    char note[64];
    if (head->json)
        text_add(out, "{\"#\": [");
    for (size_t k = 0; k < head->notes.count; k++)
        write_note(out, head, head->notes.items[k]);
    snprintf(note, sizeof note, "rows: %lld", head->rows);
    write_note(out, head, note);
    if (head->part.count > 1) {
        snprintf(note, sizeof note, "shard: %lld/%lld", head->part.number, head->part.count);
        write_note(out, head, note);
    }
    text_add(out, head->json ? "\"" : "");
    for (size_t k = 0; k < head->columns.count; k++)
        text_printf(out, "%s%s", k ? "," : "", head->columns.items[k]);
    text_add(out, !head->json ? "\n" : shard_size(head->part, head->rows) > 0 ? "\"], " : "\"]}\n");
}

bool table_format_is_known(text *why, const char *first_line)
{
    const char *const name = strstr(first_line, FORMAT_NAME);
    const char *const number = name ? name + strlen(FORMAT_NAME) : "";
    const size_t digits = strspn(number, "0123456789.");
    if (digits > 0 && (digits > 1 || *number != '1'))
        text_printf(why, "it has format %.*s, and nsdquad %s reads only format 1; use a later nsdquad",
                    (int)digits, number, nsd_version());
    else if (digits > 0 && (*first_line == '{' || (*first_line == '#' && !number[digits])))
        return true;
    else if (strstr(first_line, "nsdquad table"))
        text_add(why, "its first line was changed, as by a spreadsheet, which also rounds the values");
    else
        text_add(why, "it is not a table as nsdquad wrote it");
    return false;
}

bool table_head_parse(table_head *head, const string_list *lines)
{
    head->part = (shard){1, 1};
    if (lines->count == 0 || strcmp(lines->items[0], format_note) != 0)
        return false;
    for (size_t k = 0; k + 1 < lines->count; k++) {
        const char *const line = lines->items[k];
        if (starts_with(line, "rows: ")) {
            if (!read_count(&head->rows, line + strlen("rows: ")))
                return false;
        } else if (!starts_with(line, "shard: ")) {
            list_add(&head->notes, line);
        } else if (!shard_parse(&head->part, line + strlen("shard: "))) {
            return false;
        }
    }
    list_split(&head->columns, lines->items[lines->count - 1], ',');
    return head->rows > 0 && head->columns.count > TABLE_RESULTS && head->notes.count > VERSION_NOTE &&
           starts_with(head->notes.items[VERSION_NOTE], version_label);
}

const char *table_head_version(const table_head *head)
{
    return head->notes.items[VERSION_NOTE] + strlen(version_label);
}

void table_head_add_versions(table_head *head, const table_head *other)
{
    string_list known = {0}, added = {0};
    text note = {0};
    list_split(&known, table_head_version(head), ',');
    list_split(&added, table_head_version(other), ',');
    text_set(&note, head->notes.items[VERSION_NOTE]);
    for (size_t k = 0; k < added.count; k++) {
        bool listed = false;
        for (size_t j = 0; j < known.count; j++)
            listed = listed || strcmp(known.items[j], added.items[k]) == 0;
        if (!listed)
            text_printf(&note, ", %s", added.items[k]);
    }
    free(head->notes.items[VERSION_NOTE]);
    head->notes.items[VERSION_NOTE] = note.bytes;
    list_free(&known);
    list_free(&added);
}

bool table_notes_agree(const char *first, const char *second)
{
    return strcmp(first, second) == 0 ||
           (starts_with(first, version_label) && starts_with(second, version_label));
}

static bool lists_differ(text *how, const string_list *first, const string_list *second)
{
    for (size_t k = 0; k < first->count || k < second->count; k++) {
        const char *const has = k < first->count ? first->items[k] : "";
        const char *const wanted = k < second->count ? second->items[k] : "";
        if (!table_notes_agree(has, wanted)) {
            if (starts_with(has, "mesh: ") && starts_with(wanted, "mesh: "))
                text_add(how, "its mesh is another: ");
            text_printf(how, "it has '%.200s' in place of '%.200s'", has, wanted);
            return true;
        }
    }
    return false;
}

bool table_head_differs(text *how, const table_head *first, const table_head *second)
{
    if (lists_differ(how, &first->notes, &second->notes) ||
        lists_differ(how, &first->columns, &second->columns))
        return true;
    if (first->json != second->json)
        text_add(how, first->json ? "it is JSON Lines, not CSV" : "it is CSV, not JSON Lines");
    else if (first->rows != second->rows)
        text_printf(how, "it has %lld rows in place of %lld", first->rows, second->rows);
    return first->json != second->json || first->rows != second->rows;
}

/* Names, parameters and numbers need no escapes in either form. */
static void write_cell(text *out, const table_head *head, size_t column, const char *cell, size_t size)
{
    if (head->json) {
        text_add(out, column == 0 ? "{\"" : " \"");
        text_add(out, head->columns.items[column]);
        text_add(out, cell ? "\": \"" : "\": null");
    }
    if (cell)
        text_add_bytes(out, cell, size);
    if (head->json && cell)
        text_add_char(out, '"');
    text_add_char(out, ',');
}

static void write_number(text *out, const table_head *head, size_t column, const char *number,
                         const char *absent)
{
    const char *const cell = number || head->json ? number : absent;
    write_cell(out, head, column, cell, cell ? strlen(cell) : 0);
}

/* The word in front keeps a spreadsheet from taking the message for a formula. */
static void write_failure(text *out, const table_head *head, const char *word, const char *message)
{
    text status = {0}, first_line = {0};
    text_add_bytes(&first_line, message, strcspn(message, "\n"));
    text_printf(&status, "%s: ", word);
    text_add_printable(&status, text_string(&first_line), false);
    if (head->json) {
        text_add(out, " \"status\": ");
        text_add_json_string(out, text_string(&status));
    } else {
        text_add_char(out, '"');
        for (const char *at = text_string(&status); *at; at++)
            text_add_bytes(out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
        text_add_char(out, '"');
    }
    text_add(out, head->json ? "}\n" : "\n");
    text_free(&status);
    text_free(&first_line);
}

void table_row_open(text *out, const table_head *head, const char *cells)
{
    for (size_t k = 0; k < head->columns.count - TABLE_RESULTS; k++) {
        const size_t size = cell_length(cells);
        if (!head->json && memchr(cells, ',', size))
            text_printf(out, "\"%.*s\",", (int)size, cells);
        else
            write_cell(out, head, k, cells, size);
        cells += size + 1;
    }
}

void table_row_write(text *out, const table_head *head, const char *cells, nsd_result *result)
{
    const size_t first = head->columns.count - TABLE_RESULTS;
    table_row_open(out, head, cells);
    const bool has_value = nsd_result_has_value(result);
    /* An estimate must not stand in a column of radii. */
    const bool has_error = has_value && (nsd_result_is_certified(result) ||
                                         strcmp(head->columns.items[first + TABLE_ERROR], "radius") != 0);
    write_number(out, head, first + TABLE_RE, has_value ? nsd_result_real_text(result) : NULL, "nan");
    write_number(out, head, first + TABLE_IM, has_value ? nsd_result_imag_text(result) : NULL, "nan");
    write_number(out, head, first + TABLE_ERROR, has_error ? nsd_result_error_text(result) : NULL, "inf");
    const nsd_status status = nsd_result_status(result);
    if (status == NSD_OK)
        text_add(out, head->json ? " \"status\": \"ok\"}\n" : "ok\n");
    else
        write_failure(out, head, status == NSD_INVALID ? "invalid" : "inaccurate",
                      nsd_result_message(result));
}

static bool parse_json_row(string_list *cells, const table_head *head, const char *line)
{
    json_t *const object = json_loads(line, JSON_REJECT_DUPLICATES, NULL);
    list_cut(cells, 0);
    for (size_t k = 0; k < head->columns.count; k++) {
        const json_t *const value = json_object_get(object, head->columns.items[k]);
        if (json_is_string(value) || json_is_null(value))
            list_add(cells, json_is_null(value) ? "nan" : json_string_value(value));
    }
    json_decref(object);
    return *line == '{';
}

bool table_row_parse(string_list *cells, const table_head *head, const char *line)
{
    const bool parsed =
        head->json ? parse_json_row(cells, head, line) : cells_split(cells, line, ',') == CELLS_COMPLETE;
    return parsed && cells->count == head->columns.count;
}

static bool is_number(const char *cell)
{
    const char *const digits = cell + (*cell == '-');
    return strcmp(digits, "nan") == 0 || strcmp(digits, "inf") == 0 ||
           (is_digit(*digits) && !digits[strspn(digits, "0123456789.eE+-")]);
}

static bool is_status(const char *cell)
{
    return strcmp(cell, "ok") == 0 || starts_with(cell, "invalid:") || starts_with(cell, "inaccurate:");
}

bool table_row_check(text *why, string_list *cells, const table_head *head, const char *line)
{
    const size_t count = head->columns.count;
    if (!table_row_parse(cells, head, line)) {
        text_printf(why,
                    head->json ? "it is not an object with a string or null for each of the %zu columns"
                               : "it does not have the %zu cells of the header",
                    count);
        return false;
    }
    for (size_t k = count - TABLE_RESULTS; k < count; k++) {
        const bool last = k == count - 1;
        if (!(last ? is_status : is_number)(cells->items[k])) {
            text_printf(why, "%s is '%.200s', which is not a %s", head->columns.items[k], cells->items[k],
                        last ? "status" : "number");
            return false;
        }
    }
    return true;
}

bool table_row_is_cut(const table_head *head, const char *line)
{
    string_list cells = {0};
    const size_t count = head->columns.count;
    const bool cut = head->json ? !ends_with(line, "}")
                                : cells_split(&cells, line, ',') == CELLS_OPEN_QUOTE || cells.count < count ||
                                      (cells.count == count && strcmp(cells.items[count - 1], "o") == 0);
    list_free(&cells);
    return cut;
}

bool table_row_is_ok(const string_list *cells)
{
    return strcmp(cells->items[cells->count - 1], "ok") == 0;
}
