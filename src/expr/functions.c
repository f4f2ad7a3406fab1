/* Compiles the rules of function/, after the helpers that they share. */
#include "expr/functions.h"

#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/intern.h"
#include "expr/members.h"
#include "function/numbers.h"

/* The function with this index, as it stands. */
static nsd_expr node_with(int index, nsd_expr a, const nsd_expr *parameters, int count)
{
    const nsd_operation operation = nsd_functions[nsd_function_number(index)].operation;
    nsd_operand operands[1 + NSD_MAX_PARAMETERS];
    for (int k = 0; k <= count; k++)
        operands[k] = (nsd_operand){k == 0 ? a : parameters[k - 1], {1, 1}, {1, 1}};
    return nsd_intern(a->graph, operation == NSD_UNDEFINED ? NSD_FUNCTION : operation, index, NULL, operands,
                      1 + count);
}

static nsd_expr node(int index, nsd_expr a)
{
    return node_with(index, a, NULL, 0);
}

static nsd_expr itself(nsd_expr a)
{
    return a;
}

static nsd_expr times_i(nsd_expr a)
{
    return nsd_mul(nsd_imaginary_unit(a->graph), a);
}

static nsd_expr over_i(nsd_expr a)
{
    return nsd_neg(times_i(a));
}

static nsd_expr reciprocal(nsd_expr a)
{
    return nsd_power(a, nsd_whole(-1));
}

static nsd_expr one_plus(nsd_expr a)
{
    return nsd_add(nsd_integer(a->graph, 1), a);
}

static nsd_expr one_plus_square(nsd_expr a)
{
    return one_plus(nsd_power(a, nsd_whole(2)));
}

static nsd_expr mul3(nsd_expr a, nsd_expr b, nsd_expr c)
{
    return nsd_product(a->graph, (nsd_expr[]){a, b, c}, 3);
}

static nsd_expr half_turns(nsd_graph *graph, long long num, long long den)
{
    return nsd_scale(nsd_pi(graph), nsd_ratio_of(num, den));
}

/* Of a and -a, exactly one looks negative, unless they are zero. */
static bool looks_negative(nsd_expr a)
{
    if (a->operation == NSD_SUM)
        return fmpq_sgn(&a->operands[0].coefficient) < 0;
    return a->operation == NSD_RATIONAL && fmpq_sgn(&a->value) < 0;
}

/* The coefficient of `term` in `a`, if it is a small fraction; otherwise zero. */
static nsd_ratio coefficient_of(nsd_expr a, nsd_expr term)
{
    nsd_ratio ratio = nsd_whole(a == term);
    for (int k = 0; a->operation == NSD_SUM && k < a->count; k++)
        if (a->operands[k].node == term &&
            !nsd_get_ratio(&ratio, nsd_rational(a->graph, &a->operands[k].coefficient)))
            return nsd_whole(0);
    return ratio;
}

static bool stays_real(const nsd_difference *a)
{
    if (a->unconditional)
        return nsd_is_surely_real(a->value) && nsd_is_surely_real(a->start);
    return a->value->kind == NSD_REAL && a->start->kind == NSD_REAL && a->quotient->kind == NSD_REAL;
}

/* The first three are for functions that are real on the axis, off their cuts. */
static nsd_kind kind_if_real(nsd_kind argument)
{
    return argument == NSD_REAL ? NSD_REAL : NSD_COMPLEX;
}

static nsd_kind kind_if_odd(nsd_kind argument)
{
    return argument;
}

static nsd_kind kind_if_even(nsd_kind argument)
{
    return argument == NSD_COMPLEX ? NSD_COMPLEX : NSD_REAL;
}

static nsd_kind kind_always_real(nsd_kind argument)
{
    (void)argument;
    return NSD_REAL;
}

#define NSD_RULES
#include "function/series_rules.h"

#include "function/list.h"

const nsd_function nsd_functions[] = {
#define NSD_ENTRY(id, kernel, ...) {__VA_ARGS__},
#include "function/list.h"
#undef NSD_ENTRY
};

int nsd_function_count(void)
{
    return FUNCTION_COUNT;
}

int nsd_function_for(nsd_operation operation)
{
    int number = 0;
    while (number + 1 < FUNCTION_COUNT && nsd_functions[number].operation != operation)
        number++;
    return number;
}

nsd_expr nsd_apply(const nsd_function *function, int order, nsd_expr a)
{
    return function->series != NULL ? tail((int)(function - nsd_functions), order, a) : function->make(a);
}

nsd_expr nsd_pow(nsd_expr base, nsd_expr exponent)
{
    nsd_ratio ratio;
    if (nsd_get_ratio(&ratio, exponent))
        return nsd_power(base, ratio);
    if (nsd_is_zero(base) && nsd_is_constant(exponent) && nsd_constant_sign(exponent) == 1)
        return base;
    return nsd_exp(nsd_mul(exponent, nsd_log(base)));
}

static nsd_expr apply_to_many(nsd_operation operation, int index, const nsd_expr *arguments, int count)
{
    nsd_operand operands[NSD_VARIABLES];
    for (int k = 0; k < count; k++)
        operands[k] = (nsd_operand){arguments[k], {1, 1}, {1, 1}};
    return nsd_intern(arguments[0]->graph, operation, index, NULL, operands, count);
}

nsd_expr nsd_call(const nsd_expr *arguments, int count)
{
    return apply_to_many(NSD_CALLER, 0, arguments, count);
}

nsd_expr nsd_root(nsd_expr function, int variable, nsd_expr lower, nsd_expr upper)
{
    return apply_to_many(NSD_ROOT, variable, (nsd_expr[]){function, lower, upper}, 3);
}

nsd_expr nsd_rebuild(nsd_expr e, const nsd_expr *operands)
{
    if (e->function != NULL && e->function->coefficient != NULL)
        return entire_node(e->index, operands[0], operands + 1, e->count - 1);
    if (e->function != NULL && e->function->make_with != NULL)
        return e->function->make_with(operands[0], operands + 1);
    if (e->function != NULL)
        return nsd_apply(e->function, nsd_function_order(e->index), operands[0]);
    switch (e->operation) {
    case NSD_SUM:
        return nsd_rebuild_sum(e, operands);
    case NSD_PRODUCT:
        return nsd_rebuild_product(e, operands);
    case NSD_CALLER:
        return nsd_call(operands, e->count);
    default:
        return e;
    }
}
