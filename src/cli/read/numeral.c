#include "cli/read/numeral.h"

#include <strings.h>

enum { MAX_EXPONENT = 1000000 };

static const char decimal_digits[] = "0123456789";

typedef struct {
    const char *at;
    unsigned marks;
    bool allow_comma, missing, out_of_range;
} scanner;

static void skip_spaces(scanner *scan)
{
    scan->at += strspn(scan->at, " \t");
}

static bool take(scanner *scan, const char *word)
{
    const bool found = strncasecmp(scan->at, word, strlen(word)) == 0;
    scan->at += found ? strlen(word) : 0;
    return found;
}

static bool take_missing(scanner *scan)
{
    static const char *const words[] = {
        "nan(ind)", "nan",    "infinity", "inf",    "indeterminate", "complexinfinity", "missing",
        "none",     "null",   "n/a",      "na",     "#n/a",          "#num!",           "#value!",
        "#div/0!",  "#name?", "#ref!",    "1.#inf", "1.#ind",        "1.#qnan"};
    for (size_t k = 0; k < COUNT_OF(words); k++)
        if (take(scan, words[k]))
            return scan->missing = true;
    return false;
}

static bool take_mantissa(text *plain, scanner *scan)
{
    const char *const start = scan->at;
    const size_t whole = strspn(start, decimal_digits);
    const bool comma = start[whole] == ',' && scan->allow_comma && is_digit(start[whole + 1]);
    const bool marked = comma || start[whole] == '.';
    const size_t fraction = marked ? strspn(start + whole + 1, decimal_digits) : 0;
    if (whole + fraction == 0)
        return false;
    scan->at += whole + marked + fraction;
    text_add_bytes(plain, whole ? start : "0", whole ? whole : 1);
    if (fraction > 0) {
        text_add_char(plain, '.');
        text_add_bytes(plain, start + whole + 1, fraction);
    }
    const bool doubtful = fraction == 3 && whole >= 1 && whole <= 3 && *start != '0' && !is_letter(*scan->at);
    if (comma)
        scan->marks |= doubtful ? MARK_DOUBTFUL_COMMA : MARK_COMMA;
    else if (marked)
        scan->marks |= doubtful ? MARK_DOUBTFUL_POINT : MARK_POINT;
    return true;
}

/* Fortran drops the letter from an exponent of three digits: 0.1234-105. */
static bool at_bare_exponent(const scanner *scan, const text *plain)
{
    const char *const at = scan->at;
    return (*at == '+' || *at == '-') && strchr(text_string(plain), '.') && at[1] != '0' &&
           strspn(at + 1, decimal_digits) == 3 && (!at[4] || at[4] == ',' || at[4] == ')');
}

static void take_exponent(text *plain, scanner *scan)
{
    scanner ahead = *scan;
    if (!take(&ahead, "e") && !take(&ahead, "d") && !take(&ahead, "q") && !take(&ahead, "f") &&
        !take(&ahead, "*^") && !take(&ahead, "*10^") && !take(&ahead, "\u00D710^") &&
        !at_bare_exponent(scan, plain))
        return;
    if (!is_digit(ahead.at[*ahead.at == '+' || *ahead.at == '-']))
        return;
    char *end = NULL;
    const long exponent = strtol(ahead.at, &end, 10);
    scan->at = end;
    if (exponent > MAX_EXPONENT || exponent < -MAX_EXPONENT)
        scan->out_of_range = true;
    else if (exponent != 0)
        text_printf(plain, "e%ld", exponent);
}

/* Returns how many signs there were. NumPy has written 1+-2j. */
static int take_signs(text *plain, scanner *scan)
{
    int count = 0;
    bool negative = false;
    for (skip_spaces(scan); count < 2 && (*scan->at == '+' || *scan->at == '-'); count++) {
        negative ^= *scan->at++ == '-';
        skip_spaces(scan);
    }
    text_set(plain, negative ? "-" : "");
    return count;
}

static bool take_magnitude(text *plain, scanner *scan)
{
    if (take_missing(scan))
        return true;
    if (!take_mantissa(plain, scan))
        return false;
    if (*scan->at == '`') /* Mathematica's mark of precision */
        scan->at += strspn(scan->at, "`.0123456789");
    take_exponent(plain, scan);
    return true;
}

static bool take_real(text *plain, scanner *scan)
{
    const bool found = take_signs(plain, scan) < 2 && take_magnitude(plain, scan);
    skip_spaces(scan);
    return found;
}

static bool take_unit(scanner *scan)
{
    scanner ahead = *scan;
    skip_spaces(&ahead);
    take(&ahead, "*");
    skip_spaces(&ahead);
    if (!take(&ahead, "im") && !take(&ahead, "i") && !take(&ahead, "j"))
        return false;
    *scan = ahead;
    return true;
}

/* One or two terms, of which one at most is real and one imaginary. */
static bool take_sum(text *re, text *im, scanner *scan)
{
    text term = {0};
    bool seen[2] = {false, false}, good = true;
    text_set(re, "0");
    text_set(im, "0");
    for (int k = 0; good && k < 2 && (k == 0 || (*scan->at && *scan->at != ')')); k++) {
        const int signs = take_signs(&term, scan);
        const bool number = take_magnitude(&term, scan), imaginary = take_unit(scan);
        if (!number)
            text_add(&term, "1");
        good = (number || imaginary) && !seen[imaginary] && (k == 0 ? signs < 2 : signs > 0);
        seen[imaginary] = true;
        text_set(imaginary ? im : re, text_string(&term));
        skip_spaces(scan);
    }
    text_free(&term);
    return good;
}

/* (a,b) from Fortran and C++, and Complex[a,b] from Mathematica. */
static bool take_pair(text *re, text *im, scanner *scan)
{
    scanner ahead = *scan;
    ahead.allow_comma = strchr(scan->at, ';') != NULL;
    take(&ahead, "complex");
    if (!(take(&ahead, "(") || take(&ahead, "[")) || !take_real(re, &ahead) ||
        !take(&ahead, ahead.allow_comma ? ";" : ",") || !take_real(im, &ahead) ||
        !(take(&ahead, ")") || take(&ahead, "]")))
        return false;
    *scan = ahead;
    return true;
}

static numeral_kind conclude(unsigned *marks, scanner *scan, bool good, const char *string)
{
    skip_spaces(scan);
    if (!string[strspn(string, " *#")]) /* too wide for a Fortran field or a spreadsheet's column */
        return NUMERAL_MISSING;
    if (!good || *scan->at)
        return NUMERAL_UNREADABLE;
    *marks |= scan->marks;
    return scan->missing ? NUMERAL_MISSING : scan->out_of_range ? NUMERAL_RANGE : NUMERAL_FINITE;
}

numeral_kind numeral_read_real(text *plain, unsigned *marks, const char *string)
{
    scanner scan = {.at = string, .allow_comma = true};
    const bool good = take_real(plain, &scan);
    return conclude(marks, &scan, good, string);
}

numeral_kind numeral_read_complex(text *re, text *im, unsigned *marks, const char *string)
{
    scanner scan = {.at = string, .allow_comma = true};
    skip_spaces(&scan);
    bool good = take_pair(re, im, &scan);
    if (!good) {
        const bool enclosed = take(&scan, "(");
        good = take_sum(re, im, &scan) && (!enclosed || take(&scan, ")"));
    }
    return conclude(marks, &scan, good, string);
}

bool numeral_is_decimal(text *plain, const char *string)
{
    unsigned marks = 0;
    /* In an expression, 1.5-100 is a difference. */
    const char *const sign = *string ? strpbrk(string + 1, "+-") : NULL;
    return !strchr(string, ',') && (!sign || is_letter(sign[-1])) &&
           numeral_read_real(plain, &marks, string) == NUMERAL_FINITE;
}

enum { INTEGER_SIZE = 24 };

/* Writes at the end of the buffer, and returns the start. */
static const char *integer_text(char buffer[INTEGER_SIZE], long long value)
{
    char *at = buffer + INTEGER_SIZE;
    *--at = '\0';
    unsigned long long rest = value < 0 ? -(unsigned long long)value : (unsigned long long)value;
    do {
        *--at = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (value < 0)
        *--at = '-';
    return at;
}

void numeral_write(text *out, const char *digits, long exponent)
{
    static const char zeros[] = "000000000";
    const bool negative = *digits == '-';
    digits += negative;
    long count = (long)strlen(digits);
    const long point = count + exponent; /* how many digits stand before the point */
    while (count > 0 && digits[count - 1] == '0')
        count--;
    if (count == 0 || negative)
        text_add_char(out, count == 0 ? '0' : '-');
    if (count == 0)
        return;
    const bool scientific = point < -3 || (point > count && point > 9);
    const long whole = scientific ? 1 : point < 0 ? 0 : point;
    text_add_bytes(out, digits, (size_t)(whole < count ? whole : count));
    if (whole >= count) {
        text_add_bytes(out, zeros, (size_t)(whole - count));
    } else {
        text_add(out, whole == 0 ? "0." : ".");
        text_add_bytes(out, zeros, whole == 0 ? (size_t)-point : 0);
        text_add_bytes(out, digits + whole, (size_t)(count - whole));
    }
    if (scientific) {
        char buffer[INTEGER_SIZE];
        text_add_char(out, 'e');
        text_add(out, integer_text(buffer, point - 1));
    }
}

void numeral_write_integer(text *out, long long digits, long exponent)
{
    char buffer[INTEGER_SIZE];
    numeral_write(out, integer_text(buffer, digits), exponent);
}
