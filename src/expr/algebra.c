/* Sums, products and powers in their normal forms.

   A sum holds no sums and no rationals. A product holds no rational coefficient, at most one
   exponential, and holds products only under fractional powers. */
#include "expr/constant.h"
#include "expr/intern.h"
#include "expr/walk.h"

static bool too_large(const fmpq *q)
{
    return fmpz_bits(fmpq_numref(q)) + fmpz_bits(fmpq_denref(q)) > NSD_MAX_RATIONAL_BITS;
}

/* ---- Sums ---- */

typedef struct {
    nsd_graph *graph;
    fmpq_t constant;
    nsd_operand_list terms;
    bool undefined;
} sum_builder;

static void sum_start(sum_builder *sum, nsd_graph *graph)
{
    sum->graph = graph;
    sum->undefined = false;
    fmpq_init(sum->constant);
    nsd_operands_init(&sum->terms);
}

static void sum_take(sum_builder *sum, nsd_expr term, const fmpq *factor)
{
    if (nsd_is_undefined(term) || sum->undefined) {
        sum->undefined = true;
        return;
    }
    if (term->operation != NSD_RATIONAL && term->operation != NSD_SUM) {
        fmpq_set(&nsd_operands_push(&sum->terms, term)->coefficient, factor);
        return;
    }
    if (!fmpq_is_zero(&term->value))
        fmpq_addmul(sum->constant, &term->value, factor);
    bool overflow = too_large(sum->constant);
    for (int k = 0; k < term->count && !overflow; k++) {
        fmpq *coefficient = &nsd_operands_push(&sum->terms, term->operands[k].node)->coefficient;
        fmpq_mul(coefficient, &term->operands[k].coefficient, factor);
        overflow = too_large(coefficient);
    }
    if (overflow)
        sum->undefined = nsd_is_undefined(nsd_overflow(sum->graph));
}

static nsd_expr sum_finish(sum_builder *sum)
{
    nsd_operands_sort(&sum->terms);
    nsd_operand *items = sum->terms.items;
    int count = 0;
    for (int k = 0, next = 0; k < sum->terms.count; k = next) {
        for (next = k + 1; next < sum->terms.count && items[next].node == items[k].node; next++)
            fmpq_add(&items[k].coefficient, &items[k].coefficient, &items[next].coefficient);
        if (!fmpq_is_zero(&items[k].coefficient)) {
            items[count].node = items[k].node;
            fmpq_swap(&items[count++].coefficient, &items[k].coefficient);
        }
    }
    nsd_expr result = NULL;
    if (sum->undefined)
        result = nsd_undefined(sum->graph);
    else if (count == 0)
        result = nsd_rational(sum->graph, sum->constant);
    else if (count == 1 && fmpq_is_zero(sum->constant) && fmpq_is_one(&items[0].coefficient))
        result = items[0].node;
    else
        result = nsd_intern(sum->graph, NSD_SUM, 0, sum->constant, items, count);
    fmpq_clear(sum->constant);
    nsd_operands_clear(&sum->terms);
    return result;
}

static const fmpq ONE = {1, 1};
static const fmpq MINUS_ONE = {-1, 1};

static nsd_expr times_rational(nsd_expr a, const fmpq *factor)
{
    if (fmpq_is_one(factor))
        return a;
    sum_builder sum;
    sum_start(&sum, a->graph);
    sum_take(&sum, a, factor);
    return sum_finish(&sum);
}

nsd_expr nsd_sum(nsd_graph *graph, const nsd_expr *terms, int count)
{
    sum_builder sum;
    sum_start(&sum, graph);
    for (int k = 0; k < count; k++)
        sum_take(&sum, terms[k], &ONE);
    return sum_finish(&sum);
}

nsd_expr nsd_add(nsd_expr a, nsd_expr b)
{
    if (nsd_is_zero(a) || nsd_is_zero(b))
        return nsd_is_zero(a) ? b : a;
    return nsd_sum(a->graph, (nsd_expr[]){a, b}, 2);
}

nsd_expr nsd_sub(nsd_expr a, nsd_expr b)
{
    sum_builder sum;
    sum_start(&sum, a->graph);
    sum_take(&sum, a, &ONE);
    sum_take(&sum, b, &MINUS_ONE);
    return sum_finish(&sum);
}

nsd_expr nsd_neg(nsd_expr a)
{
    return times_rational(a, &MINUS_ONE);
}

nsd_expr nsd_scale(nsd_expr a, nsd_ratio factor)
{
    return factor.den == 0 ? nsd_overflow(a->graph) : times_rational(a, &(fmpq){factor.num, factor.den});
}

/* ---- Products ---- */

typedef struct {
    nsd_graph *graph;
    fmpq_t coefficient;
    nsd_operand_list factors;
    nsd_expr exponent; /* the argument of the one exponential, or NULL */
    bool undefined;
} product_builder;

static void product_start(product_builder *product, nsd_graph *graph)
{
    product->graph = graph;
    product->exponent = NULL;
    product->undefined = false;
    fmpq_init(product->coefficient);
    fmpq_one(product->coefficient);
    nsd_operands_init(&product->factors);
}

static void keep_factor(product_builder *product, nsd_expr base, nsd_ratio power)
{
    nsd_operands_push(&product->factors, base)->exponent = power;
}

static void take_exponential(product_builder *product, nsd_expr argument, nsd_ratio power)
{
    nsd_expr term = nsd_scale(argument, power);
    product->exponent = product->exponent == NULL ? term : nsd_add(product->exponent, term);
}

static void take_whole_power(product_builder *product, const fmpq *base, long long power)
{
    const double bits = (double)(fmpz_bits(fmpq_numref(base)) + fmpz_bits(fmpq_denref(base)) - 2);
    if (fmpq_is_zero(base)) {
        product->undefined |= power < 0;
        fmpq_zero(product->coefficient);
    } else if (bits * (double)FLINT_ABS(power) > NSD_MAX_RATIONAL_BITS || too_large(product->coefficient)) {
        product->undefined = nsd_is_undefined(nsd_overflow(product->graph));
    } else if (power == 1) {
        fmpq_mul(product->coefficient, product->coefficient, base);
    } else {
        fmpq_t raised;
        fmpq_init(raised);
        fmpq_pow_si(raised, base, (slong)power);
        fmpq_mul(product->coefficient, product->coefficient, raised);
        fmpq_clear(raised);
    }
}

static bool exact_root(fmpz_t root, const fmpz_t n, long long degree)
{
    if (fmpz_bits(n) > 100000 || (!fmpz_is_one(n) && (flint_bitcnt_t)degree > fmpz_bits(n)))
        return false;
    fmpz_t back;
    fmpz_init(back);
    fmpz_root(root, n, (slong)degree);
    fmpz_pow_ui(back, root, (ulong)degree);
    const bool exact = fmpz_equal(back, n);
    fmpz_clear(back);
    return exact;
}

static void take_root_of_rational(product_builder *product, const fmpq *base, nsd_ratio power)
{
    const long long rest = (power.num % power.den + power.den) % power.den;
    take_whole_power(product, base, (power.num - rest) / power.den);
    if (rest != 0)
        keep_factor(product, nsd_rational(product->graph, base), (nsd_ratio){rest, power.den});
}

/* Roots of primes are a normal form: sqrt(3/4) and sqrt(3)/2 become the same. */
static void take_by_primes(product_builder *product, slong n, nsd_ratio power)
{
    for (slong divisor = 2; n > 1; divisor++) {
        const slong prime = divisor * divisor > n ? n : divisor;
        long long times = 0;
        for (; n % prime == 0; n /= prime)
            times++;
        if (times > 0)
            take_root_of_rational(product, &(fmpq){prime, 1}, nsd_ratio_mul(power, nsd_whole(times)));
    }
}

/* A rational that is not negative, to any power: what is left under a root has a power in (0, 1). */
static void take_rational_power(product_builder *product, const fmpq *base, nsd_ratio power)
{
    fmpq_t root;
    fmpq_init(root);
    if (power.den == 1 || fmpq_is_zero(base)) {
        take_whole_power(product, base, power.num);
    } else if (exact_root(fmpq_numref(root), fmpq_numref(base), power.den) &&
               exact_root(fmpq_denref(root), fmpq_denref(base), power.den)) {
        take_whole_power(product, root, power.num);
    } else if (fmpq_height_bits(base) <= 14 && FLINT_ABS(power.num) < 1000000) {
        take_by_primes(product, *fmpq_numref(base), power);
        take_by_primes(product, *fmpq_denref(base), nsd_ratio_neg(power));
    } else {
        take_root_of_rational(product, base, power);
    }
    fmpq_clear(root);
}

static void product_take(product_builder *product, nsd_expr base, nsd_ratio power);

/* Factors that can leave a root whatever the rest is. */
static bool is_plainly_positive(const nsd_operand *factor)
{
    nsd_expr base = factor->node;
    if (base->operation == NSD_EXP)
        return nsd_is_surely_real(nsd_argument(base));
    return nsd_is_constant(base) && nsd_constant_sign(base) == 1;
}

/* (sign * core)^power for a fractional power. */
static void take_root(product_builder *product, nsd_expr core, int sign, nsd_ratio power)
{
    nsd_graph *graph = product->graph;
    const nsd_operand alone = {core, {1, 1}, {1, 1}};
    const bool several = core->operation == NSD_PRODUCT;
    const int count = several ? core->count : 1;
    nsd_expr rest = nsd_integer(graph, 1);
    for (int k = 0; k < count; k++) {
        const nsd_operand *factor = several ? &core->operands[k] : &alone;
        if (!is_plainly_positive(factor))
            rest = nsd_mul(rest, nsd_power(factor->node, factor->exponent));
        else if (several || core->operation == NSD_EXP)
            product_take(product, factor->node, nsd_ratio_mul(factor->exponent, power));
        else
            keep_factor(product, core, power);
    }
    if (rest == nsd_integer(graph, 1) && sign > 0)
        return;
    /* The argument of u^a stays inside (-pi, pi) when |a| < 1, so the powers multiply. */
    if (sign > 0 && rest->operation == NSD_PRODUCT && rest->count == 1 &&
        FLINT_ABS(rest->operands[0].exponent.num) < rest->operands[0].exponent.den)
        product_take(product, nsd_argument(rest), nsd_ratio_mul(rest->operands[0].exponent, power));
    else
        keep_factor(product, sign > 0 ? rest : nsd_neg(rest), power);
}

static void take_fractional_power(product_builder *product, nsd_expr base, nsd_ratio power)
{
    nsd_graph *graph = product->graph;
    if (nsd_is_constant(base) && nsd_constant_sign(base) == 0) {
        take_whole_power(product, &nsd_integer(graph, 0)->value, power.num);
    } else if (nsd_is_constant(base) && nsd_constant_sign(base) == -1) {
        take_exponential(product, nsd_mul(nsd_imaginary_unit(graph), nsd_pi(graph)), power);
        product_take(product, nsd_neg(base), power);
    } else if (base->operation == NSD_RATIONAL) {
        take_rational_power(product, &base->value, power);
    } else if (nsd_is_scaled(base) &&
               !(nsd_is_constant(base) && fmpq_sgn(&base->operands[0].coefficient) < 0)) {
        fmpq_t size;
        fmpq_init(size);
        fmpq_abs(size, &base->operands[0].coefficient);
        take_rational_power(product, size, power);
        fmpq_clear(size);
        take_root(product, nsd_argument(base), fmpq_sgn(&base->operands[0].coefficient), power);
    } else {
        take_root(product, base, 1, power);
    }
}

static void product_take(product_builder *product, nsd_expr base, nsd_ratio power)
{
    if (power.den == 0)
        base = nsd_overflow(product->graph);
    product->undefined |= nsd_is_undefined(base);
    if (product->undefined || power.num == 0)
        return;
    if (base->operation == NSD_EXP && (power.den == 1 || nsd_is_surely_real(nsd_argument(base)))) {
        take_exponential(product, nsd_argument(base), power);
    } else if (power.den != 1) {
        take_fractional_power(product, base, power);
    } else if (base->operation == NSD_RATIONAL) {
        take_whole_power(product, &base->value, power.num);
    } else if (nsd_is_scaled(base)) {
        take_whole_power(product, &base->operands[0].coefficient, power.num);
        product_take(product, nsd_argument(base), power);
    } else if (base->operation == NSD_PRODUCT) {
        for (int k = 0; k < base->count; k++) {
            const nsd_operand *factor = &base->operands[k];
            if (power.num == 1 && factor->node->operation != NSD_EXP)
                keep_factor(product, factor->node, factor->exponent);
            else
                product_take(product, factor->node, nsd_ratio_mul(factor->exponent, power));
        }
    } else if (base->operation == NSD_I) {
        const long long quarter_turns = (power.num % 4 + 4) % 4;
        if (quarter_turns >= 2)
            fmpq_neg(product->coefficient, product->coefficient);
        if (quarter_turns % 2 == 1)
            keep_factor(product, base, nsd_whole(1));
    } else {
        keep_factor(product, base, power);
    }
}

/* Adds up the powers of equal bases. Returns false if that left something to simplify again. */
static bool merge_factors(product_builder *product)
{
    nsd_operand_list *list = &product->factors;
    nsd_operands_sort(list);
    nsd_operand_list merged;
    nsd_operands_init(&merged);
    int count = 0;
    for (int k = 0, next = 0; k < list->count; k = next) {
        nsd_operand factor = list->items[k];
        for (next = k + 1; next < list->count && list->items[next].node == factor.node; next++)
            factor.exponent = nsd_ratio_add(factor.exponent, list->items[next].exponent);
        if (next > k + 1)
            nsd_operands_push(&merged, factor.node)->exponent = factor.exponent;
        else
            list->items[count++] = factor;
    }
    list->count = count;
    for (int k = 0; k < merged.count; k++)
        product_take(product, merged.items[k].node, merged.items[k].exponent);
    const bool settled = merged.count == 0;
    nsd_operands_clear(&merged);
    return settled || product->undefined;
}

/* The exponential may simplify to other factors, and perhaps to a plainer exponential. */
static void settle_exponential(product_builder *product)
{
    nsd_expr exponential = nsd_exp(product->exponent);
    product->exponent = NULL;
    if (exponential->operation == NSD_EXP) {
        keep_factor(product, exponential, nsd_whole(1));
        return;
    }
    product_take(product, exponential, nsd_whole(1));
}

static nsd_expr product_finish(product_builder *product)
{
    while (!merge_factors(product))
        continue;
    while (product->exponent != NULL && !product->undefined) {
        settle_exponential(product);
        while (!merge_factors(product))
            continue;
    }
    const nsd_operand_list *list = &product->factors;
    nsd_expr result = NULL;
    if (product->undefined)
        result = nsd_undefined(product->graph);
    else if (list->count == 0 || fmpq_is_zero(product->coefficient))
        result = nsd_rational(product->graph, product->coefficient);
    else if (list->count == 1 && nsd_ratio_is(list->items[0].exponent, 1))
        result = times_rational(list->items[0].node, product->coefficient);
    else
        result = times_rational(nsd_intern(product->graph, NSD_PRODUCT, 0, NULL, list->items, list->count),
                                product->coefficient);
    fmpq_clear(product->coefficient);
    nsd_operands_clear(&product->factors);
    return result;
}

nsd_expr nsd_product(nsd_graph *graph, const nsd_expr *factors, int count)
{
    product_builder product;
    product_start(&product, graph);
    for (int k = 0; k < count; k++)
        product_take(&product, factors[k], nsd_whole(1));
    return product_finish(&product);
}

nsd_expr nsd_mul(nsd_expr a, nsd_expr b)
{
    if (a->operation == NSD_RATIONAL)
        return times_rational(b, &a->value);
    if (b->operation == NSD_RATIONAL)
        return times_rational(a, &b->value);
    return nsd_product(a->graph, (nsd_expr[]){a, b}, 2);
}

nsd_expr nsd_div(nsd_expr a, nsd_expr b)
{
    product_builder product;
    product_start(&product, a->graph);
    product_take(&product, a, nsd_whole(1));
    product_take(&product, b, nsd_whole(-1));
    return product_finish(&product);
}

nsd_expr nsd_power(nsd_expr base, nsd_ratio exponent)
{
    if (nsd_ratio_is(exponent, 1))
        return base;
    product_builder product;
    product_start(&product, base->graph);
    product_take(&product, base, exponent);
    return product_finish(&product);
}

/* ---- Both, on new operands ---- */

nsd_expr nsd_rebuild_sum(nsd_expr e, const nsd_expr *operands)
{
    sum_builder sum;
    sum_start(&sum, e->graph);
    fmpq_set(sum.constant, &e->value);
    for (int k = 0; k < e->count; k++)
        sum_take(&sum, operands[k], &e->operands[k].coefficient);
    return sum_finish(&sum);
}

nsd_expr nsd_rebuild_product(nsd_expr e, const nsd_expr *operands)
{
    product_builder product;
    product_start(&product, e->graph);
    for (int k = 0; k < e->count; k++)
        product_take(&product, operands[k], e->operands[k].exponent);
    return product_finish(&product);
}
