/* Difference quotients D[e] = (e - e0) / u, where e0 is e at u = 0: lemma "quotient". */
#include "expr/calculus.h"
#include "expr/walk.h"

typedef struct {
    int variable;
    nsd_expr u;
    nsd_rewriter at_zero;
    bool unconditional;
} quotient_context;

/* A subexpression, its value at zero and its quotient. */
typedef struct {
    nsd_expr value, start, quotient;
    bool unconditional;
} difference;

static nsd_expr at_zero_rule(nsd_rewriter *self, nsd_expr e)
{
    if (!nsd_depends_on(e, *(const int *)self->data))
        return e;
    return e->operation == NSD_VARIABLE ? nsd_integer(e->graph, 0) : nsd_rewrite_operands(self, e);
}

static difference difference_of(nsd_rewriter *self, nsd_expr e)
{
    quotient_context *context = self->data;
    return (difference){e, nsd_rewrite(&context->at_zero, e), nsd_rewrite(self, e), context->unconditional};
}

static bool is_real(difference a)
{
    if (a.unconditional)
        return nsd_is_surely_real(a.value) && nsd_is_surely_real(a.start);
    return a.value->kind == NSD_REAL && a.start->kind == NSD_REAL && a.quotient->kind == NSD_REAL;
}

/* True if log(a / a0) will do for log a - log a0. */
static bool keeps_argument(difference a)
{
    if (!a.unconditional)
        return is_real(a);
    return nsd_is_surely_nonnegative(a.start, 1U << NSD_DISTANCE);
}

static nsd_expr mul3(nsd_expr a, nsd_expr b, nsd_expr c)
{
    return nsd_product(a->graph, (nsd_expr[]){a, b, c}, 3);
}

/* f(u * slope) / u, for the f whose quotient by its argument is the family's member of order 1. */
static nsd_expr over_u(nsd_expr u, nsd_expr slope, nsd_series_family family)
{
    return nsd_mul(slope, nsd_tail(nsd_mul(u, slope), (nsd_series){family, 1}));
}

static nsd_expr power_quotient(nsd_expr u, difference a, nsd_ratio p)
{
    nsd_graph *graph = u->graph;
    if (nsd_ratio_is(p, 1))
        return a.quotient;
    if (nsd_is_zero(a.start))
        return p.den == 1 && p.num > 0 ? nsd_mul(a.quotient, nsd_power(a.value, nsd_whole(p.num - 1)))
                                       : nsd_undefined(graph);
    if (p.num < 0)
        return nsd_neg(
            mul3(power_quotient(u, a, nsd_ratio_neg(p)), nsd_power(a.value, p), nsd_power(a.start, p)));
    if (p.den == 1 && p.num % 2 == 0) {
        const nsd_ratio half = nsd_whole(p.num / 2);
        return nsd_mul(power_quotient(u, a, half),
                       nsd_add(nsd_power(a.value, half), nsd_power(a.start, half)));
    }
    if (p.num > p.den) {
        const nsd_ratio rest = p.den == 1 ? nsd_whole(1) : (nsd_ratio){p.num % p.den, p.den};
        const nsd_ratio whole = nsd_ratio_sub(p, rest);
        return nsd_add(nsd_mul(power_quotient(u, a, whole), nsd_power(a.value, rest)),
                       nsd_mul(nsd_power(a.start, whole), power_quotient(u, a, rest)));
    }
    if (p.den == 2)
        return nsd_div(a.quotient, nsd_add(nsd_sqrt(a.value), nsd_sqrt(a.start)));
    if (!keeps_argument(a))
        return nsd_undefined(graph);
    nsd_expr log_quotient = over_u(u, nsd_div(a.quotient, a.start), NSD_LOG_SERIES);
    return nsd_mul(nsd_power(a.start, p), over_u(u, nsd_scale(log_quotient, p), NSD_EXP_SERIES));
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
        const difference a = difference_of(self, factor->node);
        result = nsd_add(nsd_mul(power_quotient(context->u, a, factor->exponent), rest),
                         nsd_mul(nsd_power(a.start, factor->exponent), result));
        rest = nsd_mul(rest, power);
    }
    return nsd_mul(fixed, result);
}

nsd_expr nsd_tail_in_closed_form(nsd_expr z, nsd_series series)
{
    nsd_expr one = nsd_integer(z->graph, 1);
    nsd_series member = nsd_series_first(series);
    nsd_expr value = member.order == 0                  ? nsd_tail(z, member)
                     : member.family == NSD_WAVE_SERIES ? nsd_div(nsd_sin(z), z)
                     : member.family == NSD_LOG_SERIES  ? nsd_div(nsd_log(nsd_add(one, z)), z)
                                                        : nsd_div(nsd_atan(z), z);
    const int step = nsd_series_step(series);
    for (; member.order < series.order; member.order += step) {
        nsd_expr rest = nsd_sub(value, nsd_tail(nsd_integer(z->graph, 0), member));
        value = nsd_scale(nsd_mul(rest, nsd_power(z, nsd_whole(-step))), nsd_whole(nsd_series_sign(series)));
    }
    return value;
}

static nsd_expr tail_quotient(nsd_rewriter *self, difference a, nsd_series series)
{
    if (!nsd_is_zero(a.start))
        return nsd_rewrite(self, nsd_tail_in_closed_form(a.value, series));
    const int step = nsd_series_step(series);
    nsd_expr next = nsd_tail(a.value, (nsd_series){series.family, series.order + step});
    return nsd_scale(mul3(a.quotient, nsd_power(a.value, nsd_whole(step - 1)), next),
                     nsd_whole(nsd_series_sign(series)));
}

static nsd_expr function_quotient(nsd_rewriter *self, nsd_expr e)
{
    nsd_expr u = ((const quotient_context *)self->data)->u;
    nsd_expr undefined = nsd_undefined(e->graph);
    const difference a = difference_of(self, nsd_argument(e));
    switch (e->operation) {
    case NSD_EXP:
        return nsd_mul(nsd_exp(a.start), over_u(u, a.quotient, NSD_EXP_SERIES));
    case NSD_SIN:
    case NSD_COS: {
        nsd_expr step = nsd_mul(u, a.quotient);
        nsd_expr odd = over_u(u, a.quotient, NSD_WAVE_SERIES);
        nsd_expr even = mul3(step, a.quotient, nsd_tail(step, (nsd_series){NSD_WAVE_SERIES, 2}));
        if (e->operation == NSD_SIN)
            return nsd_sub(nsd_mul(nsd_cos(a.start), odd), nsd_mul(nsd_sin(a.start), even));
        return nsd_neg(nsd_add(nsd_mul(nsd_sin(a.start), odd), nsd_mul(nsd_cos(a.start), even)));
    }
    case NSD_TAN:
        return nsd_div(over_u(u, a.quotient, NSD_WAVE_SERIES), nsd_mul(nsd_cos(a.value), nsd_cos(a.start)));
    case NSD_LOG:
        return keeps_argument(a) ? over_u(u, nsd_div(a.quotient, a.start), NSD_LOG_SERIES) : undefined;
    case NSD_ATAN: {
        if (nsd_is_zero(a.start))
            return over_u(u, a.quotient, NSD_ATAN_SERIES);
        /* The angle between (1, a0) and (1, a), by the half-angle form, which holds below pi. */
        nsd_expr divisor = nsd_add(nsd_integer(e->graph, 1), nsd_mul(a.value, a.start));
        nsd_expr root = nsd_sqrt(
            nsd_add(nsd_power(divisor, nsd_whole(2)), nsd_power(nsd_mul(u, a.quotient), nsd_whole(2))));
        nsd_expr half = over_u(u, nsd_div(a.quotient, nsd_add(divisor, root)), NSD_ATAN_SERIES);
        return is_real(a) ? nsd_scale(half, nsd_whole(2)) : undefined;
    }
    case NSD_TAIL:
        return tail_quotient(self, a, nsd_series_unpack(e->index));
    default:
        return undefined;
    }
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
