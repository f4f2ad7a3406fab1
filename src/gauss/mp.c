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
#define real_sqrt(out, x, prec) ((void)(prec), mpfr_sqrt(out, x, MPFR_RNDN))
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

/* From the rule for t^(-1/2) or t^(1/2) in t = x^2, at a quarter of the cost: lemma "folding" in
   docs/proofs-gauss.md. */
static bool legendre_rule(const request *rule)
{
    const slong half = rule->count / 2;
    const bool odd = rule->count % 2 == 1;
    const slong prec = rule->bits + 2 * bit_count(rule->count) + GUARD_BITS;
    const nsd_rule_name name = {NSD_RULE_PANEL, half, {1, 1}, {odd ? 1 : -1, 2}};
    real *values = real_vector(2 * half + 1, prec);
    const request folded = {values, values + half, &name, half, prec - GUARD_BITS, rule->stop};
    const bool built = half == 0 || gauss_rule(&folded);

    real *middle_weight = values + 2 * half;
    real_set_si(middle_weight, 1);
    for (slong k = 0; built && k < half; k++) {
        real *square = folded.nodes + half - 1 - k;
        real *weight = folded.weights + half - 1 - k;
        if (odd)
            real_div(weight, weight, square, prec);
        real_sub(middle_weight, middle_weight, weight, prec);
        real_round(rule->nodes + k, prec);
        real_sqrt(rule->nodes + k, square, prec);
        real_scale(rule->weights + k, weight, -1);
        place_legendre_pair(rule, k, prec);
    }
    if (odd) {
        real_set_si(rule->nodes + half, 0);
        real_add_si(rule->weights + half, middle_weight, 1, prec);
        place_legendre_pair(rule, half, prec);
    }
    real_vector_free(values, 2 * half + 1);
    return built;
}

bool nsd_rule_build_mp(mpfr_ptr nodes, mpfr_ptr weights, const nsd_rule_name *name, slong bits,
                       const nsd_stop *stop)
{
    return build_rule(nodes, weights, name, bits, stop);
}
