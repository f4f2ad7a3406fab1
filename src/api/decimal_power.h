/* The leading bits of the powers of ten, with which a double goes into decimal by multiplication. */
#ifndef NSD_API_DECIMAL_POWER_H
#define NSD_API_DECIMAL_POWER_H

#include "config.h"

#include <stdatomic.h>
#include <stdint.h>

enum { NSD_DECIMAL_RANGE = 324 };

typedef struct {
    uint64_t high, low;
} nsd_wide;

/* The powers met so far, each a high and a low word. The high one is never zero, and is stored last. */
extern _Atomic uint64_t nsd_known_powers[2 * NSD_DECIMAL_RANGE + 1][2];
nsd_wide nsd_learn_power(int exponent);

/* The first 128 bits of 10^exponent, rounded down, for an exponent within the range above. */
static inline nsd_wide power_of_ten(int exponent)
{
    _Atomic uint64_t *const words = nsd_known_powers[exponent + NSD_DECIMAL_RANGE];
    const uint64_t high = atomic_load_explicit(&words[0], memory_order_acquire);
    return high != 0 ? (nsd_wide){high, atomic_load_explicit(&words[1], memory_order_relaxed)}
                     : nsd_learn_power(exponent);
}

/* floor(exponent * log2(10)) within that range, and floor(exponent * log10(2)) within that of
   doubles. The offsets keep the quotients positive. */
static inline int binary_exponent(int exponent)
{
    return (int)((exponent * 3566893132LL + (2048LL << 30U)) >> 30U) - 2048;
}

static inline int decimal_exponent(int exponent)
{
    return (int)((exponent * 323228497LL + (2048LL << 30U)) >> 30U) - 2048;
}

static inline uint64_t high_product(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    return (uint64_t)(__extension__(unsigned __int128) a * b >> 64U);
#else
    const uint64_t low_half = 0xFFFFFFFFU;
    const uint64_t first = (a >> 32U) * (b & low_half) + (((a & low_half) * (b & low_half)) >> 32U);
    const uint64_t second = (a & low_half) * (b >> 32U) + (first & low_half);
    return (a >> 32U) * (b >> 32U) + (first >> 32U) + (second >> 32U);
#endif
}

#endif
