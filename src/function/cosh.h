/* The hyperbolic cosine. */
#ifdef NSD_ENTRY
NSD_ENTRY(cosh, NSD_NO_KERNEL, .name = "cosh", .reserved = true, .in_arb = acb_cosh, .make = cosh_of)
#elif defined NSD_RULES

static nsd_expr cosh_of(nsd_expr a)
{
    return nsd_cos(times_i(a));
}

#endif
