/* The greatest of some real numbers. */
#ifdef NSD_ENTRY
NSD_ENTRY(max, NSD_NO_KERNEL, .name = "max", .elsewhere = {"maximum", "fmax"}, .in_arb_of_two = max_in_arb,
          .make_of_two = max_of, .folds = true, .traits = NSD_OF_REALS)
#elif defined NSD_RULES

static void max_in_arb(acb_ptr out, acb_srcptr first, acb_srcptr second, slong prec)
{
    of_real_balls(out, first, second, arb_max, prec);
}

static nsd_expr max_of(nsd_expr a, nsd_expr b)
{
    return nsd_neg(min_of(nsd_neg(a), nsd_neg(b)));
}

#endif
