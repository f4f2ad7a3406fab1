/* Steep exponentials under a division or a root, as in 1 / cosh(1e6 x). */
#include "chart/steps.h"

#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/zeros.h"

#include <math.h>

/* The real exponent of an exponential or a hyperbolic function of one variable, or NULL. */
static nsd_expr real_exponent(nsd_expr e)
{
    if (__builtin_popcount(e->variables) != 1)
        return NULL;
    if (e->operation == NSD_EXP)
        return nsd_argument(e)->kind == NSD_REAL ? nsd_argument(e) : NULL;
    const bool hyperbolic =
        (e->operation == NSD_SIN || e->operation == NSD_COS) && nsd_argument(e)->kind == NSD_IMAGINARY;
    return hyperbolic ? nsd_mul(nsd_imaginary_unit(e->graph), nsd_argument(e)) : NULL;
}

static bool is_steep(nsd_expr exponent, const nsd_chart *chart)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    bool steep = false;
    for (int choice = 0; choice < 2 && !steep; choice++) {
        nsd_chart_sample(point, chart, choice);
        nsd_evaluate_ball(point + NSD_VARIABLES, exponent, point, 64);
        steep = fabs(arf_get_d(arb_midref(acb_realref(point + NSD_VARIABLES)), ARF_RND_NEAR)) > 30;
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return steep;
}

void nsd_cut_at_steps(nsd_charts *out, const nsd_chart *chart)
{
    nsd_list critical = {0};
    nsd_list parts = {0};
    nsd_list cuts = {0};
    nsd_list_critical(&critical, chart->amplitude);
    for (int k = 0; k < critical.count; k++)
        nsd_list_parts(&parts, critical.items[k]);
    int variable = -1;
    for (int k = 0; k < parts.count; k++) {
        nsd_expr exponent = real_exponent(parts.items[k]);
        if (exponent == NULL || (variable >= 0 && !nsd_depends_on(exponent, variable)) ||
            !is_steep(exponent, chart))
            continue;
        variable = __builtin_ctz(exponent->variables);
        nsd_find_zeros(&cuts, exponent, variable, chart->lower[variable], chart->upper[variable]);
    }
    if (variable < 0)
        nsd_charts_push(out, chart);
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    for (int k = 0; variable >= 0 && k <= cuts.count; k++) {
        nsd_chart piece = *chart;
        piece.lower[variable] = k > 0 ? cuts.items[k - 1] : chart->lower[variable];
        piece.upper[variable] = k < cuts.count ? cuts.items[k] : chart->upper[variable];
        nsd_chart_sample(point, &piece, 0);
        piece.amplitude = nsd_balance(piece.amplitude, variable, point);
        nsd_charts_push(out, &piece);
    }
    _acb_vec_clear(point, NSD_VARIABLES);
    nsd_list_clear(&critical);
    nsd_list_clear(&parts);
    nsd_list_clear(&cuts);
}
