#include "api/call.h"

static const char *missing_amplitude(const nsd_caller *caller, nsd_mode mode)
{
    if (mode == NSD_CERTIFIED)
        return caller->in_acb == NULL ? "acb" : NULL;
    if (mode == NSD_MP)
        return caller->in_mpc == NULL ? "mpc" : NULL;
    return caller->in_double == NULL ? "double" : NULL;
}

nsd_status nsd_call_begin(nsd_call_state *call, const nsd_problem *problem, const nsd_options *options,
                          nsd_message *message)
{
    call->work = (nsd_work){.start = nsd_seconds(),
                            .timeout = options->timeout,
                            .cancel = options->cancel,
                            .progress = options->progress,
                            .cancel_data = options->cancel_data,
                            .progress_data = options->progress_data,
                            .owner = pthread_self(),
                            .threads = nsd_thread_count(options->jobs)};
    const nsd_caller *caller = nsd_caller_is_set(&problem->caller) ? &problem->caller : NULL;
    call->request = (nsd_request){
        .mode = options->mode,
        .digits = nsd_options_digits(options),
        .abs_tol = low_mag(options->abs_tol),
        .max_evaluations = options->max_evaluations > 0 ? (double)options->max_evaluations : INFINITY,
        .caller = caller,
        .work = &call->work};
    const char *missing = caller != NULL ? missing_amplitude(caller, options->mode) : NULL;
    if (caller != NULL && missing == NULL && options->bound)
        missing = missing_amplitude(caller, NSD_CERTIFIED);
    if (missing == NULL)
        return NSD_OK;
    return nsd_fail(message, NSD_INVALID,
                    "these options need the amplitude from nsd_problem_set_amplitude_%s", missing);
}

nsd_status nsd_call_end(const nsd_call_state *call, nsd_status status, nsd_message *message)
{
    if (status == NSD_OK) {
        message->text[0] = '\0';
        return NSD_OK;
    }
    if (atomic_load(&call->work.state) == NSD_RUNNING)
        return status;
    return nsd_fail(message, NSD_INACCURATE, "%s before the digits were reached",
                    atomic_load(&call->work.state) == NSD_TIMED_OUT ? "the timeout ran out"
                                                                    : "the work was cancelled");
}
