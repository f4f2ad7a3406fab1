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

nsd_expr nsd_chart_coordinate(const nsd_chart *chart, int k)
{
    nsd_expr values[NSD_VARIABLES] = {NULL};
    memcpy(values, chart->parameter, sizeof chart->parameter);
    if (k == NSD_DISTANCE)
        return nsd_substitute(chart->patch->distance, values);
    return nsd_add(chart->domain->centre[k], nsd_substitute(chart->patch->offset[k], values));
}

static void append(nsd_whereabouts *place, const char *text)
{
    const size_t length = strlen(place->text);
    (void)snprintf(place->text + length, sizeof place->text - length, "%s", text);
}

nsd_whereabouts nsd_chart_place(const nsd_chart *chart, const nsd_expr values[NSD_MAX_DIMENSION])
{
    static const char *const names[] = {"x = ", "(x, y) = (", "(x, y, z) = (", "x = ("};
    const int dimension = chart->domain->dimension;
    nsd_expr point[NSD_VARIABLES] = {NULL};
    for (int k = 0; k < dimension; k++)
        point[k] = values != NULL && values[k] != NULL ? values[k] : inner_value(chart, k, 0);
    double x[NSD_MAX_DIMENSION] = {0};
    double largest = 0;
    for (int k = 0; k < dimension; k++) {
        x[k] = nsd_constant_double(nsd_substitute(nsd_chart_coordinate(chart, k), point));
        largest = fmax(largest, fabs(x[k]));
    }
    nsd_whereabouts place = {{0}};
    append(&place, names[FLINT_MIN(dimension, 4) - 1]);
    for (int k = 0; k < dimension; k++) {
        append(&place, k > 0 ? ", " : "");
        append(&place, nsd_number_text(fabs(x[k]) <= 1e-12 * largest ? 0 : x[k], 8).text);
    }
    append(&place, dimension > 1 ? ")" : "");
    return place;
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
