/* The imaginary part. */
#ifdef NSD_ENTRY
NSD_ENTRY(im, NSD_NO_KERNEL, .name = "im", .elsewhere = {"imag"}, .in_arb = im_in_arb, .make = im_of)
#elif defined NSD_RULES

static void im_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    acb_set_round_arb(out, acb_imagref(argument), prec);
}

static nsd_expr im_of(nsd_expr a)
{
    return nsd_is_surely_real(a) ? nsd_integer(a->graph, 0) : re_of(over_i(a));
}

#endif
