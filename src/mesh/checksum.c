#include "mesh/checksum.h"

#include "number/libraries.h"

#include <stdio.h>
#include <string.h>

/* The first 32 bits after the point. */
static uint32_t root_bits(const mpz_t prime, unsigned long degree)
{
    mpz_t root;
    mpz_init(root);
    mpz_mul_2exp(root, prime, 32 * degree);
    (void)mpz_root(root, root, degree);
    const uint32_t bits = (uint32_t)mpz_get_ui(root);
    mpz_clear(root);
    return bits;
}

void nsd_hasher_init(nsd_hasher *hasher)
{
    mpz_t prime;
    mpz_init_set_ui(prime, 1);
    for (int k = 0; k < 64; k++) {
        mpz_nextprime(prime, prime);
        hasher->constants[k] = root_bits(prime, 3);
        if (k < 8)
            hasher->state[k] = root_bits(prime, 2);
    }
    mpz_clear(prime);
    hasher->length = 0;
}

static uint32_t turn(uint32_t x, unsigned bits)
{
    return x >> bits | x << (32 - bits);
}

static void compress(nsd_hasher *hasher)
{
    uint32_t w[64] = {0};
    for (int k = 0; k < 64; k++)
        w[k / 4] = w[k / 4] << 8U | hasher->block[k];
    for (int k = 16; k < 64; k++)
        w[k] = w[k - 16] + (turn(w[k - 15], 7) ^ turn(w[k - 15], 18) ^ w[k - 15] >> 3U) + w[k - 7] +
               (turn(w[k - 2], 17) ^ turn(w[k - 2], 19) ^ w[k - 2] >> 10U);
    /* The eight working words slide down this array, one place in each round. */
    uint32_t words[72];
    uint32_t *s = memcpy(words + 64, hasher->state, sizeof hasher->state);
    for (int k = 0; k < 64; k++, s--) {
        const uint32_t mixed = s[7] + (turn(s[4], 6) ^ turn(s[4], 11) ^ turn(s[4], 25)) +
                               ((s[4] & s[5]) ^ (~s[4] & s[6])) + hasher->constants[k] + w[k];
        s[-1] = mixed + (turn(s[0], 2) ^ turn(s[0], 13) ^ turn(s[0], 22)) +
                ((s[0] & s[1]) ^ (s[0] & s[2]) ^ (s[1] & s[2]));
        s[3] += mixed;
    }
    for (int k = 0; k < 8; k++)
        hasher->state[k] += s[k];
}

void nsd_hasher_add(nsd_hasher *hasher, const unsigned char *bytes, size_t size)
{
    while (size > 0) {
        const size_t held = hasher->length % sizeof hasher->block;
        const size_t taken = FLINT_MIN(size, sizeof hasher->block - held);
        memcpy(hasher->block + held, bytes, taken);
        hasher->length += taken;
        bytes += taken;
        size -= taken;
        if (held + taken == sizeof hasher->block)
            compress(hasher);
    }
}

nsd_checksum nsd_hasher_finish(nsd_hasher *hasher)
{
    const uint64_t bits = 8 * hasher->length;
    for (unsigned char pad = 0x80; pad != 0 || hasher->length % sizeof hasher->block != 56; pad = 0)
        nsd_hasher_add(hasher, &pad, 1);
    for (unsigned k = 8; k-- > 0;)
        nsd_hasher_add(hasher, &(unsigned char){(unsigned char)(bits >> 8 * k)}, 1);
    nsd_checksum sum;
    for (size_t k = 0; k < 8; k++)
        (void)snprintf(sum.text + 8 * k, 9, "%08lx", (unsigned long)hasher->state[k]);
    return sum;
}
