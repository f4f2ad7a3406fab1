/* Frames and claims made by hand, so that the test and not a planner decides which term matters. */
#ifndef NSD_TESTS_STAGE_H
#define NSD_TESTS_STAGE_H

#include "expr/sample.h"
#include "number/reference.h"
#include "proof/claim.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    sample sample;
    nsd_frame *frame;
    nsd_setting setting;
} stage;

/* The variables in `legs` go down legs of so many folds from their lower ends, x first. */
void stage_open(stage *s, const char *f, const char *g, const char *box, double omega, unsigned legs,
                double folds);
void stage_close(stage *s);

/* The cover cuts x, if it is free, into 2^depth equal parts. A connector gets its two legs. */
nsd_claim stage_claim(const stage *s, nsd_claim_kind kind, int variable, double parameter, int depth);

#endif
