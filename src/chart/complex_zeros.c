#include "chart/complex_zeros.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/zeros.h"

/* Those of one part at which the whole is proved to vanish. */
static void zeros_of_complex(nsd_list *zeros, const nsd_chart *chart, nsd_expr e)
{
    if (e->kind != NSD_COMPLEX || nsd_is_constant(e) || e->operation == NSD_EXP)
        return;
    if (nsd_is_scaled(e) || e->operation == NSD_PRODUCT) {
        for (int k = 0; k < e->count; k++)
            if (nsd_is_scaled(e) || e->operands[k].exponent.num > 0)
                zeros_of_complex(zeros, chart, e->operands[k].node);
        return;
    }
    nsd_expr part = nsd_imaginary_part(e);
    if (nsd_vanishes(part))
        part = nsd_imaginary_part(nsd_mul(e, nsd_imaginary_unit(e->graph)));
    nsd_list found = {0};
    nsd_find_zeros(&found, part, 0, chart->lower[0], chart->upper[0]);
    for (int k = 0; k < found.count; k++)
        if (nsd_vanishes_at(e, 0, found.items[k]))
            nsd_insert_point(zeros, found.items[k], chart->lower[0], chart->upper[0]);
    nsd_list_clear(&found);
}

void nsd_find_chart_zeros(nsd_list *zeros, const nsd_chart *chart, nsd_expr e, int variable)
{
    nsd_find_zeros(zeros, e, variable, chart->lower[variable], chart->upper[variable]);
    /* On an interval such zeros are too rare to be worth a search in each row, or out to infinity. */
    const bool cheap = e->inputs == 0 && chart->upper[0] != NULL;
    if (chart->domain->dimension == 1 && (chart->domain->shape == NSD_CONTOUR || chart->principal || cheap))
        zeros_of_complex(zeros, chart, e);
}

/* It only multiplies out, and divides by a constant that is proved not to be zero. */
static nsd_expr shown_real(nsd_expr a)
{
    nsd_expr spread = nsd_expand(a);
    if (spread->kind == NSD_REAL)
        return nsd_is_constant(spread) ? a : spread;
    nsd_expr turn = nsd_conjugate(nsd_at(spread, 0, nsd_fraction(a->graph, (nsd_ratio){3, 13})));
    if (nsd_is_undefined(turn))
        return a;
    nsd_expr turned = nsd_expand(nsd_mul(spread, turn));
    return turned->kind == NSD_REAL && nsd_constant_is_finite(nsd_power(turn, nsd_whole(-1)))
               ? nsd_div(turned, turn)
               : a;
}

static nsd_expr real_argument_rule(nsd_rewriter *self, nsd_expr e)
{
    const nsd_list *critical = self->data;
    if (nsd_is_constant(e))
        return e;
    nsd_expr shown = e;
    for (int k = 0; k < critical->count && e->kind != NSD_REAL && shown == e; k++)
        if (critical->items[k] == e && e->operation == NSD_SUM)
            shown = shown_real(e);
    return shown != e ? shown : nsd_rewrite_operands(self, e);
}

nsd_chart nsd_with_real_arguments(const nsd_chart *chart)
{
    nsd_chart shown = *chart;
    if (chart->domain->shape != NSD_CONTOUR)
        return shown;
    nsd_list critical = {0};
    nsd_list_critical(&critical, chart->amplitude);
    nsd_list_critical(&critical, chart->phase);
    for (int k = critical.count - 1; k >= 0; k--)
        nsd_list_parts(&critical, critical.items[k]);
    shown.amplitude = nsd_rewrite_with(real_argument_rule, &critical, chart->amplitude);
    shown.phase = nsd_rewrite_with(real_argument_rule, &critical, chart->phase);
    nsd_list_clear(&critical);
    return shown;
}
