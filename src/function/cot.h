/* The cotangent. */
#ifdef NSD_ENTRY
NSD_ENTRY(cot, NSD_NO_KERNEL, .name = "cot", .elsewhere = {"cotan"}, .in_arb = acb_cot, .make = cot_of)
#elif defined NSD_RULES

/* The tangent has poles on the real axis; far from it, the sine and the cosine overflow. */
static nsd_expr cot_of(nsd_expr a)
{
    return a->kind == NSD_REAL || nsd_is_constant(a) ? nsd_div(nsd_cos(a), nsd_sin(a))
                                                     : reciprocal(tan_of(a));
}

#endif
