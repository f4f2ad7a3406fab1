#include "solve/solver.h"

#include "expr/constant.h"

static nsd_status take_compiled(nsd_solver *solver, nsd_input_set inputs, nsd_message *message)
{
    nsd_cached *cached =
        nsd_cache_take(solver->cache, solver->source, inputs, solver->caller, solver->hasty, message);
    solver->cached = cached;
    if (cached == NULL)
        return NSD_INVALID;
    solver->model = &cached->compiled.model;
    solver->integrand = cached->compiled.integrands.items;
    nsd_graph *graph = solver->model->graph;
    nsd_frequency *omega = &solver->omega;
    omega->exact = solver->model->omega;
    nsd_graph_forget_balls(graph);
    if (omega->exact->operation != NSD_INPUT ||
        !nsd_value_round(&omega->value, nsd_bound_value(graph, omega->exact->index)))
        nsd_constant_set(&omega->value, omega->exact, 0);
    const nsd_rough_frequency rough = nsd_rough_frequency_of(omega->value.re);
    if (rough.index != cached->rough.index || rough.sign != cached->rough.sign)
        nsd_bind_rough_frequency(graph, rough);
    cached->rough = rough;
    return NSD_OK;
}

static void give_back(nsd_solver *solver)
{
    nsd_end_attempt(solver);
    if (solver->cached != NULL)
        nsd_cache_give_back(solver->cache);
    solver->cached = NULL;
    solver->attempt = NULL;
}

/* The coordinates of an element pay as inputs only with the scout. */
static nsd_input_set nodes_of(const nsd_source *view)
{
    return view != NULL ? nsd_source_choice(view)->inputs : 0;
}

static nsd_status open_solver(nsd_solver *solver, nsd_cache *cache, const nsd_source *source, int element,
                              const nsd_caller *caller, bool hasty, nsd_message *message)
{
    const bool names_mesh = nsd_source_mesh(source, 0).file != NULL;
    nsd_source *view = names_mesh ? nsd_source_choose(source, element, message) : NULL;
    if (names_mesh && view == NULL)
        return NSD_INVALID;
    *solver = (nsd_solver){.cache = cache != NULL ? cache : nsd_cache_new(),
                           .owns_cache = cache == NULL,
                           .hasty = hasty,
                           .is_whole_mesh = names_mesh && nsd_whole_mesh(view) != NULL,
                           .source = names_mesh ? view : source,
                           .view = view,
                           .caller = caller};
    const nsd_input_set inputs = hasty ? NSD_ALL_INPUTS : ~nodes_of(view);
    const nsd_status status = take_compiled(solver, cache != NULL ? inputs : 0, message);
    if (status != NSD_OK)
        nsd_solver_close(solver);
    return status;
}

nsd_status nsd_solver_open(nsd_solver *solver, nsd_cache *cache, const nsd_source *source,
                           const nsd_caller *caller, nsd_message *message)
{
    return open_solver(solver, cache, source, NSD_AS_TYPED, caller, false, message);
}

nsd_status nsd_solver_open_for(nsd_solver *solver, nsd_cache *cache, const nsd_source *source,
                               const nsd_request *request, nsd_message *message)
{
    return nsd_solver_open_element(solver, cache, source, NSD_AS_TYPED, request, message);
}

nsd_status nsd_solver_open_element(nsd_solver *solver, nsd_cache *cache, const nsd_source *source,
                                   int element, const nsd_request *request, nsd_message *message)
{
    return open_solver(solver, cache, source, element, request->caller, request->mode == NSD_DOUBLE, message);
}

void nsd_solver_close(nsd_solver *solver)
{
    give_back(solver);
    acb_clear(solver->omega.value.ball);
    acb_clear(solver->total.value);
    if (solver->owns_cache)
        nsd_cache_free(solver->cache);
    nsd_mesh_sum_clear(&solver->mesh);
    nsd_source_free(solver->view);
}

static nsd_status solve_again(nsd_answer *answer, nsd_solver *solver, nsd_input_set inputs,
                              const nsd_request *request, nsd_message *message)
{
    give_back(solver);
    solver->exhaustions = 0;
    const nsd_status status = take_compiled(solver, inputs, message);
    return status == NSD_OK ? nsd_solve(answer, solver, request, message) : status;
}

/* Values can let a formula simplify in ways that no condition sees, so what fails with inputs is tried
 * without. */
nsd_status nsd_solve(nsd_answer *answer, nsd_solver *solver, const nsd_request *request, nsd_message *message)
{
    const nsd_operation form = solver->omega.exact->operation;
    if (form != NSD_INPUT && form != NSD_RATIONAL && acb_contains_zero(solver->omega.value.ball))
        return nsd_fail(message, NSD_INACCURATE, "omega cannot be told from zero");
    if (solver->is_whole_mesh)
        return nsd_sum_mesh(answer, &solver->mesh, solver->source, request, message);
    if (solver->cached->digits != request->digits) {
        nsd_value digits = {0};
        nsd_value_set_decimal(&digits, request->digits, 0);
        nsd_bind(solver->model->graph, NSD_INPUT_DIGITS, &digits);
        solver->cached->digits = request->digits;
    }
    if (nsd_try_scout(answer, solver, request))
        return NSD_OK;
    const nsd_input_set inputs = solver->model->inputs;
    if ((inputs & nodes_of(solver->view)) != 0)
        return solve_again(answer, solver, inputs & ~nodes_of(solver->view), request, message);
    solver->suspects = 0;
    nsd_status status = NSD_OK;
    const bool unsuited = nsd_make_attempts(&status, answer, solver, request, message);
    if (status == NSD_OK || solver->failed_audit || (solver->suspects & inputs) == 0 ||
        nsd_work_is_stopped(request->work))
        return status;
    return solve_again(answer, solver, unsuited ? inputs & ~solver->suspects : 0, request, message);
}
