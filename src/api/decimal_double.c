/* Doubles in decimal by one multiplication each, since a table prints three numbers a row. */
#include "api/decimal.h"

#include <math.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

enum { DIGITS = 17, ERROR_DIGITS = 3, BINARY_RANGE = 900, DECIMAL_RANGE = 320, TEXT_SIZE = 32 };

#define SEVENTEEN_DIGITS_END 100000000000000000ULL

/* floor(exponent * log2(10)) and floor(exponent * log10(2)), within the ranges above. */
static int binary_exponent(int exponent)
{
    return (int)floor(exponent * 3.321928094887362);
}

static int decimal_exponent(int exponent)
{
    return (int)floor(exponent * 0.3010299956639812);
}

/* The first 64 bits of 10^exponent, rounded down. Threads that race store the same number. */
static uint64_t power_of_ten(int exponent)
{
    static _Atomic uint64_t known[2 * DECIMAL_RANGE + 1];
    uint64_t bits = atomic_load_explicit(&known[exponent + DECIMAL_RANGE], memory_order_relaxed);
    if (bits != 0)
        return bits;
    const int shift = 63 - binary_exponent(exponent);
    mpz_t top;
    mpz_t bottom;
    mpz_inits(top, bottom, NULL);
    mpz_ui_pow_ui(top, 10, (unsigned long)FLINT_MAX(exponent, 0));
    mpz_ui_pow_ui(bottom, 10, (unsigned long)FLINT_MAX(-exponent, 0));
    mpz_mul_2exp(top, top, (mp_bitcnt_t)FLINT_MAX(shift, 0));
    mpz_mul_2exp(bottom, bottom, (mp_bitcnt_t)FLINT_MAX(-shift, 0));
    mpz_fdiv_q(top, top, bottom);
    (void)mpz_export(&bits, NULL, 1, sizeof bits, 0, 0, top);
    mpz_clears(top, bottom, NULL);
    atomic_store_explicit(&known[exponent + DECIMAL_RANGE], bits, memory_order_relaxed);
    return bits;
}

static uint64_t high_product(uint64_t a, uint64_t b)
{
    const uint64_t low_half = 0xFFFFFFFFU;
    const uint64_t first = (a >> 32U) * (b & low_half) + (((a & low_half) * (b & low_half)) >> 32U);
    const uint64_t second = (a & low_half) * (b >> 32U) + (first & low_half);
    return (a >> 32U) * (b >> 32U) + (first >> 32U) + (second >> 32U);
}

/* 17 digits of a positive number, within 5.1e-17 of its size; `leading` is the first one's place. */
static uint64_t significand(int *leading, double size)
{
    int exponent = 0;
    const uint64_t bits = (uint64_t)(frexp(size, &exponent) * 0x1p53) << 11U;
    for (*leading = decimal_exponent(exponent - 1);; (*leading)++) {
        const int scale = DIGITS - 1 - *leading;
        const unsigned shift = (unsigned)(63 - exponent - binary_exponent(scale));
        const uint64_t digits = ((high_product(bits, power_of_ten(scale)) >> (shift - 1)) + 1) >> 1U;
        if (digits < SEVENTEEN_DIGITS_END)
            return digits;
    }
}

static char *scientific(bool negative, uint64_t digits, int count, int leading)
{
    char *text = malloc(TEXT_SIZE);
    if (text == NULL)
        return NULL;
    char *end = text;
    if (negative)
        *end++ = '-';
    for (int k = count; k > 1; k--, digits /= 10)
        end[k] = (char)('0' + digits % 10);
    end[0] = (char)('0' + digits);
    end[1] = '.';
    end += count > 1 ? count + 1 : 1;
    if (leading != 0)
        *end++ = 'e';
    if (leading < 0)
        *end++ = '-';
    for (int unit = 100; unit > 0; unit /= 10)
        if (abs(leading) >= unit)
            *end++ = (char)('0' + abs(leading) / unit % 10);
    *end = '\0';
    return text;
}

static char *rounded(double part)
{
    if (part == 0)
        return scientific(false, 0, 1, 0);
    int leading = 0;
    const uint64_t digits = significand(&leading, fabs(part));
    return scientific(part < 0, digits, DIGITS, leading);
}

static char *rounded_up(double error)
{
    if (error == 0)
        return scientific(false, 0, 1, 0);
    int leading = 0;
    const uint64_t digits = significand(&leading, error) / (SEVENTEEN_DIGITS_END / 1000) + 1;
    return digits < 1000 ? scientific(false, digits, ERROR_DIGITS, leading)
                         : scientific(false, 100, ERROR_DIGITS, leading + 1);
}

/* The exponent of zero is 0, and that of an infinite error is not. */
static bool is_in_range(const fmpz *exponent)
{
    return !COEFF_IS_MPZ(*exponent) && *exponent > -BINARY_RANGE && *exponent < BINARY_RANGE;
}

bool nsd_decimal_of_doubles(nsd_decimal *decimal, const acb_t value, const mag_t error)
{
    const arf_struct *real = arb_midref(acb_realref(value));
    const arf_struct *imag = arb_midref(acb_imagref(value));
    if (!is_in_range(ARF_EXPREF(real)) || !is_in_range(ARF_EXPREF(imag)) || mag_is_inf(error) ||
        !is_in_range(MAG_EXPREF(error)))
        return nsd_decimal_of(decimal, value, error, DIGITS - 3);
    const double re = arf_get_d(real, ARF_RND_NEAR);
    const double im = arf_get_d(imag, ARF_RND_NEAR);
    /* A longer number loses 2^-53 more in becoming a double. */
    const double rounding = arf_bits(real) <= 53 && arf_bits(imag) <= 53 ? 5.2e-17 : 1.7e-16;
    decimal->real = rounded(re);
    decimal->imag = rounded(im);
    decimal->error = rounded_up((mag_get_d(error) + rounding * hypot(re, im)) * (1 + 0x1p-50));
    return nsd_decimal_is_complete(decimal);
}
