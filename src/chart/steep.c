/* Steep exponentials under a division or a root, as in 1 / cosh(1e6 x). */
#include "chart/steps.h"

#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "expr/zeros.h"

#include <math.h>

enum { FARTHEST = 40, STEEP_FAR_OUT = 12 };

/* The real exponent of a function of one variable that grows like an exponential, or NULL. */
static nsd_expr real_exponent(nsd_expr e)
{
    if (__builtin_popcount(e->variables) != 1 || e->function == NULL || e->function->exponent == NULL)
        return NULL;
    nsd_expr exponent = e->function->exponent(nsd_argument(e));
    return exponent->kind == NSD_REAL ? exponent : NULL;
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

static void list_critical_parts(nsd_list *parts, nsd_expr amplitude)
{
    nsd_list critical = {0};
    nsd_list_critical(&critical, amplitude);
    for (int k = 0; k < critical.count; k++)
        nsd_list_parts(parts, critical.items[k]);
    nsd_list_clear(&critical);
}

/* The first octave at which an exponential under a division or a root has grown steep, or FARTHEST. */
static int steep_octave(const nsd_chart *chart, int variable, acb_ptr point)
{
    nsd_list parts = {0};
    list_critical_parts(&parts, chart->amplitude);
    int first = FARTHEST;
    for (int k = 0; k < parts.count; k++) {
        nsd_expr exponent =
            parts.items[k]->variables == nsd_bit(variable) ? real_exponent(parts.items[k]) : NULL;
        const bool both_signs = parts.items[k]->operation != NSD_EXP;
        for (int octave = FARTHEST - 1; exponent != NULL && octave > -FARTHEST; octave--) {
            acb_set_d(point + variable, exp2(octave));
            nsd_evaluate_ball(point + NSD_VARIABLES, exponent, point, 64);
            const double value = arf_get_d(arb_midref(acb_realref(point + NSD_VARIABLES)), ARF_RND_NEAR);
            if (!((both_signs ? fabs(value) : value) > STEEP_FAR_OUT))
                break;
            first = FLINT_MIN(first, octave);
        }
    }
    nsd_list_clear(&parts);
    return first;
}

void nsd_balance_far_out(nsd_charts *out, const nsd_chart *chart)
{
    const int variable = nsd_infinite_variable(chart);
    nsd_chart far = *chart;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    const int octave = variable >= 0 ? steep_octave(chart, variable, point) : FARTHEST;
    if (octave < FARTHEST) {
        nsd_expr cut = nsd_exact_double(chart->phase->graph, exp2(octave));
        if (nsd_constant_sign(nsd_sub(cut, chart->lower[variable])) == 1) {
            nsd_chart near = *chart;
            near.upper[variable] = far.lower[variable] = cut;
            far.rough &= ~nsd_bit(variable);
            nsd_charts_push(out, &near);
        }
        nsd_chart_sample(point, &far, 0);
        far.amplitude = nsd_balance(far.amplitude, variable, point);
        far.guards = nsd_balance(far.guards, variable, point);
    }
    nsd_charts_push(out, &far);
    _acb_vec_clear(point, NSD_VARIABLES + 1);
}

void nsd_cut_at_steps(nsd_charts *out, const nsd_chart *chart)
{
    nsd_list parts = {0};
    nsd_list cuts = {0};
    list_critical_parts(&parts, chart->amplitude);
    int variable = -1;
    for (int k = 0; k < parts.count; k++) {
        nsd_expr exponent = nsd_has_trait(parts.items[k], NSD_TAIL) ? NULL : real_exponent(parts.items[k]);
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
    nsd_list_clear(&parts);
    nsd_list_clear(&cuts);
}
