#include "fixed/sum.h"

#include "fixed/scheme.h"

enum { GUARD_BITS = 48, REFERENCE_BITS = 64, MAX_PASSES = 4, LEAST_LOST_BITS = 4 };

/* Rules beyond these would take hours, and are refused unless the caller sets a cap of their own. */
static const double MAX_POINTS_IN_DOUBLE = 1e11;
static const double MAX_POINTS_IN_MP = 2e8;

typedef struct {
    nsd_plan *cells;
    nsd_frequency *omega;
    const nsd_request *request;
    slong bits;
    double points;
} compilation;

static bool make_cell(nsd_cell *cell, const nsd_contribution *term, compilation *self, nsd_mode mode,
                      slong bits)
{
    nsd_cell_request rules = term->rules;
    rules.positions = self->request->keep_whole;
    /* A cell leaves a fractional power at the end of a span to the span's rule. */
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(term->region.free, k) && nsd_region_weight(&term->region, k).num != 0)
            rules.names[k] = (nsd_rule_name){NSD_RULE_PANEL, rules.names[k].points, nsd_whole(1),
                                             nsd_region_weight(&term->region, k)};
    if (!nsd_cell_compile(cell, &term->region, &rules))
        return false;
    cell->forecast.path_lost_bits = 2;
    const slong omega_bits = (slong)fmax(0, bound_log(up_ball(self->omega->value.ball)) / log(2));
    nsd_cell_refine(cell, &term->region, bits, omega_bits, mode != NSD_DOUBLE);
    nsd_constant_set(&self->omega->value, self->omega->exact,
                     FLINT_MAX(cell->phase_bits, acb_bits(self->omega->value.ball)));
    return true;
}

/* Estimates what rounding costs from three of the outermost nodes, summed again with more bits.
   Returns false if one of them has no value. */
static bool measure_rounding(nsd_cell *cell, const nsd_cell *reference, const compilation *self)
{
    const slong count = cell->axes[0].kept;
    const slong nodes[] = {0, count / 3, count - 1};
    nsd_bound total_size = NSD_ZERO;
    nsd_bound total_error = NSD_ZERO;
    acb_ptr sums = _acb_vec_init(2);
    for (slong k = 0; k < FLINT_MIN(3, count); k++) {
        nsd_task task = {.cell = cell,
                         .omega = &self->omega->value,
                         .first = nodes[k],
                         .last = nodes[k] + 1,
                         .work = self->request->work};
        nsd_bound size;
        nsd_summer_for(self->request->mode)(sums, &size, &task);
        task.cell = reference;
        nsd_sum_mp(sums + 1, &size, &task);
        acb_sub(sums, sums, sums + 1, MAG_BITS);
        total_size = up_add(total_size, size);
        total_error = up_add(total_error, acb_is_finite(sums) ? up_ball(sums) : NSD_INFINITY);
    }
    _acb_vec_clear(sums, 2);
    const double lost = (bound_log(total_error) - bound_log(total_size)) / log(2) + (double)cell->bits;
    cell->forecast.lost_bits = LEAST_LOST_BITS + fmax(0, fmin(lost, (double)cell->bits));
    return bound_is_finite(total_error);
}

static nsd_status refuse_lost_path(const nsd_request *request, const char *origin, nsd_message *message)
{
    return nsd_fail(message, NSD_INACCURATE,
                    "the rule has no value on %s%s: f or g is singular at a node%s, or the path is lost at a "
                    "branch cut or a stationary point",
                    origin[0] != '\0' ? "a path from " : "one of its paths", origin,
                    request->mode == NSD_DOUBLE ? " or beyond the range of doubles" : "");
}

static nsd_status count_points(compilation *self, const nsd_cell *cell, nsd_message *message)
{
    const nsd_request *request = self->request;
    const double usual = request->mode == NSD_DOUBLE ? MAX_POINTS_IN_DOUBLE : MAX_POINTS_IN_MP;
    const double most = isfinite(request->max_evaluations) ? request->max_evaluations : usual;
    self->points += nsd_cell_points(cell);
    if (self->points <= most)
        return NSD_OK;
    return nsd_fail(message, NSD_INACCURATE,
                    "the rule needs more than %s evaluations; --max-evaluations sets the cap",
                    nsd_number_text(most, 15).text);
}

static nsd_status add_cell(const nsd_contribution *term, void *data, nsd_message *message)
{
    compilation *self = data;
    const nsd_request *request = self->request;
    const nsd_stop stop = {nsd_work_is_stopped, request->work};
    nsd_cell *cell = flint_malloc(sizeof *cell);
    nsd_cell reference;
    const bool compiled = make_cell(cell, term, self, request->mode, self->bits);
    const bool has_reference = make_cell(&reference, term, self, NSD_MP, self->bits + REFERENCE_BITS);
    nsd_status status = count_points(self, cell, message);
    if (status == NSD_OK &&
        !(compiled && has_reference && nsd_cell_load(cell, request->mode, &stop) &&
          nsd_cell_load(&reference, NSD_MP, &stop) && measure_rounding(cell, &reference, self)))
        status = refuse_lost_path(request, nsd_region_place(&term->region, NULL).text, message);
    nsd_cell_clear(&reference);
    nsd_plan_add_cell(self->cells, cell);
    return nsd_work_is_stopped(request->work) ? NSD_INACCURATE : status;
}

nsd_status nsd_fixed_compile(nsd_plan *cells, nsd_solver *solver, const nsd_fixed_rule *rule,
                             const nsd_request *request, slong extra_bits, nsd_message *message)
{
    *cells = (nsd_plan){0};
    if (request->mode == NSD_CERTIFIED)
        return nsd_fail(message, NSD_INVALID,
                        "the fixed rules run in the modes mp and double, not certified; --bound proves their "
                        "distance from the integral");
    const slong bits = (request->digits * 3322 / 1000 + GUARD_BITS + extra_bits + 63) / 64 * 64;
    compilation self = {cells, &solver->omega, request, request->mode == NSD_DOUBLE ? 53 : bits, 0};
    return nsd_visit_contributions(solver, rule, request->work, add_cell, &self, message);
}

static nsd_status sum_once(nsd_answer *answer, nsd_solver *solver, const nsd_fixed_rule *rule,
                           const nsd_request *request, slong extra_bits, nsd_message *message)
{
    nsd_plan cells;
    nsd_status status = nsd_fixed_compile(&cells, solver, rule, request, extra_bits, message);
    if (status == NSD_OK) {
        const nsd_evaluation how = {.omega = &solver->omega.value,
                                    .caller = request->caller,
                                    .work = request->work,
                                    .last_fraction = 1};
        nsd_outcome outcome;
        acb_init(outcome.value);
        nsd_evaluate_plans(&outcome, &cells, 1, request->mode, &how);
        nsd_answer_offer(answer, &outcome, false);
        if (!acb_is_finite(outcome.value))
            status = refuse_lost_path(request, "", message);
        acb_clear(outcome.value);
    }
    nsd_plan_clear(&cells);
    return status;
}

nsd_status nsd_fixed_sum(nsd_answer *answer, nsd_solver *solver, const nsd_fixed_rule *rule,
                         const nsd_request *request, nsd_message *message)
{
    slong extra_bits = 0;
    for (int pass = 0; pass < (request->mode == NSD_DOUBLE ? 1 : MAX_PASSES); pass++) {
        const nsd_status status = sum_once(answer, solver, rule, request, extra_bits, message);
        if (status != NSD_OK || nsd_request_is_met(request, answer->value, answer->error))
            return status;
        extra_bits = 3 * extra_bits + 128;
    }
    return nsd_refuse_cancellation(answer, request, message);
}
