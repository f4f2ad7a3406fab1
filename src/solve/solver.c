#include "solve/solver.h"

#include "expr/constant.h"

enum { MAX_SURVEYS = 4, MAX_REFINEMENTS = 8, MAX_CANCELLED_DIGITS = 400 };

/* Signed fans that cancel more than this are tried last. */
static const double MAX_CANCELLATION = 100;
/* Work that the formulas put above these is refused: in general, in the search for a size, and
   in place of a sum in doubles. */
static const double MAX_SECONDS = 900;
static const double MAX_SEARCH_SECONDS = 2;
static const double MAX_RESCUE_SECONDS = 0.25;

nsd_status nsd_solver_open(nsd_solver *solver, const nsd_source *source, const nsd_caller *caller,
                           nsd_message *message)
{
    *solver = (nsd_solver){0};
    const nsd_status status = nsd_model_build(&solver->model, source, message);
    if (status != NSD_OK)
        return status;
    if (caller != NULL && !nsd_domain_is_bounded(&solver->model.domain)) {
        nsd_model_clear(&solver->model);
        return nsd_fail(message, NSD_INVALID,
                        "an amplitude that is the caller's own function needs a bounded domain");
    }
    solver->integrand = nsd_integrand_of(&solver->model, caller);
    nsd_frequency *omega = &solver->omega;
    omega->exact = solver->model.omega;
    nsd_constant_set(&omega->value, omega->exact, 0);
    if (acb_is_zero(omega->value.ball))
        omega->exact = nsd_integer(solver->model.graph, 0);
    /* At omega = 0 the charts have no phase, and any frequency will do. */
    solver->setting = nsd_is_zero(omega->exact)
                          ? (nsd_setting){NSD_ONE, NSD_ONE, caller}
                          : (nsd_setting){low_ball(omega->value.ball), up_ball(omega->value.ball), caller};
    return NSD_OK;
}

static void drop_kept(nsd_solver *solver)
{
    nsd_certificates_free(solver->kept, solver->decomposition.charts.count);
    solver->kept = NULL;
}

static void drop_charts(nsd_solver *solver)
{
    drop_kept(solver);
    nsd_tally_clear(&solver->tally);
    nsd_decomposition_clear(&solver->decomposition);
    solver->fine = false;
}

void nsd_solver_close(nsd_solver *solver)
{
    drop_charts(solver);
    acb_clear(solver->omega.value.ball);
    nsd_model_clear(&solver->model);
}

bool nsd_solver_knows_size(const nsd_solver *solver)
{
    const nsd_outcome *total = &solver->tally.total;
    return !bound_less(low_ball(total->value), bound_shift(nsd_outcome_error(total), 2));
}

nsd_pass nsd_solver_pass(const nsd_solver *solver, const nsd_request *request)
{
    return (nsd_pass){.goal = {.setting = solver->setting,
                               .mode = request->mode,
                               .fine = solver->fine,
                               .positions = request->keep_whole},
                      .budget = {.work = request->work,
                                 .max_probes = 1e7 + 2e4 * solver->decomposition.charts.count +
                                               2e4 * (double)request->digits,
                                 .max_points = request->max_evaluations - (double)request->work->evaluations,
                                 .max_seconds = MAX_SECONDS},
                      .keep = request->keep_whole};
}

/* Runs a pass towards `aim`. The tally changes only if the pass ends with a value. */
static nsd_status run_pass(nsd_solver *solver, nsd_pass *pass, nsd_bound aim, bool *has_value,
                           nsd_message *message)
{
    const int count = solver->decomposition.charts.count;
    nsd_bound *tolerances = flint_malloc(((size_t)count + 1) * sizeof *tolerances);
    nsd_tally_share(tolerances, &solver->tally, aim);
    pass->tolerances = tolerances;
    nsd_tally tally;
    nsd_tally_init(&tally, &solver->decomposition);
    const nsd_status status = nsd_pass_run(&tally, pass, &solver->omega, message);
    flint_free(tolerances);
    *has_value = status == NSD_OK && bound_is_finite(nsd_outcome_error(&tally.total));
    if (!*has_value) {
        nsd_tally_clear(&tally);
        nsd_certificates_free(pass->kept, count);
        return status;
    }
    nsd_tally_clear(&solver->tally);
    solver->tally = tally;
    drop_kept(solver);
    solver->kept = pass->kept;
    return NSD_OK;
}

/* A tally of nothing but errors, as large as the charts are guessed to be. */
static void guess_sizes(nsd_solver *solver)
{
    nsd_tally_init(&solver->tally, &solver->decomposition);
    for (int k = 0; k < solver->decomposition.charts.count; k++)
        solver->tally.charts[k].truncation =
            nsd_guess_size(&solver->decomposition.charts.items[k], solver->setting.high);
    nsd_tally_add_up(&solver->tally);
}

/* Rough passes in doubles, for as long as they bring the size closer. */
static nsd_status survey_charts(nsd_solver *solver, const nsd_request *request, nsd_message *message)
{
    guess_sizes(solver);
    const nsd_outcome *total = &solver->tally.total;
    if (request->caller != NULL && request->caller->in_double == NULL)
        return NSD_OK;
    for (int round = 0; round < MAX_SURVEYS; round++) {
        nsd_pass pass = nsd_solver_pass(solver, request);
        pass.goal.mode = NSD_DOUBLE;
        pass.goal.rough = true;
        pass.goal.positions = pass.keep = false;
        /* Beyond this, the sum itself would be out of reach. */
        pass.budget.max_seconds = MAX_SECONDS / (request->mode == NSD_DOUBLE ? 10 : 500);
        bool has_value = false;
        const nsd_status status = run_pass(
            solver, &pass, bound_shift(nsd_outcome_error(total), -11 - 4 * round), &has_value, message);
        if (status != NSD_OK && (round == 0 || !pass.budget.exceeded))
            return status;
        if (!has_value || nsd_solver_knows_size(solver) ||
            bound_less(total->truncation, bound_shift(total->rounding, 4)) ||
            bound_less(nsd_outcome_error(total), request->abs_tol))
            break;
    }
    return NSD_OK;
}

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
        pass.budget.max_seconds = searching ? fmin(max_seconds, MAX_SEARCH_SECONDS) : max_seconds;
        if (pass.budget.max_seconds < MAX_SECONDS)
            pass.budget.max_probes /= 5;
        bool has_value = false;
        const nsd_status status = run_pass(solver, &pass, aim, &has_value, message);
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

typedef struct {
    nsd_strategy strategies[NSD_MAX_STRATEGIES + 2];
    int count, next;
    bool explained; /* the message is about the domain itself, not about a fan that leaves it */
} attempts;

static nsd_status chart_and_survey(nsd_solver *solver, attempts *tried, const nsd_request *request,
                                   nsd_message *message)
{
    drop_charts(solver);
    solver->strategy = tried->strategies[tried->next++];

    const nsd_stop stop = {nsd_work_is_stopped, request->work};
    const nsd_status status = nsd_decompose(&solver->decomposition, &solver->integrand, &solver->strategy,
                                            solver->omega.exact, &stop, message);
    if (status == NSD_OK && tried->next <= 2 && tried->next < tried->count &&
        solver->decomposition.atlas.cancellation > MAX_CANCELLATION) {
        tried->strategies[tried->count++] = solver->strategy;
        return chart_and_survey(solver, tried, request, message);
    }
    return status == NSD_OK ? survey_charts(solver, request, message) : status;
}

/* Notes why an attempt failed. Returns true if the next is worth making. */
static bool move_on(attempts *tried, nsd_status *status, const nsd_solver *solver, const nsd_request *request,
                    const nsd_message *cause, nsd_message *message)
{
    const bool inside = !solver->decomposition.atlas.reaches_outside;
    if (!tried->explained)
        *message = *cause;
    tried->explained |= inside;
    if (!inside)
        *status = NSD_INACCURATE;
    return *status != NSD_INVALID && tried->next < tried->count && !nsd_work_is_stopped(request->work);
}

nsd_status nsd_solver_survey(nsd_solver *solver, const nsd_request *request, nsd_message *message)
{
    attempts tried = {0};
    tried.count =
        nsd_list_strategies(tried.strategies, &solver->integrand, solver->omega.exact, request->keep_whole);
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
    attempts tried = {0};
    tried.count =
        nsd_list_strategies(tried.strategies, &solver->integrand, solver->omega.exact, request->keep_whole);
    for (;;) {
        nsd_message cause = {{0}};
        nsd_status status = chart_and_survey(solver, &tried, request, &cause);
        const long long surveyed = request->work->evaluations;
        if (status == NSD_OK) {
            if (nsd_solver_knows_size(solver))
                nsd_answer_offer(answer, &solver->tally.total, false);
            status = refine(answer, solver, request, MAX_SECONDS, &cause);
            if (status != NSD_OK && request->work->evaluations > surveyed && rescue(answer, solver, request))
                return NSD_OK;
        }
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
