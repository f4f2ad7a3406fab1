/* The ends of a chart: at zero and at infinity. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/leading.h"

/* Higher roots would give descent paths of too high an order; such an end counts as rough. */
enum { MAX_RAMIFICATION = 12 };

static int infinite_variable(const nsd_chart *chart)
{
    for (int k = 0; k < chart->domain->dimension; k++)
        if (chart->upper[k] == NULL)
            return k;
    return -1;
}

/* Cuts an infinite range that starts at 0 or below. Returns the far chart; `near` is the rest. */
static bool cut_at_one(nsd_chart *near, nsd_chart *far, const nsd_chart *chart, int variable)
{
    *near = *far = *chart;
    if (nsd_constant_sign(chart->lower[variable]) == 1)
        return false;
    near->upper[variable] = far->lower[variable] = nsd_integer(chart->phase->graph, 1);
    far->rough &= ~nsd_bit(variable);
    return true;
}

static nsd_status resolve_from(nsd_charts *out, nsd_chart chart, int variable, nsd_message *message);

static nsd_status invert(nsd_charts *out, nsd_chart chart, int variable, nsd_message *message)
{
    nsd_expr u = nsd_variable(chart.phase->graph, variable);
    if (chart.upper[variable] == NULL) {
        nsd_chart near;
        nsd_chart far;
        (void)cut_at_one(&near, &far, &chart, variable);
        const nsd_status status = resolve_from(out, far, variable + 1, message);
        return status == NSD_OK ? invert(out, near, variable, message) : status;
    }
    nsd_chart_change(&chart, variable, nsd_power(u, nsd_whole(-1)), nsd_power(u, nsd_whole(-2)),
                     nsd_power(chart.upper[variable], nsd_whole(-1)), NULL);
    chart.undamped |= nsd_bit(variable);
    return resolve_from(out, chart, variable + 1, message);
}

static void ramify(nsd_chart *chart, int variable, long long degree)
{
    nsd_expr u = nsd_variable(chart->phase->graph, variable);
    nsd_expr upper = chart->upper[variable];
    nsd_chart_change(chart, variable, nsd_power(u, nsd_whole(degree)),
                     nsd_scale(nsd_power(u, nsd_whole(degree - 1)), nsd_whole(degree)),
                     chart->lower[variable], upper != NULL ? nsd_power(upper, (nsd_ratio){1, degree}) : NULL);
}

static long long common_multiple(long long a, long long b)
{
    const long long missing = nsd_ratio_of(a, b).den;
    return missing == 0 ? NSD_RATIO_LIMIT : FLINT_MIN(a * missing, NSD_RATIO_LIMIT);
}

static nsd_status resolve_from(nsd_charts *out, nsd_chart chart, int variable, nsd_message *message)
{
    if (variable == chart.domain->dimension) {
        nsd_charts_push(out, &chart);
        return NSD_OK;
    }
    if (!nsd_is_zero(chart.lower[variable]))
        return resolve_from(out, chart, variable + 1, message);
    const nsd_chart given = chart;
    nsd_leading f;
    nsd_leading g;
    long long degree = 1;
    for (int attempt = 0; attempt < 3; attempt++) {
        if (degree > 1)
            ramify(&chart, variable, degree);
        f = nsd_find_leading(chart.amplitude, variable);
        g = nsd_find_leading(chart.phase, variable);
        chart.amplitude = nsd_leading_product(&f, variable);
        chart.phase = nsd_leading_product(&g, variable);
        const nsd_leading guards = nsd_find_leading(chart.guards, variable);
        chart.guards = nsd_leading_product(&guards, variable);
        f.ramification = common_multiple(f.ramification, guards.ramification);
        f.rough |= guards.rough;
        if (g.power.num < 0 || f.wild)
            return invert(out, chart, variable, message);
        degree = common_multiple(common_multiple(f.ramification, g.ramification), g.power.den);
        if (degree == 1 || degree > (attempt == 0 ? MAX_RAMIFICATION : 2) || f.rough || g.rough)
            break;
    }
    if (chart.upper[variable] == NULL && (f.rough || g.rough)) {
        /* The form that suits a rough end hides what cancels far from it. */
        nsd_chart near;
        nsd_chart far;
        (void)cut_at_one(&near, &far, &given, variable);
        const nsd_status status = resolve_from(out, far, variable + 1, message);
        return status == NSD_OK ? resolve_from(out, near, variable, message) : status;
    }
    if (degree > 1 || f.rough || g.rough) {
        chart.rough |= nsd_bit(variable);
    } else if (nsd_ratio_cmp(f.power, nsd_whole(-1)) <= 0) {
        nsd_expr end[NSD_MAX_DIMENSION] = {NULL};
        end[variable] = chart.lower[variable];
        return nsd_fail(message, NSD_INACCURATE, "f is too singular at %s: the integral diverges there",
                        nsd_chart_place(&chart, end).text);
    }
    return resolve_from(out, chart, variable + 1, message);
}

nsd_status nsd_resolve_ends(nsd_charts *out, const nsd_chart *chart, nsd_message *message)
{
    return resolve_from(out, *chart, 0, message);
}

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

void nsd_tame_phase(nsd_charts *out, const nsd_chart *chart)
{
    const int variable = infinite_variable(chart);
    nsd_expr rate = NULL;
    if (variable >= 0) {
        acb_ptr point = _acb_vec_init(NSD_VARIABLES);
        nsd_chart_sample(point, chart, 0);
        acb_set_si(point + variable, 1000000);
        rate = nsd_derivative(nsd_exponent_of(nsd_balance(chart->phase, variable, point)), variable);
        _acb_vec_clear(point, NSD_VARIABLES);
    }
    if (rate == NULL || !nsd_is_constant(rate) || nsd_constant_sign(rate) != 1) {
        nsd_charts_push(out, chart);
        return;
    }
    nsd_chart near;
    nsd_chart far;
    if (cut_at_one(&near, &far, chart, variable))
        nsd_charts_push(out, &near);
    nsd_expr u = nsd_variable(rate->graph, variable);
    far.amplitude = nsd_in_exponentials(far.amplitude, variable, false);
    far.phase = nsd_in_exponentials(far.phase, variable, false);
    nsd_chart_change(&far, variable, nsd_div(nsd_log(u), rate), nsd_power(nsd_mul(u, rate), nsd_whole(-1)),
                     nsd_exp(nsd_mul(rate, far.lower[variable])), NULL);
    far.undamped |= nsd_bit(variable);
    nsd_charts_push(out, &far);
}
