/* Short balls: complex balls of about 123 bits in plain integers, several times quicker than Arb's.
   Lemma "short balls" in docs/proofs.md. Outputs may be inputs. */
#ifndef NSD_NUMBER_SHORT_H
#define NSD_NUMBER_SHORT_H

#include "number/bound.h"

/* They stand in for Arb up to this precision, where the compiler has the integers. */
#if defined __SIZEOF_INT128__ && FLINT_BITS == 64
#define NSD_SHORT_BITS 128

__extension__ typedef __int128 nsd_int128;
__extension__ typedef unsigned __int128 nsd_uint128;

/* The numbers within error * 2^exponent of (re + i im) * 2^exponent; only the real ones if `real`.
   The largest of the three integers has SHORT_TOP bits. */
typedef struct {
    nsd_int128 re, im;
    nsd_uint128 error;
    slong exponent;
    bool real;
} nsd_short;

enum { SHORT_TOP = 125 };

#define SHORT_RANGE ((slong)1 << NSD_BOUND_EXPONENT)
#define SHORT_UNIT ((nsd_uint128)1 << (SHORT_TOP - 1))
#define SHORT_ZERO ((nsd_short){0, 0, 0, -(SHORT_RANGE << 10), true})
#define SHORT_UNKNOWN ((nsd_short){0, 0, SHORT_UNIT, SHORT_RANGE << 20, false})

/* Each of these is a few dozen instructions, and a call would pass its integers through memory. */
#define SHORT_INLINE static inline __attribute__((always_inline))

SHORT_INLINE bool short_is_finite(const nsd_short *a)
{
    return a->exponent <= SHORT_RANGE;
}

SHORT_INLINE bool short_is_zero(const nsd_short *a)
{
    return a->exponent < -SHORT_RANGE;
}

SHORT_INLINE nsd_uint128 short_magnitude(nsd_int128 x)
{
    return (nsd_uint128)(x < 0 ? -x : x);
}

/* For x > 0. */
SHORT_INLINE int short_bit_count(nsd_uint128 x)
{
    return x >> 64U != 0 ? 128 - __builtin_clzll((ulong)(x >> 64U)) : 64 - __builtin_clzll((ulong)x);
}

/* More than error * factor / 2^(SHORT_TOP - 64). */
SHORT_INLINE nsd_uint128 short_scaled(nsd_uint128 error, ulong factor)
{
    return ((error >> 64U) * factor << (128U - SHORT_TOP)) +
           ((nsd_uint128)(ulong)error * factor >> (SHORT_TOP - 64U)) + 1;
}

/* Divides the integers by 2^shift, for 0 <= shift < 128. */
SHORT_INLINE void short_coarsen(nsd_short *z, int shift)
{
    const bool inexact = z->error != 0 || (shift > 0 && (nsd_uint128)(z->re | z->im) << (128 - shift) != 0);
    z->re >>= shift;
    z->im >>= shift;
    z->error = (z->error >> shift) + (inexact ? 3U - z->real : 0); /* term: short shift */
}

/* Stores a ball whose integers are below 2^127. It shifts left and then right, as a branch would be taken
   at random. */
SHORT_INLINE void short_store(nsd_short *z, nsd_short a)
{
    enum { SPARE = 127 - SHORT_TOP };
    if (((nsd_uint128)(a.re | a.im) | a.error) == 0) {
        *z = SHORT_ZERO;
        return;
    }
    const nsd_uint128 all = (nsd_uint128)((a.re ^ a.re >> 127) | (a.im ^ a.im >> 127)) | a.error | 1U;
    const int room = 127 - short_bit_count(all);
    a.re = (nsd_int128)((nsd_uint128)a.re << room);
    a.im = (nsd_int128)((nsd_uint128)a.im << room);
    a.error <<= room;
    const ulong lost = ((ulong)a.re | (ulong)a.im | (ulong)a.error) % (1U << SPARE);
    a.re >>= SPARE;
    a.im >>= SPARE;
    a.error = (a.error >> SPARE) + (ulong)(lost != 0) * (3U - a.real);
    a.exponent += SPARE - room;
    if (a.exponent > SHORT_RANGE)
        *z = SHORT_UNKNOWN;
    else if (a.exponent < -SHORT_RANGE)
        *z = (nsd_short){0, 0, SHORT_UNIT, 4 - SHORT_RANGE, a.real};
    else
        *z = a;
}

static inline void short_set_si(nsd_short *z, slong n)
{
    short_store(z, (nsd_short){n, 0, 0, 0, true});
}

static inline void short_neg(nsd_short *z, const nsd_short *a)
{
    *z = (nsd_short){-a->re, -a->im, a->error, a->exponent, a->real};
}

static inline void short_mul_i(nsd_short *z, const nsd_short *a)
{
    *z = (nsd_short){-a->im, a->re, a->error, a->exponent, short_is_zero(a)};
}

/* A bound on units * 2^exponent. */
SHORT_INLINE nsd_bound short_units(nsd_uint128 units, slong exponent, bool upward)
{
    if (units == 0)
        return NSD_ZERO;
    if (units >> 94U == 0 && units >> 64U != 0)
        return bound_pack((ulong)(units >> 31U) + upward, exponent + 31, upward);
    if (units >> 64U == 0)
        return bound_pack((ulong)units, exponent, upward);
    return bound_pack((ulong)(units >> 64U) + (upward && (ulong)units != 0), exponent + 64, upward);
}

/* Bounds on the modulus of one of a's parts, `re` or `im`. */
static inline nsd_bound short_part_most(const nsd_short *a, nsd_int128 part)
{
    return short_is_finite(a) ? short_units(short_magnitude(part) + a->error, a->exponent, true)
                              : NSD_INFINITY;
}

static inline nsd_bound short_part_least(const nsd_short *a, nsd_int128 part)
{
    const nsd_uint128 middle = short_magnitude(part);
    return middle > a->error ? short_units(middle - a->error, a->exponent, false) : NSD_ZERO;
}

nsd_bound nsd_short_most(const nsd_short *a);
nsd_bound nsd_short_least(const nsd_short *a);

void nsd_short_add(nsd_short *z, const nsd_short *a, const nsd_short *b);
void nsd_short_sub(nsd_short *z, const nsd_short *a, const nsd_short *b);
void nsd_short_mul(nsd_short *z, const nsd_short *a, const nsd_short *b);
void nsd_short_div_si(nsd_short *z, const nsd_short *a, slong n); /* not finite unless n > 0 */

/* Adds a disc about zero, or an interval if `real`. */
void nsd_short_widen(nsd_short *z, nsd_bound error, bool real);

void nsd_short_set_double(nsd_short *z, double x);
void nsd_short_set_bound(nsd_short *z, nsd_bound x);
void nsd_short_set_arb(nsd_short *z, const arb_t x);
void nsd_short_set_acb(nsd_short *z, const acb_t x);
void nsd_short_get_acb(acb_t z, const nsd_short *a);

/* ---- short_functions.c ---- */

/* |a|^2. */
void nsd_short_norm(nsd_short *z, const nsd_short *a);

/* Not finite if the ball comes near zero, or for the root, near (-inf, 0]. */
void nsd_short_inv(nsd_short *z, const nsd_short *a);
void nsd_short_sqrt(nsd_short *z, const nsd_short *a);

/* Their series stop at about `prec` bits. The sine or the cosine may be NULL. */
void nsd_short_exp(nsd_short *z, const nsd_short *a, slong prec);
void nsd_short_sin_cos(nsd_short *sine, nsd_short *cosine, const nsd_short *a, slong prec);

/* Any function of Arb's balls. */
void nsd_short_through_arb(nsd_short *z, const nsd_short *a, void (*function)(acb_ptr, acb_srcptr, slong),
                           slong prec);

#endif
#endif
