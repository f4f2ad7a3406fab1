/* A real number as the sum of two doubles, good to about 31 digits. */
#ifndef NSD_NUMBER_PAIR_H
#define NSD_NUMBER_PAIR_H

#include "number/libraries.h"

#include <math.h>

/* `high` is the nearest double. */
typedef struct {
    double high, low;
} nsd_pair;

/* The error of one operation, relative to its result, or to its operands if it is a sum. */
#define NSD_PAIR_ROUNDOFF 0x1p-102

static inline nsd_pair pair_of(double x)
{
    return (nsd_pair){x, 0};
}

static inline nsd_pair pair_of_sum(double a, double b)
{
    const double sum = a + b;
    const double from_b = sum - a;
    return (nsd_pair){sum, (a - (sum - from_b)) + (b - from_b)};
}

static inline bool pair_equal(nsd_pair a, nsd_pair b)
{
    return a.high == b.high && a.low == b.low;
}

static inline nsd_pair pair_neg(nsd_pair a)
{
    return (nsd_pair){-a.high, -a.low};
}

static inline nsd_pair pair_add(nsd_pair a, nsd_pair b)
{
    const nsd_pair sum = pair_of_sum(a.high, b.high);
    return pair_of_sum(sum.high, sum.low + (a.low + b.low));
}

static inline nsd_pair pair_sub(nsd_pair a, nsd_pair b)
{
    return pair_add(a, pair_neg(b));
}

static inline nsd_pair pair_mul(nsd_pair a, nsd_pair b)
{
    const double product = a.high * b.high;
    return pair_of_sum(product, fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
}

static inline nsd_pair pair_div(nsd_pair a, nsd_pair b)
{
    const double quotient = a.high / b.high;
    return pair_of_sum(quotient, (fma(-quotient, b.high, a.high) + (a.low - quotient * b.low)) / b.high);
}

/* For a > 0. */
static inline nsd_pair pair_sqrt(nsd_pair a)
{
    const double root = sqrt(a.high);
    return pair_of_sum(root, (fma(-root, root, a.high) + a.low) / (2 * root));
}

#endif
