/* A real constant with inputs, which is then never multiplied out. No user can type one. */
#ifdef NSD_ENTRY
NSD_ENTRY(held, num_set(z, a), .make = nsd_held, .traits = NSD_IDENTITY, .kind = kind_if_real)
#elif defined NSD_RULES

nsd_expr nsd_held(nsd_expr a)
{
    if (a->inputs == 0 || !nsd_is_constant(a) || a->kind != NSD_REAL || a->operation == NSD_INPUT ||
        a->operation == NSD_FUNCTION)
        return a;
    return looks_negative(a) ? nsd_neg(node(FUNCTION_held, nsd_neg(a))) : node(FUNCTION_held, a);
}

#endif
