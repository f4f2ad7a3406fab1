/* Sums, products and conversions of short balls: lemma "short balls" in docs/proofs.md. */
#include "number/short.h"

#ifdef NSD_SHORT_BITS

/* Lets the compiler leave out the imaginary parts. */
SHORT_INLINE nsd_short as_real(const nsd_short *a)
{
    return (nsd_short){a->re, 0, a->error, a->exponent, true};
}

/* For a.exponent >= b.exponent. */
SHORT_INLINE void add_smaller(nsd_short *z, nsd_short a, nsd_short b)
{
    if (a.exponent != b.exponent)
        short_coarsen(&b, (int)FLINT_MIN(a.exponent - b.exponent, 127));
    short_store(z, (nsd_short){a.re + b.re, a.im + b.im, a.error + b.error, a.exponent, a.real && b.real});
}

void nsd_short_add(nsd_short *z, const nsd_short *a, const nsd_short *b)
{
    const bool ordered = a->exponent >= b->exponent;
    const nsd_short *larger = ordered ? a : b;
    const nsd_short *smaller = ordered ? b : a;
    if (short_is_zero(smaller))
        *z = *larger;
    else if (a->real && b->real)
        add_smaller(z, as_real(larger), as_real(smaller));
    else
        add_smaller(z, *larger, *smaller);
}

void nsd_short_sub(nsd_short *z, const nsd_short *a, const nsd_short *b)
{
    nsd_short opposite;
    short_neg(&opposite, b);
    nsd_short_add(z, a, &opposite);
}

/* The floor of x y / 2^SHORT_TOP. */
SHORT_INLINE nsd_int128 product(nsd_int128 x, nsd_int128 y)
{
    const slong x_high = (slong)(x >> 64);
    const slong y_high = (slong)(y >> 64);
    const ulong x_low = (ulong)x;
    const ulong y_low = (ulong)y;
    /* Unsigned products are shorter; a negative factor has made one too large by 2^64 times the other. */
    const nsd_uint128 excess =
        (nsd_uint128)(((ulong)(x_high >> 63) & y_low) + ((ulong)(y_high >> 63) & x_low)) << 64U;
    const nsd_uint128 middle = (nsd_uint128)(ulong)x_high * y_low + (nsd_uint128)(ulong)y_high * x_low +
                               ((nsd_uint128)x_low * y_low >> 64U) - excess;
    return (nsd_int128)x_high * y_high * (1 << (128 - SHORT_TOP)) + ((nsd_int128)middle >> (SHORT_TOP - 64));
}

/* At least the modulus of the middle, over 2^64. */
SHORT_INLINE ulong high_modulus(const nsd_short *a)
{
    const ulong x = (ulong)FLINT_ABS((slong)(a->re >> 64));
    const ulong y = (ulong)FLINT_ABS((slong)(a->im >> 64));
    return FLINT_MAX(x, y) + (7 * FLINT_MIN(x, y) >> 4U) + 3;
}

SHORT_INLINE void multiply(nsd_short *z, nsd_short a, nsd_short b)
{
    nsd_short c = {
        .re = product(a.re, b.re), .exponent = a.exponent + b.exponent + SHORT_TOP, .real = a.real && b.real};
    if (!a.real)
        c.im = product(a.im, b.re);
    if (!b.real)
        c.im += product(a.re, b.im);
    if (!a.real && !b.real)
        c.re -= product(a.im, b.im);
    if (((ulong)a.re | (ulong)a.im | (ulong)b.re | (ulong)b.im) != 0)
        c.error = c.real ? 1 : 3; /* term: short product */
    if (a.error != 0)
        c.error += short_scaled(a.error, high_modulus(&b));
    if (b.error != 0)
        c.error += short_scaled(b.error, high_modulus(&a) + (ulong)(a.error >> 64U) + 1);
    short_store(z, c);
}

void nsd_short_mul(nsd_short *z, const nsd_short *a, const nsd_short *b)
{
    if (short_is_zero(a) || short_is_zero(b))
        *z = short_is_finite(a) && short_is_finite(b) ? SHORT_ZERO : SHORT_UNKNOWN;
    else if (a->real && b->real)
        multiply(z, as_real(a), as_real(b));
    else
        multiply(z, *a, *b);
}

void nsd_short_div_si(nsd_short *z, const nsd_short *a, slong n)
{
    if (n <= 0) {
        *z = SHORT_UNKNOWN;
        return;
    }
    const int bits = 60 + (int)FLINT_BIT_COUNT((ulong)n);
    const nsd_uint128 high = ((nsd_uint128)1 << bits) / (ulong)n;
    const nsd_uint128 rest = (((nsd_uint128)1 << bits) - high * (ulong)n) << 64U;
    const nsd_uint128 low = rest / (ulong)n;
    const nsd_short inverse = {(nsd_int128)((high << 64U) + low), 0, rest != 0, -64 - bits, true};
    nsd_short_mul(z, a, &inverse);
}

/* A bound on the modulus of the middle, in units. Doubles only guess the root. */
static nsd_uint128 modulus(const nsd_short *a, bool upward)
{
    enum { DROPPED = SHORT_TOP - 31 };
    if (a->im == 0 || a->re == 0)
        return short_magnitude(a->re | a->im);
    const ulong x = (ulong)(short_magnitude(a->re) >> DROPPED) + upward;
    const ulong y = (ulong)(short_magnitude(a->im) >> DROPPED) + upward;
    const ulong square = x * x + y * y;
    ulong root = (ulong)(slong)sqrt((double)(slong)(square >> 2U) * 4) + upward;
    while (upward ? root * root < square : root * root > square)
        root = upward ? root + 1 : root - 1;
    return (nsd_uint128)root << DROPPED;
}

nsd_bound nsd_short_most(const nsd_short *a)
{
    return short_is_finite(a) ? short_units(modulus(a, true) + a->error, a->exponent, true) : NSD_INFINITY;
}

nsd_bound nsd_short_least(const nsd_short *a)
{
    return short_part_least(a, (nsd_int128)modulus(a, false));
}

void nsd_short_set_bound(nsd_short *z, nsd_bound x)
{
    if (bound_is_finite(x))
        short_store(z, (nsd_short){x.man, 0, 0, x.exp - MAG_BITS, true});
    else
        *z = SHORT_UNKNOWN;
}

void nsd_short_widen(nsd_short *z, nsd_bound error, bool real)
{
    /* As a rule the error is far below the middle. */
    const slong raise = error.exp - MAG_BITS - z->exponent;
    if (error.man != 0 && raise < 90 && z->error < SHORT_UNIT && short_is_finite(z)) {
        z->error += raise >= 0 ? (nsd_uint128)error.man << raise : (error.man >> FLINT_MIN(-raise, 63)) + 1;
        z->real = z->real && real;
        return;
    }
    if (!bound_less(NSD_ZERO, error))
        return;
    nsd_short pad = SHORT_UNKNOWN;
    if (bound_is_finite(error))
        short_store(&pad, (nsd_short){0, 0, error.man, error.exp - MAG_BITS, real});
    nsd_short_add(z, z, &pad);
}

void nsd_short_set_double(nsd_short *z, double x)
{
    int exponent = 0;
    if (isfinite(x)) {
        const slong mantissa = (slong)(frexp(x, &exponent) * 0x1p53);
        short_store(z, (nsd_short){mantissa, 0, 0, exponent - 53, true});
    } else {
        *z = SHORT_UNKNOWN;
    }
}

void nsd_short_set_arb(nsd_short *z, const arb_t x)
{
    const arf_struct *middle = arb_midref(x);
    *z = SHORT_ZERO;
    if (arf_is_special(middle) || ARF_EXP(middle) >= SHORT_RANGE || ARF_EXP(middle) <= -SHORT_RANGE) {
        nsd_short_widen(z, arb_is_finite(x) ? up_real(x) : NSD_INFINITY, true);
        return;
    }
    const mp_limb_t *limbs = NULL;
    mp_size_t count = 0;
    ARF_GET_MPN_READONLY(limbs, count, middle);
    const ulong low = count > 1 ? limbs[count - 2] : 0;
    const nsd_int128 top = (nsd_int128)(((nsd_uint128)limbs[count - 1] << 64U | low) >> (128U - SHORT_TOP));
    *z = (nsd_short){ARF_SGNBIT(middle) ? -top : top, 0, count > 2 || low << (SHORT_TOP - 64U) != 0,
                     ARF_EXP(middle) - SHORT_TOP, true};
    short_store(z, as_real(z));
    nsd_short_widen(z, mag_is_zero(arb_radref(x)) ? NSD_ZERO : up_mag(arb_radref(x)), true);
}

void nsd_short_set_acb(nsd_short *z, const acb_t x)
{
    nsd_short_set_arb(z, acb_realref(x));
    if (acb_is_real(x))
        return;
    nsd_short imaginary;
    nsd_short_set_arb(&imaginary, acb_imagref(x));
    short_mul_i(&imaginary, &imaginary);
    nsd_short_add(z, z, &imaginary);
}

static void get_part(arb_t z, nsd_int128 part, const nsd_short *a)
{
    const nsd_uint128 size = short_magnitude(part);
    const mp_limb_t limbs[2] = {(mp_limb_t)size, (mp_limb_t)(size >> 64U)};
    const nsd_bound error = short_units(a->error, a->exponent, true);
    if (part == 0)
        arf_zero(arb_midref(z));
    else
        arf_set_mpn(arb_midref(z), limbs, limbs[1] != 0 ? 2 : 1, part < 0);
    arf_mul_2exp_si(arb_midref(z), arb_midref(z), a->exponent);
    mag_set(arb_radref(z), &error);
}

void nsd_short_get_acb(acb_t z, const nsd_short *a)
{
    if (!short_is_finite(a)) {
        acb_indeterminate(z);
        return;
    }
    get_part(acb_realref(z), a->re, a);
    if (a->real)
        arb_zero(acb_imagref(z));
    else
        get_part(acb_imagref(z), a->im, a);
}

#endif
