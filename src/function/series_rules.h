/* The rules that all tails of series.h share. Compiled by expr/functions.c. */
#ifndef NSD_FUNCTION_SERIES_RULES_H
#define NSD_FUNCTION_SERIES_RULES_H

#include "function/series.h"

/* The members of a tail's entry. */
#define TAIL_RULES(series_of, sum)                                                                           \
    .series = (series_of), .summed = (sum), .quotient = tail_quotient, .in_exponentials = tail_in_exponentials

static nsd_expr tail(int number, int order, nsd_expr a)
{
    const nsd_series series = nsd_functions[number].series(order);
    if (order > NSD_SERIES_MAX_ORDER)
        return nsd_undefined(a->graph);
    if (order == 0)
        return nsd_functions[number].summed(a);
    if (nsd_is_zero(a))
        return nsd_div(nsd_integer(a->graph, 1), nsd_integer(a->graph, nsd_series_divisor(series)));
    return node(nsd_function_index(number, order), series.step == 2 && looks_negative(a) ? nsd_neg(a) : a);
}

/* f(u * slope) / u, for the f whose quotient by its argument is this tail of order 1. */
static nsd_expr over_u(nsd_expr u, nsd_expr slope, int number)
{
    return nsd_mul(slope, tail(number, 1, nsd_mul(u, slope)));
}

static nsd_series series_of(nsd_expr e)
{
    return e->function->series(nsd_function_order(e->index));
}

/* In elementary terms, which cancel only where the argument is small. */
static nsd_expr tail_in_closed_form(nsd_expr e)
{
    const nsd_series series = series_of(e);
    nsd_expr z = nsd_argument(e);
    nsd_expr value = series.first == 0 ? e->function->summed(z) : nsd_div(e->function->summed(z), z);
    for (int order = series.first; order < series.order; order += series.step) {
        nsd_expr rest = nsd_sub(value, nsd_apply(e->function, order, nsd_integer(z->graph, 0)));
        value = nsd_scale(nsd_mul(rest, nsd_power(z, nsd_whole(-series.step))), nsd_whole(series.sign));
    }
    return value;
}

/* From (z^k T_k)' = z^(k-1) (c + sign * z^step * lead), where the constant c is k c_k. */
static nsd_expr tail_derivative(nsd_expr e, nsd_expr lead)
{
    const nsd_series series = series_of(e);
    nsd_expr z = nsd_argument(e);
    nsd_expr next = nsd_apply(e->function, series.order + series.step, z);
    nsd_expr difference = nsd_sub(lead, nsd_scale(next, nsd_whole(series.order)));
    return nsd_scale(nsd_mul(nsd_power(z, nsd_whole(series.step - 1)), difference), nsd_whole(series.sign));
}

/* The tail of this order of the exponential, or of the cosine and the sine in turn. */
static nsd_expr entire_tail(nsd_series series, int order, nsd_expr z)
{
    return tail(series.step == 1 ? FUNCTION_exp_tail
                : order % 2 == 0 ? FUNCTION_cos_tail
                                 : FUNCTION_sin_tail,
                order, z);
}

/* The addition theorem: lemma "quotient". It divides only the start and the step by the argument, so that a
   factor of all three, as the t of s t, leaves no pole. */
static nsd_expr tail_from_start(const nsd_difference *a, nsd_series series)
{
    const int k = series.order;
    nsd_expr step = nsd_mul(a->u, a->quotient);
    nsd_expr old = nsd_div(a->start, a->value);
    nsd_expr fresh = nsd_div(step, a->value);
    nsd_expr sum = nsd_mul(entire_tail(series, 0, a->start), entire_tail(series, k, step));
    if (series.step == 2)
        sum = nsd_sub(sum, mul3(nsd_sin(a->start), step, entire_tail(series, k + 1, step)));
    sum = nsd_mul(sum, nsd_power(fresh, nsd_whole(k)));
    for (series.order = 0; series.order < k; series.order++) {
        const int j = series.order;
        nsd_expr term = mul3(nsd_power(old, nsd_whole(k - j)), nsd_power(fresh, nsd_whole(j)),
                             entire_tail(series, k - j, a->start));
        sum = nsd_add(sum, nsd_div(term, nsd_integer(term->graph, nsd_series_divisor(series))));
    }
    return sum;
}

static nsd_expr tail_quotient(const nsd_difference *a)
{
    nsd_expr e = a->outer;
    const nsd_series series = series_of(e);
    if (series.entire && !nsd_is_constant(a->start))
        return nsd_rewrite(a->quotients, tail_from_start(a, series));
    if (!nsd_is_zero(a->start))
        return nsd_rewrite(a->quotients, tail_in_closed_form(e));
    nsd_expr next = nsd_apply(e->function, series.order + series.step, a->value);
    return nsd_scale(mul3(a->quotient, nsd_power(a->value, nsd_whole(series.step - 1)), next),
                     nsd_whole(series.sign));
}

static nsd_expr tail_in_exponentials(nsd_rewriter *self, nsd_expr e, bool waves)
{
    (void)waves;
    return nsd_rewrite(self, tail_in_closed_form(e));
}

#endif
