/* A pass plans every chart to its tolerance, and sums the plans. */
#ifndef NSD_SOLVE_PASS_H
#define NSD_SOLVE_PASS_H

#include "plan/plan.h"
#include "solve/tally.h"

/* Charts are planned, summed and forgotten this many at a time. */
enum { NSD_BATCH = 256 };

typedef struct {
    nsd_expr exact; /* or NULL, if `value` has all the bits that will be needed */
    nsd_constant value;
} nsd_frequency;

typedef struct {
    nsd_goal goal; /* each chart's tolerance replaces the goal's */
    const nsd_bound *tolerances;
    nsd_budget budget;
    bool keep;
    nsd_plan *kept; /* one for each chart, after a successful pass with `keep` */
} nsd_pass;

nsd_status nsd_pass_run(nsd_tally *tally, nsd_pass *pass, nsd_frequency *omega, nsd_message *message);

/* Plans every chart and fetches the rules, but sums nothing. Returns NULL on failure. */
nsd_plan *nsd_pass_load(nsd_pass *pass, const nsd_charts *charts, nsd_message *message);

void nsd_plans_free(nsd_plan *plans, int count);

#endif
