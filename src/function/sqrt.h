/* The square root, which the algebra holds as a power. */
#ifdef NSD_ENTRY
NSD_ENTRY(sqrt, NSD_NO_KERNEL, .name = "sqrt", .reserved = true, .in_arb = acb_sqrt, .make = nsd_sqrt)
#elif defined NSD_RULES

nsd_expr nsd_sqrt(nsd_expr a)
{
    return nsd_power(a, (nsd_ratio){1, 2});
}

#endif
