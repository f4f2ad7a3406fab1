/* The scaled Tricomi function T(z; a, b) for a > 0, its rest, and its mean P on the cut. No user can type
 * them. */
#ifdef NSD_ENTRY
#define TRICOMI_RULES .kind = kind_if_real, .cut = itself, .critical = itself, .beyond = tricomi_beyond
NSD_ENTRY(tricomi, SPECIAL_KERNEL(NSD_TRICOMI), TRICOMI_RULES, .make_with = tricomi_with,
          .derivative = tricomi_derivative, .on_piece = tricomi_on_piece, .at_zero = tricomi_at_zero,
          .from_limit = tricomi_from_limit)
NSD_ENTRY(tricomi_rest, SPECIAL_KERNEL(NSD_TRICOMI_REST), TRICOMI_RULES, .make_with = tricomi_rest_with,
          .derivative = tricomi_rest_derivative, .at_zero = tricomi_rest_written_out)
NSD_ENTRY(stokes, SPECIAL_KERNEL(NSD_STOKES), TRICOMI_RULES, .make_with = stokes_with,
          .derivative = tricomi_derivative, .at_zero = tricomi_at_zero)
#undef TRICOMI_RULES
#elif defined NSD_RULES

enum { MAX_WRITTEN_DEGREE = 3 };

/* The expansion in 1/z if it ends soon, and otherwise the node. */
static nsd_expr tricomi_or_stokes(int index, nsd_expr z, nsd_expr a, nsd_expr b)
{
    long long degree = MAX_WRITTEN_DEGREE + 1;
    for (int k = 0; k < 2; k++) {
        long long n = 0;
        if (is_whole_number(&n, k == 0 ? a : b) && n <= 0)
            degree = FLINT_MIN(degree, -n);
    }
    if (degree > MAX_WRITTEN_DEGREE) {
        const bool swap = nsd_constant_sign(a) != 1;
        return nsd_is_zero(z) ? nsd_undefined(z->graph)
                              : node_with(index, z, (nsd_expr[]){swap ? b : a, swap ? a : b}, 2);
    }
    nsd_expr term = nsd_integer(z->graph, 1);
    nsd_expr sum = term;
    for (long long k = 0; k < degree; k++) {
        term = nsd_div(mul3(term, plus_ratio(a, k, 1), plus_ratio(b, k, 1)), z);
        term = times_ratio(term, index == FUNCTION_stokes ? 1 : -1, k + 1);
        sum = nsd_add(sum, term);
    }
    return sum;
}

static nsd_expr tricomi_of(nsd_expr z, nsd_expr a, nsd_expr b)
{
    return tricomi_or_stokes(FUNCTION_tricomi, z, a, b);
}

static nsd_expr stokes_of(nsd_expr z, nsd_expr a, nsd_expr b)
{
    return tricomi_or_stokes(FUNCTION_stokes, z, a, b);
}

static nsd_expr tricomi_with(nsd_expr z, const nsd_expr *parameters)
{
    return tricomi_of(z, parameters[0], parameters[1]);
}

static nsd_expr stokes_with(nsd_expr z, const nsd_expr *parameters)
{
    return stokes_of(z, parameters[0], parameters[1]);
}

static nsd_expr tricomi_rest_with(nsd_expr z, const nsd_expr *parameters)
{
    return nsd_is_zero(z) || nsd_is_zero(nsd_mul(parameters[0], parameters[1]))
               ? nsd_undefined(z->graph)
               : node_with(FUNCTION_tricomi_rest, z, parameters, 2);
}

static nsd_expr tricomi_derivative(nsd_expr e)
{
    nsd_expr z = nsd_argument(e);
    nsd_expr a = parameter_of(e, 0);
    nsd_expr b = parameter_of(e, 1);
    nsd_expr next = tricomi_or_stokes(e->index, z, one_plus(a), one_plus(b));
    return times_ratio(mul3(nsd_mul(a, b), nsd_power(z, nsd_whole(-2)), next),
                       e->index == FUNCTION_stokes ? -1 : 1, 1);
}

static nsd_expr tricomi_rest_derivative(nsd_expr e)
{
    nsd_expr z = nsd_argument(e);
    return nsd_div(nsd_sub(e, tricomi_of(z, one_plus(parameter_of(e, 0)), one_plus(parameter_of(e, 1)))), z);
}

static nsd_expr tricomi_from_limit(nsd_expr e)
{
    nsd_expr z = nsd_argument(e);
    const nsd_expr parameters[] = {parameter_of(e, 0), parameter_of(e, 1)};
    return one_plus(
        nsd_neg(nsd_div(mul3(parameters[0], parameters[1], tricomi_rest_with(z, parameters)), z)));
}

static nsd_expr tricomi_rest_written_out(nsd_expr e, nsd_expr z)
{
    nsd_expr a = parameter_of(e, 0);
    nsd_expr b = parameter_of(e, 1);
    return nsd_div(nsd_mul(z, one_plus(nsd_neg(tricomi_of(z, a, b)))), nsd_mul(a, b));
}

static void tricomi_beyond(acb_t out, nsd_expr e, const acb_t ball, slong prec)
{
    nsd_constant values[2] = {0}; /* zeros are initialised balls */
    for (int k = 0; k < 2; k++) {
        nsd_constant_ball(values[k].ball, parameter_of(e, k), FLINT_MAX(prec, 110));
        nsd_constant_round(&values[k]);
    }
    const nsd_special_kind kind = e->index == FUNCTION_tricomi  ? NSD_TRICOMI
                                  : e->index == FUNCTION_stokes ? NSD_STOKES
                                                                : NSD_TRICOMI_REST;
    nsd_special_beyond(out, (nsd_special){kind, 0, (const nsd_constant *[]){values, values + 1}}, ball, prec);
    acb_clear(values[0].ball);
    acb_clear(values[1].ball);
}

/* z^p, or for P the mean of (-z)^p from both sides. */
static nsd_expr power_or_mean(nsd_expr z, nsd_expr p, bool mean)
{
    return mean ? nsd_mul(nsd_pow(z, p), nsd_cos(pi_times(p))) : nsd_pow(z, p);
}

/* Lemma "T at zero". */
static nsd_expr tricomi_at_zero(nsd_expr e, nsd_expr z)
{
    const bool mean = e->index == FUNCTION_stokes;
    const bool swap = nsd_constant_sign(nsd_sub(parameter_of(e, 0), parameter_of(e, 1))) == -1;
    nsd_expr a = parameter_of(e, swap);
    nsd_expr b = parameter_of(e, !swap);
    nsd_expr inner = mean ? nsd_neg(z) : z;
    long long n = 0;
    if (!is_whole_number(&n, nsd_sub(a, b)))
        return nsd_add(nsd_mul(power_or_mean(z, a, mean), frobenius_of(inner, (nsd_expr[]){a, b})),
                       nsd_mul(power_or_mean(z, b, mean), frobenius_of(inner, (nsd_expr[]){b, a})));
    nsd_expr logarithm = nsd_mul(power_or_mean(z, a, mean), nsd_log(z));
    if (mean)
        logarithm = nsd_sub(logarithm, pi_times(nsd_mul(nsd_pow(z, a), nsd_sin(pi_times(a)))));
    return nsd_add(nsd_mul(logarithm, frobenius_log_of(inner, (nsd_expr[]){a, b})),
                   nsd_mul(power_or_mean(z, b, mean), frobenius_plain_of(inner, (nsd_expr[]){a, b})));
}

static bool starts_at_zero(const nsd_branching *piece, nsd_expr z)
{
    bool found = false;
    for (int k = 0; k < NSD_MAX_DIMENSION && !found; k++)
        found = nsd_depends_on(z, k) && (piece->nonnegative >> (unsigned)k & 1U) != 0 &&
                nsd_vanishes(nsd_at(z, k, nsd_integer(z->graph, 0)));
    return found;
}

/* Lemma "Stokes line". */
static nsd_expr tricomi_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr z)
{
    nsd_expr a = parameter_of(e, 0);
    nsd_expr b = parameter_of(e, 1);
    const bool real = z->kind == NSD_REAL;
    if (real ? piece->sign_inside(piece, z) >= 0 : z->kind == NSD_IMAGINARY || starts_at_zero(piece, z)) {
        require_positive(piece, z);
        return tricomi_of(z, a, b);
    }
    nsd_expr w = nsd_neg(z);
    nsd_expr height = nsd_parts_of(z).im;
    const int side = !real && piece->sign_inside(piece, height) < 0 ? -1 : 1;
    require_positive(piece, real ? w : times_ratio(height, side, 1));
    nsd_expr size = mul3(nsd_exp(z), nsd_pow(w, plus_ratio(nsd_add(a, b), -1, 1)),
                         tricomi_of(w, one_plus(nsd_neg(a)), one_plus(nsd_neg(b))));
    nsd_expr jump = times_i(pi_times(mul3(size, reciprocal_of_gamma(a), reciprocal_of_gamma(b))));
    return nsd_add(stokes_of(w, a, b), times_ratio(jump, side, 1));
}

#endif
