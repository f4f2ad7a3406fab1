/* The complete elliptic integral K(m). Its node is the period Q, with K(m) = Q(log(1 - m)), which leaves the
   cut and the singular point to the logarithm. The parameter counts derivatives. */
#ifdef NSD_ENTRY
NSD_ENTRY(ellipk, NSD_NO_KERNEL, .name = "ellipk", .elsewhere = {"elliptick"}, .in_arb = acb_elliptic_k,
          .make = ellipk_of)
NSD_ENTRY(period, num_classical(z, a, NSD_CLASSICAL(nsd_period_family, 0), prec), .make_with = period_with,
          .traits = NSD_CUT_OFF_AXIS, .kind = kind_if_real, .derivative = next_derivative, .cut = period_cut,
          .quotient = period_quotient)
NSD_ENTRY(period_chord, num_classical(z, a, NSD_CLASSICAL(nsd_period_chords, (int)parameters[1]->re), prec),
          .make_with = period_chord_with, .traits = NSD_CUT_OFF_AXIS, .kind = kind_if_real,
          .derivative = next_derivative, .cut = period_cut, .in_exponentials = period_chord_written_out)
#elif defined NSD_RULES

static nsd_expr period_of(int order, nsd_expr a)
{
    if (nsd_is_zero(a) && order < 2)
        return half_turns(a->graph, order == 0 ? 4 : -1, 8);
    return node_of_order(FUNCTION_period, order, a);
}

static nsd_expr period_with(nsd_expr a, const nsd_expr *parameters)
{
    return period_of(whole_parameter(parameters[0]), a);
}

static nsd_expr period_chord_with(nsd_expr h, const nsd_expr *parameters)
{
    if (nsd_is_zero(h) && nsd_is_zero(parameters[0]))
        return period_of(whole_parameter(parameters[1]) + 1, h);
    return node_with(FUNCTION_period_chord, h, parameters, 2);
}

static nsd_expr period_chord_written_out(nsd_rewriter *self, nsd_expr e, bool waves)
{
    nsd_expr h = nsd_rewrite(self, nsd_argument(e));
    const int order = whole_parameter(e->operands[2].node);
    return waves || !nsd_is_zero(e->operands[1].node)
               ? NULL
               : nsd_div(nsd_sub(period_of(order, h), period_of(order, nsd_integer(e->graph, 0))), h);
}

static nsd_expr period_quotient(const nsd_difference *a)
{
    return nsd_is_zero(a->start) ? by_chord(FUNCTION_period_chord, a->outer->operands[1].node, a)
                                 : nsd_undefined(a->u->graph);
}

static nsd_expr period_cut(nsd_expr a)
{
    return one_plus_square(nsd_div(a, half_turns(a->graph, 2, 1)));
}

nsd_expr nsd_reflected_period(nsd_expr e)
{
    const int order = classical_of(e).order;
    nsd_expr minus = nsd_neg(nsd_argument(e));
    nsd_expr sum = nsd_integer(e->graph, 0);
    nsd_ratio weight = nsd_whole(order % 2 == 0 ? 1 : -1);
    for (int k = 0; k <= order; k++) {
        sum = nsd_add(sum, nsd_scale(period_of(order - k, minus), weight));
        weight = nsd_ratio_mul(weight, nsd_ratio_of(order - k, 2LL * (k + 1)));
    }
    return nsd_mul(nsd_exp(nsd_scale(minus, (nsd_ratio){1, 2})), sum);
}

static nsd_expr ellipk_of(nsd_expr m)
{
    return period_of(0, nsd_log(one_plus(nsd_neg(m))));
}

#endif
