/* A short plan, summed again and again in plain doubles: there the balls of a tally would cost
   more than the sums. */
#ifndef NSD_SOLVE_REPLAY_H
#define NSD_SOLVE_REPLAY_H

#include "solve/pass.h"

typedef struct nsd_replay nsd_replay;

typedef struct {
    double re, im, truncation, rounding;
} nsd_plain_outcome;

/* The plans must be loaded, and outlast it. Returns NULL if they are long, or beyond plain doubles. */
nsd_replay *nsd_replay_new(const nsd_plan *plans, const nsd_decomposition *decomposition);
void nsd_replay_free(nsd_replay *replay);

/* Reads only the doubles of omega. */
nsd_plain_outcome nsd_replay_sum(nsd_replay *replay, const nsd_constant *omega, const nsd_caller *caller,
                                 nsd_work *work);

#endif
