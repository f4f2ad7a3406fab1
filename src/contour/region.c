#include "contour/region.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/leading.h"
#include "expr/zeros.h"

enum { MAX_ORDER = 40, MAX_GROWTH = 300000 };

nsd_region nsd_region_of(const nsd_chart *chart)
{
    nsd_region region = {
        .chart = chart, .free = chart->variables, .amplitude = chart->amplitude, .phase = chart->phase};
    for (int k = 0; k < chart->domain->dimension; k++)
        region.spans[k] = nsd_span_between(chart->lower[k], chart->upper[k]);
    return region;
}

unsigned nsd_open_variables(const nsd_region *region)
{
    unsigned open = 0;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        open |= region->spans[k].open ? nsd_bit(k) : 0;
    return open & region->free;
}

nsd_real_span nsd_span_between(nsd_expr lower, nsd_expr upper)
{
    return (nsd_real_span){lower, upper != NULL ? upper : nsd_add(lower, nsd_integer(lower->graph, 1)),
                           upper == NULL};
}

nsd_expr nsd_power_of_two(nsd_graph *graph, slong exponent)
{
    return nsd_power(nsd_integer(graph, 2), nsd_whole(exponent));
}

nsd_expr nsd_span_point(const nsd_real_span *span, double fraction)
{
    if (fraction == 0 || fraction == 1)
        return fraction == 0 ? span->lower : span->upper;
    return nsd_add(span->lower, nsd_mul(nsd_exact_double(span->lower->graph, fraction),
                                        nsd_sub(span->upper, span->lower)));
}

nsd_ratio nsd_region_weight(const nsd_region *region, int variable)
{
    const nsd_ratio power = nsd_explicit_power(region->amplitude, variable);
    const bool weighted = nsd_has(region->free, variable) && nsd_is_zero(region->spans[variable].lower) &&
                          power.den > 1 && power.num > -power.den;
    return weighted ? power : nsd_whole(0);
}

nsd_expr nsd_region_regular_part(const nsd_region *region, unsigned mask)
{
    nsd_expr amplitude = region->amplitude;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        const nsd_ratio weight = nsd_has(mask, k) ? nsd_region_weight(region, k) : nsd_whole(0);
        if (weight.num != 0)
            amplitude = nsd_div(amplitude, nsd_power(nsd_variable(amplitude->graph, k), weight));
    }
    return amplitude;
}

static nsd_expr repeated_quotient(nsd_expr e, int variable, int times)
{
    const int limit = nsd_graph_size(e->graph) + MAX_GROWTH;
    for (int k = 0; k < times; k++)
        e = nsd_graph_size(e->graph) < limit ? nsd_quotient(e, variable) : nsd_undefined(e->graph);
    return e;
}

/* The sign at the foot, with the free variables inside their spans; 0 if it cannot be told. */
static int sign_at_foot(nsd_expr e, const nsd_region *region)
{
    nsd_expr values[NSD_VARIABLES] = {NULL};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_depends_on(e, k))
            values[k] = nsd_has(region->free, k) ? nsd_span_point(&region->spans[k], 0.4375)
                                                 : nsd_integer(e->graph, 0);
    nsd_expr value = nsd_substitute(e, values);
    const int sign = nsd_constant_sign(value);
    if (sign != NSD_SIGN_UNKNOWN)
        return sign;
    /* A real value may be spelled with complex parts. */
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, value, 8);
    const int real_sign = arb_is_positive(acb_realref(ball)) - arb_is_negative(acb_realref(ball));
    acb_clear(ball);
    return real_sign;
}

int nsd_region_order_at(const nsd_region *region, int variable, nsd_expr foot)
{
    int order = 1;
    for (nsd_expr derivative = nsd_derivative(region->phase, variable);
         nsd_vanishes_at(derivative, variable, foot); derivative = nsd_derivative(derivative, variable))
        if (++order > MAX_ORDER)
            return 0;
    return order;
}

bool nsd_region_descend(nsd_region *out, const nsd_region *region, int variable, int side, double folds)
{
    nsd_leg leg = {.variable = variable, .side = side, .folds = folds};
    leg.foot = side > 0 ? region->spans[variable].lower : region->spans[variable].upper;
    leg.order = nsd_region_order_at(region, variable, leg.foot);
    return leg.order > 0 && nsd_region_follow(out, region, &leg);
}

bool nsd_region_follow(nsd_region *out, const nsd_region *region, const nsd_leg *leg)
{
    nsd_graph *graph = region->phase->graph;
    const int variable = leg->variable;
    const int side = leg->side;
    const int order = leg->order;
    nsd_expr d = nsd_variable(graph, variable);
    nsd_expr foot = leg->foot;
    nsd_expr position = side > 0 ? nsd_add(foot, d) : nsd_sub(foot, d);
    nsd_expr first = nsd_derivative(region->phase, variable);
    *out = *region;
    out->free &= ~nsd_bit(variable);
    out->phase = nsd_at(region->phase, variable, foot);
    nsd_expr growth = repeated_quotient(nsd_at(region->phase, variable, position), variable, order);
    nsd_expr rate = repeated_quotient(nsd_at(first, variable, position), variable, order - 1);
    const int turn = leg->turn != 0 ? leg->turn : sign_at_foot(growth, out);
    if (turn == 0 || nsd_is_undefined(out->phase))
        return false;
    nsd_expr scale = nsd_power(nsd_scale(growth, nsd_whole(turn)), (nsd_ratio){1, order});
    nsd_expr slope = nsd_mul(nsd_scale(rate, nsd_ratio_of((long long)turn * side, order)),
                             nsd_power(scale, nsd_whole(1 - order)));

    nsd_expr amplitude = nsd_at(region->amplitude, variable, position);
    nsd_ratio power = side > 0 && nsd_is_zero(foot) ? nsd_explicit_power(amplitude, variable) : nsd_whole(0);
    if (power.num <= -power.den || power.num > 100 * power.den)
        power = nsd_whole(0);
    /* With d = q / scale, the power of d becomes the weight's power of q. */
    nsd_expr factors[] = {amplitude, nsd_power(d, nsd_ratio_neg(power)),
                          nsd_power(scale, nsd_ratio_neg(power)), nsd_power(slope, nsd_whole(-1))};
    out->amplitude = nsd_product(graph, factors, 4);
    for (int k = 0; k < out->leg_count; k++) {
        out->legs[k].scale = nsd_at(out->legs[k].scale, variable, position);
        out->legs[k].slope = nsd_at(out->legs[k].slope, variable, position);
    }
    out->legs[out->leg_count++] =
        (nsd_leg){variable, side, order, turn, foot, scale, slope, power, leg->folds};
    /* Guards must outlive what cancels. */
    return !nsd_is_undefined(out->amplitude) &&
           !(nsd_is_zero(out->amplitude) && nsd_contains(region->amplitude, NSD_GUARD));
}

void nsd_region_chart_variables(nsd_expr values[NSD_VARIABLES], const nsd_region *region)
{
    for (int k = 0; k < NSD_VARIABLES; k++)
        values[k] = NULL;
    for (int k = 0; k < region->leg_count; k++) {
        const nsd_leg *leg = &region->legs[k];
        values[leg->variable] = nsd_add(
            leg->foot, nsd_scale(nsd_variable(leg->foot->graph, leg->variable), nsd_whole(leg->side)));
    }
}

nsd_whereabouts nsd_region_place(const nsd_region *region, const double fractions[NSD_MAX_DIMENSION])
{
    nsd_expr values[NSD_MAX_DIMENSION] = {NULL};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(region->free, k))
            values[k] = nsd_span_point(&region->spans[k], fractions != NULL ? fractions[k] : 0.5);
    for (int k = 0; k < region->leg_count; k++)
        values[region->legs[k].variable] = region->legs[k].foot;
    return nsd_chart_place(region->chart, values);
}
