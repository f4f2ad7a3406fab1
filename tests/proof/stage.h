/* Frames and claims made by hand, so that the test and not a planner decides which term matters. */
#ifndef NSD_TESTS_STAGE_H
#define NSD_TESTS_STAGE_H

#include "expr/sample.h"
#include "number/reference.h"
#include "proof/claim.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    sample sample;
    nsd_frame *frame, *ends[2];
    nsd_setting setting;
} stage;

/* The variables in `legs` go down legs of so many folds from their lower ends, x first. */
void stage_open(stage *s, const char *f, const char *g, const char *box, double omega, unsigned legs,
                double folds);
void stage_close(stage *s);

/* Of 2^depth equal pieces along one variable. */
nsd_cover even_cover(int variable, int depth);

/* Its cover is even along x, if that is free. A connector gets its two legs, which the stage keeps. */
nsd_claim stage_claim(stage *s, nsd_claim_kind kind, int variable, double parameter, int depth);

#endif
