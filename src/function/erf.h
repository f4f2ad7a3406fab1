/* The error function, and its complement, which must not be 1 - erf where it is small. */
#ifdef NSD_ENTRY
#define ERF_RULES                                                                                            \
    .kind = kind_if_real, .derivative = erf_derivative, .quotient = entire_quotient, .critical = itself,     \
    .far_form = erf_far_form, .far_from = erf_far_from, .exponent = erf_exponent
NSD_ENTRY(erf, SPECIAL_KERNEL(NSD_ERF), .name = "erf", .in_arb = acb_hypgeom_erf, .make = erf_of,
          .coefficient = erf_coefficient, ERF_RULES)
NSD_ENTRY(erfc, SPECIAL_KERNEL(NSD_ERFC), .name = "erfc", .in_arb = acb_hypgeom_erfc, .make = erfc_of,
          .coefficient = erfc_coefficient, ERF_RULES)
#undef ERF_RULES
#elif defined NSD_RULES

static nsd_expr erf_of(nsd_expr z)
{
    return looks_negative(z) ? nsd_neg(erf_of(nsd_neg(z))) : entire_node(FUNCTION_erf, z, NULL, 0);
}

static nsd_expr erfc_of(nsd_expr z)
{
    return entire_node(FUNCTION_erfc, z, NULL, 0);
}

static nsd_expr erf_coefficient(nsd_graph *graph, int order, const nsd_expr *parameters)
{
    (void)parameters;
    if (order % 2 == 0)
        return nsd_integer(graph, 0);
    return over_root_of_pi(
        times_ratio(reciprocal_factorial(graph, order / 2), order % 4 == 1 ? 2 : -2, order));
}

static nsd_expr erfc_coefficient(nsd_graph *graph, int order, const nsd_expr *parameters)
{
    return order == 0 ? nsd_integer(graph, 1) : nsd_neg(erf_coefficient(graph, order, parameters));
}

static nsd_expr erf_exponent(nsd_expr z)
{
    return nsd_neg(nsd_power(z, nsd_whole(2)));
}

static nsd_expr erf_derivative(nsd_expr e)
{
    if (has_dropped_terms(e))
        return derivative_after_dropping(e);
    return over_root_of_pi(
        times_ratio(nsd_exp(erf_exponent(nsd_argument(e))), e->index == FUNCTION_erf ? 2 : -2, 1));
}

/* Lemma "integrals' forms". */
static nsd_expr erf_far_form(nsd_branching *piece, nsd_expr e)
{
    if (has_dropped_terms(e))
        return far_form_after_dropping(piece, e);
    nsd_expr z = nsd_argument(e);
    nsd_expr w = NULL;
    const int turns = turn_to_the_right(&w, piece, z);
    nsd_expr slow =
        tricomi_or_stokes(turns % 2 == 0 ? FUNCTION_tricomi : FUNCTION_stokes, nsd_power(w, nsd_whole(2)),
                          nsd_integer(e->graph, 1), nsd_fraction(e->graph, (nsd_ratio){1, 2}));
    nsd_expr wave = over_root_of_pi(nsd_div(nsd_mul(nsd_exp(erf_exponent(z)), slow), z));
    const int limit = turns % 2 == 0 ? 1 - turns : 0;
    return e->index == FUNCTION_erf ? plus_ratio(nsd_neg(wave), limit, 1) : plus_ratio(wave, 1 - limit, 1);
}

static double erf_far_from(nsd_expr e)
{
    return 4 + nsd_function_order(e->index);
}

#endif
