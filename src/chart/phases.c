/* Forms of the phase that keep its bounds sharp along the rays, and out to infinity. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/leading.h"

#include <math.h>

enum { FARTHEST = 60 };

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

static long seems_constant(const nsd_chart *chart, nsd_expr e, int variable)
{
    nsd_expr lower = chart->lower[variable];
    nsd_expr within = nsd_add(lower, nsd_scale(nsd_sub(chart->upper[variable], lower), (nsd_ratio){2, 7}));
    const double ratio =
        nsd_constant_double(nsd_at(e, variable, within)) / nsd_constant_double(nsd_at(e, variable, lower));
    return fabs(ratio - 1) < 1e-14;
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
    if (value->kind != NSD_REAL || nsd_chart_ask(seems_constant, chart, slope, 1) == 0)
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
static nsd_expr where_leading(const nsd_chart *chart, nsd_expr sum, int variable)
{
    nsd_expr far = far_form(sum, variable);
    if (far == NULL || sum->operation != NSD_SUM)
        return NULL;
    nsd_expr rest =
        nsd_div(far, nsd_power(nsd_variable(sum->graph, variable), nsd_explicit_power(far, variable)));
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, chart, 0);
    double limit = NAN;
    int exponent = FARTHEST;
    for (; exponent > -FARTHEST; exponent -= 2) {
        acb_set_d(sampler.point + variable, exp2(exponent));
        const double value = nsd_sampler_real(&sampler, rest, 64);
        limit = exponent == FARTHEST ? value : limit;
        if (!(fabs(value / limit - 1) < 0.05))
            break;
    }
    nsd_sampler_close(&sampler);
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
        cut = nsd_chart_choose(where_leading, chart, critical.items[k], variable);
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
    nsd_expr rate =
        variable < 0 ? NULL
                     : nsd_derivative(nsd_exponent_of(nsd_balance_at_infinity(chart, chart->phase, variable)),
                                      variable);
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
