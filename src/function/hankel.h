/* K, the Hankel functions, Y and y, as exponentials times T: lemma "Bessel forms". */
#ifdef NSD_ENTRY
NSD_ENTRY(besselk, NSD_NO_KERNEL, .name = "besselk", .in_arb_of_two = acb_hypgeom_bessel_k,
          .make_of_two = besselk_of, .refuse_order = refuse_confluent_order)
NSD_ENTRY(hankel1, NSD_NO_KERNEL, .name = "hankel1", .in_arb_of_two = hankel1_in_arb,
          .make_of_two = hankel1_of, .refuse_order = refuse_confluent_order)
NSD_ENTRY(hankel2, NSD_NO_KERNEL, .name = "hankel2", .in_arb_of_two = hankel2_in_arb,
          .make_of_two = hankel2_of, .refuse_order = refuse_confluent_order)
NSD_ENTRY(bessely, NSD_NO_KERNEL, .name = "bessely", .in_arb_of_two = acb_hypgeom_bessel_y,
          .make_of_two = bessely_of, .refuse_order = refuse_confluent_order)
NSD_ENTRY(spherical_yn, NSD_NO_KERNEL, .name = "spherical_yn", .in_arb_of_two = spherical_yn_in_arb,
          .make_of_two = spherical_yn_of, .refuse_order = refuse_confluent_order)
#elif defined NSD_RULES

static void hankel_in_arb(acb_ptr out, acb_srcptr order, acb_srcptr z, int side, slong prec)
{
    acb_ptr kinds = _acb_vec_init(2);
    acb_hypgeom_bessel_jy(kinds, kinds + 1, order, z, prec);
    acb_mul_onei(kinds + 1, kinds + 1);
    (side > 0 ? acb_add : acb_sub)(out, kinds, kinds + 1, prec);
    _acb_vec_clear(kinds, 2);
}

static void hankel1_in_arb(acb_ptr out, acb_srcptr order, acb_srcptr z, slong prec)
{
    hankel_in_arb(out, order, z, 1, prec);
}

static void hankel2_in_arb(acb_ptr out, acb_srcptr order, acb_srcptr z, slong prec)
{
    hankel_in_arb(out, order, z, -1, prec);
}

static void spherical_yn_in_arb(acb_ptr out, acb_srcptr order, acb_srcptr z, slong prec)
{
    spherical_in_arb(out, order, z, prec, acb_hypgeom_bessel_y);
}

static nsd_expr besselk_of(nsd_expr order, nsd_expr z)
{
    nsd_expr twice = times_ratio(z, 2, 1);
    return nsd_div(
        mul3(nsd_sqrt(nsd_pi(z->graph)), nsd_exp(nsd_neg(z)), slow_factor(FUNCTION_tricomi, order, twice)),
        nsd_sqrt(twice));
}

/* Where `other` is 1 and not 0, it comes from J and the other wave. */
static nsd_expr hankel_on_side(nsd_expr order, nsd_expr z, int side, nsd_expr other)
{
    nsd_expr own = nsd_mul(one_plus(nsd_neg(other)), hankel_wave(order, z, side));
    if (nsd_is_zero(other))
        return own;
    return nsd_add(
        own, nsd_mul(other, nsd_sub(times_ratio(besselj_of(order, z), 2, 1), hankel_wave(order, z, -side))));
}

static nsd_expr hankel1_of(nsd_expr order, nsd_expr z)
{
    return hankel_on_side(order, z, 1, where_negative(sign_of_part(im_of, z)));
}

static nsd_expr hankel2_of(nsd_expr order, nsd_expr z)
{
    nsd_expr height = sign_of_part(im_of, z);
    nsd_expr on_axis = one_plus(nsd_neg(nsd_mul(height, height)));
    nsd_expr on_cut =
        nsd_is_zero(on_axis) ? on_axis : nsd_mul(on_axis, where_negative(sign_of_part(re_of, z)));
    return hankel_on_side(order, z, -1, nsd_add(where_negative(nsd_neg(height)), on_cut));
}

static nsd_expr bessely_of(nsd_expr order, nsd_expr z)
{
    return times_ratio(over_i(nsd_sub(hankel1_of(order, z), hankel2_of(order, z))), 1, 2);
}

static nsd_expr spherical_yn_of(nsd_expr order, nsd_expr z)
{
    long long n = 0;
    if (is_whole_number(&n, order) && n <= 2LL * VISIBLE_ORDER)
        return times_ratio(spherical_jn_of(nsd_neg(one_plus(order)), z), n % 2 == 0 ? -1 : 1, 1);
    return nsd_div(nsd_mul(nsd_sqrt(nsd_pi(z->graph)), bessely_of(plus_ratio(order, 1, 2), z)),
                   nsd_sqrt(times_ratio(z, 2, 1)));
}

#endif
