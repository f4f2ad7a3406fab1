/* The gamma function. Its reciprocal is the node, since that is entire, and the algebra finds poles as the
   zeros of divisors. The parameter counts derivatives. */
#ifdef NSD_ENTRY
NSD_ENTRY(gamma, NSD_NO_KERNEL, .name = "gamma", .elsewhere = {"tgamma"}, .in_arb = acb_gamma,
          .make = gamma_of)
NSD_ENTRY(rgamma, num_classical(z, a, NSD_CLASSICAL(nsd_rgamma_family, 0), prec), .make_with = rgamma_with,
          .kind = kind_if_real, .derivative = next_derivative, .quotient = rgamma_quotient,
          .exponent = rgamma_exponent, .far_form = rgamma_far_form, .far_from = rgamma_far_from)
NSD_ENTRY(rgamma_chord, num_classical(z, a, NSD_CLASSICAL(nsd_rgamma_chords, (int)parameters[1]->re), prec),
          .make_with = rgamma_chord_with, .kind = kind_if_real, .derivative = next_derivative,
          .exponent = rgamma_exponent, .in_exponentials = rgamma_chord_written_out)
NSD_ENTRY(binet, num_classical(z, a, NSD_CLASSICAL(nsd_binet_family, 0), prec), .make_with = binet_with,
          .kind = kind_if_real, .derivative = next_derivative, .cut = itself, .beyond = binet_beyond)
#elif defined NSD_RULES

/* With a larger shift, gamma would overflow doubles before its far form starts. */
enum { MOST_FACTORIAL = 200, MOST_SHIFT = 64 };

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

static nsd_expr rgamma_chord_with(nsd_expr h, const nsd_expr *parameters)
{
    return node_with(FUNCTION_rgamma_chord, h, parameters, 2);
}

static nsd_expr rgamma_chord_written_out(nsd_rewriter *self, nsd_expr e, bool waves)
{
    nsd_expr h = nsd_rewrite(self, nsd_argument(e));
    nsd_expr start = e->operands[2].node;
    return waves || !nsd_is_zero(e->operands[1].node)
               ? NULL
               : nsd_div(nsd_sub(rgamma_of(nsd_add(start, h)), rgamma_of(start)), h);
}

/* From a whole number; from a zero by 1 / Gamma(a) = a / Gamma(a + 1). */
static nsd_expr rgamma_quotient(const nsd_difference *a)
{
    if (classical_of(a->outer).order > 0 || !is_whole(a->start) || is_past(a->start, MOST_FACTORIAL))
        return nsd_undefined(a->u->graph);
    if (whole_parameter(a->start) > 0)
        return by_chord(FUNCTION_rgamma_chord, a->start, a);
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

/* ---- Large arguments: lemma "far form of gamma" in docs/proofs-classical.md ---- */

static nsd_expr binet_with(nsd_expr a, const nsd_expr *parameters)
{
    return nsd_is_zero(a) ? nsd_undefined(a->graph) : node_with(FUNCTION_binet, a, parameters, 1);
}

static void binet_beyond(acb_t out, nsd_expr e, const acb_t ball, slong prec)
{
    (void)nsd_binet_family.beyond(out, classical_of(e), ball, prec);
}

/* The constant terms, unless they would bring a high power; then 0. */
static nsd_expr shift_of(nsd_expr a)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, a);
    nsd_expr sum = nsd_integer(a->graph, 0);
    for (int k = 0; k < terms.count; k++)
        if (nsd_is_constant(terms.items[k]))
            sum = nsd_add(sum, terms.items[k]);
    nsd_list_clear(&terms);
    return is_past(nsd_abs(sum), MOST_SHIFT) ? nsd_integer(a->graph, 0) : sum;
}

static double rgamma_far_from(nsd_expr e)
{
    return 24 + 2 * nsd_constant_double(nsd_abs(shift_of(nsd_expand(nsd_argument(e)))));
}

/* For an argument that runs to the right, up or down. The exponentials of two that differ by a constant
 * cancel. */
static nsd_expr rgamma_far_form(nsd_branching *piece, nsd_expr e)
{
    nsd_graph *graph = e->graph;
    nsd_expr a = nsd_expand(nsd_argument(e));
    nsd_expr shift = shift_of(a);
    nsd_expr large = nsd_sub(a, shift);
    if (classical_of(e).order > 0 || large->kind == NSD_COMPLEX || __builtin_popcount(a->variables) != 1)
        return e;
    const int turns = large->kind == NSD_REAL ? 0 : piece->sign_inside(piece, over_i(large)) < 0 ? -1 : 1;
    nsd_expr length = nsd_mul(large, nsd_power(nsd_imaginary_unit(graph), nsd_whole(-turns)));
    if (piece->sign_inside(piece, length) <= 0)
        return e;
    piece->guards = nsd_mul(piece->guards, nsd_guard(nsd_sub(length, nsd_abs(shift))));
    nsd_expr logarithm = nsd_add(nsd_log(length), times_i(half_turns(graph, turns, 2)));
    nsd_expr power = nsd_sub(a, nsd_fraction(graph, (nsd_ratio){1, 2}));
    nsd_expr ratio = nsd_div(shift, large);
    nsd_expr slow = nsd_mul(power, nsd_mul(ratio, tail(FUNCTION_log_tail, 1, ratio)));
    nsd_expr exponent = nsd_expand(nsd_sub(a, nsd_add(nsd_mul(power, logarithm), slow)));
    return nsd_div(nsd_exp(nsd_sub(exponent, node_of_order(FUNCTION_binet, 0, a))),
                   nsd_sqrt(half_turns(graph, 2, 1)));
}

#endif
