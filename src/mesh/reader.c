#include "mesh/reader.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DECADES = 1000, WORD_DIGITS = FLINT_BITS * 3 / 10 };

static int refill(nsd_mesh_reader *reader)
{
    reader->start += reader->filled;
    reader->next = 0;
    const size_t wanted = (size_t)FLINT_MIN(sizeof reader->buffer, reader->size - reader->start);
    reader->filled = wanted > 0 ? fread(reader->buffer, 1, wanted, reader->stream) : 0;
    nsd_hasher_add(&reader->hasher, reader->buffer, reader->filled);
    if (reader->filled < wanted)
        (void)nsd_reader_fail(reader, "%s",
                              ferror(reader->stream) ? strerror(errno) : "the file shrank while it was read");
    return reader->filled > 0 ? reader->buffer[0] : EOF;
}

static inline int peek(nsd_mesh_reader *reader)
{
    return reader->next < reader->filled ? reader->buffer[reader->next] : refill(reader);
}

/* Past a byte that was seen. */
static inline int advance(nsd_mesh_reader *reader)
{
    reader->line += reader->buffer[reader->next++] == '\n';
    return peek(reader);
}

void nsd_reader_start(nsd_mesh_reader *reader, nsd_mesh *mesh, FILE *stream, uint64_t size, const char *name,
                      nsd_message *message)
{
    *reader = (nsd_mesh_reader){
        .mesh = mesh, .name = name, .message = message, .stream = stream, .size = size, .line = 1};
    nsd_hasher_init(&reader->hasher);
    nsd_reader_mark(reader);
    (void)refill(reader);
}

void nsd_reader_mark(nsd_mesh_reader *reader)
{
    reader->marked_line = reader->line;
    reader->marked_byte = reader->start + reader->next;
}

bool nsd_reader_fail(nsd_mesh_reader *reader, const char *format, ...)
{
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!reader->failed)
        (void)nsd_fail(
            reader->message, NSD_INVALID, "%s:%s%llu: %s", reader->name, reader->binary ? " byte " : "",
            (unsigned long long)(reader->binary ? reader->marked_byte : reader->marked_line), cause);
    reader->failed = true;
    return false;
}

bool nsd_reader_refuse_word(nsd_mesh_reader *reader, const char *what)
{
    return nsd_reader_fail(reader, "expected %s, but found '%.40s'%s", what, reader->word,
                           peek(reader) == EOF ? ", where the file ends" : "");
}

static bool refuse_end(nsd_mesh_reader *reader, const char *what)
{
    return nsd_reader_fail(reader, "the file is cut short: it ends where %s belongs", what);
}

static bool is_space(int byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

int nsd_reader_skip_space(nsd_mesh_reader *reader)
{
    int byte = peek(reader);
    while (is_space(byte))
        byte = advance(reader);
    return byte;
}

static int lower_case(int letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool nsd_reader_skip_line(nsd_mesh_reader *reader, const char *stop)
{
    const char *wanted = NULL;
    for (int byte = peek(reader); byte != EOF && byte != '\n' && byte != '\r'; byte = advance(reader)) {
        wanted = is_space(byte) ? stop : wanted != NULL && lower_case(byte) == *wanted ? wanted + 1 : NULL;
        if (wanted != NULL && *wanted == '\0')
            return false;
    }
    return true;
}

bool nsd_reader_skip_past(nsd_mesh_reader *reader, const char *text)
{
    const char *wanted = NULL;
    for (int byte = peek(reader); byte != EOF;) {
        wanted = byte == '\n' ? text : wanted != NULL && byte == *wanted ? wanted + 1 : NULL;
        byte = advance(reader);
        if (wanted != NULL && *wanted == '\0')
            return true;
    }
    return nsd_reader_fail(reader, "the file is cut short: the section that begins here has no %.40s", text);
}

bool nsd_reader_end_line(nsd_mesh_reader *reader)
{
    int byte = peek(reader);
    while (byte != '\n' && is_space(byte))
        byte = advance(reader);
    if (byte == '\n')
        (void)advance(reader);
    return byte == '\n' || byte == EOF ||
           (nsd_reader_word(reader, "") && nsd_reader_refuse_word(reader, "the end of the line"));
}

bool nsd_reader_word(nsd_mesh_reader *reader, const char *what)
{
    int byte = nsd_reader_skip_space(reader);
    nsd_reader_mark(reader);
    size_t length = 0;
    for (; byte != EOF && !is_space(byte) && length < NSD_LONGEST_WORD; byte = advance(reader))
        reader->word[length++] = (char)(byte > ' ' && byte < 0x7F ? byte : '?');
    reader->word[length] = '\0';
    if (length == NSD_LONGEST_WORD)
        return nsd_reader_fail(reader, "expected %s, but found a word of %d bytes or more", what,
                               NSD_LONGEST_WORD);
    return length > 0 || refuse_end(reader, what);
}

bool nsd_reader_word_is(const nsd_mesh_reader *reader, const char *word)
{
    const char *own = reader->word;
    for (; *own != '\0' && lower_case(*own) == lower_case(*word); own++)
        word++;
    return *own == '\0' && *word == '\0';
}

bool nsd_reader_expect(nsd_mesh_reader *reader, const char *word)
{
    return nsd_reader_word(reader, word) &&
           (nsd_reader_word_is(reader, word) || nsd_reader_refuse_word(reader, word));
}

static bool read_bits(uint64_t *bits, nsd_mesh_reader *reader, int width, const char *what)
{
    nsd_reader_mark(reader);
    *bits = 0;
    for (unsigned k = 0; k < (unsigned)width; k++, reader->next++) {
        const int byte = peek(reader);
        if (byte == EOF)
            return refuse_end(reader, what);
        *bits = reader->big_endian ? *bits << 8U | (uint64_t)byte : *bits | (uint64_t)byte << 8 * k;
    }
    return true;
}

static size_t count_digits(const char *text)
{
    size_t count = 0;
    while (text[count] >= '0' && text[count] <= '9')
        count++;
    return count;
}

static const char *past_sign(const char *text)
{
    return text + (*text == '-' || *text == '+');
}

static bool parse_integer(int64_t *value, const char *text)
{
    const char *digits = past_sign(text);
    const size_t count = count_digits(digits);
    if (count == 0 || count > 18 || digits[count] != '\0')
        return false;
    for (*value = 0; *digits != '\0'; digits++)
        *value = 10 * *value + (*digits - '0');
    *value = *text == '-' ? -*value : *value;
    return true;
}

bool nsd_reader_integer(int64_t *value, nsd_mesh_reader *reader, int width, const char *what)
{
    if (!reader->binary)
        return nsd_reader_word(reader, what) &&
               (parse_integer(value, reader->word) || nsd_reader_refuse_word(reader, what));
    uint64_t bits = 0;
    const bool found = read_bits(&bits, reader, width, what);
    *value = width == 4 ? (int32_t)bits : (int64_t)bits;
    return found;
}

bool nsd_reader_skip_numbers(nsd_mesh_reader *reader, int64_t count, int width, const char *what)
{
    for (uint64_t bits = 0; count > 0; count--)
        if (!(reader->binary ? read_bits(&bits, reader, width, what) : nsd_reader_word(reader, what)))
            return false;
    return true;
}

bool nsd_reader_holds(nsd_mesh_reader *reader, int64_t count, int least, const char *what)
{
    const uint64_t left = reader->size - reader->start - reader->next;
    return (count >= 0 && (uint64_t)count <= left / (uint64_t)least) ||
           nsd_reader_fail(reader,
                           "%lld %s are announced, which the remaining %llu bytes cannot hold; the file is "
                           "damaged or cut short",
                           (long long)count, what, (unsigned long long)left);
}

static bool parse_decimal(nsd_coordinate *x, const char *text)
{
    const char *start = past_sign(text);
    const size_t whole = count_digits(start);
    const char *fraction = start + whole + (start[whole] == '.');
    const size_t decimals = count_digits(fraction);
    const char *end = fraction + decimals;
    int64_t exponent = 0;
    if (whole + decimals == 0 ||
        (*end != '\0' && (strchr("eEdD", *end) == NULL || !parse_integer(&exponent, end + 1))) ||
        llabs(exponent) > MOST_DECADES)
        return false;
    for (const char *c = start; c < end;) {
        ulong group = 0;
        ulong scale = 1;
        for (int k = 0; k < WORD_DIGITS && c < end; k++, c++) {
            group = *c == '.' ? group : 10 * group + (ulong)(*c - '0');
            scale *= *c == '.' ? 1 : 10;
        }
        fmpz_mul_ui(&x->digits, &x->digits, scale);
        fmpz_add_ui(&x->digits, &x->digits, group);
    }
    if (*text == '-')
        fmpz_neg(&x->digits, &x->digits);
    x->base = 10;
    x->exponent = (int)exponent - (int)decimals;
    return true;
}

static bool read_coordinate(nsd_coordinate *x, nsd_mesh_reader *reader, int width)
{
    static const char what[] = "a coordinate";
    if (!reader->binary)
        return nsd_reader_word(reader, what) &&
               (parse_decimal(x, reader->word) || nsd_reader_refuse_word(reader, what));
    uint64_t bits = 0;
    if (!read_bits(&bits, reader, width, what))
        return false;
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    const double value = width == 4 ? (double)narrow.value : wide.value;
    if (!isfinite(value))
        return nsd_reader_fail(reader, "this coordinate is not a finite number");
    fmpz_set_d(&x->digits, ldexp(frexp(value, &x->exponent), 53));
    x->base = 2;
    x->exponent -= 53;
    return true;
}

/* Returns the array with room for one more item, or NULL. */
static void *with_room(nsd_mesh_reader *reader, void *items, size_t size, int count, int *room)
{
    if (count < *room)
        return items;
    *room = count + count / 2 + 64;
    void *larger = realloc(items, (size_t)*room * size);
    if (larger == NULL)
        (void)nsd_reader_fail(reader, "out of memory");
    return larger;
}

bool nsd_reader_add_node(nsd_mesh_reader *reader, int width)
{
    nsd_mesh *mesh = reader->mesh;
    nsd_mesh_node *nodes =
        with_room(reader, mesh->nodes, sizeof *nodes, mesh->node_count, &reader->node_room);
    if (nodes == NULL)
        return false;
    mesh->nodes = nodes;
    nsd_coordinate *at = memset(nodes[mesh->node_count++].at, 0, sizeof nodes->at);
    return read_coordinate(at, reader, width) && read_coordinate(at + 1, reader, width) &&
           read_coordinate(at + 2, reader, width);
}

bool nsd_reader_add_element(nsd_mesh_reader *reader, const nsd_facet *facet)
{
    nsd_mesh *mesh = reader->mesh;
    if (mesh->element_count == NSD_MAX_ELEMENTS)
        return nsd_reader_fail(reader, "there are more surface elements than the limit of %d",
                               NSD_MAX_ELEMENTS);
    nsd_facet *elements =
        with_room(reader, mesh->elements, sizeof *elements, mesh->element_count, &reader->element_room);
    if (elements == NULL)
        return false;
    mesh->elements = elements;
    elements[mesh->element_count++] = *facet;
    return true;
}
