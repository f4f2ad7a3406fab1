/* The charts' values, and the integral that they add up to: lemma "total" in docs/proofs.md. */
#ifndef NSD_SOLVE_TALLY_H
#define NSD_SOLVE_TALLY_H

#include "chart/decomposition.h"
#include "descent/evaluate.h"

typedef struct {
    const nsd_decomposition *decomposition;
    nsd_outcome *charts;
    nsd_outcome total;
    nsd_bound gross; /* the sum of the terms' sizes */
} nsd_tally;

void nsd_tally_init(nsd_tally *tally, const nsd_decomposition *decomposition);
void nsd_tally_clear(nsd_tally *tally);

/* Sets the total from the charts. */
void nsd_tally_add_up(nsd_tally *tally);

/* Gives each chart a tolerance, so that the total's error is about `aim` at most. */
void nsd_tally_share(nsd_bound *tolerances, const nsd_tally *tally, nsd_bound aim);

/* Infinite if there is no value. */
static inline nsd_bound nsd_outcome_error(const nsd_outcome *outcome)
{
    return acb_is_finite(outcome->value) ? up_add(outcome->truncation, outcome->rounding) : NSD_INFINITY;
}

/* No more than the size of the true value, if the error is a bound. */
static inline nsd_bound nsd_outcome_least(const nsd_outcome *outcome)
{
    return low_sub(low_ball(outcome->value), nsd_outcome_error(outcome));
}

#endif
