/* What can be proved about another program's value. */
#ifndef NSD_CLI_VERIFY_VERDICT_H
#define NSD_CLI_VERIFY_VERDICT_H

#include "cli/common/balls.h"
#include "cli/common/report.h"

typedef enum { PROVED_TRUE, PROVED_FALSE, NOT_PROVED } finding;

typedef struct {
    long digits;
    const char *abs_tol; /* a plain decimal, or NULL */
} demand;

typedef struct {
    finding accurate; /* |value - I| <= max(10^-digits * |I|, abs_tol) */
    finding enclosed; /* |value - I| <= the claimed radius; true where none is claimed */
    double digits;    /* a lower bound for -log10(|value - I| / |I|), at least 0 */
    bool sharp;       /* that bound is within a few tenths */
    bool near_zero;   /* the reference does not tell I from zero */
    text error;       /* an upper bound for |value - I| */
    text obstacle;    /* why no better reference could be had */
} verdict;

void verdict_free(verdict *self);
bool verdict_is_decided(const verdict *self);

/* Compares the value with the stored reference, if there is one, and then with certified values
   of rising precision until the verdict is decided or no more can be done. `claim->radius` may be
   NULL. Returns NSD_INVALID, with the cause as the obstacle, if the problem is faulty. */
int verdict_reach(verdict *self, const printed_value *claim, const printed_value *stored, demand wanted,
                  const nsd_problem *problem, nsd_options *options);

#endif
