/* The passes after the survey: each aims by what the ones before it found. */
#include "solve/solver.h"

enum { MAX_REFINEMENTS = 8, MAX_CANCELLED_DIGITS = 400 };

/* What the formulas may allow for a pass in the search for a size, and in place of a sum in doubles. */
static const double MAX_SEARCH_SECONDS = 2;
static const double MAX_RESCUE_SECONDS = 0.25;

/* What the passes so far have taught. */
typedef struct {
    slong tightening; /* bits by which a pass aims below the target */
    slong extra_bits;
    double cancelled; /* digits below the parts' size at which the search for the size now looks */
    int shortened;    /* how often the digits were halved for want of evaluations */
    int refinements;
} lessons;

static nsd_bound aim_of(const nsd_solver *solver, const nsd_request *request, const lessons *learnt)
{
    const nsd_tally *tally = &solver->tally;
    nsd_request asked = *request;
    asked.digits = FLINT_MAX(1, request->digits >> (unsigned)learnt->shortened);
    const nsd_bound size = nsd_solver_knows_size(solver)
                               ? nsd_outcome_least(&tally->total)
                               : up_mul(up_add(up_ball(tally->total.value), nsd_outcome_error(&tally->total)),
                                        bound_from_log(-learnt->cancelled * log(10)));
    const nsd_bound aim = bound_shift(nsd_request_target(&asked, size), -1 - learnt->tightening);
    return request->mode == NSD_DOUBLE ? bound_max(aim, bound_shift(bound_max(size, tally->gross), -56))
                                       : aim;
}

/* Returns false if another pass would be no better. */
static bool learn(lessons *learnt, const nsd_solver *solver, const nsd_request *request, nsd_bound aim)
{
    const nsd_outcome *total = &solver->tally.total;
    if (request->mode == NSD_DOUBLE &&
        !bound_less(nsd_request_target(request, nsd_outcome_least(total)), total->truncation))
        return bound_less(total->rounding, total->truncation) && ++learnt->tightening < 4;
    if (request->mode == NSD_DOUBLE && bound_less(total->truncation, total->rounding))
        return false;
    if (bound_less(aim, bound_shift(total->rounding, 1)) && bound_less(NSD_ZERO, aim))
        learnt->extra_bits += 16 + (slong)fmin(1e5, (bound_log(total->rounding) - bound_log(aim)) / log(2));
    if (bound_less(aim, total->truncation) && bound_less(NSD_ZERO, aim))
        learnt->tightening += 2 + (slong)fmin(1e4, (bound_log(total->truncation) - bound_log(aim)) / log(2));
    if (nsd_solver_knows_size(solver))
        return ++learnt->refinements < MAX_REFINEMENTS;
    learnt->cancelled *= 2;
    return learnt->cancelled < MAX_CANCELLED_DIGITS / 2.0;
}

static nsd_status refine(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                         double max_seconds, nsd_message *message)
{
    const nsd_outcome *total = &solver->tally.total;
    lessons learnt = {.cancelled = 3};
    for (int failures = 0;;) {
        const bool searching = !nsd_solver_knows_size(solver) && learnt.cancelled > 3;
        const nsd_bound aim = aim_of(solver, request, &learnt);
        nsd_pass pass = nsd_solver_pass(solver, request);
        pass.goal.extra_bits = learnt.extra_bits;
        const double allowed = searching ? fmin(max_seconds, MAX_SEARCH_SECONDS) : max_seconds;
        if (allowed < pass.budget.max_seconds) {
            pass.budget.max_seconds = allowed;
            pass.budget.max_probes /= 5;
        }
        bool has_value = false;
        const nsd_status status = nsd_solver_run(solver, &pass, aim, &has_value, message);
        if (status != NSD_OK && pass.budget.points > pass.budget.max_points &&
            request->digits >> (unsigned)++learnt.shortened > 0)
            continue;
        if (status != NSD_OK)
            return searching && pass.budget.exceeded ? nsd_refuse_cancellation(answer, request, message)
                                                     : status;
        if (!has_value) {
            if (++failures == 3 || request->mode == NSD_DOUBLE)
                return nsd_fail(
                    message, NSD_INACCURATE,
                    request->mode == NSD_DOUBLE
                        ? "the sum is beyond the range of doubles, or a path was lost; use the mode mp"
                        : "the sum has no finite enclosure: a value overflows, or a path was lost");
            solver->fine = failures > 1;
            learnt.extra_bits += 64;
            continue;
        }
        nsd_answer_offer(answer, total, request->mode == NSD_CERTIFIED);
        if (nsd_request_is_met(request, total->value, nsd_outcome_error(total))) {
            answer->error = NSD_INFINITY;
            nsd_answer_offer(answer, total, request->mode == NSD_CERTIFIED);
            return NSD_OK;
        }
        if (learnt.shortened > 0)
            return NSD_INACCURATE;
        if (learn(&learnt, solver, request, aim))
            continue;
        if (request->mode == NSD_DOUBLE || !nsd_solver_knows_size(solver))
            return nsd_refuse_cancellation(answer, request, message);
        return nsd_fail(message, NSD_INACCURATE, "the error did not fall far enough in %d passes",
                        MAX_REFINEMENTS);
    }
}

/* Where parts cancel or overflow in doubles, a short sum is made again in MPC. */
static bool rescue(nsd_answer *answer, nsd_solver *solver, const nsd_request *request)
{
    if (!nsd_request_allows_rescue(request))
        return false;
    nsd_request longer = *request;
    longer.mode = NSD_MP;
    longer.digits++;
    nsd_message ignored;
    return refine(answer, solver, &longer, MAX_RESCUE_SECONDS, &ignored) == NSD_OK &&
           nsd_request_is_met(request, answer->value, answer->error);
}

nsd_status nsd_solver_refine(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                             nsd_message *message)
{
    if (nsd_solver_knows_size(solver))
        nsd_answer_offer(answer, &solver->tally.total, false);
    const long long surveyed = request->work->evaluations;
    const nsd_status status = refine(answer, solver, request, INFINITY, message);
    return status != NSD_OK && request->work->evaluations > surveyed && rescue(answer, solver, request)
               ? NSD_OK
               : status;
}
