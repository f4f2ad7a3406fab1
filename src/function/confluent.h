/* What the functions of docs/proofs-confluent.md share. Their values come from special/. */
#ifndef NSD_ENTRY

#include "special/special.h"

#define SPECIAL_KERNEL(kind) num_special(z, a, (nsd_special){kind, order, parameters}, prec)

#ifdef NSD_RULES

#include "special/family.h"

enum { MAX_CONFLUENT_ORDER = 500 };

static const char *refuse_confluent_order(nsd_expr order)
{
    return fabs(nsd_constant_double(order)) <= MAX_CONFLUENT_ORDER
               ? NULL
               : "the order must lie between -500 and 500";
}

static nsd_expr parameter_of(nsd_expr e, int k)
{
    return e->operands[1 + k].node;
}

static nsd_expr plus_ratio(nsd_expr a, long long num, long long den)
{
    return nsd_add(a, nsd_fraction(a->graph, nsd_ratio_of(num, den)));
}

static nsd_expr times_ratio(nsd_expr a, long long num, long long den)
{
    return nsd_scale(a, nsd_ratio_of(num, den));
}

static nsd_expr pi_times(nsd_expr a)
{
    return nsd_mul(nsd_pi(a->graph), a);
}

static nsd_expr over_root_of_pi(nsd_expr a)
{
    return nsd_mul(a, nsd_power(nsd_pi(a->graph), (nsd_ratio){-1, 2}));
}

static bool is_whole_number(long long *value, nsd_expr a)
{
    nsd_ratio ratio = {0, 0};
    const bool whole = nsd_get_ratio(&ratio, a) && ratio.den == 1;
    *value = ratio.num;
    return whole;
}

/* ---- Entire nodes: lemma "dropped terms" ---- */

/* An even function drops its terms in twos. */
static int step_of_series(int index)
{
    return nsd_functions[nsd_function_number(index)].kind == kind_if_even ? 2 : 1;
}

static nsd_expr entire_node(int index, nsd_expr a, const nsd_expr *parameters, int count)
{
    const nsd_function *function = &nsd_functions[nsd_function_number(index)];
    nsd_expr exact =
        nsd_is_zero(a) ? function->coefficient(a->graph, nsd_function_order(index), parameters) : NULL;
    if (exact != NULL)
        return exact;
    return node_with(index, step_of_series(index) == 2 && looks_negative(a) ? nsd_neg(a) : a, parameters,
                     count);
}

/* The function of `e` with so many more steps of its series dropped, at another argument. */
static nsd_expr with_steps_dropped(nsd_expr e, int steps, nsd_expr a)
{
    nsd_expr parameters[NSD_MAX_PARAMETERS] = {NULL};
    for (int k = 1; k < e->count; k++)
        parameters[k - 1] = e->operands[k].node;
    const int order = nsd_function_order(e->index) + steps * step_of_series(e->index);
    return entire_node(nsd_function_index(nsd_function_number(e->index), order), a, parameters, e->count - 1);
}

static bool has_dropped_terms(nsd_expr e)
{
    return nsd_function_order(e->index) > 0;
}

static nsd_expr entire_quotient(const nsd_difference *a)
{
    if (!nsd_is_zero(a->start))
        return nsd_undefined(a->u->graph);
    return mul3(a->quotient, nsd_power(a->value, nsd_whole(step_of_series(a->outer->index) - 1)),
                with_steps_dropped(a->outer, 1, a->value));
}

static nsd_expr derivative_after_dropping(nsd_expr e)
{
    nsd_expr z = nsd_argument(e);
    const int step = step_of_series(e->index);
    nsd_expr fuller = e->function->derivative(with_steps_dropped(e, -1, z));
    return nsd_sub(nsd_mul(fuller, nsd_power(z, nsd_whole(-step))), times_ratio(nsd_div(e, z), step, 1));
}

static nsd_expr far_form_after_dropping(nsd_branching *piece, nsd_expr e)
{
    nsd_expr z = nsd_argument(e);
    nsd_expr fuller = e->function->far_form(piece, with_steps_dropped(e, -1, z));
    return nsd_mul(nsd_sub(fuller, with_steps_dropped(e, -1, nsd_integer(e->graph, 0))),
                   nsd_power(z, nsd_whole(-step_of_series(e->index))));
}

static nsd_expr reciprocal_factorial(nsd_graph *graph, long long n)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, n >= 0, 1);
    fmpz_fac_ui(fmpq_denref(value), (ulong)FLINT_MAX(n, 0));
    nsd_expr result = nsd_rational(graph, value);
    fmpq_clear(value);
    return result;
}

/* 1 / Gamma(x) if 2 x is whole, and otherwise NULL. */
static nsd_expr exact_reciprocal_gamma(nsd_expr x)
{
    long long twice = 0;
    if (!is_whole_number(&twice, times_ratio(x, 2, 1)))
        return NULL;
    if (twice % 2 == 0)
        return reciprocal_factorial(x->graph, twice / 2 - 1);
    nsd_expr value = over_root_of_pi(nsd_integer(x->graph, 1));
    for (long long k = 1; k < twice; k += 2)
        value = times_ratio(value, 2, k);
    for (long long k = twice; k < 0; k += 2)
        value = times_ratio(value, k, 2);
    return value;
}

static nsd_expr reciprocal_of_gamma(nsd_expr x)
{
    nsd_expr zero = nsd_integer(x->graph, 0);
    return entire_node(FUNCTION_bessel, zero, (nsd_expr[]){plus_ratio(x, -1, 1), zero}, 2);
}

/* ---- Sectors ---- */

static void require_positive(nsd_branching *piece, nsd_expr a)
{
    if (nsd_vanishes(a) || !nsd_is_surely_nonnegative(a, piece->nonnegative))
        piece->guards = nsd_mul(piece->guards, nsd_guard(a)); /* guard: sector */
}

/* Sets w = z / i^turns, guards Re w > 0, and returns the turns, which are even on a diagonal. */
static int turn_to_the_right(nsd_expr *w, nsd_branching *piece, nsd_expr z)
{
    const nsd_parts parts = nsd_parts_of(z);
    nsd_expr wider = times_ratio(parts.re, 9, 8);
    const int above = piece->sign_inside(piece, nsd_add(wider, parts.im));
    const int below = piece->sign_inside(piece, nsd_sub(wider, parts.im));
    const int turns = above * below >= 0 ? (above + below < 0 ? 2 : 0) : above > 0 ? 1 : 3;
    require_positive(piece, times_ratio(turns % 2 == 0 ? parts.re : parts.im, turns < 2 ? 1 : -1, 1));
    *w = nsd_mul(z, nsd_power(nsd_imaginary_unit(z->graph), nsd_whole(-turns)));
    return turns;
}

/* True for a rational function of real variables, whose parts need no guards. */
static bool has_plain_parts(nsd_expr z)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, z);
    bool plain = !nsd_contains(z, NSD_CALLER);
    for (int j = 0; j < parts.count && plain; j++) {
        nsd_expr e = parts.items[j];
        if (nsd_is_constant(e))
            plain = nsd_constant_is_finite(e);
        else
            plain = e->function == NULL && (e->operation != NSD_VARIABLE || e->kind == NSD_REAL);
        for (int k = 0; k < e->count; k++)
            plain = plain && (e->operands[k].exponent.den == 1 || nsd_is_constant(e->operands[k].node));
    }
    nsd_list_clear(&parts);
    return plain;
}

/* The sign of the real or imaginary part, as a piecewise function unless it is plain to see. */
static nsd_expr sign_of_part(nsd_expr (*part)(nsd_expr), nsd_expr z)
{
    nsd_expr core = nsd_is_scaled(z) ? nsd_argument(z) : z;
    const nsd_operand alone = {core, {1, 1}, {1, 1}};
    const bool several = core->operation == NSD_PRODUCT;
    for (int k = 0; k < (several ? core->count : 1); k++) {
        const nsd_operand *factor = several ? &core->operands[k] : &alone;
        nsd_expr power = nsd_power(factor->node, factor->exponent);
        if (!nsd_is_constant(power) && nsd_is_surely_nonnegative(power, 1U << NSD_DISTANCE))
            z = nsd_div(z, power);
    }
    const bool plain = !nsd_is_constant(z) && has_plain_parts(z);
    return sign_of(!plain ? part(z) : part == re_of ? nsd_parts_of(z).re : nsd_parts_of(z).im);
}

/* 1 where a sign is -1, and otherwise 0. */
static nsd_expr where_negative(nsd_expr sign)
{
    return times_ratio(nsd_mul(sign, plus_ratio(sign, -1, 1)), 1, 2);
}

#elif defined NSD_NUMBER_BALL_SHORT_H

static inline void num_special(num *z, const num *a, nsd_special function, slong prec)
{
    acb_t ball;
    acb_init(ball);
    nsd_short_get_acb(ball, a);
    nsd_special_ball(ball, function, ball, prec);
    nsd_short_set_acb(z, ball);
    acb_clear(ball);
}

#elif defined NUM_IS_BALL

static inline void num_special(num *z, const num *a, nsd_special function, slong prec)
{
    nsd_special_ball(z, function, a, prec);
}

#elif defined NSD_NUMBER_DISC_QUICK_H

static inline void num_special(num *z, const num *a, nsd_special function, slong prec)
{
    (void)prec;
    const nsd_variation found =
        nsd_special_variation(function, (nsd_disc){a->at.re, a->at.im, a->radius, a->width, a->height});
    const size slope = size_from_bound(found.slope);
    const size spread = size_from_bound(found.spread);
    const size moved = a->radius == 0 ? 0 : slope * a->radius;
    if (size_is_finite(spread) && moved < spread) {
        double value[2];
        nsd_special_doubles(value, function, (double[]){a->at.re, a->at.im}, 1);
        centre_set_d(&z->at, value[0], value[1]);
        finish_in_box(z, moved, moved, height_at_slope(a, slope));
    } else {
        centre_set_d(&z->at, found.middle, 0);
        finish_in_box(z, spread, spread, centre_is_real(&a->at) && a->height == 0 ? 0 : spread);
    }
    allow_for_underflow(z);
}

#elif defined NUM_IS_DISC

static inline void num_special(num *z, const num *a, nsd_special function, slong prec)
{
    acb_t ball;
    acb_init(ball);
    centre_get_ball(ball, &a->at);
    size slope;
    const size radius =
        nsd_special_disc(ball, &slope, function, ball, (size[]){a->radius, a->width, a->height}, prec);
    centre_set_ball(&z->at, ball);
    const bool real = centre_is_real(&a->at) && size_is_zero(a->height);
    finish_in_box(z, radius, radius, real ? NSD_ZERO : height_at_slope(a, slope));
    acb_clear(ball);
}

#elif defined NUM_IS_LANES

static inline void num_special(num *z, const num *a, nsd_special function, slong prec)
{
    (void)prec;
    double points[2 * NSD_SPECIAL_LANES];
    double values[2 * NSD_SPECIAL_LANES];
    _Static_assert(sizeof points == sizeof *a, "the lanes are passed as they lie in memory");
    memcpy(points, a, sizeof points);
    nsd_special_doubles(values, function, points, NSD_SPECIAL_LANES);
    memcpy(z, values, sizeof values);
}

#elif defined NUM_IS_MP

static inline void num_special(num *z, const num *a, nsd_special function, slong prec)
{
    acb_t ball;
    acb_init(ball);
    arf_set_mpfr(arb_midref(acb_realref(ball)), RE(a));
    arf_set_mpfr(arb_midref(acb_imagref(ball)), IM(a));
    nsd_special_point(ball, function, ball, prec);
    set_from_middle(RE(z), acb_realref(ball));
    set_from_middle(IM(z), acb_imagref(ball));
    acb_clear(ball);
}

#endif
#endif
