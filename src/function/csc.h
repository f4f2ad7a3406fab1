/* The cosecant. */
#ifdef NSD_ENTRY
NSD_ENTRY(csc, NSD_NO_KERNEL, .name = "csc", .elsewhere = {"cosec"}, .in_arb = acb_csc, .make = csc_of)
#elif defined NSD_RULES

static nsd_expr csc_of(nsd_expr a)
{
    return reciprocal(nsd_sin(a));
}

#endif
