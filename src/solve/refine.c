/* The passes after the survey: each aims by what the ones before it found. */
#include "solve/solver.h"

#include "solve/depth.h"
#include "solve/notes.h"

enum { MAX_REFINEMENTS = 8, MAX_CANCELLED_DIGITS = 400 };

/* What the formulas may allow for a pass in the search for a size, and in place of a sum in doubles. */
static const double MAX_SEARCH_SECONDS = 2;
static const double MAX_RESCUE_SECONDS = 2;

/* What the passes so far have taught. */
typedef struct {
    slong tightening; /* bits by which a pass aims below the target */
    slong extra_bits;
    double cancelled; /* digits below the parts' size at which the search for the size now looks */
    int shortened;    /* how often the digits were halved for want of evaluations */
    int refinements, failures;
} lessons;

static nsd_bound aim_of(const nsd_solver *solver, const nsd_request *request, const lessons *learnt)
{
    const nsd_outcome *total = &solver->total;
    nsd_request asked = *request;
    asked.digits = FLINT_MAX(1, request->digits >> (unsigned)learnt->shortened);
    const nsd_bound size = nsd_outcome_knows_size(total)
                               ? nsd_outcome_least(total)
                               : up_mul(up_add(up_ball(total->value), nsd_outcome_error(total)),
                                        bound_from_log(-learnt->cancelled * log(10)));
    const nsd_bound aim = bound_shift(nsd_request_target(&asked, size), -1 - learnt->tightening);
    return request->mode == NSD_DOUBLE
               ? bound_max(aim, bound_shift(bound_max(size, solver->sizes->gross), -56))
               : aim;
}

/* Returns false if another pass would be no better. */
static bool learn(lessons *learnt, const nsd_solver *solver, const nsd_request *request, nsd_bound aim)
{
    const nsd_outcome *total = &solver->total;
    if (request->mode == NSD_DOUBLE &&
        !bound_less(nsd_request_target(request, nsd_outcome_least(total)), total->truncation))
        return bound_less(total->rounding, total->truncation) && ++learnt->tightening < 4;
    if (request->mode == NSD_DOUBLE && bound_less(total->truncation, total->rounding))
        return false;
    if (bound_less(aim, bound_shift(total->rounding, 1)) && bound_less(NSD_ZERO, aim))
        learnt->extra_bits += 16 + (slong)fmin(1e5, (bound_log(total->rounding) - bound_log(aim)) / log(2));
    if (bound_less(aim, total->truncation) && bound_less(NSD_ZERO, aim))
        learnt->tightening += 2 + (slong)fmin(1e4, (bound_log(total->truncation) - bound_log(aim)) / log(2));
    if (nsd_outcome_knows_size(total))
        return ++learnt->refinements < MAX_REFINEMENTS;
    if (request->shallow)
        return false;
    learnt->cancelled *= 2;
    const double depth = (bound_log(solver->sizes->gross) - bound_log(nsd_outcome_error(total))) / log(10);
    return learnt->cancelled < MAX_CANCELLED_DIGITS / 2.0 && !nsd_search_is_in_vain(solver->integrand, depth);
}

/* Offers the total of a pass that has a value, and returns true if it meets the request. */
static bool accept_total(nsd_answer *answer, const nsd_outcome *total, const nsd_request *request,
                         bool proven)
{
    const bool met = nsd_request_is_met(request, total->value, nsd_outcome_error(total));
    (met ? nsd_answer_take : nsd_answer_offer)(answer, total, proven);
    nsd_notes_confirm(request->notes, total->value, nsd_outcome_error(total));
    return met;
}

static nsd_status run_pass(nsd_solver *solver, nsd_pass *pass, nsd_message *message)
{
    const nsd_status status = nsd_pass_run(&solver->tally, pass, &solver->omega, message);
    solver->exhaustions += pass->exhausted;
    if (!pass->has_value)
        return status;
    solver->sizes = &solver->tally;
    nsd_outcome_set(&solver->total, &solver->tally.total);
    nsd_plans_free(solver->kept, solver->decomposition->charts.count);
    solver->kept = pass->kept;
    return NSD_OK;
}

/* Passes that are planned for this omega alone. */
static nsd_status plan_passes(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                              double max_seconds, nsd_message *message)
{
    const nsd_outcome *total = &solver->total;
    nsd_graph_forget_balls(solver->model->graph);
    const nsd_setting setting = nsd_setting_at(&solver->omega, request->caller);
    for (lessons learnt = {.cancelled = 3};;) {
        const bool searching = !nsd_outcome_knows_size(total) && learnt.cancelled > 3;
        nsd_pass pass = nsd_pass_for(solver->sizes, &setting, request, solver->exhaustions);
        pass.aim = aim_of(solver, request, &learnt);
        pass.notes = request->notes;
        pass.goal.extra_bits = learnt.extra_bits;
        pass.goal.fine = learnt.failures > 1;
        const double allowed = searching ? fmin(max_seconds, MAX_SEARCH_SECONDS) : max_seconds;
        if (allowed < pass.budget.max_seconds) {
            pass.budget.max_seconds = allowed;
            pass.budget.max_probes /= 5;
        }
        const nsd_status status = run_pass(solver, &pass, message);
        if (status != NSD_OK && pass.budget.points > pass.budget.max_points &&
            request->digits >> (unsigned)++learnt.shortened > 0)
            continue;
        if (status != NSD_OK)
            return searching && pass.budget.exceeded ? nsd_refuse_cancellation(answer, request, message)
                                                     : status;
        if (!pass.has_value) {
            if (++learnt.failures == 3 || request->mode == NSD_DOUBLE)
                return nsd_fail(
                    message, NSD_INACCURATE,
                    request->mode == NSD_DOUBLE
                        ? "the sum is beyond the range of doubles, or a path was lost; use the mode mp"
                        : "the sum has no finite enclosure: a value overflows, or a path was lost");
            learnt.extra_bits += 64;
            continue;
        }
        if (accept_total(answer, total, request, request->mode == NSD_CERTIFIED))
            return NSD_OK;
        if (learnt.shortened > 0)
            return NSD_INACCURATE;
        if (learn(&learnt, solver, request, pass.aim))
            continue;
        if (request->mode == NSD_DOUBLE || !nsd_outcome_knows_size(total))
            return nsd_refuse_cancellation(answer, request, message);
        return nsd_fail(message, NSD_INACCURATE, "the error did not fall far enough in %d passes",
                        MAX_REFINEMENTS);
    }
}

/* Where parts cancel or overflow in doubles, a short sum is made again: in balls, which are the quicker,
   unless there is a caller's amplitude. */
static bool rescue(nsd_answer *answer, nsd_solver *solver, const nsd_request *request)
{
    if (!nsd_request_allows_rescue(request))
        return false;
    nsd_request longer = *request;
    longer.mode = request->caller == NULL ? NSD_CERTIFIED : NSD_MP;
    longer.digits++;
    nsd_message ignored;
    nsd_answer found;
    nsd_answer_init(&found);
    const bool met = plan_passes(&found, solver, &longer, MAX_RESCUE_SECONDS, &ignored) == NSD_OK &&
                     nsd_request_is_met(request, found.value, found.error);
    /* It stays an estimate, since the model's conditions were checked in haste. */
    if (met || bound_less(found.error, answer->error)) {
        acb_swap(answer->value, found.value);
        answer->error = found.error;
    }
    nsd_answer_clear(&found);
    return met;
}

nsd_status nsd_refine(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                      nsd_message *message)
{
    nsd_band *band = solver->band;
    nsd_outcome *total = &solver->total;
    const long long surveyed = request->work->evaluations;
    bool has_value = false;
    solver->sizes = &band->survey;
    if (band->knows_size && !band->wide)
        nsd_answer_offer(answer, &band->survey.total, false);
    nsd_kept_pass *kept = NULL;
    for (int k = 0; (kept = nsd_band_pass(band, k, request)) != NULL; k++) {
        if (nsd_kept_pass_run(answer, total, kept, &solver->omega, request)) {
            nsd_notes_confirm(request->notes, answer->value, answer->error);
            return NSD_OK;
        }
        has_value = bound_is_finite(nsd_outcome_error(total));
        if (has_value && accept_total(answer, total, request, false))
            return NSD_OK;
        /* A finer plan does not mend rounding. */
        const bool spoilt = has_value && bound_less(bound_shift(total->truncation, 2), total->rounding);
        if (spoilt && !nsd_request_allows_rescue(request))
            return nsd_refuse_cancellation(answer, request, message);
        if (spoilt || !has_value)
            break;
    }
    if (!has_value)
        nsd_outcome_set(total, &band->survey.total);
    const nsd_status status = plan_passes(answer, solver, request, INFINITY, message);
    return status != NSD_OK && request->work->evaluations > surveyed && rescue(answer, solver, request)
               ? NSD_OK
               : status;
}
