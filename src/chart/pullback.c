#include "chart/pullback.h"

#include "chart/branches.h"
#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/exponentials.h"
#include "expr/leading.h"
#include "problem/parser.h"
#include "surface/harmonic.h"
#include "surface/polynomial.h"

/* No placement uses this variable, nor the one before it. */
enum { SPARE = NSD_MAX_DIMENSION - 1 };

typedef struct {
    int space, normal; /* the normal's first variable */
} height_search;

static int term_count(nsd_expr e)
{
    return e->operation == NSD_SUM ? e->count : !nsd_is_constant(e);
}

/* Writes the product of x - xc and a normal as one variable, for which a sheet has a form that does not
   cancel. Any factor would keep the value. */
static nsd_expr height_rule(nsd_rewriter *self, nsd_expr e)
{
    const height_search *s = self->data;
    if (!nsd_depends_on(e, s->normal))
        return e;
    e = nsd_rewrite_operands(self, e);
    nsd_list terms = {0};
    if (e->operation == NSD_SUM)
        nsd_list_terms(&terms, e);
    nsd_graph *graph = e->graph;
    for (int j = 0; j < terms.count; j++) {
        nsd_expr factor =
            nsd_div(terms.items[j], nsd_mul(nsd_variable(graph, 0), nsd_variable(graph, s->normal)));
        nsd_expr rest = e;
        for (int k = 0; k < s->space; k++)
            rest = nsd_sub(
                rest, nsd_mul(factor, nsd_mul(nsd_variable(graph, k), nsd_variable(graph, s->normal + k))));
        if (term_count(rest) == term_count(e) - s->space)
            e = nsd_add(rest, nsd_mul(factor, nsd_variable(graph, s->normal + NSD_HEIGHT - NSD_NORMAL)));
    }
    nsd_list_clear(&terms);
    return e;
}

static nsd_expr in_sheet_terms(nsd_expr e, const nsd_surface *surface)
{
    if (surface->elements->radius != NULL && surface->elements->space == 3)
        e = nsd_without_angles(e);
    for (int which = 0; which < surface->count; which++)
        e = nsd_rewrite_with(height_rule,
                             &(height_search){surface->elements->space, NSD_NORMAL + which * NSD_SECOND}, e);
    return e;
}

/* True if the slopes of `e` are real constants that do not mention omega, and not all are zero. */
static bool find_slopes(nsd_vector *slopes, nsd_expr e, int space)
{
    bool varies = false;
    for (int k = 0; k < space; k++) {
        nsd_expr slope = slopes->at[k] = nsd_derivative(e, k);
        if (!nsd_is_constant(slope) || nsd_is_undefined(slope) || slope->kind != NSD_REAL ||
            (slope->inputs & nsd_input_bit(NSD_INPUT_OMEGA)) != 0 || !nsd_is_proved_real(slope))
            return false;
        varies |= !nsd_is_zero(slope);
    }
    return varies;
}

static bool find_wave(nsd_vector *wave, const nsd_integrand *typed)
{
    const nsd_model *model = typed->model;
    const int space = model->domain.dimension;
    nsd_expr phase = nsd_div(nsd_exponent_of(typed->amplitude), nsd_imaginary_unit(model->graph));
    return find_slopes(wave, typed->phase, space) || find_slopes(wave, phase, space) ||
           find_slopes(wave,
                       nsd_div(phase, model->complex_omega != NULL ? model->complex_omega : model->omega),
                       space);
}

/* The length that divides a normal is taken out as one factor, which the Jacobian may then cancel. */
static nsd_expr with_unit_normal(nsd_expr e, int which, int inverse_length)
{
    nsd_graph *graph = e->graph;
    nsd_expr values[NSD_SYMBOLS] = {NULL};
    for (int k = NSD_NORMAL + which * NSD_SECOND; k <= NSD_HEIGHT + which * NSD_SECOND; k++)
        values[k] = nsd_mul(nsd_variable(graph, k), nsd_variable(graph, inverse_length));
    return nsd_with_leading_factor(nsd_substitute_symbols(e, values), inverse_length);
}

static nsd_expr placed(nsd_expr e, const nsd_placement *placement)
{
    nsd_placement own = *placement;
    for (int which = 0; which < 2; which++) {
        if (own.normal_length[which] == NULL)
            continue;
        e = with_unit_normal(e, which, SPARE - which);
        own.value[SPARE - which] = nsd_power(own.normal_length[which], nsd_whole(-1));
    }
    return nsd_gather_terms(nsd_substitute_symbols(e, own.value));
}

/* The element is real where these hold, though its roots and logarithms may cancel from the integrand. */
static nsd_expr guards_of(const nsd_element *element, const nsd_expr *parameters)
{
    nsd_expr guards = nsd_integer(element->lower[0]->graph, 1);
    nsd_list cuts = {0};
    for (int k = 0; k < element->space; k++)
        nsd_list_cuts(&cuts, element->point.at[k]);
    for (int k = 0; k < cuts.count; k++)
        guards = nsd_mul(guards, nsd_guard(cuts.items[k]));
    nsd_list_clear(&cuts);
    return nsd_substitute(guards, (nsd_expr[NSD_VARIABLES]){parameters[0], parameters[1]});
}

static nsd_integrand on_sheet(nsd_integrand integrand, const nsd_sheet *sheet)
{
    const nsd_surface *surface = &integrand.model->surface;
    /* Only flat elements have weighted sheets, and their guards are constants. */
    const int count = sheet->weighted ? 1 : sheet->count;
    nsd_list terms = {0};
    for (const nsd_placement *each = sheet->placements; each < sheet->placements + count; each++) {
        nsd_expr term = sheet->weighted ? nsd_weighted_sum(integrand.amplitude, sheet)
                                        : nsd_mul(placed(integrand.amplitude, each), each->jacobian);
        for (int which = 0; which < surface->count; which++)
            term = nsd_mul(
                term, guards_of(&surface->elements[which], each->value + NSD_U + (size_t)which * NSD_SECOND));
        nsd_list_push(&terms, term);
    }
    integrand.amplitude = nsd_sum(integrand.phase->graph, terms.items, terms.count);
    nsd_list_clear(&terms);
    integrand.phase = placed(integrand.phase, sheet->placements);
    integrand.domain = &sheet->domain;
    integrand.sheet = sheet;
    return integrand;
}

void nsd_pull_back(nsd_integrands *out, nsd_sheets *sheets, const nsd_integrand *typed)
{
    const nsd_model *model = typed->model;
    nsd_integrand general = *typed;
    general.amplitude = in_sheet_terms(typed->amplitude, &model->surface);
    general.phase = in_sheet_terms(typed->phase, &model->surface);
    nsd_vector wave;
    nsd_sheets_build(sheets, &(nsd_sheet_request){&model->surface, model->domain.centre, general.amplitude,
                                                  general.phase, find_wave(&wave, typed) ? &wave : NULL,
                                                  model->omega});
    for (int k = 0; k < sheets->count; k++) {
        const nsd_integrand part = on_sheet(general, &sheets->items[k]);
        nsd_integrands_push(out, &part);
    }
}
