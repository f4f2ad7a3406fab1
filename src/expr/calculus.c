/* Substitution and derivatives. */
#include "expr/calculus.h"

#include "expr/walk.h"

typedef struct {
    const nsd_expr *values;
    unsigned mask;
} substitution;

static nsd_expr substitute_rule(nsd_rewriter *self, nsd_expr e)
{
    const substitution *change = self->data;
    if ((e->variables & change->mask) == 0)
        return e;
    return e->operation == NSD_VARIABLE ? change->values[e->index] : nsd_rewrite_operands(self, e);
}

nsd_expr nsd_substitute(nsd_expr e, const nsd_expr values[NSD_VARIABLES])
{
    substitution change = {values, 0};
    for (int k = 0; k < NSD_VARIABLES; k++)
        if (values[k] != NULL && !(values[k]->operation == NSD_VARIABLE && values[k]->index == k))
            change.mask |= 1U << (unsigned)k;
    return (e->variables & change.mask) == 0 ? e : nsd_rewrite_with(substitute_rule, &change, e);
}

nsd_expr nsd_at(nsd_expr e, int variable, nsd_expr value)
{
    nsd_expr values[NSD_VARIABLES] = {NULL};
    values[variable] = value;
    return nsd_substitute(e, values);
}

static nsd_expr one_plus_square(nsd_expr a)
{
    return nsd_add(nsd_integer(a->graph, 1), nsd_power(a, nsd_whole(2)));
}

/* From (z^k T_k)' = z^(k-1) B, where B is T_(k-1) or 1 / (1 + z^step). */
static nsd_expr tail_derivative(nsd_expr z, nsd_series series)
{
    const int step = nsd_series_step(series);
    const nsd_series next = {series.family, series.order + step};
    nsd_expr lead =
        nsd_series_is_entire(series)
            ? nsd_tail(z, (nsd_series){series.family, next.order - 1})
            : nsd_power(nsd_add(nsd_integer(z->graph, 1), nsd_power(z, nsd_whole(step))), nsd_whole(-1));
    nsd_expr difference = nsd_sub(lead, nsd_scale(nsd_tail(z, next), nsd_whole(series.order)));
    return nsd_scale(nsd_mul(nsd_power(z, nsd_whole(step - 1)), difference),
                     nsd_whole(nsd_series_sign(series)));
}

static nsd_expr outer_derivative(nsd_expr e)
{
    nsd_expr a = nsd_argument(e);
    switch (e->operation) {
    case NSD_EXP:
        return e;
    case NSD_LOG:
        return nsd_power(a, nsd_whole(-1));
    case NSD_SIN:
        return nsd_cos(a);
    case NSD_COS:
        return nsd_neg(nsd_sin(a));
    case NSD_TAN:
        return one_plus_square(e);
    case NSD_ATAN:
        return nsd_power(one_plus_square(a), nsd_whole(-1));
    case NSD_TAIL:
        return tail_derivative(a, nsd_series_unpack(e->index));
    default:
        return nsd_undefined(e->graph);
    }
}

static nsd_expr derivative_rule(nsd_rewriter *self, nsd_expr e)
{
    nsd_graph *graph = e->graph;
    if (nsd_is_undefined(e))
        return e;
    if (!nsd_depends_on(e, *(const int *)self->data))
        return nsd_integer(graph, 0);
    if (e->operation == NSD_VARIABLE)
        return nsd_integer(graph, 1);
    if (e->operation != NSD_SUM && e->operation != NSD_PRODUCT)
        return nsd_mul(outer_derivative(e), nsd_rewrite(self, nsd_argument(e)));
    nsd_list terms = {0};
    for (int k = 0; k < e->count; k++) {
        const nsd_operand *operand = &e->operands[k];
        nsd_expr inner = nsd_rewrite(self, operand->node);
        if (nsd_is_zero(inner))
            continue;
        nsd_expr outer = e->operation == NSD_SUM ? nsd_rational(graph, &operand->coefficient)
                                                 : nsd_scale(nsd_div(e, operand->node), operand->exponent);
        nsd_list_push(&terms, nsd_mul(outer, inner));
    }
    nsd_expr result = nsd_sum(graph, terms.items, terms.count);
    nsd_list_clear(&terms);
    return result;
}

nsd_expr nsd_derivative(nsd_expr e, int variable)
{
    return nsd_rewrite_with(derivative_rule, &variable, e);
}
