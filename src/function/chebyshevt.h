/* Chebyshev's polynomials of the first kind, and cos(n acos z) for any other real n. */
#ifdef NSD_ENTRY
NSD_ENTRY(chebyshevt, NSD_NO_KERNEL, .name = "chebyshevt", .elsewhere = {"eval_chebyt", "chebyt"},
          .in_arb_of_two = acb_hypgeom_chebyshev_t, .make_of_two = chebyshevt_of,
          .refuse_order = chebyshevt_refusal)
#elif defined NSD_RULES

static const char *chebyshevt_refusal(nsd_expr degree)
{
    return is_past(degree, MOST_DEGREE) ? "the degree of chebyshevt is limited to 1000" : NULL;
}

static nsd_expr chebyshevt_of(nsd_expr degree, nsd_expr a)
{
    if (is_whole(degree))
        return gegenbauer_of(FLINT_ABS(whole_parameter(degree)), 0, a);
    return nsd_cos(times_i(nsd_mul(degree, acosh_of(a))));
}

#endif
