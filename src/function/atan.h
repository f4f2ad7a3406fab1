/* The inverse tangent, and its tails. Its cuts run outwards from i and -i. */
#ifdef NSD_ENTRY
NSD_ENTRY(atan, num_atan(z, a, prec), .name = "atan", .elsewhere = {"arctan"}, .reserved = true,
          .in_arb = acb_atan, .make = nsd_atan, .traits = NSD_CUT_OFF_AXIS, .kind = kind_if_odd,
          .derivative = atan_derivative, .quotient = atan_quotient, .cut = one_plus_square,
          .critical = atan_critical, .on_piece = atan_in_logarithms, .at_pole = atan_at_pole,
          .at_infinity = atan_at_infinity)
NSD_ENTRY(atan_tail, num_tail(z, a, atan_series(order), num_atan, prec), TAIL_RULES(atan_series, nsd_atan),
          .traits = NSD_TAIL, .kind = kind_if_even, .derivative = atan_tail_derivative,
          .cut = one_plus_square)
#else

static inline nsd_series atan_series(int order)
{
    return (nsd_series){.entire = false, .sign = -1, .step = 2, .first = 1, .order = order};
}

#ifdef NSD_RULES

nsd_expr nsd_atan(nsd_expr a)
{
    if (nsd_is_zero(a))
        return a;
    if (a == nsd_integer(a->graph, 1))
        return half_turns(a->graph, 1, 4);
    return looks_negative(a) ? nsd_neg(nsd_atan(nsd_neg(a))) : node(FUNCTION_atan, a);
}

static nsd_expr atan_derivative(nsd_expr e)
{
    return reciprocal(one_plus_square(nsd_argument(e)));
}

static nsd_expr atan_quotient(const nsd_difference *a)
{
    if (nsd_is_zero(a->start))
        return over_u(a->u, a->quotient, FUNCTION_atan_tail);
    const bool real = stays_real(a);
    if (a->unconditional && !real)
        return nsd_undefined(a->u->graph);
    /* The angle between (1, a0) and (1, a), by the half-angle form, which holds below pi. Off the axis
       their lengths need a root each: lemma "complex angles" in docs/proofs-functions.md. */
    nsd_expr divisor = one_plus(nsd_mul(a->value, a->start));
    nsd_expr root = real ? nsd_sqrt(nsd_add(nsd_power(divisor, nsd_whole(2)),
                                            nsd_power(nsd_mul(a->u, a->quotient), nsd_whole(2))))
                         : nsd_mul(nsd_sqrt(one_plus_square(a->value)), nsd_sqrt(one_plus_square(a->start)));
    nsd_expr half = over_u(a->u, nsd_div(a->quotient, nsd_add(divisor, root)), FUNCTION_atan_tail);
    return nsd_scale(half, nsd_whole(2));
}

static nsd_expr atan_critical(nsd_expr a)
{
    return a->kind != NSD_REAL ? one_plus_square(a) : NULL;
}

static nsd_expr atan_in_logarithms(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)e;
    nsd_expr first = piece->off_the_cut(piece, one_plus(over_i(a)), nsd_whole(0));
    nsd_expr second = piece->off_the_cut(piece, one_plus(times_i(a)), nsd_whole(0));
    return nsd_scale(times_i(nsd_sub(first, second)), (nsd_ratio){1, 2});
}

/* The half-angle form has an argument that stays bounded. */
static nsd_expr atan_at_pole(nsd_expr a, nsd_expr residue)
{
    (void)residue;
    if (!nsd_is_surely_real(a))
        return NULL;
    return nsd_scale(nsd_atan(nsd_div(a, one_plus(nsd_sqrt(one_plus_square(a))))), nsd_whole(2));
}

static nsd_expr atan_at_infinity(nsd_expr a, int side)
{
    return nsd_sub(half_turns(a->graph, side, 2), nsd_atan(reciprocal(a)));
}

static nsd_expr atan_tail_derivative(nsd_expr e)
{
    return tail_derivative(e, atan_derivative(e));
}

#elif defined NUM_IS_BALL

static inline bool meets_atan_cut(acb_srcptr a)
{
    mag_t height;
    mag_init(height);
    arb_get_mag(height, acb_imagref(a));
    const bool meets =
        !acb_is_finite(a) || (arb_contains_zero(acb_realref(a)) && mag_cmp_2exp_si(height, 0) >= 0);
    mag_clear(height);
    return meets;
}

static inline void atan_off_cut(acb_ptr z, acb_srcptr a, slong prec)
{
    if (meets_atan_cut(a))
        acb_indeterminate(z);
    else
        acb_atan(z, a, prec);
}

NSD_BALL_FUNCTION(num_atan, atan_off_cut)

#elif defined NUM_IS_DISC

NSD_CENTRE_FUNCTION(centre_atan, acb_atan, atan, catan, true)

/* A lower bound on |1 + z^2| over the disc; zero unless the disc keeps off the cuts: lemma "discs". */
static inline size least_off_atan_cut(const num *a, slong prec)
{
    const bool clear =
        size_less(centre_most_imag(&a->at), size_up(1)) || size_less(a->radius, centre_least_real(&a->at));
    num pole;
    num_init(&pole, prec);
    size least = size_up(1);
    for (int side = -1; side <= 1; side += 2) {
        centre_set_d(&pole.at, 0, side);
        pole.radius = pole.width = pole.height = size_up(0);
        num_sub(&pole, a, &pole, prec);
        least = size_mul_low(least, disc_least(&pole));
    }
    num_clear(&pole);
    return clear ? least : size_up(0);
}

static inline void num_atan(num *z, const num *a, slong prec)
{
    const size divisor = least_off_atan_cut(a, prec);
    const size radius = size_is_zero(divisor) ? size_up(INFINITY) : size_div(a->radius, divisor);
    const size height = height_at_slope(a, size_div(size_up(1), divisor));
    centre_atan(&z->at, &a->at, prec);
    finish_in_box(z, radius, radius, height);
}

#elif defined NUM_IS_LANES

static inline void num_atan(num *z, const num *a, slong prec)
{
    (void)prec;
    const reals across = (1 - a->im) * (1 + a->im) - a->re * a->re;
    const reals up = 2 * a->re;
    const reals gap = 1 - ABSOLUTE(a->im);
    lanes ratio = {4 * ABSOLUTE(a->im) / (gap * gap + a->re * a->re)};
    EACH_PART(NSD_SLEEF(log1p, u10), ratio);
    const reals imaginary = WITH_SIGN_OF(0.25 * ratio.all, a->im);
    angle_of(&z->re, &across, &up);
    *z = (num){0.5 * z->re, imaginary};
}

#elif defined NUM_IS_MP

static inline void num_atan(num *z, const num *a, slong prec)
{
    (void)prec;
    SCRATCH(gap, z);
    SCRATCH(square, z);
    SCRATCH(across, z);
    SCRATCH(height, z);
    const bool below = mpfr_sgn(IM(a)) < 0;
    mpfr_abs(height, IM(a), NEAR);
    mpfr_ui_sub(gap, 1, height, NEAR);
    mpfr_sqr(square, RE(a), NEAR);
    mpfr_add_ui(across, height, 1, NEAR);
    mpfr_fms(across, across, gap, square, NEAR);
    mpfr_fma(gap, gap, gap, square, NEAR);
    mpfr_mul_2ui(RE(z), RE(a), 1, NEAR);
    mpfr_atan2(RE(z), RE(z), across, NEAR);
    mpfr_div_2ui(RE(z), RE(z), 1, NEAR);
    mpfr_mul_2ui(height, height, 2, NEAR);
    mpfr_div(height, height, gap, NEAR);
    mpfr_log1p(height, height, NEAR);
    mpfr_div_2ui(height, height, 2, NEAR);
    mpfr_setsign(IM(z), height, below, NEAR);
}

#endif
#endif
