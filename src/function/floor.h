/* The floor of a real number, and the sawtooth a - floor(a), which is bounded: lemma "steps" in
   docs/proofs-functions.md. */
#ifdef NSD_ENTRY
NSD_ENTRY(floor, NSD_NO_KERNEL, .name = "floor", .in_arb = floor_in_arb, .make = floor_of,
          .traits = NSD_OF_REALS)
NSD_ENTRY(sawtooth, num_sawtooth(z, a, prec), .make = sawtooth_of,
          .traits = NSD_PIECEWISE | NSD_OF_REALS | NSD_SAWTOOTH, .kind = kind_always_real,
          .on_piece = sawtooth_on_piece, .beyond = sawtooth_beyond)
#else

static inline void set_unit_range(arb_ptr out)
{
    arb_set_d(out, 0.5);
    mag_set_ui_2exp_si(arb_radref(out), 1, -1);
}

static inline void sawtooth_of_real(arb_ptr out, arb_srcptr argument, slong prec)
{
    arb_t whole;
    arb_init(whole);
    arb_floor(whole, argument, prec);
    arb_sub(out, argument, whole, prec);
    if (!arb_is_exact(whole))
        set_unit_range(out);
    arb_clear(whole);
}

static inline void sawtooth_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    of_real_ball(out, argument, sawtooth_of_real, prec);
}

#ifdef NSD_RULES

/* More steps than this are parted in the middle first. */
enum { STEPS_AT_ONCE = 4 };

static void floor_in_arb(acb_ptr out, acb_srcptr argument, slong prec)
{
    of_real_ball(out, argument, arb_floor, prec);
}

/* The whole number next to a real constant, or 0 if that is far from 0. */
static long nearest_whole(void *data)
{
    const double nearest = round(nsd_constant_double(*(nsd_expr *)data));
    return fabs(nearest) < 1e9 ? (long)nearest : 0;
}

static nsd_expr sawtooth_of(nsd_expr a)
{
    nsd_graph *graph = a->graph;
    if (a->operation == NSD_RATIONAL) {
        fmpq_t whole;
        fmpq_init(whole);
        fmpz_fdiv_q(fmpq_numref(whole), fmpq_numref(&a->value), fmpq_denref(&a->value));
        a = nsd_sub(a, nsd_rational(graph, whole));
        fmpq_clear(whole);
        return a;
    }
    if (!nsd_is_constant(a))
        return node(FUNCTION_sawtooth, a);
    nsd_expr rest = nsd_sub(a, nsd_integer(graph, nsd_ask(graph, nearest_whole, &a, sizeof(nsd_expr))));
    const int sign = nsd_constant_sign(rest);
    if (sign == NSD_SIGN_UNKNOWN ||
        nsd_constant_sign(nsd_sub(nsd_integer(graph, 1), nsd_scale(rest, nsd_whole(sign)))) != 1)
        return node(FUNCTION_sawtooth, a);
    return sign < 0 ? one_plus(rest) : rest;
}

static nsd_expr floor_of(nsd_expr a)
{
    return nsd_sub(a, sawtooth_of(a));
}

static nsd_expr less_whole(nsd_expr a, long n)
{
    return nsd_sub(a, nsd_integer(a->graph, n));
}

/* It leaves signs, at whose zeros the next round cuts the piece. */
static nsd_expr sawtooth_on_piece(nsd_branching *piece, nsd_expr e, nsd_expr a)
{
    (void)e;
    long floors[2];
    a = as_real_argument(a);
    if (nsd_is_constant(a) || !piece->floors_inside(floors, piece, a))
        return sawtooth_of(a);
    if (floors[1] - floors[0] > STEPS_AT_ONCE) {
        nsd_expr middle = heaviside_of(less_whole(a, floors[0] + (floors[1] - floors[0]) / 2));
        piece->guards = nsd_mul(piece->guards, nsd_guard(one_plus(middle)));
        return sawtooth_of(a);
    }
    nsd_expr rest = less_whole(a, floors[0] - 1);
    piece->guards = mul3(piece->guards, nsd_guard(rest), nsd_guard(nsd_neg(less_whole(a, floors[1] + 2))));
    for (long n = floors[0]; n <= floors[1] + 1; n++) {
        /* The step is 1 where the argument equals n throughout. */
        nsd_expr sign = sign_of(less_whole(a, n));
        nsd_expr below = nsd_scale(nsd_sub(nsd_mul(sign, sign), sign), (nsd_ratio){1, 2});
        rest = nsd_add(less_whole(rest, 1), below);
    }
    return rest;
}

static void sawtooth_beyond(acb_t out, nsd_expr e, const acb_t ball, slong prec)
{
    (void)e;
    sawtooth_in_arb(out, ball, prec);
    if (acb_is_finite(out))
        set_unit_range(acb_realref(out));
}

#elif defined NUM_IS_BALL

NSD_BALL_FUNCTION(num_sawtooth, sawtooth_in_arb)

#else

#define num_sawtooth(z, a, prec) NSD_NO_KERNEL

#endif
#endif
