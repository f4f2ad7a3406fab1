#include "stress/special.h"

#include <string.h>

/* Arb's own inverse functions cannot detect their cuts, so they are made of logarithms. */
static void arctangent(acb_t out, const acb_t z, int analytic, slong bits)
{
    acb_t other;
    acb_init(other);
    acb_mul_onei(other, z);
    acb_neg(out, other);
    acb_add_ui(other, other, 1, bits);
    acb_add_ui(out, out, 1, bits);
    acb_log_analytic(other, other, analytic, bits);
    acb_log_analytic(out, out, analytic, bits);
    acb_sub(out, out, other, bits);
    acb_mul_onei(out, out);
    acb_mul_2exp_si(out, out, -1);
    acb_clear(other);
}

static void arcsine(acb_t out, const acb_t z, int analytic, slong bits)
{
    acb_t turned;
    acb_init(turned);
    acb_mul_onei(turned, z);
    acb_sqr(out, turned, bits);
    acb_add_ui(out, out, 1, bits);
    acb_sqrt_analytic(out, out, analytic, bits);
    acb_add(out, out, turned, bits);
    acb_log_analytic(out, out, analytic, bits);
    acb_div_onei(out, out);
    acb_clear(turned);
}

static void arccosine(acb_t out, const acb_t z, int analytic, slong bits)
{
    acb_t angle;
    acb_init(angle);
    arcsine(angle, z, analytic, bits);
    acb_const_pi(out, bits);
    acb_mul_2exp_si(out, out, -1);
    acb_sub(out, out, angle, bits);
    acb_clear(angle);
}

static void conjugate(acb_t out, const acb_t z, slong bits)
{
    acb_set_round(out, z, bits);
    acb_conj(out, out);
}

/* A ball about 0 that holds every number no larger than z. */
static void at_most(acb_t out, const acb_t z, slong bits)
{
    (void)bits;
    acb_zero(out);
    acb_get_mag(arb_radref(acb_realref(out)), z);
    acb_get_mag(arb_radref(acb_imagref(out)), z);
}

static void airy(acb_t out, const acb_t z, slong bits)
{
    acb_hypgeom_airy(out, NULL, NULL, NULL, z, bits);
}

static void kummer_m(acb_t out, const acb_t a, const acb_t b, const acb_t z, slong bits)
{
    acb_hypgeom_m(out, a, b, z, 0, bits);
}

static void airy_slope(acb_t out, const acb_t z, slong bits)
{
    acb_hypgeom_airy(NULL, out, NULL, NULL, z, bits);
}

static void second_airy(acb_t out, const acb_t z, slong bits)
{
    acb_hypgeom_airy(NULL, NULL, out, NULL, z, bits);
}

static void second_airy_slope(acb_t out, const acb_t z, slong bits)
{
    acb_hypgeom_airy(NULL, NULL, NULL, out, z, bits);
}

static const special specials[] = {
    {"exp", .unary = acb_exp},
    {"sin", .unary = acb_sin},
    {"cos", .unary = acb_cos},
    {"tan", .unary = acb_tan},
    {"sinh", .unary = acb_sinh},
    {"cosh", .unary = acb_cosh},
    {"tanh", .unary = acb_tanh},
    {"sqrt", .with_cut = acb_sqrt_analytic},
    {"log", .with_cut = acb_log_analytic},
    {"abs", .with_cut = acb_real_abs},
    {"sign", .with_cut = acb_real_sgn},
    {"atan", .with_cut = arctangent},
    {"asin", .with_cut = arcsine},
    {"acos", .with_cut = arccosine},
    {"conj", .unary = conjugate},
    {"atmost", .unary = at_most},
    {"sinc", .unary = acb_sinc},
    {"gamma", .unary = acb_gamma},
    {"digamma", .unary = acb_digamma},
    {"erf", .unary = acb_hypgeom_erf},
    {"erfc", .unary = acb_hypgeom_erfc},
    {"airy", .unary = airy},
    {"expint", .binary = acb_hypgeom_expint},
    {"besselj", .binary = acb_hypgeom_bessel_j},
    {"besselk", .binary = acb_hypgeom_bessel_k},
    {"bessely", .binary = acb_hypgeom_bessel_y},
    {"besseli", .binary = acb_hypgeom_bessel_i},
    {"airybi", .unary = second_airy},
    {"airyslope", .unary = airy_slope},
    {"airybislope", .unary = second_airy_slope},
    {"si", .unary = acb_hypgeom_si},
    {"ci", .unary = acb_hypgeom_ci},
    {"kummerm", .ternary = kummer_m},
    {"kummeru", .ternary = acb_hypgeom_u},
};

const special *special_find(const char *name)
{
    for (size_t k = 0; k < sizeof specials / sizeof specials[0]; k++)
        if (strcmp(specials[k].name, name) == 0)
            return &specials[k];
    return NULL;
}
