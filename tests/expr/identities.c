/* Every rewriting keeps the principal value, on random expressions. An argument gives more rounds. */
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/discs.h"
#include "expr/draw.h"
#include "expr/exponentials.h"
#include "expr/leading.h"
#include "expr/walk.h"
#include "tap.h"

#include <stdlib.h>

typedef enum {
    SIMPLIFIED,
    SUBSTITUTED,
    EXPANDED,
    WAVES,
    BALANCED,
    LEADING,
    QUOTIENT,
    DERIVATIVE,
    TAPE,
    KIND,
    SIGN,
    FACTS
} fact;

static const char *const facts[FACTS] = {
    "the normal form keeps the principal value",
    "putting in numbers keeps the principal value, on the cuts too",
    "multiplying out keeps the value",
    "writing waves as exponentials keeps the value",
    "taking the largest exponential out of sums keeps the value",
    "a leading power times its rest has the value, where the variable is positive",
    "a difference quotient is (e(x) - e(0)) / x",
    "a derivative is the limit of central differences",
    "a tape's disc holds the values on it, narrowly",
    "what is called real or imaginary is so",
    "what is called surely real or not negative is so"};

static long decided[FACTS], wrong[FACTS];
static long round_number;

static void record(fact what, bool right)
{
    decided[what]++;
    if (!right && wrong[what]++ == 0)
        tap_note("in round %ld it is false that %s", round_number, facts[what]);
}

/* Only two narrow balls decide a case. */
static void compare(fact what, nsd_expr e, acb_srcptr point, const acb_t truth)
{
    acb_t value;
    acb_init(value);
    nsd_evaluate_ball(value, e, point, DRAW_BITS);
    if (acb_is_finite(value) && acb_is_finite(truth) &&
        bound_less(up_add(up_radius(value), up_radius(truth)), up_of(1e-10)))
        record(what, acb_overlaps(value, truth));
    acb_clear(value);
}

static void check_calculus(const drawn *d, acb_srcptr point)
{
    acb_t truth;
    acb_init(truth);
    acb_sub(truth, d->values + HERE, d->values + AT_ZERO, DRAW_BITS);
    acb_div(truth, truth, point, DRAW_BITS);
    compare(QUOTIENT, nsd_quotient(d->expr, 0), point, truth);
    acb_sub(truth, d->values + AHEAD, d->values + BEHIND, DRAW_BITS);
    acb_mul_2exp_si(truth, truth, STEP_BITS - 1);
    const nsd_bound curvature = bound_shift(up_add(up_ball(truth), NSD_ONE), -STEP_BITS);
    acb_add_error_mag(truth, &curvature);
    compare(DERIVATIVE, nsd_derivative(d->expr, 0), point, truth);
    acb_clear(truth);
}

/* The tape is that of e less a number near e(x), so that its size is that of a difference. */
static void check_tape(const drawn *d, acb_srcptr point)
{
    nsd_graph *graph = d->expr->graph;
    const double re = arf_get_d(arb_midref(acb_realref(d->values + HERE)), ARF_RND_NEAR);
    const double im = arf_get_d(arb_midref(acb_imagref(d->values + HERE)), ARF_RND_NEAR);
    nsd_expr near =
        nsd_add(nsd_exact_double(graph, re), nsd_mul(nsd_imaginary_unit(graph), nsd_exact_double(graph, im)));
    int slot = 0;
    nsd_tape *tape = nsd_tape_compile(&(nsd_output){nsd_sub(d->expr, near), -1, &slot}, 1,
                                      (const int[NSD_MAX_DIMENSION]){1, 0}, true);
    if (tape == NULL)
        return;
    nsd_tape_refine(tape, 128);
    nsd_discs discs;
    nsd_discs_open_proven(&discs, tape, NULL, 128);
    discs.op->surround(&discs, 0, point, bound_shift(NSD_ONE, -STEP_BITS));
    discs.op->surround(&discs, 1, point + 1, NSD_ZERO);
    if (discs.op->run(&discs, 0, tape->step_count) && bound_less(up_radius(d->values + HERE), up_of(1e-30))) {
        acb_t change;
        acb_init(change);
        bool right = bound_less(discs.op->most(&discs, slot), up_of(1e-3));
        for (int place = AHEAD; place <= BEHIND; place++) {
            acb_set_d_d(change, re, im);
            acb_sub(change, d->values + place, change, DRAW_BITS);
            right = right && !bound_less(discs.op->most(&discs, slot), low_ball(change)) &&
                    !bound_less(up_ball(change), discs.op->least(&discs, slot));
        }
        record(TAPE, right);
        acb_clear(change);
    }
    discs.op->close(&discs);
    nsd_tape_free(tape);
}

static void check_kind(const drawn *d, const pool *p, acb_srcptr point)
{
    acb_srcptr truth = d->values + HERE;
    acb_t value;
    acb_init(value);
    nsd_evaluate_ball(value, d->expr, point, DRAW_BITS);
    if (acb_is_finite(value) && d->expr->kind != NSD_COMPLEX)
        record(KIND, arb_contains_zero(d->expr->kind == NSD_REAL ? acb_imagref(truth) : acb_realref(truth)));
    if (nsd_is_surely_real(d->expr))
        record(SIGN, arb_contains_zero(acb_imagref(truth)));
    if (nsd_is_surely_nonnegative(d->expr, (p->x > 0 ? 1U : 0) | (p->y > 0 ? 2U : 0)))
        record(SIGN, arb_contains_zero(acb_imagref(truth)) && !arb_is_negative(acb_realref(truth)));
    acb_clear(value);
}

static void check(const drawn *d, const pool *p, acb_srcptr point)
{
    nsd_expr numbers[NSD_VARIABLES] = {nsd_exact_double(p->graph, p->x), nsd_exact_double(p->graph, p->y)};
    acb_srcptr truth = d->values + HERE;
    compare(SIMPLIFIED, d->expr, point, truth);
    compare(SUBSTITUTED, nsd_substitute(d->expr, numbers), point, truth);
    compare(EXPANDED, nsd_expand(d->expr), point, truth);
    check_kind(d, p, point);
    if (!nsd_depends_on(d->expr, 0))
        return;
    compare(WAVES, nsd_in_exponentials(d->expr, 0, true), point, truth);
    compare(BALANCED, nsd_balance(d->expr, 0, point), point, truth);
    if (p->x > 0) {
        const nsd_leading leading = nsd_find_leading(d->expr, 0);
        compare(LEADING, nsd_leading_product(&leading, 0), point, truth);
    }
    check_calculus(d, point);
    check_tape(d, point);
}

int main(int count, char **arguments)
{
    const long rounds = count > 1 ? strtol(arguments[1], NULL, 10) : 300;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    for (round_number = 0; round_number < rounds; round_number++) {
        pool p;
        pool_draw(&p);
        acb_set_d(point, p.x);
        acb_set_d(point + 1, p.y);
        for (int k = 0; k < POOL_SIZE; k++)
            if (p.items[k].expr->count > 0)
                check(&p.items[k], &p, point);
        pool_clear(&p);
    }
    for (int what = 0; what < FACTS; what++)
        tap_ok(wrong[what] == 0 && decided[what] > 3 * rounds, "%s (%ld cases)", facts[what], decided[what]);
    _acb_vec_clear(point, NSD_VARIABLES);
    flint_cleanup();
    return tap_done();
}
