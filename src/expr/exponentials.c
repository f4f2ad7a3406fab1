#include "expr/exponentials.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "number/bound.h"

typedef struct {
    int variable;
    bool waves;
    acb_srcptr point;
} context;

static bool is_small_at(nsd_expr e, acb_srcptr point)
{
    acb_t value;
    acb_init(value);
    nsd_evaluate_ball(value, e, point, 64);
    const bool small = acb_is_finite(value) && bound_less(up_ball(value), NSD_ONE);
    acb_clear(value);
    return small;
}

static nsd_expr exponential_rule(nsd_rewriter *self, nsd_expr e)
{
    const context *c = self->data;
    if (!nsd_depends_on(e, c->variable))
        return e;
    /* Exponentials of a small argument would cancel. */
    if (e->function == NULL || e->function->in_exponentials == NULL ||
        (c->point != NULL && is_small_at(nsd_argument(e), c->point)))
        return nsd_rewrite_operands(self, e);
    nsd_expr written = e->function->in_exponentials(self, e, c->waves);
    return written != NULL ? written : nsd_rewrite_operands(self, e);
}

nsd_expr nsd_in_exponentials(nsd_expr e, int variable, bool waves)
{
    context c = {variable, waves, NULL};
    return nsd_rewrite_with(exponential_rule, &c, e);
}

nsd_expr nsd_oscillator(nsd_expr omega, nsd_expr phase)
{
    return nsd_exp(
        nsd_product(phase->graph, (nsd_expr[]){nsd_imaginary_unit(phase->graph), omega, phase}, 3));
}

nsd_expr nsd_exponent_of(nsd_expr e)
{
    if (nsd_is_scaled(e))
        e = nsd_argument(e);
    if (e->operation == NSD_EXP)
        return nsd_argument(e);
    for (int k = 0; e->operation == NSD_PRODUCT && k < e->count; k++)
        if (e->operands[k].node->operation == NSD_EXP && nsd_ratio_is(e->operands[k].exponent, 1))
            return nsd_argument(e->operands[k].node);
    return nsd_integer(e->graph, 0);
}

nsd_expr nsd_wave_part(nsd_expr argument, int variable)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, nsd_expand(argument));
    int count = 0;
    for (int k = 0; k < terms.count; k++)
        if (terms.items[k]->kind == NSD_IMAGINARY && nsd_depends_on(terms.items[k], variable))
            terms.items[count++] = terms.items[k];
    nsd_expr part = nsd_sum(argument->graph, terms.items, count);
    nsd_list_clear(&terms);
    return part;
}

static double real_part_at(nsd_expr e, acb_srcptr point)
{
    acb_t value;
    acb_init(value);
    nsd_evaluate_ball(value, e, point, 64);
    const double real = arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR);
    acb_clear(value);
    return real;
}

static nsd_expr balanced_sum(const context *c, nsd_expr e)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, e);
    nsd_expr largest = NULL;
    double most = 0;
    for (int k = 0; k < terms.count; k++) {
        nsd_expr exponent = nsd_exponent_of(terms.items[k]);
        exponent = nsd_sub(exponent, nsd_wave_part(exponent, c->variable));
        if (!nsd_depends_on(exponent, c->variable))
            exponent = nsd_integer(e->graph, 0);
        const double size = nsd_is_zero(exponent) ? 0 : real_part_at(exponent, c->point);
        if (largest == NULL || size > most) {
            largest = exponent;
            most = size;
        }
    }
    if (largest != NULL && !nsd_is_zero(largest)) {
        for (int k = 0; k < terms.count; k++)
            terms.items[k] = nsd_mul(terms.items[k], nsd_exp(nsd_neg(largest)));
        e = nsd_mul(nsd_exp(largest), nsd_sum(e->graph, terms.items, terms.count));
    }
    nsd_list_clear(&terms);
    return e;
}

static nsd_expr balance_rule(nsd_rewriter *self, nsd_expr e)
{
    const context *c = self->data;
    if (!nsd_depends_on(e, c->variable) || !nsd_contains(e, NSD_EXP))
        return e;
    e = nsd_rewrite_operands(self, e);
    if (e->operation == NSD_SUM && !nsd_is_scaled(e))
        return balanced_sum(c, e);
    if (e->operation != NSD_LOG && e->operation != NSD_GUARD)
        return e;
    nsd_expr exponent = nsd_exponent_of(nsd_argument(e));
    if (!nsd_is_surely_real(exponent))
        return e;
    nsd_expr rest = nsd_mul(nsd_argument(e), nsd_exp(nsd_neg(exponent)));
    return e->operation == NSD_LOG ? nsd_add(exponent, nsd_log(rest)) : nsd_guard(rest);
}

nsd_expr nsd_balance(nsd_expr e, int variable, acb_srcptr point)
{
    context c = {variable, false, point};
    return nsd_rewrite_with(balance_rule, &c, nsd_rewrite_with(exponential_rule, &c, e));
}
