/* The modulus. */
#ifdef NSD_ENTRY
NSD_ENTRY(abs, num_abs(z, a, prec), .name = "abs", .elsewhere = {"fabs"}, .reserved = true,
          .in_arb = abs_in_arb, .make = nsd_abs, .traits = NSD_PIECEWISE | NSD_NONNEGATIVE | NSD_HOMOGENEOUS,
          .kind = kind_always_real, .critical = itself, .on_piece = abs_on_piece)
#else

static inline void abs_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    acb_abs(acb_realref(out), argument, prec);
    arb_zero(acb_imagref(out));
}

#ifdef NSD_RULES

nsd_expr nsd_abs(nsd_expr a)
{
    const int sign = nsd_is_constant(a) ? nsd_constant_sign(a) : NSD_SIGN_UNKNOWN;
    if (sign != NSD_SIGN_UNKNOWN)
        return sign < 0 ? nsd_neg(a) : a;
    return node(FUNCTION_abs, looks_negative(a) ? nsd_neg(a) : a);
}

/* Lemma "branches". */
static nsd_expr abs_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)e;
    if (a->kind == NSD_COMPLEX) {
        nsd_expr conjugate = nsd_conjugate(a);
        nsd_expr re = nsd_expand(nsd_add(a, conjugate));
        nsd_expr im = nsd_expand(times_i(nsd_sub(a, conjugate)));
        nsd_expr square = nsd_add(nsd_power(re, nsd_whole(2)), nsd_power(im, nsd_whole(2)));
        /* Conjugation needs the cuts inside `a` to be avoided, also where the square has lost them. */
        piece->guards = nsd_mul(piece->guards, nsd_guard(one_plus(nsd_mul(a, conjugate))));
        return nsd_scale(nsd_sqrt(square), (nsd_ratio){1, 2});
    }
    if (a->kind == NSD_IMAGINARY)
        a = times_i(a);
    if (nsd_is_surely_nonnegative(a, piece->nonnegative))
        return a;
    if (piece->sign_inside(piece, a) < 0)
        a = nsd_neg(a);
    piece->guards = nsd_mul(piece->guards, nsd_guard(a));
    return a;
}

#elif defined NUM_IS_BALL

NSD_BALL_FUNCTION(num_abs, abs_in_arb)

#else

#define num_abs(z, a, prec) NSD_NO_KERNEL /* a tape holds no piecewise function */

#endif
#endif
