#include "expr/coefficients.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/walk.h"

nsd_expr nsd_varying_part(nsd_expr term)
{
    nsd_list factors = {0};
    nsd_list_factors(&factors, term);
    int count = 0;
    for (int k = 0; k < factors.count; k++)
        if (!nsd_is_constant(factors.items[k]))
            factors.items[count++] = factors.items[k];
    nsd_expr part = nsd_product(term->graph, factors.items, count);
    nsd_list_clear(&factors);
    return part;
}

nsd_expr nsd_take_terms(nsd_expr *e, nsd_expr part)
{
    nsd_list terms = {0};
    nsd_list coefficients = {0};
    nsd_list_terms(&terms, *e);
    int kept = 0;
    for (int k = 0; k < terms.count; k++)
        if (terms.items[k]->variables == part->variables && nsd_varying_part(terms.items[k]) == part)
            nsd_list_push(&coefficients, nsd_div(terms.items[k], part));
        else
            terms.items[kept++] = terms.items[k];
    nsd_expr coefficient = nsd_sum(part->graph, coefficients.items, coefficients.count);
    *e = kept < terms.count ? nsd_sum(part->graph, terms.items, kept) : *e;
    nsd_list_clear(&terms);
    nsd_list_clear(&coefficients);
    return coefficient;
}

typedef struct {
    nsd_list parts;
    nsd_memo coefficients;
} collection;

static void collect(collection *all, nsd_expr factor, nsd_expr e)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, e);
    for (int k = 0; k < terms.count; k++) {
        nsd_expr part = nsd_varying_part(terms.items[k]);
        nsd_expr coefficient = nsd_mul(factor, nsd_div(terms.items[k], part));
        if (part->operation == NSD_SUM) {
            collect(all, coefficient, part);
            continue;
        }
        const nsd_memo_entry *known = nsd_memo_find(&all->coefficients, part);
        if (known == NULL)
            nsd_list_push(&all->parts, part);
        coefficient = known != NULL ? nsd_add(coefficient, known->value.expr) : coefficient;
        nsd_memo_add(&all->coefficients, part)->value.expr = coefficient;
    }
    nsd_list_clear(&terms);
}

static nsd_expr collected(nsd_expr e, nsd_expr (*tidy)(nsd_expr coefficient))
{
    collection all;
    all.parts = (nsd_list){0};
    nsd_memo_init(&all.coefficients);
    collect(&all, nsd_integer(e->graph, 1), e);
    for (nsd_expr *part = all.parts.items; part < all.parts.items + all.parts.count; part++)
        *part = nsd_mul(tidy(nsd_memo_find(&all.coefficients, *part)->value.expr), *part);
    e = nsd_sum(e->graph, all.parts.items, all.parts.count);
    nsd_memo_clear(&all.coefficients);
    nsd_list_clear(&all.parts);
    return e;
}

nsd_expr nsd_collect_terms(nsd_expr e)
{
    return collected(e, nsd_expand);
}

static nsd_expr zero_if_it_vanishes(nsd_expr coefficient)
{
    return coefficient->operation == NSD_SUM && nsd_constant_sign(coefficient) == 0
               ? nsd_integer(coefficient->graph, 0)
               : coefficient;
}

static nsd_expr gather_rule(nsd_rewriter *self, nsd_expr e)
{
    if (nsd_is_constant(e))
        return e;
    e = nsd_rewrite_operands(self, e);
    return e->operation == NSD_SUM && !nsd_is_scaled(e) ? collected(e, zero_if_it_vanishes) : e;
}

nsd_expr nsd_gather_terms(nsd_expr e)
{
    return nsd_rewrite_with(gather_rule, NULL, e);
}

static nsd_expr spread_rule(nsd_rewriter *self, nsd_expr e)
{
    if (e->inputs == 0 || nsd_is_constant(e))
        return e;
    e = nsd_rewrite_operands(self, e);
    nsd_expr sum = e->operation == NSD_PRODUCT ? nsd_varying_part(e) : e;
    nsd_expr factor = sum != e && sum->operation == NSD_SUM ? nsd_div(e, sum) : NULL;
    if (factor == NULL || factor->inputs == 0)
        return e;
    nsd_list terms = {0};
    nsd_list_terms(&terms, sum);
    for (int k = 0; k < terms.count; k++)
        terms.items[k] = nsd_mul(factor, terms.items[k]);
    e = nsd_sum(e->graph, terms.items, terms.count);
    nsd_list_clear(&terms);
    return e;
}

nsd_expr nsd_spread_inputs(nsd_expr e)
{
    return e->inputs == 0 ? e : nsd_rewrite_with(spread_rule, NULL, e);
}

nsd_expr nsd_spread_inner_inputs(nsd_expr e)
{
    if (e->inputs == 0)
        return e;
    nsd_list factors = {0};
    nsd_list_factors(&factors, e);
    for (int k = 0; k < factors.count; k++)
        factors.items[k] = nsd_spread_inputs(factors.items[k]);
    e = nsd_product(e->graph, factors.items, factors.count);
    nsd_list_clear(&factors);
    return e;
}

static void watch_sum(nsd_expr sum)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, sum);
    nsd_memo coefficients;
    nsd_memo_init(&coefficients);
    nsd_list shared = {0};
    for (int k = 0; k < terms.count; k++) {
        nsd_expr part = nsd_varying_part(terms.items[k]);
        nsd_expr coefficient = nsd_div(terms.items[k], part);
        const nsd_memo_entry *known = nsd_memo_find(&coefficients, part);
        if (known != NULL) {
            coefficient = nsd_add(coefficient, known->value.expr);
            nsd_list_push(&shared, part);
        }
        nsd_memo_add(&coefficients, part)->value.expr = coefficient;
    }
    for (int k = 0; k < shared.count; k++)
        (void)nsd_vanishes(nsd_memo_find(&coefficients, shared.items[k])->value.expr);
    nsd_memo_clear(&coefficients);
    nsd_list_clear(&shared);
    nsd_list_clear(&terms);
}

void nsd_watch_coefficients(nsd_expr e)
{
    nsd_list parts = {0};
    if (e->inputs != 0)
        nsd_list_parts(&parts, e);
    for (int k = 0; k < parts.count; k++)
        if (parts.items[k]->operation == NSD_SUM && parts.items[k]->inputs != 0 &&
            !nsd_is_constant(parts.items[k]))
            watch_sum(parts.items[k]);
    nsd_list_clear(&parts);
}
