#include "solve/band.h"

#include "expr/constant.h"

enum { BANDS_PER_OCTAVE = 4, FARTHEST_BAND = 4000, BITS_PER_PASS = 4, MAX_SURVEYS = 4, MAX_PASSES = 6 };

static const double SURVEY_ACCURACY = 1e-3;

/* Clear of the round numbers at which the terms of an amplitude might cancel. */
static const double BEYOND_THE_BAND = 1.0731;

void nsd_band_edges(double *low, double *high, nsd_rough_frequency rough)
{
    *low = exp2((double)rough.index / BANDS_PER_OCTAVE) * (1 - 1e-9);
    *high = exp2((double)(rough.index + 1) / BANDS_PER_OCTAVE) * (1 + 1e-9);
}

nsd_rough_frequency nsd_rough_frequency_of(double omega)
{
    static const double edges[BANDS_PER_OCTAVE] = {0.5, 0.59460355750136, 0.70710678118655, 0.84089641525371};
    if (omega == 0)
        return (nsd_rough_frequency){0, 0};
    int octave = 0;
    const double mantissa = frexp(fabs(omega), &octave);
    const int index = BANDS_PER_OCTAVE * (octave - 1) + (mantissa >= edges[1]) + (mantissa >= edges[2]) +
                      (mantissa >= edges[3]);
    return (nsd_rough_frequency){FLINT_MAX(index, -FARTHEST_BAND), omega > 0 ? 1 : -1};
}

/* `place` is 0 at the band's lower edge, and 1 at its upper. */
static void bind_within(nsd_graph *graph, int input, nsd_rough_frequency rough, double place)
{
    const double decades = (rough.index + place) / BANDS_PER_OCTAVE * log10(2);
    const double exponent = floor(decades) - 7;
    nsd_value value = {0};
    nsd_value_set_decimal(&value, rough.sign * llround(pow(10, decades - exponent)), (slong)exponent);
    nsd_bind(graph, input, &value);
    nsd_value_clear(&value);
}

void nsd_bind_rough_frequency(nsd_graph *graph, nsd_rough_frequency rough)
{
    bind_within(graph, NSD_INPUT_ROUGH_OMEGA, rough, 0.5);
}

static const nsd_model *model_of(const nsd_charted *charted)
{
    return charted->decomposition.model;
}

bool nsd_band_can_widen(const nsd_charted *charted, double omega, const nsd_request *request)
{
    const nsd_input_set inputs = model_of(charted)->omega->inputs;
    const nsd_input_set in_charts =
        charted->chart_inputs & ~(charted->scaled ? nsd_input_bit(NSD_INPUT_OMEGA) : 0);
    const int count = charted->decomposition.charts.count;
    return request->mode == NSD_DOUBLE && request->max_evaluations == INFINITY && !request->keep_whole &&
           inputs != 0 && (inputs & in_charts) == 0 && fabs(omega) > 1e-30 && fabs(omega) < 1e30 &&
           count > 0 && count <= NSD_CHARTS_AT_ONCE;
}

/* The coefficients may mention omega. While a wide band is at work, that is its middle, and not the row's. */
static nsd_value enter(const nsd_band *band)
{
    nsd_graph *graph = model_of(band->key.charted)->graph;
    nsd_value own = {0};
    nsd_value_set(&own, nsd_bound_value(graph, NSD_INPUT_OMEGA));
    if (band->wide && (band->key.charted->inputs & nsd_input_bit(NSD_INPUT_OMEGA)) != 0)
        nsd_bind(graph, NSD_INPUT_OMEGA, nsd_bound_value(graph, NSD_INPUT_ROUGH_OMEGA));
    nsd_graph_forget_balls(graph);
    return own;
}

static void leave(const nsd_band *band, nsd_value own)
{
    nsd_graph *graph = model_of(band->key.charted)->graph;
    nsd_bind(graph, NSD_INPUT_OMEGA, &own);
    nsd_value_clear(&own);
    nsd_graph_forget_balls(graph);
}

nsd_band *nsd_band_new(const nsd_band_key *key, bool wide)
{
    nsd_band *band = flint_calloc(1, sizeof *band);
    band->key = *key;
    band->wide = wide;
    band->bindings = nsd_bindings(model_of(key->charted)->graph);
    return band;
}

void nsd_band_measure(nsd_band *band, const nsd_caller *caller)
{
    if (band->measured)
        return;
    band->measured = true;
    const nsd_model *model = model_of(band->key.charted);
    const nsd_value own = enter(band);
    band->cancellation = nsd_decomposition_cancellation(&band->key.charted->decomposition);
    band->middle.exact = band->wide ? nsd_input(model->graph, NSD_INPUT_ROUGH_OMEGA) : model->omega;
    band->setting = nsd_setting_at(&band->middle, caller);
    if (band->wide) {
        double low = 0;
        double high = 0;
        nsd_band_edges(&low, &high, band->key.rough);
        band->setting.low = low_of(low);
        band->setting.high = up_of(high);
    }
    leave(band, own);
}

void nsd_band_free(nsd_band *band)
{
    if (band == NULL)
        return;
    for (int k = 0; k < NSD_KEPT_PASSES; k++)
        nsd_kept_pass_free(band->passes[k]);
    nsd_tally_clear(&band->survey);
    acb_clear(band->middle.value.ball);
    flint_free(band);
}

bool nsd_band_is_stale(const nsd_band *band)
{
    const nsd_charted *charted = band->key.charted;
    return nsd_changed_since(model_of(charted)->graph, charted->inputs & ~nsd_input_bit(NSD_INPUT_OMEGA),
                             band->bindings) != 0;
}

nsd_kept_pass *nsd_band_scout(const nsd_band *band, nsd_scout *scout, nsd_scout_goal goal,
                              const nsd_request *request)
{
    const nsd_charted *charted = band->key.charted;
    goal.scaled = band->wide && charted->scaled;
    if (!goal.scaled)
        return nsd_pass_scout(scout, &charted->decomposition, &goal, request);
    const nsd_value own = enter(band);
    bind_within(model_of(charted)->graph, NSD_INPUT_OMEGA, band->key.rough, BEYOND_THE_BAND);
    nsd_kept_pass *kept = nsd_pass_scout(scout, &charted->decomposition, &goal, request);
    leave(band, own);
    return kept;
}

/* A tally of nothing but errors, as large as the charts are guessed to be. */
static void guess_sizes(nsd_band *band)
{
    const nsd_decomposition *decomposition = &band->key.charted->decomposition;
    for (int k = 0; k < decomposition->charts.count; k++)
        band->survey.charts[k].truncation =
            nsd_guess_size(&decomposition->charts.items[k], band->setting.high);
    nsd_tally_add_up(&band->survey);
}

/* A fan's angles are summed directly at its centre, whatever omega is. This is a low guess at the time. */
static double least_seconds(const nsd_charts *charts, const nsd_request *request)
{
    double points = 0;
    for (int k = 0; k < charts->count; k++)
        if (charts->items[k].patch->is_fan)
            points +=
                pow(1 + (double)request->digits / 2, __builtin_popcount(charts->items[k].variables >> 1U));
    return points * (request->mode == NSD_DOUBLE ? 5e-9 : 1e-6);
}

static bool scout_sizes(nsd_band *band, nsd_scout *scout, const nsd_request *request)
{
    const double omega = band->middle.value.re;
    const double size = omega != 0 ? fabs(omega) : 1;
    const nsd_scout_goal goal = {.low = size,
                                 .high = size,
                                 .sign = omega < 0 ? -1 : 1,
                                 .accuracy = SURVEY_ACCURACY,
                                 .noise = 0x1p50 * SURVEY_ACCURACY};
    nsd_kept_pass *kept = nsd_pass_scout(scout, &band->key.charted->decomposition, &goal, request);
    const bool found =
        kept != NULL && nsd_kept_pass_survey(&band->survey, kept, &band->middle, request->work);
    nsd_kept_pass_free(kept);
    return found;
}

static nsd_status survey(nsd_band *band, nsd_scout *scout, const nsd_request *request, int exhaustions)
{
    const nsd_decomposition *decomposition = &band->key.charted->decomposition;
    if (request->max_evaluations == INFINITY && !bound_less(NSD_ZERO, request->abs_tol) &&
        least_seconds(&decomposition->charts, request) > NSD_MAX_SECONDS) {
        band->exhaustions = 2;
        return nsd_fail(&band->message, NSD_INACCURATE,
                        "the work is out of reach: %ld digits take too many points in %d dimensions",
                        request->digits, decomposition->model->domain.dimension);
    }
    nsd_tally_clear(&band->survey);
    nsd_tally_init(&band->survey, decomposition);
    if (scout != NULL && scout_sizes(band, scout, request))
        return NSD_OK;
    guess_sizes(band);
    const nsd_outcome *total = &band->survey.total;
    if (request->caller != NULL && request->caller->in_double == NULL)
        return NSD_OK;
    for (int round = 0; round < MAX_SURVEYS; round++) {
        nsd_pass pass = nsd_pass_for(&band->survey, &band->setting, request, exhaustions + band->exhaustions);
        pass.aim = bound_shift(nsd_outcome_error(total), -11 - 4 * round);
        pass.goal.mode = NSD_DOUBLE;
        pass.goal.rough = true;
        pass.goal.positions = pass.keep = false;
        /* Beyond this, the sum itself would be out of reach. */
        pass.budget.max_seconds = NSD_MAX_SECONDS / (request->mode == NSD_DOUBLE ? 10 : 500);
        const nsd_status status = nsd_pass_run(&band->survey, &pass, &band->middle, &band->message);
        band->exhaustions += pass.exhausted;
        if (status != NSD_OK && (round == 0 || !pass.budget.exceeded))
            return status;
        if (!pass.has_value || nsd_outcome_knows_size(total) ||
            bound_less(total->truncation, bound_shift(total->rounding, 4)) ||
            bound_less(nsd_outcome_error(total), request->abs_tol))
            break;
    }
    return NSD_OK;
}

void nsd_band_survey(nsd_band *band, nsd_scout *scout, const nsd_request *request, int exhaustions)
{
    const nsd_stop stop = {nsd_work_is_stopped, request->work};
    band->exhaustions = 0;
    band->status = nsd_decomposition_audit(&band->key.charted->decomposition, &stop, &band->message);
    band->failed_audit = band->status != NSD_OK;
    const nsd_value own = enter(band);
    if (band->status == NSD_OK)
        band->status = survey(band, scout, request, exhaustions);
    leave(band, own);
    band->knows_size = band->status == NSD_OK && nsd_outcome_knows_size(&band->survey.total);
    band->surveyed = atomic_load(&request->work->state) == NSD_RUNNING;
}

nsd_kept_pass *nsd_band_pass(nsd_band *band, int number, const nsd_request *request)
{
    if (number < band->pass_count)
        return band->passes[number];
    if (!band->wide || !band->knows_size || band->has_all_passes || number == MAX_PASSES)
        return NULL;
    const nsd_tally *sizes = &band->survey;
    const nsd_bound aim = bound_max(nsd_request_target(request, nsd_outcome_least(&sizes->total)),
                                    bound_shift(sizes->gross, -54));
    nsd_pass pass = nsd_pass_for(sizes, &band->setting, request, band->exhaustions);
    pass.aim = bound_shift(aim, -1 - BITS_PER_PASS * number);
    const nsd_value own = enter(band);
    band->passes[number] = nsd_pass_keep(&pass, request);
    leave(band, own);
    if (band->passes[number] != NULL)
        band->pass_count++;
    else
        band->has_all_passes = atomic_load(&request->work->state) == NSD_RUNNING;
    return band->passes[number];
}
