/* Rules in Arb's balls: every node and weight is a proven enclosure. */
#include "gauss/build.h"

#include <float.h>
#include <math.h>

typedef arb_struct real;

enum { REAL_ENCLOSES = true };

/* Exponents beyond this count as infinite, so that sums of a few cannot overflow. */
#define REAL_HUGE_EXPONENT (WORD_MAX / 16)

#define real_vector(count, prec) ((void)(prec), _arb_vec_init(count))
#define real_vector_free _arb_vec_clear
#define real_swap arb_swap
#define real_round(x, prec) arb_set_round(x, x, prec)
#define real_set arb_set_round
#define real_set_si arb_set_si
#define real_set_fmpq arb_set_fmpq
#define real_neg arb_neg
#define real_add arb_add
#define real_sub arb_sub
#define real_mul arb_mul
#define real_div arb_div
#define real_add_si arb_add_si
#define real_div_si arb_div_si
#define real_scale arb_mul_2exp_si
#define real_mul_si arb_mul_si
#define real_is_positive arb_is_positive
#define real_legendre(value, slope, degree, x, prec)                                                         \
    arb_hypgeom_legendre_p_ui(value, slope, (ulong)(degree), x, prec)
#define real_sin_pi arb_sin_pi_fmpq
#define real_gamma arb_gamma_fmpq
#define real_is_finite arb_is_finite
#define real_drop_error(x) mag_zero(arb_radref(x))
#define real_add_error arb_add_error_2exp_si
#define real_is_accurate(x, bits) (arb_rel_accuracy_bits(x) >= (bits))

/* out = first + a * b - c * d, where `first` may be NULL and `out` is none of the others.
   Unless `enclose` is set, radii are ignored, and that of `out` means nothing. */
static inline void real_cross(real *out, const real *first, const real *a, const real *b, const real *c,
                              const real *d, real *scratch, bool enclose, slong prec)
{
    (void)scratch;
    /* Shallow copies: negation in place touches no limb. */
    real left[2] = {*a, *c};
    const real right[2] = {*b, *d};
    arf_neg(arb_midref(&left[1]), arb_midref(&left[1]));
    if (enclose)
        arb_dot(out, first, 0, left, 1, right, 1, 2, prec);
    else
        arb_approx_dot(out, first, 0, left, 1, right, 1, 2, prec);
}

static slong exponent_above(const mag_t size)
{
    if (mag_cmp_2exp_si(size, REAL_HUGE_EXPONENT) >= 0)
        return REAL_HUGE_EXPONENT;
    return mag_cmp_2exp_si(size, -REAL_HUGE_EXPONENT) <= 0 ? -REAL_HUGE_EXPONENT : MAG_EXP(size);
}

/* |x| <= 2^result. */
static slong real_exponent_above(const real *x)
{
    mag_t size;
    mag_init(size);
    arb_get_mag(size, x);
    const slong exponent = exponent_above(size);
    mag_clear(size);
    return exponent;
}

/* |x| >= 2^result, unless the result is below -REAL_HUGE_EXPONENT. */
static slong real_exponent_below(const real *x)
{
    mag_t size;
    mag_init(size);
    arb_get_mag_lower(size, x);
    const slong exponent = exponent_above(size) - 1;
    mag_clear(size);
    return exponent;
}

static long double real_get_hardware(const real *x)
{
    if (!arb_is_finite(x) || arf_cmpabs_2exp_si(arb_midref(x), LDBL_MAX_EXP) >= 0 ||
        arf_cmpabs_2exp_si(arb_midref(x), LDBL_MIN_EXP) <= 0)
        return NAN;
    MPFR_DECL_INIT(rounded, LDBL_MANT_DIG);
    arf_get_mpfr(rounded, arb_midref(x), MPFR_RNDN);
    return mpfr_get_ld(rounded, MPFR_RNDN);
}

static void real_set_hardware(real *x, long double value)
{
    MPFR_DECL_INIT(exact, LDBL_MANT_DIG);
    mpfr_set_ld(exact, value, MPFR_RNDN);
    arf_set_mpfr(arb_midref(x), exact);
    mag_zero(arb_radref(x));
}

#include "gauss/rule_template.h"

bool nsd_rule_build_ball(arb_ptr nodes, arb_ptr weights, const nsd_rule_name *name, slong bits,
                         const nsd_stop *stop)
{
    return build_rule(nodes, weights, name, bits, stop);
}
