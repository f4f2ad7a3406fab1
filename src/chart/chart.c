#include "chart/chart.h"

#include "expr/calculus.h"
#include "expr/constant.h"

#include <math.h>
#include <string.h>

void nsd_chart_substitute(nsd_chart *chart, const nsd_expr values[NSD_VARIABLES], nsd_expr jacobian)
{
    chart->amplitude = nsd_mul(nsd_substitute(chart->amplitude, values), jacobian);
    chart->phase = nsd_substitute(chart->phase, values);
    chart->guards = nsd_substitute(chart->guards, values);
    if (chart->radius != NULL)
        chart->radius = nsd_substitute(chart->radius, values);
    if (chart->other_waves != NULL)
        chart->other_waves = nsd_mul(nsd_substitute(chart->other_waves, values), jacobian);
    for (int k = 0; k < chart->domain->dimension; k++)
        chart->parameter[k] = nsd_substitute(chart->parameter[k], values);
}

void nsd_chart_change(nsd_chart *chart, int variable, nsd_expr old_value, nsd_expr stretch, nsd_expr lower,
                      nsd_expr upper)
{
    nsd_expr values[NSD_VARIABLES] = {NULL};
    values[variable] = old_value;
    nsd_chart_substitute(chart, values, stretch);
    chart->lower[variable] = lower;
    chart->upper[variable] = upper;
}

static nsd_expr inner_value(const nsd_chart *chart, int variable, int choice)
{
    const nsd_ratio fraction = {301 + (117 + 89LL * variable + 211LL * choice) % 400, 1009};
    nsd_expr lower = chart->lower[variable];
    nsd_expr upper = chart->upper[variable];
    return nsd_add(lower, nsd_scale(upper != NULL ? nsd_sub(upper, lower)
                                                  : nsd_add(nsd_abs(lower), nsd_integer(lower->graph, 2)),
                                    fraction));
}

void nsd_chart_sample(acb_ptr point, const nsd_chart *chart, int choice)
{
    for (int k = 0; k < chart->domain->dimension; k++)
        nsd_constant_ball(point + k, inner_value(chart, k, choice), 128);
}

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

int nsd_infinite_variable(const nsd_chart *chart)
{
    for (int k = 0; k < chart->domain->dimension; k++)
        if (chart->upper[k] == NULL)
            return k;
    return -1;
}

nsd_expr nsd_chart_coordinate(const nsd_chart *chart, int k)
{
    nsd_expr values[NSD_VARIABLES] = {NULL};
    memcpy(values, chart->parameter, sizeof chart->parameter);
    if (k == NSD_DISTANCE)
        return nsd_substitute(chart->patch->distance, values);
    return nsd_add(chart->domain->centre[k], nsd_substitute(chart->patch->offset[k], values));
}

void nsd_charts_push(nsd_charts *charts, const nsd_chart *chart)
{
    if (charts->count == charts->capacity) {
        charts->capacity = 2 * charts->capacity + 4;
        charts->items = flint_realloc(charts->items, (size_t)charts->capacity * sizeof *charts->items);
    }
    charts->items[charts->count++] = *chart;
}

void nsd_charts_clear(nsd_charts *charts)
{
    flint_free(charts->items);
    *charts = (nsd_charts){0};
}
