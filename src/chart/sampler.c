#include "chart/sampler.h"

#include "expr/constant.h"
#include "expr/quick.h"
#include "problem/source.h"

#include <math.h>

void nsd_chart_point(acb_ptr point, const nsd_chart *chart, const double fractions[NSD_MAX_DIMENSION],
                     slong prec)
{
    acb_ptr work = _acb_vec_init(2);
    for (int k = 0; k < chart->domain->dimension; k++) {
        nsd_expr lower = chart->lower[k];
        nsd_expr length = chart->upper[k] != NULL ? nsd_sub(chart->upper[k], lower)
                                                  : nsd_add(nsd_abs(lower), nsd_integer(lower->graph, 4));
        nsd_constant_ball(point + k, lower, prec);
        nsd_constant_ball(work, length, prec);
        acb_set_d(work + 1, fractions[k]);
        acb_addmul(point + k, work, work + 1, prec);
    }
    _acb_vec_clear(work, 2);
}

void nsd_spread_fractions(double fractions[NSD_MAX_DIMENSION], int choice)
{
    static const double strides[NSD_MAX_DIMENSION] = {0.381966, 0.414214, 0.267949, 0.645751,
                                                      0.316625, 0.605551, 0.358899, 0.385165};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        fractions[k] = 0.001 + 0.998 * fmod(0.113 + 0.37 * k + choice * strides[k], 1);
}

static double sampled_fraction(const nsd_chart *chart, int k, int choice)
{
    return (301 + (117 + 89 * k + 211 * choice) % 400) / (chart->upper[k] != NULL ? 1009.0 : 2018.0);
}

void nsd_sampler_open(nsd_sampler *sampler, const nsd_chart *chart, int choice)
{
    /* Zeros are initialised balls. */
    *sampler = (nsd_sampler){0};
    double fractions[NSD_MAX_DIMENSION];
    for (int k = 0; k < chart->domain->dimension; k++)
        fractions[k] = sampled_fraction(chart, k, choice);
    nsd_chart_point(sampler->point, chart, fractions, 128);
}

void nsd_sampler_close(nsd_sampler *sampler)
{
    for (int k = 0; k < NSD_VARIABLES; k++)
        acb_clear(sampler->point + k);
    acb_clear(sampler->value);
}

acb_ptr nsd_sampler_value(nsd_sampler *sampler, nsd_expr e, slong prec)
{
    nsd_evaluate_ball(sampler->value, e, sampler->point, prec);
    return sampler->value;
}

double nsd_sampler_real(nsd_sampler *sampler, nsd_expr e, slong prec)
{
    return arf_get_d(arb_midref(acb_realref(nsd_sampler_value(sampler, e, prec))), ARF_RND_NEAR);
}

typedef struct {
    long (*count)(const nsd_chart *chart, nsd_expr e, int variable);
    nsd_expr (*choose)(const nsd_chart *chart, nsd_expr e, int variable);
    nsd_chart chart;
    nsd_expr e, chosen;
    int variable;
} query;

static long answer_query(void *data)
{
    query *q = data;
    if (q->count != NULL)
        return q->count(&q->chart, q->e, q->variable);
    q->chosen = q->choose(&q->chart, q->e, q->variable);
    return nsd_answer_of(q->chosen);
}

long nsd_chart_ask(long (*question)(const nsd_chart *chart, nsd_expr e, int variable), const nsd_chart *chart,
                   nsd_expr e, int variable)
{
    query q = {.count = question, .chart = *chart, .e = e, .variable = variable};
    return nsd_ask(chart->phase->graph, answer_query, &q, sizeof q);
}

nsd_expr nsd_chart_choose(nsd_expr (*question)(const nsd_chart *chart, nsd_expr e, int variable),
                          const nsd_chart *chart, nsd_expr e, int variable)
{
    query q = {.choose = question, .chart = *chart, .e = e, .variable = variable};
    (void)nsd_ask(chart->phase->graph, answer_query, &q, sizeof q);
    return q.chosen;
}

static int quick_sign_inside(const nsd_chart *chart, nsd_expr e)
{
    for (int k = 0; k < NSD_VARIABLES; k++) {
        if (!nsd_depends_on(e, k))
            continue;
        if (k >= NSD_MARKS || chart->upper[k] == NULL)
            return 0;
        const nsd_pair lower = nsd_quick_value(chart->lower[k])->re;
        const nsd_pair width = pair_sub(nsd_quick_value(chart->upper[k])->re, lower);
        nsd_set_mark(e->graph, k, pair_add(lower, pair_of(width.high * sampled_fraction(chart, k, 0))));
    }
    return nsd_quick_sign(nsd_quick_value(e));
}

static long sampled_sign(const nsd_chart *chart, nsd_expr e, int variable)
{
    (void)variable;
    int sign = nsd_stance_of(e->graph) == NSD_HOPEFUL ? quick_sign_inside(chart, e) : 0;
    for (int choice = 0; choice < 3 && sign == 0; choice++) {
        nsd_sampler sampler;
        nsd_sampler_open(&sampler, chart, choice);
        arb_srcptr value = acb_realref(nsd_sampler_value(&sampler, e, 128L << (unsigned)(2 * choice)));
        sign = arb_is_positive(value) - arb_is_negative(value);
        nsd_sampler_close(&sampler);
    }
    return sign;
}

int nsd_sign_inside(const nsd_chart *chart, nsd_expr e)
{
    return (int)nsd_chart_ask(sampled_sign, chart, e, -1);
}

double nsd_rough_omega(nsd_graph *graph)
{
    return fabs(nsd_constant_double(nsd_input(graph, NSD_INPUT_ROUGH_OMEGA)));
}

double nsd_asked_digits(nsd_graph *graph)
{
    return nsd_constant_double(nsd_input(graph, NSD_INPUT_DIGITS));
}
