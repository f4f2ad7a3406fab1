/* The ends of a chart at zero. */
#include "chart/steps.h"
#include "chart/branches.h"
#include "chart/poles.h"
#include "chart/stretch.h"
#include "chart/variation.h"

#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "number/bound.h"
#include "problem/source.h"

enum { LINES = 8, SAMPLE_BITS = 128 };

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
    bool stretch;
    nsd_message *message;
    bool *diverges;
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
static nsd_status refuse_pole(const nsd_chart *chart, int variable, const nsd_leading *f, const task *job)
{
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, chart, 0);
    acb_zero(sampler.point + variable);
    acb_srcptr value = nsd_sampler_value(&sampler, nsd_mul(f->rest, chart->guards), SAMPLE_BITS);
    const bool proved = acb_is_finite(value) && !acb_contains_zero(value) &&
                        acb_is_finite(nsd_sampler_value(&sampler, chart->phase, SAMPLE_BITS)) &&
                        chart->other_waves == NULL && !chart->may_fold && !chart->may_leave;
    const nsd_whereabouts place = nsd_chart_place_of(chart, sampler.point);
    nsd_sampler_close(&sampler);
    *job->diverges = proved;
    return nsd_fail(job->message, NSD_INACCURATE,
                    !proved ? "f seems too singular at %s: cannot prove that the integral converges there%s"
                    : chart->domain->dimension == 1
                        ? "f is too singular at %s: the integral diverges there%s"
                        : "f is too singular at %s: the integral of |f| diverges there%s",
                    place.text, nsd_pole_advice(chart, f->power));
}

static slong bits_kept(nsd_expr e, nsd_sampler *sampler)
{
    const slong bits = acb_rel_accuracy_bits(nsd_sampler_value(sampler, e, SAMPLE_BITS));
    return FLINT_MAX(0, FLINT_MIN(SAMPLE_BITS, bits));
}

static bool cancels(const nsd_chart *given, nsd_expr form, nsd_sampler *sampler, int halvings)
{
    return bits_kept(form, sampler) + (halvings == 0 ? 16 : 6) < bits_kept(given->amplitude, sampler);
}

static bool nears_branch_point(const nsd_chart *given, nsd_expr form, nsd_sampler *sampler, int halvings)
{
    (void)given, (void)halvings;
    nsd_list parts = {0};
    nsd_list_parts(&parts, form);
    bool close = false;
    for (int k = 0; k < parts.count && !close; k++) {
        nsd_expr cut = nsd_has_trait(parts.items[k], NSD_TAIL) ? nsd_cut_argument(parts.items[k]) : NULL;
        close = cut != NULL && bound_less(up_ball(nsd_sampler_value(sampler, cut, SAMPLE_BITS)), up_of(0.25));
    }
    nsd_list_clear(&parts);
    return close;
}

/* The point from which a form is unfit, found by halving the range; NULL if it is fit throughout, or nowhere.
 */
static nsd_expr where_unfit(const nsd_chart *given, nsd_expr form, int variable,
                            bool (*is_unfit)(const nsd_chart *given, nsd_expr form, nsd_sampler *sampler,
                                             int halvings))
{
    if (form == given->amplitude || !nsd_contains_trait(form, NSD_TAIL))
        return NULL;
    nsd_expr top =
        given->upper[variable] != NULL ? given->upper[variable] : nsd_integer(form->graph, 1 << 28);
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, given, 0);
    acb_ptr u = sampler.point + variable;
    nsd_constant_ball(u, nsd_scale(top, (nsd_ratio){977, 1009}), SAMPLE_BITS);
    int halvings = 0;
    for (; halvings < NSD_MAX_END_HALVINGS && is_unfit(given, form, &sampler, halvings); halvings++)
        acb_mul_2exp_si(u, u, -1);
    nsd_sampler_close(&sampler);
    return halvings > 0 && halvings < NSD_MAX_END_HALVINGS ? nsd_halved(top, halvings) : NULL;
}

/* Difference quotients suit the end, but far from it their exponentials may cancel, as in those of 1 /
 * tanh(u). */
static nsd_expr where_end_form_cancels(const nsd_chart *given, nsd_expr amplitude, int variable)
{
    return where_unfit(given, amplitude, variable, cancels);
}

/* Or their tails may close in on a branch point, as that of asinh(u) / u does. */
static nsd_expr where_end_form_strains(const nsd_chart *given, nsd_expr forms, int variable)
{
    return where_unfit(given, forms, variable, nears_branch_point);
}

/* How often to halve the range before the argument of a series is within its reach, on several lines. */
static int halvings_into_reach(const nsd_chart *given, nsd_expr series, nsd_expr top, int variable)
{
    const nsd_bound reach = up_of(series->function->far_from(series));
    nsd_sampler sampler = {0};
    int halvings = 0;
    for (int choice = 0; choice < (given->domain->dimension > 1 ? LINES : 1); choice++) {
        double fractions[NSD_MAX_DIMENSION];
        nsd_spread_fractions(fractions, choice);
        nsd_chart_point(sampler.point, given, fractions, SAMPLE_BITS);
        acb_ptr u = sampler.point + variable;
        nsd_constant_ball(u, nsd_scale(top, (nsd_ratio){977, 1009}), SAMPLE_BITS);
        acb_mul_2exp_si(u, u, -halvings);
        for (; halvings < NSD_MAX_END_HALVINGS &&
               bound_less(reach, up_ball(nsd_sampler_value(&sampler, nsd_argument(series), SAMPLE_BITS)));
             halvings++)
            acb_mul_2exp_si(u, u, -1);
    }
    nsd_sampler_close(&sampler);
    return halvings;
}

/* Or they are series that hide waves beyond their reach. */
static nsd_expr where_series_end(const nsd_chart *given, nsd_expr form, int variable)
{
    nsd_expr top =
        given->upper[variable] != NULL ? given->upper[variable] : nsd_integer(form->graph, 1 << 28);
    nsd_list parts = {0};
    nsd_list_parts(&parts, form);
    int halvings = 0;
    for (int k = 0; k < parts.count; k++) {
        nsd_expr e = parts.items[k];
        if (nsd_has_trait(e, NSD_TAIL) && e->function->far_from != NULL &&
            nsd_explicit_power(nsd_argument(e), variable).num > 0) {
            const int needed = halvings_into_reach(given, e, top, variable);
            halvings = FLINT_MAX(halvings, needed);
        }
    }
    nsd_list_clear(&parts);
    return halvings > 0 && halvings < NSD_MAX_END_HALVINGS ? nsd_halved(top, halvings) : NULL;
}

/* Where a series in a power of the variable ends, by a formula that holds for a whole band; or NULL. */
static nsd_expr reach_of_series(nsd_expr series, int variable)
{
    nsd_graph *graph = series->graph;
    nsd_expr argument = nsd_argument(series);
    const nsd_ratio power = nsd_explicit_power(argument, variable);
    nsd_expr factor = nsd_div(argument, nsd_power(nsd_variable(graph, variable), power));
    if (series->function->far_from == NULL || power.num <= 0 || !nsd_is_constant(factor))
        return NULL;
    nsd_expr reach = nsd_exact_double(graph, series->function->far_from(series));
    const nsd_parts parts = nsd_parts_of(nsd_at_rough_omega(factor));
    nsd_expr size = nsd_add(nsd_abs(parts.re), nsd_abs(parts.im));
    return nsd_power(nsd_div(reach, size), nsd_ratio_div(nsd_whole(1), power));
}

/* The end of the form's series, if it has no other tails and one formula serves them all; or NULL. */
static nsd_expr common_reach(nsd_expr form, int variable)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, form);
    nsd_expr common = NULL;
    bool serves = true;
    for (int k = 0; k < parts.count && serves; k++) {
        if (!nsd_has_trait(parts.items[k], NSD_TAIL))
            continue;
        nsd_expr own = reach_of_series(parts.items[k], variable);
        serves = own != NULL && (common == NULL || own == common);
        common = own;
    }
    nsd_list_clear(&parts);
    return serves && common != NULL && (common->inputs & nsd_input_bit(NSD_INPUT_OMEGA)) == 0 ? common : NULL;
}

/* A point from which the given chart is better than its form for the end, or NULL. */
static nsd_expr where_to_leave_end_form(const nsd_chart *given, const nsd_chart *end, int variable)
{
    nsd_expr both = nsd_add(end->amplitude, end->phase);
    /* The samples below would be taken again for each of the scout's rows. */
    nsd_expr reach = nsd_stance_of(both->graph) == NSD_HOPEFUL && nsd_contains_trait(both, NSD_TAIL)
                         ? common_reach(both, variable)
                         : NULL;
    nsd_expr top = given->upper[variable];
    if (reach != NULL)
        return top == NULL || nsd_constant_sign(nsd_sub(top, reach)) == 1 ? reach : NULL;
    nsd_expr cut =
        nsd_contains_trait(both, NSD_TAIL) ? nsd_chart_choose(where_series_end, given, both, variable) : NULL;
    if (cut == NULL)
        cut = nsd_chart_choose(where_end_form_cancels, given, end->amplitude, variable);
    const nsd_expr forms[] = {end->amplitude, end->phase, end->guards};
    const nsd_expr given_forms[] = {given->amplitude, given->phase, given->guards};
    for (int k = 0; k < 3 && cut == NULL; k++)
        if (forms[k] != given_forms[k])
            cut = nsd_chart_choose(where_end_form_strains, given, forms[k], variable);
    return cut;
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
        chart.phase = nsd_leading_product(&g, variable);
        const nsd_leading guards = nsd_find_leading(chart.guards, variable);
        chart.guards = nsd_leading_product(&guards, variable);
        nsd_expr cut =
            attempt == 0 && job->stretch ? where_to_leave_end_form(&given, &chart, variable) : NULL;
        if (cut != NULL)
            return resolve_parts(out, &given, variable, cut, job);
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
    /* The scout's warped panels close in on a mild end faster than a root does. */
    const bool left_to_warps = nsd_stance_of(chart.phase->graph) >= NSD_HOPEFUL && f.power.num >= 0;
    if (stretches && !f.essential && !g.essential && job->stretch && !left_to_warps) {
        const nsd_chart far = nsd_stretch_end(&chart, variable, f.power);
        const nsd_status status = resolve_from(out, far, variable + 1, job);
        return status == NSD_OK ? resolve_from(out, chart, variable + 1, job) : status;
    }
    if (degree > 1 || f.rough || g.rough) {
        chart.rough |= nsd_bit(variable);
    } else if (nsd_ratio_cmp(f.power, nsd_whole(-1)) <= 0) {
        return refuse_pole(&chart, variable, &f, job);
    }
    return resolve_from(out, chart, variable + 1, job);
}

nsd_status nsd_resolve_ends(nsd_charts *out, const nsd_chart *chart, bool stretch, nsd_message *message)
{
    bool diverges = false;
    return resolve_from(out, *chart, 0, &(task){stretch, message, &diverges});
}

nsd_status nsd_resolve_ends_or_diverge(nsd_charts *out, bool *diverges, const nsd_chart *chart,
                                       nsd_message *message)
{
    return resolve_from(out, *chart, 0, &(task){true, message, diverges});
}
