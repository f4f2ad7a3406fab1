/* Forms of the phase that keep its bounds sharp along the rays, and out to infinity. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/leading.h"

#include <math.h>

enum { FARTHEST = 60 };

void nsd_normalise_rays(nsd_chart *chart)
{
    nsd_graph *graph = chart->phase->graph;
    if (!chart->patch->is_fan || chart->upper[0] != NULL || !nsd_is_zero(chart->lower[0]) ||
        chart->rough != 0)
        return;
    nsd_expr u = nsd_variable(graph, 0);
    nsd_expr start = nsd_at(chart->phase, 0, chart->lower[0]);
    nsd_expr growth = nsd_sub(chart->phase, start);
    const nsd_ratio order = nsd_explicit_power(growth, 0);
    nsd_expr slope = nsd_div(growth, nsd_power(u, order));
    if (order.num <= 0 || nsd_is_constant(slope) || nsd_depends_on(slope, 0))
        return;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    nsd_chart_sample(point, chart, 0);
    nsd_evaluate_ball(point + NSD_VARIABLES, slope, point, 64);
    const bool negative = arb_is_negative(acb_realref(point + NSD_VARIABLES));
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    nsd_expr size = negative ? nsd_neg(slope) : slope;
    nsd_expr stretch = nsd_power(size, nsd_ratio_div(nsd_whole(-1), order));
    const nsd_ratio power = nsd_explicit_power(chart->amplitude, 0);
    nsd_expr rest = nsd_div(chart->amplitude, nsd_power(u, power));
    chart->amplitude = rest;
    nsd_expr factors[] = {nsd_power(u, power), nsd_power(stretch, nsd_ratio_add(power, nsd_whole(1)))};
    nsd_chart_change(chart, 0, nsd_mul(u, stretch), nsd_product(graph, factors, 2), chart->lower[0], NULL);
    chart->guards = nsd_mul(chart->guards, nsd_guard(size));
    chart->phase = nsd_add(start, nsd_scale(nsd_power(u, order), nsd_whole(negative ? -1 : 1)));
}

/* If e is a root plus a rest, and their squares agree, the guard that makes e zero; otherwise NULL. */
static nsd_expr guard_of_cancelling_root(nsd_expr e)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, e);
    nsd_expr guard = NULL;
    for (int k = 0; k < terms.count && terms.count < 8 && guard == NULL; k++) {
        nsd_expr rest = nsd_sub(e, terms.items[k]);
        if (!nsd_is_constant(rest) &&
            nsd_vanishes(nsd_sub(nsd_power(terms.items[k], nsd_whole(2)), nsd_power(rest, nsd_whole(2)))))
            guard = nsd_guard(nsd_neg(nsd_mul(terms.items[k], rest)));
    }
    nsd_list_clear(&terms);
    return guard;
}

void nsd_flatten_boundary(nsd_chart *chart)
{
    nsd_expr u = nsd_variable(chart->phase->graph, 0);
    if (!chart->patch->is_fan || chart->domain->dimension != 2 || chart->upper[0] == NULL ||
        chart->upper[1] == NULL ||
        (chart->domain->shape != NSD_STAR && chart->domain->shape != NSD_ELLIPSOID))
        return;
    const nsd_ratio order = nsd_explicit_power(chart->phase, 0);
    nsd_expr slope = nsd_div(chart->phase, nsd_power(u, order));
    if (slope->variables != nsd_bit(1))
        return;
    nsd_expr value = nsd_at(slope, 1, chart->lower[1]);
    nsd_expr within =
        nsd_add(chart->lower[1], nsd_scale(nsd_sub(chart->upper[1], chart->lower[1]), (nsd_ratio){2, 7}));
    if (value->kind != NSD_REAL ||
        !(fabs(nsd_constant_double(nsd_at(slope, 1, within)) / nsd_constant_double(value) - 1) < 1e-14))
        return;
    nsd_expr difference = nsd_expand(nsd_sub(slope, value));
    nsd_expr guard =
        nsd_fractions_cancel(difference) ? nsd_integer(u->graph, 1) : guard_of_cancelling_root(difference);
    if (guard == NULL)
        return;
    chart->guards = nsd_mul(chart->guards, guard);
    chart->phase = nsd_mul(nsd_power(u, order), value);
}

/* The form in which u stands outside every root, as in u sqrt(1 + 1/u^2); NULL if that is no change. */
static nsd_expr far_form(nsd_expr e, int variable)
{
    nsd_expr inverse = nsd_power(nsd_variable(e->graph, variable), nsd_whole(-1));
    const nsd_leading leading = nsd_find_leading(nsd_at(e, variable, inverse), variable);
    return leading.rough || leading.wild ? NULL
                                         : nsd_at(nsd_leading_product(&leading, variable), variable, inverse);
}

/* The power of two from which a sum stays close to its leading term, if there is one. */
static nsd_expr where_leading(nsd_expr sum, const nsd_chart *chart, int variable)
{
    nsd_expr far = far_form(sum, variable);
    if (far == NULL || sum->operation != NSD_SUM)
        return NULL;
    nsd_expr rest =
        nsd_div(far, nsd_power(nsd_variable(sum->graph, variable), nsd_explicit_power(far, variable)));
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    nsd_chart_sample(point, chart, 0);
    double limit = NAN;
    int exponent = FARTHEST;
    for (; exponent > -FARTHEST; exponent -= 2) {
        acb_set_d(point + variable, exp2(exponent));
        nsd_evaluate_ball(point + NSD_VARIABLES, rest, point, 64);
        const double value = arf_get_d(arb_midref(acb_realref(point + NSD_VARIABLES)), ARF_RND_NEAR);
        limit = exponent == FARTHEST ? value : limit;
        if (!(fabs(value / limit - 1) < 0.05))
            break;
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return exponent > -FARTHEST && exponent < FARTHEST - 8 ? nsd_exact_double(sum->graph, exp2(exponent + 2))
                                                           : NULL;
}

/* Far out, the slope of sqrt(u^2 + 1) - c u is bounded sharply only in the far form. */
static void split_far_phase(nsd_charts *out, const nsd_chart *chart, int variable)
{
    nsd_list critical = {0};
    if (variable >= 0 && chart->phase->operation == NSD_SUM && chart->phase->variables != nsd_bit(variable))
        nsd_list_critical(&critical, chart->phase);
    nsd_expr cut = NULL;
    for (int k = 0; k < critical.count && cut == NULL; k++)
        cut = where_leading(critical.items[k], chart, variable);
    nsd_list_clear(&critical);
    nsd_chart near = *chart;
    nsd_chart far = *chart;
    far.phase = cut != NULL && nsd_constant_sign(nsd_sub(cut, chart->lower[variable])) == 1
                    ? far_form(chart->phase, variable)
                    : NULL;
    if (far.phase != NULL && far.phase->kind == NSD_REAL) {
        near.upper[variable] = far.lower[variable] = cut;
        far.rough &= ~nsd_bit(variable);
        nsd_charts_push(out, &far);
    }
    nsd_charts_push(out, &near);
}

void nsd_tame_phase(nsd_charts *out, const nsd_chart *chart)
{
    const int variable = nsd_infinite_variable(chart);
    nsd_expr rate = NULL;
    if (variable >= 0) {
        acb_ptr point = _acb_vec_init(NSD_VARIABLES);
        nsd_chart_sample(point, chart, 0);
        acb_set_si(point + variable, 1000000);
        rate = nsd_derivative(nsd_exponent_of(nsd_balance(chart->phase, variable, point)), variable);
        _acb_vec_clear(point, NSD_VARIABLES);
    }
    if (rate == NULL || !nsd_is_constant(rate) || nsd_constant_sign(rate) != 1) {
        split_far_phase(out, chart, variable);
        return;
    }
    nsd_chart near;
    nsd_chart far;
    if (nsd_cut_at_one(&near, &far, chart, variable))
        nsd_charts_push(out, &near);
    nsd_expr u = nsd_variable(rate->graph, variable);
    far.amplitude = nsd_in_exponentials(far.amplitude, variable, false);
    far.phase = nsd_in_exponentials(far.phase, variable, false);
    nsd_chart_change(&far, variable, nsd_div(nsd_log(u), rate), nsd_power(nsd_mul(u, rate), nsd_whole(-1)),
                     nsd_exp(nsd_mul(rate, far.lower[variable])), NULL);
    far.undamped |= nsd_bit(variable);
    nsd_charts_push(out, &far);
}
