#include "expr/complex_parts.h"

#include "expr/functions.h"

enum { MAX_POWER = 16 };

typedef struct {
    nsd_memo memo;
    bool may_conjugate;
} parting;

static nsd_expr conjugate_rule(nsd_rewriter *self, nsd_expr e)
{
    return e->operation == NSD_I ? nsd_neg(e) : nsd_rewrite_operands(self, e);
}

nsd_expr nsd_conjugate(nsd_expr e)
{
    return nsd_contains(e, NSD_I) ? nsd_rewrite_with(conjugate_rule, NULL, e) : e;
}

static nsd_parts parts_of(parting *self, nsd_expr e);

static nsd_parts by_conjugate(const parting *self, nsd_expr e)
{
    if (!self->may_conjugate || nsd_contains(e, NSD_CALLER))
        return (nsd_parts){nsd_undefined(e->graph), nsd_undefined(e->graph)};
    nsd_expr conjugate = nsd_conjugate(e);
    nsd_expr turned = nsd_mul(nsd_imaginary_unit(e->graph), nsd_sub(conjugate, e));
    return (nsd_parts){nsd_real(nsd_scale(nsd_add(e, conjugate), (nsd_ratio){1, 2})),
                       nsd_real(nsd_scale(turned, (nsd_ratio){1, 2}))};
}

static nsd_parts times(nsd_parts a, nsd_parts b)
{
    return (nsd_parts){nsd_sub(nsd_mul(a.re, b.re), nsd_mul(a.im, b.im)),
                       nsd_add(nsd_mul(a.re, b.im), nsd_mul(a.im, b.re))};
}

static nsd_parts parts_of_sum(parting *self, nsd_expr e)
{
    nsd_parts sum = {nsd_rational(e->graph, &e->value), nsd_integer(e->graph, 0)};
    for (int k = 0; k < e->count; k++) {
        const nsd_parts term = parts_of(self, e->operands[k].node);
        nsd_expr coefficient = nsd_rational(e->graph, &e->operands[k].coefficient);
        sum = (nsd_parts){nsd_add(sum.re, nsd_mul(coefficient, term.re)),
                          nsd_add(sum.im, nsd_mul(coefficient, term.im))};
    }
    return sum;
}

static nsd_parts parts_of_power(parting *self, const nsd_operand *factor)
{
    const nsd_ratio p = factor->exponent;
    nsd_expr power = nsd_power(factor->node, p);
    if (power->kind != NSD_COMPLEX)
        return parts_of(self, power);
    if (p.den != 1 || FLINT_ABS(p.num) > MAX_POWER)
        return by_conjugate(self, power);
    nsd_parts base = parts_of(self, factor->node);
    if (p.num < 0) {
        nsd_expr norm = nsd_add(nsd_mul(base.re, base.re), nsd_mul(base.im, base.im));
        base = (nsd_parts){nsd_div(base.re, norm), nsd_neg(nsd_div(base.im, norm))};
    }
    nsd_parts result = base;
    for (long long k = 1; k < FLINT_ABS(p.num); k++)
        result = times(result, base);
    return result;
}

static nsd_parts parts_of_function(parting *self, nsd_expr e)
{
    if (e->function == NULL || e->function->parts == NULL)
        return by_conjugate(self, e);
    return e->function->parts(parts_of(self, nsd_argument(e)));
}

static nsd_parts parts_of(parting *self, nsd_expr e)
{
    nsd_expr zero = nsd_integer(e->graph, 0);
    if (e->kind == NSD_REAL)
        return (nsd_parts){e, zero};
    if (e->kind == NSD_IMAGINARY)
        return (nsd_parts){zero, nsd_neg(nsd_mul(nsd_imaginary_unit(e->graph), e))};
    const nsd_memo_entry *known = nsd_memo_find(&self->memo, e);
    if (known != NULL)
        return *(const nsd_parts *)known->value.pointer;
    nsd_parts *found = flint_malloc(sizeof *found);
    if (e->operation == NSD_PRODUCT) {
        *found = (nsd_parts){nsd_integer(e->graph, 1), zero};
        for (int k = 0; k < e->count; k++)
            *found = times(*found, parts_of_power(self, &e->operands[k]));
    } else {
        *found = e->operation == NSD_SUM ? parts_of_sum(self, e) : parts_of_function(self, e);
    }
    nsd_memo_add(&self->memo, e)->value.pointer = found;
    return *found;
}

static nsd_parts all_parts(nsd_expr e, bool may_conjugate)
{
    parting self;
    self.may_conjugate = may_conjugate;
    nsd_memo_init(&self.memo);
    const nsd_parts parts = parts_of(&self, e);
    for (int k = 0; k < self.memo.capacity; k++)
        if (self.memo.entries[k].key != NULL)
            flint_free(self.memo.entries[k].value.pointer);
    nsd_memo_clear(&self.memo);
    return parts;
}

nsd_expr nsd_imaginary_part(nsd_expr e)
{
    nsd_expr im = all_parts(e, false).im;
    return im->kind == NSD_REAL ? im : nsd_undefined(e->graph);
}

nsd_parts nsd_parts_of(nsd_expr e)
{
    const nsd_parts parts = all_parts(e, true);
    return (nsd_parts){nsd_real(parts.re), nsd_real(parts.im)};
}
