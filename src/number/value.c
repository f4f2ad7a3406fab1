#include "number/value.h"

#include <math.h>
#include <stdlib.h>

void nsd_value_set_decimal(nsd_value *out, long long digits, slong exponent)
{
    for (; digits != 0 && digits % 10 == 0; digits /= 10)
        exponent++;
    out->exponent = digits != 0 ? exponent : 0;
    if (digits >= COEFF_MIN && digits <= COEFF_MAX) {
        fmpz_set_si(&out->digits, (slong)digits);
        return;
    }
    char text[24];
    (void)snprintf(text, sizeof text, "%lld", digits);
    (void)fmpz_set_str(&out->digits, text, 10);
}

void nsd_value_get_fraction(fmpq_t out, const nsd_value *value)
{
    fmpq_set_si(out, 10, 1);
    fmpq_pow_si(out, out, value->exponent);
    fmpq_mul_fmpz(out, out, &value->digits);
}

/* A product or a quotient of two doubles, with the rest that fma gives exactly. */
bool nsd_value_round(nsd_constant *out, const nsd_value *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (COEFF_IS_MPZ(value->digits) || labs(value->exponent) > 22)
        return false;
    const double whole = (double)value->digits;
    const double beyond = (double)(value->digits - (slong)whole);
    const double power = powers[labs(value->exponent)];
    const double rough = value->exponent >= 0 ? whole * power : whole / power;
    const double rest = value->exponent >= 0 ? fma(whole, power, -rough) + beyond * power
                                             : (fma(-rough, power, whole) + beyond) / power;
    out->re = rough + rest;
    out->rest = rest - (out->re - rough);
    out->im = 0;
    return true;
}
