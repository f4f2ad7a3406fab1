/* The first try in double mode: hopeful charts, planned by the scout. No survey comes before it. Each level is
   planned for the band alone, and a row takes the one that its own sums call for. */
#include "solve/solver.h"

#include "solve/notes.h"

/* Level 0 is so many bits more accurate than the digits, and each further level so many more again. */
enum { MARGIN_BITS = 7, BITS_PER_LEVEL = 6 };

/* Beyond this, rounding is all that is left. */
static const double FINEST_ACCURACY = 1e-26;

static bool suits(const nsd_solver *solver, const nsd_request *request)
{
    const double omega = fabs(solver->omega.value.re);
    return request->mode == NSD_DOUBLE && request->caller == NULL && !request->keep_whole &&
           request->max_evaluations == INFINITY && nsd_domain_is_bounded(&solver->model->domain) &&
           (nsd_is_zero(solver->omega.exact) || (omega > 1e-30 && omega < 1e30));
}

static nsd_kept_pass *pass_at(nsd_solver *solver, int level, const nsd_request *request)
{
    nsd_band *band = solver->band;
    if (band->passes[level] != NULL || nsd_has(band->failed_levels, level))
        return band->passes[level];
    nsd_scout_goal goal = {.low = 1, .high = 1, .sign = band->key.rough.sign};
    if (band->wide)
        nsd_band_edges(&goal.low, &goal.high, band->key.rough);
    else if (goal.sign != 0)
        goal.low = goal.high = fabs(solver->omega.value.re);
    goal.accuracy = ldexp(pow(10, -(double)FLINT_MIN(request->digits, 16)), -MARGIN_BITS - BITS_PER_LEVEL * level);
    if (goal.accuracy > FINEST_ACCURACY)
        band->passes[level] =
            nsd_pass_scout(nsd_compiled_scout(&solver->cached->compiled), solver->decomposition, &goal, request);
    band->failed_levels |= band->passes[level] == NULL ? nsd_bit(level) : 0;
    return band->passes[level];
}

/* How many levels further the error should meet the request, or 0 if no level would mend it. */
static int levels_short(const nsd_outcome *total, const nsd_request *request)
{
    const nsd_bound target = nsd_request_target(request, up_ball(total->value));
    if (!acb_is_finite(total->value) || bound_less(bound_shift(target, 8), total->rounding))
        return 0;
    const double bits = (bound_log(nsd_outcome_error(total)) - bound_log(target)) / log(2);
    return 1 + (int)fmax(0, fmin(NSD_KEPT_PASSES, (bits + 1) / BITS_PER_LEVEL));
}

static bool meets_request(nsd_answer *answer, nsd_solver *solver, const nsd_request *request)
{
    nsd_outcome *total = &solver->total;
    nsd_bound last_rounding = NSD_INFINITY;
    for (int level = 0, step = 1; level < NSD_KEPT_PASSES && step > 0; level += step) {
        nsd_kept_pass *kept = pass_at(solver, level, request);
        if (kept == NULL)
            return false;
        if (nsd_kept_pass_run(answer, total, kept, &solver->omega, request))
            return true;
        if (nsd_request_is_met(request, total->value, nsd_outcome_error(total))) {
            nsd_answer_take(answer, total, false);
            return true;
        }
        /* A finer level recentres more cells, but that may not have helped. */
        const bool stuck = bound_less(total->truncation, total->rounding) &&
                           bound_less(last_rounding, bound_shift(total->rounding, 1));
        last_rounding = total->rounding;
        step = stuck ? 0 : levels_short(total, request);
    }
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
    const int count = charted->decomposition.charts.count;
    if (count == 0 || count > NSD_CHARTS_AT_ONCE || !passes_audit(charted, request))
        return false;
    solver->decomposition = &charted->decomposition;
    nsd_find_band(solver, charted, request);
    if (!meets_request(answer, solver, request))
        return false;
    nsd_notes_confirm(request->notes, answer->value, answer->error);
    return true;
}

bool nsd_try_scout(nsd_answer *answer, nsd_solver *solver, const nsd_request *request)
{
    if (!suits(solver, request))
        return false;
    nsd_compiled *compiled = &solver->cached->compiled;
    nsd_listing *listing = nsd_compiled_listing(compiled, NSD_FOR_SCOUT);
    for (int k = 0; k < listing->count && listing->conditions.unsuited == 0; k++) {
        nsd_end_attempt(solver);
        solver->attempt = &listing->attempts[k];
        nsd_charted *charted = nsd_compiled_charts(compiled, listing, k, request->work);
        if (charted == NULL || charted->conditions.unsuited != 0 || charted->status != NSD_OK)
            break;
        if (attempt(answer, solver, charted, request))
            return true;
        /* Only what lies outside the domain is likely to be mended by other charts. */
        if (!charted->decomposition.atlas.reaches_outside || nsd_work_is_stopped(request->work))
            break;
    }
    return false;
}
