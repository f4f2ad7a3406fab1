/* A complex value and its error in decimal: lemma "printing" in docs/proofs-charts.md. */
#ifndef NSD_API_DECIMAL_H
#define NSD_API_DECIMAL_H

#include "number/libraries.h"

/* Strings for the caller to free. The error covers the rounding of the parts, and is rounded up. */
typedef struct {
    char *real, *imag, *error;
} nsd_decimal;

/* `value` is exact and finite. Its larger part gets three digits more than `digits`. False when
   memory runs out, and then there is nothing to free. */
bool nsd_decimal_of(nsd_decimal *decimal, const acb_t value, const mag_t error, long digits);

typedef struct {
    char real[32], imag[32], error[32];
} nsd_short_decimal;

/* The same with 17 digits in each part, and fast. False beyond the range of doubles. */
bool nsd_decimal_of_doubles(nsd_short_decimal *decimal, const acb_t value, const mag_t error);

/* "a + b i", each part off by at most one unit of its last digit; NULL when memory runs out. The
   error is finite. */
char *nsd_decimal_for_people(const acb_t value, const mag_t error, long digits);

#endif
