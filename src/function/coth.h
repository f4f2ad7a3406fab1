/* The hyperbolic cotangent. */
#ifdef NSD_ENTRY
NSD_ENTRY(coth, NSD_NO_KERNEL, .name = "coth", .in_arb = acb_coth, .make = coth_of)
#elif defined NSD_RULES

static nsd_expr coth_of(nsd_expr a)
{
    return times_i(cot_of(times_i(a)));
}

#endif
