#include "problem/file.h"

#include "problem/token.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *bytes; /* terminated */
    size_t size;
} buffer;

/* A file without a byte-order mark starts with an ASCII character, whose zeros show the width. */
static const char *wide_encoding(buffer file)
{
    static const struct {
        const char *encoding, *mark, *zeros;
    } signs[] = {
        {"UTF-32LE", "\xFF\xFE\0\0", "x000"},
        {"UTF-32BE", "\0\0\xFE\xFF", "000x"},
        {"UTF-16LE", "\xFF\xFE", "x0"},
        {"UTF-16BE", "\xFE\xFF", "0x"},
    };
    for (size_t k = 0; k < sizeof signs / sizeof *signs; k++) {
        const size_t width = strlen(signs[k].zeros);
        if (file.size < width)
            continue;
        bool has_zeros = true;
        for (size_t j = 0; j < width; j++)
            has_zeros = has_zeros && (file.bytes[j] == '\0') == (signs[k].zeros[j] == '0');
        if (has_zeros || memcmp(file.bytes, signs[k].mark, width) == 0)
            return signs[k].encoding;
    }
    return NULL;
}

static int line_at(const char *start, const char *at)
{
    int line = 1;
    for (; start < at; start++)
        line += *start == '\n';
    return line;
}

static nsd_status convert(buffer *file, const char *encoding, const char *origin, nsd_message *message)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return nsd_fail(message, NSD_INVALID, "%s: this system cannot read %s; save the file as UTF-8",
                        origin, encoding);
    size_t room = 3 * file->size;
    char *converted = calloc(room + 1, 1);
    char *in = file->bytes;
    char *out = converted;
    size_t left = file->size;
    const bool ok = converted != NULL && iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    (void)iconv_close(converter);
    if (converted == NULL)
        return nsd_fail(message, NSD_INVALID, "out of memory");
    free(file->bytes);
    *file = (buffer){converted, (size_t)(out - converted)};
    if (ok)
        return NSD_OK;
    return nsd_fail(message, NSD_INVALID, "%s:%d: this is neither UTF-8 nor %s text; save the file as UTF-8",
                    origin, line_at(converted, out), encoding);
}

static size_t line_break_length(const char *at)
{
    if (*at == '\r')
        return at[1] == '\n' ? 2 : 1;
    if (strncmp(at, "\xE2\x80\xA8", 3) == 0 || strncmp(at, "\xE2\x80\xA9", 3) == 0)
        return 3;
    return *at == '\n';
}

/* Works on bytes, so that a comment may be in any code page. */
static void keep_lines_without_comments(buffer *file)
{
    const char *in = file->bytes + (strncmp(file->bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    char *out = file->bytes;
    bool in_comment = false;
    while (*in != '\0') {
        for (const char *end = in_comment ? NULL : nsd_string_end(in); end != NULL; end = nsd_string_end(in))
            while (in < end)
                *out++ = *in++;
        if (*in == '\0')
            break;
        const size_t line_break = line_break_length(in);
        const bool is_dos_end_mark = in[0] == '\x1A' && in[1] == '\0';
        in_comment = line_break == 0 && (in_comment || *in == '#' || is_dos_end_mark);
        if (!in_comment)
            *out++ = (char)(line_break > 0 ? '\n' : *in);
        in += line_break > 0 ? line_break : 1;
    }
    *out = '\0';
    file->size = (size_t)(out - file->bytes);
}

static bool is_utf8(const char *text)
{
    while (*text != '\0')
        if (nsd_read_character(&text) == NSD_BAD_CHARACTER)
            return false;
    return true;
}

static nsd_status decode(buffer *file, const char *origin, nsd_message *message)
{
    const char *encoding = wide_encoding(*file);
    if (encoding != NULL && convert(file, encoding, origin, message) != NSD_OK)
        return NSD_INVALID;
    const size_t length = strlen(file->bytes);
    if (length < file->size)
        return nsd_fail(message, NSD_INVALID, "%s:%d: a zero byte; this is not a text file", origin,
                        line_at(file->bytes, file->bytes + length));
    keep_lines_without_comments(file);
    /* The letters of another code page become characters that no expression accepts. */
    return is_utf8(file->bytes) ? NSD_OK : convert(file, "WINDOWS-1252", origin, message);
}

char *nsd_file_decode(const char *bytes, size_t size, const char *origin, nsd_message *message)
{
    const nsd_shown name = nsd_show_path(origin);
    if (size > NSD_MAX_TEXT_SIZE) {
        (void)nsd_fail(message, NSD_INVALID, "%s: the file is larger than the limit of 1 MB", name.text);
        return NULL;
    }
    buffer file = {calloc(size + 1, 1), size};
    if (file.bytes == NULL) {
        (void)nsd_fail(message, NSD_INVALID, "out of memory");
        return NULL;
    }
    if (size > 0)
        memcpy(file.bytes, bytes, size);
    if (decode(&file, name.text, message) == NSD_OK)
        return file.bytes;
    free(file.bytes);
    return NULL;
}
