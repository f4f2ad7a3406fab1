/* The real part: lemma "parts" in docs/proofs.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(re, num_re(z, a, prec), .name = "re", .elsewhere = {"real"}, .in_arb = re_in_arb, .make = re_of,
          .traits = NSD_PIECEWISE | NSD_HOMOGENEOUS, .kind = kind_always_real, .on_piece = re_on_piece)
#else

static inline void re_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    acb_set_round_arb(out, acb_realref(argument), prec);
}

#ifdef NSD_RULES

static nsd_expr re_of(nsd_expr a)
{
    if (nsd_is_surely_real(a))
        return a;
    return nsd_is_constant(a) && nsd_constant_is_finite(a) ? nsd_parts_of(a).re : node(FUNCTION_re, a);
}

static nsd_expr re_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)piece, (void)e;
    return nsd_parts_of(a).re;
}

#elif defined NUM_IS_BALL

NSD_BALL_FUNCTION(num_re, re_in_arb)

#else

#define num_re(z, a, prec) NSD_NO_KERNEL

#endif
#endif
