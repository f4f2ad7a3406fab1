#include "solve/pass.h"

#include "solve/notes.h"

/* The charts planned so far may take the first part of the budget, and the second times their even share. */
static const double LEAST_SHARE = 0.1;
static const double HEAD_START = 100;

nsd_setting nsd_setting_at(nsd_frequency *omega, const nsd_caller *caller)
{
    nsd_constant_set(&omega->value, omega->exact, 0);
    /* At omega = 0 the charts have no phase, and any frequency will do. */
    return nsd_is_zero(omega->exact)
               ? (nsd_setting){NSD_ONE, NSD_ONE, caller}
               : (nsd_setting){low_ball(omega->value.ball), up_ball(omega->value.ball), caller};
}

nsd_pass nsd_pass_for(const nsd_tally *sizes, const nsd_setting *setting, const nsd_request *request,
                      int exhaustions)
{
    const double probes = 1e7 + 2e4 * sizes->decomposition->charts.count + 2e4 * (double)request->digits;
    return (nsd_pass){.sizes = sizes,
                      .goal = {.setting = *setting, .mode = request->mode, .positions = request->keep_whole},
                      .budget = {.work = request->work,
                                 .max_probes = ldexp(probes, -2 * exhaustions),
                                 .max_points = request->max_evaluations - (double)request->work->evaluations,
                                 .max_seconds = NSD_MAX_SECONDS},
                      .keep = request->keep_whole};
}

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
    nsd_constant_set(&omega->value, omega->exact, bits);
}

static nsd_bound *share_aim(const nsd_pass *pass)
{
    const size_t count = (size_t)pass->sizes->decomposition->charts.count;
    nsd_bound *tolerances = flint_malloc((count + 1) * sizeof *tolerances);
    nsd_tally_share(tolerances, pass->sizes, pass->aim);
    return tolerances;
}

static nsd_status plan_charts(nsd_plan *plans, nsd_pass *pass, const nsd_bound *tolerances, int first,
                              int count, nsd_message *message)
{
    const nsd_charts *charts = &pass->sizes->decomposition->charts;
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
        pass->goal.tolerance = tolerances[first + k];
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

/* Sums the charts from `first` on, of which the schedule has the plans. */
static void sum_charts(nsd_schedule *schedule, int first, int count, nsd_frequency *omega,
                       const nsd_caller *caller, nsd_work *work, nsd_notes *notes)
{
    if (!schedule->plain)
        refine_frequency(omega, schedule->plans, schedule->plan_count);
    const nsd_evaluation how = {.omega = &omega->value,
                                .caller = caller,
                                .work = work,
                                .first_fraction = (double)first / count,
                                .last_fraction = (double)(first + schedule->plan_count) / count,
                                .timed = notes != NULL};
    nsd_schedule_run(schedule, &how);
    if (notes != NULL)
        nsd_notes_take(notes, schedule, first);
}

static nsd_status plan_and_sum(nsd_tally *tally, nsd_pass *pass, nsd_frequency *omega, nsd_message *message)
{
    const int all = tally->decomposition->charts.count;
    const int at_once = pass->keep ? all : NSD_CHARTS_AT_ONCE;
    nsd_work *work = pass->budget.work;
    nsd_bound *tolerances = share_aim(pass);
    nsd_status status = NSD_OK;
    for (int first = 0; first < all && status == NSD_OK; first += at_once) {
        const int count = FLINT_MIN(at_once, all - first);
        nsd_plan *plans = flint_calloc((size_t)count, sizeof *plans);
        nsd_schedule schedule = {0};
        status = plan_charts(plans, pass, tolerances, first, count, message);
        if (status == NSD_OK && nsd_schedule_open(&schedule, plans, count, pass->goal.mode, work)) {
            sum_charts(&schedule, first, all, omega, pass->goal.setting.caller, work, pass->notes);
            nsd_collect(tally->charts + first, &schedule);
        } else {
            acb_indeterminate(tally->charts[first].value);
        }
        nsd_schedule_close(&schedule);
        if (atomic_load(&work->state) != NSD_RUNNING)
            status = NSD_INACCURATE;
        if (pass->keep)
            pass->kept = plans;
        else
            nsd_plans_free(plans, count);
    }
    flint_free(tolerances);
    return status;
}

nsd_status nsd_pass_run(nsd_tally *tally, nsd_pass *pass, nsd_frequency *omega, nsd_message *message)
{
    nsd_tally fresh;
    nsd_tally_init(&fresh, pass->sizes->decomposition);
    const nsd_status status = plan_and_sum(&fresh, pass, omega, message);
    if (status == NSD_OK)
        nsd_tally_add_up(&fresh);
    pass->exhausted =
        status != NSD_OK && pass->budget.exceeded && pass->budget.points <= pass->budget.max_points;
    pass->has_value = status == NSD_OK && bound_is_finite(nsd_outcome_error(&fresh.total));
    if (pass->has_value) {
        nsd_tally_clear(tally);
        *tally = fresh;
        return NSD_OK;
    }
    nsd_plans_free(pass->kept, fresh.decomposition->charts.count);
    pass->kept = NULL;
    nsd_tally_clear(&fresh);
    return status;
}

struct nsd_kept_pass {
    nsd_plan *plans;
    nsd_schedule schedule;
    nsd_tally tally;
    nsd_plain_tally *plain; /* serves in its place where it can */
    bool scaled;            /* its cells hold omega */
    double relative;        /* an error that the request accepts, for each unit of size */
};

static nsd_kept_pass *unplanned_pass(const nsd_decomposition *decomposition)
{
    nsd_kept_pass *kept = flint_calloc(1, sizeof *kept);
    kept->plans = flint_calloc((size_t)decomposition->charts.count, sizeof *kept->plans);
    nsd_tally_init(&kept->tally, decomposition);
    return kept;
}

/* Returns the pass, or frees it. */
static nsd_kept_pass *scheduled(nsd_kept_pass *kept, bool planned, const nsd_request *request)
{
    const nsd_decomposition *decomposition = kept->tally.decomposition;
    if (!planned || !nsd_schedule_open(&kept->schedule, kept->plans, decomposition->charts.count, NSD_DOUBLE,
                                       request->work)) {
        nsd_kept_pass_free(kept);
        return NULL;
    }
    kept->plain = nsd_plain_tally_new(&kept->schedule, decomposition);
    nsd_request relative = *request;
    relative.abs_tol = NSD_ZERO;
    kept->relative = 0.999 * exp(bound_log(nsd_request_target(&relative, NSD_ONE)));
    return kept;
}

nsd_kept_pass *nsd_pass_keep(nsd_pass *pass, const nsd_request *request)
{
    const nsd_decomposition *decomposition = pass->sizes->decomposition;
    nsd_kept_pass *kept = unplanned_pass(decomposition);
    nsd_bound *tolerances = share_aim(pass);
    nsd_message ignored;
    pass->goal.reused = true;
    const nsd_status status =
        plan_charts(kept->plans, pass, tolerances, 0, decomposition->charts.count, &ignored);
    flint_free(tolerances);
    return scheduled(kept, status == NSD_OK, request);
}

nsd_kept_pass *nsd_pass_scout(nsd_scout *scout, const nsd_decomposition *decomposition,
                              const nsd_scout_goal *goal, const nsd_request *request)
{
    nsd_kept_pass *kept = unplanned_pass(decomposition);
    kept->scaled = goal->scaled;
    kept = scheduled(kept, nsd_scout_charts(kept->plans, scout, &decomposition->charts, goal), request);
    if (kept == NULL || kept->plain != NULL)
        return kept;
    /* Its cells have no balls. */
    nsd_kept_pass_free(kept);
    return NULL;
}

void nsd_kept_pass_free(nsd_kept_pass *kept)
{
    if (kept == NULL)
        return;
    nsd_plain_tally_free(kept->plain);
    nsd_schedule_close(&kept->schedule);
    nsd_plans_free(kept->plans, kept->tally.decomposition->charts.count);
    nsd_tally_clear(&kept->tally);
    flint_free(kept);
}

bool nsd_kept_pass_survey(nsd_tally *tally, nsd_kept_pass *kept, nsd_frequency *omega, nsd_work *work)
{
    nsd_schedule *schedule = &kept->schedule;
    sum_charts(schedule, 0, schedule->plan_count, omega, NULL, work, NULL);
    (void)nsd_plain_tally_add_up(kept->plain, schedule);
    for (int k = 0; k < schedule->plan_count; k++) {
        const nsd_plain_outcome *plain = nsd_plain_tally_chart(kept->plain, k);
        if (!isfinite(plain->value->re + plain->value->im + plain->truncation + plain->rounding))
            return false;
        nsd_outcome *chart = &kept->tally.charts[k];
        acb_set_d_d(chart->value, plain->value->re, plain->value->im);
        chart->truncation = up_of(plain->truncation);
        chart->rounding = up_of(plain->rounding);
    }
    nsd_tally_add_up(&kept->tally);
    if (!nsd_outcome_knows_size(&kept->tally.total))
        return false;
    const nsd_tally found = kept->tally;
    kept->tally = *tally;
    *tally = found;
    return true;
}

bool nsd_kept_pass_run(nsd_answer *answer, nsd_outcome *total, nsd_kept_pass *kept, nsd_frequency *omega,
                       const nsd_request *request)
{
    nsd_schedule *schedule = &kept->schedule;
    for (int k = 0; kept->scaled && k < schedule->plan_count; k++)
        nsd_scout_rescale(&kept->plans[k]);
    sum_charts(schedule, 0, schedule->plan_count, omega, request->caller, request->work, request->notes);
    if (kept->plain == NULL) {
        nsd_collect(kept->tally.charts, schedule);
        nsd_tally_add_up(&kept->tally);
        nsd_outcome_set(total, &kept->tally.total);
        return false;
    }
    const nsd_plain_outcome sum = nsd_plain_tally_add_up(kept->plain, schedule);
    const nsd_plain_value z = *sum.value;
    const double error = sum.truncation + sum.rounding;
    const bool met = error <= kept->relative * (sqrt(z.re * z.re + z.im * z.im) - error);
    acb_set_d_d(met ? answer->value : total->value, z.re, z.im);
    if (met) {
        answer->error = up_of(error);
        answer->proven = false;
    } else {
        total->truncation = up_of(sum.truncation);
        total->rounding = up_of(sum.rounding);
    }
    return met;
}
