/* The argument if that is real, and otherwise no value: lemma "steps" in docs/proofs-functions.md. No user
   can type one. */
#ifdef NSD_ENTRY
NSD_ENTRY(if_real, num_if_real(z, a, prec), .make = if_real, .traits = NSD_PIECEWISE | NSD_OF_REALS,
          .kind = kind_always_real, .on_piece = if_real_on_piece)
#elif defined NSD_RULES

static nsd_expr if_real(nsd_expr a)
{
    if (nsd_is_surely_real(a))
        return a;
    if (nsd_is_constant(a) && nsd_constant_is_finite(a))
        return as_real_argument(a);
    return looks_negative(a) ? nsd_neg(node(FUNCTION_if_real, nsd_neg(a))) : node(FUNCTION_if_real, a);
}

static nsd_expr if_real_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)piece, (void)e;
    return as_real_argument(a);
}

#elif defined NUM_IS_BALL

static inline void if_real_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    of_real_ball(out, argument, arb_set_round, prec);
}

NSD_BALL_FUNCTION(num_if_real, if_real_in_arb)

#else

#define num_if_real(z, a, prec) NSD_NO_KERNEL

#endif
