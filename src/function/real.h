/* A value that is real, though its form does not show it. No user can type one. */
#ifdef NSD_ENTRY
NSD_ENTRY(real, num_set(z, a), .make = nsd_real, .traits = NSD_IDENTITY, .kind = kind_always_real,
          .quotient = real_quotient)
#elif defined NSD_RULES

nsd_expr nsd_real(nsd_expr a)
{
    if (a->kind == NSD_REAL)
        return a;
    return looks_negative(a) ? nsd_neg(node(FUNCTION_real, nsd_neg(a))) : node(FUNCTION_real, a);
}

static nsd_expr real_quotient(const nsd_difference *a)
{
    return nsd_real(a->quotient);
}

#endif
