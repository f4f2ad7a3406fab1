/* The inverse sine. */
#ifdef NSD_ENTRY
NSD_ENTRY(asin, NSD_NO_KERNEL, .name = "asin", .elsewhere = {"arcsin"}, .reserved = true, .in_arb = acb_asin,
          .make = asin_of)
#elif defined NSD_RULES

/* The half-angle form leaves the branch points to the square root, whose cut is watched. */
static nsd_expr asin_of(nsd_expr a)
{
    nsd_expr cosine = nsd_sqrt(one_plus(nsd_neg(nsd_power(a, nsd_whole(2)))));
    return nsd_scale(nsd_atan(nsd_div(a, one_plus(cosine))), nsd_whole(2));
}

#endif
