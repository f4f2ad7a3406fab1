/* Characters, words, and messages that point into a text. */
#ifndef NSD_PROBLEM_TEXT_H
#define NSD_PROBLEM_TEXT_H

#include "base/message.h"
#include "number/libraries.h"

#include <string.h>

/* The most bytes in a problem file, or in one text. */
#define NSD_MAX_TEXT_SIZE ((size_t)1 << 20U)

#define NSD_BAD_CHARACTER (-1)

typedef struct {
    const char *start, *end;
} nsd_span;

static inline nsd_span nsd_span_of(const char *text)
{
    return (nsd_span){text, text + strlen(text)};
}

static inline size_t nsd_span_length(nsd_span span)
{
    return (size_t)(span.end - span.start);
}

nsd_span nsd_span_trim(nsd_span span);
bool nsd_span_is(nsd_span span, const char *word);
bool nsd_span_is_any_case(nsd_span span, const char *word);

/* Decodes one character of a terminated UTF-8 text and steps past it, but never past the end. */
int nsd_read_character(const char **cursor);

/* The same, with pasted dashes, operators and spaces turned into their ASCII forms. */
int nsd_read_symbol(const char **cursor);

static inline int nsd_lower_case(int character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

static inline bool nsd_is_digit(int character)
{
    return character >= '0' && character <= '9';
}

/* A user's text as a message may show it: shortened, valid UTF-8, with no control characters. */
typedef struct {
    char text[256];
} nsd_shown;

nsd_shown nsd_show(nsd_span span);
nsd_shown nsd_show_path(const char *path);

/* Finds the candidate that a misspelt word most likely stands for. Start with the word alone. */
typedef struct {
    nsd_span word;
    const char *best;
    int distance;
} nsd_guess;

void nsd_guess_offer(nsd_guess *guess, const char *candidate);

/* "; did you mean '...'?", or nothing. */
nsd_shown nsd_guess_advice(const nsd_guess *guess);

/* A text and where it came from. */
typedef struct {
    const char *text;
    const char *label;  /* the key or the name that it defines */
    const char *origin; /* the file, or NULL */
    int line, column;   /* of its first character in the file, from 1 */
} nsd_place;

/* Writes the place, the cause, an excerpt and a caret under `at`. Returns NSD_INVALID. */
nsd_status nsd_fail_at(nsd_message *message, const nsd_place *place, const char *at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#endif
