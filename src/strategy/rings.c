/* Circles about the centre, which a fan's own coordinates do not follow: lemma "rings" in docs/proofs.md.
   A fan becomes a sector, and arcs that are named by the point where they meet the boundary. The
   phase is constant along each arc. */
#include "strategy/rings.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/leading.h"
#include "expr/zeros.h"

/* `chart` has the distance for variable 0, which runs up to `reach`. */
static void split_from(nsd_charts *out, const nsd_chart *chart, nsd_expr reach);

/* Variable 0 becomes the fraction of the arc, and variable k the angle at which the arc starts. */
static void split_along(nsd_charts *out, const nsd_chart *chart, nsd_expr reach, int k)
{
    nsd_graph *graph = reach->graph;
    nsd_expr slope = nsd_derivative(reach, k);
    const bool rising = nsd_sign_inside(chart, slope) >= 0;
    nsd_expr start = nsd_variable(graph, k);
    nsd_expr length = nsd_sub(rising ? chart->upper[k] : chart->lower[k], start);
    nsd_expr values[NSD_VARIABLES] = {reach};
    values[k] = nsd_add(start, nsd_mul(nsd_variable(graph, 0), length));
    nsd_chart arcs = *chart;
    nsd_chart_substitute(&arcs, values, nsd_mul(slope, length));
    arcs.may_fold = true;
    nsd_charts_push(out, &arcs);
    split_from(out, chart, nsd_at(reach, k, rising ? chart->lower[k] : chart->upper[k]));
}

static void split_from(nsd_charts *out, const nsd_chart *chart, nsd_expr reach)
{
    nsd_chart part = *chart;
    if (nsd_is_constant(reach)) {
        part.upper[0] = reach;
        if (nsd_constant_sign(reach) != 0)
            nsd_charts_push(out, &part);
        return;
    }
    const int k = __builtin_ctz(reach->variables);
    nsd_list turns = {0};
    nsd_find_zeros(&turns, nsd_derivative(reach, k), k, chart->lower[k], chart->upper[k]);
    for (int j = 0; j <= turns.count; j++) {
        part.lower[k] = j > 0 ? turns.items[j - 1] : chart->lower[k];
        part.upper[k] = j < turns.count ? turns.items[j] : chart->upper[k];
        split_along(out, &part, reach, k);
    }
    nsd_list_clear(&turns);
}

void nsd_split_rings(nsd_charts *out, const nsd_chart *chart)
{
    nsd_graph *graph = chart->phase->graph;
    nsd_expr u = nsd_variable(graph, 0);
    nsd_expr reach = nsd_div(chart->patch->distance, u);
    nsd_chart fan = *chart;
    if (!chart->patch->is_fan || chart->upper[0] != nsd_integer(graph, 1) || nsd_is_constant(reach) ||
        nsd_depends_on(reach, 0)) {
        nsd_charts_push(out, chart);
        return;
    }
    nsd_expr inverse = nsd_power(reach, nsd_whole(-1));
    nsd_chart_change(&fan, 0, nsd_mul(u, inverse), inverse, chart->lower[0], chart->upper[0]);
    split_from(out, &fan, reach);
}

static bool is_monomial(nsd_expr e)
{
    nsd_expr r = nsd_variable(e->graph, NSD_DISTANCE);
    return nsd_is_constant(nsd_div(e, nsd_power(r, nsd_explicit_power(e, NSD_DISTANCE))));
}

bool nsd_has_rings(const nsd_integrand *integrand)
{
    if ((integrand->phase->variables & ~nsd_bit(NSD_DISTANCE)) != 0)
        return false;
    nsd_list all = {0};
    nsd_list_critical(&all, integrand->amplitude);
    nsd_list_critical(&all, integrand->phase);
    nsd_list_push(&all, nsd_derivative(integrand->phase, NSD_DISTANCE));
    bool found = false;
    for (int k = 0; k < all.count && !found; k++)
        found = all.items[k]->variables == nsd_bit(NSD_DISTANCE) && !is_monomial(all.items[k]);
    nsd_list_clear(&all);
    return found;
}

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    const nsd_integrand *integrand = traits->integrand;
    return traits->bounded && integrand->domain->dimension > 1 && nsd_has_rings(integrand) ? NSD_LIKELY
                                                                                           : NSD_USELESS;
}

const nsd_strategy nsd_by_rings = {.name = "rings",
                                   .summary =
                                       "circles about the centre, on each of which the phase is constant",
                                   .applies = applies,
                                   .style = NSD_SIGNED_FANS,
                                   .cut = nsd_split_rings};
