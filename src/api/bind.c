/* A double as the shortest decimal that rounds to it, by Giulietti's method, Schubfach. */
#include "api/objects.h"

#include "api/decimal_power.h"
#include "problem/plain.h"

#include <math.h>
#include <string.h>

typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

/* x times the power, rounded up, over 2^128. The last bit is set if there is a remainder, so that
   a comparison with an even number is exact. */
static uint64_t scale(uint64_t x, nsd_wide power)
{
    const uint64_t carried = high_product(x, power.low + 1);
    const uint64_t fraction = x * power.high + carried;
    return (high_product(x, power.high) + (fraction < carried)) | (fraction > 1);
}

/* For the double significand * 2^exponent. Below a power of two the doubles are twice as `dense`. */
static decimal shortest(uint64_t significand, int exponent, bool dense)
{
    /* The largest power of ten that is no wider than the interval of numbers that round to the
       double. The second form has 3/4 of 2^exponent. */
    const int unit = !dense ? decimal_exponent(exponent)
                            : (int)((exponent * 1262611LL - 524031 + (2048LL << 22U)) >> 22U) - 2048;
    const unsigned shift = (unsigned)(exponent + binary_exponent(-unit) + 1);
    const nsd_wide power = power_of_ten(-unit);

    /* In quarters of that unit. The ends of the interval round to an even significand. */
    const uint64_t least = scale((4 * significand - 2 + dense) << shift, power) + significand % 2;
    const uint64_t most = scale((4 * significand + 2) << shift, power) - significand % 2;
    const uint64_t value = scale((4 * significand) << shift, power);

    const uint64_t units = value / 4;
    const uint64_t tens = units / 10;
    if (tens > 0 && (least <= 40 * tens || 40 * tens + 40 <= most))
        return (decimal){tens + (least > 40 * tens), unit + 1};
    const bool nearer_above = value % 4 > 2 || (value % 4 == 2 && units % 2 == 1);
    return (decimal){units + (least > 4 * units || (nearer_above && 4 * units + 4 <= most)), unit};
}

static decimal decimal_of(double value)
{
    const uint64_t hidden_bit = 1ULL << 52U;
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t fraction = bits % hidden_bit;
    const int field = (int)(bits / hidden_bit % 2048);
    if (field == 0 && fraction == 0)
        return (decimal){0, 0};
    decimal found = field == 0 ? shortest(fraction, -1074, false)
                               : shortest(hidden_bit + fraction, field - 1075, fraction == 0 && field > 1);
    for (; found.digits % 10 == 0; found.digits /= 10)
        found.exponent++;
    return found;
}

static nsd_status refuse_value(nsd_problem *problem, const char *name, double value)
{
    return nsd_fail(&problem->message, NSD_INVALID, "the value of '%s' must be a finite number, not %s",
                    nsd_show(nsd_span_of(name != NULL ? name : "")).text,
                    isnan(value) ? "NaN" : "an infinity");
}

static long long signed_digits(decimal found, double value)
{
    return signbit(value) ? -(long long)found.digits : (long long)found.digits;
}

nsd_status nsd_problem_bind(nsd_problem *problem, const char *name, double value)
{
    if (!isfinite(value))
        return refuse_value(problem, name, value);
    const decimal found = decimal_of(value);
    return nsd_problem_bind_decimal(problem, name, signed_digits(found, value), found.exponent);
}

static nsd_plain_text text_of(double value)
{
    const decimal found = decimal_of(value);
    return nsd_plain_write(signed_digits(found, value), found.exponent);
}

nsd_status nsd_problem_bind_complex(nsd_problem *problem, const char *name, double real, double imag)
{
    if (imag == 0)
        return nsd_problem_bind(problem, name, real);
    if (!isfinite(real) || !isfinite(imag))
        return refuse_value(problem, name, isfinite(real) ? imag : real);
    char text[2 * sizeof(nsd_plain_text) + 4];
    (void)snprintf(text, sizeof text, "%s%s%s*i", text_of(real).text, imag > 0 ? "+" : "",
                   text_of(imag).text);
    return nsd_problem_let(problem, name, text);
}
