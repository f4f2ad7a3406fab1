/* The sign of a real number, which is 0 at 0: lemma "steps" in docs/proofs-functions.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(sign, num_sign(z, a, prec), .name = "sign", .elsewhere = {"sgn"}, .in_arb = sign_in_arb,
          .make = sign_of, .traits = NSD_PIECEWISE | NSD_OF_REALS, .kind = kind_always_real,
          .critical = itself, .on_piece = sign_on_piece, .beyond = sign_beyond)
#else

/* Applies a function of real balls, where the ball is proved to be one. */
static inline void of_real_ball(acb_ptr out, acb_srcptr argument,
                                void (*function)(arb_ptr, arb_srcptr, slong), slong prec)
{
    if (!acb_is_finite(argument) || !acb_is_real(argument)) {
        acb_indeterminate(out);
        return;
    }
    function(acb_realref(out), acb_realref(argument), prec);
    arb_zero(acb_imagref(out));
}

static inline void sign_of_real(arb_ptr out, arb_srcptr argument, slong prec)
{
    (void)prec;
    arb_sgn(out, argument);
}

static inline void sign_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    of_real_ball(out, argument, sign_of_real, prec);
}

#ifdef NSD_RULES

static nsd_expr sign_of(nsd_expr a)
{
    const int sign = nsd_is_constant(a) ? nsd_constant_sign(a) : NSD_SIGN_UNKNOWN;
    if (sign != NSD_SIGN_UNKNOWN)
        return nsd_integer(a->graph, sign);
    return looks_negative(a) ? nsd_neg(node(FUNCTION_sign, nsd_neg(a))) : node(FUNCTION_sign, a);
}

/* The argument in a form of real kind, or undefined. The piece guards its cuts. */
static nsd_expr as_real_argument(nsd_expr a)
{
    if (a->kind == NSD_REAL)
        return a;
    const nsd_parts parts = nsd_parts_of(a);
    return nsd_vanishes(parts.im) ? parts.re : nsd_undefined(a->graph);
}

static nsd_expr sign_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)e;
    a = as_real_argument(a);
    if (nsd_is_undefined(a) || nsd_vanishes(a))
        return nsd_scale(a, nsd_whole(0));
    const nsd_ratio sign = nsd_whole(piece->sign_inside(piece, a) < 0 ? -1 : 1);
    piece->guards = nsd_mul(piece->guards, nsd_guard(nsd_scale(a, sign))); /* guard: sign */
    return nsd_fraction(a->graph, sign);
}

static void sign_beyond(acb_t out, nsd_expr e, const acb_t ball, slong prec)
{
    (void)e;
    sign_in_arb(out, ball, prec);
}

#elif defined NUM_IS_BALL

NSD_BALL_FUNCTION(num_sign, sign_in_arb)

#else

#define num_sign(z, a, prec) NSD_NO_KERNEL

#endif
#endif
