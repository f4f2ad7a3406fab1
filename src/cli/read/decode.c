#include "cli/read/decode.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>

enum { BLOCK = 8192, MAX_LINE = 1 << 20 };

typedef struct {
    FILE *file;
    const char *origin;
    long long line;
    size_t length;
    bool after_return;
} line_writer;

const char *decode_wide_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *mark, *name;
        size_t size;
    } marks[] = {{"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2}};
    for (size_t k = 0; k < COUNT_OF(marks); k++)
        if (size >= marks[k].size && memcmp(bytes, marks[k].mark, marks[k].size) == 0)
            return marks[k].name;
    size_t zeros[2] = {0, 0};
    for (size_t k = 0; k < size; k++)
        zeros[k % 2] += bytes[k] == '\0';
    if (zeros[1] > size / 4 && zeros[0] <= size / 32)
        return "UTF-16LE";
    return zeros[0] > size / 4 && zeros[1] <= size / 32 ? "UTF-16BE" : NULL;
}

static int write_lines(line_writer *writer, const char *bytes, size_t size)
{
    for (size_t k = 0; k < size; k++) {
        const bool skipped = (bytes[k] == '\n' && writer->after_return) || bytes[k] == '\x1A';
        writer->after_return = bytes[k] == '\r';
        if (skipped)
            continue;
        if (bytes[k] == '\0')
            return refuse("%s:%lld: this is not a text file; save it as CSV", writer->origin, writer->line);
        if (++writer->length > MAX_LINE)
            return refuse("%s:%lld: the line is longer than 1 MB", writer->origin, writer->line);
        const bool ends = bytes[k] == '\n' || bytes[k] == '\r';
        putc_unlocked(ends ? '\n' : bytes[k], writer->file);
        writer->line += ends;
        writer->length *= !ends;
    }
    return NSD_OK;
}

static int convert(line_writer *writer, FILE *source, const char *encoding, char *block, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return refuse("%s: this system cannot read %s; save the file as UTF-8", writer->origin, encoding);
    int status = NSD_OK;
    while (status == NSD_OK && size > 0) {
        char converted[2 * BLOCK], *from = block, *to = converted;
        size_t room = sizeof converted;
        iconv(converter, &from, &size, &to, &room);
        status = write_lines(writer, converted, sizeof converted - room);
        if (status == NSD_OK && from == block)
            status = refuse("%s:%lld: the text is not valid %s", writer->origin, writer->line, encoding);
        memmove(block, from, size);
        size += fread(block + size, 1, BLOCK - size, source);
    }
    iconv_close(converter);
    return status;
}

FILE *decode_stream(FILE *source, const char *origin)
{
    line_writer writer = {.file = scratch_open(), .origin = origin, .line = 1};
    if (!writer.file)
        return NULL;
    char block[BLOCK];
    size_t size = fread(block, 1, BLOCK, source);
    const char *const encoding = decode_wide_encoding(block, size);
    int status = encoding ? convert(&writer, source, encoding, block, size) : NSD_OK;
    for (; !encoding && status == NSD_OK && size > 0; size = fread(block, 1, BLOCK, source))
        status = write_lines(&writer, block, size);
    if (status == NSD_OK && ferror(source))
        status = refuse("cannot read %s: %s", origin, strerror(errno));
    if (status == NSD_OK && scratch_rewind(writer.file) == NSD_OK)
        return writer.file;
    fclose(writer.file);
    return NULL;
}

void decode_typography(text *plain, const char *string)
{
    /* The last two are single bytes of Windows-1252. */
    static const char *const spellings[][2] = {{"\uFEFF", ""},  {"\u200B", ""},  {"\u2212", "-"},
                                               {"\u2013", "-"}, {"\u00A0", " "}, {"\u202F", " "},
                                               {"\u2009", " "}, {"\xA0", " "},   {"\x96", "-"}};
    text_set(plain, "");
    while (*string) {
        size_t length = 0;
        while (string[length] && (unsigned char)string[length] < 0x80)
            length++;
        text_add_bytes(plain, string, length);
        string += length;
        if (!*string)
            return;
        size_t k = 0;
        while (k < COUNT_OF(spellings) && !starts_with(string, spellings[k][0]))
            k++;
        length = utf8_length(string) ? utf8_length(string) : 1;
        if (k < COUNT_OF(spellings))
            text_add(plain, spellings[k][1]);
        else
            text_add_bytes(plain, string, length);
        string += length;
    }
}
