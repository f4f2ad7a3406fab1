/* The number operations on MPC's numbers. MPC rounds each part correctly, which can take very
   long when one part is tiny beside the other, so most are built from MPFR, and are accurate
   relative to the modulus. A result has the precision that it was initialised with. */
#ifndef NSD_NUMBER_MP_H
#define NSD_NUMBER_MP_H

#include "number/constant.h"
#include "number/ratio.h"

#include <alloca.h>
#include <math.h>

typedef __mpc_struct num;
enum { NUM_LANES = 1 };
#define NUM_IS_MP

#define RE(z) mpc_realref(z)
#define IM(z) mpc_imagref(z)
#define NEAR MPFR_RNDN

/* A real temporary as precise as z, on the stack. */
#define SCRATCH(name, z)                                                                                     \
    mpfr_t name;                                                                                             \
    mpfr_custom_init_set(name, MPFR_ZERO_KIND, 0, mpfr_get_prec(RE(z)),                                      \
                         alloca(mpfr_custom_get_size(mpfr_get_prec(RE(z)))))

static inline void num_init(num *z, slong prec)
{
    mpc_init2(z, prec);
}

static inline void num_clear(num *z)
{
    mpc_clear(z);
}

#define num_set(z, a) mpc_set(z, a, MPC_RNDNN)
#define num_set_si(z, n) mpc_set_si(z, n, MPC_RNDNN)
#define num_neg(z, a) mpc_neg(z, a, MPC_RNDNN)
#define num_mul_i(z, a) mpc_mul_i(z, a, 1, MPC_RNDNN)
#define num_add(z, a, b, prec) ((void)(prec), mpc_add(z, a, b, MPC_RNDNN))
#define num_sub(z, a, b, prec) ((void)(prec), mpc_sub(z, a, b, MPC_RNDNN))
#define num_div_si(z, a, n, prec) ((void)(prec), mpc_div_ui(z, a, (unsigned long)(n), MPC_RNDNN))
#define num_sqr(z, a, prec) num_mul(z, a, a, prec)
#define num_series_span(most, reach) (reach)
#define num_add_remainder(z, argument, rest) ((void)0)
#define num_useful_bits(a, prec) (prec)

static inline void set_from_middle(mpfr_ptr z, const arb_t ball)
{
    if (arb_is_finite(ball) && fmpz_bits(ARF_EXPREF(arb_midref(ball))) < FLINT_BITS - 3)
        arf_get_mpfr(z, arb_midref(ball), NEAR);
    else
        mpfr_set_nan(z);
}

static inline void num_set_constant(num *z, const nsd_constant *c, slong prec)
{
    (void)prec;
    set_from_middle(RE(z), acb_realref(c->ball));
    set_from_middle(IM(z), acb_imagref(c->ball));
}

static inline bool num_is_finite(const num *a)
{
    return mpfr_number_p(RE(a)) && mpfr_number_p(IM(a));
}

static inline void num_mul(num *z, const num *a, const num *b, slong prec)
{
    (void)prec;
    if (mpfr_zero_p(IM(a)) || mpfr_zero_p(IM(b))) {
        const num *real = mpfr_zero_p(IM(b)) ? b : a;
        const num *other = real == b ? a : b;
        mpfr_mul(IM(z), IM(other), RE(real), NEAR);
        mpfr_mul(RE(z), RE(other), RE(real), NEAR);
        return;
    }
    SCRATCH(first, z);
    SCRATCH(second, z);
    mpfr_mul(first, RE(a), RE(b), NEAR);
    mpfr_mul(second, IM(a), IM(b), NEAR);
    mpfr_sub(first, first, second, NEAR);
    mpfr_mul(second, RE(a), IM(b), NEAR);
    mpfr_mul(IM(z), IM(a), RE(b), NEAR);
    mpfr_add(IM(z), IM(z), second, NEAR);
    mpfr_set(RE(z), first, NEAR);
}

static inline void squared_modulus(mpfr_ptr out, const num *a)
{
    SCRATCH(term, a);
    mpfr_sqr(term, IM(a), NEAR);
    mpfr_sqr(out, RE(a), NEAR);
    mpfr_add(out, out, term, NEAR);
}

static inline void num_inv(num *z, const num *a, slong prec)
{
    (void)prec;
    SCRATCH(norm, z);
    squared_modulus(norm, a);
    mpfr_div(RE(z), RE(a), norm, NEAR);
    mpfr_div(IM(z), IM(a), norm, NEAR);
    mpfr_neg(IM(z), IM(z), NEAR);
}

static inline void num_sqrt(num *z, const num *a, slong prec)
{
    (void)prec;
    const bool right = mpfr_sgn(RE(a)) >= 0;
    if (right && mpfr_zero_p(IM(a))) {
        mpfr_sqrt(RE(z), RE(a), NEAR);
        mpfr_set_zero(IM(z), 1);
        return;
    }
    const bool below = mpfr_sgn(IM(a)) < 0;
    SCRATCH(large, z);
    SCRATCH(small, z);
    squared_modulus(large, a);
    mpfr_sqrt(large, large, NEAR);
    mpfr_abs(small, RE(a), NEAR);
    mpfr_add(large, large, small, NEAR);
    mpfr_div_2ui(large, large, 1, NEAR);
    mpfr_sqrt(large, large, NEAR);
    mpfr_div(small, IM(a), large, NEAR);
    mpfr_div_2ui(small, small, 1, NEAR);
    mpfr_abs(RE(z), right ? large : small, NEAR);
    mpfr_setsign(IM(z), right ? small : large, below, NEAR);
}

/* Reducing an angle takes time that grows with its size, even where no digit of it is left. */
static inline void circular(mpfr_ptr sine, mpfr_ptr cosine, mpfr_srcptr angle)
{
    if (mpfr_regular_p(angle) && mpfr_get_exp(angle) > mpfr_get_prec(angle)) {
        mpfr_set_nan(sine);
        mpfr_set_nan(cosine);
    } else {
        mpfr_sin_cos(sine, cosine, angle, NEAR);
    }
}

static inline void num_exp(num *z, const num *a, slong prec)
{
    (void)prec;
    SCRATCH(size, z);
    SCRATCH(angle, z);
    mpfr_exp(size, RE(a), NEAR);
    mpfr_set(angle, IM(a), NEAR);
    circular(IM(z), RE(z), angle);
    mpfr_mul(RE(z), RE(z), size, NEAR);
    mpfr_mul(IM(z), IM(z), size, NEAR);
}

static inline void num_log(num *z, const num *a, slong prec)
{
    (void)prec;
    SCRATCH(norm, z);
    squared_modulus(norm, a);
    mpfr_atan2(IM(z), IM(a), RE(a), NEAR);
    mpfr_log(RE(z), norm, NEAR);
    mpfr_div_2ui(RE(z), RE(z), 1, NEAR);
}

static inline void num_root(num *z, const num *a, nsd_ratio power, slong prec)
{
    num_log(z, a, prec);
    num_div_si(z, z, power.den, prec);
    num_exp(z, z, prec);
}

static inline double num_most(const num *a)
{
    return hypot(mpfr_get_d(RE(a), NEAR), mpfr_get_d(IM(a), NEAR));
}

#define num_least num_most
/* One number is either near or far, so there is never a choice. */
#define num_keep_better(z, series, argument, reach) ((void)0)

#endif
