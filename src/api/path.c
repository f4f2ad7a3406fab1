/* The descent path on one ray, on its own. */
#include "api/call.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/leading.h"
#include "fixed/follow.h"
#include "fixed/suits.h"
#include "fixed/trace.h"

enum { P, RHO, DRHO, WEIGHT, COLUMNS };
enum { SPARE_BITS = 32, GUARD_BITS = 512, MAX_ATTEMPTS = 4 };

/* The ray as an integral on a line of its own. It points into itself. */
typedef struct {
    nsd_domain line;
    nsd_patch patch;
    nsd_chart chart;
    nsd_region region;
    nsd_expr rho; /* in the leg's variable */
} ray;

static nsd_status read_reals(nsd_expr *values, int wanted, nsd_graph *graph, const nsd_source *source,
                             const char *text, const char *label, nsd_message *message)
{
    int count = 0;
    if (text == NULL)
        return nsd_fail(message, NSD_INVALID, "%s is missing", label);
    const nsd_status status =
        nsd_constants_parse(values, &count, NSD_MAX_DIMENSION, graph, source, text, label, message);
    if (status != NSD_OK)
        return status;
    if (count != wanted)
        return nsd_fail(message, NSD_INVALID, "%s takes %d number%s here, not %d", label, wanted,
                        wanted == 1 ? "" : "s", count);
    for (int k = 0; k < count; k++)
        if (nsd_constant_sign(values[k]) == NSD_SIGN_UNKNOWN)
            return nsd_fail(message, NSD_INVALID, "%s must be real, not '%s'", label,
                            nsd_show(nsd_span_of(text)).text);
    return NSD_OK;
}

static nsd_status read_direction(nsd_expr *unit, const nsd_model *model, const nsd_source *source,
                                 const char *text, nsd_message *message)
{
    const int dimension = model->domain.dimension;
    nsd_expr angles[NSD_MAX_DIMENSION] = {NULL};
    const nsd_status status =
        read_reals(angles, FLINT_MAX(1, dimension - 1), model->graph, source, text, "angles", message);
    if (status != NSD_OK)
        return status;
    nsd_direction(unit, angles, FLINT_MAX(2, dimension));
    if (dimension == 1 && nsd_constant_sign(unit[1]) != 0)
        return nsd_fail(message, NSD_INVALID, "on a line the angle is 0 or pi, not '%s'",
                        nsd_show(nsd_span_of(text)).text);
    return NSD_OK;
}

/* Takes the branches, and the power of the variable, that hold next to the foot. */
static bool resolve_foot(nsd_chart *chart)
{
    nsd_charts pieces = {0};
    nsd_charts resolved = {0};
    nsd_message unused;
    const bool regular = nsd_cut_at_singularities(&pieces, chart, &unused) == NSD_OK && pieces.count == 1 &&
                         nsd_resolve_ends(&resolved, pieces.items, NULL, &unused) == NSD_OK &&
                         resolved.count == 1 && (resolved.items[0].undamped | resolved.items[0].rough) == 0;
    if (regular)
        *chart = resolved.items[0];
    nsd_charts_clear(&pieces);
    nsd_charts_clear(&resolved);
    /* The branches were chosen from samples; their guards prove them at the foot. */
    const nsd_leading guards = nsd_find_leading(nsd_mul(chart->amplitude, chart->guards), 0);
    acb_ptr foot = _acb_vec_init(NSD_VARIABLES + 1);
    nsd_evaluate_ball(foot + NSD_VARIABLES, guards.rest, foot, GUARD_BITS);
    const bool proved = acb_is_finite(foot + NSD_VARIABLES);
    _acb_vec_clear(foot, NSD_VARIABLES + 1);
    return regular && proved;
}

/* From the centre the ray leads outwards, and from anywhere else inwards, as from the boundary. */
static bool make_ray(ray *out, const nsd_integrand *integrand, const nsd_expr *unit, nsd_expr start)
{
    nsd_graph *graph = integrand->phase->graph;
    nsd_expr zero = nsd_integer(graph, 0);
    nsd_expr u = nsd_variable(graph, 0);
    nsd_expr values[NSD_VARIABLES] = {NULL};
    nsd_expr rho = values[NSD_DISTANCE] = nsd_constant_sign(start) == 0 ? u : nsd_sub(start, u);
    for (int k = 0; k < integrand->domain->dimension; k++)
        values[k] = nsd_mul(rho, unit[k]);
    out->line = (nsd_domain){.dimension = 1, .centre = {zero}};
    nsd_expr one = nsd_integer(graph, 1);
    nsd_expr length = nsd_mul(rho == u ? one : start, nsd_exact_double(graph, 0x1p-40));
    out->patch =
        (nsd_patch){.lower = {zero}, .upper = {length}, .offset = {u}, .distance = u, .jacobian = one};
    const nsd_integrand along = {
        .domain = &out->line, .amplitude = one, .phase = nsd_substitute(integrand->phase, values)};
    out->chart = nsd_chart_of_patch(&along, &out->patch);
    if (nsd_is_undefined(out->chart.phase) || !resolve_foot(&out->chart) ||
        out->chart.phase->kind != NSD_REAL)
        return false;
    out->rho = nsd_at(rho, 0, out->chart.parameter[0]);
    out->chart.parameter[0] = u;
    const nsd_region whole = nsd_region_of(&out->chart);
    return nsd_region_descend(&out->region, &whole, 0, 1, INFINITY);
}

typedef struct {
    nsd_points *table;
    const ray *along;
    const nsd_rule *rule; /* in balls */
    nsd_follower follower;
    acb_srcptr omega;
    slong prec;
    bool proven;
} tabulation;

static void add_row(acb_srcptr values, void *data)
{
    tabulation *self = data;
    const nsd_leg *leg = self->along->region.legs;
    const slong prec = self->prec;
    arb_srcptr node = self->rule->ball_nodes + self->table->rows;
    arb_srcptr weight = self->rule->ball_weights + self->table->rows;
    acb_ptr row = nsd_points_append(self->table);
    if (row == NULL)
        return;
    acb_t d;
    acb_t factor;
    acb_init(d);
    acb_init(factor);
    acb_set(d, values);
    self->proven = nsd_follow_to(d, &self->follower, node, prec) && self->proven;
    acb_set_arb(row + WEIGHT, weight);
    arb_pow_ui(acb_realref(row + P), node, (ulong)leg->order, prec);
    arb_div(acb_realref(row + P), acb_realref(row + P), acb_realref(self->omega), prec);
    arb_abs(acb_realref(row + P), acb_realref(row + P));
    nsd_evaluate_on_leg(row + RHO, self->along->rho, leg, d, prec);
    /* dq / dp = q / (order * p). */
    nsd_evaluate_on_leg(row + DRHO, nsd_div(nsd_derivative(self->along->rho, 0), leg->slope), leg, d, prec);
    acb_mul_arb(factor, self->follower.stretch, node, prec);
    acb_div(factor, factor, row + P, prec);
    acb_div_si(factor, factor, leg->order, prec);
    acb_mul(row + DRHO, row + DRHO, factor, prec);
    acb_clear(d);
    acb_clear(factor);
}

/* Returns false if the path was lost. */
static bool tabulate(nsd_points *table, const ray *along, nsd_frequency *omega, nsd_trace trace)
{
    const nsd_leg *leg = along->region.legs;
    const nsd_stop stop = {nsd_work_is_stopped, trace.work};
    tabulation self = {.table = table,
                       .along = along,
                       .omega = omega->value.ball,
                       .prec = trace.bits + SPARE_BITS,
                       .proven = true};
    self.rule = nsd_rule_acquire(&trace.rule, NSD_CERTIFIED, self.prec, &stop);
    if (self.rule == NULL)
        return false;
    nsd_constant_set(&omega->value, omega->exact, self.prec);
    acb_t stretch;
    acb_init(stretch);
    acb_set_si_si(stretch, 0, leg->turn);
    acb_div(stretch, stretch, self.omega, self.prec);
    acb_root_ui(stretch, stretch, (ulong)leg->order, self.prec);
    nsd_follower_init(&self.follower, leg, stretch, trace.work);
    trace.omega = &omega->value;
    trace.visit = add_row;
    trace.visit_data = &self;
    const bool traced = nsd_trace_leg(&along->region, &trace);
    table->certified = self.proven;
    nsd_follower_clear(&self.follower);
    acb_clear(stretch);
    nsd_rule_release(self.rule);
    return traced && table->rows == (size_t)trace.rule.points;
}

static bool has_digits(const nsd_points *table, const nsd_request *request)
{
    for (size_t k = 0; k < table->rows * COLUMNS; k++)
        if (!nsd_request_is_met(request, table->entries + k, up_radius(table->entries + k)))
            return false;
    return true;
}

static void empty(nsd_points *table, const nsd_options *options)
{
    static const char *const names[COLUMNS] = {"p", "rho", "drho", "weight"};
    nsd_points_reset(table, names, COLUMNS, options->mode, nsd_options_digits(options));
}

static nsd_status follow_ray(nsd_points *table, const ray *along, nsd_frequency *omega, long count,
                             const nsd_options *options, const nsd_request *request)
{
    nsd_trace trace = {
        .rule = {NSD_RULE_DESCENT, count, nsd_whole(along->region.legs[0].order), nsd_whole(0)},
        .mode = request->mode == NSD_DOUBLE ? NSD_DOUBLE : NSD_MP,
        .bits = FLINT_MAX(64, request->digits * 3322 / 1000 + SPARE_BITS),
        .work = request->work};
    bool traced = false;
    bool accurate = false;
    for (int attempt = 0; !accurate && attempt < (trace.mode == NSD_DOUBLE ? 1 : MAX_ATTEMPTS); attempt++) {
        empty(table, options);
        traced = tabulate(table, along, omega, trace);
        accurate = has_digits(table, request);
        trace.bits *= 2;
    }
    const bool wants_proof = request->mode == NSD_CERTIFIED || options->bound;
    table->certified = table->certified && wants_proof;
    if (!traced)
        return nsd_fail(
            &table->message, NSD_INACCURATE,
            "the path is lost after %zu of its points: it meets a singularity or a branch cut of g, or a "
            "stationary point; a larger omega or fewer points make it shorter",
            table->rows);
    if (wants_proof && !table->certified)
        return nsd_fail(
            &table->message, NSD_INACCURATE,
            "the points are not proved to lie on the path: it passes too close to a singularity or a "
            "branch cut of g, or to a stationary point");
    return accurate
               ? NSD_OK
               : nsd_fail(&table->message, NSD_INACCURATE, "rounding leaves the path fewer than %ld digits%s",
                          request->digits, trace.mode == NSD_DOUBLE ? "; use the mode mp" : "");
}

static nsd_status find_ray(ray *out, const nsd_solver *solver, const nsd_source *source, const char *angles,
                           const char *start, nsd_message *message)
{
    nsd_expr unit[NSD_MAX_DIMENSION] = {NULL};
    nsd_expr foot[NSD_MAX_DIMENSION] = {NULL};
    nsd_status status = nsd_require_real_phase(solver->model, "a descent path", message);
    if (status == NSD_OK)
        status = read_direction(unit, solver->model, source, angles, message);
    if (status == NSD_OK)
        status = read_reals(foot, 1, solver->model->graph, source, start, "start", message);
    if (status != NSD_OK)
        return status;
    if (nsd_constant_sign(foot[0]) < 0)
        return nsd_fail(message, NSD_INVALID, "start is a distance, so it cannot be negative");
    if (nsd_is_zero(solver->omega.exact))
        return nsd_fail(message, NSD_INVALID, "there is no descent path at omega = 0");
    if (!make_ray(out, solver->integrand, unit, foot[0]))
        return nsd_fail(message, NSD_INACCURATE,
                        "no descent path starts there: along the ray, g is constant, singular or not real");
    return NSD_OK;
}

/* At omega = 1 the values of p are those of the Gauss rule itself. */
static nsd_status open_for_path(nsd_solver *solver, const nsd_source *source, nsd_message *message)
{
    if (nsd_source_place(source, NSD_KEY_OMEGA).text != NULL)
        return nsd_solver_open(solver, NULL, source, NULL, message);
    nsd_source *copy = nsd_source_copy(source);
    nsd_status status = copy != NULL ? nsd_source_store(copy, NSD_KEY_OMEGA, nsd_span_of("omega"),
                                                        nsd_span_of("1"), 0, 0, message)
                                     : nsd_fail(message, NSD_INVALID, "out of memory");
    if (status == NSD_OK)
        status = nsd_solver_open(solver, NULL, copy, NULL, message);
    nsd_source_free(copy);
    return status;
}

nsd_status nsd_path(nsd_points *path, const nsd_problem *problem, const char *angles, const char *start,
                    long count, const nsd_options *options)
{
    options = nsd_options_or_default(options);
    empty(path, options);
    if (count < 1 || count > NSD_MAX_GAUSS_POINTS)
        return nsd_fail(&path->message, NSD_INVALID, "the number of points must be from 1 to %d, not %ld",
                        NSD_MAX_GAUSS_POINTS, count);
    const nsd_problem phase_only = {.source = problem->source};
    nsd_call_state call;
    nsd_solver solver;
    nsd_status status = nsd_call_begin(&call, &phase_only, options, &path->message);
    if (status == NSD_OK)
        status = open_for_path(&solver, problem->source, &path->message);
    if (status != NSD_OK)
        return status;
    ray along = {0};
    status = find_ray(&along, &solver, problem->source, angles, start, &path->message);
    if (status == NSD_OK)
        status = follow_ray(path, &along, &solver.omega, count, options, &call.request);
    nsd_solver_close(&solver);
    return nsd_call_end(&call, status, &path->message);
}
