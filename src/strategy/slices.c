/* Slices along parallel lines, on one of which the integrand is singular, or on each of which the phase is
   constant. */
#include "strategy/table.h"

#include "chart/steps.h"
#include "domain/convex.h"

enum { MAX_CANDIDATES = 40 };

static bool is_constant_along(nsd_expr e, const nsd_expr *direction)
{
    return (nsd_in_levels(e, direction)->variables & ~nsd_bit(NSD_LEVEL)) == 0;
}

/* How well slices across the line's slope would suit. The phase is the last of the features. */
static nsd_promise promise_of(const nsd_line *line, const nsd_list *features, const nsd_domain *domain)
{
    if (domain->shape == NSD_BOX && (nsd_is_zero(line->slope[0]) || nsd_is_zero(line->slope[1])))
        return NSD_USELESS;
    bool helps = false;
    bool is_needed = false;
    bool follows_all = true;
    for (int k = 0; k < features->count; k++) {
        nsd_line own;
        nsd_expr e = features->items[k];
        const bool is_phase = k == features->count - 1;
        const bool is_linear = nsd_line_of(&own, e);
        if (nsd_is_constant(e) || (is_linear && (is_phase || !nsd_line_may_meet(domain, &own))))
            continue;
        const bool follows = is_constant_along(e, line->slope);
        helps |= follows;
        is_needed |= follows && (is_linear || is_phase);
        follows_all &= follows || (is_phase && !nsd_depends_on(e, NSD_DISTANCE));
    }
    return is_needed && follows_all ? NSD_LIKELY : helps ? NSD_LAST_RESORT : NSD_USELESS;
}

static nsd_promise find_direction(nsd_expr direction[NSD_MAX_DIMENSION], const nsd_integrand *integrand)
{
    nsd_list features = {0};
    nsd_list parts = {0};
    nsd_list_critical(&features, integrand->amplitude);
    nsd_list_critical(&features, integrand->phase);
    nsd_list_push(&features, integrand->phase);
    for (int k = 0; k < features.count && parts.count < MAX_CANDIDATES; k++)
        nsd_list_parts(&parts, features.items[k]);
    nsd_promise best = NSD_USELESS;
    for (int k = 0; k < parts.count && k < MAX_CANDIDATES && best != NSD_LIKELY; k++) {
        nsd_line line;
        const nsd_promise promise = nsd_line_of(&line, parts.items[k])
                                        ? promise_of(&line, &features, integrand->domain)
                                        : NSD_USELESS;
        for (int j = 0; j < 2 && promise < best; j++)
            direction[j] = line.slope[j];
        best = FLINT_MIN(best, promise);
    }
    nsd_list_clear(&features);
    nsd_list_clear(&parts);
    return best;
}

static nsd_promise applies(nsd_expr direction[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    const nsd_domain *domain = traits->integrand->domain;
    if (!traits->bounded || domain->dimension != 2 || domain->shape == NSD_STAR)
        return NSD_USELESS;
    return find_direction(direction, traits->integrand);
}

const nsd_strategy nsd_by_slices = {
    .name = "slices",
    .summary = "parallel lines, along which a singularity lies or the phase is constant",
    .applies = applies,
    .style = NSD_SLICES};
