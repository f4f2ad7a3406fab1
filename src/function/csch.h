/* The hyperbolic cosecant. */
#ifdef NSD_ENTRY
NSD_ENTRY(csch, NSD_NO_KERNEL, .name = "csch", .elsewhere = {"cosech"}, .in_arb = acb_csch, .make = csch_of)
#elif defined NSD_RULES

static nsd_expr csch_of(nsd_expr a)
{
    return reciprocal(sinh_of(a));
}

#endif
