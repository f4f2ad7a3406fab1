#include "cli/table/reader.h"

#include <errno.h>

#include "cli/read/decode.h"

static const char byte_order_mark[] = "\uFEFF";

#define DAMAGED(reader, ...) (text_printf(&(reader)->fault, __VA_ARGS__), TABLE_DAMAGED)

/* DOS ends a file with the last of these. */
static bool is_blank(char byte)
{
    return byte != '\0' && strchr(" \t\r\n\x1A", byte);
}

static const char *find_line_end(FILE *file)
{
    int byte = getc(file);
    while (byte != EOF && byte != '\r' && byte != '\n')
        byte = getc(file);
    if (byte != '\r')
        return "\n";
    while (byte == '\r')
        byte = getc(file);
    return byte == '\n' || byte == EOF ? "\r\n" : "\r";
}

static bool rewind_reader(table_reader *reader)
{
    reader->offset = 0;
    reader->lines_read = 0;
    return fseeko(reader->file, 0, SEEK_SET) == 0;
}

/* Passes over blank lines. At the end of the file it returns false, and the last line stays. */
static bool read_line(table_reader *reader)
{
    const char last = reader->line_end[strlen(reader->line_end) - 1];
    for (ssize_t size = 0; (size = getdelim(&reader->buffer, &reader->capacity, last, reader->file)) > 0;) {
        const bool marked = reader->offset == 0 && starts_with(reader->buffer, byte_order_mark);
        const char *from = reader->buffer + (marked ? strlen(byte_order_mark) : 0);
        const char *to = reader->buffer + size;
        reader->offset += size;
        reader->lines_read++;
        while (to > from && is_blank(to[-1]))
            to--;
        if (to == from)
            continue;
        reader->line_number = reader->lines_read;
        reader->line_ended = reader->buffer[size - 1] == last;
        reader->line_stop = reader->offset - (reader->line_ended ? 0 : reader->buffer + size - to);
        while (is_blank(*from))
            from++;
        text_cut(&reader->line, 0);
        text_add_bytes(&reader->line, from, (size_t)(to - from));
        return true;
    }
    return false;
}

/* These two list the notes, and the column names as the last line. */
static bool read_csv_head(string_list *lines, table_reader *reader)
{
    while (*reader->line.bytes == '#') {
        list_add_trimmed(lines, reader->line.bytes + 1, reader->line.size - 1);
        if (!read_line(reader))
            return false;
    }
    list_add(lines, reader->line.bytes);
    return true;
}

static bool read_json_head(string_list *lines, table_reader *reader)
{
    const char *at = reader->line.bytes + 1;
    at += strspn(at, " ");
    if (!starts_with(at, "\"#\""))
        return false;
    at += strspn(at, "\"#: ");
    json_error_t parsed;
    json_t *const array = json_loads(at, JSON_DISABLE_EOF_CHECK, &parsed);
    if (!array)
        return false;
    for (size_t k = 0; json_is_string(json_array_get(array, k)); k++) {
        const char *const note = json_string_value(json_array_get(array, k));
        list_add_trimmed(lines, note, strlen(note));
    }
    json_decref(array);
    at += parsed.position;
    at += strspn(at, ", ");
    if (strcmp(at, "}") != 0)
        reader->unread = reader->line.size - (size_t)(at - reader->line.bytes);
    return true;
}

static table_piece read_head(table_reader *reader)
{
    if (!read_line(reader))
        return DAMAGED(reader, "%s", ferror(reader->file) ? strerror(errno) : "it is empty");
    if (!table_format_is_known(&reader->fault, reader->line.bytes))
        return TABLE_DAMAGED;
    string_list lines = {0};
    reader->head.json = *reader->line.bytes == '{';
    const bool whole = (reader->head.json ? read_json_head : read_csv_head)(&lines, reader) &&
                       table_head_parse(&reader->head, &lines);
    list_free(&lines);
    return whole ? TABLE_WHOLE : DAMAGED(reader, "its header or its # lines are incomplete, or were changed");
}

table_piece table_reader_start(table_reader *reader, FILE *file)
{
    char opening[256];
    *reader = (table_reader){.file = file, .line_end = "\n"};
    if (!rewind_reader(reader))
        return DAMAGED(reader, "it is not an ordinary file, so it cannot be read twice");
    const char *const encoding = decode_wide_encoding(opening, fread(opening, 1, sizeof opening, file));
    if (encoding)
        return DAMAGED(reader, "it is in %s; save it as UTF-8", encoding);
    rewind_reader(reader);
    reader->line_end = find_line_end(file);
    rewind_reader(reader);
    return read_head(reader);
}

table_piece table_reader_next(table_reader *reader)
{
    const size_t unread = reader->unread;
    reader->unread = 0;
    if (unread == 0 && !read_line(reader))
        return ferror(reader->file) ? DAMAGED(reader, "%s", strerror(errno)) : TABLE_END;
    const size_t size = unread ? unread : reader->line.size;
    text_set(&reader->row, unread ? "{" : "");
    text_add_bytes(&reader->row, reader->line.bytes + reader->line.size - size, size);
    text_cut(&reader->fault, 0);
    if (strlen(reader->row.bytes) < reader->row.size) {
        text_add(&reader->fault, "it holds a null byte");
    } else if (table_row_check(&reader->fault, &reader->cells, &reader->head, reader->row.bytes)) {
        text_add_char(&reader->row, '\n');
        reader->rows++;
        return TABLE_WHOLE;
    }
    if (!reader->line_ended)
        return TABLE_CUT;
    /* An editor ends the last line, finished or not. */
    const long long number = reader->line_number;
    const bool cut = table_row_is_cut(&reader->head, reader->row.bytes) && !read_line(reader);
    reader->line_number = number;
    return cut ? TABLE_CUT : TABLE_DAMAGED;
}

void table_reader_free(table_reader *reader)
{
    table_head_free(&reader->head);
    text_free(&reader->row);
    list_free(&reader->cells);
    text_free(&reader->fault);
    text_free(&reader->line);
    free(reader->buffer);
    *reader = (table_reader){0};
}

bool table_reader_has_cells(table_reader *reader, size_t first, const char *cells)
{
    for (size_t k = first; *cells; k++) {
        const char *const found = reader->cells.items[k];
        const size_t size = cell_length(cells);
        if (strlen(found) != size || memcmp(found, cells, size) != 0) {
            text_cut(&reader->fault, 0);
            text_printf(&reader->fault, "%s is '%.200s' in place of '%.*s'", reader->head.columns.items[k],
                        found, (int)size, cells);
            return false;
        }
        cells += size + 1;
    }
    return true;
}

/* Adds all but the blanks, which an editor may change, and the version. */
static void add_essence(text *out, const char *bytes, size_t size)
{
    static const char label[] = "version:";
    bool in_version = false;
    for (size_t k = 0; k < size; k++) {
        in_version = in_version && bytes[k] != '\n' && bytes[k] != '"';
        if (in_version || is_blank(bytes[k]))
            continue;
        text_add_char(out, bytes[k]);
        in_version = bytes[k] == ':' && out->size >= strlen(label) &&
                     strcmp(out->bytes + out->size - strlen(label), label) == 0;
    }
}

bool table_reader_finds_start_of(table_reader *reader, const table_head *head)
{
    text written = {0}, expected = {0}, found = {0};
    table_head_write(&written, head);
    add_essence(&expected, written.bytes, written.size);
    const bool rewound = rewind_reader(reader);
    while (found.size <= expected.size && read_line(reader))
        add_essence(&found, reader->line.bytes, reader->line.size);
    const bool starts = rewound && !ferror(reader->file) && found.size <= expected.size &&
                        memcmp(text_string(&found), text_string(&expected), found.size) == 0;
    text_free(&written);
    text_free(&expected);
    text_free(&found);
    return starts;
}
