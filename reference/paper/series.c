/* The sphere's two series in spherical harmonics, with bounds on their tails. */
#include "exact.h"

#include <math.h>

enum { BITS = 2 * EXACT_BITS };

/* The sequences have the three-term recurrence f[n + 1] = a f[n] - b f[n - 1]. */
typedef void (*recurrence)(arb_t a, arb_t b, slong n, const arb_t argument);

typedef struct {
    recurrence rule;
    arb_srcptr argument;
    acb_ptr values;
} sequence;

static void bessel_step(arb_t a, arb_t b, slong n, const arb_t k)
{
    arb_ui_div(a, 2 * (ulong)n + 1, k, BITS);
    arb_one(b);
}

static void legendre_step(arb_t a, arb_t b, slong n, const arb_t c)
{
    arb_mul_si(a, c, 2 * n + 1, BITS);
    arb_div_si(a, a, n + 1, BITS);
    arb_set_si(b, n);
    arb_div_si(b, b, n + 1, BITS);
}

static void apply_row(acb_t value, const arb_mat_t steps, slong row, acb_srcptr pair)
{
    acb_mul_arb(value, pair, arb_mat_entry(steps, row, 0), BITS);
    acb_addmul_arb(value, pair + 1, arb_mat_entry(steps, row, 1), BITS);
}

/* Gives the matrix that takes (f[from - 1], f[from]) to (f[to - 1], f[to]), and fills in the values between.
   One step after another would widen the balls by a bit each; here each value is a few products away from
   the start. */
static void advance(arb_mat_t steps, const sequence *self, slong from, slong to)
{
    if (to == from + 1) {
        arb_zero(arb_mat_entry(steps, 0, 0));
        arb_one(arb_mat_entry(steps, 0, 1));
        self->rule(arb_mat_entry(steps, 1, 1), arb_mat_entry(steps, 1, 0), from, self->argument);
        arb_neg(arb_mat_entry(steps, 1, 0), arb_mat_entry(steps, 1, 0));
    } else {
        arb_mat_t later;
        arb_mat_init(later, 2, 2);
        advance(steps, self, from, (from + to) / 2);
        advance(later, self, (from + to) / 2, to);
        arb_mat_mul(steps, later, steps, BITS);
        arb_mat_clear(later);
        if (to > from + 2)
            apply_row(self->values + to - 1, steps, 0, self->values + from - 1);
    }
    apply_row(self->values + to, steps, 1, self->values + from - 1);
}

/* From f[-1] and f[0], up to f[last]. */
static void fill(const sequence *self, slong last)
{
    arb_mat_t steps;
    arb_mat_init(steps, 2, 2);
    advance(steps, self, 0, last);
    arb_mat_clear(steps);
}

/* Bounds the sum of (2m + 1) / |h_m| from m = n on, where 2n + 1 > 2k. If |h_n| >= |h_(n-1)|, the recurrence
   makes each later |h| at least (2n + 1) / k - 1 times the last, so a geometric series lies above. */
static void bound_tail(arb_t tail, acb_srcptr h, slong n, slong k)
{
    arb_t size;
    arb_t margin; /* 1 less the ratio of that series */
    arb_init(size);
    arb_init(margin);
    arb_set_si(margin, (2 * n + 3) * k);
    arb_div_si(margin, margin, -(2 * n + 1) * (2 * n + 1 - k), BITS);
    arb_add_si(margin, margin, 1, BITS);
    acb_abs(size, h + n, BITS);
    acb_abs(tail, h + n - 1, BITS);
    const bool falls = arb_le(tail, size) && arb_is_positive(margin);
    arb_mul(size, size, margin, BITS);
    arb_ui_div(tail, 2 * (ulong)n + 1, size, BITS);
    if (!falls)
        arb_pos_inf(tail);
    arb_clear(size);
    arb_clear(margin);
}

/* The sums of (2n + 1) i^n P_n / h_n, and of the same times (k j_n h_n)^2. That factor is at most 1 in size,
   as i k j_n h_n is an eigenvalue of the single layer, whose kernel's modulus has the integral 1. */
static void add_up(acb_t field, acb_t whole, acb_srcptr h, acb_srcptr p, slong terms, slong k)
{
    acb_t term;
    acb_t factor;
    acb_init(term);
    acb_init(factor);
    acb_zero(field);
    acb_zero(whole);
    for (slong n = terms - 1; n >= 0; n--) {
        acb_mul_si(term, p + n, 2 * n + 1, BITS);
        acb_div(term, term, h + n, BITS);
        acb_mul_onei(field, field);
        acb_add(field, field, term, BITS);
        acb_mul_arb(factor, h + n, acb_realref(h + n), BITS);
        acb_mul_si(factor, factor, k, BITS);
        acb_sqr(factor, factor, BITS);
        acb_mul_onei(whole, whole);
        acb_addmul(whole, term, factor, BITS);
    }
    bound_tail(acb_realref(term), h, terms, k);
    acb_add_error_arb(field, acb_realref(term));
    acb_add_error_arb(whole, acb_realref(term));
    acb_clear(term);
    acb_clear(factor);
}

/* Each is its sum times (i / k) exp(-i k c), with c = -cos(psi). */
void exact_sphere(acb_t field, acb_t whole, const arb_t psi, slong k)
{
    const slong terms = k + (slong)(25 * cbrt((double)k)); /* there |h| has grown by some 40 digits */
    acb_ptr all = _acb_vec_init(2 * (terms + 2));
    acb_ptr h = all + 1;
    acb_ptr p = h + terms + 2;
    acb_t factor;
    arb_t argument;
    acb_init(factor);
    arb_init(argument);
    acb_set_si_si(factor, 0, k);
    acb_exp(factor, factor, BITS);
    acb_div_si(h - 1, factor, k, BITS);
    acb_div_onei(h, h - 1);
    arb_set_si(argument, k);
    fill(&(sequence){bessel_step, argument, h}, terms);
    acb_one(p);
    arb_cos(argument, psi, BITS);
    arb_neg(argument, argument);
    fill(&(sequence){legendre_step, argument, p}, terms);
    add_up(field, whole, h, p, terms, k);
    acb_zero(factor);
    arb_mul_si(acb_imagref(factor), argument, -k, BITS);
    acb_exp(factor, factor, BITS);
    acb_mul_onei(factor, factor);
    acb_div_si(factor, factor, k, BITS);
    acb_mul(field, field, factor, BITS);
    acb_mul(whole, whole, factor, BITS);
    _acb_vec_clear(all, 2 * (terms + 2));
    acb_clear(factor);
    arb_clear(argument);
}
