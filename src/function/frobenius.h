/* The entire series in which the scaled Tricomi function is written near 0: lemma "T at zero". */
#ifdef NSD_ENTRY
#define FROBENIUS_RULES                                                                                      \
    .traits = NSD_TAIL, .kind = kind_if_real, .derivative = frobenius_derivative, .exponent = itself,        \
    .far_from = frobenius_reach
NSD_ENTRY(frobenius, SPECIAL_KERNEL(NSD_FROBENIUS), .make_with = frobenius_of, FROBENIUS_RULES)
NSD_ENTRY(frobenius_log, SPECIAL_KERNEL(NSD_FROBENIUS_LOG), .make_with = frobenius_log_of, FROBENIUS_RULES)
NSD_ENTRY(frobenius_plain, SPECIAL_KERNEL(NSD_FROBENIUS_PLAIN), .make_with = frobenius_plain_of,
          FROBENIUS_RULES)
#undef FROBENIUS_RULES
#elif defined NSD_RULES

/* True if 1 / Gamma vanishes there. */
static bool is_pole_of_gamma(nsd_expr x)
{
    long long n = 0;
    return is_whole_number(&n, x) && n <= 0;
}

static nsd_expr series_if_defined(int index, nsd_expr z, const nsd_expr *parameters)
{
    long long n = 0;
    const bool whole = is_whole_number(&n, nsd_sub(parameters[0], parameters[1]));
    if (index == FUNCTION_frobenius ? whole : !whole || n < 0 || nsd_constant_sign(parameters[0]) != 1)
        return nsd_undefined(z->graph);
    if (index != FUNCTION_frobenius_plain && is_pole_of_gamma(parameters[1]))
        return nsd_integer(z->graph, 0);
    return node_with(index, z, parameters, 2);
}

static nsd_expr frobenius_of(nsd_expr z, const nsd_expr *parameters)
{
    return series_if_defined(FUNCTION_frobenius, z, parameters);
}

static nsd_expr frobenius_log_of(nsd_expr z, const nsd_expr *parameters)
{
    return series_if_defined(FUNCTION_frobenius_log, z, parameters);
}

static nsd_expr frobenius_plain_of(nsd_expr z, const nsd_expr *parameters)
{
    return series_if_defined(FUNCTION_frobenius_plain, z, parameters);
}

/* From the derivative of T, term by term. */
static nsd_expr frobenius_derivative(nsd_expr e)
{
    nsd_expr z = nsd_argument(e);
    nsd_expr a = parameter_of(e, 0);
    nsd_expr b = parameter_of(e, 1);
    nsd_expr next = mul3(a, b, e->function->make_with(z, (nsd_expr[]){one_plus(a), one_plus(b)}));
    if (e->index != FUNCTION_frobenius_plain)
        return nsd_div(nsd_sub(next, nsd_mul(a, e)), z);
    nsd_expr from_log = nsd_mul(nsd_pow(z, nsd_sub(a, b)), frobenius_log_of(z, (nsd_expr[]){a, b}));
    return nsd_div(nsd_sub(next, nsd_add(nsd_mul(b, e), from_log)), z);
}

/* Further out they would hide waves. */
static double frobenius_reach(nsd_expr e)
{
    (void)e;
    return 4;
}

#endif
