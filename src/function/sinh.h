/* The hyperbolic sine. */
#ifdef NSD_ENTRY
NSD_ENTRY(sinh, NSD_NO_KERNEL, .name = "sinh", .reserved = true, .in_arb = acb_sinh, .make = sinh_of)
#elif defined NSD_RULES

static nsd_expr sinh_of(nsd_expr a)
{
    return over_i(nsd_sin(times_i(a)));
}

#endif
