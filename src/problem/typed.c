#include "problem/typed.h"

#include "expr/constant.h"
#include "expr/functions.h"

static int append(nsd_typed *typed, nsd_typed_step step)
{
    if (typed->count == typed->capacity) {
        typed->capacity = 2 * typed->capacity + 16;
        typed->steps = flint_realloc(typed->steps, (size_t)typed->capacity * sizeof step);
    }
    typed->steps[typed->count] = step;
    return typed->count++;
}

int nsd_typed_leaf(nsd_typed *typed, nsd_expr leaf)
{
    return append(typed, (nsd_typed_step){NSD_TYPED_LEAF, typed->count, typed->count, leaf, NULL});
}

int nsd_typed_apply(nsd_typed *typed, nsd_typed_code code, int a, int b)
{
    return append(typed, (nsd_typed_step){code, a, code >= NSD_TYPED_ADD ? b : a, NULL, NULL});
}

int nsd_typed_call(nsd_typed *typed, const nsd_function *function, int a, int b)
{
    return append(typed, function->in_arb_of_two != NULL
                             ? (nsd_typed_step){NSD_TYPED_CALL_OF_TWO, a, b, NULL, function}
                             : (nsd_typed_step){NSD_TYPED_CALL, a, a, NULL, function});
}

nsd_typed nsd_typed_extract(const nsd_typed *typed, int step)
{
    /* First 1 for each step that is needed, and then its new number. */
    int *places = flint_calloc((size_t)step + 1, sizeof *places);
    places[step] = 1;
    for (int k = step; k >= 0; k--)
        if (places[k] != 0)
            places[typed->steps[k].a] = places[typed->steps[k].b] = 1;
    nsd_typed part = {0};
    for (int k = 0; k <= step; k++) {
        if (places[k] == 0)
            continue;
        nsd_typed_step copy = typed->steps[k];
        places[k] = part.count;
        copy.a = places[copy.a];
        copy.b = places[copy.b];
        (void)append(&part, copy);
    }
    flint_free(places);
    return part;
}

void nsd_typed_clear(nsd_typed *typed)
{
    flint_free(typed->steps);
    *typed = (nsd_typed){0};
}

static void run_step(acb_t out, const nsd_typed_step *step, acb_srcptr a, acb_srcptr b, slong prec)
{
    if (step->code == NSD_TYPED_NEGATE)
        acb_neg(out, a);
    else if (step->code == NSD_TYPED_INVERT)
        acb_inv(out, a, prec);
    else if (step->code == NSD_TYPED_ADD)
        acb_add(out, a, b, prec);
    else if (step->code == NSD_TYPED_MULTIPLY)
        acb_mul(out, a, b, prec);
    else if (step->code == NSD_TYPED_POWER)
        acb_pow(out, a, b, prec);
    else if (step->code == NSD_TYPED_CALL_OF_TWO)
        step->function->in_arb_of_two(out, a, b, prec);
    else if (step->function != NULL)
        step->function->in_arb(out, a, prec);
    else
        acb_indeterminate(out);
}

void nsd_typed_evaluate(acb_t out, const nsd_typed *typed, acb_srcptr point, slong prec)
{
    acb_ptr values = _acb_vec_init(typed->count);
    for (int k = 0; k < typed->count; k++) {
        const nsd_typed_step *step = &typed->steps[k];
        if (step->code == NSD_TYPED_LEAF)
            nsd_evaluate_ball(values + k, step->leaf, point, prec);
        else if (!acb_is_finite(values + step->a) ||
                 (step->code >= NSD_TYPED_ADD && !acb_is_finite(values + step->b)))
            acb_indeterminate(values + k);
        else
            run_step(values + k, step, values + step->a, values + step->b, prec);
    }
    acb_set(out, values + typed->count - 1);
    _acb_vec_clear(values, typed->count);
}
