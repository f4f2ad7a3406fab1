#include "surface/polynomial.h"

#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/constant.h"

#include <flint/fmpq_mpoly.h>

enum { MOST_POWER = 16, MOST_CONSTANTS = 400, SHALLOW = 8, BITS = 128 };

static bool is_natural(nsd_ratio power)
{
    return power.den == 1 && power.num > 0 && power.num <= MOST_POWER;
}

/* The ring's variables are the sheet's, and then the constants that are no rationals. */
typedef struct {
    nsd_graph *graph;
    int dimension;
    nsd_list constants;
    nsd_memo numbers; /* of those */
    nsd_memo known;   /* polynomials, by their expressions */
    fmpq_mpoly_ctx_t context;
    bool hides_zero;
} ring;

/* Lists the constants. False if `e` is no polynomial in the sheet's variables. */
static bool survey(ring *own, nsd_expr e)
{
    if (e->operation == NSD_RATIONAL || nsd_memo_find(&own->numbers, e) != NULL)
        return true;
    if (e->operation == NSD_VARIABLE)
        return e->index < own->dimension;
    nsd_memo_add(&own->numbers, e)->value.number = own->dimension + own->constants.count;
    if (nsd_is_constant(e) && !nsd_is_scaled(e)) {
        nsd_list_push(&own->constants, e);
        return own->constants.count <= MOST_CONSTANTS;
    }
    bool fits = e->operation == NSD_SUM || e->operation == NSD_PRODUCT;
    for (int k = 0; k < e->count && fits; k++) {
        const nsd_operand *operand = &e->operands[k];
        fits = survey(own, e->operation == NSD_SUM || is_natural(operand->exponent) ||
                                   !nsd_is_constant(operand->node)
                               ? operand->node
                               : nsd_power(operand->node, operand->exponent)) &&
               (e->operation == NSD_SUM || nsd_is_constant(operand->node) || is_natural(operand->exponent));
    }
    return fits;
}

static const fmpq_mpoly_struct *polynomial_of(ring *own, nsd_expr e);

static void take_operand(fmpq_mpoly_t out, ring *own, const nsd_operand *operand, bool is_term)
{
    fmpq_mpoly_t part;
    fmpq_mpoly_init(part, own->context);
    if (is_term)
        fmpq_mpoly_scalar_mul_fmpq(part, polynomial_of(own, operand->node), &operand->coefficient,
                                   own->context);
    else if (is_natural(operand->exponent))
        (void)fmpq_mpoly_pow_ui(part, polynomial_of(own, operand->node), (ulong)operand->exponent.num,
                                own->context);
    else
        fmpq_mpoly_set(part, polynomial_of(own, nsd_power(operand->node, operand->exponent)), own->context);
    (is_term ? fmpq_mpoly_add : fmpq_mpoly_mul)(out, out, part, own->context);
    fmpq_mpoly_clear(part, own->context);
}

static const fmpq_mpoly_struct *polynomial_of(ring *own, nsd_expr e)
{
    const nsd_memo_entry *known = nsd_memo_find(&own->known, e);
    if (known != NULL)
        return known->value.pointer;
    fmpq_mpoly_struct *out = flint_malloc(sizeof *out);
    fmpq_mpoly_init(out, own->context);
    if (e->operation == NSD_VARIABLE) {
        fmpq_mpoly_gen(out, e->index, own->context);
    } else if (nsd_is_constant(e) && e->operation != NSD_RATIONAL && !nsd_is_scaled(e)) {
        fmpq_mpoly_gen(out, nsd_memo_find(&own->numbers, e)->value.number, own->context);
    } else {
        const bool is_sum = e->operation != NSD_PRODUCT;
        fmpq_mpoly_set_fmpq(out, is_sum ? &e->value : &nsd_integer(own->graph, 1)->value, own->context);
        for (int k = 0; k < e->count; k++)
            take_operand(out, own, &e->operands[k], is_sum);
    }
    nsd_memo_add(&own->known, e)->value.pointer = out;
    return out;
}

/* Constants that depend on each other may add up to a zero, which each later step would try to prove. */
static nsd_expr without_hidden_zero(ring *own, nsd_expr constant)
{
    if (constant->operation != NSD_SUM || constant->inputs != 0 || own->hides_zero)
        return constant;
    acb_t ball;
    acb_init(ball);
    nsd_evaluate_ball(ball, constant, NULL, BITS);
    const bool is_doubtful = acb_contains_zero(ball);
    acb_clear(ball);
    if (is_doubtful && constant->depth <= SHALLOW && nsd_vanishes(constant))
        return nsd_integer(own->graph, 0);
    own->hides_zero = is_doubtful;
    return constant;
}

static nsd_expr constant_of(ring *own, const fmpq_mpoly_t polynomial)
{
    nsd_list terms = {0};
    ulong *powers = flint_malloc((size_t)(own->dimension + own->constants.count) * sizeof *powers);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong j = 0; j < fmpq_mpoly_length(polynomial, own->context); j++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomial, j, own->context);
        fmpq_mpoly_get_term_exp_ui(powers, polynomial, j, own->context);
        nsd_expr term = nsd_rational(own->graph, coefficient);
        for (int k = 0; k < own->constants.count; k++)
            if (powers[own->dimension + k] > 0)
                term = nsd_mul(term, nsd_power(own->constants.items[k],
                                               nsd_whole((long long)powers[own->dimension + k])));
        nsd_list_push(&terms, term);
    }
    nsd_expr sum = nsd_sum(own->graph, terms.items, terms.count);
    fmpq_clear(coefficient);
    flint_free(powers);
    nsd_list_clear(&terms);
    return without_hidden_zero(own, sum);
}

/* Horner's form in the variables up to this one, whose loop is the innermost of a sum. */
static nsd_expr nested(ring *own, const fmpq_mpoly_t polynomial, slong variable)
{
    if (variable < 0)
        return constant_of(own, polynomial);
    nsd_expr sum = nsd_integer(own->graph, 0);
    fmpq_mpoly_t coefficient;
    fmpq_mpoly_init(coefficient, own->context);
    for (slong power = fmpq_mpoly_degree_si(polynomial, variable, own->context); power >= 0; power--) {
        fmpq_mpoly_get_coeff_vars_ui(coefficient, polynomial, &variable, &(ulong){(ulong)power}, 1,
                                     own->context);
        sum = nsd_add(nested(own, coefficient, variable - 1),
                      nsd_mul(nsd_variable(own->graph, (int)variable), sum));
    }
    fmpq_mpoly_clear(coefficient, own->context);
    return sum;
}

/* Zeros on the sides of the unit box stay factors, so that nothing cancels there. */
static nsd_expr factored(ring *own, const fmpq_mpoly_t polynomial)
{
    nsd_expr factors = nsd_integer(own->graph, 1);
    fmpq_mpoly_t rest;
    fmpq_mpoly_t side;
    fmpq_mpoly_t quotient;
    fmpq_mpoly_init(rest, own->context);
    fmpq_mpoly_init(side, own->context);
    fmpq_mpoly_init(quotient, own->context);
    fmpq_mpoly_set(rest, polynomial, own->context);
    for (int k = 0; k < 2 * own->dimension && !fmpq_mpoly_is_zero(rest, own->context); k++) {
        fmpq_mpoly_gen(side, k / 2, own->context);
        fmpq_mpoly_sub_si(side, side, k % 2, own->context);
        while (fmpq_mpoly_divides(quotient, rest, side, own->context)) {
            fmpq_mpoly_swap(rest, quotient, own->context);
            factors = nsd_mul(factors, nested(own, side, own->dimension - 1));
        }
    }
    factors = nsd_mul(factors, nested(own, rest, own->dimension - 1));
    fmpq_mpoly_clear(rest, own->context);
    fmpq_mpoly_clear(side, own->context);
    fmpq_mpoly_clear(quotient, own->context);
    return factors;
}

/* Any other expression comes back as it is. */
static nsd_expr multiplied_out(nsd_expr e, int dimension)
{
    ring own = {.graph = e->graph, .dimension = dimension};
    nsd_memo_init(&own.numbers);
    nsd_memo_init(&own.known);
    if (survey(&own, e)) {
        fmpq_mpoly_ctx_init(own.context, dimension + own.constants.count, ORD_LEX);
        nsd_expr shorter = factored(&own, polynomial_of(&own, e));
        e = own.hides_zero ? e : shorter;
        for (int k = 0; k < own.known.capacity; k++)
            if (own.known.entries[k].key != NULL) {
                fmpq_mpoly_clear(own.known.entries[k].value.pointer, own.context);
                flint_free(own.known.entries[k].value.pointer);
            }
        fmpq_mpoly_ctx_clear(own.context);
    }
    nsd_memo_clear(&own.numbers);
    nsd_memo_clear(&own.known);
    nsd_list_clear(&own.constants);
    return e;
}

/* ---- Sums over placements ---- */

typedef struct {
    const nsd_sheet *sheet;
    unsigned moving; /* the variables that differ between the placements */
} summation;

/* True if it mentions neither r nor a function of any variable. */
static bool is_plain(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool plain = !nsd_depends_on(e, NSD_DISTANCE);
    for (int k = 0; k < parts.count && plain; k++)
        plain = nsd_is_constant(parts.items[k]) ||
                (parts.items[k]->function == NULL && parts.items[k]->operation != NSD_CALLER);
    nsd_list_clear(&parts);
    return plain;
}

static nsd_expr add_up(const summation *all, nsd_expr e)
{
    nsd_list terms = {0};
    for (const nsd_placement *each = all->sheet->placements;
         each < all->sheet->placements + all->sheet->count; each++)
        nsd_list_push(&terms, nsd_mul(nsd_substitute_symbols(e, each->value), each->jacobian));
    nsd_expr sum = nsd_sum(e->graph, terms.items, terms.count);
    nsd_list_clear(&terms);
    return all->sheet->count > 1 ? multiplied_out(sum, all->sheet->domain.dimension) : sum;
}

static nsd_expr sum_of(const summation *all, nsd_expr e);

static nsd_expr sum_of_terms(const summation *all, nsd_expr e)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, e);
    nsd_expr plain = nsd_integer(e->graph, 0);
    nsd_expr sum = plain;
    for (int k = 0; k < terms.count; k++)
        if (is_plain(terms.items[k]))
            plain = nsd_add(plain, terms.items[k]);
        else
            sum = nsd_add(sum, sum_of(all, terms.items[k]));
    nsd_list_clear(&terms);
    return nsd_add(sum, add_up(all, plain));
}

static nsd_expr sum_of(const summation *all, nsd_expr e)
{
    nsd_list factors = {0};
    nsd_list_factors(&factors, e);
    nsd_expr fixed = nsd_integer(e->graph, 1);
    nsd_expr rest = fixed;
    for (int k = 0; k < factors.count; k++)
        if ((factors.items[k]->variables & all->moving) == 0)
            fixed = nsd_mul(fixed, factors.items[k]);
        else
            rest = nsd_mul(rest, factors.items[k]);
    nsd_list_clear(&factors);
    fixed = nsd_gather_terms(nsd_substitute_symbols(fixed, all->sheet->placements->value));
    const bool divides = rest->operation == NSD_SUM && !nsd_is_scaled(rest) && !is_plain(rest);
    return nsd_mul(fixed, divides ? sum_of_terms(all, rest) : add_up(all, rest));
}

nsd_expr nsd_weighted_sum(nsd_expr amplitude, const nsd_sheet *sheet)
{
    summation all = {sheet, 0};
    for (int j = 1; j < sheet->count; j++)
        for (unsigned k = 0; k < NSD_SYMBOLS; k++)
            all.moving |= sheet->placements[j].value[k] != sheet->placements->value[k] ? 1U << k : 0;
    return sum_of(&all, amplitude);
}
