/* The inverse hyperbolic cosine: lemma "acosh and atanh" in docs/proofs-functions.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(acosh, NSD_NO_KERNEL, .name = "acosh", .elsewhere = {"arccosh", "arcosh"}, .in_arb = acb_acosh,
          .make = acosh_of)
#elif defined NSD_RULES

/* The half-angle form leaves the branch point 1 to the square root, and -1 to asinh. */
static nsd_expr acosh_of(nsd_expr a)
{
    nsd_expr half = nsd_sqrt(nsd_scale(nsd_sub(a, nsd_integer(a->graph, 1)), (nsd_ratio){1, 2}));
    return nsd_scale(asinh_of(half), nsd_whole(2));
}

#endif
