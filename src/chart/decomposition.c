#include "chart/decomposition.h"

#include "chart/audit.h"
#include "chart/stationary.h"
#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"

#include <math.h>

static bool may_hold_waves(nsd_expr amplitude)
{
    return nsd_contains_trait(amplitude, NSD_SINUSOID) ||
           (nsd_contains(amplitude, NSD_EXP) && amplitude->kind != NSD_REAL);
}

/* True if the amplitude's own waves are too many to sum along a line, or rival the phase's in space. */
static bool holds_many_waves(const nsd_integrand *integrand, nsd_expr omega)
{
    const nsd_domain *domain = integrand->domain;
    const bool bounded = nsd_domain_is_bounded(domain);
    if (domain->dimension == 1 && !bounded)
        return true;
    nsd_expr length = bounded ? nsd_sub(domain->numbers[1], domain->numbers[0]) : NULL;
    nsd_expr place = !bounded ? nsd_integer(omega->graph, 1)
                              : nsd_sub(nsd_add(domain->numbers[0], nsd_scale(length, (nsd_ratio){5, 7})),
                                        domain->centre[0]);
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    for (int k = 0; k < NSD_VARIABLES; k++)
        nsd_constant_ball(point + k, k == NSD_DISTANCE ? nsd_abs(place) : place, 64);
    double rate = nsd_wave_rate(integrand->amplitude, NSD_DISTANCE, point);
    for (int k = 0; k < domain->dimension; k++)
        rate += nsd_wave_rate(integrand->amplitude, k, point);
    _acb_vec_clear(point, NSD_VARIABLES);
    return bounded ? rate * nsd_constant_double(length) > 1000
                   : rate > 0.6 * fabs(nsd_constant_double(omega));
}

static int list_for_form(nsd_strategy *strategies, const nsd_integrand *integrand, nsd_expr omega,
                         bool keep_whole)
{
    const nsd_domain *domain = integrand->domain;
    const bool bounded = nsd_domain_is_bounded(domain);
    const bool waves = may_hold_waves(integrand->amplitude) && (!bounded || domain->dimension == 1);
    const nsd_strategy split = {.style = NSD_SIGNED_FANS, .split_waves = true};
    const bool split_first = waves && holds_many_waves(integrand, omega);
    int count = 0;
    if (split_first)
        strategies[count++] = split;
    const bool has_rings = bounded && domain->dimension > 1 && nsd_integrand_has_rings(integrand);
    if (has_rings)
        strategies[count++] = (nsd_strategy){.style = NSD_SIGNED_FANS, .follow_rings = true};
    nsd_strategy moved = {.style = NSD_SIGNED_FANS};
    if (bounded && domain->dimension > 1 && domain->shape != NSD_STAR && !keep_whole &&
        integrand->phase->variables != nsd_bit(NSD_DISTANCE) && nsd_integrand_is_smooth(integrand) &&
        nsd_find_stationary_point(moved.apex, integrand))
        strategies[count++] = moved;
    if (domain->dimension == 1 && bounded && !keep_whole &&
        !nsd_has(integrand->amplitude->variables | integrand->phase->variables, NSD_DISTANCE)) {
        strategies[count++] = (nsd_strategy){.style = NSD_OWN_AXES};
    } else if (domain->dimension == 1 || domain->shape == NSD_STAR ||
               (!bounded && domain->shape != NSD_BOX)) {
        if (!bounded && domain->dimension > 1)
            strategies[count++] = (nsd_strategy){.style = NSD_SIGNED_FANS, .normalise_rays = true};
        strategies[count++] = (nsd_strategy){.style = NSD_SIGNED_FANS};
        if (domain->dimension > 1 && domain->shape != NSD_STAR)
            strategies[count++] = (nsd_strategy){.style = NSD_OWN_AXES};
    } else if (nsd_integrand_is_centred(integrand) ||
               (domain->shape != NSD_BOX && integrand->phase->variables == nsd_bit(NSD_DISTANCE))) {
        strategies[count++] = (nsd_strategy){.style = NSD_SIGNED_FANS, .normalise_rays = !bounded};
        strategies[count++] = (nsd_strategy){.style = NSD_INNER_FANS};
        strategies[count++] = (nsd_strategy){.style = NSD_OWN_AXES};
    } else {
        strategies[count++] = (nsd_strategy){.style = NSD_OWN_AXES};
        strategies[count++] = (nsd_strategy){.style = NSD_INNER_FANS};
    }
    if (waves && !split_first)
        strategies[count++] = split;
    nsd_strategy circles = {.style = NSD_SIGNED_FANS, .follow_rings = true};
    if (bounded && domain->dimension > 1 && nsd_find_circle(circles.apex, integrand) &&
        (circles.apex[0] == NULL ? !has_rings : domain->shape != NSD_STAR && !keep_whole))
        strategies[count++] = circles;
    return count;
}

int nsd_list_strategies(nsd_strategy strategies[NSD_MAX_STRATEGIES], const nsd_integrand *integrand,
                        nsd_expr omega, bool keep_whole)
{
    const nsd_integrand cancelled = nsd_integrand_without_false_poles(integrand);
    int count = 0;
    if (cancelled.amplitude != integrand->amplitude || cancelled.phase != integrand->phase)
        count = list_for_form(strategies, &cancelled, omega, keep_whole);
    for (int k = 0; k < count; k++)
        strategies[k].cancel_poles = true;
    count += list_for_form(strategies + count, integrand, omega, keep_whole);
    for (int k = 0; k < count; k++)
        strategies[k].keep_whole = keep_whole;
    return count;
}

static double phase_at(const double *offset, void *data)
{
    const nsd_integrand *integrand = data;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr r = point + NSD_DISTANCE;
    for (int k = 0; k < integrand->domain->dimension; k++) {
        acb_set_d(point + k, offset[k]);
        acb_addmul(r, point + k, point + k, 64);
    }
    acb_sqrt(r, r, 64);
    nsd_evaluate_ball(point + NSD_VARIABLES, integrand->phase, point, 64);
    const double value = acb_is_finite(point + NSD_VARIABLES)
                             ? arf_get_d(arb_midref(acb_realref(point + NSD_VARIABLES)), ARF_RND_NEAR)
                             : 0;
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return value;
}

static nsd_status check_chart(const nsd_chart *chart, nsd_message *message)
{
    if (nsd_graph_is_full(chart->phase->graph))
        return nsd_fail(message, NSD_INACCURATE, "the expressions grow too large on this domain");
    if (nsd_is_undefined(chart->amplitude) || nsd_is_undefined(chart->guards) ||
        nsd_is_undefined(chart->phase))
        return nsd_fail(message, NSD_INACCURATE, "%s is undefined around %s",
                        nsd_is_undefined(chart->phase) ? "g" : "f or the domain",
                        nsd_chart_place(chart, NULL).text);
    if (chart->phase->kind != NSD_REAL)
        return nsd_fail(
            message, NSD_INVALID,
            "g must be real on the domain, and is not known to be so at %s: move any damping into f",
            nsd_chart_place(chart, NULL).text);
    return NSD_OK;
}

typedef struct {
    nsd_decomposition *out;
    const nsd_integrand *integrand;
    const nsd_strategy *strategy;
    nsd_expr omega;
    nsd_memo known;
    nsd_message *message;
} builder;

static nsd_status audit(builder *b, const nsd_chart *chart)
{
    const nsd_status status = nsd_audit_chart(chart, b->integrand, b->omega, b->message);
    b->out->failed_audit = status != NSD_OK;
    return status;
}

static nsd_status add_final(builder *b, nsd_chart *last)
{
    if (check_chart(last, b->message) != NSD_OK || audit(b, last) != NSD_OK)
        return NSD_INACCURATE;
    /* A guard is 1, and must outlive an amplitude that became zero. */
    last->amplitude = nsd_is_zero(last->amplitude) ? nsd_sub(last->guards, nsd_integer(b->omega->graph, 1))
                                                   : nsd_mul(last->amplitude, last->guards);
    if (!nsd_is_zero(last->amplitude))
        nsd_add_term(b->out, b->strategy->keep_whole || last->kinked ? NULL : &b->known, last);
    return NSD_OK;
}

static nsd_status add_resolved(builder *b, nsd_chart *chart)
{
    nsd_charts balanced = {0};
    nsd_charts tamed = {0};
    nsd_charts waves = {0};
    nsd_charts final = {0};
    if (b->strategy->normalise_rays)
        nsd_normalise_rays(chart);
    nsd_flatten_boundary(chart);
    nsd_balance_far_out(&balanced, chart);
    for (int k = 0; k < balanced.count; k++)
        nsd_tame_phase(&tamed, &balanced.items[k]);
    for (int k = 0; b->strategy->split_waves && k < tamed.count; k++)
        nsd_split_waves(&waves, &tamed.items[k], b->omega);
    const nsd_charts *charts = b->strategy->split_waves ? &waves : &tamed;
    nsd_status status = NSD_OK;
    for (int k = 0; k < charts->count && status == NSD_OK; k++)
        status = nsd_fold_slow_tail(&final, &charts->items[k], b->omega, b->message);
    for (int k = 0; k < final.count && status == NSD_OK; k++)
        status = add_final(b, &final.items[k]);
    nsd_charts_clear(&balanced);
    nsd_charts_clear(&tamed);
    nsd_charts_clear(&waves);
    nsd_charts_clear(&final);
    return status;
}

static nsd_status add_kinked_tail(builder *b, nsd_chart *chart)
{
    nsd_chart tail;
    return nsd_cut_off_kinks(chart, &tail, b->strategy->folds) ? add_final(b, &tail) : NSD_OK;
}

static nsd_status add_patch(builder *b, const nsd_chart *whole)
{
    nsd_charts parts = {0};
    nsd_charts pieces = {0};
    nsd_charts resolved = {0};
    if (b->strategy->follow_rings)
        nsd_split_rings(&parts, whole);
    else
        nsd_cut_at_steps(&parts, whole);
    nsd_status status = NSD_OK;
    for (int k = 0; k < parts.count && status == NSD_OK; k++) {
        status = add_kinked_tail(b, &parts.items[k]);
        if (status == NSD_OK)
            status = nsd_cut_at_singularities(&pieces, &parts.items[k], b->message);
    }
    nsd_charts_clear(&parts);
    for (int k = 0; k < pieces.count && status == NSD_OK; k++) {
        status = check_chart(&pieces.items[k], b->message);
        if (nsd_is_zero(b->omega))
            pieces.items[k].phase = b->omega;
        if (status == NSD_OK)
            status = nsd_resolve_ends(&resolved, &pieces.items[k], b->omega, b->message);
    }
    for (int k = 0; k < resolved.count && status == NSD_OK; k++)
        status = add_resolved(b, &resolved.items[k]);
    nsd_charts_clear(&pieces);
    nsd_charts_clear(&resolved);
    return status;
}

nsd_status nsd_decompose(nsd_decomposition *out, const nsd_integrand *integrand, const nsd_strategy *strategy,
                         nsd_expr omega, const nsd_stop *stop, nsd_message *message)
{
    *out = (nsd_decomposition){0};
    nsd_integrand copy = strategy->cancel_poles ? nsd_integrand_without_false_poles(integrand) : *integrand;
    if (strategy->apex[0] != NULL)
        copy = nsd_integrand_moved(&copy, &out->domain, strategy->apex);
    integrand = &copy;
    const unsigned coordinates = nsd_bit(NSD_MAX_DIMENSION) - 1;
    nsd_expr gradient[NSD_MAX_DIMENSION] = {NULL};
    const bool linear = nsd_integrand_is_plane_wave(gradient, integrand);
    const nsd_atlas_request request = {
        .style = strategy->style,
        .coordinates_used = (integrand->amplitude->variables | integrand->phase->variables) & coordinates,
        .phase_is_radial = (integrand->phase->variables & coordinates) == 0 || nsd_is_zero(omega),
        .wave_vector = linear ? gradient : NULL,
        .phase_at = phase_at,
        .data = &copy};
    nsd_status status = nsd_atlas_build(&out->atlas, integrand->domain, &request, message);
    builder b = {
        .out = out, .integrand = integrand, .strategy = strategy, .omega = omega, .message = message};
    nsd_memo_init(&b.known);
    for (int k = 0; status == NSD_OK && k < out->atlas.count; k++) {
        nsd_chart chart = nsd_chart_of_patch(integrand, &out->atlas.patches[k]);
        chart.may_leave = out->atlas.reaches_outside;
        status = stop->requested(stop->data) ? NSD_INACCURATE : add_patch(&b, &chart);
    }
    nsd_memo_clear(&b.known);
    return status;
}

void nsd_decomposition_clear(nsd_decomposition *decomposition)
{
    nsd_atlas_clear(&decomposition->atlas);
    nsd_charts_clear(&decomposition->charts);
    flint_free(decomposition->terms);
    *decomposition = (nsd_decomposition){0};
}
