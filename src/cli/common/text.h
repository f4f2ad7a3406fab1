/* Memory, growing strings, and the escapes that keep users' text from acting as anything else. */
#ifndef NSD_CLI_COMMON_TEXT_H
#define NSD_CLI_COMMON_TEXT_H

#include "config.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jansson.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* These end the program with status 2 when memory runs out. */
void *allocated(void *pointer) __attribute__((returns_nonnull));
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
char *duplicate(const char *string) __attribute__((returns_nonnull));

/* All zeros is the empty text. */
typedef struct {
    char *bytes;
    size_t size, capacity;
} text;

/* Makes room for `size` more bytes. */
void text_reserve(text *self, size_t size);

/* These are inline because a table's row calls them some twenty times. */
static inline const char *text_string(const text *self)
{
    return self->bytes ? self->bytes : "";
}

static inline void text_cut(text *self, size_t size)
{
    if (self->bytes && size < self->size) {
        self->size = size;
        self->bytes[size] = '\0';
    }
}

/* Returns the added bytes, for the caller to fill. */
static inline char *text_extend(text *self, size_t size)
{
    if (!self->bytes || self->size + size >= self->capacity)
        text_reserve(self, size);
    char *const room = self->bytes + self->size;
    self->size += size;
    room[size] = '\0';
    return room;
}

static inline void text_add_bytes(text *self, const char *bytes, size_t size)
{
    memcpy(text_extend(self, size), bytes, size);
}

static inline void text_add(text *self, const char *string)
{
    text_add_bytes(self, string, strlen(string));
}

static inline void text_add_char(text *self, char byte)
{
    *text_extend(self, 1) = byte;
}

void text_free(text *self);
void text_set(text *self, const char *string);
void text_printf(text *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(text *self, const char *format, va_list values) __attribute__((format(printf, 2, 0)));

/* Adds valid UTF-8 without control characters; a broken byte becomes U+FFFD. */
void text_add_printable(text *self, const char *string, bool keep_newlines);
void text_add_json_string(text *self, const char *string);
json_t *json_from_text(const char *string);

/* All zeros is the empty list. The list owns copies of its strings. */
typedef struct {
    char **items;
    size_t count, capacity;
} string_list;

void list_add(string_list *list, const char *string);
void list_add_trimmed(string_list *list, const char *bytes, size_t size);
void list_cut(string_list *list, size_t count);
void list_free(string_list *list);

/* The length of a row's first cell, up to a comma that no parenthesis encloses, or to the end. */
static inline size_t cell_length(const char *cells)
{
    const size_t plain = strcspn(cells, ",(");
    const char *end = cells + plain;
    for (long depth = 0; *end && (*end != ',' || depth > 0); end++)
        depth += (*end == '(') - (*end == ')');
    return (size_t)(end - cells);
}

/* Adds the pieces between the separators that no round or square bracket encloses. */
void list_split(string_list *list, const char *string, char separator);

/* The same for the arguments of "(a, b)". False unless one pair of brackets, of any kind, holds all the text.
 */
bool list_split_call(string_list *list, const char *string);

bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);
bool is_digit(char byte);

/* Greek counts, by the first byte of its UTF-8. */
bool is_letter(char byte);

/* The length of the character at `string`, or 0 if it is not UTF-8. */
size_t utf8_length(const char *string);

/* The length of the name or the number that starts an expression; 1 for anything else. */
size_t token_length(const char *expression);

/* True if the two differ by about one slip of the hand. */
bool looks_like(const char *typed, const char *known);

/* Reads a whole number from 0 to 10^18, written as 1000 or as 1e3. */
bool read_count(long long *count, const char *string);

#endif
