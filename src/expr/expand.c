/* Multiplying out, and the test for zero that rests on it. */
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/quick.h"

enum { MAX_TERMS = 400, MAX_POWER = 24, MAX_DIVISORS = 3, MANY_INPUTS = 5 };

/* A deeper sum is likely to take longer to multiply out than to evaluate. */
enum { SHALLOW = 8 };

/* What the bound values make of an expression. */
enum { INTACT, ZERO, NO_VALUE };

/* NULL if there would be too many terms. */
static nsd_expr multiply_out(nsd_expr a, nsd_expr b)
{
    nsd_list left = {0};
    nsd_list right = {0};
    nsd_list terms = {0};
    nsd_list_terms(&left, a);
    nsd_list_terms(&right, b);
    const bool fits = (long long)left.count * right.count <= MAX_TERMS;
    for (int j = 0; fits && j < left.count; j++)
        for (int k = 0; k < right.count; k++)
            nsd_list_push(&terms, nsd_mul(left.items[j], right.items[k]));
    nsd_expr result = fits ? nsd_sum(a->graph, terms.items, terms.count) : NULL;
    nsd_list_clear(&left);
    nsd_list_clear(&right);
    nsd_list_clear(&terms);
    return result;
}

/* To multiply out a formula in many inputs, such as an element's nodes, costs more than all rows together. */
static bool is_unwieldy(nsd_expr e)
{
    return nsd_hopes_for(e->graph, e->inputs) && __builtin_popcountll(e->inputs) >= MANY_INPUTS;
}

static bool stays_whole(nsd_expr e)
{
    return nsd_is_constant(e) && is_unwieldy(e);
}

static nsd_expr expand_rule(nsd_rewriter *self, nsd_expr e)
{
    if (stays_whole(e))
        return e;
    if (e->operation == NSD_SUM)
        return nsd_rewrite_operands(self, e);
    if (e->operation != NSD_PRODUCT)
        return e;
    nsd_expr result = nsd_integer(e->graph, 1);
    for (int k = 0; k < e->count && result != NULL; k++) {
        const nsd_operand *factor = &e->operands[k];
        const nsd_ratio power = factor->exponent;
        if (factor->node->operation != NSD_SUM || power.den != 1 || power.num < 0 || power.num > MAX_POWER ||
            stays_whole(factor->node)) {
            result = multiply_out(result, nsd_power(factor->node, power));
            continue;
        }
        nsd_expr base = nsd_rewrite(self, factor->node);
        for (long long j = 0; j < power.num && result != NULL; j++)
            result = multiply_out(result, base);
    }
    return result != NULL ? result : e;
}

nsd_expr nsd_expand(nsd_expr e)
{
    return nsd_rewrite_with(expand_rule, NULL, e);
}

static bool are_proportional(nsd_expr a, nsd_expr b)
{
    if (a->operation != NSD_SUM || b->operation != NSD_SUM)
        return a == b;
    nsd_expr a_lead = nsd_rational(a->graph, &a->operands[0].coefficient);
    nsd_expr b_lead = nsd_rational(a->graph, &b->operands[0].coefficient);
    return nsd_mul(a, b_lead) == nsd_mul(b, a_lead);
}

/* True if `e` is a multiple of some root's own function, taken at that root. */
static bool defines_a_root(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool found = false;
    for (int k = 0; k < parts.count && !found; k++) {
        nsd_expr root = parts.items[k];
        found =
            root->operation == NSD_ROOT && are_proportional(e, nsd_at(nsd_argument(root), root->index, root));
    }
    nsd_list_clear(&parts);
    return found;
}

/* Writes squared sines by cosines, in a sum that is multiplied out. */
static nsd_expr cosine_rule(nsd_rewriter *self, nsd_expr e)
{
    if (e->operation == NSD_SUM)
        return nsd_rewrite_operands(self, e);
    nsd_expr result = e;
    for (int k = 0; e->operation == NSD_PRODUCT && k < e->count; k++) {
        nsd_expr sine = e->operands[k].node;
        const long long pairs = e->operands[k].exponent.den == 1 ? e->operands[k].exponent.num / 2 : 0;
        if (sine->operation != NSD_SIN || pairs < 1)
            continue;
        nsd_expr square =
            nsd_sub(nsd_integer(e->graph, 1), nsd_power(nsd_cos(nsd_argument(sine)), nsd_whole(2)));
        result = nsd_mul(nsd_mul(result, nsd_power(sine, nsd_whole(-2 * pairs))),
                         nsd_power(square, nsd_whole(pairs)));
    }
    return result;
}

/* Times the first sum that divides one of its terms, which is not zero where `e` is defined. */
static nsd_expr without_a_divisor(nsd_expr e)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, e);
    nsd_expr divisor = NULL;
    for (int j = 0; j < terms.count && divisor == NULL; j++) {
        nsd_expr term = nsd_is_scaled(terms.items[j]) ? nsd_argument(terms.items[j]) : terms.items[j];
        for (int k = 0; term->operation == NSD_PRODUCT && k < term->count; k++)
            if (term->operands[k].node->operation == NSD_SUM && term->operands[k].exponent.den == 1 &&
                term->operands[k].exponent.num < 0)
                divisor = term->operands[k].node;
    }
    for (int j = 0; j < terms.count && divisor != NULL; j++)
        terms.items[j] = nsd_mul(terms.items[j], divisor);
    if (divisor != NULL)
        e = nsd_expand(nsd_sum(e->graph, terms.items, terms.count));
    nsd_list_clear(&terms);
    return e;
}

bool nsd_fractions_cancel(nsd_expr e)
{
    e = nsd_expand(e);
    for (int round = 0; round < MAX_DIVISORS; round++)
        e = without_a_divisor(e);
    return nsd_vanishes(e);
}

nsd_expr nsd_in_cosines(nsd_expr e)
{
    e = nsd_expand(e);
    return nsd_contains(e, NSD_SIN) && nsd_contains(e, NSD_COS)
               ? nsd_expand(nsd_rewrite_with(cosine_rule, NULL, e))
               : e;
}

static nsd_quick quick_sample(nsd_expr e, double start)
{
    for (int k = 0; k < NSD_MARKS; k++)
        nsd_set_mark(e->graph, k, pair_of(start + 0.0731 * k));
    return *nsd_quick_value(e);
}

static bool seems_to_vary(nsd_expr e)
{
    const nsd_quick first = quick_sample(e, 0.5772);
    const nsd_quick second = quick_sample(e, 0.3183);
    return fabs(first.re.high - second.re.high) + fabs(first.im - second.im) >
           0x1p20 * (first.error + second.error) + 0x1p-40 * fabs(first.re.high);
}

/* A function's zeros are isolated, and its argument is quicker to evaluate. */
static bool seems_nonzero(nsd_expr e)
{
    if (nsd_contains_trait(e, NSD_PIECEWISE))
        return false;
    if (e->function != NULL && !nsd_is_constant(e) && seems_to_vary(nsd_argument(e)))
        return true;
    const nsd_quick value = quick_sample(e, 0.3183);
    return nsd_quick_sign(&value) != 0;
}

/* A ball at one point, away from the real cuts, rules out nearly all, and far sooner than multiplying out. */
static long has_doubtful_ball(void *data)
{
    nsd_expr e = *(nsd_expr *)data;
    const nsd_stance stance = nsd_stance_of(e->graph);
    if ((stance == NSD_HASTY || stance == NSD_HOPEFUL) && seems_nonzero(e))
        return false;
    const int count = e->variables >> NSD_VARIABLES == 0 ? NSD_VARIABLES : NSD_SYMBOLS;
    acb_ptr point = _acb_vec_init(count + 1);
    acb_ptr value = point + count;
    for (int k = 0; k < count; k++)
        acb_set_d_d(point + k, 0.3183 + 0.0731 * k, 0.1427 - 0.0093 * k * k);
    nsd_evaluate_ball(value, e, point, 64);
    const bool doubtful = !acb_is_finite(value) || acb_contains_zero(value);
    _acb_vec_clear(point, count + 1);
    return doubtful;
}

static bool is_doubtful(nsd_expr e)
{
    return (nsd_hopes_for(e->graph, e->inputs) && !is_unwieldy(e)) ||
           nsd_ask_about(e, NSD_ASK_ZERO, has_doubtful_ball) != 0;
}

static long collapses(void *data)
{
    nsd_expr exact = nsd_with_values(*(nsd_expr *)data);
    return nsd_is_undefined(exact) ? NO_VALUE : nsd_vanishes(exact) ? ZERO : INTACT;
}

bool nsd_vanishes_by_chance(nsd_expr e)
{
    if (e->inputs == 0 || nsd_hopes_for(e->graph, e->inputs) || !is_doubtful(e))
        return false;
    const long found = nsd_ask(e->graph, collapses, &e, sizeof(nsd_expr));
    if (found != INTACT)
        nsd_need_values(e);
    return found == ZERO;
}

/* Sooner than to evaluate, which the scout does in doubles. */
static bool is_quick_to_expand(nsd_expr e)
{
    return e->inputs == 0 && e->depth <= SHALLOW && nsd_stance_of(e->graph) != NSD_HOPEFUL;
}

bool nsd_vanishes(nsd_expr e)
{
    if (e->operation == NSD_RATIONAL)
        return nsd_is_zero(e);
    if (nsd_is_scaled(e))
        return nsd_vanishes(nsd_argument(e));
    if (nsd_contains(e, NSD_ROOT) && nsd_is_constant(e) && defines_a_root(e))
        return true;
    if (e->operation == NSD_SUM)
        return (is_quick_to_expand(e) || is_doubtful(e)) &&
               (nsd_is_zero(nsd_in_cosines(e)) || nsd_vanishes_by_chance(e));
    if (e->operation != NSD_PRODUCT)
        return e->operation != NSD_INPUT && nsd_vanishes_by_chance(e);
    bool found = false;
    for (int k = 0; k < e->count; k++) {
        if (!nsd_vanishes(e->operands[k].node))
            continue;
        if (e->operands[k].exponent.num < 0)
            return false;
        found = true;
    }
    return found;
}
