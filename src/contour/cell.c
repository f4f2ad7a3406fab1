#include "contour/cell.h"

#include "contour/recentre.h"
#include "expr/calculus.h"
#include "expr/constant.h"

#include <math.h>

static nsd_axis *add_axis(nsd_cell *cell, int variable, const nsd_cell_request *request)
{
    nsd_axis *axis = &cell->axes[cell->axis_count++];
    axis->variable = variable;
    axis->name = request->names[variable];
    acb_init(axis->origin.ball);
    acb_init(axis->width.ball);
    return axis;
}

static nsd_expr shifted(nsd_expr e, const nsd_expr *shift, const nsd_cell_request *request, bool is_divisor)
{
    e = nsd_substitute(e, shift);
    return request->exact_terms > 0 ? nsd_with_steady_divisors(e, is_divisor) : e;
}

/* The r that the caller's amplitude is given, or 0 without one. */
static nsd_expr distance_of_call(nsd_expr amplitude)
{
    nsd_expr distance = nsd_integer(amplitude->graph, 0);
    nsd_list parts = {0};
    nsd_list_parts(&parts, amplitude);
    for (int k = 0; k < parts.count; k++)
        if (parts.items[k]->operation == NSD_CALLER)
            distance = parts.items[k]->operands[parts.items[k]->count - 1].node;
    nsd_list_clear(&parts);
    return distance;
}

/* Coordinate k in space, or after the last of them r. */
static nsd_expr position_of(const nsd_region *region, int k)
{
    const nsd_chart *chart = region->chart;
    const bool is_distance = k == nsd_chart_space(chart);
    /* Along a contour the distance is no holomorphic function. */
    if (is_distance && chart->domain->shape == NSD_CONTOUR)
        return nsd_integer(region->phase->graph, 0);
    /* On a surface it is a root, and only the amplitude holds the branch that the legs continue. */
    if (is_distance && chart->sheet != NULL)
        return distance_of_call(region->amplitude);
    nsd_expr variables[NSD_VARIABLES];
    nsd_region_chart_variables(variables, region);
    return nsd_substitute(nsd_chart_position(chart, is_distance ? NSD_DISTANCE : k), variables);
}

/* Returns the number of outputs. */
static int add_legs(nsd_cell *cell, nsd_output *outputs, int *level_of, const nsd_region *region,
                    const nsd_expr *shift, const nsd_cell_request *request)
{
    int count = 0;
    for (int j = region->leg_count - 1; j >= 0; j--) {
        const nsd_leg *leg = &region->legs[j];
        const int level = level_of[leg->variable] = cell->axis_count;
        nsd_axis *axis = add_axis(cell, leg->variable, request);
        axis->order = leg->order;
        axis->turn = leg->turn;
        axis->folds = leg->folds;
        axis->bends = nsd_depends_on(leg->scale, leg->variable);
        outputs[count++] = (nsd_output){shifted(leg->scale, shift, request, true), level, &axis->scale};
        outputs[count++] =
            (nsd_output){axis->bends ? shifted(leg->slope, shift, request, true) : NULL, level, &axis->slope};
    }
    return count;
}

/* True for a lone leg that bends, and alike at all points of the spans. As the outer loop it is followed
 * once. */
static bool has_one_path(const nsd_region *region)
{
    const nsd_leg *leg = region->legs;
    return region->leg_count == 1 && leg->scale->variables == nsd_bit(leg->variable) &&
           nsd_is_constant(region->phase);
}

bool nsd_cell_compile(nsd_cell *cell, const nsd_region *region, const nsd_cell_request *request)
{
    nsd_graph *graph = region->phase->graph;
    *cell = (nsd_cell){.unit_frequency = region->chart->unit_frequency,
                       .fixed_phase_expr = nsd_integer(graph, 0)};
    acb_init(cell->fixed_phase.ball);
    cell->axes = flint_calloc((size_t)__builtin_popcount(region->free) + (size_t)region->leg_count,
                              sizeof *cell->axes);
    int level_of[NSD_MAX_DIMENSION] = {0};
    nsd_expr shift[NSD_VARIABLES] = {NULL};
    nsd_output outputs[2 * NSD_MAX_DIMENSION + NSD_VARIABLES + 2];
    const bool leg_first = request->phase_outside && has_one_path(region);
    int count = leg_first ? add_legs(cell, outputs, level_of, region, shift, request) : 0;
    const unsigned outer = region->free & (request->phase_outside ? region->phase->variables : ~0U);
    for (int turn = 2 * NSD_MAX_DIMENSION - 1; turn >= 0; turn--) {
        const int k = turn % NSD_MAX_DIMENSION;
        if (!nsd_has(turn >= NSD_MAX_DIMENSION ? outer : region->free & ~outer, k))
            continue;
        level_of[k] = cell->axis_count;
        if (nsd_depends_on(region->phase, k))
            cell->phase_level = cell->axis_count;
        nsd_axis *axis = add_axis(cell, k, request);
        if (request->recentre)
            shift[k] = nsd_add(region->spans[k].lower, nsd_variable(graph, k));
        axis->recentred = request->recentre;
    }
    if (!leg_first)
        count = add_legs(cell, outputs, level_of, region, shift, request);
    nsd_expr phase = nsd_substitute(region->phase, shift);
    if (nsd_is_constant(phase)) {
        cell->fixed_phase_expr = phase;
        phase = nsd_integer(graph, 0);
    } else if (request->recentre) {
        phase = nsd_from_origin(&cell->fixed_phase_expr, phase, request->exact_terms);
    }
    outputs[count++] = (nsd_output){nsd_is_zero(phase) ? NULL : phase, -1, &cell->phase};
    outputs[count++] = (nsd_output){
        shifted(nsd_region_regular_part(region, region->free), shift, request, false), -1, &cell->amplitude};
    cell->dimension = nsd_chart_space(region->chart);
    for (int k = 0; request->positions && k <= cell->dimension; k++)
        outputs[count++] =
            (nsd_output){nsd_substitute(position_of(region, k), shift), -1, &cell->position[k]};
    cell->tape = nsd_tape_compile(outputs, count, level_of, false);
    return cell->tape != NULL && !nsd_is_undefined(cell->fixed_phase_expr);
}

void nsd_cell_refine(nsd_cell *cell, const nsd_region *region, slong bits, slong omega_bits, bool balls)
{
    cell->bits = bits;
    if (balls)
        nsd_tape_refine(cell->tape, bits);
    for (int k = 0; k < cell->axis_count && cell->axes[k].order == 0; k++) {
        nsd_axis *axis = &cell->axes[k];
        const nsd_real_span *span = &region->spans[axis->variable];
        if (!axis->recentred)
            nsd_constant_set(&axis->origin, span->lower, bits);
        nsd_constant_set(&axis->width, nsd_sub(span->upper, span->lower), bits);
    }
    /* Far more bits than a pair of doubles holds, so that the pair never depends on a cache. */
    nsd_constant_set(&cell->fixed_phase, cell->fixed_phase_expr, 64);
    const slong size_bits = FLINT_MAX(
        0, FLINT_MIN(arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(cell->fixed_phase.ball))), 100000));
    cell->phase_bits = FLINT_MAX(170, bits + omega_bits + size_bits + 16);
    nsd_constant_set(&cell->fixed_phase, cell->fixed_phase_expr, cell->phase_bits);
}

static double node_value(const nsd_rule *rule, nsd_mode mode, slong k)
{
    if (mode == NSD_DOUBLE)
        return rule->double_nodes[k];
    return mode == NSD_MP ? mpfr_get_d(rule->mp_nodes + k, MPFR_RNDN)
                          : arf_get_d(arb_midref(rule->ball_nodes + k), ARF_RND_NEAR);
}

bool nsd_cell_load(nsd_cell *cell, nsd_mode mode, const nsd_stop *stop)
{
    for (int k = 0; k < cell->axis_count; k++) {
        nsd_axis *axis = &cell->axes[k];
        if (axis->rule != NULL)
            continue;
        axis->rule = nsd_rule_acquire(&axis->name, mode, cell->bits, stop);
        if (axis->rule == NULL)
            return false;
        axis->kept = axis->rule->points;
        const double end = axis->order > 0 ? pow(axis->folds, 1.0 / axis->order) * (1 - 1e-6) : INFINITY;
        while (axis->kept > 0 && node_value(axis->rule, mode, axis->kept - 1) > end)
            axis->kept--;
    }
    return true;
}

double nsd_cell_points(const nsd_cell *cell)
{
    double points = 1;
    for (int k = 0; k < cell->axis_count; k++)
        points *= (double)(cell->axes[k].rule != NULL ? cell->axes[k].kept : cell->axes[k].name.points);
    return points;
}

void nsd_cell_clear(nsd_cell *cell)
{
    for (int k = 0; k < cell->axis_count; k++) {
        acb_clear(cell->axes[k].origin.ball);
        acb_clear(cell->axes[k].width.ball);
        if (cell->axes[k].rule != NULL)
            nsd_rule_release(cell->axes[k].rule);
    }
    flint_free(cell->axes);
    acb_clear(cell->fixed_phase.ball);
    nsd_tape_free(cell->tape);
}

void nsd_cell_free(nsd_cell *cell)
{
    if (cell != NULL && !cell->in_one_block)
        nsd_cell_clear(cell);
    flint_free(cell);
}
