/* Substitution and derivatives. */
#include "expr/calculus.h"

#include "expr/functions.h"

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

static nsd_expr substitute(nsd_expr e, const nsd_expr *values, int count)
{
    substitution change = {values, 0};
    for (int k = 0; k < count; k++)
        if (values[k] != NULL &&
            (values[k]->operation != NSD_VARIABLE || values[k]->index != k || nsd_contains(e, NSD_I)))
            change.mask |= 1U << (unsigned)k;
    return (e->variables & change.mask) == 0 ? e : nsd_rewrite_with(substitute_rule, &change, e);
}

nsd_expr nsd_substitute(nsd_expr e, const nsd_expr values[NSD_VARIABLES])
{
    return substitute(e, values, NSD_VARIABLES);
}

nsd_expr nsd_substitute_symbols(nsd_expr e, const nsd_expr values[NSD_SYMBOLS])
{
    return substitute(e, values, NSD_SYMBOLS);
}

nsd_expr nsd_at(nsd_expr e, int variable, nsd_expr value)
{
    nsd_expr values[NSD_VARIABLES] = {NULL};
    values[variable] = value;
    return nsd_substitute(e, values);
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
    if (nsd_has_trait(e, NSD_IDENTITY))
        return nsd_real(nsd_rewrite(self, nsd_argument(e)));
    if (e->function != NULL && e->function->derivative != NULL)
        return nsd_mul(e->function->derivative(e), nsd_rewrite(self, nsd_argument(e)));
    if (e->operation != NSD_SUM && e->operation != NSD_PRODUCT)
        return nsd_undefined(graph);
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
