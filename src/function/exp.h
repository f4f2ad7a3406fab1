/* The exponential, and its tails. Powers need its values, so those are in number/. */
#ifdef NSD_ENTRY
NSD_ENTRY(exp, num_exp(z, a, prec), .name = "exp", .reserved = true, .in_arb = acb_exp, .make = nsd_exp,
          .operation = NSD_EXP, .kind = kind_if_real, .derivative = itself, .quotient = exp_quotient,
          .parts = exp_parts, .exponent = itself)
NSD_ENTRY(exp_tail, num_tail(z, a, exp_series(order), num_exp, prec), TAIL_RULES(exp_series, nsd_exp),
          .traits = NSD_TAIL, .kind = kind_if_real, .derivative = exp_tail_derivative, .exponent = itself)
#else

static inline nsd_series exp_series(int order)
{
    return (nsd_series){.entire = true, .sign = 1, .step = 1, .first = 0, .order = order};
}

#ifdef NSD_RULES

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
    return node(FUNCTION_exp, a);
}

static nsd_expr exp_quotient(const nsd_difference *a)
{
    return nsd_mul(nsd_exp(a->start), over_u(a->u, a->quotient, FUNCTION_exp_tail));
}

static nsd_parts exp_parts(nsd_parts a)
{
    return (nsd_parts){nsd_mul(nsd_exp(a.re), nsd_cos(a.im)), nsd_mul(nsd_exp(a.re), nsd_sin(a.im))};
}

static nsd_expr exp_tail_derivative(nsd_expr e)
{
    return tail_derivative(e, e);
}

#endif
#endif
