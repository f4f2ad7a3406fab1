/* sin(z) / z, which is 1 at 0. */
#ifdef NSD_ENTRY
NSD_ENTRY(sinc, NSD_NO_KERNEL, .name = "sinc", .in_arb = acb_sinc, .make = sinc_of)
#elif defined NSD_RULES

static nsd_expr sinc_of(nsd_expr a)
{
    return tail(FUNCTION_sin_tail, 1, a);
}

#endif
