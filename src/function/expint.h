/* The exponential, cosine and sine integrals: lemma "integrals' forms". */
#ifdef NSD_ENTRY
NSD_ENTRY(expint, NSD_NO_KERNEL, .name = "expint", .in_arb_of_two = acb_hypgeom_expint,
          .make_of_two = expint_of, .refuse_order = refuse_confluent_order)
NSD_ENTRY(ci, NSD_NO_KERNEL, .name = "ci", .in_arb = acb_hypgeom_ci, .make = ci_of)
NSD_ENTRY(si, SPECIAL_KERNEL(NSD_SI), .name = "si", .in_arb = acb_hypgeom_si, .make = si_of,
          .coefficient = si_coefficient, .kind = kind_if_real, .derivative = si_derivative,
          .quotient = entire_quotient, .critical = itself, .far_form = si_far_form, .far_from = erf_far_from,
          .exponent = times_i)
#elif defined NSD_RULES

static nsd_expr expint_of(nsd_expr order, nsd_expr z)
{
    nsd_expr excess = plus_ratio(order, -1, 1);
    if (nsd_is_zero(z) && nsd_constant_sign(excess) == 1)
        return reciprocal(excess);
    return nsd_div(nsd_mul(nsd_exp(nsd_neg(z)), tricomi_of(z, nsd_integer(z->graph, 1), order)), z);
}

static nsd_expr first_expint(nsd_expr z)
{
    return expint_of(nsd_integer(z->graph, 1), z);
}

static nsd_expr ci_of(nsd_expr z)
{
    nsd_expr across = sign_of_part(re_of, z);
    nsd_expr below = where_negative(sign_of_part(im_of, z));
    nsd_expr left_above = nsd_mul(where_negative(across), one_plus(nsd_neg(below)));
    nsd_expr left_below = nsd_mul(one_plus(nsd_neg(where_negative(nsd_neg(across)))), below);
    return nsd_sub(times_i(pi_times(nsd_sub(left_above, left_below))),
                   times_ratio(nsd_add(first_expint(times_i(z)), first_expint(over_i(z))), 1, 2));
}

static nsd_expr si_of(nsd_expr z)
{
    return looks_negative(z) ? nsd_neg(si_of(nsd_neg(z))) : entire_node(FUNCTION_si, z, NULL, 0);
}

static nsd_expr si_coefficient(nsd_graph *graph, int order, const nsd_expr *parameters)
{
    (void)parameters;
    return order % 2 == 0 ? nsd_integer(graph, 0)
                          : times_ratio(reciprocal_factorial(graph, order), order % 4 == 1 ? 1 : -1, order);
}

static nsd_expr si_derivative(nsd_expr e)
{
    return has_dropped_terms(e) ? derivative_after_dropping(e) : tail(FUNCTION_sin_tail, 1, nsd_argument(e));
}

static nsd_expr si_far_form(nsd_branching *piece, nsd_expr e)
{
    if (has_dropped_terms(e))
        return far_form_after_dropping(piece, e);
    nsd_expr w = NULL;
    const int turns = turn_to_the_right(&w, piece, nsd_argument(e));
    nsd_expr one = nsd_integer(e->graph, 1);
    nsd_expr twice =
        turns % 2 == 0
            ? nsd_add(nsd_pi(e->graph), over_i(nsd_sub(first_expint(times_i(w)), first_expint(over_i(w)))))
            : times_i(nsd_add(nsd_div(nsd_mul(nsd_exp(w), stokes_of(w, one, one)), w), first_expint(w)));
    return times_ratio(twice, turns < 2 ? 1 : -1, 2);
}

#endif
