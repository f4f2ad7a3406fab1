/* The angle of the real point (x, y), in (-pi, pi]: lemma "atan2" in docs/proofs-functions.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(atan2, NSD_NO_KERNEL, .name = "atan2", .elsewhere = {"arctan2"}, .in_arb_of_two = atan2_in_arb,
          .make_of_two = atan2_of, .traits = NSD_OF_REALS)
#elif defined NSD_RULES

static void atan2_in_arb(acb_ptr out, acb_srcptr y, acb_srcptr x, slong prec)
{
    of_real_balls(out, y, x, arb_atan2, prec);
}

/* Half the angle from the nearer half of the x axis. The sign of y is asked for only where x is not positive.
 */
static nsd_expr atan2_of(nsd_expr y, nsd_expr x)
{
    if (nsd_is_zero(x) && nsd_is_zero(y))
        return x;
    nsd_expr side = sign_of(x);
    nsd_expr behind = one_plus(nsd_neg(side));
    nsd_expr height = sign_of(nsd_mul(y, behind));
    nsd_expr upward = nsd_add(height, mul3(side, side, one_plus(nsd_neg(nsd_mul(height, height)))));
    nsd_expr length = nsd_sqrt(nsd_add(nsd_mul(x, x), nsd_mul(y, y)));
    nsd_expr half = nsd_atan(nsd_div(if_real(y), nsd_add(length, nsd_mul(side, x))));
    return nsd_add(mul3(behind, upward, half_turns(x->graph, 1, 2)),
                   nsd_scale(nsd_mul(side, half), nsd_whole(2)));
}

#endif
