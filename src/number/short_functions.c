/* Functions of short balls: lemma "short functions" in docs/proofs.md. */
#include "number/short.h"

#ifdef NSD_SHORT_BITS

#define WORDS(high, low) ((nsd_int128)(high) << 64 | (low))

static const nsd_short HALF_PI = {WORDS(0x1921fb54442d1846, 0x9898cc51701b839aU), 0, 1, -124, true};
static const nsd_short LOG_TWO = {WORDS(0x162e42fefa39ef35, 0x793c7673007e5ed5U), 0, 1, -125, true};

/* The floor of 2^127 / n!. */
#define FACTOR(n, k) ((n) >= (k) ? (k) : 1ULL)
#define FOUR(n, k) (FACTOR(n, k) * FACTOR(n, (k) + 1) * FACTOR(n, (k) + 2) * FACTOR(n, (k) + 3))
#define TWELVE(n, k) (FOUR(n, k) * FOUR(n, (k) + 4) * FOUR(n, (k) + 8))
#define INVERSE(n) (((nsd_uint128)1 << 127U) / TWELVE(n, 1) / TWELVE(n, 13) / TWELVE(n, 25))
#define SIX(n)                                                                                               \
    INVERSE(n), INVERSE((n) + 1), INVERSE((n) + 2), INVERSE((n) + 3), INVERSE((n) + 4), INVERSE((n) + 5)
static const nsd_uint128 INVERSE_FACTORIALS[] = {SIX(0), SIX(6), SIX(12), SIX(18), SIX(24), SIX(30)};

enum { MAX_TERMS = 17 };

/* Larger arguments are left to Arb, and so are wider ones. */
enum { MAX_ARGUMENT_BITS = 36, LEAST_SHARP_BITS = 8 };

static nsd_short part_of(const nsd_short *a, bool imaginary)
{
    nsd_short part = SHORT_ZERO;
    if (!imaginary || !a->real)
        short_store(&part, (nsd_short){imaginary ? a->im : a->re, 0, a->error, a->exponent, true});
    return part;
}

static void join(nsd_short *z, const nsd_short *re, nsd_short im)
{
    short_mul_i(&im, &im);
    nsd_short_add(z, re, &im);
}

static void shift(nsd_short *z, slong bits)
{
    short_store(z, (nsd_short){z->re, z->im, z->error, z->exponent + bits, z->real});
}

void nsd_short_norm(nsd_short *z, const nsd_short *a)
{
    const nsd_short conjugate = {a->re, -a->im, a->error, a->exponent, a->real};
    nsd_short_mul(z, a, &conjugate);
    *z = part_of(z, false);
}

static nsd_uint128 from_limbs(const mp_limb_t *limbs)
{
    return (nsd_uint128)limbs[1] << 64U | limbs[0];
}

static bool keeps_off_zero(const nsd_short *x)
{
    return x->error < short_magnitude(x->re) / 2;
}

static void real_inverse(nsd_short *z, const nsd_short *x)
{
    if (!keeps_off_zero(x)) {
        *z = SHORT_UNKNOWN;
        return;
    }
    const nsd_uint128 size = short_magnitude(x->re);
    const mp_limb_t dividend[4] = {0, 0, 0, (mp_limb_t)1 << (249U - 192)};
    const mp_limb_t divisor[2] = {(mp_limb_t)size, (mp_limb_t)(size >> 64U)};
    mp_limb_t limbs[3];
    mp_limb_t rest[2];
    mpn_tdiv_qr(limbs, rest, 0, dividend, 4, divisor, 2);
    const nsd_uint128 quotient = from_limbs(limbs);
    nsd_uint128 error = from_limbs(rest) != 0;
    if (x->error != 0) {
        const ulong slope = (((ulong)(quotient >> 94U) + 1) << 31U) / (ulong)((size - x->error) >> 94U) + 1;
        error += short_scaled(x->error, slope << 30U); /* term: short inverse */
    }
    short_store(z, (nsd_short){x->re < 0 ? -(nsd_int128)quotient : (nsd_int128)quotient, 0, error,
                               -249 - x->exponent, true});
}

void nsd_short_inv(nsd_short *z, const nsd_short *a)
{
    if (a->real) {
        real_inverse(z, a);
        return;
    }
    const nsd_short conjugate = {a->re, -a->im, a->error, a->exponent, false};
    nsd_short_norm(z, a);
    real_inverse(z, z);
    nsd_short_mul(z, z, &conjugate);
}

static void real_root(nsd_short *z, const nsd_short *x)
{
    if (!keeps_off_zero(x) || x->re < 0) {
        *z = SHORT_UNKNOWN;
        return;
    }
    const unsigned bits = x->exponent % 2 == 0 ? 124 : 125;
    const nsd_uint128 high = (nsd_uint128)x->re >> (128 - bits);
    const mp_limb_t square[4] = {0, (mp_limb_t)x->re << (bits - 64), (mp_limb_t)high,
                                 (mp_limb_t)(high >> 64U)};
    mp_limb_t root[2];
    const bool inexact = mpn_sqrtrem(root, NULL, square, 4) != 0;
    short_store(z, (nsd_short){(nsd_int128)from_limbs(root), 0, x->error + inexact,
                               (x->exponent - (slong)bits) / 2, true});
}

void nsd_short_sqrt(nsd_short *z, const nsd_short *a)
{
    if (a->real) {
        real_root(z, a);
        return;
    }
    const bool left = a->re < 0;
    if (left && short_magnitude(a->im) <= a->error) {
        *z = SHORT_UNKNOWN;
        return;
    }
    const nsd_short x = part_of(a, false);
    const nsd_short y = part_of(a, true);
    nsd_short larger;
    nsd_short smaller;
    nsd_short_norm(&larger, a);
    real_root(&larger, &larger);
    (left ? nsd_short_sub : nsd_short_add)(&larger, &larger, &x);
    shift(&larger, -1);
    real_root(&larger, &larger);
    if (left && y.re < 0)
        short_neg(&larger, &larger);
    real_inverse(&smaller, &larger);
    nsd_short_mul(&smaller, &smaller, &y);
    shift(&smaller, -1);
    join(z, left ? &smaller : &larger, left ? larger : smaller);
}

/* Less than 3 below x y / 2^128. */
static nsd_uint128 high_product(nsd_uint128 x, nsd_uint128 y)
{
    const nsd_uint128 x_high = x >> 64U;
    const nsd_uint128 y_high = y >> 64U;
    return x_high * y_high + (x_high * (ulong)y >> 64U) + (y_high * (ulong)x >> 64U);
}

/* cos x and sin x, or cosh x and sinh x, for a real x with |x| <= 0.8. */
static void sum_series(nsd_short *even, nsd_short *odd, const nsd_short *x, bool circular, slong prec)
{
    nsd_short square;
    nsd_short_mul(&square, x, x);
    const slong zeros = -SHORT_TOP - square.exponent;
    if (zeros < 0) {
        *even = *odd = SHORT_UNKNOWN;
        return;
    }
    /* In units of 2^-128. */
    square = (nsd_short){square.re, 0, square.error, 0, true};
    short_coarsen(&square, (int)FLINT_MIN(FLINT_MAX(zeros - 3, 0), 127));
    const unsigned raise = (unsigned)FLINT_MAX(3 - zeros, 0);
    const nsd_uint128 u = (nsd_uint128)FLINT_MAX(square.re, 0) << raise;
    if (u >> 120U > 164) {
        *even = *odd = SHORT_UNKNOWN;
        return;
    }
    const unsigned spare = (unsigned)FLINT_MAX(0, 119 - FLINT_MAX(0, prec));
    slong terms = 1;
    while (terms < MAX_TERMS && terms * zeros + spare < 128 &&
           INVERSE_FACTORIALS[2 * terms] >> (terms * zeros + spare) != 0)
        terms++;
    nsd_uint128 sums[2] = {INVERSE_FACTORIALS[2 * terms - 2], INVERSE_FACTORIALS[2 * terms - 1]};
    for (slong k = 2 * terms - 4; k >= 0 && circular; k -= 2) {
        sums[0] = INVERSE_FACTORIALS[k] - high_product(u, sums[0]);
        sums[1] = INVERSE_FACTORIALS[k + 1] - high_product(u, sums[1]);
    }
    for (slong k = 2 * terms - 4; k >= 0 && !circular; k -= 2) {
        sums[0] = INVERSE_FACTORIALS[k] + high_product(u, sums[0]);
        sums[1] = INVERSE_FACTORIALS[k + 1] + high_product(u, sums[1]);
    }
    /* In units of 2^-124. */
    const nsd_uint128 error =
        short_is_zero(x) ? 0 : 3 + ((nsd_uint128)1 << spare >> 2U) + (square.error >> (4 - raise)) + 1;
    short_store(even, (nsd_short){(nsd_int128)(sums[0] >> 3U), 0, error, -124, true});
    short_store(odd, (nsd_short){(nsd_int128)(sums[1] >> 3U), 0, error, -124, true});
    nsd_short_mul(odd, odd, x);
}

/* Takes the nearest multiple of the period from x, and returns that count. */
static slong reduce(nsd_short *x, const nsd_short *period)
{
    if (x->exponent < -SHORT_TOP - 1 || x->exponent > MAX_ARGUMENT_BITS - SHORT_TOP)
        return 0;
    const double ratio = (double)(slong)(x->re >> 64) / (double)(slong)(period->re >> 64);
    const double scaled = ratio * 0.25 * (double)((slong)1 << (x->exponent - period->exponent + 2));
    const slong count = (slong)(scaled + (scaled < 0 ? -0.5 : 0.5));
    if (count == 0)
        return 0;
    nsd_short multiple;
    short_set_si(&multiple, count);
    nsd_short_mul(&multiple, &multiple, period);
    nsd_short_sub(x, x, &multiple);
    return count;
}

static void circular(nsd_short *cosine, nsd_short *sine, nsd_short x, slong prec)
{
    const ulong quarters = (ulong)reduce(&x, &HALF_PI) % 4;
    sum_series(quarters % 2 == 0 ? cosine : sine, quarters % 2 == 0 ? sine : cosine, &x, true, prec);
    if (quarters == 1 || quarters == 2)
        short_neg(cosine, cosine);
    if (quarters >= 2)
        short_neg(sine, sine);
}

static void hyperbolic(nsd_short *even, nsd_short *odd, nsd_short x, slong prec)
{
    const slong octaves = reduce(&x, &LOG_TWO);
    sum_series(even, odd, &x, false, prec);
    if (octaves == 0)
        return;
    nsd_short up;
    nsd_short down;
    nsd_short_add(&up, even, odd);
    nsd_short_sub(&down, even, odd);
    shift(&up, octaves - 1);
    shift(&down, -octaves - 1);
    nsd_short_add(even, &up, &down);
    nsd_short_sub(odd, &up, &down);
}

static bool suits_series(const nsd_short *a)
{
    return a->exponent <= MAX_ARGUMENT_BITS - SHORT_TOP &&
           (a->error == 0 || a->exponent + short_bit_count(a->error) <= -LEAST_SHARP_BITS);
}

void nsd_short_exp(nsd_short *z, const nsd_short *a, slong prec)
{
    if (!suits_series(a)) {
        nsd_short_through_arb(z, a, acb_exp, prec);
        return;
    }
    nsd_short x = part_of(a, false);
    nsd_short even;
    nsd_short odd;
    /* Where |x| <= error < 1/2, exp x is within twice that of 1. */
    if (a->re == 0 && !a->real) {
        const nsd_bound miss = short_part_most(a, 0);
        circular(&even, &odd, part_of(a, true), prec);
        join(z, &even, odd);
        nsd_short_widen(z, bound_shift(miss, 1), false);
        return;
    }
    nsd_short size;
    const slong octaves = reduce(&x, &LOG_TWO);
    sum_series(&even, &odd, &x, false, prec);
    nsd_short_add(&size, &even, &odd);
    shift(&size, octaves);
    if (a->real) {
        *z = size;
        return;
    }
    circular(&even, &odd, part_of(a, true), prec);
    join(z, &even, odd);
    nsd_short_mul(z, z, &size);
}

void nsd_short_sin_cos(nsd_short *sine, nsd_short *cosine, const nsd_short *a, slong prec)
{
    const nsd_short argument = *a;
    nsd_short c;
    nsd_short s;
    if (!suits_series(a)) {
        nsd_short_through_arb(&s, a, acb_sin, prec);
        nsd_short_through_arb(&c, a, acb_cos, prec);
    } else {
        circular(&c, &s, part_of(a, false), prec);
    }
    if (argument.real || !suits_series(&argument)) {
        if (sine != NULL)
            *sine = s;
        if (cosine != NULL)
            *cosine = c;
        return;
    }
    nsd_short even;
    nsd_short odd;
    nsd_short re;
    nsd_short im;
    hyperbolic(&even, &odd, part_of(&argument, true), prec);
    if (sine != NULL) {
        nsd_short_mul(&re, &s, &even);
        nsd_short_mul(&im, &c, &odd);
        join(sine, &re, im);
    }
    if (cosine != NULL) {
        nsd_short_mul(&re, &c, &even);
        nsd_short_mul(&im, &s, &odd);
        short_neg(&im, &im);
        join(cosine, &re, im);
    }
}

void nsd_short_through_arb(nsd_short *z, const nsd_short *a, void (*function)(acb_ptr, acb_srcptr, slong),
                           slong prec)
{
    acb_t argument;
    acb_t value;
    acb_init(argument);
    acb_init(value);
    nsd_short_get_acb(argument, a);
    function(value, argument, prec);
    nsd_short_set_acb(z, value);
    acb_clear(argument);
    acb_clear(value);
}

#endif
