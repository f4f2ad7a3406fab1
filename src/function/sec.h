/* The secant. */
#ifdef NSD_ENTRY
NSD_ENTRY(sec, NSD_NO_KERNEL, .name = "sec", .in_arb = acb_sec, .make = sec_of)
#elif defined NSD_RULES

static nsd_expr sec_of(nsd_expr a)
{
    return reciprocal(nsd_cos(a));
}

#endif
