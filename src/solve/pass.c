#include "solve/pass.h"

/* The charts planned so far may take the first part of the budget, and the second times their even share. */
static const double LEAST_SHARE = 0.1;
static const double HEAD_START = 100;

void nsd_plans_free(nsd_plan *plans, int count)
{
    for (int k = 0; plans != NULL && k < count; k++)
        nsd_plan_clear(&plans[k]);
    flint_free(plans);
}

static void refine_frequency(nsd_frequency *omega, const nsd_plan *plans, int count)
{
    slong bits = 0;
    for (int c = 0; c < count; c++)
        for (int k = 0; k < plans[c].cell_count; k++)
            bits = FLINT_MAX(bits, plans[c].cells[k]->phase_bits);
    if (omega->exact != NULL)
        nsd_constant_set(&omega->value, omega->exact, bits);
}

static nsd_status plan_charts(nsd_plan *plans, nsd_pass *pass, const nsd_charts *charts, int first, int count,
                              nsd_message *message)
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
        const nsd_chart *chart = &charts->items[first + k];
        nsd_tree *root = nsd_plan_root(chart, pass->goal.extra_bits);
        nsd_expectation expected;
        status = nsd_plan_chart(&expected, root, chart, &pass->goal, &pass->budget, message);
        plans[k] = nsd_plan_of(root, expected);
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
        nsd_plan *plans = flint_calloc((size_t)count, sizeof *plans);
        status = plan_charts(plans, pass, charts, first, count, message);
        if (status == NSD_OK) {
            refine_frequency(omega, plans, count);
            const nsd_evaluation how = {.mode = pass->goal.mode,
                                        .omega = &omega->value,
                                        .caller = pass->goal.setting.caller,
                                        .work = pass->budget.work,
                                        .first_fraction = (double)first / charts->count,
                                        .last_fraction = (double)(first + count) / charts->count};
            nsd_evaluate_plans(tally->charts + first, plans, count, &how);
            if (atomic_load(&pass->budget.work->state) != NSD_RUNNING)
                status = NSD_INACCURATE;
        }
        if (pass->keep && status == NSD_OK)
            pass->kept = plans;
        else
            nsd_plans_free(plans, count);
    }
    if (status == NSD_OK)
        nsd_tally_add_up(tally);
    return status;
}

nsd_plan *nsd_pass_load(nsd_pass *pass, const nsd_charts *charts, nsd_message *message)
{
    nsd_plan *plans = flint_calloc((size_t)charts->count, sizeof *plans);
    const nsd_stop stop = {nsd_work_is_stopped, pass->budget.work};
    bool loaded = plan_charts(plans, pass, charts, 0, charts->count, message) == NSD_OK;
    for (int c = 0; c < charts->count; c++)
        for (int k = 0; k < plans[c].cell_count && loaded; k++)
            loaded = nsd_cell_load(plans[c].cells[k], pass->goal.mode, &stop);
    if (loaded)
        return plans;
    nsd_plans_free(plans, charts->count);
    return NULL;
}
