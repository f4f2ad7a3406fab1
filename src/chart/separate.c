/* Products of integrals, and charts that occur more than once. */
#include "chart/decomposition.h"

#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "expr/inputs.h"

#include <string.h>

/* Of a polynomial that is multiplied out. */
enum { MOST_DEGREE = 4 };

static bool are_alike(const nsd_chart *a, const nsd_chart *b)
{
    bool alike = a->variables == b->variables && a->amplitude == b->amplitude && a->phase == b->phase &&
                 a->rough == b->rough && a->undamped == b->undamped && a->unit_frequency == b->unit_frequency;
    for (int k = 0; k < NSD_MAX_DIMENSION && alike; k++)
        alike = !nsd_has(a->variables, k) || (a->lower[k] == b->lower[k] && a->upper[k] == b->upper[k]);
    return alike;
}

/* Any expression that tells most charts apart will do. */
static nsd_expr key_of(const nsd_chart *chart)
{
    nsd_expr key = nsd_add(chart->amplitude, nsd_scale(chart->phase, (nsd_ratio){1, 977}));
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(chart->variables, k) && chart->upper[k] != NULL)
            key = nsd_add(key,
                          nsd_scale(nsd_add(chart->upper[k], chart->lower[k]), (nsd_ratio){1, 1009 + 2 * k}));
    return key;
}

/* Or -1. */
static int place_of(const nsd_decomposition *out, const nsd_memo *known, const nsd_chart *chart)
{
    const nsd_memo_entry *entry = nsd_memo_find(known, key_of(chart));
    return entry != NULL && are_alike(&out->charts.items[entry->value.number], chart) ? entry->value.number
                                                                                      : -1;
}

/* The halves of a real wave are conjugates: lemma "waves". */
static int place_of_conjugate(const nsd_decomposition *out, const nsd_memo *known, nsd_chart chart)
{
    if (nsd_is_constant(chart.phase) || nsd_contains(chart.amplitude, NSD_CALLER))
        return -1;
    chart.amplitude = nsd_conjugate(chart.amplitude); /* term: conjugate amplitude */
    chart.phase = nsd_neg(chart.phase);
    return place_of(out, known, &chart);
}

static void add_factor(nsd_term *term, nsd_decomposition *out, nsd_memo *known, const nsd_chart *chart)
{
    int place = place_of(out, known, chart);
    if (place < 0) {
        place = place_of_conjugate(out, known, *chart);
        term->conjugated |= place >= 0 ? nsd_bit(term->count) : 0;
    }
    if (place < 0) {
        place = nsd_memo_add(known, key_of(chart))->value.number = out->charts.count;
        nsd_charts_push(&out->charts, chart);
    }
    term->factors[term->count++] = place;
}

/* The factors of the amplitude, with an exponential of a sum as several. */
static void list_amplitude(nsd_list *factors, nsd_expr amplitude)
{
    nsd_list whole = {0};
    nsd_list_factors(&whole, amplitude);
    for (int k = 0; k < whole.count; k++) {
        if (whole.items[k]->operation != NSD_EXP) {
            nsd_list_push(factors, whole.items[k]);
            continue;
        }
        const int first = factors->count;
        nsd_list_terms(factors, nsd_argument(whole.items[k]));
        /* A constant stays with a variable, lest exp(1e6 - 1e6 x) overflow in one part and underflow in the
         * other. */
        int host = factors->count - 1;
        while (host > first && nsd_is_constant(factors->items[host]))
            host--;
        for (int j = first; j < factors->count; j++) {
            if (j == host || !nsd_is_constant(factors->items[j]))
                continue;
            factors->items[host] = nsd_add(factors->items[host], factors->items[j]);
            factors->items[j] = nsd_integer(amplitude->graph, 0);
        }
        for (int j = first; j < factors->count; j++)
            factors->items[j] = nsd_exp(factors->items[j]);
    }
    nsd_list_clear(&whole);
}

/* The variables that are tied to `group` through the items. */
static unsigned widen(unsigned group, const nsd_list *items)
{
    for (int k = 0; k < items->count; k++)
        if ((items->items[k]->variables & group) != 0)
            group |= items->items[k]->variables;
    return group;
}

/* The sum or product of the items in those variables; constants go with an empty group. */
static nsd_expr gather(nsd_graph *graph, const nsd_list *items, unsigned group, bool product)
{
    nsd_list chosen = {0};
    for (int k = 0; k < items->count; k++)
        if ((items->items[k]->variables & group) != 0 || items->items[k]->variables == group)
            nsd_list_push(&chosen, items->items[k]);
    nsd_expr result =
        product ? nsd_product(graph, chosen.items, chosen.count) : nsd_sum(graph, chosen.items, chosen.count);
    nsd_list_clear(&chosen);
    return result;
}

static bool has_special_function(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool found = false;
    for (int k = 0; k < parts.count && !found; k++)
        found = !nsd_is_constant(parts.items[k]) && parts.items[k]->function != NULL &&
                parts.items[k]->function->make_with != NULL;
    nsd_list_clear(&parts);
    return found;
}

/* Appends `outer` times each term of `e`, by the powers of variable 0. False unless there are few of those.
 */
static bool list_powers(nsd_list *out, nsd_expr e, nsd_expr outer)
{
    nsd_graph *graph = e->graph;
    for (int degree = 0; degree <= MOST_DEGREE && !nsd_is_zero(e); degree++) {
        nsd_expr coefficient = nsd_at(e, 0, nsd_integer(graph, 0));
        if (nsd_is_undefined(coefficient))
            return false;
        if (!nsd_is_zero(coefficient))
            nsd_list_push(out, nsd_mul(outer, coefficient));
        outer = nsd_mul(outer, nsd_variable(graph, 0));
        e = nsd_scale(nsd_derivative(e, 0), (nsd_ratio){1, degree + 1});
    }
    return nsd_is_zero(e);
}

/* False if variable 0 stands in anything but sums, products and positive whole powers. */
static bool is_polynomial(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool plain = true;
    for (int j = 0; j < parts.count && plain; j++) {
        nsd_expr part = parts.items[j];
        plain = !nsd_depends_on(part, 0) || part->operation == NSD_VARIABLE || part->operation == NSD_SUM ||
                part->operation == NSD_PRODUCT;
        for (int k = 0; part->operation == NSD_PRODUCT && k < part->count; k++) {
            const nsd_ratio power = part->operands[k].exponent;
            plain &= !nsd_depends_on(part->operands[k].node, 0) || (power.den == 1 && power.num > 0);
        }
    }
    nsd_list_clear(&parts);
    return plain;
}

void nsd_list_separable(nsd_list *out, const nsd_chart *chart)
{
    nsd_graph *graph = chart->phase->graph;
    const unsigned first = nsd_bit(0);
    nsd_list factors = {0};
    if (nsd_stance_of(graph) == NSD_HOPEFUL && chart->patch->is_fan && chart->variables != first &&
        chart->upper[0] != NULL && (chart->phase->variables & ~first) == 0)
        nsd_list_factors(&factors, chart->amplitude);
    nsd_expr radial = nsd_integer(graph, 1);
    nsd_expr rest = radial;
    for (int k = 0; k < factors.count; k++) {
        nsd_expr *side = factors.items[k]->variables == first ? &radial : &rest;
        *side = nsd_mul(*side, factors.items[k]);
    }
    nsd_list_clear(&factors);
    if (has_special_function(radial) && nsd_depends_on(rest, 0) && is_polynomial(rest) &&
        list_powers(out, rest, radial) && out->count > 0)
        return;
    out->count = 0;
    nsd_list_push(out, chart->amplitude);
}

/* On a moved line the exponent is greatest at an end of each chart, and may be far beyond doubles there. */
static nsd_expr level_of(const nsd_chart *chart, const nsd_model *model)
{
    nsd_expr exponent = nsd_exponent_of(chart->amplitude);
    nsd_expr level = nsd_integer(exponent->graph, 0);
    if (chart->domain->shape != NSD_CONTOUR || chart->domain->numbers == model->domain.numbers)
        return level;
    nsd_expr top = nsd_at(exponent, 0, chart->lower[0]);
    nsd_expr other = chart->upper[0] != NULL ? nsd_at(exponent, 0, chart->upper[0]) : top;
    if (!nsd_constant_is_finite(top) || !nsd_constant_is_finite(other))
        return level;
    return nsd_constant_sign(nsd_parts_of(nsd_sub(other, top)).re) == 1 ? other : top;
}

static nsd_term separate(nsd_decomposition *out, nsd_memo *known, const nsd_chart *chart)
{
    nsd_graph *graph = chart->phase->graph;
    nsd_list factors = {0};
    nsd_list terms = {0};
    nsd_expr level = level_of(chart, out->model);
    list_amplitude(&factors, nsd_mul(chart->amplitude, nsd_exp(nsd_neg(level))));
    nsd_list_push(&factors, nsd_exp(level));
    nsd_list_terms(&terms, chart->phase);
    nsd_term term = {.coefficient = gather(graph, &factors, 0, true)};
    for (unsigned left = chart->variables; left != 0;) {
        unsigned group = left & (~left + 1);
        for (unsigned before = 0; before != group;) {
            before = group;
            group = widen(widen(group, &factors), &terms);
        }
        nsd_chart part = *chart;
        part.variables = group;
        part.rough &= group;
        part.undamped &= group;
        part.amplitude = gather(graph, &factors, group, true);
        part.phase = gather(graph, &terms, group, false);
        if (term.count == 0)
            part.phase = nsd_add(part.phase, gather(graph, &terms, 0, false));
        const int first = __builtin_ctz(group);
        if (nsd_is_constant(part.amplitude) && nsd_is_zero(part.phase) && group == nsd_bit(first) &&
            chart->upper[first] != NULL && term.count > 0)
            term.coefficient = nsd_mul(
                term.coefficient, nsd_mul(part.amplitude, nsd_sub(chart->upper[first], chart->lower[first])));
        else
            add_factor(&term, out, known, &part);
        left &= ~group;
    }
    nsd_list_clear(&factors);
    nsd_list_clear(&terms);
    return term;
}

nsd_term nsd_add_term(nsd_decomposition *out, nsd_memo *known, const nsd_chart *chart)
{
    const int charts_before = out->charts.count;
    nsd_term term = {nsd_integer(chart->phase->graph, 1), 1, {out->charts.count}, 0};
    if (known != NULL)
        term = separate(out, known, chart);
    else
        nsd_charts_push(&out->charts, chart);
    /* Mirror images may cancel exactly, which no number of digits would show; but 1/0 must not. */
    const bool merges =
        out->charts.count == charts_before && (nsd_hopes_for(chart->phase->graph, term.coefficient->inputs) ||
                                               nsd_constant_is_finite(term.coefficient));
    for (int k = 0; merges && k < out->term_count; k++) {
        nsd_term *twin = &out->terms[k];
        if (twin->count == term.count && twin->conjugated == term.conjugated &&
            memcmp(twin->factors, term.factors, (size_t)term.count * sizeof(int)) == 0) {
            twin->coefficient = nsd_add(twin->coefficient, term.coefficient);
            return term;
        }
    }
    if (out->term_count == out->term_capacity) {
        out->term_capacity = 2 * out->term_capacity + 4;
        out->terms = flint_realloc(out->terms, (size_t)out->term_capacity * sizeof *out->terms);
    }
    out->terms[out->term_count++] = term;
    return term;
}
