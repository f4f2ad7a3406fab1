/* The first try in double mode: hopeful charts, planned by the scout. No survey comes before it. Each level
   is planned for the band alone, and a row takes the one that its own sums call for. */
#include "solve/solver.h"

#include "solve/notes.h"
#include "strategy/rings.h"

/* The first level is so many bits more accurate than the digits. Each step towards finer or quieter takes so
   many bits off the rules' errors, or off the noise. */
enum { MARGIN_BITS = 6, BITS_PER_FINER = 6, BITS_PER_QUIETER = 2, STEPS = 4 };

/* In units of roundoff: what a cell of the greatest range has anyway. */
static const double USUAL_NOISE = 1200;

typedef struct {
    int finer, quieter;
} level;

bool nsd_scout_may_try(const nsd_solver *solver, const nsd_charted *charted, const nsd_request *request)
{
    const double omega = fabs(solver->omega.value.re);
    const int count = charted != NULL ? charted->decomposition.charts.count : 1;
    return request->caller == NULL && !request->keep_whole && request->max_evaluations == INFINITY &&
           count > 0 && count <= NSD_CHARTS_AT_ONCE &&
           (nsd_is_zero(solver->omega.exact) || (omega > 1e-30 && omega < 1e30));
}

static nsd_scout_goal goal_at(const nsd_solver *solver, level at, const nsd_request *request)
{
    const nsd_band *band = solver->band;
    const double accuracy = ldexp(pow(10, -(double)FLINT_MIN(request->digits, 16)), -MARGIN_BITS);
    const double noise = fmax(USUAL_NOISE, at.quieter == 0 ? 0x1p50 * accuracy : 0);
    nsd_scout_goal goal = {.low = 1,
                           .high = 1,
                           .sign = band->key.rough.sign,
                           .accuracy = ldexp(accuracy, -BITS_PER_FINER * at.finer),
                           .noise = ldexp(noise, -BITS_PER_QUIETER * at.quieter)};
    if (band->wide)
        nsd_band_edges(&goal.low, &goal.high, band->key.rough);
    else if (goal.sign != 0)
        goal.low = goal.high = fabs(solver->omega.value.re);
    return goal;
}

static nsd_kept_pass *pass_at(nsd_solver *solver, level at, const nsd_request *request)
{
    nsd_band *band = solver->band;
    const int number = STEPS * at.finer + at.quieter;
    if (band->passes[number] == NULL && !nsd_has(band->failed_levels, number)) {
        band->passes[number] = nsd_band_scout(band, nsd_compiled_scout(&solver->cached->compiled),
                                              goal_at(solver, at, request), request);
        band->failed_levels |= band->passes[number] == NULL ? nsd_bit(number) : 0;
    }
    return band->passes[number];
}

/* The steps that should bring a part of the error below a fraction of the target. */
static int steps_for(nsd_bound error, nsd_bound target, double fraction, int bits_per_step)
{
    const double bits = (bound_log(error) - bound_log(target) - log(fraction)) / log(2);
    return (int)fmax(0, fmin(2 * STEPS, ceil(bits / bits_per_step)));
}

/* Returns false if no level is likely to meet the request. */
static bool step_on(level *at, const nsd_outcome *total, const nsd_request *request)
{
    const nsd_bound target = nsd_request_target(request, up_ball(total->value));
    const int finer = steps_for(total->truncation, target, 0.25, BITS_PER_FINER);
    const int quieter = steps_for(total->rounding, target, 0.6, BITS_PER_QUIETER);
    const level next = {FLINT_MIN(STEPS - 1, at->finer + finer), FLINT_MIN(STEPS - 1, at->quieter + quieter)};
    const bool moves = next.finer > at->finer || next.quieter > at->quieter;
    *at = next;
    return acb_is_finite(total->value) && moves && quieter < 2 * STEPS;
}

static bool meets_request(nsd_answer *answer, nsd_solver *solver, const nsd_request *request)
{
    nsd_outcome *total = &solver->total;
    level at = {0, 0};
    do {
        nsd_kept_pass *kept = pass_at(solver, at, request);
        if (kept == NULL)
            return false;
        if (nsd_kept_pass_run(answer, total, kept, &solver->omega, request))
            return true;
        if (nsd_request_is_met(request, total->value, nsd_outcome_error(total))) {
            nsd_answer_take(answer, total, false);
            return true;
        }
    } while (step_on(&at, total, request));
    return false;
}

/* The audit looks for a defect in the rewriting, which is the same for all rows of these charts. */
static bool passes_audit(nsd_charted *charted, const nsd_request *request)
{
    if (charted->audited)
        return true;
    nsd_message ignored;
    const nsd_stop stop = {nsd_work_is_stopped, request->work};
    charted->audited = nsd_decomposition_audit(&charted->decomposition, &stop, &ignored) == NSD_OK;
    return charted->audited;
}

static bool attempt(nsd_answer *answer, nsd_solver *solver, nsd_charted *charted, const nsd_request *request)
{
    if (!nsd_scout_may_try(solver, charted, request) || !passes_audit(charted, request))
        return false;
    solver->decomposition = &charted->decomposition;
    nsd_find_band(solver, charted, request);
    if (!meets_request(answer, solver, request))
        return false;
    nsd_notes_confirm(request->notes, answer->value, answer->error);
    return true;
}

/* Rings that only save time cancel more than fans do, and make more charts. */
static bool is_short_cut(const nsd_attempt *attempt)
{
    bool found = false;
    for (int k = 0; k < attempt->count; k++)
        found |= nsd_approach_of(attempt, k)->strategy == &nsd_by_rings &&
                 nsd_has_radial_kernel(&attempt->parts[k].integrand);
    return found;
}

bool nsd_try_scout(nsd_answer *answer, nsd_solver *solver, const nsd_request *request)
{
    if (request->mode != NSD_DOUBLE || !nsd_scout_may_try(solver, NULL, request))
        return false;
    nsd_compiled *compiled = &solver->cached->compiled;
    nsd_listing *listing = nsd_compiled_listing(compiled, NSD_FOR_SCOUT);
    const nsd_attempts *attempts = &listing->attempts;
    for (int k = 0; k < attempts->count && listing->conditions.unsuited == 0; k++) {
        nsd_end_attempt(solver);
        solver->attempt = &attempts->items[k];
        nsd_charted *charted = nsd_compiled_charts(compiled, listing, k, request->work);
        if (charted == NULL || charted->conditions.unsuited != 0)
            break;
        const int next_form = nsd_end_of_form(attempts, k);
        if (charted->status == NSD_OK && attempt(answer, solver, charted, request))
            return true;
        /* Other charts are likely to mend only what lies outside the domain, and parts that are singular. */
        const bool singular_part = nsd_has_singular_part(charted);
        const bool outside = charted->status == NSD_OK && charted->decomposition.reaches_outside;
        const bool has_other = (outside || is_short_cut(&attempts->items[k])) && k + 1 < next_form;
        if (!(singular_part || has_other) || nsd_work_is_stopped(request->work))
            break;
        k = singular_part ? next_form - 1 : k;
    }
    return false;
}
