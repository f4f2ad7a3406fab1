/* An exact decimal, as it is bound to an input. */
#ifndef NSD_NUMBER_VALUE_H
#define NSD_NUMBER_VALUE_H

#include "number/constant.h"

/* digits * 10^exponent, with no zero at the end of the digits. Zeros are an initialised value. A sweep
   handles several in each row, so short digits are kept from calls into FLINT. */
typedef struct {
    fmpz digits;
    slong exponent;
} nsd_value;

static inline void nsd_value_clear(nsd_value *value)
{
    if (COEFF_IS_MPZ(value->digits))
        fmpz_zero(&value->digits);
}

static inline void nsd_value_set(nsd_value *out, const nsd_value *value)
{
    if (COEFF_IS_MPZ(out->digits) || COEFF_IS_MPZ(value->digits))
        fmpz_set(&out->digits, &value->digits);
    else
        out->digits = value->digits;
    out->exponent = value->exponent;
}

static inline bool nsd_value_equal(const nsd_value *a, const nsd_value *b)
{
    return a->exponent == b->exponent &&
           (a->digits == b->digits || (COEFF_IS_MPZ(a->digits) && fmpz_equal(&a->digits, &b->digits)));
}

void nsd_value_set_decimal(nsd_value *out, long long digits, slong exponent);
void nsd_value_get_fraction(fmpq_t out, const nsd_value *value);

/* Sets the doubles of the constant, but not its ball. Returns false if the value is too long for that. */
bool nsd_value_round(nsd_constant *out, const nsd_value *value);

#endif
