/* Texts that are one plain decimal. Such a text of omega or of a name is the value of an input. */
#ifndef NSD_PROBLEM_PLAIN_H
#define NSD_PROBLEM_PLAIN_H

#include "number/value.h"
#include "problem/text.h"

/* False if the text is anything else, or near one of the parser's limits, which the parser must then test. */
bool nsd_plain_read(nsd_value *value, nsd_span text);

/* True if nsd_plain_read would accept the value. */
bool nsd_plain_fits(const nsd_value *value);

typedef struct {
    char text[48];
} nsd_plain_text;

/* digits * 10^exponent, with a point in place of an exponent where that is short. */
nsd_plain_text nsd_plain_write(long long digits, int exponent);

#endif
