#include "chart/integrand.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"

#include <stdlib.h>

void nsd_integrands_push(nsd_integrands *list, const nsd_integrand *integrand)
{
    list->items = flint_realloc(list->items, (size_t)(list->count + 1) * sizeof *integrand);
    list->items[list->count++] = *integrand;
}

void nsd_integrands_clear(nsd_integrands *list)
{
    flint_free(list->items);
    *list = (nsd_integrands){0};
}

static nsd_expr square_of(nsd_graph *graph, int variable)
{
    return nsd_power(nsd_variable(graph, variable), nsd_whole(2));
}

/* The sum with r^2 for its squares of the offsets, or NULL if they are not all there alike. */
static nsd_expr with_distance(nsd_expr sum, int dimension)
{
    nsd_graph *graph = sum->graph;
    nsd_expr first = nsd_take_terms(&sum, square_of(graph, 0));
    /* Only rationals and inputs are multiplied out again, where the variables separate. */
    if (nsd_is_zero(first) || (first->operation != NSD_RATIONAL && first->inputs == 0))
        return NULL;
    for (int k = 1; k < dimension; k++)
        if (nsd_take_terms(&sum, square_of(graph, k)) != first)
            return NULL;
    return nsd_add(sum, nsd_mul(first, square_of(graph, NSD_DISTANCE)));
}

static nsd_expr distance_rule(nsd_rewriter *self, nsd_expr e)
{
    const int dimension = *(const int *)self->data;
    const unsigned coordinates = nsd_bit(dimension) - 1;
    if ((e->variables & coordinates) != coordinates)
        return e;
    e = nsd_rewrite_operands(self, e);
    if (e->operation != NSD_SUM)
        return e;
    nsd_expr found = with_distance(e, dimension);
    if (found != NULL || e->depth > 6)
        return found != NULL ? found : e;
    /* Multiplied out, the distance from another point would cancel near that point. */
    found = with_distance(nsd_expand(e), dimension);
    return found != NULL && (found->variables & coordinates) == 0 ? found : e;
}

static nsd_integrand integrand_at(nsd_integrand integrand, const nsd_expr *x)
{
    int dimension = integrand.domain->dimension;
    integrand.amplitude = nsd_substitute(integrand.amplitude, x);
    integrand.phase = nsd_substitute(integrand.phase, x);
    if (integrand.others != NULL)
        integrand.others = nsd_substitute(integrand.others, x);
    if (integrand.discarded != NULL)
        integrand.discarded = nsd_substitute(integrand.discarded, x);
    nsd_watch_coefficients(integrand.amplitude);
    nsd_watch_coefficients(integrand.phase);
    if (dimension > 1) {
        integrand.amplitude = nsd_rewrite_with(distance_rule, &dimension, integrand.amplitude);
        integrand.phase = nsd_rewrite_with(distance_rule, &dimension, integrand.phase);
    }
    return integrand;
}

nsd_integrand nsd_integrand_of(const nsd_model *model, const nsd_caller *caller)
{
    nsd_graph *graph = model->graph;
    const int dimension = model->domain.dimension;
    nsd_expr x[NSD_VARIABLES] = {NULL};
    for (int k = 0; k < dimension; k++)
        x[k] = nsd_add(
            model->surface.count == 2 ? nsd_variable(graph, NSD_OTHER_POINT + k) : model->domain.centre[k],
            model->domain.shape == NSD_CONTOUR ? nsd_complex_variable(graph) : nsd_variable(graph, k));
    nsd_integrand integrand = integrand_at((nsd_integrand){.domain = &model->domain,
                                                           .amplitude = model->amplitude,
                                                           .phase = model->phase,
                                                           .model = model,
                                                           .caller_power = nsd_whole(0)},
                                           x);
    if (caller != NULL && nsd_caller_is_set(caller)) {
        x[dimension] = nsd_variable(graph, NSD_DISTANCE);
        nsd_expr own = nsd_mul(nsd_power(x[dimension], caller->power), nsd_call(x, dimension + 1));
        integrand.amplitude = nsd_mul(integrand.amplitude, own);
        integrand.caller_power = caller->power;
    }
    return integrand;
}

nsd_expr nsd_integrand_in_full(const nsd_integrand *integrand)
{
    nsd_expr omega =
        integrand->unit_frequency ? nsd_integer(integrand->phase->graph, 1) : integrand->model->omega;
    return nsd_mul(integrand->amplitude, nsd_oscillator(omega, integrand->phase));
}

static nsd_expr at_centre(nsd_expr e)
{
    nsd_expr zeros[NSD_VARIABLES];
    for (int k = 0; k < NSD_VARIABLES; k++)
        zeros[k] = nsd_integer(e->graph, 0);
    return nsd_substitute(e, zeros);
}

static bool is_centred(nsd_expr e)
{
    nsd_expr r = nsd_variable(e->graph, NSD_DISTANCE);
    bool centred = nsd_at(e, NSD_DISTANCE, nsd_neg(r)) != e;
    nsd_list critical = {0};
    nsd_list_critical(&critical, e);
    for (int k = 0; k < critical.count && !centred; k++) {
        const unsigned variables = critical.items[k]->variables;
        centred = nsd_has(variables, NSD_DISTANCE) ||
                  ((variables & (variables - 1)) != 0 && nsd_vanishes(at_centre(critical.items[k])));
    }
    nsd_list_clear(&critical);
    return centred;
}

static bool is_smooth(nsd_expr e)
{
    return nsd_at(e, NSD_DISTANCE, nsd_neg(nsd_variable(e->graph, NSD_DISTANCE))) == e &&
           !nsd_is_undefined(at_centre(e));
}

bool nsd_integrand_is_centred(const nsd_integrand *integrand)
{
    nsd_expr f = integrand->amplitude;
    if (nsd_integrand_is_curved(integrand))
        return integrand->sheet->nearness != NSD_FAR && integrand->domain == &integrand->sheet->domain;
    /* A smooth denominator such as 1 + r^2 is no reason for polar coordinates. */
    return is_centred(integrand->phase) ||
           (!(is_smooth(f) && nsd_depends_on(f, NSD_DISTANCE)) && is_centred(f));
}

bool nsd_integrand_is_smooth(const nsd_integrand *integrand)
{
    nsd_expr f = integrand->amplitude;
    nsd_expr g = integrand->phase;
    return is_smooth(f) && is_smooth(g) && !nsd_contains(f, NSD_CALLER) &&
           !nsd_contains_trait(f, NSD_PIECEWISE) && !nsd_contains_trait(g, NSD_PIECEWISE) &&
           !nsd_is_undefined(at_centre(
               nsd_derivative(nsd_without_distance(nsd_add(f, g), integrand->domain->dimension), 0)));
}

nsd_expr nsd_without_distance(nsd_expr e, int dimension)
{
    nsd_expr square = square_of(e->graph, 0);
    for (int k = 1; k < dimension; k++)
        square = nsd_add(square, square_of(e->graph, k));
    return nsd_at(e, NSD_DISTANCE, nsd_sqrt(square));
}

nsd_integrand nsd_integrand_moved(const nsd_integrand *integrand, nsd_domain *moved, const nsd_expr *offset)
{
    *moved = *integrand->domain;
    nsd_expr x[NSD_VARIABLES] = {NULL};
    for (int k = 0; k < moved->dimension; k++) {
        moved->centre[k] = nsd_add(moved->centre[k], offset[k]);
        x[k] = nsd_add(offset[k], nsd_variable(offset[k]->graph, k));
    }
    nsd_integrand copy = *integrand;
    copy.domain = moved;
    copy.amplitude = nsd_without_distance(copy.amplitude, moved->dimension);
    copy.phase = nsd_without_distance(copy.phase, moved->dimension);
    if (copy.others != NULL)
        copy.others = nsd_without_distance(copy.others, moved->dimension);
    if (copy.discarded != NULL)
        copy.discarded = nsd_without_distance(copy.discarded, moved->dimension);
    return integrand_at(copy, x);
}

bool nsd_integrand_is_plane_wave(nsd_expr gradient[NSD_MAX_DIMENSION], const nsd_integrand *integrand)
{
    nsd_expr rest = integrand->phase;
    bool linear = integrand->domain->shape != NSD_CONTOUR &&
                  !nsd_depends_on(integrand->phase, NSD_DISTANCE) && integrand->phase->kind == NSD_REAL;
    for (int k = 0; k < integrand->domain->dimension && linear; k++) {
        gradient[k] = nsd_derivative(integrand->phase, k);
        linear = nsd_is_constant(gradient[k]) && !nsd_is_undefined(gradient[k]);
        rest = nsd_sub(rest, nsd_mul(gradient[k], nsd_variable(rest->graph, k)));
    }
    /* A constant derivative alone would pass a sawtooth such as atan(tan(x)). */
    return linear && nsd_vanishes(nsd_sub(rest, at_centre(integrand->phase)));
}

static nsd_expr level_rule(nsd_rewriter *self, nsd_expr e)
{
    const nsd_expr *direction = self->data;
    if ((e->variables & (nsd_bit(NSD_LEVEL) - 1)) == 0)
        return e;
    if (e->operation != NSD_SUM && e->operation != NSD_VARIABLE)
        return nsd_rewrite_operands(self, e);
    nsd_expr rest = nsd_collect_terms(e);
    nsd_expr slope[2];
    for (int k = 0; k < 2; k++)
        slope[k] = nsd_take_terms(&rest, nsd_variable(e->graph, k));
    const int k = nsd_is_zero(direction[0]);
    if (nsd_is_zero(slope[k]) || abs(nsd_constant_sign(direction[k])) != 1 ||
        !nsd_vanishes(nsd_sub(nsd_mul(slope[0], direction[1]), nsd_mul(slope[1], direction[0]))))
        return nsd_rewrite_operands(self, e);
    return nsd_add(nsd_rewrite(self, rest),
                   nsd_mul(nsd_div(slope[k], direction[k]), nsd_variable(e->graph, NSD_LEVEL)));
}

nsd_expr nsd_in_levels(nsd_expr e, const nsd_expr *direction)
{
    nsd_expr copy[] = {direction[0], direction[1]};
    return nsd_rewrite_with(level_rule, copy, e);
}

nsd_chart nsd_chart_of_patch(const nsd_integrand *integrand, const nsd_patch *patch)
{
    const int dimension = integrand->domain->dimension;
    nsd_chart chart = {.variables = nsd_bit(dimension) - 1,
                       .domain = integrand->domain,
                       .sheet = integrand->sheet,
                       .patch = patch};
    nsd_expr values[NSD_VARIABLES] = {NULL};
    for (int k = 0; k < dimension; k++) {
        chart.lower[k] = patch->lower[k];
        chart.upper[k] = patch->upper[k];
        chart.parameter[k] = nsd_variable(integrand->phase->graph, k);
        values[k] = patch->offset[k];
    }
    values[NSD_DISTANCE] = patch->distance;
    if (patch->level != NULL)
        values[NSD_LEVEL] = patch->level;
    chart.phase = patch->along_wave != NULL ? nsd_add(at_centre(integrand->phase), patch->along_wave)
                                            : nsd_substitute(integrand->phase, values);
    chart.amplitude = nsd_mul(nsd_substitute(integrand->amplitude, values), patch->jacobian);
    chart.amplitude = nsd_spread_inner_inputs(chart.amplitude);
    chart.phase = nsd_spread_inputs(chart.phase);
    chart.unit_frequency = integrand->unit_frequency;
    if (integrand->others != NULL)
        chart.other_waves = nsd_mul(nsd_substitute(integrand->others, values), patch->jacobian);
    chart.radius = patch->positive;
    chart.guards = patch->positive != NULL ? nsd_guard(patch->positive) : nsd_integer(chart.phase->graph, 1);
    return chart;
}
