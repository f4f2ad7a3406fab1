#include "problem/token.h"

#include <stdlib.h>

enum { SUPERSCRIPT_MINUS = 0x207B, INFINITY_SIGN = 0x221E, DIGITS_IN_A_WORD = FLINT_BITS * 3 / 10 };

static bool is_letter(int character)
{
    const int lower = nsd_lower_case(character);
    const bool is_greek = (character >= 0x391 && character <= 0x3D6) || character == 0xB5;
    return (lower >= 'a' && lower <= 'z') || character == '_' || is_greek;
}

/* -1 for any other character. */
static int superscript_digit(int character)
{
    static const int digits[] = {0x2070, 0xB9, 0xB2, 0xB3, 0x2074, 0x2075, 0x2076, 0x2077, 0x2078, 0x2079};
    for (int digit = 0; digit < 10; digit++)
        if (character == digits[digit])
            return digit;
    return -1;
}

static bool is_superscript_digit(int character)
{
    return superscript_digit(character) >= 0;
}

static bool continues_name(int character)
{
    return is_letter(character) || nsd_is_digit(character);
}

static const char *skip_while(const char *cursor, bool (*accepts)(int))
{
    for (const char *next = cursor; accepts(nsd_read_symbol(&next));)
        cursor = next;
    return cursor;
}

static const char *skip_digits(const char *cursor)
{
    while (nsd_is_digit(*cursor))
        cursor++;
    return cursor;
}

static const char *mantissa_end(const char *start)
{
    const char *end = skip_digits(start);
    return *end == '.' ? skip_digits(end + 1) : end;
}

static const char *number_end(const char *start)
{
    const char *end = mantissa_end(start);
    if (nsd_lower_case(*end) != 'e' && nsd_lower_case(*end) != 'd')
        return end;
    const char *digits = end + 1;
    const int sign = nsd_read_symbol(&digits);
    if (sign != '+' && sign != '-')
        digits = end + 1;
    return nsd_is_digit(*digits) ? skip_digits(digits) : end;
}

const char *nsd_string_end(const char *start)
{
    const char *end = *start == '"' ? strpbrk(start + 1, "\"\n\r") : NULL;
    return end != NULL && *end == '"' ? end + 1 : NULL;
}

nsd_token nsd_token_at(const char *cursor)
{
    const char *start = NULL;
    int first = 0;
    do {
        start = cursor;
        first = nsd_read_symbol(&cursor);
    } while (first == ' ');

    if (nsd_is_digit(first) || (first == '.' && nsd_is_digit(*cursor)))
        return (nsd_token){NSD_TOKEN_NUMBER, {start, number_end(start)}};
    if (is_letter(first) || first == INFINITY_SIGN)
        return (nsd_token){NSD_TOKEN_NAME, {start, skip_while(cursor, continues_name)}};
    if (nsd_string_end(start) != NULL)
        return (nsd_token){NSD_TOKEN_STRING, {start, nsd_string_end(start)}};
    if (*start == '*' && *cursor == '*')
        return (nsd_token){'^', {start, cursor + 1}};
    if (first == SUPERSCRIPT_MINUS || is_superscript_digit(first)) {
        const char *end = skip_while(cursor, is_superscript_digit);
        if (first != SUPERSCRIPT_MINUS || end > cursor)
            return (nsd_token){NSD_TOKEN_SUPERSCRIPT, {start, end}};
    }
    return (nsd_token){first, {start, cursor}};
}

static slong whole_number(nsd_span span)
{
    slong size = 0;
    bool negative = false;
    while (span.start < span.end) {
        const int character = nsd_read_symbol(&span.start);
        const int digit = nsd_is_digit(character) ? character - '0' : superscript_digit(character);
        negative = negative || character == '-' || character == SUPERSCRIPT_MINUS;
        if (digit >= 0 && size <= NSD_MAX_DECIMAL_EXPONENT)
            size = 10 * size + digit;
    }
    return negative ? -size : size;
}

slong nsd_decimal_exponent(nsd_span number)
{
    return whole_number((nsd_span){mantissa_end(number.start), number.end});
}

slong nsd_superscript_value(nsd_span superscript)
{
    return whole_number(superscript);
}

/* The digits as a whole number, as if the point were not there. */
static bool read_digits(fmpz_t value, nsd_span mantissa)
{
    if (nsd_span_length(mantissa) <= DIGITS_IN_A_WORD) {
        ulong word = 0;
        for (const char *c = mantissa.start; c < mantissa.end; c++)
            if (*c != '.')
                word = 10 * word + (ulong)(*c - '0');
        fmpz_set_ui(value, word);
        return true;
    }
    char *digits = calloc(nsd_span_length(mantissa) + 1, 1);
    if (digits == NULL)
        return false;
    size_t length = 0;
    for (const char *c = mantissa.start; c < mantissa.end; c++)
        if (*c != '.')
            digits[length++] = *c;
    (void)fmpz_set_str(value, digits, 10);
    free(digits);
    return true;
}

bool nsd_decimal_value(fmpq_t value, nsd_span number)
{
    const nsd_span mantissa = {number.start, mantissa_end(number.start)};
    if (!read_digits(fmpq_numref(value), mantissa))
        return false;
    const char *point = skip_digits(number.start);
    const slong exponent = nsd_decimal_exponent(number) - (*point == '.' ? mantissa.end - point - 1 : 0);
    fmpz_set_ui(fmpq_denref(value), 10);
    fmpz_pow_ui(fmpq_denref(value), fmpq_denref(value), (ulong)FLINT_ABS(exponent));
    if (exponent >= 0) {
        fmpz_mul(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
        fmpz_one(fmpq_denref(value));
    } else {
        fmpq_canonicalise(value);
    }
    return true;
}

bool nsd_skip_to_name(nsd_token *token)
{
    while (token->kind != NSD_TOKEN_NAME && token->kind != NSD_TOKEN_END)
        *token = nsd_token_at(token->span.end);
    return token->kind == NSD_TOKEN_NAME;
}
