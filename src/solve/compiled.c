#include "solve/compiled.h"

#include "chart/pullback.h"
#include "scout/scaling.h"

typedef struct {
    nsd_compiled *compiled;
    const nsd_caller *caller;
} centring;

static void centre_integrand(void *data)
{
    const centring *job = data;
    nsd_compiled *compiled = job->compiled;
    const nsd_integrand typed = nsd_integrand_of(&compiled->model, job->caller);
    if (compiled->model.surface.count > 0)
        nsd_pull_back(&compiled->integrands, &compiled->sheets, &typed);
    else
        nsd_integrands_push(&compiled->integrands, &typed);
}

nsd_status nsd_compile(nsd_compiled *compiled, const nsd_source *source, nsd_input_set inputs,
                       const nsd_caller *caller, nsd_message *message)
{
    *compiled = (nsd_compiled){.builds = 1};
    nsd_model *model = &compiled->model;
    const nsd_status status = nsd_model_build(model, source, inputs, message);
    if (status != NSD_OK || model->conditions.unsuited != 0)
        return status;
    if (caller != NULL && !nsd_domain_is_bounded(&model->domain)) {
        nsd_model_clear(model);
        return nsd_fail(message, NSD_INVALID,
                        "an amplitude that is the caller's own function needs a bounded domain");
    }
    nsd_record(&model->conditions, model->graph, centre_integrand, &(centring){compiled, caller});
    return NSD_OK;
}

static void free_charted(nsd_charted *charted)
{
    for (nsd_charted *next = NULL; charted != NULL; charted = next) {
        next = charted->next;
        nsd_conditions_clear(&charted->conditions);
        nsd_decomposition_clear(&charted->decomposition);
        flint_free(charted);
    }
}

nsd_scout *nsd_compiled_scout(nsd_compiled *compiled)
{
    if (compiled->scout == NULL)
        compiled->scout = nsd_scout_new();
    return compiled->scout;
}

void nsd_compiled_clear(nsd_compiled *compiled)
{
    nsd_scout_free(compiled->scout);
    for (nsd_listing *listing = compiled->listings, *next = NULL; listing != NULL; listing = next) {
        next = listing->next;
        for (int k = 0; k < listing->attempts.count; k++)
            free_charted(listing->charted[k]);
        nsd_attempts_clear(&listing->attempts);
        nsd_conditions_clear(&listing->conditions);
        flint_free(listing);
    }
    nsd_integrands_clear(&compiled->integrands);
    nsd_sheets_clear(&compiled->sheets);
    nsd_model_clear(&compiled->model);
}

typedef struct {
    nsd_listing *listing;
    const nsd_integrands *integrands;
} listing_job;

static void list_attempts(void *data)
{
    const listing_job *job = data;
    nsd_list_attempts(&job->listing->attempts, job->integrands, job->listing->purpose == NSD_KEPT_WHOLE);
}

/* At most one of a list holds, so its order changes no result. The one that is found moves to the front. */
nsd_listing *nsd_compiled_listing(nsd_compiled *compiled, nsd_purpose purpose)
{
    nsd_graph *graph = compiled->model.graph;
    const bool hopeful = purpose == NSD_FOR_SCOUT;
    nsd_listing **link = &compiled->listings;
    while (*link != NULL &&
           !((*link)->purpose == purpose && nsd_conditions_hold(&(*link)->conditions, graph, hopeful)))
        link = &(*link)->next;
    nsd_listing *listing = *link;
    if (listing != NULL) {
        *link = listing->next;
    } else {
        listing = flint_calloc(1, sizeof *listing);
        listing->purpose = purpose;
        listing->conditions.hopeful = hopeful;
        nsd_record(&listing->conditions, graph, list_attempts,
                   &(listing_job){listing, &compiled->integrands});
        compiled->alternatives += compiled->listings != NULL;
    }
    listing->next = compiled->listings;
    return compiled->listings = listing;
}

static void gather_inputs(nsd_charted *charted)
{
    const nsd_decomposition *decomposition = &charted->decomposition;
    for (int c = 0; c < decomposition->charts.count; c++) {
        const nsd_chart *chart = &decomposition->charts.items[c];
        charted->chart_inputs |= chart->amplitude->inputs | chart->phase->inputs;
        for (int k = 0; k < chart->domain->dimension; k++)
            if (nsd_has(chart->variables, k))
                charted->chart_inputs |=
                    chart->lower[k]->inputs | (chart->upper[k] != NULL ? chart->upper[k]->inputs : 0);
    }
    charted->inputs = charted->chart_inputs;
    for (int k = 0; k < decomposition->term_count; k++)
        charted->inputs |= decomposition->terms[k].coefficient->inputs;
    for (const nsd_layer *layer = decomposition->layers;
         layer < decomposition->layers + decomposition->layer_count; layer++)
        for (int k = 0; k < layer->atlas.sizes.count; k++)
            charted->inputs |= layer->atlas.sizes.items[k]->inputs;
}

typedef struct {
    nsd_charted *charted;
    const nsd_attempt *attempt;
    nsd_stop stop;
} charting_job;

static void decompose(void *data)
{
    const charting_job *job = data;
    nsd_charted *charted = job->charted;
    charted->status = nsd_decompose(&charted->decomposition, job->attempt, &job->stop, &charted->message);
    gather_inputs(charted);
    const nsd_charts *charts = &charted->decomposition.charts;
    charted->scaled =
        charted->conditions.hopeful && (charted->chart_inputs & nsd_input_bit(NSD_INPUT_OMEGA)) != 0;
    for (int k = 0; k < charts->count; k++)
        charted->scaled = charted->scaled && nsd_omega_only_scales(&charts->items[k]);
}

nsd_charted *nsd_compiled_charts(nsd_compiled *compiled, nsd_listing *listing, int attempt, nsd_work *work)
{
    nsd_graph *graph = compiled->model.graph;
    const bool hopeful = listing->conditions.hopeful;
    nsd_charted **link = &listing->charted[attempt];
    while (*link != NULL && !nsd_conditions_hold(&(*link)->conditions, graph, hopeful))
        link = &(*link)->next;
    nsd_charted *charted = *link;
    if (charted != NULL) {
        *link = charted->next;
    } else {
        charted = flint_calloc(1, sizeof *charted);
        charted->conditions.hopeful = hopeful;
        nsd_record(&charted->conditions, graph, decompose,
                   &(charting_job){charted, &listing->attempts.items[attempt], {nsd_work_is_stopped, work}});
        compiled->builds++;
        compiled->alternatives += listing->charted[attempt] != NULL;
        if (atomic_load(&work->state) != NSD_RUNNING) {
            free_charted(charted);
            return NULL;
        }
    }
    charted->next = listing->charted[attempt];
    return listing->charted[attempt] = charted;
}
