/* Ai and Bi. The node's parameters are 0 or 1: which of them it is, and whether it is the derivative. */
#ifdef NSD_ENTRY
NSD_ENTRY(airy, SPECIAL_KERNEL(NSD_AIRY), .make_with = airy_with, .coefficient = airy_coefficient,
          .kind = kind_if_real, .derivative = airy_derivative, .quotient = entire_quotient,
          .critical = itself, .far_form = airy_far_form, .far_from = airy_far_from, .exponent = airy_exponent)
NSD_ENTRY(airyai, NSD_NO_KERNEL, .name = "airyai", .in_arb = airyai_in_arb, .make = airyai_of)
NSD_ENTRY(airybi, NSD_NO_KERNEL, .name = "airybi", .in_arb = airybi_in_arb, .make = airybi_of)
#elif defined NSD_RULES

static void airyai_in_arb(acb_ptr out, acb_srcptr z, slong prec)
{
    acb_hypgeom_airy(out, NULL, NULL, NULL, z, prec);
}

static void airybi_in_arb(acb_ptr out, acb_srcptr z, slong prec)
{
    acb_hypgeom_airy(NULL, NULL, out, NULL, z, prec);
}

static nsd_expr airy_with(nsd_expr z, const nsd_expr *parameters)
{
    for (int k = 0; k < 2; k++)
        if (!nsd_is_zero(parameters[k]) && parameters[k] != nsd_integer(z->graph, 1))
            return nsd_undefined(z->graph);
    return entire_node(FUNCTION_airy, z, parameters, 2);
}

static nsd_expr airy_node(nsd_expr z, bool second, bool derived)
{
    return airy_with(z, (nsd_expr[]){nsd_integer(z->graph, second), nsd_integer(z->graph, derived)});
}

static nsd_expr airyai_of(nsd_expr z)
{
    return airy_node(z, false, false);
}

static nsd_expr airybi_of(nsd_expr z)
{
    return airy_node(z, true, false);
}

static nsd_expr airy_coefficient(nsd_graph *graph, int order, const nsd_expr *parameters)
{
    return (order + !nsd_is_zero(parameters[1])) % 3 == 2 ? nsd_integer(graph, 0) : NULL;
}

static nsd_expr airy_derivative(nsd_expr e)
{
    if (has_dropped_terms(e))
        return derivative_after_dropping(e);
    nsd_expr z = nsd_argument(e);
    const bool derived = !nsd_is_zero(parameter_of(e, 1));
    nsd_expr other = airy_node(z, !nsd_is_zero(parameter_of(e, 0)), !derived);
    return derived ? nsd_mul(z, other) : other;
}

/* It both waves and grows, like z^(3/2), which would bring a cut. */
static nsd_expr airy_exponent(nsd_expr z)
{
    nsd_expr square = times_ratio(nsd_power(z, nsd_whole(2)), 1, 4);
    return nsd_add(square, times_i(square));
}

static double airy_far_from(nsd_expr e)
{
    return 6 + nsd_function_order(e->index);
}

/* exp(-h) T(2 h) or exp(h) P(2 h), times the power of z that goes with `e`. */
static nsd_expr airy_wave(nsd_expr e, int index, nsd_expr z, nsd_expr h)
{
    const bool derived = !nsd_is_zero(parameter_of(e, 1));
    nsd_expr slow =
        slow_factor(index, nsd_fraction(e->graph, (nsd_ratio){1 + derived, 3}), times_ratio(h, 2, 1));
    return over_root_of_pi(mul3(nsd_power(z, (nsd_ratio){derived ? 1 : -1, 4}),
                                nsd_exp(index == FUNCTION_stokes ? h : nsd_neg(h)), slow));
}

/* At -w, for |arg w| < pi/3. */
static nsd_expr airy_to_the_left(nsd_expr e, nsd_expr w)
{
    const int eighths = 1 - 2 * !nsd_is_zero(parameter_of(e, 0)) + 2 * !nsd_is_zero(parameter_of(e, 1));
    nsd_expr sum = nsd_integer(e->graph, 0);
    for (int side = -1; side <= 1; side += 2) {
        nsd_expr h = times_ratio(times_i(nsd_power(w, (nsd_ratio){3, 2})), 2LL * side, 3);
        nsd_expr lag = nsd_exp(times_i(half_turns(e->graph, (long long)side * eighths, 4)));
        sum = nsd_add(sum, nsd_mul(lag, airy_wave(e, FUNCTION_tricomi, w, h)));
    }
    return times_ratio(sum, 1, 2);
}

/* Ai or Bi, or the derivative if `e` is one, for |arg z| < 2 pi/3. */
static nsd_expr airy_to_the_right(nsd_expr e, bool second, nsd_expr z)
{
    nsd_expr h = times_ratio(nsd_power(z, (nsd_ratio){3, 2}), 2, 3);
    if (second)
        return airy_wave(e, FUNCTION_stokes, z, h);
    return times_ratio(airy_wave(e, FUNCTION_tricomi, z, h), nsd_is_zero(parameter_of(e, 1)) ? 1 : -1, 2);
}

/* About the ray arg z = side * 2 pi/3, which is turned onto the positive axis. */
static nsd_expr airy_on_edge(nsd_branching *piece, nsd_expr e, int side)
{
    const bool second = !nsd_is_zero(parameter_of(e, 0));
    const int sixths = (second ? -1 : 2) - 4 * !nsd_is_zero(parameter_of(e, 1));
    nsd_expr v = nsd_mul(nsd_argument(e), nsd_exp(times_i(half_turns(e->graph, -2LL * side, 3))));
    require_positive(piece, nsd_parts_of(v).re);
    nsd_expr sum = nsd_add(times_ratio(airy_to_the_right(e, false, v), second ? 3 : 1, 2),
                           times_ratio(times_i(airy_to_the_right(e, true, v)), second ? side : -side, 2));
    return nsd_mul(nsd_exp(times_i(half_turns(e->graph, (long long)side * sixths, 6))), sum);
}

/* Lemma "Airy forms". Each edge is positive on one side of a line through exp(2 pi i / 3) or its conjugate.
 */
static nsd_expr airy_far_form(nsd_branching *piece, nsd_expr e)
{
    if (has_dropped_terms(e))
        return far_form_after_dropping(piece, e);
    nsd_expr z = nsd_argument(e);
    const nsd_parts parts = nsd_parts_of(z);
    nsd_expr level = z->kind == NSD_REAL ? z : nsd_mul(nsd_sqrt(nsd_integer(e->graph, 3)), parts.re);
    nsd_expr height = times_ratio(parts.im, piece->sign_inside(piece, parts.im) < 0 ? -1 : 1, 1);
    const int side = piece->sign_inside(piece, nsd_add(level, height));
    if (side == 0)
        return airy_on_edge(piece, e, height == parts.im ? 1 : -1);
    require_positive(piece, times_ratio(nsd_add(level, height), side, 1));
    if (side < 0) {
        require_positive(piece, nsd_sub(height, level));
        return airy_to_the_left(e, nsd_neg(z));
    }
    return airy_to_the_right(e, !nsd_is_zero(parameter_of(e, 0)), z);
}

#endif
