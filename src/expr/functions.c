/* The elementary functions, with the exact values that tests for zero rely on. */
#include "expr/constant.h"
#include "expr/intern.h"
#include "expr/walk.h"

static nsd_expr apply(nsd_operation operation, int index, nsd_expr a)
{
    return nsd_intern(a->graph, operation, index, NULL, &(nsd_operand){a, {1, 1}, {1, 1}}, 1);
}

static nsd_expr times_i(nsd_expr a)
{
    return nsd_mul(nsd_imaginary_unit(a->graph), a);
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

nsd_expr nsd_sqrt(nsd_expr a)
{
    return nsd_power(a, (nsd_ratio){1, 2});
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

nsd_expr nsd_exp(nsd_expr a)
{
    nsd_graph *graph = a->graph;
    if (nsd_is_zero(a))
        return nsd_integer(graph, 1);
    if (a->operation == NSD_LOG)
        return nsd_argument(a);
    for (int k = 0; a->operation == NSD_SUM && k < a->count; k++) {
        nsd_expr term = a->operands[k].node;
        const nsd_ratio power =
            term->operation == NSD_LOG && !nsd_is_constant(term) ? coefficient_of(a, term) : nsd_whole(0);
        if (power.num != 0)
            return nsd_mul(nsd_power(nsd_argument(term), power), nsd_exp(nsd_sub(a, nsd_scale(term, power))));
    }
    if (nsd_contains(a, NSD_PI) && nsd_contains(a, NSD_I)) {
        nsd_expr i_pi = times_i(nsd_pi(graph));
        const nsd_ratio turn = coefficient_of(a, i_pi);
        if (turn.num != 0 && turn.den <= 2)
            return nsd_mul(nsd_power(nsd_imaginary_unit(graph), nsd_ratio_mul(turn, nsd_whole(2))),
                           nsd_exp(nsd_sub(a, nsd_scale(i_pi, turn))));
    }
    return apply(NSD_EXP, 0, a);
}

nsd_expr nsd_log(nsd_expr a)
{
    nsd_graph *graph = a->graph;
    const int sign = nsd_is_constant(a) ? nsd_constant_sign(a) : NSD_SIGN_UNKNOWN;
    if (sign == 0)
        return nsd_undefined(graph);
    if (sign == -1)
        return nsd_add(nsd_log(nsd_neg(a)), times_i(nsd_pi(graph)));
    if (a == nsd_integer(graph, 1))
        return nsd_integer(graph, 0);
    if (a->operation == NSD_EXP && nsd_is_surely_real(nsd_argument(a)))
        return nsd_argument(a);
    return apply(NSD_LOG, 0, a);
}

/* sin(k pi / 12) for 0 < k < 24, if k is a multiple of 2 or 3. */
static nsd_expr sine_of_twelfths(nsd_graph *graph, long long k)
{
    static const int four_squares[] = {0, 0, 1, 2, 3, 0, 4};
    nsd_expr size =
        nsd_sqrt(nsd_fraction(graph, nsd_ratio_of(four_squares[k % 12 <= 6 ? k % 12 : 12 - k % 12], 4)));
    return k > 12 ? nsd_neg(size) : size;
}

/* sin(a + quarter_turns * pi / 2). */
static nsd_expr shifted_sine(nsd_expr a, long long quarter_turns)
{
    nsd_graph *graph = a->graph;
    const nsd_ratio multiple = coefficient_of(a, nsd_pi(graph));
    if ((multiple.den == 3 || multiple.den == 4 || multiple.den == 6) &&
        a == nsd_scale(nsd_pi(graph), multiple))
        return sine_of_twelfths(graph,
                                ((multiple.num * (12 / multiple.den) + 6 * quarter_turns) % 24 + 24) % 24);
    if (multiple.num != 0 && multiple.den <= 2) {
        a = nsd_sub(a, nsd_scale(nsd_pi(graph), multiple));
        quarter_turns += multiple.num * (2 / multiple.den);
    }
    quarter_turns = (quarter_turns % 4 + 4) % 4;
    const bool cosine = quarter_turns % 2 == 1;
    bool negative = quarter_turns >= 2;
    if (looks_negative(a)) {
        a = nsd_neg(a);
        negative = cosine ? negative : !negative;
    }
    nsd_expr value = nsd_is_zero(a) ? nsd_integer(graph, cosine) : apply(cosine ? NSD_COS : NSD_SIN, 0, a);
    return negative ? nsd_neg(value) : value;
}

nsd_expr nsd_sin(nsd_expr a)
{
    return shifted_sine(a, 0);
}

nsd_expr nsd_cos(nsd_expr a)
{
    return shifted_sine(a, 1);
}

nsd_expr nsd_tan(nsd_expr a)
{
    const nsd_ratio multiple = coefficient_of(a, nsd_pi(a->graph));
    if (nsd_is_zero(a) || (multiple.num != 0 && multiple.den <= 2))
        return nsd_div(nsd_sin(a), nsd_cos(a));
    if (nsd_is_constant(a) && a == half_turns(a->graph, 1, 4))
        return nsd_integer(a->graph, 1);
    return looks_negative(a) ? nsd_neg(nsd_tan(nsd_neg(a))) : apply(NSD_TAN, 0, a);
}

nsd_expr nsd_sinh(nsd_expr a)
{
    return nsd_neg(times_i(nsd_sin(times_i(a))));
}

nsd_expr nsd_cosh(nsd_expr a)
{
    return nsd_cos(times_i(a));
}

nsd_expr nsd_tanh(nsd_expr a)
{
    return nsd_neg(times_i(nsd_tan(times_i(a))));
}

nsd_expr nsd_atan(nsd_expr a)
{
    if (nsd_is_zero(a))
        return a;
    if (a == nsd_integer(a->graph, 1))
        return half_turns(a->graph, 1, 4);
    return looks_negative(a) ? nsd_neg(nsd_atan(nsd_neg(a))) : apply(NSD_ATAN, 0, a);
}

/* The half-angle form leaves the branch points to the square root, whose cut is watched. */
nsd_expr nsd_asin(nsd_expr a)
{
    nsd_expr one = nsd_integer(a->graph, 1);
    nsd_expr cosine = nsd_sqrt(nsd_sub(one, nsd_power(a, nsd_whole(2))));
    return nsd_scale(nsd_atan(nsd_div(a, nsd_add(one, cosine))), nsd_whole(2));
}

nsd_expr nsd_acos(nsd_expr a)
{
    return nsd_sub(half_turns(a->graph, 1, 2), nsd_asin(a));
}

nsd_expr nsd_abs(nsd_expr a)
{
    const int sign = nsd_is_constant(a) ? nsd_constant_sign(a) : NSD_SIGN_UNKNOWN;
    if (sign != NSD_SIGN_UNKNOWN)
        return sign < 0 ? nsd_neg(a) : a;
    return apply(NSD_ABS, 0, looks_negative(a) ? nsd_neg(a) : a);
}

nsd_expr nsd_tail(nsd_expr a, nsd_series series)
{
    if (series.order > NSD_SERIES_MAX_ORDER)
        return nsd_undefined(a->graph);
    if (series.order == 0)
        return series.family == NSD_EXP_SERIES ? nsd_exp(a) : nsd_cos(a);
    if (nsd_is_zero(a))
        return nsd_div(nsd_integer(a->graph, 1), nsd_integer(a->graph, nsd_series_divisor(series)));
    return apply(NSD_TAIL, nsd_series_pack(series),
                 nsd_series_step(series) == 2 && looks_negative(a) ? nsd_neg(a) : a);
}

nsd_expr nsd_guard(nsd_expr a)
{
    nsd_expr guard = apply(NSD_GUARD, 0, a);
    if (!nsd_is_constant(a))
        return guard;
    return nsd_constant_is_finite(guard) ? nsd_integer(a->graph, 1) : nsd_undefined(a->graph);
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
    switch (e->operation) {
    case NSD_SUM:
        return nsd_rebuild_sum(e, operands);
    case NSD_PRODUCT:
        return nsd_rebuild_product(e, operands);
    case NSD_EXP:
        return nsd_exp(operands[0]);
    case NSD_LOG:
        return nsd_log(operands[0]);
    case NSD_SIN:
        return nsd_sin(operands[0]);
    case NSD_COS:
        return nsd_cos(operands[0]);
    case NSD_TAN:
        return nsd_tan(operands[0]);
    case NSD_ATAN:
        return nsd_atan(operands[0]);
    case NSD_ABS:
        return nsd_abs(operands[0]);
    case NSD_TAIL:
        return nsd_tail(operands[0], nsd_series_unpack(e->index));
    case NSD_GUARD:
        return nsd_guard(operands[0]);
    case NSD_CALLER:
        return nsd_call(operands, e->count);
    default:
        return e;
    }
}
