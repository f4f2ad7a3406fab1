/* The number operations on eight complex doubles at once. The including file may define
   NSD_VECTOR (the machine's vector type), NSD_VECTOR_SQRT, NSD_VECTOR_ANY and NSD_SLEEF(function, accuracy)
   for one instruction set; without them SLEEF's scalar functions are used. */
#ifndef NSD_NUMBER_LANES_H
#define NSD_NUMBER_LANES_H

#include "number/constant.h"
#include "number/ratio.h"

#include <math.h>
#include <sleef.h>
#include <string.h>

#ifndef NSD_VECTOR
#define NSD_VECTOR double
#define NSD_VECTOR_SQRT sqrt
#define NSD_SLEEF(function, accuracy) Sleef_##function##_##accuracy
#endif

enum { NUM_LANES = 8, PARTS = NUM_LANES * sizeof(double) / sizeof(NSD_VECTOR) };

typedef double reals __attribute__((vector_size(NUM_LANES * sizeof(double))));
typedef long long masks __attribute__((vector_size(NUM_LANES * sizeof(double))));

/* GCC compares vectors that are wider than the machine's a lane at a time, so that is done by chunks. */
enum {
    CHUNK_BYTES = sizeof(NSD_VECTOR) > 16 ? sizeof(NSD_VECTOR) : 16,
    CHUNKS = sizeof(reals) / CHUNK_BYTES
};
typedef double real_chunk __attribute__((vector_size(CHUNK_BYTES)));
typedef long long mask_chunk __attribute__((vector_size(CHUNK_BYTES)));

typedef union {
    reals all;
    masks mask;
    NSD_VECTOR part[PARTS];
    real_chunk chunk[CHUNKS];
    mask_chunk mask_chunk[CHUNKS];
} lanes;

typedef struct {
    reals re, im;
} num;
#define NUM_IS_LANES

/* Part by part, since GCC fills a vector that is wider than the machine's through memory, a lane at a time.
 */
static inline const reals *spread_into(lanes *out, double x)
{
    for (int k = 0; k < PARTS; k++)
        out->part[k] = (NSD_VECTOR){0} + x;
    return &out->all;
}

static inline const masks *less_into(lanes *out, const lanes *x, const lanes *y)
{
    for (int k = 0; k < CHUNKS; k++)
        out->mask_chunk[k] = x->chunk[k] < y->chunk[k];
    return &out->mask;
}

/* Macros, since passing such wide vectors by value depends on the instruction set. */
#define SPREAD(x) (*spread_into(&(lanes){{0}}, (x)))
#define LESS(x, y) (*less_into(&(lanes){{0}}, &(lanes){(x)}, &(lanes){(y)}))
#define SIGN_BITS ((masks){0} + (-0x7FFFFFFFFFFFFFFFLL - 1))
#define ABSOLUTE(x) ((reals)((masks)(x) & ~SIGN_BITS))
#define WITH_SIGN_OF(x, y) ((reals)((masks)(x) | ((masks)(y)&SIGN_BITS)))
#define CHOOSE(mask, x, y) ((reals)(((masks)(x) & (mask)) | ((masks)(y) & ~(mask))))
#define EACH_PART(function, x)                                                                               \
    for (int each = 0; each < PARTS; each++)                                                                 \
    (x).part[each] = function((x).part[each])

static inline bool any_set(const masks *x)
{
    const lanes all = {.mask = *x};
    mask_chunk folded = all.mask_chunk[0];
    for (int k = 1; k < CHUNKS; k++)
        folded |= all.mask_chunk[k];
#ifdef NSD_VECTOR_ANY
    return NSD_VECTOR_ANY(folded);
#else
    return (folded[0] | folded[1]) != 0;
#endif
}

static inline bool all_zero(const reals *x)
{
    const masks size = (masks)*x & ~SIGN_BITS;
    return !any_set(&size);
}

/* NaN if any lane is. */
static inline double largest(const reals *x)
{
    double most = (*x)[0];
    for (int k = 1; k < NUM_LANES; k++)
        most = (*x)[k] > most || isnan((*x)[k]) ? (*x)[k] : most;
    return most;
}

/* The cosines in `re`, and the sines in `im`. `roughly` they may be out by 3.5 ulp, in half the time. */
static inline void turn_by(num *z, const reals *angle, bool roughly)
{
    lanes sine = {*angle};
    lanes cosine;
    for (int k = 0; k < PARTS; k++) {
        __extension__ const __auto_type pair =
            roughly ? NSD_SLEEF(sincos, u35)(sine.part[k]) : NSD_SLEEF(sincos, u10)(sine.part[k]);
        sine.part[k] = pair.x;
        cosine.part[k] = pair.y;
    }
    *z = (num){cosine.all, sine.all};
}

static inline void modulus_of(reals *out, const num *a)
{
    const reals scale = ABSOLUTE(a->re) + ABSOLUTE(a->im) + 0x1p-1000;
    const reals inverse = 1 / scale;
    lanes square = {(a->re * inverse) * (a->re * inverse) + (a->im * inverse) * (a->im * inverse)};
    EACH_PART(NSD_VECTOR_SQRT, square);
    *out = square.all * scale;
}

#define num_init(z, prec) ((void)(z), (void)(prec))
#define num_clear(z) ((void)(z))

static inline void num_set(num *z, const num *a)
{
    *z = *a;
}

static inline void num_set_si(num *z, slong n)
{
    *z = (num){SPREAD((double)n), SPREAD(0)};
}

static inline void num_neg(num *z, const num *a)
{
    *z = (num){-a->re, -a->im};
}

static inline void num_mul_i(num *z, const num *a)
{
    *z = (num){-a->im, a->re};
}

/* The precision is that of a double, whatever is asked for. */
#define num_set_constant(z, c, prec) ((void)(prec), *(z) = (num){SPREAD((c)->re), SPREAD((c)->im)})
#define num_add(z, a, b, prec) ((void)(prec), *(z) = (num){(a)->re + (b)->re, (a)->im + (b)->im})
#define num_sub(z, a, b, prec) ((void)(prec), *(z) = (num){(a)->re - (b)->re, (a)->im - (b)->im})
#define num_div_si(z, a, n, prec)                                                                            \
    ((void)(prec), *(z) = (num){(a)->re * (1 / (double)(n)), (a)->im * (1 / (double)(n))})
#define num_sqr(z, a, prec) num_mul(z, a, a, prec)

static inline void num_mul(num *z, const num *a, const num *b, slong prec)
{
    (void)prec;
    *z = (num){a->re * b->re - a->im * b->im, a->re * b->im + a->im * b->re};
}

static inline void num_inv(num *z, const num *a, slong prec)
{
    (void)prec;
    const reals inverse = 1 / (ABSOLUTE(a->re) + ABSOLUTE(a->im));
    const num unit = {a->re * inverse, a->im * inverse};
    const reals factor = inverse / (unit.re * unit.re + unit.im * unit.im);
    *z = (num){unit.re * factor, -unit.im * factor};
}

static inline void num_sqrt(num *z, const num *a, slong prec)
{
    (void)prec;
    lanes large = {ABSOLUTE(a->re)};
    if (!all_zero(&a->im)) {
        reals modulus;
        modulus_of(&modulus, a);
        large.all = 0.5 * (large.all + modulus);
    }
    EACH_PART(NSD_VECTOR_SQRT, large);
    const reals small = 0.5 * ABSOLUTE(a->im) / (large.all + 0x1p-1000);
    const masks left = LESS(a->re, SPREAD(0));
    *z = (num){CHOOSE(left, small, large.all), WITH_SIGN_OF(CHOOSE(left, large.all, small), a->im)};
}

/* ---- The same for real numbers ---- */

#define REAL(x) ((num){(x), SPREAD(0)})

static inline void real_sqrt(num *z, const num *a)
{
    lanes root = {a->re};
    EACH_PART(NSD_VECTOR_SQRT, root);
    *z = REAL(root.all);
}

/* ---- Functions ---- */

static inline void num_exp(num *z, const num *a, slong prec)
{
    (void)prec;
    lanes size = {a->re};
    if (all_zero(&a->re))
        size.all = SPREAD(1);
    else
        EACH_PART(NSD_SLEEF(exp, u10), size);
    if (all_zero(&a->im))
        num_set_si(z, 1);
    else
        turn_by(z, &a->im, false);
    *z = (num){z->re * size.all, z->im * size.all};
}

/* For an angle whose own rounding outweighs that of its sine. */
static inline void num_oscillator(num *z, const num *omega, const num *phase, slong prec)
{
    const reals angle = omega->re * phase->re;
    if (all_zero(&phase->im)) {
        turn_by(z, &angle, true);
        return;
    }
    *z = (num){-omega->re * phase->im, angle};
    num_exp(z, z, prec);
}

static inline void angle_of(reals *out, const reals *x, const reals *y)
{
    const lanes across = {*x};
    lanes angle = {*y};
    for (int k = 0; k < PARTS; k++)
        angle.part[k] = NSD_SLEEF(atan2, u10)(angle.part[k], across.part[k]);
    *out = angle.all;
}

static inline void num_log(num *z, const num *a, slong prec)
{
    (void)prec;
    lanes size = {ABSOLUTE(a->re)};
    const masks turned = ((masks)a->im & ~SIGN_BITS) | ((masks)a->re & SIGN_BITS);
    if (!all_zero(&a->im))
        modulus_of(&size.all, a);
    EACH_PART(NSD_SLEEF(log, u10), size);
    if (any_set(&turned))
        angle_of(&z->im, &a->re, &a->im);
    else
        z->im = a->im;
    z->re = size.all;
}

/* One Newton step mends what the logarithm of a large or small number has lost. */
static inline void num_root(num *z, const num *a, nsd_ratio power, slong prec)
{
    const num base = *a;
    num_log(z, a, prec);
    num_div_si(z, z, power.den, prec);
    num_exp(z, z, prec);
    if (power.den > 64)
        return;
    num back = *z;
    for (long long k = 1; k < power.den; k++)
        num_mul(&back, &back, z, prec);
    num_inv(&back, &back, prec);
    num_mul(&back, &back, &base, prec);
    back = (num){1 + (back.re - 1) / (double)power.den, back.im / (double)power.den};
    num_mul(z, z, &back, prec);
}

static inline double num_most(const num *a)
{
    const reals square = a->re * a->re + a->im * a->im;
    return sqrt(largest(&square));
}

static inline double num_least(const num *a)
{
    const reals square = -(a->re * a->re + a->im * a->im);
    return sqrt(-largest(&square));
}

static inline bool num_is_finite(const num *a)
{
    return isfinite(num_most(a));
}

static inline double num_series_span(double most, double reach)
{
    (void)most;
    return reach;
}

static inline void num_keep_better(num *z, const num *series, const num *argument, double reach)
{
    const masks near = LESS(argument->re * argument->re + argument->im * argument->im, SPREAD(reach * reach));
    *z = (num){CHOOSE(near, series->re, z->re), CHOOSE(near, series->im, z->im)};
}

#define num_add_remainder(z, argument, rest) ((void)0)
#define num_useful_bits(a, prec) 54

#endif
