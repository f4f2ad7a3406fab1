/* Verdicts as TAP on standard output, with a summary of the worst. */
#ifndef NSD_CLI_VERIFY_GRADER_H
#define NSD_CLI_VERIFY_GRADER_H

#include "cli/common/arguments.h"
#include "cli/verify/verdict.h"

enum { WORST_KEPT = 5 };

typedef struct {
    demand wanted;
    text abs_tol;
    nsd_options *options;
    long long tests, failed, undecided, skipped;
    struct {
        double digits;
        text line;
    } worst[WORST_KEPT];
    size_t worst_count;
    const char *picture;
    FILE *script;
    double lowest_omega, highest_omega;
    bool lacks_omega, has_complex_omega; /* in some test that is drawn */
} grader;

/* Call grader_finish whatever the status. */
int grader_start(grader *self, const arguments *line);

/* These return NSD_OK if the tests can go on. A part of the claim that is missing is "nan". */
int grader_judge(grader *self, const char *name, const nsd_problem *problem, const printed_value *claim,
                 const printed_value *stored);
int grader_fail(grader *self, const char *name, const char *reason);
int grader_skip(grader *self, const char *name);

/* Prints the plan and the summary, or bails out if `status` is not NSD_OK. Returns the exit status. */
int grader_finish(grader *self, int status);

#endif
