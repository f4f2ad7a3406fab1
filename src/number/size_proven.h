/* The sizes of proven discs: bounds that are rounded outward. */
#ifndef NSD_NUMBER_SIZE_PROVEN_H
#define NSD_NUMBER_SIZE_PROVEN_H

#include "number/bound.h"

typedef nsd_bound size;

#define SIZE_UNDERFLOW 0.0 /* there is none */

#define size_add up_add
#define size_add_low low_add
#define size_sub_low low_sub
#define size_mul up_mul
#define size_mul_low low_mul
#define size_div up_div
#define size_sqrt up_sqrt
#define size_sqrt_low low_sqrt
#define size_expm1 up_expm1
#define size_exp_minus up_exp_minus
#define size_less bound_less
#define size_is_finite bound_is_finite

NSD_BOUND_FUNCTION(size_log1p, true, mag_log1p(z, &a), size a)
NSD_BOUND_FUNCTION(size_sinh, true, mag_sinh(z, &a), size a)
NSD_BOUND_FUNCTION(size_low_count, false, mag_set_ui_lower(z, (ulong)n), slong n)

/* Exact for 0, for infinity and for the small constants that the template uses. */
static inline size size_up(double x)
{
    if (x == 0 || !isfinite(x))
        return x == 0 ? NSD_ZERO : NSD_INFINITY;
    if (x > 0x1p-30 && x < 0x1p30 && x * 0x1p32 == (double)(int64_t)(x * 0x1p32))
        return bound_pack((uint64_t)(int64_t)(x * 0x1p32), -32, true);
    int exponent = 0;
    const double mantissa = frexp(x, &exponent);
    return bound_pack((uint64_t)(int64_t)(mantissa * 0x1p53), exponent - 53, true);
}

static inline bool size_is_zero(size a)
{
    return mag_is_zero(&a);
}

static inline double size_double(size a)
{
    return mag_cmp_2exp_si(&a, 900) > 0 ? INFINITY : mag_get_d(&a);
}

static inline size size_from_bound(nsd_bound a)
{
    return a;
}

static inline nsd_bound size_bound(size a)
{
    return a;
}

#endif
