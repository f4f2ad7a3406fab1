/* The complex conjugate: lemma "parts" in docs/proofs.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(conj, num_conj(z, a, prec), .name = "conj", .elsewhere = {"conjugate"}, .in_arb = conj_in_arb,
          .make = conj_of, .traits = NSD_PIECEWISE | NSD_HOMOGENEOUS, .kind = kind_if_odd,
          .on_piece = conj_on_piece)
#else

static inline void conj_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    acb_set_round(out, argument, prec);
    acb_conj(out, out);
}

#ifdef NSD_RULES

static nsd_expr conj_of(nsd_expr a)
{
    if (nsd_is_surely_real(a))
        return a;
    return nsd_is_constant(a) && nsd_constant_is_finite(a) ? nsd_conjugate(a) : node(FUNCTION_conj, a);
}

static nsd_expr conj_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)piece, (void)e;
    return nsd_conjugate(a);
}

#elif defined NUM_IS_BALL

NSD_BALL_FUNCTION(num_conj, conj_in_arb)

#else

#define num_conj(z, a, prec) NSD_NO_KERNEL

#endif
#endif
