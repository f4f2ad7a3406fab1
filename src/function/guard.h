/* A guard: 1, but holomorphic only where its argument is off (-inf, 0]. No user can type one. */
#ifdef NSD_ENTRY
NSD_ENTRY(guard, num_guard(z, a), .make = nsd_guard, .operation = NSD_GUARD, .kind = kind_always_real,
          .critical = itself)
#elif defined NSD_RULES

nsd_expr nsd_guard(nsd_expr a)
{
    nsd_expr guard = node(FUNCTION_guard, a);
    if (!nsd_is_constant(a))
        return guard;
    return nsd_constant_is_finite(guard) ? nsd_integer(a->graph, 1) : nsd_undefined(a->graph);
}

#elif defined NUM_IS_BALL

static inline void num_guard(num *z, const num *a)
{
    if (meets_log_cut(a))
        num_set_unknown(z);
    else
        num_set_si(z, 1);
}

#elif defined NUM_IS_DISC

static inline void num_guard(num *z, const num *a)
{
    const bool fails = meets_log_cut(a);
    num_set_si(z, 1);
    if (fails)
        num_widen(z, size_up(INFINITY));
}

#else

#define num_guard(z, a) num_set_si(z, 1)

#endif
