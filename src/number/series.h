/* What remains of a power series when its first terms are removed and the rest is divided by
   the leading power. Expressions use these where a difference would cancel. For order k:

       T_k(z) = c_k + sign * z^step * T_(k + step)(z),   with c_k = 1/k! or 1/k.

   The first members are exp(z); cos(z) and sin(z)/z; log(1 + z)/z; and atan(z)/z. */
#ifndef NSD_NUMBER_SERIES_H
#define NSD_NUMBER_SERIES_H

#include <stdbool.h>

typedef enum { NSD_EXP_SERIES, NSD_WAVE_SERIES, NSD_LOG_SERIES, NSD_ATAN_SERIES } nsd_series_family;

typedef struct {
    nsd_series_family family;
    int order;
} nsd_series;

/* Its factorial must fit in a long, and exactly in a double. */
#define NSD_SERIES_MAX_ORDER (sizeof(long) >= 8 ? 18 : 12)

static inline int nsd_series_pack(nsd_series series)
{
    return 4 * series.order + (int)series.family;
}

static inline nsd_series nsd_series_unpack(int index)
{
    return (nsd_series){(nsd_series_family)(index % 4), index / 4};
}

static inline bool nsd_series_is_entire(nsd_series series)
{
    return series.family == NSD_EXP_SERIES || series.family == NSD_WAVE_SERIES;
}

static inline int nsd_series_step(nsd_series series)
{
    return series.family == NSD_WAVE_SERIES || series.family == NSD_ATAN_SERIES ? 2 : 1;
}

static inline int nsd_series_sign(nsd_series series)
{
    return series.family == NSD_EXP_SERIES ? 1 : -1;
}

/* 1 / c_k. */
static inline long nsd_series_divisor(nsd_series series)
{
    long divisor = nsd_series_is_entire(series) ? 1 : series.order;
    for (int k = 2; nsd_series_is_entire(series) && k <= series.order; k++)
        divisor *= k;
    return divisor;
}

/* The first member from which steps lead to this one. */
static inline nsd_series nsd_series_first(nsd_series series)
{
    const int order = series.family == NSD_EXP_SERIES    ? 0
                      : series.family == NSD_WAVE_SERIES ? series.order % 2
                                                         : 1;
    return (nsd_series){series.family, order};
}

#endif
