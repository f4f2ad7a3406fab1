/* Circles about the centre, which a fan's own coordinates do not follow: lemma "rings" in docs/proofs.md. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/zeros.h"

#include <math.h>

enum { MAX_RINGS = 64, SAMPLES = 4 };

typedef struct {
    nsd_expr reach; /* the length of the fan's rays */
    double nearest, furthest;
    nsd_list radii;
} rings;

static double reach_at(const rings *found, const nsd_chart *chart, double fraction)
{
    nsd_expr values[NSD_VARIABLES] = {NULL};
    for (int k = 1; k < chart->domain->dimension; k++)
        values[k] = nsd_add(chart->lower[k], nsd_mul(nsd_exact_double(found->reach->graph, fraction),
                                                     nsd_sub(chart->upper[k], chart->lower[k])));
    return nsd_constant_double(nsd_substitute(found->reach, values));
}

/* The functions of r whose zeros matter, in variable 0. */
static void list_radial(nsd_list *radial, const nsd_integrand *integrand)
{
    nsd_list all = {0};
    nsd_list_critical(&all, integrand->amplitude);
    nsd_list_critical(&all, integrand->phase);
    nsd_list_push(&all, nsd_derivative(integrand->phase, NSD_DISTANCE));
    for (int k = 0; k < all.count; k++)
        if (all.items[k]->variables == nsd_bit(NSD_DISTANCE) && all.items[k]->operation != NSD_VARIABLE)
            nsd_list_push_new(radial,
                              nsd_at(all.items[k], NSD_DISTANCE, nsd_variable(all.items[k]->graph, 0)));
    nsd_list_clear(&all);
}

/* True for a function like r^2 + z^2, where z is far below the radius. */
static bool has_fine_detail(nsd_expr e, nsd_expr radius)
{
    const double ratio =
        nsd_constant_double(nsd_div(nsd_at(e, 0, nsd_integer(e->graph, 0)), nsd_at(e, 0, radius)));
    return ratio > 0 && ratio < 0.05;
}

static void find_radii(rings *found, const nsd_list *radial, const nsd_chart *chart)
{
    nsd_graph *graph = found->reach->graph;
    found->nearest = INFINITY;
    for (int j = 0; j <= SAMPLES; j++) {
        const double reach = reach_at(found, chart, (double)j / SAMPLES);
        found->nearest = fmin(found->nearest, reach);
        found->furthest = fmax(found->furthest, reach);
    }
    if (!(found->furthest > 1e-100 && found->furthest < 1e100))
        return;
    nsd_expr zero = nsd_integer(graph, 0);
    nsd_expr last = nsd_exact_double(graph, exp2(ceil(log2(1.5 * found->furthest))));
    nsd_expr inner = found->nearest > found->furthest / 64
                         ? nsd_exact_double(graph, exp2(floor(log2(0.7 * found->nearest))))
                         : NULL;
    bool detail = false;
    for (int k = 0; k < radial->count; k++) {
        nsd_find_zeros(&found->radii, radial->items[k], 0, zero, last);
        detail |= inner != NULL && has_fine_detail(radial->items[k], inner);
    }
    if (detail)
        nsd_insert_point(&found->radii, inner, zero, found->radii.count > 0 ? found->radii.items[0] : NULL);
}

/* The sectors between the circles that the rays reach, and the rest of the fan beyond them. */
static void push_sectors(nsd_charts *out, const nsd_chart *chart, const rings *found)
{
    nsd_expr u = nsd_variable(found->reach->graph, 0);
    nsd_expr inverse = nsd_power(found->reach, nsd_whole(-1));
    const double reach = reach_at(found, chart, 0.5);
    nsd_expr from = chart->lower[0];
    for (int k = 0; k < found->radii.count && nsd_constant_double(found->radii.items[k]) < reach; k++) {
        nsd_chart sector = *chart;
        nsd_chart_change(&sector, 0, nsd_mul(u, inverse), inverse, from, found->radii.items[k]);
        nsd_charts_push(out, &sector);
        from = found->radii.items[k];
    }
    nsd_chart rest = *chart;
    nsd_expr length = nsd_sub(found->reach, from);
    if (!nsd_is_zero(from))
        nsd_chart_change(&rest, 0, nsd_mul(nsd_add(from, nsd_mul(u, length)), inverse),
                         nsd_mul(length, inverse), chart->lower[0], chart->upper[0]);
    nsd_charts_push(out, &rest);
}

void nsd_split_rings(nsd_charts *out, const nsd_chart *chart, const nsd_integrand *integrand)
{
    nsd_graph *graph = chart->phase->graph;
    rings found = {.reach = nsd_div(chart->patch->distance, nsd_variable(graph, 0))};
    nsd_list radial = {0};
    if (chart->patch->is_fan && chart->upper[0] == nsd_integer(graph, 1) && !nsd_is_constant(found.reach) &&
        !nsd_depends_on(found.reach, 0) && (integrand->phase->variables & ~nsd_bit(NSD_DISTANCE)) == 0)
        list_radial(&radial, integrand);
    if (radial.count > 0)
        find_radii(&found, &radial, chart);
    nsd_list cuts = {0};
    for (int k = 0; k < found.radii.count && found.radii.count <= MAX_RINGS; k++)
        nsd_find_zeros(&cuts, nsd_sub(found.reach, found.radii.items[k]), 1, chart->lower[1],
                       chart->upper[1]);
    for (int k = 0; k <= cuts.count; k++) {
        nsd_chart part = *chart;
        part.lower[1] = k > 0 ? cuts.items[k - 1] : chart->lower[1];
        part.upper[1] = k < cuts.count ? cuts.items[k] : chart->upper[1];
        if (found.radii.count > 0 && found.radii.count <= MAX_RINGS)
            push_sectors(out, &part, &found);
        else
            nsd_charts_push(out, &part);
    }
    nsd_list_clear(&cuts);
    nsd_list_clear(&radial);
    nsd_list_clear(&found.radii);
}
