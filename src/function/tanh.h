/* The hyperbolic tangent. */
#ifdef NSD_ENTRY
NSD_ENTRY(tanh, NSD_NO_KERNEL, .name = "tanh", .reserved = true, .in_arb = acb_tanh, .make = tanh_of)
#elif defined NSD_RULES

static nsd_expr tanh_of(nsd_expr a)
{
    return over_i(tan_of(times_i(a)));
}

#endif
