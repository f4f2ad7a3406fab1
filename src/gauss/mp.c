/* Rules in MPFR. The error bounds of the balls serve here as estimates. */
#include "gauss/build.h"

#include <math.h>

typedef __mpfr_struct real;

enum { REAL_ENCLOSES = false };

#define REAL_HUGE_EXPONENT (WORD_MAX / 16)

/* A result has the precision that its variable was last given. */
#define real_swap mpfr_swap
#define real_round(x, prec) mpfr_prec_round(x, prec, MPFR_RNDN)
#define real_set(out, x, prec) ((void)(prec), mpfr_set(out, x, MPFR_RNDN))
#define real_set_si(out, n) mpfr_set_si(out, n, MPFR_RNDN)
#define real_set_fmpq(out, x, prec) ((void)(prec), fmpq_get_mpfr(out, x, MPFR_RNDN))
#define real_neg(out, x) mpfr_neg(out, x, MPFR_RNDN)
#define real_add(out, x, y, prec) ((void)(prec), mpfr_add(out, x, y, MPFR_RNDN))
#define real_sub(out, x, y, prec) ((void)(prec), mpfr_sub(out, x, y, MPFR_RNDN))
#define real_mul(out, x, y, prec) ((void)(prec), mpfr_mul(out, x, y, MPFR_RNDN))
#define real_div(out, x, y, prec) ((void)(prec), mpfr_div(out, x, y, MPFR_RNDN))
#define real_add_si(out, x, n, prec) ((void)(prec), mpfr_add_si(out, x, n, MPFR_RNDN))
#define real_div_si(out, x, n, prec) ((void)(prec), mpfr_div_si(out, x, n, MPFR_RNDN))
#define real_scale(out, x, exponent) mpfr_mul_2si(out, x, exponent, MPFR_RNDN)
#define real_mul_si(out, x, n, prec) ((void)(prec), mpfr_mul_si(out, x, n, MPFR_RNDN))
#define real_is_positive(x) (mpfr_sgn(x) > 0)
#define real_is_finite(x) (mpfr_number_p(x) != 0)
#define real_drop_error(x) ((void)(x))
#define real_add_error(x, exponent) ((void)(x), (void)(exponent))
#define real_is_accurate(x, bits) ((void)(bits), real_is_finite(x))
#define real_get_hardware(x) mpfr_get_ld(x, MPFR_RNDN)
#define real_set_hardware(x, value) mpfr_set_ld(x, value, MPFR_RNDN)

static real *real_vector(slong count, slong prec)
{
    real *vector = flint_malloc((size_t)count * sizeof *vector);
    for (slong k = 0; k < count; k++) {
        mpfr_init2(vector + k, prec);
        mpfr_set_zero(vector + k, 1);
    }
    return vector;
}

static void real_vector_free(real *vector, slong count)
{
    for (slong k = 0; k < count; k++)
        mpfr_clear(vector + k);
    flint_free(vector);
}

static inline void real_cross(real *out, const real *first, const real *a, const real *b, const real *c,
                              const real *d, real *scratch, bool enclose, slong prec)
{
    (void)enclose;
    real_mul(out, a, b, prec);
    real_mul(scratch, c, d, prec);
    real_sub(out, out, scratch, prec);
    if (first != NULL)
        real_add(out, out, first, prec);
}

static slong real_exponent_above(const real *x)
{
    if (mpfr_regular_p(x))
        return mpfr_get_exp(x);
    return mpfr_zero_p(x) ? -REAL_HUGE_EXPONENT : REAL_HUGE_EXPONENT;
}

static slong real_exponent_below(const real *x)
{
    return (mpfr_regular_p(x) ? mpfr_get_exp(x) : -REAL_HUGE_EXPONENT) - 1;
}

/* The Legendre polynomial and its derivative. The recurrence is scaled by k!, to spare its divisions. */
static void real_legendre(real *value, real *slope, slong degree, const real *x, slong prec)
{
    real *before = real_vector(2, prec);
    real *next = before + 1;
    real_set_si(before, 1);
    real_set(value, x, prec);
    for (slong k = 1; k < degree; k++) {
        real_mul(next, value, x, prec);
        real_mul_si(next, next, 2 * k + 1, prec);
        real_mul_si(before, before, k * k, prec);
        real_sub(before, next, before, prec);
        real_swap(before, value);
    }
    real_mul_si(before, before, degree, prec);
    real_mul(slope, value, x, prec);
    real_sub(slope, slope, before, prec);
    real_mul_si(slope, slope, degree, prec);
    real_mul(next, x, x, prec);
    real_add_si(next, next, -1, prec);
    real_div(slope, slope, next, prec);
    mpz_t factorial;
    mpz_init(factorial);
    mpz_fac_ui(factorial, (unsigned long)degree);
    mpfr_div_z(value, value, factorial, MPFR_RNDN);
    mpfr_div_z(slope, slope, factorial, MPFR_RNDN);
    mpz_clear(factorial);
    real_vector_free(before, 2);
}

/* For 0 <= x <= 1/2. */
static void real_sin_pi(real *out, const fmpq_t x, slong prec)
{
    real *angle = real_vector(2, prec + 8);
    mpfr_const_pi(angle, MPFR_RNDN);
    real_set_fmpq(angle + 1, x, prec);
    real_mul(angle, angle, angle + 1, prec);
    mpfr_sin(out, angle, MPFR_RNDN);
    real_vector_free(angle, 2);
}

/* mpfr_gamma is slow at high precision, and knows no short cut for the commonest arguments. */
static void gamma_of_half_integer(real *out, ulong twice)
{
    mpfr_const_pi(out, MPFR_RNDN);
    mpfr_sqrt(out, out, MPFR_RNDN);
    mpz_t odd_product;
    mpz_init(odd_product);
    mpz_2fac_ui(odd_product, twice > 1 ? twice - 2 : 0);
    mpfr_mul_z(out, out, odd_product, MPFR_RNDN);
    mpfr_div_2ui(out, out, twice / 2, MPFR_RNDN);
    mpz_clear(odd_product);
}

static void real_gamma(real *out, const fmpq_t x, slong prec)
{
    if (fmpz_equal_si(fmpq_denref(x), 2) && fmpz_cmp_si(fmpq_numref(x), prec) < 0) {
        gamma_of_half_integer(out, fmpz_get_ui(fmpq_numref(x)));
        return;
    }
    /* Gamma magnifies a relative error by about x log x, and overflows before that is 2^64. */
    real *argument = real_vector(1, prec + 64);
    real_set_fmpq(argument, x, prec);
    mpfr_gamma(out, argument, MPFR_RNDN);
    real_vector_free(argument, 1);
}

#include "gauss/rule_template.h"

bool nsd_rule_build_mp(mpfr_ptr nodes, mpfr_ptr weights, const nsd_rule_name *name, slong bits,
                       const nsd_stop *stop)
{
    return build_rule(nodes, weights, name, bits, stop);
}
