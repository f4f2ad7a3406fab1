#include "expr/walk.h"

#include "expr/constant.h"
#include "expr/functions.h"

#include <string.h>

void nsd_memo_init(nsd_memo *memo)
{
    memo->entries = memo->local;
    memo->count = 0;
    memo->capacity = sizeof memo->local / sizeof memo->local[0];
    memset(memo->local, 0, sizeof memo->local);
}

void nsd_memo_clear(nsd_memo *memo)
{
    if (memo->entries != memo->local)
        flint_free(memo->entries);
}

static nsd_memo_entry *place_of(const nsd_memo *memo, nsd_expr key)
{
    const unsigned long long mask = (unsigned long long)memo->capacity - 1;
    unsigned long long place = key->hash & mask;
    while (memo->entries[place].key != NULL && memo->entries[place].key != key)
        place = (place + 1) & mask;
    return &memo->entries[place];
}

nsd_memo_entry *nsd_memo_find(const nsd_memo *memo, nsd_expr key)
{
    nsd_memo_entry *entry = place_of(memo, key);
    return entry->key != NULL ? entry : NULL;
}

nsd_memo_entry *nsd_memo_add(nsd_memo *memo, nsd_expr key)
{
    if (3 * (memo->count + 1) > 2 * memo->capacity) {
        nsd_memo_entry *old = memo->entries;
        const int old_capacity = memo->capacity;
        memo->capacity *= 4;
        memo->entries = flint_calloc((size_t)memo->capacity, sizeof *old);
        for (int k = 0; k < old_capacity; k++)
            if (old[k].key != NULL)
                *place_of(memo, old[k].key) = old[k];
        if (old != memo->local)
            flint_free(old);
    }
    nsd_memo_entry *entry = place_of(memo, key);
    memo->count += entry->key == NULL;
    entry->key = key;
    return entry;
}

nsd_expr nsd_rewrite(nsd_rewriter *rewriter, nsd_expr e)
{
    const nsd_memo_entry *known = nsd_memo_find(&rewriter->memo, e);
    if (known != NULL)
        return known->value.expr;
    nsd_expr result = rewriter->rule(rewriter, e);
    nsd_memo_add(&rewriter->memo, e)->value.expr = result;
    return result;
}

nsd_expr nsd_rewrite_operands(nsd_rewriter *rewriter, nsd_expr e)
{
    if (e->count == 0 || e->operation == NSD_ROOT)
        return e;
    enum { FEW = 10 };
    nsd_expr few[FEW];
    nsd_expr *operands = e->count <= FEW ? few : flint_malloc((size_t)e->count * sizeof(nsd_expr));
    bool changed = false;
    for (int k = 0; k < e->count; k++) {
        operands[k] = nsd_rewrite(rewriter, e->operands[k].node);
        changed |= operands[k] != e->operands[k].node;
    }
    nsd_expr result = changed ? nsd_rebuild(e, operands) : e;
    if (operands != few)
        flint_free(operands);
    return result;
}

nsd_expr nsd_rewrite_with(nsd_expr (*rule)(nsd_rewriter *self, nsd_expr e), void *data, nsd_expr e)
{
    nsd_rewriter rewriter;
    rewriter.rule = rule;
    rewriter.data = data;
    nsd_memo_init(&rewriter.memo);
    nsd_expr result = nsd_rewrite(&rewriter, e);
    nsd_memo_clear(&rewriter.memo);
    return result;
}

void nsd_list_push(nsd_list *list, nsd_expr e)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        list->items = flint_realloc(list->items, (size_t)list->capacity * sizeof(nsd_expr));
    }
    list->items[list->count++] = e;
}

void nsd_list_clear(nsd_list *list)
{
    flint_free(list->items);
    *list = (nsd_list){0};
}

static nsd_expr note_part(nsd_rewriter *self, nsd_expr e)
{
    nsd_list_push(self->data, nsd_rewrite_operands(self, e));
    return e;
}

void nsd_list_parts(nsd_list *list, nsd_expr e)
{
    (void)nsd_rewrite_with(note_part, list, e);
}

void nsd_list_terms(nsd_list *list, nsd_expr e)
{
    if (e->operation != NSD_SUM) {
        nsd_list_push(list, e);
        return;
    }
    if (!fmpq_is_zero(&e->value))
        nsd_list_push(list, nsd_rational(e->graph, &e->value));
    for (int k = 0; k < e->count; k++)
        nsd_list_push(list,
                      nsd_mul(nsd_rational(e->graph, &e->operands[k].coefficient), e->operands[k].node));
}

void nsd_list_factors(nsd_list *list, nsd_expr e)
{
    if (nsd_is_scaled(e)) {
        nsd_list_push(list, nsd_rational(e->graph, &e->operands[0].coefficient));
        e = nsd_argument(e);
    }
    if (e->operation != NSD_PRODUCT)
        nsd_list_push(list, e);
    for (int k = 0; e->operation == NSD_PRODUCT && k < e->count; k++)
        nsd_list_push(list, nsd_power(e->operands[k].node, e->operands[k].exponent));
}

/* Both questions are answered in one visit; the second answer implies the first. */
enum { CLEAR_OF_CUTS = 1, NONNEGATIVE = 2 };

static int form_of(nsd_memo *memo, nsd_expr e, unsigned mask);

static int form_of_operands(nsd_memo *memo, nsd_expr e, unsigned mask)
{
    bool clear = true;
    bool nonnegative = fmpq_sgn(&e->value) >= 0;
    for (int k = 0; k < e->count; k++) {
        const nsd_operand *operand = &e->operands[k];
        const int form = form_of(memo, operand->node, mask);
        const bool even = operand->exponent.den == 1 && operand->exponent.num % 2 == 0;
        clear &= form >= (operand->exponent.den == 1 ? CLEAR_OF_CUTS : NONNEGATIVE);
        nonnegative &= fmpq_sgn(&operand->coefficient) > 0 &&
                       (form >= NONNEGATIVE || (even && operand->node->kind == NSD_REAL));
    }
    return !clear ? 0 : nonnegative ? NONNEGATIVE : CLEAR_OF_CUTS;
}

static int form_of(nsd_memo *memo, nsd_expr e, unsigned mask)
{
    if (e->operation == NSD_VARIABLE)
        return (e->variables & mask) != 0 ? NONNEGATIVE : CLEAR_OF_CUTS;
    if (e->operation == NSD_I)
        return CLEAR_OF_CUTS;
    if (nsd_is_constant(e) && e->kind == NSD_REAL) {
        const int sign = nsd_constant_sign(e);
        return sign == NSD_SIGN_UNKNOWN ? 0 : sign < 0 ? CLEAR_OF_CUTS : NONNEGATIVE;
    }
    if ((e->operation == NSD_SIN || e->operation == NSD_COS) && nsd_argument(e)->operation == NSD_VARIABLE &&
        (e->variables & mask >> NSD_ACUTE) != 0)
        return NONNEGATIVE;
    const nsd_memo_entry *known = nsd_memo_find(memo, e);
    if (known != NULL)
        return known->value.number;
    int form = form_of_operands(memo, e, mask);
    if (nsd_has_trait(e, NSD_NONNEGATIVE) || (e->operation == NSD_EXP && form != 0 && e->kind == NSD_REAL))
        form = NONNEGATIVE;
    else if (e->operation == NSD_LOG)
        form = form == NONNEGATIVE ? CLEAR_OF_CUTS : 0;
    else if (e->function != NULL && nsd_may_meet_cut(e->function, nsd_argument(e)))
        form = 0;
    else if (e->operation != NSD_SUM && e->operation != NSD_PRODUCT)
        form = FLINT_MIN(form, CLEAR_OF_CUTS);
    nsd_memo_add(memo, e)->value.number = form;
    return form;
}

static int form_alone(nsd_expr e, unsigned mask)
{
    if (e->kind != NSD_REAL)
        return 0;
    nsd_memo memo;
    nsd_memo_init(&memo);
    const int form = form_of(&memo, e, mask);
    nsd_memo_clear(&memo);
    return form;
}

bool nsd_is_surely_real(nsd_expr e)
{
    return form_alone(e, 1U << NSD_DISTANCE) != 0;
}

bool nsd_is_surely_nonnegative(nsd_expr e, unsigned mask)
{
    return form_alone(e, mask) == NONNEGATIVE;
}
