/* Numbers as other programs print them. */
#ifndef NSD_CLI_READ_NUMERAL_H
#define NSD_CLI_READ_NUMERAL_H

#include "cli/common/text.h"

typedef enum {
    NUMERAL_FINITE,
    NUMERAL_MISSING, /* empty, NaN, infinite, or a program's mark for no value */
    NUMERAL_RANGE,   /* its decimal exponent is beyond 10^6 */
    NUMERAL_UNREADABLE
} numeral_kind;

/* The decimal marks that were met. In 1,234 and 1.234 the mark could also group thousands. */
enum { MARK_POINT = 1, MARK_COMMA = 2, MARK_DOUBTFUL_POINT = 4, MARK_DOUBTFUL_COMMA = 8 };

/* These rewrite a number, with every digit kept, as a plain decimal that strtod and Arb read.
   They add to `*marks`. */
numeral_kind numeral_read_real(text *plain, unsigned *marks, const char *string);
numeral_kind numeral_read_complex(text *re, text *im, unsigned *marks, const char *string);

/* The same for a real number that must have a decimal point if it has a mark at all. */
bool numeral_is_decimal(text *plain, const char *string);

/* Writes digits * 10^exponent briefly. `digits` may start with a minus sign. */
void numeral_write(text *out, const char *digits, long exponent);
void numeral_write_integer(text *out, long long digits, long exponent);

#endif
