/* The inverse cosine. */
#ifdef NSD_ENTRY
NSD_ENTRY(acos, NSD_NO_KERNEL, .name = "acos", .elsewhere = {"arccos"}, .reserved = true, .in_arb = acb_acos,
          .make = acos_of)
#elif defined NSD_RULES

static nsd_expr acos_of(nsd_expr a)
{
    return nsd_sub(half_turns(a->graph, 1, 2), asin_of(a));
}

#endif
