/* The least of some real numbers. */
#ifdef NSD_ENTRY
NSD_ENTRY(min, NSD_NO_KERNEL, .name = "min", .elsewhere = {"minimum", "fmin"}, .in_arb_of_two = min_in_arb,
          .make_of_two = min_of, .folds = true, .traits = NSD_OF_REALS)
#elif defined NSD_RULES

/* As of_real_ball. */
static void of_real_balls(acb_ptr out, acb_srcptr first, acb_srcptr second,
                          void (*function)(arb_ptr, arb_srcptr, arb_srcptr, slong), slong prec)
{
    if (!acb_is_finite(first) || !acb_is_real(first) || !acb_is_finite(second) || !acb_is_real(second)) {
        acb_indeterminate(out);
        return;
    }
    function(acb_realref(out), acb_realref(first), acb_realref(second), prec);
    arb_zero(acb_imagref(out));
}

static void min_in_arb(acb_ptr out, acb_srcptr first, acb_srcptr second, slong prec)
{
    of_real_balls(out, first, second, arb_min, prec);
}

/* Once the sign is known, the other number cancels from the form. The sign shows that the gap is real. */
static nsd_expr min_of(nsd_expr a, nsd_expr b)
{
    nsd_expr gap = nsd_sub(a, b);
    nsd_expr sum = nsd_add(nsd_is_surely_real(b) ? a : if_real(a), b);
    return nsd_scale(nsd_sub(sum, nsd_mul(gap, sign_of(gap))), (nsd_ratio){1, 2});
}

#endif
