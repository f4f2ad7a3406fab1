/* Legendre's polynomials. */
#ifdef NSD_ENTRY
NSD_ENTRY(legendre, NSD_NO_KERNEL, .name = "legendre", .elsewhere = {"eval_legendre", "legendrep"},
          .in_arb_of_two = legendre_in_arb, .make_of_two = legendre_of, .refuse_order = legendre_refusal)
#elif defined NSD_RULES

static void legendre_in_arb(acb_ptr out, acb_srcptr degree, acb_srcptr argument, slong prec)
{
    acb_t order;
    acb_init(order);
    acb_hypgeom_legendre_p(out, degree, order, argument, 0, prec);
    acb_clear(order);
}

static const char *legendre_refusal(nsd_expr degree)
{
    if (is_past(degree, MOST_DEGREE))
        return "the degree of legendre is limited to 1000";
    return is_whole(degree) ? NULL : "the degree of legendre must be a whole number";
}

static nsd_expr legendre_of(nsd_expr degree, nsd_expr a)
{
    const int n = whole_parameter(degree);
    return gegenbauer_of(n < 0 ? -1 - n : n, 1, a);
}

#endif
