/* The gamma function. Its reciprocal is the node, since that is entire, and the algebra finds poles as the
   zeros of divisors. The parameter counts derivatives. */
#ifdef NSD_ENTRY
NSD_ENTRY(gamma, NSD_NO_KERNEL, .name = "gamma", .elsewhere = {"tgamma"}, .in_arb = acb_gamma,
          .make = gamma_of)
NSD_ENTRY(rgamma, num_classical(z, a, NSD_CLASSICAL(nsd_rgamma_family, 0), prec), .make_with = rgamma_with,
          .kind = kind_if_real, .derivative = next_derivative, .quotient = rgamma_quotient,
          .exponent = rgamma_exponent)
#elif defined NSD_RULES

enum { MOST_FACTORIAL = 200 };

static nsd_expr rgamma_of(nsd_expr a)
{
    nsd_graph *graph = a->graph;
    if (is_whole(a) && fmpq_sgn(&a->value) <= 0)
        return nsd_integer(graph, 0);
    if (a == nsd_fraction(graph, (nsd_ratio){1, 2}))
        return nsd_power(nsd_pi(graph), (nsd_ratio){-1, 2});
    if (!is_whole(a) || is_past(a, MOST_FACTORIAL))
        return node_of_order(FUNCTION_rgamma, 0, a);
    fmpq_t value;
    fmpq_init(value);
    fmpq_one(value);
    fmpz_fac_ui(fmpq_denref(value), (ulong)whole_parameter(a) - 1);
    a = nsd_rational(graph, value);
    fmpq_clear(value);
    return a;
}

static nsd_expr gamma_of(nsd_expr a)
{
    return reciprocal(rgamma_of(a));
}

static nsd_expr rgamma_with(nsd_expr a, const nsd_expr *parameters)
{
    return nsd_is_zero(parameters[0]) ? rgamma_of(a) : node_with(FUNCTION_rgamma, a, parameters, 1);
}

/* From a zero, by 1 / Gamma(a) = a / Gamma(a + 1). */
static nsd_expr rgamma_quotient(const nsd_difference *a)
{
    if (classical_of(a->outer).order > 0 || !nsd_is_zero(rgamma_of(a->start)) ||
        is_past(a->start, MOST_FACTORIAL))
        return nsd_undefined(a->u->graph);
    nsd_expr product = a->quotient;
    nsd_expr shifted = a->value;
    for (int k = whole_parameter(a->start); k < 0; k++, shifted = one_plus(shifted))
        product = nsd_mul(product, shifted);
    return nsd_mul(product, rgamma_of(one_plus(shifted)));
}

static nsd_expr rgamma_exponent(nsd_expr a)
{
    return nsd_sub(a, nsd_mul(a, nsd_log(a)));
}

#endif
