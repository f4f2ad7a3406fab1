/* A line that is moved as a whole to where the integrand is no larger than the integral. */
#include "strategy/table.h"

#include "chart/branches.h"
#include "chart/steps.h"
#include "chart/variation.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "expr/inputs.h"
#include "strategy/cauchy.h"
#include "strategy/route.h"

#include <stdlib.h>

enum { STUB_HALVINGS = 200 };

static bool has_steep_exponent(const nsd_integrand *integrand)
{
    const nsd_extent extent = {.domain = integrand->domain};
    nsd_list parts = {0};
    nsd_list_parts(&parts, integrand->amplitude);
    bool found = false;
    for (int k = 0; k < parts.count && !found; k++) {
        const nsd_function *f = parts.items[k]->function;
        found = f != NULL && f->exponent != NULL &&
                (nsd_behaviour_of(&extent, f->exponent(nsd_argument(parts.items[k])), NULL) & NSD_GROWS) != 0;
    }
    nsd_list_clear(&parts);
    return found;
}

/* The scout's first try stays where it is: it is quick, and knows when its sum has cancelled. */
static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    const nsd_integrand *integrand = traits->integrand;
    const nsd_domain *domain = integrand->domain;
    if (domain->dimension != 1 || nsd_stance_of(integrand->phase->graph) >= NSD_HOPEFUL)
        return NSD_USELESS;
    nsd_expr whole = nsd_integrand_in_full(integrand);
    if (whole->variables != nsd_bit(0) || !nsd_is_analytic(whole) || domain->shape == NSD_ORTHANT)
        return NSD_USELESS;
    if (domain->shape == NSD_CONTOUR)
        return NSD_LIKELY;
    /* A finite end of the real line is low only if the amplitude falls exponentially towards it. */
    const bool has_end = domain->count > 0 && (domain->numbers[0] != NULL || domain->numbers[1] != NULL);
    return whole->kind == NSD_COMPLEX &&
                   (!has_end || integrand->phase->kind != NSD_REAL || has_steep_exponent(integrand))
               ? NSD_LIKELY
               : NSD_USELESS;
}

/* The part of a line that moves, and the singular ends that stay, each with a stub of the line. */
typedef struct {
    nsd_broken_line line;
    nsd_expr stubs[2];
} moving_part;

/* The point of the way from `end` along `step` within which the exponent hardly changes, or NULL. */
static nsd_expr end_of_stub(nsd_expr integrand, nsd_expr end, nsd_expr step)
{
    nsd_expr slope = nsd_derivative(nsd_exponent_of(integrand), 0);
    for (int k = 0; k < STUB_HALVINGS; k += 2) {
        step = nsd_scale(step, (nsd_ratio){1, 4});
        if (nsd_constant_double(nsd_abs(nsd_mul(step, nsd_at(slope, 0, nsd_add(end, step))))) < 1)
            return nsd_add(end, step);
    }
    return NULL;
}

static bool is_regular_at(nsd_expr integrand, nsd_expr point)
{
    acb_t z;
    acb_t value;
    acb_init(z);
    acb_init(value);
    nsd_constant_ball(z, point, 128);
    nsd_evaluate_ball(value, integrand, z, 128);
    const bool regular = acb_is_finite(value) && !acb_contains_zero(value);
    acb_clear(z);
    acb_clear(value);
    return regular;
}

static void leave_stubs(moving_part *part, nsd_expr integrand)
{
    nsd_list *points = &part->line.points;
    const bool closed = nsd_line_is_closed(&part->line);
    for (int end = 0; end < 2 && !closed; end++) {
        nsd_expr *point = &points->items[end * (points->count - 1)];
        if (part->line.rays[end] != NULL || is_regular_at(integrand, *point))
            continue;
        nsd_expr step = points->count > 1 ? nsd_sub(point[1 - 2 * end], *point) : part->line.rays[1 - end];
        nsd_expr inner = end_of_stub(integrand, *point, step);
        if (inner != NULL) {
            part->stubs[end] = *point;
            *point = inner;
        }
    }
}

typedef struct {
    const nsd_domain *domain;
    nsd_expr integrand;
} problem;

/* Clear both lines in any case. */
static bool find_move(moving_part *given, nsd_broken_line *low, const problem *p)
{
    *given = (moving_part){.line = nsd_broken_line_of(p->domain)};
    *low = (nsd_broken_line){0};
    leave_stubs(given, p->integrand);
    /* A line that its stubs have closed would lose its hold on them. */
    if ((given->stubs[0] != NULL || given->stubs[1] != NULL) && nsd_line_is_closed(&given->line))
        return false;
    return nsd_find_low_line(low, &given->line, p->integrand);
}

static long would_gain(void *data)
{
    moving_part given;
    nsd_broken_line low;
    const bool found = find_move(&given, &low, data);
    nsd_list_clear(&given.line.points);
    nsd_list_clear(&low.points);
    return found;
}

static bool write_domain(nsd_domain *moved, const nsd_broken_line *low, const nsd_expr stubs[2],
                         nsd_expr centre)
{
    *moved = (nsd_domain){.shape = NSD_CONTOUR, .dimension = 1, .orientation = 1, .centre = {centre}};
    moved->numbers = calloc((size_t)low->points.count + 2, sizeof(nsd_expr));
    for (int k = -1; k <= low->points.count && moved->numbers != NULL; k++) {
        const bool is_end = k < 0 || k == low->points.count;
        nsd_expr point = is_end ? stubs[k > 0] : low->points.items[k];
        if (is_end && low->rays[k > 0] != NULL) {
            moved->open[k > 0] = true;
            moved->numbers[moved->count++] = low->rays[k > 0];
        } else if (point != NULL) {
            moved->numbers[moved->count++] = nsd_add(centre, point);
        }
    }
    return moved->numbers != NULL;
}

/* Lemma "moved line". The new line suits one set of values, so a problem that gains has them compiled in. */
static bool relocate(nsd_integrand *integrand, nsd_domain *moved)
{
    const nsd_domain *domain = integrand->domain;
    nsd_graph *graph = integrand->phase->graph;
    nsd_expr z = nsd_complex_variable(graph);
    problem p = {domain, nsd_at(nsd_integrand_in_full(integrand), 0, z)};
    nsd_input_set inputs = p.integrand->inputs | domain->centre[0]->inputs;
    for (int k = 0; k < domain->count; k++)
        inputs |= domain->numbers[k] != NULL ? domain->numbers[k]->inputs : 0;
    if (inputs != 0) {
        if (nsd_ask(graph, would_gain, &p, sizeof p) != 0)
            for (; inputs != 0; inputs &= inputs - 1)
                nsd_need_values(nsd_input(graph, __builtin_ctzll(inputs)));
        return false;
    }
    moving_part given;
    nsd_broken_line low;
    const bool found = find_move(&given, &low, &p) && nsd_lines_agree(&given.line, &low, p.integrand) &&
                       write_domain(moved, &low, given.stubs, domain->centre[0]);
    nsd_list_clear(&given.line.points);
    nsd_list_clear(&low.points);
    if (found) {
        integrand->domain = moved;
        integrand->amplitude = p.integrand;
        integrand->phase = nsd_integer(graph, 0);
    }
    return found;
}

static bool is_polynomial(nsd_expr e)
{
    nsd_list hazards = {0};
    nsd_list parts = {0};
    nsd_list_hazards(&hazards, e);
    nsd_list_parts(&parts, e);
    bool polynomial = true;
    for (int k = 0; k < hazards.count; k++)
        polynomial &= nsd_is_constant(hazards.items[k]);
    for (int k = 0; k < parts.count; k++)
        polynomial &= parts.items[k]->function == NULL || nsd_is_constant(parts.items[k]);
    nsd_list_clear(&hazards);
    nsd_list_clear(&parts);
    return polynomial;
}

/* A power of two within which the exponent is about quadratic, or NULL if it is a polynomial. */
static nsd_expr reach_of_saddle(nsd_expr exponent)
{
    nsd_graph *graph = exponent->graph;
    if (is_polynomial(exponent))
        return NULL;
    nsd_expr second = nsd_derivative(nsd_derivative(exponent, 0), 0);
    nsd_expr ratio = nsd_at(nsd_div(second, nsd_derivative(second, 0)), 0, nsd_integer(graph, 0));
    const double reach = nsd_constant_double(nsd_abs(ratio));
    return nsd_exact_double(graph, reach > 1e-6 && reach < 1e100 ? ldexp(0.5, ilogb(reach)) : 0.25);
}

/* The form for a saddle suits only its neighbourhood. */
static void cut_beyond_saddle(nsd_charts *out, const nsd_chart *patch)
{
    nsd_chart near = *patch;
    nsd_chart far = *patch;
    nsd_expr cut = reach_of_saddle(nsd_exponent_of(patch->amplitude));
    if (cut != NULL && nsd_constant_sign(nsd_sub(cut, far.lower[0])) == 1 &&
        (far.upper[0] == NULL || nsd_constant_sign(nsd_sub(far.upper[0], cut)) == 1)) {
        near.upper[0] = far.lower[0] = cut;
        nsd_cut_at_steps(out, &near);
    }
    nsd_cut_at_steps(out, &far);
}

/* As its value and slope at 0, plus u^2 times a quotient: lemma "quotient". */
static nsd_expr about_zero(nsd_expr e)
{
    nsd_expr u = nsd_variable(e->graph, 0);
    nsd_expr zero = nsd_integer(e->graph, 0);
    if (is_polynomial(e))
        return e;
    nsd_expr first = nsd_quotient(e, 0);
    nsd_expr second = nsd_quotient(first, 0);
    const nsd_expr terms[] = {nsd_at(e, 0, zero), nsd_mul(u, nsd_at(first, 0, zero)),
                              nsd_mul(nsd_mul(u, u), second)};
    nsd_expr form = nsd_sum(e->graph, terms, 3);
    return form->kind == e->kind && nsd_constant_is_finite(nsd_at(second, 0, zero)) ? form : e;
}

/* At a saddle the terms of an exponent cancel to the second order, which bounds on discs would not see. */
static void show_saddle(nsd_chart *chart)
{
    if (!nsd_is_zero(chart->lower[0]) || chart->upper[0] == NULL || chart->rough != 0)
        return;
    nsd_expr exponent = nsd_exponent_of(chart->amplitude);
    chart->amplitude =
        nsd_mul(nsd_mul(chart->amplitude, nsd_exp(nsd_neg(exponent))), nsd_exp(about_zero(exponent)));
    chart->phase = about_zero(chart->phase);
}

const nsd_strategy nsd_by_moved_line = {
    .name = "moved line",
    .summary =
        "a line through saddles or beside singularities, where the integrand is no larger than the integral",
    .applies = applies,
    .style = NSD_OWN_AXES,
    .cut = cut_beyond_saddle,
    .reshape = show_saddle,
    .relocate = relocate};
