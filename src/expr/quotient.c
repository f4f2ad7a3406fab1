/* Difference quotients D[e] = (e - e0) / u, where e0 is e at u = 0: lemma "quotient". */
#include "expr/calculus.h"
#include "expr/functions.h"

typedef struct {
    int variable;
    nsd_expr u;
    nsd_rewriter at_zero;
    bool unconditional;
} quotient_context;

static nsd_expr at_zero_rule(nsd_rewriter *self, nsd_expr e)
{
    if (!nsd_depends_on(e, *(const int *)self->data))
        return e;
    return e->operation == NSD_VARIABLE ? nsd_integer(e->graph, 0) : nsd_rewrite_operands(self, e);
}

static nsd_difference difference_of(nsd_rewriter *self, nsd_expr e)
{
    quotient_context *context = self->data;
    return (nsd_difference){.u = context->u,
                            .value = e,
                            .start = nsd_rewrite(&context->at_zero, e),
                            .quotient = nsd_rewrite(self, e),
                            .unconditional = context->unconditional,
                            .quotients = self};
}

static nsd_expr power_quotient(nsd_difference a, nsd_ratio p)
{
    nsd_graph *graph = a.u->graph;
    if (nsd_ratio_is(p, 1))
        return a.quotient;
    if (nsd_is_zero(a.start))
        return p.den == 1 && p.num > 0 ? nsd_mul(a.quotient, nsd_power(a.value, nsd_whole(p.num - 1)))
                                       : nsd_undefined(graph);
    if (p.num < 0) {
        const nsd_expr factors[] = {power_quotient(a, nsd_ratio_neg(p)), nsd_power(a.value, p),
                                    nsd_power(a.start, p)};
        return nsd_neg(nsd_product(graph, factors, 3));
    }
    if (p.den == 1 && p.num % 2 == 0) {
        const nsd_ratio half = nsd_whole(p.num / 2);
        return nsd_mul(power_quotient(a, half), nsd_add(nsd_power(a.value, half), nsd_power(a.start, half)));
    }
    if (p.num > p.den) {
        const nsd_ratio rest = p.den == 1 ? nsd_whole(1) : (nsd_ratio){p.num % p.den, p.den};
        const nsd_ratio whole = nsd_ratio_sub(p, rest);
        return nsd_add(nsd_mul(power_quotient(a, whole), nsd_power(a.value, rest)),
                       nsd_mul(nsd_power(a.start, whole), power_quotient(a, rest)));
    }
    if (p.den == 2)
        return nsd_div(a.quotient, nsd_add(nsd_sqrt(a.value), nsd_sqrt(a.start)));
    /* (a / a0)^p is the exponential of u * rate. */
    nsd_expr rate = nsd_scale(nsd_functions[nsd_function_for(NSD_LOG)].quotient(&a), p);
    nsd_difference exponent = a;
    exponent.value = nsd_mul(a.u, rate);
    exponent.start = nsd_integer(graph, 0);
    exponent.quotient = rate;
    return nsd_mul(nsd_power(a.start, p), nsd_functions[nsd_function_for(NSD_EXP)].quotient(&exponent));
}

static nsd_expr product_quotient(nsd_rewriter *self, nsd_expr e)
{
    const quotient_context *context = self->data;
    for (int k = 0; k < e->count; k++) {
        const nsd_ratio power = e->operands[k].exponent;
        if (e->operands[k].node == context->u && power.den == 1 && power.num > 0)
            return nsd_div(e, context->u);
    }
    /* D[a b] = D[a] b + a0 D[b], where b is the product so far. */
    nsd_expr rest = nsd_integer(e->graph, 1);
    nsd_expr fixed = rest;
    nsd_expr result = nsd_integer(e->graph, 0);
    for (int k = 0; k < e->count; k++) {
        const nsd_operand *factor = &e->operands[k];
        nsd_expr power = nsd_power(factor->node, factor->exponent);
        if (!nsd_depends_on(power, context->variable)) {
            fixed = nsd_mul(fixed, power);
            continue;
        }
        const nsd_difference a = difference_of(self, factor->node);
        result = nsd_add(nsd_mul(power_quotient(a, factor->exponent), rest),
                         nsd_mul(nsd_power(a.start, factor->exponent), result));
        rest = nsd_mul(rest, power);
    }
    return nsd_mul(fixed, result);
}

static nsd_expr function_quotient(nsd_rewriter *self, nsd_expr e)
{
    if (e->function == NULL || e->function->quotient == NULL)
        return nsd_undefined(e->graph);
    nsd_difference a = difference_of(self, nsd_argument(e));
    a.outer = e;
    return e->function->quotient(&a);
}

static nsd_expr quotient_rule(nsd_rewriter *self, nsd_expr e)
{
    const quotient_context *context = self->data;
    if (nsd_is_undefined(e))
        return e;
    if (!nsd_depends_on(e, context->variable))
        return nsd_integer(e->graph, 0);
    if (e->operation == NSD_VARIABLE)
        return nsd_integer(e->graph, 1);
    if (e->operation == NSD_PRODUCT)
        return product_quotient(self, e);
    if (e->operation != NSD_SUM)
        return function_quotient(self, e);
    return nsd_sub(nsd_rewrite_operands(self, e), nsd_rational(e->graph, &e->value));
}

static nsd_expr quotient_of(nsd_expr e, int variable, bool unconditional)
{
    quotient_context context;
    context.unconditional = unconditional;
    context.variable = variable;
    context.u = nsd_variable(e->graph, variable);
    context.at_zero.rule = at_zero_rule;
    context.at_zero.data = &variable;
    nsd_memo_init(&context.at_zero.memo);
    nsd_expr start = nsd_rewrite(&context.at_zero, e);
    nsd_expr result = nsd_is_undefined(start) ? start : nsd_rewrite_with(quotient_rule, &context, e);
    nsd_memo_clear(&context.at_zero.memo);
    return result;
}

nsd_expr nsd_quotient(nsd_expr e, int variable)
{
    return quotient_of(e, variable, false);
}

nsd_expr nsd_unconditional_quotient(nsd_expr e, int variable)
{
    return quotient_of(e, variable, true);
}
