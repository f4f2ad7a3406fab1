/* Doubles in decimal by one multiplication each, since a table prints three numbers a row. */
#include "api/decimal.h"

#include "api/decimal_power.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 17, ERROR_DIGITS = 3, BINARY_RANGE = 900 };

#define SEVENTEEN_DIGITS_END 100000000000000000ULL

/* The number bits * 2^(exponent - 64), with the first bit set unless it is zero. */
typedef struct {
    uint64_t bits;
    int exponent;
} binary;

/* Rounded to 53 bits. */
static binary binary_of(const arf_t x)
{
    if (arf_is_zero(x))
        return (binary){0, 0};
    if (FLINT_BITS == 64 && ARF_SIZE(x) == 1 && ARF_NOPTR_D(x)[0] % 2048 == 0)
        return (binary){ARF_NOPTR_D(x)[0], (int)ARF_EXP(x)};
    int exponent = 0;
    const double mantissa = frexp(fabs(arf_get_d(x, ARF_RND_NEAR)), &exponent);
    return (binary){(uint64_t)(mantissa * 0x1p53) << 11U, exponent};
}

/* 17 digits of a positive number, within 5.1e-17 of its size; `leading` is the first one's place. */
static uint64_t significand(int *leading, binary x)
{
    for (*leading = decimal_exponent(x.exponent - 1);; (*leading)++) {
        const int scale = DIGITS - 1 - *leading;
        const unsigned shift = (unsigned)(63 - x.exponent - binary_exponent(scale));
        const uint64_t digits = ((high_product(x.bits, power_of_ten(scale).high) >> (shift - 1)) + 1) >> 1U;
        if (digits < SEVENTEEN_DIGITS_END)
            return digits;
    }
}

static void write_four(char *text, uint32_t digits)
{
    static const char pairs[] =
        "00010203040506070809101112131415161718192021222324252627282930313233343536373839404142434445464748"
        "4950515253545556575859606162636465666768697071727374757677787980818283848586878889909192939495969798"
        "99";
    memcpy(text, pairs + 2 * (size_t)(digits / 100), 2);
    memcpy(text + 2, pairs + 2 * (size_t)(digits % 100), 2);
}

/* The first `count` of 17 digits. */
static void write_scientific(char *text, bool negative, uint64_t digits, int count, int leading)
{
    char *end = text;
    if (negative)
        *end++ = '-';
    const uint32_t high = (uint32_t)(digits / 100000000);
    const uint32_t low = (uint32_t)(digits % 100000000);
    end[0] = (char)('0' + high / 100000000);
    end[1] = '.';
    write_four(end + 2, high / 10000 % 10000);
    if (count > 5) {
        write_four(end + 6, high % 10000);
        write_four(end + 10, low / 10000);
        write_four(end + 14, low % 10000);
    }
    end += count > 1 ? count + 1 : 1;
    if (leading != 0)
        *end++ = 'e';
    if (leading < 0)
        *end++ = '-';
    const int size = abs(leading);
    if (size >= 100)
        *end++ = (char)('0' + size / 100);
    if (size >= 10)
        *end++ = (char)('0' + size / 10 % 10);
    if (size >= 1)
        *end++ = (char)('0' + size % 10);
    *end = '\0';
}

static void write_rounded(char *text, const arf_t part)
{
    const binary x = binary_of(part);
    int leading = 0;
    const uint64_t digits = x.bits != 0 ? significand(&leading, x) : 0;
    write_scientific(text, ARF_SGNBIT(part) != 0, digits, x.bits != 0 ? DIGITS : 1, leading);
}

static void write_rounded_up(char *text, const mag_t error)
{
    const uint64_t unit = SEVENTEEN_DIGITS_END / 1000;
    int leading = 0;
    if (mag_is_zero(error)) {
        write_scientific(text, false, 0, 1, 0);
        return;
    }
    const uint64_t digits =
        significand(&leading, (binary){(uint64_t)MAG_MAN(error) << (64U - MAG_BITS), (int)MAG_EXP(error)}) /
            unit +
        1;
    write_scientific(text, false, (digits < 1000 ? digits : 100) * unit, ERROR_DIGITS,
                     leading + (digits >= 1000));
}

/* The exponent of zero is 0, and that of an infinite error is not. */
static bool is_in_range(const fmpz *exponent)
{
    return !COEFF_IS_MPZ(*exponent) && *exponent > -BINARY_RANGE && *exponent < BINARY_RANGE;
}

/* Adds the square of what printing the part may lose, rounded up. */
static void add_loss(mag_t square, const arf_t part)
{
    /* 5.2e-17 and, for a longer number, which loses 2^-53 more in becoming a double, 1.7e-16. */
    static const mag_struct rates[] = {{-54, 1005829883}, {-52, 822070578}};
    mag_t loss = {{0, 0}};
    mag_fast_init_set_arf(loss, part);
    mag_fast_mul(loss, loss, &rates[arf_bits(part) > 53]);
    mag_fast_addmul(square, loss, loss);
}

bool nsd_decimal_of_doubles(nsd_short_decimal *decimal, const acb_t value, const mag_t error)
{
    const arf_struct *real = arb_midref(acb_realref(value));
    const arf_struct *imag = arb_midref(acb_imagref(value));
    if (!is_in_range(ARF_EXPREF(real)) || !is_in_range(ARF_EXPREF(imag)) || mag_is_inf(error) ||
        !is_in_range(MAG_EXPREF(error)))
        return false;
    write_rounded(decimal->real, real);
    write_rounded(decimal->imag, imag);
    mag_t total = {{0, 0}};
    add_loss(total, real);
    add_loss(total, imag);
    mag_sqrt(total, total);
    mag_add(total, total, error);
    write_rounded_up(decimal->error, total);
    return true;
}
