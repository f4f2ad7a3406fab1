/* The logarithm to the base 10. */
#ifdef NSD_ENTRY
NSD_ENTRY(log10, NSD_NO_KERNEL, .name = "log10", .in_arb = log10_in_arb, .make = log10_of)
#elif defined NSD_RULES

static void log_to_base_in_arb(acb_ptr out, acb_srcptr argument, ulong base, slong prec)
{
    arb_t divisor;
    arb_init(divisor);
    arb_log_ui(divisor, base, prec);
    acb_log(out, argument, prec);
    acb_div_arb(out, out, divisor, prec);
    arb_clear(divisor);
}

/* Exact at the powers of the base. */
static nsd_expr log_to_base(nsd_expr a, slong base)
{
    if (a->operation == NSD_RATIONAL && fmpq_sgn(&a->value) > 0) {
        fmpq_t rest;
        fmpz_t factor;
        fmpq_init(rest);
        fmpz_init_set_si(factor, base);
        const slong power = fmpz_remove(fmpq_numref(rest), fmpq_numref(&a->value), factor) -
                            fmpz_remove(fmpq_denref(rest), fmpq_denref(&a->value), factor);
        const bool exact = fmpq_is_one(rest);
        fmpq_clear(rest);
        fmpz_clear(factor);
        if (exact)
            return nsd_integer(a->graph, power);
    }
    return nsd_div(nsd_log(a), nsd_log(nsd_integer(a->graph, base)));
}

static void log10_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    log_to_base_in_arb(out, argument, 10, prec);
}

static nsd_expr log10_of(nsd_expr a)
{
    return log_to_base(a, 10);
}

#endif
