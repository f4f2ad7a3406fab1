#include "domain/maps.h"

#include "expr/functions.h"

#include <math.h>
#include <string.h>

#include "tap.h"

enum { MAX_POINTS = 64 };

const double maps_wave[NSD_MAX_DIMENSION] = {0.31, -0.53, 0.22, 0.41, -0.17, 0.11, 0.07, -0.29};

/* Stands for infinity: exp(-|x|^2) is below 1e-15 there. */
static const double far_away = 7;

static double value_of(nsd_expr e, const double *at);

static double value_of_chain(nsd_expr e, const double *at)
{
    double value = e->operation == NSD_PRODUCT ? 1 : fmpq_get_d(&e->value);
    for (int k = 0; k < e->count; k++) {
        const double operand = value_of(e->operands[k].node, at);
        if (e->operation == NSD_PRODUCT)
            value *= pow(operand, nsd_ratio_double(e->operands[k].exponent));
        else
            value += fmpq_get_d(&e->operands[k].coefficient) * operand;
    }
    return value;
}

static double value_of(nsd_expr e, const double *at)
{
    switch (e->operation) {
    case NSD_RATIONAL:
    case NSD_SUM:
    case NSD_PRODUCT:
        return value_of_chain(e, at);
    case NSD_PI:
        return acos(-1);
    case NSD_VARIABLE:
        return at[e->index];
    case NSD_SIN:
        return sin(value_of(e->operands[0].node, at));
    case NSD_COS:
        return cos(value_of(e->operands[0].node, at));
    case NSD_FUNCTION:
        return e->function->make == nsd_abs ? fabs(value_of(e->operands[0].node, at)) : NAN;
    case NSD_GUARD:
        return value_of(e->operands[0].node, at) > 0 ? 1 : NAN;
    default:
        return NAN;
    }
}

static double constant_of(nsd_expr e)
{
    const double nowhere[NSD_VARIABLES] = {0};
    return value_of(e, nowhere);
}

bool maps_model(nsd_model *model, const char *domain, const char *centre)
{
    const char *const texts[NSD_KEY_COUNT] = {"1", "r", domain, centre, [NSD_KEY_OMEGA] = "1"};
    nsd_message message = {""};
    nsd_source *source = nsd_source_new();
    for (int k = 0; k < NSD_KEY_COUNT; k++)
        if (texts[k] != NULL)
            (void)nsd_source_store(source, k, nsd_span_of(""), nsd_span_of(texts[k]), 0, 1, &message);
    const bool ok = nsd_model_build(model, source, 0, &message) == NSD_OK;
    nsd_source_free(source);
    if (!ok)
        tap_note("%.*s", (int)strcspn(message.text, "\n"), message.text);
    return ok;
}

typedef struct {
    const maps_case *test;
    const nsd_domain *domain;
    double nodes[MAX_POINTS], weights[MAX_POINTS];
    double sum, gross;
    const char *fault;
    bool must_stay_inside;
} survey;

static void set_rule(survey *work)
{
    arb_t node;
    arb_t weight;
    arb_init(node);
    arb_init(weight);
    for (int k = 0; k < work->test->points; k++) {
        arb_hypgeom_legendre_p_ui_root(node, weight, (ulong)work->test->points, (ulong)k, 64);
        work->nodes[k] = (1 + arf_get_d(arb_midref(node), ARF_RND_NEAR)) / 2;
        work->weights[k] = arf_get_d(arb_midref(weight), ARF_RND_NEAR) / 2;
    }
    arb_clear(node);
    arb_clear(weight);
}

static void visit(survey *work, const nsd_patch *patch, double *at, double weight)
{
    const maps_case *test = work->test;
    const bool is_damped = !nsd_domain_is_bounded(work->domain);
    double x[NSD_MAX_DIMENSION] = {0};
    double exponent = 0;
    double square = 0;
    for (int k = 0; k < work->domain->dimension; k++) {
        const double offset = value_of(patch->offset[k], at);
        x[k] = constant_of(work->domain->centre[k]) + offset;
        square += offset * offset;
        exponent += maps_wave[k] * x[k] - (is_damped ? x[k] * x[k] : 0);
    }
    const double term = weight * value_of(patch->jacobian, at) * exp(exponent);
    work->sum += term;
    work->gross += fabs(term);
    if (!(fabs(value_of(patch->distance, at) - sqrt(square)) <= 1e-11 * (1 + sqrt(square))))
        work->fault = "the distance is not the offset's length";
    if (work->must_stay_inside && test->holds != NULL && !test->holds(x, test->numbers, test->count))
        work->fault = "a patch leaves the domain";
    at[0] /= 2;
    if (patch->is_fan &&
        !(fabs(2 * value_of(patch->distance, at) - sqrt(square)) <= 1e-11 * (1 + sqrt(square))))
        work->fault = "a fan is not linear in variable 0";
}

static void survey_patch(survey *work, const nsd_patch *patch)
{
    const int n = work->domain->dimension;
    const int points = work->test->points;
    double lower[NSD_MAX_DIMENSION] = {0};
    double length[NSD_MAX_DIMENSION] = {0};
    long total = 1;
    for (int k = 0; k < n; k++) {
        lower[k] = constant_of(patch->lower[k]);
        length[k] = patch->upper[k] != NULL ? constant_of(patch->upper[k]) - lower[k] : far_away;
        total *= points;
        if (!(length[k] > 0))
            work->fault = "a range is empty";
    }
    for (long index = 0; index < total; index++) {
        double at[NSD_VARIABLES] = {0};
        double weight = 1;
        long rest = index;
        for (int k = 0; k < n; k++, rest /= points) {
            at[k] = lower[k] + length[k] * work->nodes[rest % points];
            weight *= length[k] * work->weights[rest % points];
        }
        visit(work, patch, at, weight);
    }
}

static const char *fault_in_style(survey *work, nsd_atlas_style style)
{
    nsd_graph *graph = work->domain->centre[0]->graph;
    nsd_expr tilted = nsd_sub(nsd_variable(graph, 0), nsd_scale(nsd_variable(graph, 1), nsd_whole(2)));
    const nsd_atlas_request request = {
        .style = style, .coordinates_used = work->test->coordinates_used, .phase = tilted};
    nsd_message message;
    nsd_atlas atlas;
    if (nsd_atlas_build(&atlas, work->domain, &request, &message) != NSD_OK)
        return "there is no atlas";
    work->sum = work->gross = 0;
    work->fault = atlas.reaches_outside && style != NSD_SIGNED_FANS ? "an inner style reaches outside" : NULL;
    work->must_stay_inside = !atlas.reaches_outside;
    for (int k = 0; k < atlas.count; k++)
        survey_patch(work, &atlas.patches[k]);
    nsd_atlas_clear(&atlas);
    if (!(fabs(work->sum - work->test->integral) <= 1e-9 * work->gross))
        return "the integral is wrong";
    return work->fault;
}

bool maps_are_right(const maps_case *test)
{
    nsd_model model;
    if (!maps_model(&model, test->domain, test->centre))
        return false;
    survey work = {.test = test, .domain = &model.domain};
    set_rule(&work);
    const char *fault = NULL;
    for (int style = NSD_SIGNED_FANS; fault == NULL && style <= NSD_OWN_AXES; style++) {
        fault = fault_in_style(&work, (nsd_atlas_style)style);
        if (fault != NULL)
            tap_note("%.200s about %s, style %d: %s (%.15g for %.15g)", test->domain, test->centre, style,
                     fault, work.sum, test->integral);
    }
    nsd_model_clear(&model);
    return fault == NULL;
}
