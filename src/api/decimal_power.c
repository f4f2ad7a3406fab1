#include "api/decimal_power.h"

#include "number/libraries.h"

#include <stdatomic.h>

static nsd_wide compute(int exponent)
{
    const int shift = 127 - binary_exponent(exponent);
    uint64_t words[2] = {0};
    mpz_t top;
    mpz_t bottom;
    mpz_inits(top, bottom, NULL);
    mpz_ui_pow_ui(top, 10, (unsigned long)FLINT_MAX(exponent, 0));
    mpz_ui_pow_ui(bottom, 10, (unsigned long)FLINT_MAX(-exponent, 0));
    mpz_mul_2exp(top, top, (mp_bitcnt_t)FLINT_MAX(shift, 0));
    mpz_mul_2exp(bottom, bottom, (mp_bitcnt_t)FLINT_MAX(-shift, 0));
    mpz_fdiv_q(top, top, bottom);
    (void)mpz_export(words, NULL, 1, sizeof *words, 0, 0, top);
    mpz_clears(top, bottom, NULL);
    return (nsd_wide){words[0], words[1]};
}

/* Threads that race store the same number. The high word is never zero, and is stored last. */
nsd_wide nsd_power_of_ten(int exponent)
{
    static _Atomic uint64_t known[2 * NSD_DECIMAL_RANGE + 1][2];
    _Atomic uint64_t *const words = known[exponent + NSD_DECIMAL_RANGE];
    const uint64_t high = atomic_load_explicit(&words[0], memory_order_acquire);
    if (high != 0)
        return (nsd_wide){high, atomic_load_explicit(&words[1], memory_order_relaxed)};
    const nsd_wide power = compute(exponent);
    atomic_store(&words[1], power.low);
    atomic_store(&words[0], power.high);
    return power;
}
