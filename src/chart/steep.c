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

static long is_steep(const nsd_chart *chart, nsd_expr exponent, int variable)
{
    (void)variable;
    bool steep = false;
    for (int choice = 0; choice < 2 && !steep; choice++) {
        nsd_sampler sampler;
        nsd_sampler_open(&sampler, chart, choice);
        steep = fabs(nsd_sampler_real(&sampler, exponent, 64)) > 30;
        nsd_sampler_close(&sampler);
    }
    return steep;
}

static nsd_expr balanced_inside(const nsd_chart *chart, nsd_expr e, int variable)
{
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, chart, 0);
    e = nsd_balance(e, variable, sampler.point);
    nsd_sampler_close(&sampler);
    return e;
}

nsd_expr nsd_balance_at_infinity(const nsd_chart *chart, nsd_expr e, int variable)
{
    nsd_chart far = *chart;
    far.lower[variable] = nsd_add(nsd_scale(nsd_abs(chart->lower[variable]), nsd_whole(1 << 20)),
                                  nsd_integer(e->graph, 1 << 20));
    return nsd_chart_choose(balanced_inside, &far, e, variable);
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
static long steep_octave(const nsd_chart *chart, nsd_expr amplitude, int variable)
{
    (void)chart;
    nsd_sampler sampler = {0};
    nsd_list parts = {0};
    list_critical_parts(&parts, amplitude);
    int first = FARTHEST;
    for (int k = 0; k < parts.count; k++) {
        nsd_expr exponent =
            parts.items[k]->variables == nsd_bit(variable) ? real_exponent(parts.items[k]) : NULL;
        const bool both_signs = parts.items[k]->operation != NSD_EXP;
        for (int octave = FARTHEST - 1; exponent != NULL && octave > -FARTHEST; octave--) {
            acb_set_d(sampler.point + variable, exp2(octave));
            const double value = nsd_sampler_real(&sampler, exponent, 64);
            if (!((both_signs ? fabs(value) : value) > STEEP_FAR_OUT))
                break;
            first = FLINT_MIN(first, octave);
        }
    }
    nsd_list_clear(&parts);
    nsd_sampler_close(&sampler);
    return first;
}

void nsd_balance_far_out(nsd_charts *out, const nsd_chart *chart)
{
    const int variable = nsd_infinite_variable(chart);
    nsd_chart far = *chart;
    const long octave =
        variable >= 0 ? nsd_chart_ask(steep_octave, chart, chart->amplitude, variable) : FARTHEST;
    if (octave < FARTHEST) {
        nsd_expr cut = nsd_exact_double(chart->phase->graph, exp2((double)octave));
        if (nsd_constant_sign(nsd_sub(cut, chart->lower[variable])) == 1) {
            nsd_chart near = *chart;
            near.upper[variable] = far.lower[variable] = cut;
            far.rough &= ~nsd_bit(variable);
            nsd_charts_push(out, &near);
        }
        far.amplitude = nsd_chart_choose(balanced_inside, &far, far.amplitude, variable);
        far.guards = nsd_chart_choose(balanced_inside, &far, far.guards, variable);
    }
    nsd_charts_push(out, &far);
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
            nsd_chart_ask(is_steep, chart, exponent, -1) == 0)
            continue;
        variable = __builtin_ctz(exponent->variables);
        nsd_find_zeros(&cuts, exponent, variable, chart->lower[variable], chart->upper[variable]);
    }
    if (variable < 0)
        nsd_charts_push(out, chart);
    for (int k = 0; variable >= 0 && k <= cuts.count; k++) {
        nsd_chart piece = *chart;
        piece.lower[variable] = k > 0 ? cuts.items[k - 1] : chart->lower[variable];
        piece.upper[variable] = k < cuts.count ? cuts.items[k] : chart->upper[variable];
        piece.amplitude = nsd_chart_choose(balanced_inside, &piece, piece.amplitude, variable);
        nsd_charts_push(out, &piece);
    }
    nsd_list_clear(&parts);
    nsd_list_clear(&cuts);
}
