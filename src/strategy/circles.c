/* Rings about the middle of a circle, or a sphere, along which the integrand has a kink or a singularity. */
#include "strategy/rings.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/zeros.h"
#include "strategy/centres.h"

static void list_critical(nsd_list *critical, const nsd_integrand *integrand)
{
    nsd_list_critical(critical, integrand->amplitude);
    nsd_list_critical(critical, integrand->phase);
}

static bool has_circle_about_centre(const nsd_integrand *integrand)
{
    nsd_graph *graph = integrand->phase->graph;
    nsd_list critical = {0};
    nsd_list zeros = {0};
    list_critical(&critical, integrand);
    for (int k = 0; k < critical.count && zeros.count == 0; k++)
        if (critical.items[k]->variables == nsd_bit(NSD_DISTANCE) &&
            !nsd_is_surely_nonnegative(critical.items[k], nsd_bit(NSD_DISTANCE)))
            nsd_find_zeros(&zeros, nsd_at(critical.items[k], NSD_DISTANCE, nsd_variable(graph, 0)), 0,
                           nsd_integer(graph, 0), NULL);
    const bool found = zeros.count > 0;
    nsd_list_clear(&critical);
    nsd_list_clear(&zeros);
    return found;
}

/* `offset` becomes that of its middle, or is left NULL for the centre. */
static bool find_circle(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_integrand *integrand)
{
    if (has_circle_about_centre(integrand))
        return true;
    nsd_list critical = {0};
    nsd_list signed_ones = {0};
    list_critical(&critical, integrand);
    for (int k = 0; k < critical.count; k++)
        if (!nsd_is_surely_nonnegative(critical.items[k], nsd_bit(NSD_DISTANCE)))
            nsd_list_push(&signed_ones, critical.items[k]);
    const bool found = nsd_find_middle_among(offset, &signed_ones, integrand, has_circle_about_centre);
    nsd_list_clear(&critical);
    nsd_list_clear(&signed_ones);
    return found;
}

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    const nsd_integrand *integrand = traits->integrand;
    if (!traits->bounded || integrand->domain->dimension == 1 || !find_circle(apex, integrand))
        return NSD_USELESS;
    const bool is_new = apex[0] == NULL ? !nsd_has_rings(integrand)
                                        : integrand->domain->shape != NSD_STAR && !traits->keep_whole;
    return is_new ? NSD_LAST_RESORT : NSD_USELESS;
}

const nsd_strategy nsd_by_circles = {.name = "circles",
                                     .summary =
                                         "circles that follow a kink or a singularity of the integrand",
                                     .applies = applies,
                                     .style = NSD_SIGNED_FANS,
                                     .cut = nsd_split_rings};
