#include "chart/decomposition.h"

#include "chart/audit.h"
#include "chart/poles.h"
#include "chart/steps.h"
#include "expr/exponentials.h"

#include <math.h>
#include <stdlib.h>

/* Of one piece. Each audit evaluates all of its waves. */
enum { MOST_AUDITED_WAVES = 16 };

static nsd_status check_chart(const nsd_chart *chart, nsd_message *message)
{
    if (nsd_graph_is_full(chart->phase->graph))
        return nsd_fail(message, NSD_INACCURATE, "the expressions grow too large on this domain");
    if (nsd_is_undefined(chart->amplitude) || nsd_is_undefined(chart->guards) ||
        nsd_is_undefined(chart->phase))
        return nsd_fail(message, NSD_INACCURATE, "%s is undefined around %s",
                        nsd_is_undefined(chart->phase) ? "g" : "f or the domain",
                        nsd_chart_place(chart, NULL).text);
    return NSD_OK;
}

typedef struct {
    nsd_decomposition *out;
    const nsd_attempt *attempt;
    const nsd_strategy *strategy;
    const nsd_integrand *integrand;
    bool audited; /* the charts that are being added */
    nsd_expr omega;
    nsd_memo known;
    nsd_message *message;
} builder;

static nsd_origin *add_origin(nsd_decomposition *out, const nsd_chart *chart, const nsd_integrand *integrand)
{
    if (out->origin_count == out->origin_capacity) {
        out->origin_capacity = 2 * out->origin_capacity + 4;
        out->origins = flint_realloc(out->origins, (size_t)out->origin_capacity * sizeof *out->origins);
    }
    out->origins[out->origin_count] = (nsd_origin){.chart = *chart, .integrand = integrand};
    return &out->origins[out->origin_count++];
}

/* The audit of the first origin stands for the terms that follow. */
static void add_terms(builder *b, nsd_origin *origin, nsd_chart chart)
{
    const nsd_chart whole = origin->chart;
    nsd_list terms = {0};
    nsd_list_separable(&terms, &chart);
    for (int k = 0; k < terms.count; k++) {
        origin = k == 0 ? origin : add_origin(b->out, &whole, NULL);
        chart.amplitude = terms.items[k];
        origin->term =
            nsd_add_term(b->out, b->attempt->keep_whole || chart.kinked ? NULL : &b->known, &chart);
    }
    nsd_list_clear(&terms);
}

static nsd_status add_final(builder *b, nsd_chart *last)
{
    if (check_chart(last, b->message) != NSD_OK)
        return NSD_INACCURATE;
    if (last->phase->kind != NSD_REAL)
        return nsd_fail(b->message, NSD_INACCURATE, "cannot tell the phase from the damping around %s",
                        nsd_chart_place(last, NULL).text);
    nsd_origin *origin = add_origin(b->out, last, b->audited ? b->integrand : NULL);
    /* A guard is 1, and must outlive an amplitude that became zero. */
    last->amplitude = nsd_is_zero(last->amplitude) ? nsd_sub(last->guards, nsd_integer(b->omega->graph, 1))
                                                   : nsd_mul(last->amplitude, last->guards);
    if (!nsd_is_zero(last->amplitude))
        add_terms(b, origin, *last);
    return NSD_OK;
}

static nsd_status add_resolved(builder *b, nsd_chart *chart)
{
    nsd_charts balanced = {0};
    nsd_charts tamed = {0};
    nsd_charts final = {0};
    if (b->strategy->reshape != NULL)
        b->strategy->reshape(chart);
    nsd_flatten_boundary(chart);
    nsd_balance_far_out(&balanced, chart);
    for (int k = 0; k < balanced.count; k++)
        nsd_tame_phase(&tamed, &balanced.items[k]);
    nsd_status status = NSD_OK;
    for (int k = 0; k < tamed.count && status == NSD_OK; k++)
        status = nsd_fold_slow_tail(&final, &tamed.items[k], b->message);
    for (int k = 0; k < final.count && status == NSD_OK; k++)
        status = add_final(b, &final.items[k]);
    nsd_charts_clear(&balanced);
    nsd_charts_clear(&tamed);
    nsd_charts_clear(&final);
    return status;
}

/* A phase that is not known to be real joins the amplitude, from which its waves may be taken again. */
static void settle_phase(nsd_chart *chart, nsd_expr omega)
{
    nsd_expr frequency = chart->unit_frequency ? nsd_integer(omega->graph, 1) : omega;
    if (chart->phase->kind == NSD_REAL && (chart->kinked || !nsd_is_zero(frequency)))
        return;
    chart->amplitude = nsd_mul(chart->amplitude, nsd_oscillator(frequency, chart->phase));
    chart->phase = nsd_integer(omega->graph, 0);
}

static nsd_status add_kinked_tail(builder *b, nsd_chart *chart)
{
    nsd_chart tail;
    if (!nsd_cut_off_kinks(chart, &tail))
        return NSD_OK;
    settle_phase(&tail, b->omega);
    return add_final(b, &tail);
}

static nsd_status add_wave(builder *b, const nsd_chart *wave)
{
    nsd_charts resolved = {0};
    bool diverges = false;
    nsd_status status = check_chart(wave, b->message);
    if (status == NSD_OK)
        status = nsd_resolve_ends_or_diverge(&resolved, &diverges, wave, b->message);
    /* A line may have been moved onto its pole. */
    b->out->diverges |= diverges && wave->domain->dimension > 1;
    for (int k = 0; k < resolved.count && status == NSD_OK; k++)
        status = add_resolved(b, &resolved.items[k]);
    nsd_charts_clear(&resolved);
    return status;
}

static nsd_status add_piece(builder *b, nsd_chart *piece)
{
    nsd_status status = check_chart(piece, b->message);
    if (status != NSD_OK)
        return status;
    nsd_charts waves = {0};
    settle_phase(piece, b->omega);
    if (b->attempt->splits || b->strategy->relocate != NULL)
        b->out->has_split |= nsd_split_waves(&waves, piece, b->omega);
    else
        nsd_charts_push(&waves, piece);
    for (int k = 0; k < waves.count && status == NSD_OK; k++) {
        b->audited = k % (1 + waves.count / MOST_AUDITED_WAVES) == 0;
        status = add_wave(b, &waves.items[k]);
    }
    b->audited = true;
    nsd_charts_clear(&waves);
    return status;
}

static nsd_status add_patch(builder *b, const nsd_chart *whole)
{
    nsd_charts parts = {0};
    nsd_charts pieces = {0};
    (b->strategy->cut != NULL ? b->strategy->cut : nsd_cut_at_steps)(&parts, whole);
    nsd_status status = NSD_OK;
    for (int k = 0; k < parts.count && status == NSD_OK; k++) {
        status = add_kinked_tail(b, &parts.items[k]);
        if (status == NSD_OK)
            status = nsd_cut_at_singularities(&pieces, &parts.items[k], b->message);
    }
    for (int k = 0; k < pieces.count && status == NSD_OK; k++)
        status = add_piece(b, &pieces.items[k]);
    nsd_charts_clear(&parts);
    nsd_charts_clear(&pieces);
    return status;
}

static nsd_status build_atlas(nsd_layer *layer, const nsd_approach *approach, nsd_message *message)
{
    const nsd_integrand *integrand = &layer->integrand;
    const unsigned coordinates = nsd_bit(NSD_MAX_DIMENSION) - 1;
    nsd_expr gradient[NSD_MAX_DIMENSION] = {NULL};
    const bool linear = nsd_integrand_is_plane_wave(gradient, integrand);
    const bool is_still = nsd_is_zero(integrand->model->omega) && !integrand->unit_frequency;
    const nsd_atlas_request request = {
        .style = approach->strategy->style,
        .coordinates_used = (integrand->amplitude->variables | integrand->phase->variables) & coordinates,
        .phase_is_radial = (integrand->phase->variables & coordinates) == 0 || is_still,
        .wave_vector = approach->strategy->style == NSD_SLICES ? approach->apex
                       : linear                                ? gradient
                                                               : NULL,
        .phase = integrand->phase};
    return nsd_atlas_build(&layer->atlas, integrand->domain, &request, message);
}

static void fit_to_atlas(nsd_layer *layer, const nsd_approach *approach)
{
    nsd_integrand *integrand = &layer->integrand;
    if (nsd_integrand_is_charted(integrand) && layer->atlas.count == 1)
        layer->atlas.patches->is_fan = integrand->sheet->is_fan;
    if (approach->strategy->style == NSD_SLICES) {
        integrand->amplitude = nsd_in_levels(integrand->amplitude, approach->apex);
        integrand->phase = nsd_in_levels(integrand->phase, approach->apex);
    }
    if (layer->atlas.reaches_outside && integrand->discarded != NULL)
        integrand->others = integrand->others != NULL ? nsd_add(integrand->others, integrand->discarded)
                                                      : integrand->discarded;
}

static nsd_status add_part(builder *b, int part, const nsd_stop *stop)
{
    const nsd_approach *approach = nsd_approach_of(b->attempt, part);
    nsd_layer *layer = &b->out->layers[part];
    layer->integrand = b->attempt->parts[part].integrand;
    if (approach->apex[0] != NULL && approach->strategy->style != NSD_SLICES)
        layer->integrand = nsd_integrand_moved(&layer->integrand, &layer->about_apex, approach->apex);
    b->strategy = approach->strategy;
    b->integrand = &layer->integrand;
    if (b->strategy->relocate != NULL && !b->strategy->relocate(&layer->integrand, &layer->relocated)) {
        b->out->reaches_outside = true;
        return nsd_fail(b->message, NSD_INACCURATE, "no better domain was found for the integral");
    }
    nsd_status status = build_atlas(layer, approach, b->message);
    fit_to_atlas(layer, approach);
    b->out->reaches_outside |= layer->atlas.reaches_outside;
    nsd_charts patches = {0};
    for (int k = 0; status == NSD_OK && k < layer->atlas.count; k++) {
        nsd_chart chart = nsd_chart_of_patch(&layer->integrand, &layer->atlas.patches[k]);
        chart.may_leave = layer->atlas.reaches_outside;
        nsd_charts_push(&patches, &chart);
    }
    nsd_fold_at_poles(&patches, b->out->model);
    for (int k = 0; status == NSD_OK && k < patches.count; k++)
        status = stop->requested(stop->data) || nsd_record_is_void(b->omega->graph)
                     ? NSD_INACCURATE
                     : add_patch(b, &patches.items[k]);
    nsd_charts_clear(&patches);
    return status;
}

nsd_status nsd_decompose(nsd_decomposition *out, const nsd_attempt *attempt, const nsd_stop *stop,
                         nsd_message *message)
{
    *out = (nsd_decomposition){.model = attempt->parts->integrand.model,
                               .layers = flint_calloc((size_t)attempt->count, sizeof *out->layers),
                               .layer_count = attempt->count};
    builder b = {
        .out = out, .attempt = attempt, .audited = true, .omega = out->model->omega, .message = message};
    nsd_memo_init(&b.known);
    nsd_status status = NSD_OK;
    for (int part = 0; part < attempt->count && status == NSD_OK; part++)
        status = add_part(&b, part, stop);
    nsd_memo_clear(&b.known);
    return status;
}

double nsd_decomposition_cancellation(const nsd_decomposition *decomposition)
{
    double most = 1;
    for (int k = 0; k < decomposition->layer_count; k++)
        most = fmax(most, nsd_atlas_cancellation(&decomposition->layers[k].atlas));
    return most;
}

nsd_status nsd_decomposition_audit(const nsd_decomposition *decomposition, const nsd_stop *stop,
                                   nsd_message *message)
{
    nsd_status status = NSD_OK;
    for (int k = 0; k < decomposition->origin_count && status == NSD_OK; k++) {
        const nsd_origin *origin = &decomposition->origins[k];
        if (stop->requested(stop->data))
            status = NSD_INACCURATE;
        else if (origin->integrand != NULL)
            status = nsd_audit_chart(&origin->chart, origin->integrand, decomposition->model->omega, message);
    }
    return status;
}

void nsd_decomposition_clear(nsd_decomposition *decomposition)
{
    for (int k = 0; k < decomposition->layer_count; k++) {
        nsd_atlas_clear(&decomposition->layers[k].atlas);
        free(decomposition->layers[k].relocated.numbers);
    }
    flint_free(decomposition->layers);
    nsd_charts_clear(&decomposition->charts);
    flint_free(decomposition->terms);
    flint_free(decomposition->origins);
    *decomposition = (nsd_decomposition){0};
}
