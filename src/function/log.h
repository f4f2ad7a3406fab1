/* The logarithm, and the tails of log(1 + z). Powers need its values, so those are in number/. */
#ifdef NSD_ENTRY
NSD_ENTRY(log, num_log(z, a, prec), .name = "log", .elsewhere = {"ln"}, .reserved = true, .in_arb = acb_log,
          .make = nsd_log, .operation = NSD_LOG, .kind = kind_if_real, .derivative = log_derivative,
          .quotient = log_quotient, .cut = itself, .critical = itself)
NSD_ENTRY(log_tail, num_tail(z, a, log_series(order), num_log_of_one_plus, prec),
          TAIL_RULES(log_series, log_of_one_plus), .traits = NSD_TAIL, .kind = kind_if_real,
          .derivative = log_tail_derivative, .cut = one_plus)
#else

static inline nsd_series log_series(int order)
{
    return (nsd_series){.entire = false, .sign = -1, .step = 1, .first = 1, .order = order};
}

#ifdef NSD_RULES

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
    return node(FUNCTION_log, a);
}

static nsd_expr log_derivative(nsd_expr e)
{
    return reciprocal(nsd_argument(e));
}

/* True if log(a / a0) will do for log a - log a0. */
static bool keeps_argument(const nsd_difference *a)
{
    if (!a->unconditional)
        return stays_real(a);
    return nsd_is_surely_nonnegative(a->start, 1U << NSD_DISTANCE);
}

static nsd_expr log_quotient(const nsd_difference *a)
{
    return keeps_argument(a) ? over_u(a->u, nsd_div(a->quotient, a->start), FUNCTION_log_tail)
                             : nsd_undefined(a->u->graph);
}

static nsd_expr log_of_one_plus(nsd_expr a)
{
    return nsd_log(one_plus(a));
}

static nsd_expr log_tail_derivative(nsd_expr e)
{
    return tail_derivative(e, reciprocal(one_plus(nsd_argument(e))));
}

#else

static inline void num_log_of_one_plus(num *z, const num *a, slong prec)
{
    num sum;
    num_init(&sum, prec);
    num_set_si(&sum, 1);
    num_add(&sum, &sum, a, prec);
    num_log(z, &sum, prec);
    num_clear(&sum);
}

#endif
#endif
