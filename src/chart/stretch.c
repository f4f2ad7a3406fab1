#include "chart/stretch.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "number/bound.h"

#include <math.h>

enum { LOGARITHM_STRETCH = 16, SAMPLE_BITS = 128 };

/* A rough end with a power below this takes too many octaves to fade. */
static const double SLOWEST_STUB = -0.875;
/* The same for a tail, once it is brought to 0. */
static const double SLOWEST_TAIL = -0.5;

void nsd_ramify(nsd_chart *chart, int variable, long long degree)
{
    nsd_expr u = nsd_variable(chart->phase->graph, variable);
    nsd_expr upper = chart->upper[variable];
    nsd_chart_change(chart, variable, nsd_power(u, nsd_whole(degree)),
                     nsd_scale(nsd_power(u, nsd_whole(degree - 1)), nsd_whole(degree)),
                     chart->lower[variable], upper != NULL ? nsd_power(upper, (nsd_ratio){1, degree}) : NULL);
}

nsd_expr nsd_halved(nsd_expr e, int times)
{
    return nsd_mul(e, nsd_power(nsd_integer(e->graph, 2), nsd_whole(-times)));
}

/* A point of the span below which the phase hardly moves. */
static nsd_expr calm_end(const nsd_chart *chart, nsd_expr phase, int variable)
{
    const double omega = chart->unit_frequency ? 1 : nsd_rough_omega(phase->graph);
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, chart, 0);
    acb_ptr u = sampler.point + variable;
    nsd_constant_ball(u, chart->upper[variable], 64);
    acb_t step;
    acb_init(step);
    int halvings = 1;
    for (; halvings < NSD_MAX_END_HALVINGS; halvings += 2) {
        acb_mul_2exp_si(u, u, -1);
        acb_set(step, nsd_sampler_value(&sampler, phase, 64 + halvings));
        acb_mul_2exp_si(u, u, -1);
        acb_sub(step, step, nsd_sampler_value(&sampler, phase, 64 + halvings), 64);
        if (!(omega * fabs(arf_get_d(arb_midref(acb_realref(step)), ARF_RND_NEAR)) > 1))
            break;
    }
    acb_clear(step);
    nsd_sampler_close(&sampler);
    return nsd_halved(chart->upper[variable], halvings);
}

/* The panels that close in on a logarithm are far fewer in a high root of the variable. */
static void stretch_by_root(nsd_chart *chart, int variable, nsd_ratio power)
{
    /* A whole power stays in the amplitude, where it can tame the logarithm in another variable's stub. */
    const long long step = power.den <= NSD_MAX_RAMIFICATION ? power.den : 1;
    nsd_ramify(chart, variable, (LOGARITHM_STRETCH + step - 1) / step * step);
    nsd_expr *parts[] = {&chart->amplitude, &chart->phase, &chart->guards};
    for (int k = 0; k < 3; k++) {
        const nsd_leading leading = nsd_find_leading(*parts[k], variable);
        *parts[k] = nsd_leading_product(&leading, variable);
    }
    chart->rough |= nsd_bit(variable);
}

/* Under u = exp(-t), the panels double in t where they would have doubled in u. */
static void stretch_by_exponential(nsd_chart *chart, int variable)
{
    nsd_expr u = nsd_exp(nsd_neg(nsd_variable(chart->phase->graph, variable)));
    nsd_chart_change(chart, variable, u, u, nsd_neg(nsd_log(chart->upper[variable])), NULL);
    chart->undamped |= nsd_bit(variable);
    chart->amplitude = nsd_balance_at_infinity(chart, chart->amplitude, variable);
}

enum { FADES_FAST, SLOW_FOR_A_TAIL, SLOW_FOR_A_STUB };

/* By the power above -1 that the amplitude seems to go like, very close to 0. That need be no fraction, so it
   is sampled. */
static long fading_of(const nsd_chart *chart, nsd_expr amplitude, int variable)
{
    enum { OCTAVES = 100000 };
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, chart, 0);
    acb_one(sampler.point + variable);
    double logs[2];
    for (int k = 0; k < 2; k++) {
        acb_mul_2exp_si(sampler.point + variable, sampler.point + variable, -OCTAVES);
        logs[k] = bound_log(up_ball(nsd_sampler_value(&sampler, amplitude, SAMPLE_BITS)));
    }
    nsd_sampler_close(&sampler);
    const double power = (logs[0] - logs[1]) / (OCTAVES * log(2));
    return !(power > -1 + 1e-9 && power < SLOWEST_TAIL) ? FADES_FAST
           : power < SLOWEST_STUB                       ? SLOW_FOR_A_STUB
                                                        : SLOW_FOR_A_TAIL;
}

bool nsd_has_slow_end(const nsd_chart *chart, int variable)
{
    return nsd_chart_ask(fading_of, chart, chart->amplitude, variable) == SLOW_FOR_A_STUB;
}

nsd_chart nsd_stretch_end(nsd_chart *chart, int variable, nsd_ratio power)
{
    nsd_chart far = *chart;
    far.lower[variable] = chart->upper[variable] = nsd_chart_choose(calm_end, chart, chart->phase, variable);
    if (chart->rough == 0 && nsd_infinite_variable(chart) < 0 && nsd_has_slow_end(chart, variable))
        stretch_by_exponential(chart, variable);
    else
        stretch_by_root(chart, variable, power);
    return far;
}

static bool has_slow_tail(const nsd_chart *chart, int variable)
{
    nsd_expr inverse = nsd_power(nsd_variable(chart->phase->graph, variable), nsd_whole(-1));
    const nsd_leading g = nsd_find_leading(nsd_at(chart->phase, variable, inverse), variable);
    if (g.power.num < 0 || g.essential)
        return false;
    const nsd_leading f = nsd_find_leading(
        nsd_mul(nsd_at(chart->amplitude, variable, inverse), nsd_power(inverse, nsd_whole(2))), variable);
    /* A tail of a series shows a decay that the orders of growth do not, as in sin(1/x) / x. */
    const bool hides_decay = !f.rough && nsd_contains_trait(f.rest, NSD_TAIL) &&
                             !nsd_contains_trait(chart->amplitude, NSD_TAIL) && nsd_is_constant(chart->phase);
    return !f.essential && (hides_decay || nsd_chart_ask(fading_of, chart, nsd_leading_product(&f, variable),
                                                         variable) != FADES_FAST);
}

nsd_status nsd_fold_slow_tail(nsd_charts *out, const nsd_chart *chart, nsd_message *message)
{
    const int variable = nsd_infinite_variable(chart);
    if (variable < 0 || (chart->rough & ~nsd_bit(variable)) != 0 || nsd_has(chart->undamped, variable) ||
        !has_slow_tail(chart, variable)) {
        nsd_charts_push(out, chart);
        return NSD_OK;
    }
    nsd_chart near;
    nsd_chart far;
    if (nsd_cut_at_one(&near, &far, chart, variable))
        nsd_charts_push(out, &near);
    nsd_expr u = nsd_variable(chart->phase->graph, variable);
    nsd_chart_change(&far, variable, nsd_power(u, nsd_whole(-1)), nsd_power(u, nsd_whole(-2)),
                     nsd_integer(chart->phase->graph, 0), nsd_power(far.lower[variable], nsd_whole(-1)));
    return nsd_resolve_ends(out, &far, true, message);
}
