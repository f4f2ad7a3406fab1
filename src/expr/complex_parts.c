#include "expr/complex_parts.h"

#include "expr/functions.h"

enum { MAX_POWER = 16 };

static nsd_parts parts_of(nsd_memo *memo, nsd_expr e);

static nsd_parts no_parts(nsd_graph *graph)
{
    return (nsd_parts){nsd_undefined(graph), nsd_undefined(graph)};
}

static nsd_parts times(nsd_parts a, nsd_parts b)
{
    return (nsd_parts){nsd_sub(nsd_mul(a.re, b.re), nsd_mul(a.im, b.im)),
                       nsd_add(nsd_mul(a.re, b.im), nsd_mul(a.im, b.re))};
}

static nsd_parts parts_of_sum(nsd_memo *memo, nsd_expr e)
{
    nsd_parts sum = {nsd_rational(e->graph, &e->value), nsd_integer(e->graph, 0)};
    for (int k = 0; k < e->count; k++) {
        const nsd_parts term = parts_of(memo, e->operands[k].node);
        nsd_expr coefficient = nsd_rational(e->graph, &e->operands[k].coefficient);
        sum = (nsd_parts){nsd_add(sum.re, nsd_mul(coefficient, term.re)),
                          nsd_add(sum.im, nsd_mul(coefficient, term.im))};
    }
    return sum;
}

static nsd_parts parts_of_power(nsd_memo *memo, const nsd_operand *factor)
{
    const nsd_ratio p = factor->exponent;
    nsd_expr power = nsd_power(factor->node, p);
    if (power->kind != NSD_COMPLEX)
        return parts_of(memo, power);
    if (p.den != 1 || FLINT_ABS(p.num) > MAX_POWER)
        return no_parts(power->graph);
    nsd_parts base = parts_of(memo, factor->node);
    if (p.num < 0) {
        nsd_expr norm = nsd_add(nsd_mul(base.re, base.re), nsd_mul(base.im, base.im));
        base = (nsd_parts){nsd_div(base.re, norm), nsd_neg(nsd_div(base.im, norm))};
    }
    nsd_parts result = base;
    for (long long k = 1; k < FLINT_ABS(p.num); k++)
        result = times(result, base);
    return result;
}

static nsd_parts parts_of_function(nsd_memo *memo, nsd_expr e)
{
    if (e->function == NULL || e->function->parts == NULL)
        return no_parts(e->graph);
    return e->function->parts(parts_of(memo, nsd_argument(e)));
}

static nsd_parts parts_of(nsd_memo *memo, nsd_expr e)
{
    nsd_expr zero = nsd_integer(e->graph, 0);
    if (e->kind == NSD_REAL)
        return (nsd_parts){e, zero};
    if (e->kind == NSD_IMAGINARY)
        return (nsd_parts){zero, nsd_neg(nsd_mul(nsd_imaginary_unit(e->graph), e))};
    const nsd_memo_entry *known = nsd_memo_find(memo, e);
    if (known != NULL)
        return *(const nsd_parts *)known->value.pointer;
    nsd_parts *found = flint_malloc(sizeof *found);
    if (e->operation == NSD_PRODUCT) {
        *found = (nsd_parts){nsd_integer(e->graph, 1), zero};
        for (int k = 0; k < e->count; k++)
            *found = times(*found, parts_of_power(memo, &e->operands[k]));
    } else {
        *found = e->operation == NSD_SUM ? parts_of_sum(memo, e) : parts_of_function(memo, e);
    }
    nsd_memo_add(memo, e)->value.pointer = found;
    return *found;
}

nsd_expr nsd_imaginary_part(nsd_expr e)
{
    nsd_memo memo;
    nsd_memo_init(&memo);
    nsd_expr im = parts_of(&memo, e).im;
    for (int k = 0; k < memo.capacity; k++)
        if (memo.entries[k].key != NULL)
            flint_free(memo.entries[k].value.pointer);
    nsd_memo_clear(&memo);
    return im->kind == NSD_REAL ? im : nsd_undefined(e->graph);
}
