/* The hyperbolic secant. */
#ifdef NSD_ENTRY
NSD_ENTRY(sech, NSD_NO_KERNEL, .name = "sech", .in_arb = acb_sech, .make = sech_of)
#elif defined NSD_RULES

static nsd_expr sech_of(nsd_expr a)
{
    return reciprocal(cosh_of(a));
}

#endif
