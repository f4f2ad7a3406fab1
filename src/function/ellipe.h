/* The complete elliptic integral E(m): lemma "period" in docs/proofs-classical.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(ellipe, NSD_NO_KERNEL, .name = "ellipe", .elsewhere = {"elliptice"}, .in_arb = acb_elliptic_e,
          .make = ellipe_of)
#elif defined NSD_RULES

/* In this form K - E has the factor m. */
static nsd_expr ellipe_of(nsd_expr m)
{
    nsd_expr complement = one_plus(nsd_neg(m));
    if (nsd_is_zero(complement))
        return m;
    nsd_expr slope = period_of(1, nsd_log(complement));
    return nsd_sub(ellipk_of(m), nsd_mul(m, nsd_add(ellipk_of(m), nsd_scale(slope, nsd_whole(2)))));
}

#endif
