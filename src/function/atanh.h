/* The inverse hyperbolic tangent: lemma "acosh and atanh" in docs/proofs-functions.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(atanh, NSD_NO_KERNEL, .name = "atanh", .elsewhere = {"arctanh", "artanh"}, .in_arb = acb_atanh,
          .make = atanh_of)
#elif defined NSD_RULES

/* A constant on the cut takes logarithms, which have a ball there. */
static nsd_expr atanh_of(nsd_expr a)
{
    const int sign_of_cut = nsd_is_constant(a) ? nsd_constant_sign(one_plus_square(times_i(a))) : 1;
    if (sign_of_cut == 1 || sign_of_cut == NSD_SIGN_UNKNOWN)
        return over_i(nsd_atan(times_i(a)));
    return nsd_scale(nsd_sub(nsd_log(one_plus(a)), nsd_log(one_plus(nsd_neg(a)))), (nsd_ratio){1, 2});
}

#endif
