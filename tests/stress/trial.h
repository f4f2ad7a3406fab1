/* One random problem, put to the library and held against its answer. */
#ifndef NSD_TESTS_STRESS_TRIAL_H
#define NSD_TESTS_STRESS_TRIAL_H

#include "stress/catalogue.h"

typedef enum {
    FALSE_CERTIFICATE, /* the answer lies outside a proven radius, or there is no answer */
    FALSE_SUCCESS,     /* status 0 without the digits asked for, or for an integral with no value */
    GROSS_MISS,        /* an mp or double value is out by over ten times its estimate, with any status */
    CRASH,             /* or a hang, or a failed audit */
    UNDECIDED,         /* certified or mp mode did not end with status 0 */
    SHORT_ESTIMATE,    /* the double estimate is below the true error */
    NO_DOUBLE,         /* double mode gave no value at all */
    UNCHECKED,         /* the answer could not be had closely enough to test the radius */
    FINDINGS
} finding;

typedef struct {
    long problems, doubles;
    long found[FINDINGS];
    double seconds, answer_seconds; /* of the processor: in all, and for the answers */
} tally;

typedef struct {
    draw problem;
    long index;
    double timeout; /* for each call, in seconds of the processor */
    double slow;    /* a call that takes more seconds is reported; 0 shows every call */
    bool doubles_only;
} trial;

/* The call in progress, kept where it outlives a crash. */
typedef struct {
    char command[2 * TEXT_SIZE];
} trail;

/* Adds to the tally, and prints each finding as a TAP comment with its command. */
void trial_run(tally *sum, trail *latest, const trial *task);

void trial_report(const trial *task, const char *what, const char *command);

#endif
