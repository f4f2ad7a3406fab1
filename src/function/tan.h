/* The tangent. */
#ifdef NSD_ENTRY
NSD_ENTRY(tan, num_tan(z, a, prec), .name = "tan", .reserved = true, .in_arb = acb_tan, .make = tan_of,
          .traits = NSD_PERIODIC, .kind = kind_if_odd, .derivative = one_plus_square,
          .quotient = tan_quotient, .critical = tan_critical, .in_exponentials = tan_in_exponentials)
#elif defined NSD_RULES

static nsd_expr tan_of(nsd_expr a)
{
    const nsd_ratio multiple = coefficient_of(a, nsd_pi(a->graph));
    if (nsd_is_zero(a) || (multiple.num != 0 && multiple.den <= 2))
        return nsd_div(nsd_sin(a), nsd_cos(a));
    if (nsd_is_constant(a) && a == half_turns(a->graph, 1, 4))
        return nsd_integer(a->graph, 1);
    return looks_negative(a) ? nsd_neg(tan_of(nsd_neg(a))) : node(FUNCTION_tan, a);
}

static nsd_expr tan_quotient(const nsd_difference *a)
{
    return nsd_div(over_u(a->u, a->quotient, FUNCTION_sin_tail),
                   nsd_mul(nsd_cos(a->value), nsd_cos(a->start)));
}

static nsd_expr tan_critical(nsd_expr a)
{
    return a->kind == NSD_REAL ? nsd_cos(a) : NULL;
}

/* tanh has no waves, and is bounded more sharply as it stands. */
static nsd_expr tan_in_exponentials(nsd_rewriter *self, nsd_expr e, bool waves)
{
    nsd_expr cosine = NULL;
    nsd_expr sine = NULL;
    if (e->kind == NSD_IMAGINARY && waves)
        return NULL;
    return by_euler(&cosine, &sine, self, e, waves) ? nsd_div(sine, cosine) : NULL;
}

#elif defined NUM_IS_BALL

NSD_BALL_FUNCTION(num_tan, acb_tan)

#elif defined NUM_IS_DISC

NSD_CENTRE_FUNCTION(centre_tan, acb_tan, tan, ctan, true)

/* Lemma "discs". */
static inline void num_tan(num *z, const num *a, slong prec)
{
    const size radius = a->radius;
    const size height = size_sub_low(centre_least_imag(&a->at), radius);
    centre_tan(&z->at, &a->at, prec);
    if (size_less(size_up(1), height)) {
        /* Away from the real axis the derivative is below 6 exp(-2 height). */
        const size small = size_exp_minus(size_mul_low(size_up(2), height));
        finish(z, size_mul(size_mul(size_up(6), small), size_less(radius, size_up(1)) ? radius : size_up(1)));
        return;
    }
    const size value = centre_most(&z->at);
    const size step =
        size_div(radius, size_sub_low(size_up(1), size_mul(size_up(0.5), size_mul(radius, radius))));
    const size growth = size_add(size_up(1), size_mul(value, value));
    finish(z, size_div(size_mul(step, growth), size_sub_low(size_up(1), size_mul(value, step))));
}

#elif defined NUM_IS_LANES

static inline void num_tan(num *z, const num *a, slong prec)
{
    (void)prec;
    const reals height = CHOOSE(ABSOLUTE(a->im) > 100, WITH_SIGN_OF(SPREAD(100), a->im), a->im);
    num circular;
    num stretched;
    turn_by(&circular, &a->re, false);
    hyperbolic(&stretched, &height);
    const reals divisor = circular.re * circular.re + stretched.im * stretched.im;
    *z = (num){circular.re * circular.im / divisor, stretched.re * stretched.im / divisor};
}

#elif defined NUM_IS_MP

static inline void num_tan(num *z, const num *a, slong prec)
{
    if (mpfr_cmpabs_ui(IM(a), (unsigned long)mpfr_get_prec(RE(z))) > 0) {
        mpc_set_si_si(z, 0, mpfr_sgn(IM(a)), MPC_RNDNN);
        return;
    }
    num cosine;
    num_init(&cosine, mpfr_get_prec(RE(z)));
    sine_and_cosine(z, &cosine, a);
    num_inv(&cosine, &cosine, prec);
    num_mul(z, z, &cosine, prec);
    num_clear(&cosine);
}

#endif
