/* Bad problems are refused with their cause and their place. */
#include "nsdquad.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tap.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { ROOM = 1200000 };

/* The bytes override a sound problem. */
static bool is_refused(const char *bytes, size_t size, const char *expected)
{
    static const char sound[] = "g = x\ndomain = interval(0,1)\nomega = 10";
    nsd_problem *problem = nsd_problem_new();
    nsd_status status = nsd_problem_parse(problem, sound, strlen(sound), "sound");
    if (status == NSD_OK)
        status = nsd_problem_parse(problem, bytes, size, "p.nsd");
    if (status == NSD_OK)
        status = nsd_problem_check(problem);
    const char *message = nsd_problem_message(problem);
    const bool ok = status == NSD_INVALID && strstr(message, expected) != NULL;
    if (!ok)
        tap_note("status %d: %.*s", (int)status, (int)strcspn(message, "\n"), message);
    nsd_problem_free(problem);
    return ok;
}

static void test_causes(void)
{
    static const char *const cases[][2] = {
        {"f = sin(x", "p.nsd:1:10: ')' is missing"},
        {"f = sin(x\ng = x", "')' is missing"},
        {"f = x)", "no '('"},
        {"f = sine(x)", "unknown function 'sine'; did you mean 'sin'?"},
        {"f = ln(x)", "write 'log(x)'"},
        {"f = arcsinh(x)", "write 'asinh(x)'"},
        {"f = ArCosh(x)", "write 'acosh(x)'"},
        {"f = atnah(x)", "did you mean 'atanh'?"},
        {"f = zeta(x)", "the functions are sqrt exp log sin cos tan sinh cosh tanh asin acos atan abs asinh"},
        {"f = atanh(-1)", "has no value"},
        {"let Tanh = 3", "has a meaning already"},
        {"f = sin x", "needs its argument in brackets"},
        {"let width = 1\nf = widht", "p.nsd:2:5: unknown name 'widht'; did you mean 'width'?"},
        {"f = 2x", "write '2*x'"},
        {"f = 1/2x", "a product needs '*'"},
        {"f = 1 000", "an operator is missing"},
        {"f = x*", "a value is missing"},
        {"f = y", "'y' is not a coordinate"},
        {"let h = x+z\nf = h", "'h' uses z"},
        {"f = theta", "only the radius of a star"},
        {"f = x/(1-1)", "p.nsd:1:6: this has no value"},
        {"f = 0*log(0)", "has no value"},
        {"f = inf", "bound of an interval"},
        {"f = x€", "U+20AC"},
        {"f = 1e1000001", "limit of 1000000"},
        {"f = 1e-99999999999999999999999", "limit of 1000000"},
        {"omega = 1e300+1e300*i", "limit of 1e300"},
        {"poles = yes", "'refuse' or 'principal'"},
        {"f = atan2(x)", "atan2 takes two arguments, not 1"},
        {"f = min(x)", "min takes two arguments or more, not 1"},
        {"f = 1+sin(0,5)", "p.nsd:1:7: sin takes one argument, not 2"},
        {"let sign = 1\nf = sign(x)", "hides the function"},
        {"domain = contour(0,inf,1)", "an end of a contour"},
        {"omega = 1,5", "the decimal mark is a point"},
        {"omega = x", "a constant belongs here"},
        {"omega = -1.0000001e300", "limit of 1e300"},
        {"omega = exp(700)", "limit of 1e300"},
        {"omega = 9^9^9^9^9", "p.nsd:1:"},
        {"omega = exp(exp(exp(exp(9))))", "p.nsd:1:"},
        {"omega = 2*k\nlet k = omega", "in terms of itself"},
        {"let unused = sine(1)", "unknown function"},
        {"let pi = 3", "has a meaning already"},
        {"let 2a = 3", "is not a name"},
        {"let = 3", "a name is missing"},
        {"let y = 1\ndomain = space(2)", "'y' is a coordinate"},
        {"let a = 1\nlet A = 2", "only in letter case"},
        {"omgea = 1", "unknown key 'omgea'; did you mean 'omega'?"},
        {"a = 1", "'let a = ...' defines a name"},
        {"centre = 0\n\ncenter = 1", "p.nsd:3:1: 'center' is repeated: line 1"},
        {"omega: 1", "expected 'KEY = VALUE'"},
        {"omega = # none", "has no value"},
        {"centre = 1,2", "the centre has 2 coordinates"},
        {"centre = i", "must be real"},
        {"domain = blob(1)", "unknown domain 'blob'"},
        {"domain = circel(0,0,1)", "did you mean 'circle'?"},
        {"domain = box(0,1,0)", "box has 3 values"},
        {"domain = box(0,1,\n  2,q)", "p.nsd:2:5: unknown name 'q'"},
        {"domain = box(0,0,1,2)", "lower bound of coordinate 1"},
        {"domain = box(inf,0)", "lower bound"},
        {"domain = interval(inf,inf)", "lower bound"},
        {"domain = interval(1,1)", "are equal"},
        {"domain = interval(0,2*inf)", "bound of an interval"},
        {"domain = interval(0,1) 2", "an operator is missing"},
        {"domain = disc(0,0,-1)", "radius"},
        {"domain = disc(0,0,inf)", "bound of an interval"},
        {"domain = polygon(0,0,1,1,1,0,0,1)", "polygon is not simple"},
        {"domain = polygon(0,0,1,1,2,2)", "polygon is not simple"},
        {"domain = polygon(0,0,0,0,0,0)", "three or more different"},
        {"domain = simplex(0,0,0,1,0,0,0,1,0,1,1,0)", "flat"},
        {"domain = space(400)", "dimension"},
        {"domain = space(1.5)", "dimension"},
        {"domain = box(0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1)", "limit of 8"},
        {"domain = star(0)", "positive"},
        {"domain = star(1+x)", "not an angle"},
        {"domain = star(2+cos(theta),0,1,0,1)", "not an angle"},
        {"domain = star(1,0,360)", "radians"},
        {"domain = cone(1,1)", "is empty"},
        {"domain = cone(0,4,0,1)", "between 0 and pi"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        tap_ok(is_refused(cases[k][0], strlen(cases[k][0]), cases[k][1]), "fault %zu is refused with \"%s\"",
               k + 1, cases[k][1]);
    tap_ok(is_refused("f = 1\ng = x\0", 12, "p.nsd:2: a zero byte"), "a binary file is refused");
    tap_ok(is_refused("\xFF\xFE"
                      "f\0=\0\x00\xD8",
                      8, "UTF-16"),
           "broken UTF-16 is refused");
    tap_ok(is_refused("f = π·\x1B + 1", strlen("f = π·\x1B + 1"), "\n    π·? + 1\n      ^"),
           "the caret counts characters, and a control character is not echoed");
}

/* start, then `opening` and `closing` so many times around `middle`. */
static size_t nest(char *text, const char *start, const char *opening, const char *middle,
                   const char *closing, int times)
{
    size_t length = (size_t)snprintf(text, ROOM, "%s", start);
    for (int k = 0; k <= 2 * times; k++) {
        const char *part = k == times ? middle : closing;
        length += (size_t)snprintf(text + length, ROOM - length, "%s", k < times ? opening : part);
    }
    return length;
}

static void test_limits(void)
{
    char *text = malloc(ROOM);
    tap_ok(is_refused(text, nest(text, "f = ", "(", "q", ")", 200), "unknown name"),
           "nesting 200 deep is read");
    tap_ok(is_refused(text, nest(text, "f = ", "(", "x", ")", 201), "limit of 200"),
           "nesting 201 deep is refused");
    tap_ok(is_refused(text, nest(text, "f = ", "x^", "x", "", 100000), "limit of 200"),
           "a tall tower of powers is refused");
    tap_ok(is_refused(text, nest(text, "f = ", "-", "q", "", 500000), "unknown name"), "signs do not nest");
    tap_ok(is_refused(text, nest(text, "f = ", "1e999999+", "1", "", 100000), "p.nsd:1:"),
           "many huge decimals are refused");
    tap_ok(is_refused(text, nest(text, "# ", "abcdefghijk", "", "", 100000), "limit of 1 MB"),
           "a file over 1 MB is refused");
    tap_ok(is_refused(text, nest(text, "domain = polygon(", "0,0,", "1,1)", "", 10001), "limit of 10000"),
           "too many vertices are refused");

    size_t length = (size_t)snprintf(text, ROOM, "let a0 = x\nf = a20000\n");
    for (int k = 0; k < 20000; k++)
        length +=
            (size_t)snprintf(text + length, ROOM - length, "let a%d = sin(a%d)+cos(a%d)\n", k + 1, k, k);
    tap_ok(is_refused(text, length, "too large"), "a long chain of names that double in size is refused");
    length = (size_t)snprintf(text, ROOM, "let a0 = 3\nomega = a100\n");
    for (int k = 0; k < 100; k++)
        length += (size_t)snprintf(text + length, ROOM - length, "let a%d = a%d*a%d+1\n", k + 1, k, k);
    tap_ok(is_refused(text, length, "p.nsd:"), "a chain of numbers that double in length is refused");
    length = nest(text, "f = ", "a+", "1\nlet a = 0", "", 200000);
    for (int k = 1; k <= 20000; k++)
        length += (size_t)snprintf(text + length, ROOM - length, "+x^%d", k);
    tap_ok(is_refused(text, length, "too large"), "many copies of a long sum are refused");
    free(text);
}

int main(void)
{
    test_causes();
    test_limits();
    return tap_done();
}
