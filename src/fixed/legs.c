#include "fixed/legs.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/leading.h"
#include "expr/zeros.h"

#include <math.h>

enum { SIGN_SAMPLES = 64 };

nsd_contribution nsd_contribution_of(const nsd_chart *chart, const nsd_rule_name *span_rules)
{
    nsd_contribution whole = {.region = nsd_region_of(chart)};
    for (int k = 0; k < chart->domain->dimension; k++)
        whole.rules.names[k] = span_rules[k];
    return whole;
}

/* True if samples of the spans, at the feet of the legs, show both signs. */
static bool changes_sign(nsd_expr e, const nsd_region *region)
{
    static const double primes[NSD_MAX_DIMENSION] = {2, 3, 5, 7, 11, 13, 17, 19};
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr value = point + NSD_VARIABLES;
    bool positive = false;
    bool negative = false;
    for (int j = 1; j <= SIGN_SAMPLES && (e->variables & region->free) != 0; j++) {
        for (int k = 0; k < NSD_MAX_DIMENSION; k++)
            if (nsd_has(region->free, k))
                nsd_constant_ball(point + k, nsd_span_point(&region->spans[k], fmod(j * sqrt(primes[k]), 1)),
                                  64);
        nsd_evaluate_ball(value, e, point, 64);
        positive = positive || arb_is_positive(acb_realref(value));
        negative = negative || arb_is_negative(acb_realref(value));
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return positive && negative;
}

/* Brings out the whole power of the variable: only under a division is none of it left hidden. */
static nsd_expr with_full_power(nsd_expr amplitude, int variable)
{
    const nsd_leading inverse = nsd_find_leading(nsd_power(amplitude, nsd_whole(-1)), variable);
    nsd_expr tight = nsd_power(nsd_leading_product(&inverse, variable), nsd_whole(-1));
    return nsd_is_undefined(tight) || inverse.rough ? amplitude : tight;
}

nsd_status nsd_take_leg(nsd_contribution *contribution, const nsd_descent *how, int variable, int side,
                        bool may_resonate)
{
    nsd_region from = contribution->region;
    nsd_region *region = &contribution->region;
    if (how->matched_weight && side > 0 && nsd_is_zero(from.spans[variable].lower))
        from.amplitude = with_full_power(from.amplitude, variable);
    double foot[NSD_MAX_DIMENSION] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
    foot[variable] = side < 0;
    if (!nsd_region_descend(region, &from, variable, side, INFINITY))
        return nsd_fail(how->message, NSD_INACCURATE,
                        "no descent path starts at %s: g is constant there, or f or g is not analytic",
                        nsd_region_place(&from, foot).text);
    nsd_leg *leg = &region->legs[region->leg_count - 1];
    if (changes_sign(nsd_power(leg->scale, nsd_whole(leg->order)), region))
        return nsd_fail(
            how->message, NSD_INACCURATE,
            "g rises in some directions from %s and falls in others, so the fixed rules have no path there",
            nsd_region_place(&from, foot).text);
    if (!how->matched_weight) {
        nsd_expr q = nsd_mul(nsd_variable(leg->scale->graph, variable), leg->scale);
        region->amplitude = nsd_mul(region->amplitude, nsd_power(q, leg->power));
        leg->power = nsd_whole(0);
    }
    contribution->rules.names[variable] =
        (nsd_rule_name){NSD_RULE_DESCENT, may_resonate && leg->order > 1 ? 2 * how->points : how->points,
                        nsd_whole(leg->order), leg->power};
    return NSD_OK;
}

/* True if the last leg, which is still to be taken, would start at the centre. */
static bool starts_at_centre(const nsd_region *region, int variable, nsd_expr foot)
{
    nsd_expr feet[NSD_VARIABLES] = {NULL};
    for (int j = 0; j < region->leg_count; j++)
        feet[region->legs[j].variable] = region->legs[j].foot;
    feet[variable] = foot;
    nsd_expr distance = nsd_substitute(nsd_chart_coordinate(region->chart, NSD_DISTANCE), feet);
    return nsd_is_constant(distance) && nsd_constant_sign(distance) == 0;
}

static nsd_status take_both_ends(const nsd_contribution *piece, const nsd_descent *how, int variable,
                                 unsigned pending)
{
    const nsd_region *region = &piece->region;
    const nsd_real_span *span = &region->spans[variable];
    if (changes_sign(nsd_derivative(region->phase, variable), region))
        return nsd_fail(how->message, NSD_INACCURATE,
                        "the fixed rules have no paths for the stationary points of g around %s",
                        nsd_region_place(region, NULL).text);
    nsd_status status = NSD_OK;
    for (int side = 1; side >= (span->open ? 1 : -1) && status == NSD_OK; side -= 2) {
        const bool central =
            pending == 0 && starts_at_centre(region, variable, side > 0 ? span->lower : span->upper);
        if (pending == 0 && !(central ? how->with_centre : how->with_others))
            continue;
        nsd_contribution next = *piece;
        status = nsd_take_leg(&next, how, variable, side, region->chart->domain->dimension > 1);
        if (status == NSD_OK)
            status = nsd_take_all_legs(&next, how, pending);
    }
    return status;
}

static nsd_status keep_span(const nsd_contribution *contribution, const nsd_descent *how, int variable,
                            unsigned pending)
{
    const nsd_region *region = &contribution->region;
    if (region->spans[variable].open || region->chart->domain->dimension == 1)
        return nsd_fail(how->message, NSD_INACCURATE,
                        "g is constant along a line through %s, so it has no descent path",
                        nsd_region_place(region, NULL).text);
    return nsd_take_all_legs(contribution, how, pending);
}

nsd_status nsd_take_all_legs(const nsd_contribution *contribution, const nsd_descent *how, unsigned pending)
{
    if (pending == 0)
        return how->visit(contribution, how->data, how->message);
    const int variable = how->last_variable_first ? 31 - __builtin_clz(pending) : __builtin_ctz(pending);
    pending &= ~nsd_bit(variable);
    nsd_expr slope = nsd_derivative(contribution->region.phase, variable);
    if (nsd_vanishes(slope))
        return keep_span(contribution, how, variable, pending);
    const nsd_real_span span = contribution->region.spans[variable];
    nsd_expr upper = span.open ? NULL : span.upper;
    nsd_list cuts = {0};
    nsd_find_zeros(&cuts, slope, variable, span.lower, upper);
    nsd_status status = NSD_OK;
    for (int k = 0; k <= cuts.count && status == NSD_OK; k++) {
        nsd_contribution piece = *contribution;
        piece.region.spans[variable] =
            nsd_span_between(k > 0 ? cuts.items[k - 1] : span.lower, k < cuts.count ? cuts.items[k] : upper);
        status = take_both_ends(&piece, how, variable, pending);
    }
    nsd_list_clear(&cuts);
    return status;
}
