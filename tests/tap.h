/* The Test Anything Protocol. Each line is flushed, so a crash loses none. */
#ifndef NSD_TESTS_TAP_H
#define NSD_TESTS_TAP_H

#include <stdbool.h>

/* Reports one fact, named by the format, and returns `passed`. */
bool tap_ok(bool passed, const char *format, ...) __attribute__((format(printf, 2, 3)));
void tap_skip(const char *name, const char *reason);

/* A comment line, for the details of a failure. */
void tap_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints the plan, and returns the program's exit status. */
int tap_done(void);

#endif
