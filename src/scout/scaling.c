#include "scout/scaling.h"

#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/inputs.h"
#include "problem/source.h"

#include <math.h>

/* Of a power of omega, and of an order. Across a band, such a power doubles. */
static const double MOST_POWER = 4;

static bool holds_omega(nsd_expr e)
{
    return e != NULL && (e->inputs & nsd_input_bit(NSD_INPUT_OMEGA)) != 0;
}

/* The p for which `e` is omega^p times something free of omega, or else not a number. */
static double degree_of(nsd_expr e)
{
    if (!holds_omega(e) || e->operation == NSD_INPUT)
        return holds_omega(e);
    if (e->operation != NSD_PRODUCT && !(e->operation == NSD_SUM && fmpq_is_zero(&e->value)))
        return NAN;
    double degree = 0;
    for (int k = 0; k < e->count; k++) {
        const double own = degree_of(e->operands[k].node);
        if (e->operation == NSD_PRODUCT)
            degree += own * nsd_ratio_double(e->operands[k].exponent);
        else
            degree = k == 0 || own == degree ? own : NAN;
    }
    return degree;
}

static bool product_scales(nsd_expr e)
{
    bool scales = true;
    for (const nsd_operand *factor = e->operands; factor < e->operands + e->count; factor++) {
        const double power = nsd_ratio_double(factor->exponent);
        scales &= fabs(power * degree_of(factor->node)) <= MOST_POWER ||
                  (factor->exponent.den == 1 && power > 0 && power <= MOST_POWER);
    }
    return scales;
}

/* It may be singular only at 0, and may wave but not grow. */
static bool function_scales(nsd_expr e)
{
    const nsd_function *f = e->function;
    nsd_expr a = nsd_argument(e);
    nsd_expr critical = f->critical != NULL ? f->critical(a) : NULL;
    const double degree = degree_of(a);
    bool scales = degree > 0 && degree <= 2 && (critical == NULL || critical == a) &&
                  (f->cut == NULL || f->cut(a) == a) &&
                  (f->exponent == NULL || f->exponent(a)->kind == NSD_IMAGINARY);
    for (int k = 1; k < e->count; k++)
        scales &= fabs(nsd_constant_double(e->operands[k].node)) <= MOST_POWER;
    return scales;
}

bool nsd_omega_only_scales(const nsd_chart *chart)
{
    bool scales = !holds_omega(chart->phase);
    for (int k = 0; k < chart->domain->dimension; k++)
        scales &=
            !nsd_has(chart->variables, k) || !(holds_omega(chart->lower[k]) || holds_omega(chart->upper[k]));
    nsd_list parts = {0};
    if (scales && holds_omega(chart->amplitude))
        nsd_list_parts(&parts, chart->amplitude);
    for (int k = 0; k < parts.count && scales; k++) {
        nsd_expr e = parts.items[k];
        /* A constant that vanishes where the band is planned would hide what it multiplies. */
        if (holds_omega(e) && nsd_is_constant(e) && isnan(degree_of(e)) && !nsd_contains(e, NSD_LOG))
            scales = false;
        else if (holds_omega(e) && e->operation != NSD_INPUT && e->operation != NSD_SUM)
            scales =
                e->operation == NSD_PRODUCT ? product_scales(e) : e->function != NULL && function_scales(e);
    }
    nsd_list_clear(&parts);
    return scales;
}
