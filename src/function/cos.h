/* The cosine, and its tails. */
#ifdef NSD_ENTRY
NSD_ENTRY(cos, num_cos(z, a, prec), .name = "cos", .reserved = true, .in_arb = acb_cos, .make = nsd_cos,
          .operation = NSD_COS, .traits = NSD_PERIODIC | NSD_SINUSOID, .kind = kind_if_even,
          .derivative = cos_derivative, .quotient = cos_quotient, .parts = cos_parts, .exponent = times_i,
          .in_exponentials = cos_in_exponentials)
NSD_ENTRY(cos_tail, num_tail(z, a, cos_series(order), num_cos, prec), TAIL_RULES(cos_series, nsd_cos),
          .traits = NSD_TAIL, .kind = kind_if_even, .derivative = cos_tail_derivative, .exponent = times_i)
#else

static inline nsd_series cos_series(int order)
{
    return (nsd_series){.entire = true, .sign = -1, .step = 2, .first = 0, .order = order};
}

#ifdef NSD_RULES

nsd_expr nsd_cos(nsd_expr a)
{
    return shifted_sine(a, 1);
}

static nsd_expr cos_derivative(nsd_expr e)
{
    return nsd_neg(nsd_sin(nsd_argument(e)));
}

static nsd_expr cos_quotient(const nsd_difference *a)
{
    return sinusoid_quotient(a, nsd_cos(a->start), nsd_neg(nsd_sin(a->start)));
}

static nsd_parts cos_parts(nsd_parts a)
{
    return (nsd_parts){nsd_mul(nsd_cos(a.re), nsd_cos(times_i(a.im))),
                       nsd_neg(nsd_mul(nsd_sin(a.re), over_i(nsd_sin(times_i(a.im)))))};
}

static nsd_expr cos_in_exponentials(nsd_rewriter *self, nsd_expr e, bool waves)
{
    nsd_expr cosine = NULL;
    nsd_expr sine = NULL;
    return by_euler(&cosine, &sine, self, e, waves) ? cosine : NULL;
}

static nsd_expr cos_tail_derivative(nsd_expr e)
{
    return tail_derivative(e, tail(FUNCTION_sin_tail, series_of(e).order + 1, nsd_argument(e)));
}

#elif defined NUM_IS_BALL

static inline void num_cos(num *z, const num *a, slong prec)
{
    ball_cos(z, a, prec);
}

#elif defined NUM_IS_DISC

static inline void num_cos(num *z, const num *a, slong prec)
{
    sine_or_cosine(z, a, true, prec);
}

#elif defined NUM_IS_LANES

static inline void num_cos(num *z, const num *a, slong prec)
{
    (void)prec;
    num circular;
    num stretched;
    turn_by(&circular, &a->re, false);
    hyperbolic(&stretched, &a->im);
    *z = (num){circular.re * stretched.re, -circular.im * stretched.im};
}

#elif defined NUM_IS_MP

static inline void num_cos(num *z, const num *a, slong prec)
{
    (void)prec;
    sine_and_cosine(NULL, z, a);
}

#endif
#endif
