#include "solve/pass.h"

/* The charts planned so far may take the first part of the budget, and the second times their even share. */
static const double LEAST_SHARE = 0.1;
static const double HEAD_START = 100;

void nsd_certificates_free(nsd_certificate *certificates, int count)
{
    for (int k = 0; certificates != NULL && k < count; k++)
        nsd_certificate_clear(&certificates[k]);
    flint_free(certificates);
}

static void refine_frequency(nsd_frequency *omega, const nsd_certificate *certificates, int count)
{
    slong bits = 0;
    for (int c = 0; c < count; c++)
        for (int k = 0; k < certificates[c].summand_count; k++)
            bits = FLINT_MAX(bits, certificates[c].summands[k].cell.phase_bits);
    if (omega->exact != NULL)
        nsd_constant_set(&omega->value, omega->exact, bits);
}

static nsd_status plan_charts(nsd_certificate *certificates, nsd_pass *pass, const nsd_charts *charts,
                              int first, int count, nsd_message *message)
{
    nsd_status status = NSD_OK;
    const nsd_budget whole = pass->budget;
    pass->budget.cells = 0;
    for (int k = 0; k < count && status == NSD_OK; k++) {
        /* Of many charts, the first few show whether all of them are within reach. */
        const double share = charts->count <= HEAD_START
                                 ? 1
                                 : fmin(1, LEAST_SHARE + HEAD_START * (double)(first + k) / charts->count);
        pass->budget.max_probes = share * whole.max_probes;
        pass->budget.max_seconds = share * whole.max_seconds;
        pass->goal.tolerance = pass->tolerances[first + k];
        status =
            nsd_plan_chart(&certificates[k], &charts->items[first + k], &pass->goal, &pass->budget, message);
    }
    pass->budget.max_probes = whole.max_probes;
    pass->budget.max_seconds = whole.max_seconds;
    return status;
}

nsd_status nsd_pass_run(nsd_tally *tally, nsd_pass *pass, nsd_frequency *omega, nsd_message *message)
{
    const nsd_charts *charts = &tally->decomposition->charts;
    const int batch = pass->keep ? charts->count : NSD_BATCH;
    nsd_status status = NSD_OK;
    for (int first = 0; first < charts->count && status == NSD_OK; first += batch) {
        const int count = FLINT_MIN(batch, charts->count - first);
        nsd_certificate *certificates = flint_calloc((size_t)count, sizeof *certificates);
        status = plan_charts(certificates, pass, charts, first, count, message);
        if (status == NSD_OK) {
            refine_frequency(omega, certificates, count);
            const nsd_evaluation how = {.mode = pass->goal.mode,
                                        .omega = &omega->value,
                                        .caller = pass->goal.setting.caller,
                                        .work = pass->budget.work,
                                        .first_fraction = (double)first / charts->count,
                                        .last_fraction = (double)(first + count) / charts->count};
            nsd_evaluate_certificates(tally->charts + first, certificates, count, &how);
            if (atomic_load(&pass->budget.work->state) != NSD_RUNNING)
                status = NSD_INACCURATE;
        }
        if (pass->keep && status == NSD_OK)
            pass->kept = certificates;
        else
            nsd_certificates_free(certificates, count);
    }
    if (status == NSD_OK)
        nsd_tally_add_up(tally);
    return status;
}

nsd_certificate *nsd_pass_load(nsd_pass *pass, const nsd_charts *charts, nsd_message *message)
{
    nsd_certificate *certificates = flint_calloc((size_t)charts->count, sizeof *certificates);
    const nsd_stop stop = {nsd_work_is_stopped, pass->budget.work};
    bool loaded = plan_charts(certificates, pass, charts, 0, charts->count, message) == NSD_OK;
    for (int c = 0; c < charts->count; c++)
        for (int k = 0; k < certificates[c].summand_count && loaded; k++)
            loaded = nsd_cell_load(&certificates[c].summands[k].cell, pass->goal.mode, &stop);
    if (loaded)
        return certificates;
    nsd_certificates_free(certificates, charts->count);
    return NULL;
}
