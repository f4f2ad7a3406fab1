/* A pass plans every chart to its share of an aim, and sums the plans. */
#ifndef NSD_SOLVE_PASS_H
#define NSD_SOLVE_PASS_H

#include "plan/plan.h"
#include "scout/scout.h"
#include "solve/request.h"

/* Charts are planned, summed and forgotten this many at a time. */
enum { NSD_CHARTS_AT_ONCE = 256 };

/* Work that the formulas put above this is refused. */
#define NSD_MAX_SECONDS 900.0

typedef struct {
    nsd_expr exact;
    nsd_constant value; /* a pass gives it the bits that it needs */
} nsd_frequency;

/* Sets the value, and returns the setting for just that. */
nsd_setting nsd_setting_at(nsd_frequency *omega, const nsd_caller *caller);

typedef struct {
    const nsd_tally *sizes; /* by which the aim is shared */
    nsd_bound aim;
    nsd_goal goal; /* each chart's share replaces its tolerance */
    nsd_budget budget;
    bool keep;
    nsd_notes *notes; /* or NULL */

    bool has_value;
    bool exhausted; /* a plan outgrew the budget */
    nsd_plan *kept; /* one for each chart, if there is a value and `keep` is set */
} nsd_pass;

/* Still without an aim. Each earlier pass that was exhausted leaves it a quarter as much for planning. */
nsd_pass nsd_pass_for(const nsd_tally *sizes, const nsd_setting *setting, const nsd_request *request,
                      int exhaustions);

/* Replaces the tally, which may be `sizes` or empty, if the pass ends with a value. */
nsd_status nsd_pass_run(nsd_tally *tally, nsd_pass *pass, nsd_frequency *omega, nsd_message *message);

void nsd_plans_free(nsd_plan *plans, int count);

/* A pass in doubles whose plans are made once, and summed for many omegas of its setting. */
typedef struct nsd_kept_pass nsd_kept_pass;

/* For few enough charts to be planned at once, by the planner or by the scout. Each returns NULL on failure.
 */
nsd_kept_pass *nsd_pass_keep(nsd_pass *pass, const nsd_request *request);
nsd_kept_pass *nsd_pass_scout(nsd_scout *scout, const nsd_decomposition *decomposition,
                              const nsd_scout_goal *goal, const nsd_request *request);
void nsd_kept_pass_free(nsd_kept_pass *kept);

/* Runs the scout's pass for a survey. Replaces the tally, and returns true, if that tells the size. */
bool nsd_kept_pass_survey(nsd_tally *tally, nsd_kept_pass *kept, nsd_frequency *omega, nsd_work *work);

/* Omega must have its doubles. Sets `total`; or, where doubles show at once that the total meets the request
   for which the pass was kept, sets the answer alone and returns true. */
bool nsd_kept_pass_run(nsd_answer *answer, nsd_outcome *total, nsd_kept_pass *kept, nsd_frequency *omega,
                       const nsd_request *request);

#endif
