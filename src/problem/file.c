#include "problem/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "problem/token.h"

typedef struct {
    nsd_source *source;
    nsd_place whole; /* the decoded file */
    const char *cursor;
    int line; /* of the cursor */
    nsd_message *message;
} file_reader;

static nsd_span line_from(const char *start)
{
    return (nsd_span){start, start + strcspn(start, "\n")};
}

static const char *find_equals(nsd_span line)
{
    for (const char *c = line.start; c < line.end; c = nsd_string_end(c) != NULL ? nsd_string_end(c) : c + 1)
        if (*c == '=')
            return c;
    return NULL;
}

static void step_past(file_reader *reader, nsd_span line)
{
    reader->cursor = line.end + (*line.end == '\n');
    reader->line++;
}

/* A value goes on while a bracket is open or a line ends in an operator or a comma, but never
   into a line that sets something else. */
static nsd_span read_value(file_reader *reader, nsd_span line)
{
    nsd_span value = line;
    int open = 0;
    int last = '=';
    for (;;) {
        for (const char *c = line.start; c < line.end;) {
            const char *string_end = nsd_string_end(c);
            const int symbol = nsd_read_symbol(&c);
            c = string_end != NULL ? string_end : c;
            open += (symbol == '(' || symbol == '[') - (symbol == ')' || symbol == ']');
            last = symbol == ' ' ? last : symbol;
        }
        value.end = line.end;
        step_past(reader, line);
        line = line_from(reader->cursor);
        const bool unfinished = open > 0 || (last < 0x80 && strchr("=+-*/^,", last) != NULL);
        if (!unfinished || *reader->cursor == '\0' || find_equals(line) != NULL)
            return value;
    }
}

static nsd_status find_entry(int *entry, nsd_span *name, const file_reader *reader)
{
    const nsd_token first = nsd_token_at(name->start);
    const bool is_let = nsd_span_is_any_case(first.span, "let");
    if (is_let)
        *name = nsd_span_trim((nsd_span){first.span.end, name->end});
    if (nsd_span_length(*name) == 0)
        return nsd_fail_at(reader->message, &reader->whole, name->start, "a %s is missing before '='",
                           is_let ? "name" : "key");
    nsd_message cause;
    if ((is_let ? nsd_source_name_entry(entry, reader->source, *name, &cause)
                : nsd_key_entry(entry, *name, &cause)) != NSD_OK)
        return nsd_fail_at(reader->message, &reader->whole, name->start, "%s", cause.text);
    return NSD_OK;
}

static nsd_status refuse_repeat(const file_reader *reader, int entry, nsd_span name)
{
    const char *label = nsd_source_place(reader->source, entry).label;
    const char *advice = "keep one of the two";
    if (entry >= NSD_KEY_COUNT && !nsd_span_is(name, label))
        advice = "names that differ only in letter case are the same";
    else if (entry == NSD_KEY_F && nsd_source_place(reader->source, NSD_KEY_G).text == NULL)
        advice = "did you mean 'g'?";
    else if (entry == NSD_KEY_G && nsd_source_place(reader->source, NSD_KEY_F).text == NULL)
        advice = "did you mean 'f'?";
    return nsd_fail_at(reader->message, &reader->whole, name.start,
                       "'%s' is repeated: line %d sets it already; %s", nsd_show(name).text,
                       nsd_source_line_in_file(reader->source, entry), advice);
}

static nsd_status read_definition(file_reader *reader, nsd_span line)
{
    const char *equals = find_equals(line);
    if (equals == NULL)
        return nsd_fail_at(reader->message, &reader->whole, nsd_span_trim(line).start,
                           "expected 'KEY = VALUE' or 'let NAME = VALUE'; a comment starts with '#'");
    nsd_span name = nsd_span_trim((nsd_span){line.start, equals});
    int entry = NSD_NO_ENTRY;
    if (find_entry(&entry, &name, reader) != NSD_OK)
        return NSD_INVALID;
    if (nsd_source_line_in_file(reader->source, entry) != 0)
        return refuse_repeat(reader, entry, name);

    int line_number = reader->line;
    const nsd_span value = nsd_span_trim(read_value(reader, (nsd_span){equals + 1, line.end}));
    if (nsd_span_length(value) == 0)
        return nsd_fail_at(reader->message, &reader->whole, equals, "'%s' has no value after '='",
                           nsd_show(name).text);
    int column = 1;
    for (const char *c = line.start; c < value.start;) {
        const bool breaks = nsd_read_character(&c) == '\n';
        line_number += breaks;
        column = breaks ? 1 : column + 1;
    }
    return nsd_source_store(reader->source, entry, name, value, line_number, column, reader->message);
}

nsd_status nsd_source_parse(nsd_source *source, const char *bytes, size_t size, const char *origin,
                            nsd_message *message)
{
    if (!nsd_source_begin_file(source, origin))
        return nsd_fail(message, NSD_INVALID, "out of memory");
    char *text = nsd_file_decode(bytes, size, origin, message);
    if (text == NULL)
        return NSD_INVALID;
    file_reader reader = {source, {text, "", origin, 1, 1}, text, 1, message};
    nsd_status status = NSD_OK;
    while (status == NSD_OK && *reader.cursor != '\0') {
        const nsd_span line = line_from(reader.cursor);
        if (nsd_span_length(nsd_span_trim(line)) == 0)
            step_past(&reader, line);
        else
            status = read_definition(&reader, line);
    }
    free(text);
    return status;
}

static nsd_status refuse_file(const char *path, int error, nsd_message *message)
{
    return nsd_fail(message, NSD_INVALID, "cannot read %s: %s", nsd_show_path(path).text, strerror(error));
}

nsd_status nsd_source_read(nsd_source *source, const char *path, nsd_message *message)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return refuse_file(path, errno, message);
    char *bytes = malloc(NSD_MAX_TEXT_SIZE + 1);
    const size_t size = bytes != NULL ? fread(bytes, 1, NSD_MAX_TEXT_SIZE + 1, file) : 0;
    const nsd_status status = bytes == NULL || ferror(file)
                                  ? refuse_file(path, errno, message)
                                  : nsd_source_parse(source, bytes, size, path, message);
    (void)fclose(file);
    free(bytes);
    return status;
}
