/* The tail of a power series: what remains when its first terms are removed and the rest is divided
   by the leading power. Expressions use tails where a difference would cancel. For order k:

       T_k(z) = c_k + sign * z^step * T_(k + step)(z),   with c_k = 1/k! or 1/k.

   The first tail is the sum of the series over z^first, such as exp(z) or sin(z)/z. */
#ifndef NSD_FUNCTION_SERIES_H
#define NSD_FUNCTION_SERIES_H

#include <stdbool.h>

typedef struct {
    bool entire; /* c_k is 1/k! */
    int sign, step;
    int first; /* 0 or 1 */
    int order;
} nsd_series;

/* Its factorial must fit in a long, and exactly in a double. */
#define NSD_SERIES_MAX_ORDER (sizeof(long) >= 8 ? 18 : 12)

/* 1 / c_k. */
static inline long nsd_series_divisor(nsd_series series)
{
    long divisor = series.entire ? 1 : series.order;
    for (int k = 2; series.entire && k <= series.order; k++)
        divisor *= k;
    return divisor;
}

#endif
