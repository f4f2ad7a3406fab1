/* Unbounded fans whose rays are scaled so that a homogeneous phase is the same on all of them. */
#include "strategy/table.h"

#include "chart/sampler.h"
#include "expr/calculus.h"
#include "expr/leading.h"

static void normalise_rays(nsd_chart *chart)
{
    nsd_graph *graph = chart->phase->graph;
    if (!chart->patch->is_fan || chart->upper[0] != NULL || !nsd_is_zero(chart->lower[0]) ||
        chart->rough != 0)
        return;
    nsd_expr u = nsd_variable(graph, 0);
    nsd_expr start = nsd_at(chart->phase, 0, chart->lower[0]);
    nsd_expr growth = nsd_sub(chart->phase, start);
    const nsd_ratio order = nsd_explicit_power(growth, 0);
    nsd_expr slope = nsd_div(growth, nsd_power(u, order));
    if (order.num <= 0 || nsd_is_constant(slope) || nsd_depends_on(slope, 0))
        return;
    const bool negative = nsd_sign_inside(chart, slope) < 0;
    nsd_expr size = negative ? nsd_neg(slope) : slope;
    nsd_expr stretch = nsd_power(size, nsd_ratio_div(nsd_whole(-1), order));
    const nsd_ratio power = nsd_explicit_power(chart->amplitude, 0);
    nsd_expr rest = nsd_div(chart->amplitude, nsd_power(u, power));
    chart->amplitude = rest;
    nsd_expr factors[] = {nsd_power(u, power), nsd_power(stretch, nsd_ratio_add(power, nsd_whole(1)))};
    nsd_chart_change(chart, 0, nsd_mul(u, stretch), nsd_product(graph, factors, 2), chart->lower[0], NULL);
    chart->guards = nsd_mul(chart->guards, nsd_guard(size));
    chart->phase = nsd_add(start, nsd_scale(nsd_power(u, order), nsd_whole(negative ? -1 : 1)));
}

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    const bool has_rays = !traits->bounded && traits->integrand->domain->dimension > 1;
    return has_rays && (traits->polar || traits->centred) ? NSD_LIKELY : NSD_USELESS;
}

const nsd_strategy nsd_by_rays = {.name = "rays",
                                  .summary =
                                      "polar coordinates out to infinity, with each ray scaled by the phase",
                                  .applies = applies,
                                  .style = NSD_SIGNED_FANS,
                                  .reshape = normalise_rays};
