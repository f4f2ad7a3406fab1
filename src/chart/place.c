/* Points of a chart, named for messages. */
#include "chart/sampler.h"

#include "expr/constant.h"
#include "number/bound.h"

#include <string.h>

enum { PREC = 256, DIGITS = 8, MOST_DIGITS = 17 };

static void append(nsd_whereabouts *place, const char *text)
{
    const size_t length = strlen(place->text);
    (void)snprintf(place->text + length, sizeof place->text - length, "%s", text);
}

/* Also beyond the range of doubles. */
static void append_number(nsd_whereabouts *place, const arb_t x, int digits)
{
    if (!arb_is_finite(x) || arb_contains_zero(x)) {
        append(place, arb_is_finite(x) ? "0" : "inf");
        return;
    }
    const double decades = bound_log(up_real(x)) / log(10);
    if (fabs(decades) < 300 || fabs(decades) > 1e9) {
        append(place, nsd_number_text(arf_get_d(arb_midref(x), ARF_RND_NEAR), digits).text);
        return;
    }
    arb_t scaled;
    arb_init(scaled);
    arb_ui_pow_ui(scaled, 10, (ulong)fabs(floor(decades)), PREC);
    (decades > 0 ? arb_div : arb_mul)(scaled, x, scaled, PREC);
    append_number(place, scaled, digits);
    append(place, decades > 0 ? "e+" : "e");
    append(place, nsd_number_text(floor(decades), MOST_DIGITS).text);
    arb_clear(scaled);
}

static void find_coordinates(acb_ptr x, const nsd_chart *chart, acb_srcptr point)
{
    for (int k = 0; k < nsd_chart_space(chart); k++)
        nsd_evaluate_ball(x + k, nsd_chart_position(chart, k), point, PREC);
}

/* Of the chart, roughly. */
static nsd_bound extent_of(const nsd_chart *chart)
{
    const int dimension = nsd_chart_space(chart);
    acb_ptr both = _acb_vec_init(2 * (slong)dimension);
    acb_ptr x[2] = {both, both + dimension};
    for (int choice = 0; choice < 2; choice++) {
        nsd_sampler sampler;
        nsd_sampler_open(&sampler, chart, choice);
        find_coordinates(x[choice], chart, sampler.point);
        nsd_sampler_close(&sampler);
    }
    nsd_bound extent = NSD_ZERO;
    for (int k = 0; k < dimension; k++) {
        acb_sub(x[0] + k, x[0] + k, x[1] + k, PREC);
        extent = bound_max(extent, up_ball(x[0] + k));
    }
    _acb_vec_clear(both, 2 * (slong)dimension);
    return extent;
}

static bool are_finite(acb_srcptr x, int count)
{
    while (count > 0 && acb_is_finite(x + count - 1))
        count--;
    return count == 0;
}

static nsd_whereabouts parameters_of(const nsd_chart *chart, acb_srcptr point)
{
    nsd_whereabouts place = {{0}};
    acb_t value;
    acb_init(value);
    for (int j = 0; j < 2 && chart->sheet->placements->value[NSD_U + j] != NULL; j++) {
        append(&place, j == 0 ? "u = " : ", v = ");
        nsd_evaluate_ball(value, nsd_chart_position(chart, NSD_U + j), point, PREC);
        append_number(&place, acb_realref(value), DIGITS);
    }
    append(&place, ", where the domain's own formula may be at fault");
    acb_clear(value);
    return place;
}

nsd_whereabouts nsd_chart_place_of(const nsd_chart *chart, acb_srcptr point)
{
    static const char *const names[] = {"x = ", "(x, y) = (", "(x, y, z) = (", "x = ("};
    if (chart->may_leave)
        return (nsd_whereabouts){"some point of the domain, or between it and the centre"};
    const int dimension = nsd_chart_space(chart);
    acb_ptr x = _acb_vec_init(dimension);
    find_coordinates(x, chart, point);
    if (chart->sheet != NULL && chart->sheet->placements->value[NSD_U] != NULL && !are_finite(x, dimension)) {
        _acb_vec_clear(x, dimension);
        return parameters_of(chart, point);
    }
    const nsd_bound extent = extent_of(chart);
    nsd_bound largest = NSD_ZERO;
    for (int k = 0; k < dimension; k++)
        largest = bound_max(largest, up_ball(x + k));
    const nsd_bound negligible = bound_shift(bound_min(largest, extent), -40);
    nsd_whereabouts place = {{0}};
    append(&place, names[FLINT_MIN(dimension, 4) - 1]);
    for (int k = 0; k < dimension; k++) {
        if (bound_less(up_ball(x + k), negligible))
            acb_zero(x + k);
        /* A small domain far away needs more digits, lest the point be rounded out of it. */
        const double needed = 4 + (bound_log(up_ball(x + k)) - bound_log(extent)) / log(10);
        append(&place, k > 0 ? ", " : "");
        append_number(&place, acb_realref(x + k), (int)fmin(MOST_DIGITS, fmax(DIGITS, needed)));
        if (chart->domain->shape == NSD_CONTOUR && dimension == 1 &&
            bound_less(negligible, low_real(acb_imagref(x)))) {
            append(&place, arb_is_positive(acb_imagref(x)) ? "+" : "");
            append_number(&place, acb_imagref(x), DIGITS);
            append(&place, "*i");
        }
    }
    append(&place, dimension > 1 ? ")" : "");
    _acb_vec_clear(x, dimension);
    return place;
}

nsd_whereabouts nsd_chart_place(const nsd_chart *chart, const nsd_expr values[NSD_MAX_DIMENSION])
{
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, chart, 0);
    for (int k = 0; values != NULL && k < chart->domain->dimension; k++)
        if (values[k] != NULL)
            nsd_constant_ball(sampler.point + k, values[k], PREC);
    const nsd_whereabouts place = nsd_chart_place_of(chart, sampler.point);
    nsd_sampler_close(&sampler);
    return place;
}

const char *nsd_centre_advice(const nsd_chart *chart)
{
    const bool is_line = chart->domain->dimension == 1;
    if (chart->sheet == NULL)
        return is_line ? "" : "; if that is the special point, set centre to it";
    return chart->sheet->nearness != NSD_GRAZING ? ""
           : is_line ? "; if the centre is meant to lie on the curve, give it as at(u)"
                     : "; if the centre is meant to lie on the surface, give it as at(u,v)";
}

nsd_whereabouts nsd_chart_angles_of(const nsd_chart *chart, acb_srcptr point)
{
    const int dimension = chart->domain->dimension;
    nsd_whereabouts place = {{0}};
    acb_t angle;
    acb_init(angle);
    for (int k = 1; k < dimension; k++) {
        char name[32];
        (void)snprintf(name, sizeof name, "%sphi%d = ", k > 1 ? ", " : "", k);
        append(&place, dimension == 2 ? "theta = " : name);
        nsd_evaluate_ball(angle, chart->parameter[k], point, PREC);
        append_number(&place, acb_realref(angle), DIGITS);
    }
    acb_clear(angle);
    return place;
}
