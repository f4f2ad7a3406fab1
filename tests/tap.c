#include "tap.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static int tests;
static int failures;

static void end_line(void)
{
    putchar('\n');
    fflush(stdout);
}

bool tap_ok(bool passed, const char *format, ...)
{
    failures += !passed;
    printf("%sok %d - ", passed ? "" : "not ", ++tests);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    end_line();
    return passed;
}

void tap_skip(const char *name, const char *reason)
{
    printf("ok %d - %s # SKIP %s", ++tests, name, reason);
    end_line();
}

void tap_note(const char *format, ...)
{
    fputs("# ", stdout);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    end_line();
}

int tap_done(void)
{
    printf("1..%d", tests);
    end_line();
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
