/* Trying one way of charting the integral after another. */
#include "solve/solver.h"

/* Signed fans that cancel more than this are tried last: as a rule, and where more bits make up for it.
 */
static const double MAX_CANCELLATION = 100;
static const double MAX_LONG_CANCELLATION = 1e11;

typedef struct {
    nsd_strategy strategies[2 * NSD_MAX_STRATEGIES];
    int listed, count, next; /* those put off follow those listed */
    bool explained;          /* the message is about the domain itself, not about a fan that leaves it */
} attempts;

static attempts list_attempts(const nsd_solver *solver, const nsd_request *request)
{
    attempts tried = {0};
    tried.count = tried.listed =
        nsd_list_strategies(tried.strategies, &solver->integrand, solver->omega.exact, request->keep_whole);
    /* An integral may be smaller than its integrand by a few powers of omega. */
    const double folds =
        30 + log(10) * (double)request->digits + 6 * fmax(0, bound_log(solver->setting.high));
    for (int k = 0; k < tried.count; k++)
        tried.strategies[k].folds = folds;
    return tried;
}

/* An integrand that depends on r alone is as tame outside the domain as within it. */
static double bearable_cancellation(const nsd_solver *solver, const nsd_request *request)
{
    const unsigned variables = solver->integrand.amplitude->variables | solver->integrand.phase->variables;
    const bool radial = variables == nsd_bit(NSD_DISTANCE) && solver->model.domain.dimension == 2;
    return radial && request->mode != NSD_DOUBLE ? MAX_LONG_CANCELLATION : MAX_CANCELLATION;
}

/* At a high frequency, fans about a centre outside cancel far more than their areas do. */
static bool cancels_in_doubles(const nsd_solver *solver, const nsd_request *request)
{
    const nsd_tally *tally = &solver->tally;
    return request->mode == NSD_DOUBLE && solver->decomposition.atlas.reaches_outside &&
           bound_less(up_mul(up_ball(tally->total.value), up_of(MAX_CANCELLATION)), tally->gross);
}

static nsd_status chart_and_survey(nsd_solver *solver, attempts *tried, const nsd_request *request,
                                   nsd_message *message)
{
    nsd_solver_drop_charts(solver);
    solver->strategy = tried->strategies[tried->next++];
    const nsd_stop stop = {nsd_work_is_stopped, request->work};
    nsd_status status = nsd_decompose(&solver->decomposition, &solver->integrand, &solver->strategy,
                                      solver->omega.exact, &stop, message);
    const bool may_wait = tried->next < tried->listed;
    const bool cancels =
        may_wait && solver->decomposition.atlas.cancellation > bearable_cancellation(solver, request);
    if (status == NSD_OK && !cancels)
        status = nsd_solver_survey_charts(solver, request, message);
    if (status != NSD_OK || !(cancels || (may_wait && cancels_in_doubles(solver, request))))
        return status;
    tried->strategies[tried->count++] = solver->strategy;
    return chart_and_survey(solver, tried, request, message);
}

/* Notes why an attempt failed. Returns true if the next is worth making. */
static bool move_on(attempts *tried, nsd_status *status, const nsd_solver *solver, const nsd_request *request,
                    const nsd_message *cause, nsd_message *message)
{
    const bool inside = !solver->decomposition.atlas.reaches_outside;
    if (!tried->explained || solver->decomposition.failed_audit)
        *message = *cause;
    tried->explained |= inside;
    if (!inside)
        *status = NSD_INACCURATE;
    return *status != NSD_INVALID && !solver->decomposition.failed_audit && tried->next < tried->count &&
           !nsd_work_is_stopped(request->work);
}

nsd_status nsd_solver_survey(nsd_solver *solver, const nsd_request *request, nsd_message *message)
{
    attempts tried = list_attempts(solver, request);
    for (;;) {
        nsd_message cause = {{0}};
        nsd_status status = chart_and_survey(solver, &tried, request, &cause);
        if (status == NSD_OK || !move_on(&tried, &status, solver, request, &cause, message))
            return status;
    }
}

nsd_status nsd_solve(nsd_answer *answer, nsd_solver *solver, const nsd_request *request, nsd_message *message)
{
    if (!bound_less(NSD_ZERO, solver->setting.low))
        return nsd_fail(message, NSD_INACCURATE, "omega cannot be told from zero");
    attempts tried = list_attempts(solver, request);
    for (;;) {
        nsd_message cause = {{0}};
        nsd_status status = chart_and_survey(solver, &tried, request, &cause);
        const long long surveyed = request->work->evaluations;
        if (status == NSD_OK)
            status = nsd_solver_refine(answer, solver, request, &cause);
        if (status == NSD_OK)
            return NSD_OK;
        /* Charts that were summed in full have had their chance; others would cancel alike. */
        if (request->work->evaluations > surveyed && solver->decomposition.atlas.cancellation < 4) {
            *message = cause;
            return status;
        }
        if (!move_on(&tried, &status, solver, request, &cause, message))
            return status;
    }
}
