#include "chart/chart.h"

#include "expr/calculus.h"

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

nsd_expr nsd_chart_position(const nsd_chart *chart, int k)
{
    if (chart->sheet == NULL)
        return nsd_chart_coordinate(chart, k);
    nsd_expr values[NSD_VARIABLES] = {NULL};
    for (int j = 0; j < chart->domain->dimension; j++)
        values[j] = nsd_chart_coordinate(chart, j);
    values[NSD_DISTANCE] =
        nsd_length(&(nsd_vector){{values[0], values[1], values[2], values[3]}}, chart->domain->dimension);
    const nsd_expr *own = chart->sheet->placements->value;
    return nsd_substitute(k >= NSD_DISTANCE ? own[k] : nsd_add(own[NSD_OTHER_POINT + k], own[k]), values);
}

int nsd_chart_space(const nsd_chart *chart)
{
    return chart->sheet == NULL                         ? chart->domain->dimension
           : chart->sheet->placements->value[2] != NULL ? 3
                                                        : 2;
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
