#include "api/decimal_power.h"

#include "number/libraries.h"

_Atomic uint64_t nsd_known_powers[2 * NSD_DECIMAL_RANGE + 1][2];

/* Threads that race store the same number. */
nsd_wide nsd_learn_power(int exponent)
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
    atomic_store(&nsd_known_powers[exponent + NSD_DECIMAL_RANGE][1], words[1]);
    atomic_store(&nsd_known_powers[exponent + NSD_DECIMAL_RANGE][0], words[0]);
    return (nsd_wide){words[0], words[1]};
}
