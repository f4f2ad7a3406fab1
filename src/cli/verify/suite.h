/* The reference problems: reference/suite/NAME.nsd, each beside its table NAME.csv. Those are
   the part "basic", and each folder in there is a further part, which is asked only on request. */
#ifndef NSD_CLI_VERIFY_SUITE_H
#define NSD_CLI_VERIFY_SUITE_H

#include "cli/verify/grader.h"

/* One row of one table. */
typedef struct {
    text name;
    text question; /* a line of JSON */
    nsd_problem *problem;
    string_list stored; /* re, im and radius, or nothing if the value must be computed */
} suite_case;

typedef struct {
    suite_case *cases;
    size_t count, capacity;
} suite;

/* `parts` has names between commas, and NULL means "basic". Of those parts, it loads the problems whose names
   hold `only`, or all if that is NULL. Call suite_free whatever the status. */
int suite_load(suite *self, const char *parts, const char *only, long digits);
void suite_free(suite *self);

/* Puts the questions to a shell command, allowing it `patience` seconds for each answer. */
int suite_examine(grader *judge, const suite *self, const char *shell_command, double patience);

#endif
