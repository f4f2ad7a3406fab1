/* The sine, its tails, and what the cosine and the tangent share with it. */
#ifdef NSD_ENTRY
NSD_ENTRY(sin, num_sin(z, a, prec), .name = "sin", .reserved = true, .in_arb = acb_sin, .make = nsd_sin,
          .operation = NSD_SIN, .traits = NSD_PERIODIC | NSD_SINUSOID, .kind = kind_if_odd,
          .derivative = sin_derivative, .quotient = sin_quotient, .parts = sin_parts, .exponent = times_i,
          .in_exponentials = sin_in_exponentials)
NSD_ENTRY(sin_tail, num_tail(z, a, sin_series(order), num_sin, prec), TAIL_RULES(sin_series, nsd_sin),
          .traits = NSD_TAIL, .kind = kind_if_even, .derivative = sin_tail_derivative, .exponent = times_i)
#else

static inline nsd_series sin_series(int order)
{
    return (nsd_series){.entire = true, .sign = -1, .step = 2, .first = 1, .order = order};
}

#ifdef NSD_RULES

/* sin(k pi / 12) for 0 < k < 24, if k is a multiple of 2 or 3. */
static nsd_expr sine_of_twelfths(nsd_graph *graph, long long k)
{
    static const int four_squares[] = {0, 0, 1, 2, 3, 0, 4};
    nsd_expr size =
        nsd_sqrt(nsd_fraction(graph, nsd_ratio_of(four_squares[k % 12 <= 6 ? k % 12 : 12 - k % 12], 4)));
    return k > 12 ? nsd_neg(size) : size;
}

/* sin(a + quarter_turns * pi / 2). */
static nsd_expr shifted_sine(nsd_expr a, long long quarter_turns)
{
    nsd_graph *graph = a->graph;
    const nsd_ratio multiple = coefficient_of(a, nsd_pi(graph));
    if ((multiple.den == 3 || multiple.den == 4 || multiple.den == 6) &&
        a == nsd_scale(nsd_pi(graph), multiple))
        return sine_of_twelfths(graph,
                                ((multiple.num * (12 / multiple.den) + 6 * quarter_turns) % 24 + 24) % 24);
    if (multiple.num != 0 && multiple.den <= 2) {
        a = nsd_sub(a, nsd_scale(nsd_pi(graph), multiple));
        quarter_turns += multiple.num * (2 / multiple.den);
    }
    quarter_turns = (quarter_turns % 4 + 4) % 4;
    const bool cosine = quarter_turns % 2 == 1;
    bool negative = quarter_turns >= 2;
    if (looks_negative(a)) {
        a = nsd_neg(a);
        negative = cosine ? negative : !negative;
    }
    nsd_expr value =
        nsd_is_zero(a) ? nsd_integer(graph, cosine) : node(cosine ? FUNCTION_cos : FUNCTION_sin, a);
    return negative ? nsd_neg(value) : value;
}

nsd_expr nsd_sin(nsd_expr a)
{
    return shifted_sine(a, 0);
}

static nsd_expr sin_derivative(nsd_expr e)
{
    return nsd_cos(nsd_argument(e));
}

/* The addition theorem, for a sinusoid with this value and this slope at the start. */
static nsd_expr sinusoid_quotient(const nsd_difference *a, nsd_expr value, nsd_expr slope)
{
    nsd_expr step = nsd_mul(a->u, a->quotient);
    nsd_expr odd = over_u(a->u, a->quotient, FUNCTION_sin_tail);
    nsd_expr even = mul3(step, a->quotient, tail(FUNCTION_cos_tail, 2, step));
    return nsd_sub(nsd_mul(slope, odd), nsd_mul(value, even));
}

static nsd_expr sin_quotient(const nsd_difference *a)
{
    return sinusoid_quotient(a, nsd_sin(a->start), nsd_cos(a->start));
}

static nsd_parts sin_parts(nsd_parts a)
{
    return (nsd_parts){nsd_mul(nsd_sin(a.re), nsd_cos(times_i(a.im))),
                       nsd_mul(nsd_cos(a.re), over_i(nsd_sin(times_i(a.im))))};
}

/* The cosine and the sine of the argument of `e`, in exponentials. False for waves that are to stay. */
static bool by_euler(nsd_expr *cosine, nsd_expr *sine, nsd_rewriter *self, nsd_expr e, bool waves)
{
    if (nsd_argument(e)->kind == NSD_REAL && !waves)
        return false;
    nsd_expr exponent = nsd_expand(times_i(nsd_rewrite(self, nsd_argument(e))));
    nsd_expr up = nsd_exp(exponent);
    nsd_expr down = nsd_exp(nsd_neg(exponent));
    *sine = nsd_scale(times_i(nsd_sub(down, up)), (nsd_ratio){1, 2});
    *cosine = nsd_scale(nsd_add(up, down), (nsd_ratio){1, 2});
    return true;
}

static nsd_expr sin_in_exponentials(nsd_rewriter *self, nsd_expr e, bool waves)
{
    nsd_expr cosine = NULL;
    nsd_expr sine = NULL;
    return by_euler(&cosine, &sine, self, e, waves) ? sine : NULL;
}

static nsd_expr sin_tail_derivative(nsd_expr e)
{
    return tail_derivative(e, tail(FUNCTION_cos_tail, series_of(e).order + 1, nsd_argument(e)));
}

#elif defined NUM_IS_BALL

static inline void num_sin(num *z, const num *a, slong prec)
{
    ball_sin(z, a, prec);
}

#elif defined NUM_IS_DISC

/* Lemma "discs". */
static inline void sine_or_cosine(num *z, const num *a, bool cosine, slong prec)
{
    const size reach = a->radius;
    const size height = size_sinh(size_add(centre_most_imag(&a->at), a->height));
    const size most = size_is_finite(reach) ? size_add(size_up(1), height) : reach;
    const bool real = centre_is_real(&a->at);
    size radius = size_up(INFINITY);
    if (size_less(reach, size_up(4))) {
        centre other;
        centre_init(&other);
        const size half = size_sinh(size_mul(reach, size_up(0.5)));
        const size even = size_mul(size_up(2), size_mul(half, half));
        centre_sin_cos(cosine ? &other : &z->at, cosine ? &z->at : &other, &a->at, prec);
        radius = size_dot(centre_most(&other), size_sinh(reach), centre_most(&z->at), even);
        centre_clear(&other);
    }
    if (size_less(radius, most)) {
        finish_in_box(z, radius, radius, real ? height : radius);
        return;
    }
    centre_set_d(&z->at, 0, 0);
    finish_in_box(z, most, most, height);
}

static inline void num_sin(num *z, const num *a, slong prec)
{
    sine_or_cosine(z, a, false, prec);
}

#elif defined NUM_IS_LANES

/* cosh in `re`, and sinh in `im`. */
static inline void hyperbolic(num *z, const reals *x)
{
    if (all_zero(x)) {
        *z = (num){SPREAD(1), *x};
        return;
    }
    lanes grown = {ABSOLUTE(*x)};
    EACH_PART(NSD_SLEEF(expm1, u10), grown);
    const reals shrunk = 1 / (1 + grown.all);
    *z = (num){0.5 * (1 + grown.all + shrunk), WITH_SIGN_OF(0.5 * grown.all * (1 + shrunk), *x)};
}

static inline void num_sin(num *z, const num *a, slong prec)
{
    (void)prec;
    num circular;
    num stretched;
    turn_by(&circular, &a->re, false);
    hyperbolic(&stretched, &a->im);
    *z = (num){circular.im * stretched.re, circular.re * stretched.im};
}

#elif defined NUM_IS_MP

/* Either output may be NULL, or the input. */
static inline void sine_and_cosine(num *sine, num *cosine, const num *a)
{
    SCRATCH(s, a);
    SCRATCH(c, a);
    SCRATCH(odd, a);
    SCRATCH(even, a);
    circular(s, c, RE(a));
    const bool below = mpfr_sgn(IM(a)) < 0;
    mpfr_abs(odd, IM(a), NEAR);
    mpfr_expm1(odd, odd, NEAR);
    mpfr_add_ui(even, odd, 1, NEAR);
    mpfr_div(even, odd, even, NEAR); /* 1 - exp(-|y|) */
    mpfr_add(odd, odd, even, NEAR);
    mpfr_div_2ui(odd, odd, 1, NEAR);
    mpfr_ui_sub(even, 1, even, NEAR);
    mpfr_add(even, even, odd, NEAR);
    mpfr_setsign(odd, odd, below, NEAR);
    if (sine != NULL) {
        mpfr_mul(RE(sine), s, even, NEAR);
        mpfr_mul(IM(sine), c, odd, NEAR);
    }
    if (cosine != NULL) {
        mpfr_mul(RE(cosine), c, even, NEAR);
        mpfr_mul(IM(cosine), s, odd, NEAR);
        mpfr_neg(IM(cosine), IM(cosine), NEAR);
    }
}

static inline void num_sin(num *z, const num *a, slong prec)
{
    (void)prec;
    sine_and_cosine(z, NULL, a);
}

#endif
#endif
