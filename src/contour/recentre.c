#include "contour/recentre.h"

#include "expr/calculus.h"
#include "expr/walk.h"

nsd_expr nsd_from_origin(nsd_expr *fixed, nsd_expr e, int further)
{
    nsd_expr varying = nsd_integer(e->graph, 0);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        nsd_expr quotient = nsd_quotient(e, k);
        if (further > 0 && !nsd_is_constant(quotient)) {
            nsd_expr start = NULL;
            quotient = nsd_from_origin(&start, quotient, further - 1);
            quotient = nsd_add(start, quotient);
        }
        varying = nsd_add(varying, nsd_mul(nsd_variable(e->graph, k), quotient));
        e = nsd_at(e, k, nsd_integer(e->graph, 0));
    }
    *fixed = e;
    return varying;
}

static nsd_expr steadied(nsd_expr e)
{
    if (e->operation != NSD_SUM || nsd_is_constant(e))
        return e;
    nsd_expr start = NULL;
    nsd_expr varying = nsd_from_origin(&start, e, 0);
    nsd_expr sum = nsd_add(start, varying);
    return nsd_is_undefined(sum) ? e : sum;
}

/* What a steadied sum holds is left as it is, lest the formula grow with each level of it. */
static nsd_expr steady_factors(nsd_rewriter *self, nsd_expr e)
{
    nsd_expr product = nsd_integer(e->graph, 1);
    for (const nsd_operand *factor = e->operands; factor < e->operands + e->count; factor++) {
        const bool divides = self == NULL || factor->exponent.num < 0 || factor->exponent.den > 1;
        nsd_expr base = divides ? steadied(factor->node) : nsd_rewrite(self, factor->node);
        product = nsd_mul(product, nsd_power(base, factor->exponent));
    }
    return product;
}

static nsd_expr divisor_rule(nsd_rewriter *self, nsd_expr e)
{
    if (nsd_is_constant(e) || e->count == 0)
        return e;
    return e->operation == NSD_PRODUCT ? steady_factors(self, e) : nsd_rewrite_operands(self, e);
}

nsd_expr nsd_with_steady_divisors(nsd_expr e, bool whole)
{
    if (!whole)
        return nsd_rewrite_with(divisor_rule, NULL, e);
    return e->operation == NSD_PRODUCT ? steady_factors(NULL, e) : steadied(e);
}
