/* J, I and j, as powers times an even entire node: (z/2)^(m - nu) J_nu(z), for an even m. */
#ifdef NSD_ENTRY
NSD_ENTRY(bessel, SPECIAL_KERNEL(NSD_BESSEL), .make_with = bessel_with, .coefficient = bessel_coefficient,
          .kind = kind_if_even, .derivative = bessel_derivative, .quotient = entire_quotient,
          .critical = itself, .far_form = bessel_far_form, .far_from = bessel_far_from, .exponent = times_i)
NSD_ENTRY(besselj, NSD_NO_KERNEL, .name = "besselj", .in_arb_of_two = acb_hypgeom_bessel_j,
          .make_of_two = besselj_of, .refuse_order = refuse_confluent_order)
NSD_ENTRY(besseli, NSD_NO_KERNEL, .name = "besseli", .in_arb_of_two = acb_hypgeom_bessel_i,
          .make_of_two = besseli_of, .refuse_order = refuse_confluent_order)
NSD_ENTRY(spherical_jn, NSD_NO_KERNEL, .name = "spherical_jn", .in_arb_of_two = spherical_jn_in_arb,
          .make_of_two = spherical_jn_of, .refuse_order = refuse_confluent_order)
#elif defined NSD_RULES

/* So much of the zero at 0 stays in sight. The node holds the rest, whose power would overflow a double. */
enum { VISIBLE_ORDER = 8 };

static nsd_expr bessel_with(nsd_expr z, const nsd_expr *parameters)
{
    long long m = 0;
    const bool defined = is_whole_number(&m, parameters[1]) && m >= 0 && m % 2 == 0 &&
                         (m == 0 || nsd_constant_sign(plus_ratio(parameters[0], -m - 1, 1)) == 1);
    return defined ? entire_node(FUNCTION_bessel, z, parameters, 2) : nsd_undefined(z->graph);
}

static nsd_expr bessel_node(nsd_expr z, nsd_expr order, long long m)
{
    return bessel_with(z, (nsd_expr[]){order, nsd_integer(z->graph, (slong)m)});
}

static long long hidden_power_of(nsd_expr e)
{
    long long m = 0;
    (void)is_whole_number(&m, parameter_of(e, 1));
    return m;
}

static nsd_expr bessel_coefficient(nsd_graph *graph, int order, const nsd_expr *parameters)
{
    long long m = 0;
    (void)is_whole_number(&m, parameters[1]);
    if (order < m)
        return nsd_integer(graph, 0);
    const long long k = (order - m) / 2;
    nsd_expr from_gamma = exact_reciprocal_gamma(plus_ratio(parameters[0], k + 1, 1));
    if (from_gamma == NULL)
        return NULL;
    return times_ratio(
        mul3(from_gamma, reciprocal_factorial(graph, k), nsd_power(nsd_integer(graph, 2), nsd_whole(-order))),
        k % 2 == 0 ? 1 : -1, 1);
}

static nsd_expr bessel_derivative(nsd_expr e)
{
    if (has_dropped_terms(e))
        return derivative_after_dropping(e);
    nsd_expr z = nsd_argument(e);
    const long long m = hidden_power_of(e);
    nsd_expr sum = nsd_neg(bessel_node(z, one_plus(parameter_of(e, 0)), m));
    if (m > 0)
        sum = nsd_add(sum, times_ratio(bessel_node(z, parameter_of(e, 0), m - 2), m, 2));
    return nsd_mul(times_ratio(z, 1, 2), sum);
}

/* (z/2)^(order - less) times the node at `argument`, which is z or i z. */
static nsd_expr power_times_node(nsd_expr order, nsd_expr z, nsd_ratio less, bool modified)
{
    long long n = 0;
    if (is_whole_number(&n, order) && n < 0)
        return times_ratio(power_times_node(nsd_neg(order), z, less, modified),
                           modified || n % 2 == 0 ? 1 : -1, 1);
    const long long m = 2 * (long long)fmax(0, (nsd_constant_double(order) - VISIBLE_ORDER) / 2);
    nsd_expr power = nsd_pow(times_ratio(z, 1, 2), plus_ratio(order, -m * less.den - less.num, less.den));
    return times_ratio(nsd_mul(power, bessel_node(modified ? times_i(z) : z, order, m)),
                       modified && m % 4 != 0 ? -1 : 1, 1);
}

static nsd_expr besselj_of(nsd_expr order, nsd_expr z)
{
    return power_times_node(order, z, nsd_whole(0), false);
}

static nsd_expr besseli_of(nsd_expr order, nsd_expr z)
{
    return power_times_node(order, z, nsd_whole(0), true);
}

static nsd_expr spherical_jn_of(nsd_expr order, nsd_expr z)
{
    return nsd_mul(times_ratio(nsd_sqrt(nsd_pi(z->graph)), 1, 2),
                   power_times_node(plus_ratio(order, 1, 2), z, (nsd_ratio){1, 2}, false));
}

/* sqrt(pi / 2) / sqrt(z) times the cylinder function of the order n + 1/2. */
static void spherical_in_arb(acb_ptr out, acb_srcptr order, acb_srcptr z, slong prec,
                             void (*cylinder)(acb_ptr, acb_srcptr, acb_srcptr, slong))
{
    acb_ptr work = _acb_vec_init(2);
    acb_set_d(work, 0.5);
    acb_add(work, work, order, prec);
    cylinder(work + 1, work, z, prec);
    acb_rsqrt(work, z, prec);
    acb_mul(out, work, work + 1, prec);
    acb_const_pi(work, prec);
    acb_mul_2exp_si(work, work, -1);
    acb_sqrt(work, work, prec);
    acb_mul(out, out, work, prec);
    _acb_vec_clear(work, 2);
}

static void spherical_jn_in_arb(acb_ptr out, acb_srcptr order, acb_srcptr z, slong prec)
{
    spherical_in_arb(out, order, z, prec, acb_hypgeom_bessel_j);
}

/* ---- Large arguments: lemma "Bessel forms" ---- */

/* T or P with the parameters of this order. */
static nsd_expr slow_factor(int index, nsd_expr order, nsd_expr z)
{
    order = nsd_constant_sign(order) < 0 ? nsd_neg(order) : order;
    return tricomi_or_stokes(index, z, plus_ratio(order, 1, 2), plus_ratio(nsd_neg(order), 1, 2));
}

/* Hankel's first function for side = 1, where -pi/2 < arg z <= pi, and for side = -1 its mirror image. */
static nsd_expr hankel_wave(nsd_expr order, nsd_expr z, int side)
{
    nsd_expr turned = times_ratio(times_i(z), side, 1);
    nsd_expr lag = times_ratio(times_i(pi_times(plus_ratio(order, 1, 2))), side, 2);
    return over_root_of_pi(mul3(nsd_power(times_ratio(z, 1, 2), (nsd_ratio){-1, 2}),
                                nsd_exp(nsd_sub(turned, lag)),
                                slow_factor(FUNCTION_tricomi, order, times_ratio(turned, -2, 1))));
}

/* I at w, for Re w > 0. */
static nsd_expr modified_far_out(nsd_expr order, nsd_expr w)
{
    nsd_expr twice = times_ratio(w, 2, 1);
    nsd_expr rising = nsd_mul(nsd_exp(w), slow_factor(FUNCTION_stokes, order, twice));
    nsd_expr falling =
        mul3(nsd_sin(pi_times(order)), nsd_exp(nsd_neg(w)), slow_factor(FUNCTION_tricomi, order, twice));
    return over_root_of_pi(nsd_div(nsd_sub(rising, falling), nsd_sqrt(twice)));
}

static nsd_expr bessel_far_form(nsd_branching *piece, nsd_expr e)
{
    if (has_dropped_terms(e))
        return far_form_after_dropping(piece, e);
    nsd_expr order = parameter_of(e, 0);
    const long long m = hidden_power_of(e);
    nsd_expr w = NULL;
    const int turns = turn_to_the_right(&w, piece, nsd_argument(e));
    nsd_expr value = turns % 2 == 0
                         ? times_ratio(nsd_add(hankel_wave(order, w, 1), hankel_wave(order, w, -1)), 1, 2)
                         : times_ratio(modified_far_out(order, w), m % 4 == 0 ? 1 : -1, 1);
    return nsd_mul(nsd_pow(times_ratio(w, 1, 2), plus_ratio(nsd_neg(order), m, 1)), value);
}

/* Past the turning point. */
static double bessel_far_from(nsd_expr e)
{
    return ceil(4 + nsd_function_order(e->index) + 1.5 * fabs(nsd_constant_double(parameter_of(e, 0))));
}

#endif
