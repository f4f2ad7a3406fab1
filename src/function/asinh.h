/* The inverse hyperbolic sine, whose cuts are those of atan: lemma "asinh" in docs/proofs-functions.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(asinh, num_asinh(z, a, prec), .name = "asinh", .elsewhere = {"arcsinh", "arsinh"},
          .in_arb = acb_asinh, .make = asinh_of, .traits = NSD_CUT_OFF_AXIS, .kind = kind_if_odd,
          .derivative = asinh_derivative, .quotient = asinh_quotient, .cut = one_plus_square,
          .critical = asinh_critical, .on_piece = asinh_on_piece, .at_pole = asinh_at_pole,
          .at_infinity = asinh_as_logarithm)
#elif defined NSD_RULES

/* True for either side; it does not cancel if that is the side of `a`. */
static nsd_expr asinh_as_logarithm(nsd_expr a, int side)
{
    nsd_expr sum = nsd_add(nsd_scale(a, nsd_whole(side)), nsd_sqrt(one_plus_square(a)));
    return nsd_scale(nsd_log(sum), nsd_whole(side));
}

static nsd_expr asinh_of(nsd_expr a)
{
    if (nsd_is_zero(a))
        return a;
    const int sign_of_cut =
        nsd_is_constant(a) && a->kind != NSD_REAL ? nsd_constant_sign(one_plus_square(a)) : NSD_SIGN_UNKNOWN;
    if (sign_of_cut == 0)
        return nsd_mul(a, half_turns(a->graph, 1, 2));
    if (sign_of_cut == -1)
        return asinh_as_logarithm(a, nsd_constant_sign(over_i(a)) == -1 ? -1 : 1);
    return looks_negative(a) ? nsd_neg(asinh_of(nsd_neg(a))) : node(FUNCTION_asinh, a);
}

static nsd_expr asinh_derivative(nsd_expr e)
{
    return nsd_power(one_plus_square(nsd_argument(e)), (nsd_ratio){-1, 2});
}

/* Half the difference has the tanh (a - a0) / (cosh + cosh0). */
static nsd_expr asinh_quotient(const nsd_difference *a)
{
    if (a->unconditional && !nsd_is_zero(a->start) && !stays_real(a))
        return nsd_undefined(a->u->graph);
    nsd_expr divisor = nsd_add(nsd_sqrt(one_plus_square(a->value)), nsd_sqrt(one_plus_square(a->start)));
    nsd_expr half = over_u(a->u, times_i(nsd_div(a->quotient, divisor)), FUNCTION_atan_tail);
    return nsd_scale(over_i(half), nsd_whole(2));
}

/* A root of real kind may yet turn imaginary, as that in acosh does. */
static nsd_expr asinh_critical(nsd_expr a)
{
    return nsd_is_surely_real(a) ? NULL : one_plus_square(a);
}

/* Between the branch points the half-angle form keeps the kind, and the digits near 0. */
static nsd_expr asinh_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)e;
    nsd_expr root = piece->off_the_cut(piece, one_plus_square(a), (nsd_ratio){1, 2});
    nsd_expr tangent = nsd_div(times_i(a), one_plus(root));
    if (tangent->kind == NSD_REAL)
        return nsd_scale(over_i(nsd_atan(tangent)), nsd_whole(2));
    const int sign = piece->sign_inside(piece, a->kind == NSD_IMAGINARY ? over_i(a) : a);
    const nsd_ratio side = nsd_whole(sign < 0 ? -1 : 1);
    return nsd_scale(piece->off_the_cut(piece, nsd_add(nsd_scale(a, side), root), nsd_whole(0)), side);
}

static nsd_expr asinh_at_pole(nsd_expr a, nsd_expr residue)
{
    nsd_expr re = nsd_imaginary_part(times_i(residue));
    return asinh_as_logarithm(a, nsd_is_constant(re) && nsd_constant_sign(re) == -1 ? -1 : 1);
}

#else

/* On the right, log(1 + a + a^2 / (1 + cosh)) cancels nowhere. Arb's own form does, near 0 and far out. */
static inline void asinh_on_ball(acb_ptr z, acb_srcptr a, slong prec)
{
    if (acb_is_real(a)) {
        arb_asinh(acb_realref(z), acb_realref(a), prec);
        arb_zero(acb_imagref(z));
        return;
    }
    const slong side = arf_sgn(arb_midref(acb_realref(a))) < 0 ? -1 : 1;
    acb_t sum;
    acb_t root;
    acb_init(sum);
    acb_init(root);
    prec += 8;
    acb_mul_onei(sum, a);
    acb_add_ui(root, sum, 1, prec);
    acb_sqrt(root, root, prec);
    acb_sub_ui(sum, sum, 1, prec);
    acb_neg(sum, sum);
    acb_sqrt(sum, sum, prec);
    acb_mul(root, root, sum, prec);
    acb_add_ui(root, root, 1, prec);
    acb_div(sum, a, root, prec);
    acb_add_si(sum, sum, side, prec);
    acb_mul(sum, sum, a, prec);
    acb_log1p(z, sum, prec);
    acb_mul_si(z, z, side, prec - 8);
    acb_clear(sum);
    acb_clear(root);
}

#if defined NUM_IS_BALL

static inline void asinh_off_cut(acb_ptr z, acb_srcptr a, slong prec)
{
    if (meets_atan_cut(a))
        acb_indeterminate(z);
    else
        asinh_on_ball(z, a, prec);
}

NSD_BALL_FUNCTION(num_asinh, asinh_off_cut)

#elif defined NUM_IS_DISC

NSD_CENTRE_FUNCTION(centre_asinh, asinh_on_ball, asinh, casinh, true)

static inline void num_asinh(num *z, const num *a, slong prec)
{
    const size divisor = size_sqrt_low(least_off_atan_cut(a, prec));
    const size radius = size_is_zero(divisor) ? size_up(INFINITY) : size_div(a->radius, divisor);
    const size height = height_at_slope(a, size_div(size_up(1), divisor));
    centre_asinh(&z->at, &a->at, prec);
    finish_in_box(z, radius, radius, height);
}

#elif defined NUM_IS_LANES

/* Kahan's form, from the roots of 1 - ia and 1 + ia. It neither cancels nor overflows. */
static inline void num_asinh(num *z, const num *a, slong prec)
{
    num p = {1 + a->im, -a->re};
    num q = {1 - a->im, a->re};
    num_sqrt(&p, &p, prec);
    num_sqrt(&q, &q, prec);
    const reals across = p.re * q.re - p.im * q.im;
    const reals sinh_re = p.re * q.im - p.im * q.re;
    reals cosh_re;
    modulus_of(&cosh_re, &(num){SPREAD(1), sinh_re});
    lanes grown = {ABSOLUTE(sinh_re) * (1 + ABSOLUTE(sinh_re) / (1 + cosh_re))};
    EACH_PART(NSD_SLEEF(log1p, u10), grown);
    angle_of(&z->im, &across, &a->im);
    z->re = WITH_SIGN_OF(grown.all, sinh_re);
}

#elif defined NUM_IS_MP

/* The same form as in lanes. */
static inline void num_asinh(num *z, const num *a, slong prec)
{
    num p;
    num_init(&p, mpfr_get_prec(RE(z)));
    num_mul_i(z, a);
    mpc_ui_sub(&p, 1, z, MPC_RNDNN);
    mpc_add_ui(z, z, 1, MPC_RNDNN);
    num_sqrt(&p, &p, prec);
    num_sqrt(z, z, prec);
    SCRATCH(across, z);
    mpfr_fmms(across, RE(&p), RE(z), IM(&p), IM(z), NEAR);
    mpfr_fmms(RE(z), RE(&p), IM(z), IM(&p), RE(z), NEAR);
    mpfr_asinh(RE(z), RE(z), NEAR);
    mpfr_atan2(IM(z), IM(a), across, NEAR);
    num_clear(&p);
}

#endif
#endif
