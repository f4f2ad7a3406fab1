#include "problem/plain.h"

#include <stdlib.h>

enum { WORD_DIGITS = 18, MOST_DIGITS = 200, MOST_EXPONENT_DIGITS = 3, MOST_DECADES = 290, MOST_ZEROS = 6 };

static int skip_sign(const char **cursor, const char *end)
{
    if (*cursor == end || (**cursor != '-' && **cursor != '+'))
        return 1;
    return *(*cursor)++ == '-' ? -1 : 1;
}

/* Appends the digits at the cursor to `value`, which may wrap, and counts them. */
static long append_digits(unsigned long long *value, const char **cursor, const char *end)
{
    const char *const start = *cursor;
    const char *at = start;
    unsigned long long sum = *value;
    for (; at < end && nsd_is_digit(*at); at++)
        sum = 10 * sum + (unsigned)(*at - '0');
    *value = sum;
    *cursor = at;
    return at - start;
}

static void read_long(nsd_value *value, nsd_span mantissa, int sign, slong exponent)
{
    nsd_value_set_decimal(value, 0, 0);
    for (const char *at = mantissa.start; at < mantissa.end; at++) {
        if (*at == '.')
            continue;
        fmpz_mul_ui(&value->digits, &value->digits, 10);
        fmpz_add_ui(&value->digits, &value->digits, (ulong)(*at - '0'));
    }
    if (fmpz_is_zero(&value->digits))
        return;
    value->exponent = exponent + fmpz_remove(&value->digits, &value->digits, &(fmpz){10});
    fmpz_mul_si(&value->digits, &value->digits, sign);
}

bool nsd_plain_fits(const nsd_value *value)
{
    const slong digits = COEFF_IS_MPZ(value->digits) ? (slong)fmpz_bits(&value->digits) / 3 : WORD_DIGITS + 1;
    return value->exponent > -MOST_DECADES && value->exponent < MOST_DECADES - digits;
}

static bool read_trimmed(nsd_value *value, nsd_span text)
{
    const char *at = text.start;
    unsigned long long digits = 0;
    unsigned long long power = 0;
    const int sign = skip_sign(&at, text.end);
    nsd_span mantissa = {at, NULL};
    const long whole = append_digits(&digits, &at, text.end);
    at += at < text.end && *at == '.';
    const long decimals = append_digits(&digits, &at, text.end);
    mantissa.end = at;
    int power_sign = 1;
    long power_digits = 1;
    if (at < text.end && nsd_lower_case(*at) == 'e') {
        at++;
        power_sign = skip_sign(&at, text.end);
        power_digits = append_digits(&power, &at, text.end);
    }
    if (at != text.end || whole + decimals == 0 || whole + decimals > MOST_DIGITS || power_digits == 0 ||
        power_digits > MOST_EXPONENT_DIGITS)
        return false;
    const slong exponent = power_sign * (slong)power - decimals;
    if (whole + decimals <= WORD_DIGITS)
        nsd_value_set_decimal(value, sign * (long long)digits, exponent);
    else
        read_long(value, mantissa, sign, exponent);
    return true;
}

bool nsd_plain_read(nsd_value *value, nsd_span text)
{
    return (read_trimmed(value, text) || read_trimmed(value, nsd_span_trim(text))) && nsd_plain_fits(value);
}

nsd_plain_text nsd_plain_write(long long digits, int exponent)
{
    char reversed[WORD_DIGITS + 2];
    int count = 0;
    for (long long rest = digits; count == 0 || rest != 0; rest /= 10)
        reversed[count++] = (char)('0' + llabs(rest % 10));
    const bool positional = exponent <= MOST_ZEROS && exponent >= -count - MOST_ZEROS;
    const int shift = positional ? exponent : 0;
    nsd_plain_text out;
    char *at = out.text;
    if (digits < 0)
        *at++ = '-';
    for (int place = FLINT_MAX(count - 1 + shift, 0); place >= FLINT_MIN(shift, 0); place--) {
        if (place == -1)
            *at++ = '.';
        *at++ = (char)(place >= shift && place - shift < count ? reversed[place - shift] : '0');
    }
    *at = '\0';
    if (!positional)
        (void)snprintf(at, sizeof out.text - (size_t)(at - out.text), "e%d", exponent);
    return out;
}
