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
