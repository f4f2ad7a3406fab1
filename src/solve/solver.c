#include "solve/solver.h"

#include "expr/constant.h"

enum { MAX_SURVEYS = 4 };

/* Work that the formulas put above this is refused. */
static const double MAX_SECONDS = 900;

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
    nsd_plans_free(solver->kept, solver->decomposition.charts.count);
    solver->kept = NULL;
}

void nsd_solver_drop_charts(nsd_solver *solver)
{
    drop_kept(solver);
    nsd_tally_clear(&solver->tally);
    nsd_decomposition_clear(&solver->decomposition);
    solver->fine = false;
}

void nsd_solver_close(nsd_solver *solver)
{
    nsd_solver_drop_charts(solver);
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
    const double probes = 1e7 + 2e4 * solver->decomposition.charts.count + 2e4 * (double)request->digits;
    return (nsd_pass){.goal = {.setting = solver->setting,
                               .mode = request->mode,
                               .fine = solver->fine,
                               .positions = request->keep_whole},
                      .budget = {.work = request->work,
                                 .max_probes = ldexp(probes, -2 * solver->exhaustions),
                                 .max_points = request->max_evaluations - (double)request->work->evaluations,
                                 .max_seconds = MAX_SECONDS},
                      .keep = request->keep_whole};
}

nsd_status nsd_solver_run(nsd_solver *solver, nsd_pass *pass, nsd_bound aim, bool *has_value,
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
    solver->exhaustions +=
        status != NSD_OK && pass->budget.exceeded && pass->budget.points <= pass->budget.max_points;
    *has_value = status == NSD_OK && bound_is_finite(nsd_outcome_error(&tally.total));
    if (!*has_value) {
        nsd_tally_clear(&tally);
        nsd_plans_free(pass->kept, count);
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

/* A fan's angles are summed directly at its centre, whatever omega is. This is a low guess at the time. */
static double least_seconds(const nsd_charts *charts, const nsd_request *request)
{
    double points = 0;
    for (int k = 0; k < charts->count; k++)
        if (charts->items[k].patch->is_fan)
            points +=
                pow(1 + (double)request->digits / 2, __builtin_popcount(charts->items[k].variables >> 1U));
    return points * (request->mode == NSD_DOUBLE ? 5e-9 : 1e-6);
}

nsd_status nsd_solver_survey_charts(nsd_solver *solver, const nsd_request *request, nsd_message *message)
{
    const nsd_charts *charts = &solver->decomposition.charts;
    if (request->max_evaluations == INFINITY && !bound_less(NSD_ZERO, request->abs_tol) &&
        least_seconds(charts, request) > MAX_SECONDS) {
        solver->exhaustions += 2;
        return nsd_fail(message, NSD_INACCURATE,
                        "the work is out of reach: %ld digits take too many points in %d dimensions",
                        request->digits, solver->model.domain.dimension);
    }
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
        const nsd_status status = nsd_solver_run(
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
