/* The ends of a chart at zero. */
#include "chart/steps.h"
#include "chart/stretch.h"

#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/leading.h"

enum { SAMPLE_BITS = 128 };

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

/* Beyond the cut, the chart keeps the form that it has. */
static nsd_status resolve_parts(nsd_charts *out, const nsd_chart *chart, int variable, nsd_expr cut,
                                const task *job)
{
    nsd_chart near = *chart;
    nsd_chart far = *chart;
    near.upper[variable] = far.lower[variable] = cut;
    far.rough &= ~nsd_bit(variable);
    const nsd_status status = resolve_from(out, far, variable + 1, job);
    return status == NSD_OK ? resolve_from(out, near, variable, job) : status;
}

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

static long long common_multiple(long long a, long long b)
{
    const long long missing = nsd_ratio_of(a, b).den;
    return missing == 0 ? NSD_RATIO_LIMIT : FLINT_MIN(a * missing, NSD_RATIO_LIMIT);
}

/* Lemma "divergence". */
static nsd_status refuse_pole(const nsd_chart *chart, int variable, nsd_expr rest, nsd_message *message)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 2);
    acb_ptr values = point + NSD_VARIABLES;
    nsd_chart_sample(point, chart, 0);
    acb_zero(point + variable);
    nsd_evaluate_ball(values, nsd_mul(rest, chart->guards), point, 128);
    nsd_evaluate_ball(values + 1, chart->phase, point, 128);
    const bool proved = acb_is_finite(values) && !acb_contains_zero(values) && acb_is_finite(values + 1) &&
                        chart->other_waves == NULL && !chart->may_fold && !chart->may_leave;
    const nsd_whereabouts place = nsd_chart_place_of(chart, point);
    _acb_vec_clear(point, NSD_VARIABLES + 2);
    return nsd_fail(message, NSD_INACCURATE,
                    !proved ? "f seems too singular at %s: cannot prove that the integral converges there"
                    : chart->domain->dimension == 1
                        ? "f is too singular at %s: the integral diverges there"
                        : "f is too singular at %s: the integral of |f| diverges there",
                    place.text);
}

static slong bits_kept(nsd_expr e, acb_ptr point)
{
    nsd_evaluate_ball(point + NSD_VARIABLES, e, point, SAMPLE_BITS);
    return FLINT_MAX(0, FLINT_MIN(SAMPLE_BITS, acb_rel_accuracy_bits(point + NSD_VARIABLES)));
}

/* Difference quotients suit the end, but far from it their exponentials may cancel, as in those of
   1 / tanh(u). Returns a point from which the given amplitude is the better form, or NULL. */
static nsd_expr where_end_form_cancels(const nsd_chart *given, nsd_expr form, int variable)
{
    if (form == given->amplitude || !nsd_contains_trait(form, NSD_TAIL))
        return NULL;
    nsd_expr top =
        given->upper[variable] != NULL ? given->upper[variable] : nsd_integer(form->graph, 1 << 28);
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    nsd_chart_sample(point, given, 0);
    nsd_constant_ball(point + variable, nsd_scale(top, (nsd_ratio){977, 1009}), SAMPLE_BITS);
    int halvings = 0;
    for (slong bearable = 16; halvings < NSD_MAX_END_HALVINGS; halvings++, bearable = 6) {
        if (bits_kept(form, point) + bearable >= bits_kept(given->amplitude, point))
            break;
        acb_mul_2exp_si(point + variable, point + variable, -1);
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return halvings > 0 && halvings < NSD_MAX_END_HALVINGS ? nsd_halved(top, halvings) : NULL;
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
            nsd_ramify(&chart, variable, degree);
        f = nsd_find_leading(chart.amplitude, variable);
        g = nsd_find_leading(chart.phase, variable);
        chart.amplitude = nsd_leading_product(&f, variable);
        nsd_expr cut = attempt == 0 && job->omega != NULL
                           ? where_end_form_cancels(&given, chart.amplitude, variable)
                           : NULL;
        if (cut != NULL)
            return resolve_parts(out, &given, variable, cut, job);
        chart.phase = nsd_leading_product(&g, variable);
        const nsd_leading guards = nsd_find_leading(chart.guards, variable);
        chart.guards = nsd_leading_product(&guards, variable);
        f.ramification = common_multiple(f.ramification, guards.ramification);
        f.rough |= guards.rough;
        if (g.power.num < 0 || f.wild)
            return invert(out, chart, variable, job);
        degree = common_multiple(common_multiple(f.ramification, g.ramification), g.power.den);
        if (degree == 1 || degree > (attempt == 0 ? NSD_MAX_RAMIFICATION : 2) || f.rough || g.rough)
            break;
    }
    const bool stretches = f.rough || g.rough || (degree > 1 && nsd_has_slow_end(&chart, variable));
    /* The form that suits a rough end hides what cancels far from it. */
    if (stretches && chart.upper[variable] == NULL)
        return resolve_parts(out, &given, variable, nsd_integer(chart.phase->graph, 1), job);
    if (stretches && !f.essential && !g.essential && job->omega != NULL) {
        const nsd_chart far = nsd_stretch_end(&chart, variable, f.power, job->omega);
        const nsd_status status = resolve_from(out, far, variable + 1, job);
        return status == NSD_OK ? resolve_from(out, chart, variable + 1, job) : status;
    }
    if (degree > 1 || f.rough || g.rough) {
        chart.rough |= nsd_bit(variable);
    } else if (nsd_ratio_cmp(f.power, nsd_whole(-1)) <= 0) {
        return refuse_pole(&chart, variable, f.rest, job->message);
    }
    return resolve_from(out, chart, variable + 1, job);
}

nsd_status nsd_resolve_ends(nsd_charts *out, const nsd_chart *chart, nsd_expr omega, nsd_message *message)
{
    const task job = {omega, message};
    return resolve_from(out, *chart, 0, &job);
}
