/* The words of an expression, and exact decimals. */
#ifndef NSD_PROBLEM_TOKEN_H
#define NSD_PROBLEM_TOKEN_H

#include "problem/text.h"

#define NSD_MAX_DECIMAL_EXPONENT 1000000

/* Any other token's kind is its character, as nsd_read_symbol gives it; `**` is '^'. */
enum {
    NSD_TOKEN_END = 0,
    NSD_TOKEN_NUMBER = 0x110000,
    NSD_TOKEN_NAME,
    NSD_TOKEN_SUPERSCRIPT, /* a whole number in raised digits */
    NSD_TOKEN_STRING       /* with its double quotes */
};

typedef struct {
    int kind;
    nsd_span span;
} nsd_token;

/* The first token at or after `cursor`. The next one is at or after its end. */
nsd_token nsd_token_at(const char *cursor);

/* Just past the string that begins here, or NULL if none does. A string has no escapes, and ends on its line.
 */
const char *nsd_string_end(const char *start);

/* Moves `token` on to the next name, if it is not one. False at the end of the text. */
bool nsd_skip_to_name(nsd_token *token);

/* The exponent that a number token shows; its size stops growing once it is past the limit. */
slong nsd_decimal_exponent(nsd_span number);

/* The value of a number token whose exponent is within the limit. False when memory runs out. */
bool nsd_decimal_value(fmpq_t value, nsd_span number);

/* The value of a superscript token, which stops growing once it is past NSD_MAX_DECIMAL_EXPONENT. */
slong nsd_superscript_value(nsd_span superscript);

#endif
