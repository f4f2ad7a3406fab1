/* Hermite's polynomials, as physicists scale them. */
#ifdef NSD_ENTRY
NSD_ENTRY(hermite, NSD_NO_KERNEL, .name = "hermite", .elsewhere = {"eval_hermite", "hermiteh"},
          .in_arb_of_two = acb_hypgeom_hermite_h, .make_of_two = hermite_of, .refuse_order = hermite_refusal)
NSD_ENTRY(hermite_node, num_classical(z, a, NSD_CLASSICAL(nsd_hermite_family, 0), prec),
          .make_with = hermite_with, .kind = kind_if_real, .derivative = hermite_derivative,
          .quotient = polynomial_quotient)
#elif defined NSD_RULES

enum { MOST_HERMITE_DEGREE = 500 };

static const char *hermite_refusal(nsd_expr degree)
{
    if (is_past(degree, MOST_HERMITE_DEGREE))
        return "the degree of hermite is limited to 500";
    return is_whole(degree) && !looks_negative(degree)
               ? NULL
               : "the degree of hermite must be a whole number, 0 or more";
}

static nsd_expr hermite_of(nsd_expr degree, nsd_expr a)
{
    return polynomial((nsd_classical){&nsd_hermite_family, whole_parameter(degree), 0}, a);
}

static nsd_expr hermite_with(nsd_expr a, const nsd_expr *parameters)
{
    return hermite_of(parameters[0], a);
}

static nsd_expr hermite_derivative(nsd_expr e)
{
    const int n = classical_of(e).order;
    return nsd_scale(hermite_of(nsd_integer(e->graph, n - 1), nsd_argument(e)), nsd_whole(2LL * n));
}

#endif
