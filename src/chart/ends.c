/* The ends of a chart at zero. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/leading.h"

#include <math.h>

/* Higher roots would give descent paths of too high an order; such an end counts as rough. */
enum { MAX_RAMIFICATION = 12, LOGARITHM_STRETCH = 16, MAX_HALVINGS = 1100 };

bool nsd_cut_at_one(nsd_chart *near, nsd_chart *far, const nsd_chart *chart, int variable)
{
    *near = *far = *chart;
    if (nsd_constant_sign(chart->lower[variable]) == 1)
        return false;
    near->upper[variable] = far->lower[variable] = nsd_integer(chart->phase->graph, 1);
    far->rough &= ~nsd_bit(variable);
    return true;
}

typedef struct {
    nsd_expr omega;
    nsd_message *message;
} task;

static nsd_status resolve_from(nsd_charts *out, nsd_chart chart, int variable, const task *job);

static nsd_status invert(nsd_charts *out, nsd_chart chart, int variable, const task *job)
{
    nsd_expr u = nsd_variable(chart.phase->graph, variable);
    if (chart.upper[variable] == NULL) {
        nsd_chart near;
        nsd_chart far;
        (void)nsd_cut_at_one(&near, &far, &chart, variable);
        const nsd_status status = resolve_from(out, far, variable + 1, job);
        return status == NSD_OK ? invert(out, near, variable, job) : status;
    }
    nsd_chart_change(&chart, variable, nsd_power(u, nsd_whole(-1)), nsd_power(u, nsd_whole(-2)),
                     nsd_power(chart.upper[variable], nsd_whole(-1)), NULL);
    chart.undamped |= nsd_bit(variable);
    return resolve_from(out, chart, variable + 1, job);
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

/* A point of the span below which the phase hardly moves. */
static nsd_expr calm_end(const nsd_chart *chart, int variable, double omega)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 2);
    acb_ptr phases = point + NSD_VARIABLES;
    nsd_chart_sample(point, chart, 0);
    nsd_constant_ball(point + variable, chart->upper[variable], 64);
    int halvings = 1;
    for (; halvings < MAX_HALVINGS; halvings += 2) {
        for (int k = 0; k < 2; k++) {
            acb_mul_2exp_si(point + variable, point + variable, -1);
            nsd_evaluate_ball(phases + k, chart->phase, point, 64 + halvings);
        }
        acb_sub(phases, phases, phases + 1, 64);
        if (!(omega * fabs(arf_get_d(arb_midref(acb_realref(phases)), ARF_RND_NEAR)) > 1))
            break;
    }
    _acb_vec_clear(point, NSD_VARIABLES + 2);
    return nsd_mul(chart->upper[variable],
                   nsd_power(nsd_integer(chart->phase->graph, 2), nsd_whole(-halvings)));
}

/* The panels that close in on a logarithm are far fewer in a high root of the variable. */
static nsd_status stretch_logarithm(nsd_charts *out, nsd_chart chart, int variable, const task *job)
{
    nsd_chart far = chart;
    far.lower[variable] = chart.upper[variable] =
        calm_end(&chart, variable, fabs(nsd_constant_double(job->omega)));
    ramify(&chart, variable, LOGARITHM_STRETCH);
    nsd_expr *parts[] = {&chart.amplitude, &chart.phase, &chart.guards};
    for (int k = 0; k < 3; k++) {
        const nsd_leading leading = nsd_find_leading(*parts[k], variable);
        *parts[k] = nsd_leading_product(&leading, variable);
    }
    chart.rough |= nsd_bit(variable);
    const nsd_status status = resolve_from(out, far, variable + 1, job);
    return status == NSD_OK ? resolve_from(out, chart, variable + 1, job) : status;
}

static nsd_status resolve_from(nsd_charts *out, nsd_chart chart, int variable, const task *job)
{
    if (variable == chart.domain->dimension) {
        nsd_charts_push(out, &chart);
        return NSD_OK;
    }
    if (!nsd_is_zero(chart.lower[variable]))
        return resolve_from(out, chart, variable + 1, job);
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
            return invert(out, chart, variable, job);
        degree = common_multiple(common_multiple(f.ramification, g.ramification), g.power.den);
        if (degree == 1 || degree > (attempt == 0 ? MAX_RAMIFICATION : 2) || f.rough || g.rough)
            break;
    }
    if (chart.upper[variable] == NULL && (f.rough || g.rough)) {
        /* The form that suits a rough end hides what cancels far from it. */
        nsd_chart near;
        nsd_chart far;
        (void)nsd_cut_at_one(&near, &far, &given, variable);
        const nsd_status status = resolve_from(out, far, variable + 1, job);
        return status == NSD_OK ? resolve_from(out, near, variable, job) : status;
    }
    if ((f.rough || g.rough) && !f.essential && !g.essential && job->omega != NULL)
        return stretch_logarithm(out, chart, variable, job);
    if (degree > 1 || f.rough || g.rough) {
        chart.rough |= nsd_bit(variable);
    } else if (nsd_ratio_cmp(f.power, nsd_whole(-1)) <= 0) {
        nsd_expr end[NSD_MAX_DIMENSION] = {NULL};
        end[variable] = chart.lower[variable];
        return nsd_fail(job->message, NSD_INACCURATE, "f is too singular at %s: the integral diverges there",
                        nsd_chart_place(&chart, end).text);
    }
    return resolve_from(out, chart, variable + 1, job);
}

nsd_status nsd_resolve_ends(nsd_charts *out, const nsd_chart *chart, nsd_expr omega, nsd_message *message)
{
    const task job = {omega, message};
    return resolve_from(out, *chart, 0, &job);
}
