/* The unit step, which is 1/2 at 0. */
#ifdef NSD_ENTRY
NSD_ENTRY(heaviside, NSD_NO_KERNEL, .name = "heaviside", .elsewhere = {"heavisidetheta", "unitstep"},
          .in_arb = heaviside_in_arb, .make = heaviside_of, .traits = NSD_OF_REALS)
#elif defined NSD_RULES

static void heaviside_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    sign_in_arb(out, argument, prec);
    acb_add_ui(out, out, 1, prec);
    acb_mul_2exp_si(out, out, -1);
}

static nsd_expr heaviside_of(nsd_expr a)
{
    return nsd_scale(one_plus(sign_of(a)), (nsd_ratio){1, 2});
}

#endif
