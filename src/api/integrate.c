#include "api/call.h"

#include "api/explain.h"
#include "fixed/sum.h"

#include <string.h>

static nsd_status solve_with(nsd_answer *answer, char **explanation, nsd_cache *cache,
                             const nsd_source *source, const nsd_request *request, nsd_message *message)
{
    nsd_solver solver;
    nsd_status status = nsd_solver_open_for(&solver, cache, source, request, message);
    if (status != NSD_OK)
        return status;
    status = nsd_solve(answer, &solver, request, message);
    if (request->notes != NULL)
        *explanation = nsd_explain(&solver, request);
    nsd_solver_close(&solver);
    return status;
}

/* `explanation` is set if the request takes notes. */
static nsd_status solve(nsd_answer *answer, char **explanation, const nsd_problem *problem,
                        const nsd_request *request, nsd_message *message)
{
    nsd_cache_slot *slot = problem->slot;
    const bool shared = pthread_mutex_trylock(&slot->lock) == 0;
    nsd_cache *cache = shared && slot->cache != NULL ? slot->cache : nsd_cache_new();
    const nsd_status status = solve_with(answer, explanation, cache, problem->source, request, message);
    if (shared) {
        slot->cache = cache;
        (void)pthread_mutex_unlock(&slot->lock);
    } else {
        nsd_cache_free(cache);
    }
    return status;
}

/* Replaces an estimate by the proven distance from a certified value. */
static nsd_status prove_distance(nsd_answer *answer, const nsd_problem *problem, const nsd_request *request,
                                 nsd_message *message)
{
    nsd_request finer = *request;
    finer.mode = NSD_CERTIFIED;
    finer.notes = NULL;
    finer.digits = request->digits + 2;
    finer.abs_tol = bound_shift(request->abs_tol, -6);
    nsd_answer truth;
    nsd_answer_init(&truth);
    const nsd_status status = solve(&truth, NULL, problem, &finer, message);
    if (truth.proven) {
        acb_sub(truth.value, truth.value, answer->value, MAG_BITS);
        answer->error = up_add(up_ball(truth.value), truth.error);
        answer->proven = true;
    }
    nsd_answer_clear(&truth);
    return status;
}

static nsd_status sum_fixed_rule(nsd_answer *answer, const nsd_problem *problem, const nsd_options *options,
                                 const nsd_request *request, nsd_message *message)
{
    if (options->bound && options->fixed.part != NSD_PART_ALL)
        return nsd_fail(message, NSD_INVALID,
                        "--bound needs --part all: a single part has no integral to be compared with");
    nsd_solver solver;
    nsd_status status = nsd_solver_open(&solver, NULL, problem->source, request->caller, message);
    if (status != NSD_OK)
        return status;
    status = nsd_fixed_sum(answer, &solver, &options->fixed, request, message);
    nsd_solver_close(&solver);
    if (!options->bound || !acb_is_finite(answer->value))
        return status;
    /* The digits are those of the rule's own sum, however far that is from the integral. */
    nsd_message cause = {{0}};
    (void)prove_distance(answer, problem, request, &cause);
    if (answer->proven || status != NSD_OK)
        return status;
    return nsd_fail(message, NSD_INACCURATE, "the rule's distance from the integral is not proved: %s",
                    cause.text);
}

static nsd_status integrate(nsd_answer *answer, char **explanation, const nsd_problem *problem,
                            const nsd_options *options, const nsd_request *request, nsd_message *message)
{
    if (options->fixed.requested) {
        *explanation = options->explain ? strdup("strategy: the fixed rule that was asked for\n") : NULL;
        return sum_fixed_rule(answer, problem, options, request, message);
    }
    const nsd_status status = solve(answer, explanation, problem, request, message);
    if (!options->bound || answer->proven || request->mode == NSD_CERTIFIED || !acb_is_finite(answer->value))
        return status;
    nsd_message cause = {{0}};
    const nsd_status proof = prove_distance(answer, problem, request, &cause);
    if (answer->proven && nsd_request_is_met(request, answer->value, answer->error))
        return NSD_OK;
    if (status != NSD_OK)
        return status;
    return nsd_fail(message, NSD_INACCURATE, "the bound falls short of the digits: %s",
                    proof != NSD_OK ? cause.text : "the estimate was too small");
}

nsd_status nsd_integrate(nsd_result *result, const nsd_problem *problem, const nsd_options *options)
{
    options = nsd_options_or_default(options);
    nsd_result_reset(result, options->mode, nsd_options_digits(options));
    nsd_call_state call;
    nsd_answer answer;
    nsd_answer_init(&answer);
    nsd_status status = nsd_call_begin(&call, problem, options, &result->message);
    nsd_notes notes = {0};
    call.request.notes = options->explain ? &notes : NULL;
    if (status == NSD_OK)
        status = integrate(&answer, &result->explanation, problem, options, &call.request, &result->message);
    nsd_notes_clear(call.request.notes);
    if (status != NSD_INVALID && acb_is_finite(answer.value))
        nsd_result_store(result, answer.value, &answer.error, answer.proven);
    nsd_answer_clear(&answer);
    result->status = nsd_call_end(&call, status, &result->message);
    result->evaluations = call.work.evaluations;
    result->seconds = nsd_seconds() - call.work.start;
    return result->status;
}
