#include "solve/request.h"

#include <float.h>

void nsd_answer_init(nsd_answer *answer)
{
    acb_init(answer->value);
    arf_nan(arb_midref(acb_realref(answer->value)));
    answer->error = NSD_INFINITY;
    answer->proven = false;
}

void nsd_answer_clear(nsd_answer *answer)
{
    acb_clear(answer->value);
}

void nsd_answer_take(nsd_answer *answer, const nsd_outcome *outcome, bool proven)
{
    acb_set(answer->value, outcome->value);
    answer->error = nsd_outcome_error(outcome);
    answer->proven = proven;
}

void nsd_answer_offer(nsd_answer *answer, const nsd_outcome *outcome, bool proven)
{
    const nsd_bound error = nsd_outcome_error(outcome);
    const bool first_proof = proven && !answer->proven && bound_less(error, up_ball(outcome->value));
    const bool smaller = (proven || !answer->proven) && !bound_less(answer->error, error);
    if (bound_is_finite(error) && (first_proof || smaller))
        nsd_answer_take(answer, outcome, proven);
}

nsd_bound nsd_request_target(const nsd_request *request, nsd_bound size)
{
    const nsd_bound relative = low_div(size, up_pow(up_of(10), nsd_whole(request->digits)));
    const nsd_bound target = low_mul(bound_max(relative, request->abs_tol), low_of(0.9));
    return request->mode == NSD_DOUBLE ? low_sub(target, bound_shift(size, -52)) : target;
}

bool nsd_request_is_met(const nsd_request *request, const acb_t value, nsd_bound error)
{
    return acb_is_finite(value) &&
           !bound_less(nsd_request_target(request, low_sub(low_ball(value), error)), error);
}

bool nsd_request_allows_rescue(const nsd_request *request)
{
    return request->mode == NSD_DOUBLE && request->digits <= DBL_DIG && !request->keep_whole &&
           !request->shallow && (request->caller == NULL || request->caller->in_mpc != NULL);
}

nsd_status nsd_refuse_cancellation(const nsd_answer *answer, const nsd_request *request, nsd_message *message)
{
    if (request->mode == NSD_DOUBLE && acb_is_finite(answer->value) &&
        bound_less(answer->error, low_ball(answer->value)))
        return nsd_fail(message, NSD_INACCURATE,
                        "rounding in doubles leaves fewer than %ld digits; ask for fewer, or use the mode mp",
                        request->digits);
    return nsd_fail(
        message, NSD_INACCURATE,
        "the integral is zero, or so small that its parts cancel in all the digits that were computed; "
        "give an absolute tolerance (--abs-tol)%s",
        request->mode == NSD_DOUBLE ? ", or use the mode mp" : "");
}
