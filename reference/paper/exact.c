#include "exact.h"

#if __FLINT_VERSION >= 3
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

void exact_quadrant(acb_t value, const arb_t omega)
{
    arb_t factor;
    arb_init(factor);
    arb_sqr(factor, omega, EXACT_BITS);
    arb_sub_ui(factor, factor, 1, EXACT_BITS);
    arb_rsqrt(factor, factor, EXACT_BITS);
    arb_pow_ui(factor, factor, 3, EXACT_BITS);
    arb_mul(factor, factor, omega, EXACT_BITS);
    acb_const_pi(value, EXACT_BITS);
    acb_mul_arb(value, value, factor, EXACT_BITS);
    acb_div_si(value, value, -2, EXACT_BITS);
    arb_clear(factor);
}

void exact_damped_quadrant(acb_t value, const arb_t omega)
{
    acb_t divisor;
    acb_init(divisor);
    acb_one(divisor);
    arb_neg(acb_imagref(divisor), omega);
    acb_sqr(divisor, divisor, EXACT_BITS);
    acb_const_pi(value, EXACT_BITS);
    acb_div(value, value, divisor, EXACT_BITS);
    acb_mul_2exp_si(value, value, -1);
    acb_clear(divisor);
}

void exact_ellipsoid(acb_t value, const arb_t omega)
{
    acb_t z;
    acb_t factor;
    acb_init(z);
    acb_init(factor);
    arb_neg(acb_imagref(z), omega);
    /* U(1, 1, z) is exp(z) E1(z). Its series cancels heavily at moderate omega. */
    acb_one(factor);
    acb_hypgeom_u(value, factor, factor, z, 4 * EXACT_BITS);
    acb_const_pi(factor, EXACT_BITS);
    acb_mul(value, value, factor, EXACT_BITS);
    arb_sqrt_ui(acb_realref(factor), 6, EXACT_BITS);
    acb_div(value, value, factor, EXACT_BITS);
    acb_mul_2exp_si(value, value, 2);
    acb_clear(z);
    acb_clear(factor);
}

/* The spherical Hankel functions h[n] = h_(n-1)(k), for n < count. */
static void hankel_functions(acb_ptr h, slong count, slong k, slong prec)
{
    acb_set_si_si(h, 0, k);
    acb_exp(h, h, prec);
    acb_div_si(h, h, k, prec);
    acb_div_onei(h + 1, h);
    for (slong n = 2; n < count; n++) {
        acb_mul_si(h + n, h + n - 1, 2 * n - 3, prec);
        acb_div_si(h + n, h + n, k, prec);
        acb_sub(h + n, h + n, h + n - 2, prec);
    }
}

/* Bounds the terms from n on, where 2n + 1 >= 5k. If |h_n| >= |h_(n-1)|, the recurrence makes each
   later |h| at least four times the last. As |P_n| <= 1, the terms' bounds then halve at each step. */
static void add_tail(acb_t sum, acb_srcptr previous, acb_srcptr h_n, slong n)
{
    mag_t least;
    mag_t tail;
    mag_init(least);
    mag_init(tail);
    acb_get_mag_lower(least, h_n);
    acb_get_mag(tail, previous);
    if (mag_cmp(tail, least) > 0)
        acb_indeterminate(sum);
    mag_set_ui(tail, 2 * (2 * (ulong)n + 1));
    mag_div(tail, tail, least);
    acb_add_error_mag(sum, tail);
    mag_clear(least);
    mag_clear(tail);
}

/* (i / k) exp(-i k c) times the sum of (2n + 1) i^n P_n(c) / h_n(k), with c = -cos(psi). */
void exact_sphere_field(acb_t value, const arb_t psi, slong k)
{
    const slong terms = 3 * k;
    const slong prec = EXACT_BITS + 3 * terms; /* the recurrence widens balls by less than 3 bits a step */
    acb_ptr h = _acb_vec_init(terms + 2);
    acb_t term;
    arb_t c;
    acb_init(term);
    arb_init(c);
    hankel_functions(h, terms + 2, k, prec);
    arb_cos(c, psi, EXACT_BITS);
    arb_neg(c, c);
    acb_zero(value);
    for (slong n = terms - 1; n >= 0; n--) {
        acb_zero(term);
        arb_hypgeom_legendre_p_ui(acb_realref(term), NULL, (ulong)n, c, EXACT_BITS);
        acb_mul_si(term, term, 2 * n + 1, EXACT_BITS);
        acb_div(term, term, h + n + 1, EXACT_BITS);
        acb_mul_onei(value, value);
        acb_add(value, value, term, EXACT_BITS);
    }
    add_tail(value, h + terms, h + terms + 1, terms);
    acb_zero(term);
    arb_mul_si(acb_imagref(term), c, -k, EXACT_BITS);
    acb_exp(term, term, EXACT_BITS);
    acb_mul(value, value, term, EXACT_BITS);
    acb_mul_onei(value, value);
    acb_div_si(value, value, k, EXACT_BITS);
    _acb_vec_clear(h, terms + 2);
    acb_clear(term);
    arb_clear(c);
}
