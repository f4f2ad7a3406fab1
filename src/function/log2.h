/* The logarithm to the base 2. */
#ifdef NSD_ENTRY
NSD_ENTRY(log2, NSD_NO_KERNEL, .name = "log2", .in_arb = log2_in_arb, .make = log2_of)
#elif defined NSD_RULES

static void log2_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    log_to_base_in_arb(out, argument, 2, prec);
}

static nsd_expr log2_of(nsd_expr a)
{
    return log_to_base(a, 2);
}

#endif
