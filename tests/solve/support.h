/* What the tests of the whole engine share. */
#ifndef NSD_TESTS_SOLVE_SUPPORT_H
#define NSD_TESTS_SOLVE_SUPPORT_H

#include "number/libraries.h"
#include "tap.h"

/* A NULL key keeps its default. */
typedef struct {
    const char *f, *g, *domain, *omega, *centre;
} integral;

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

extern const char *const mode_names[NSD_DOUBLE + 1];
extern const integral duct;

nsd_problem *problem_of(const integral *keys);

/* `settings` is a list such as "mode=mp digits=20". There is one thread unless it says otherwise. */
nsd_options *options_of(const char *settings);

/* The settings are a format; the last may be the key poles. The caller frees the result. */
nsd_result *solve(const integral *keys, const char *settings, ...) __attribute__((format(printf, 2, 3)));

/* Bounds on the distance of the printed value from any point of the ball. */
void distance_from(mag_t least, mag_t most, nsd_result *result, const acb_t ball);

/* True if the printed value and error reach the ball. */
bool reaches(nsd_result *result, const acb_t ball);

/* True if `error` is at most 10^-digits of the ball's size. */
bool is_small(const mag_t error, const acb_t ball, long digits);

/* True if the status is 0, with a proven radius that gives the digits. */
bool is_proved_to(nsd_result *result, long digits);

/* Notes the result of a test that has failed. Returns `passed`. */
bool explain(bool passed, nsd_result *result);

#endif
