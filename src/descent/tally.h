/* The charts' values, and the integral that they add up to: lemma "total" in docs/proofs.md. */
#ifndef NSD_DESCENT_TALLY_H
#define NSD_DESCENT_TALLY_H

#include "chart/decomposition.h"
#include "descent/schedule.h"

/* A value with its errors, as bounds in certified mode and as estimates in the others. */
typedef struct {
    acb_t value; /* exact; not finite if the sum failed */
    nsd_bound truncation, rounding;
} nsd_outcome;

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

/* True if it tells the size of the integral. */
static inline bool nsd_outcome_knows_size(const nsd_outcome *outcome)
{
    return !bound_less(low_ball(outcome->value), bound_shift(nsd_outcome_error(outcome), 2));
}

static inline void nsd_outcome_set(nsd_outcome *out, const nsd_outcome *outcome)
{
    acb_set(out->value, outcome->value);
    out->truncation = outcome->truncation;
    out->rounding = outcome->rounding;
}

/* Fills an initialised outcome for each plan of a schedule that has run. */
void nsd_collect(nsd_outcome *outcomes, const nsd_schedule *schedule);

/* Schedules, runs and collects. */
void nsd_evaluate_plans(nsd_outcome *outcomes, const nsd_plan *plans, int count, nsd_mode mode,
                        const nsd_evaluation *how);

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

/* ---- The same in plain doubles, where balls would cost more than the sums ---- */

typedef struct {
    nsd_plain_value value[1];
    double truncation, rounding;
} nsd_plain_outcome;

typedef struct nsd_plain_tally nsd_plain_tally;

/* Makes the schedule plain, which has a plan for each chart. Returns NULL, and leaves it alone, if its
   numbers are beyond plain doubles. */
nsd_plain_tally *nsd_plain_tally_new(nsd_schedule *schedule, const nsd_decomposition *decomposition);
void nsd_plain_tally_free(nsd_plain_tally *tally);

/* Collects the schedule and adds up. The total is not a number if it leaves the range of doubles. */
nsd_plain_outcome nsd_plain_tally_add_up(nsd_plain_tally *tally, const nsd_schedule *schedule);

/* A chart's outcome in the latest adding up. */
const nsd_plain_outcome *nsd_plain_tally_chart(const nsd_plain_tally *tally, int chart);

#endif
