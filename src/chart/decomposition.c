#include "chart/decomposition.h"

#include "chart/audit.h"
#include "chart/steps.h"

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
    const nsd_strategy *strategy;
    bool keep_whole;
    nsd_expr omega;
    nsd_memo known;
    nsd_message *message;
} builder;

static nsd_status add_final(builder *b, nsd_chart *last)
{
    nsd_decomposition *out = b->out;
    if (check_chart(last, b->message) != NSD_OK)
        return NSD_INACCURATE;
    if (out->origin_count == out->origin_capacity) {
        out->origin_capacity = 2 * out->origin_capacity + 4;
        out->origins = flint_realloc(out->origins, (size_t)out->origin_capacity * sizeof *out->origins);
    }
    nsd_origin *origin = &out->origins[out->origin_count++];
    *origin = (nsd_origin){.chart = *last};
    /* A guard is 1, and must outlive an amplitude that became zero. */
    last->amplitude = nsd_is_zero(last->amplitude) ? nsd_sub(last->guards, nsd_integer(b->omega->graph, 1))
                                                   : nsd_mul(last->amplitude, last->guards);
    if (!nsd_is_zero(last->amplitude))
        origin->term = nsd_add_term(out, b->keep_whole || last->kinked ? NULL : &b->known, last);
    return NSD_OK;
}

static nsd_status add_resolved(builder *b, nsd_chart *chart)
{
    nsd_charts balanced = {0};
    nsd_charts tamed = {0};
    nsd_charts waves = {0};
    nsd_charts final = {0};
    if (b->strategy->reshape != NULL)
        b->strategy->reshape(chart);
    nsd_flatten_boundary(chart);
    nsd_balance_far_out(&balanced, chart);
    for (int k = 0; k < balanced.count; k++)
        nsd_tame_phase(&tamed, &balanced.items[k]);
    for (int k = 0; b->strategy->split != NULL && k < tamed.count; k++)
        b->strategy->split(&waves, &tamed.items[k], b->omega);
    const nsd_charts *charts = b->strategy->split != NULL ? &waves : &tamed;
    nsd_status status = NSD_OK;
    for (int k = 0; k < charts->count && status == NSD_OK; k++)
        status = nsd_fold_slow_tail(&final, &charts->items[k], b->message);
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
    return nsd_cut_off_kinks(chart, &tail) ? add_final(b, &tail) : NSD_OK;
}

static nsd_status add_patch(builder *b, const nsd_chart *whole)
{
    nsd_charts parts = {0};
    nsd_charts pieces = {0};
    nsd_charts resolved = {0};
    (b->strategy->cut != NULL ? b->strategy->cut : nsd_cut_at_steps)(&parts, whole);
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
            status = nsd_resolve_ends(&resolved, &pieces.items[k], true, b->message);
    }
    for (int k = 0; k < resolved.count && status == NSD_OK; k++)
        status = add_resolved(b, &resolved.items[k]);
    nsd_charts_clear(&pieces);
    nsd_charts_clear(&resolved);
    return status;
}

nsd_status nsd_decompose(nsd_decomposition *out, const nsd_attempt *attempt, const nsd_stop *stop,
                         nsd_message *message)
{
    *out = (nsd_decomposition){.integrand = attempt->integrand};
    if (attempt->apex[0] != NULL)
        out->integrand = nsd_integrand_moved(&attempt->integrand, &out->domain, attempt->apex);
    const nsd_integrand *integrand = &out->integrand;
    const nsd_strategy *strategy = attempt->strategy;
    nsd_expr omega = integrand->model->omega;
    const unsigned coordinates = nsd_bit(NSD_MAX_DIMENSION) - 1;
    nsd_expr gradient[NSD_MAX_DIMENSION] = {NULL};
    const bool linear = nsd_integrand_is_plane_wave(gradient, integrand);
    const nsd_atlas_request request = {
        .style = strategy->style,
        .coordinates_used = (integrand->amplitude->variables | integrand->phase->variables) & coordinates,
        .phase_is_radial = (integrand->phase->variables & coordinates) == 0 || nsd_is_zero(omega),
        .wave_vector = linear ? gradient : NULL,
        .phase = integrand->phase};
    nsd_status status = nsd_atlas_build(&out->atlas, integrand->domain, &request, message);
    builder b = {.out = out,
                 .strategy = strategy,
                 .keep_whole = attempt->keep_whole,
                 .omega = omega,
                 .message = message};
    nsd_memo_init(&b.known);
    for (int k = 0; status == NSD_OK && k < out->atlas.count; k++) {
        nsd_chart chart = nsd_chart_of_patch(integrand, &out->atlas.patches[k]);
        chart.may_leave = out->atlas.reaches_outside;
        status = stop->requested(stop->data) || nsd_record_is_void(omega->graph) ? NSD_INACCURATE
                                                                                 : add_patch(&b, &chart);
    }
    nsd_memo_clear(&b.known);
    return status;
}

nsd_status nsd_decomposition_audit(const nsd_decomposition *decomposition, const nsd_stop *stop,
                                   nsd_message *message)
{
    const nsd_integrand *integrand = &decomposition->integrand;
    nsd_status status = NSD_OK;
    for (int k = 0; k < decomposition->origin_count && status == NSD_OK; k++)
        status = stop->requested(stop->data) ? NSD_INACCURATE
                                             : nsd_audit_chart(&decomposition->origins[k].chart, integrand,
                                                               integrand->model->omega, message);
    return status;
}

void nsd_decomposition_clear(nsd_decomposition *decomposition)
{
    nsd_atlas_clear(&decomposition->atlas);
    nsd_charts_clear(&decomposition->charts);
    flint_free(decomposition->terms);
    flint_free(decomposition->origins);
    *decomposition = (nsd_decomposition){0};
}
