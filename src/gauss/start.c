/* The dqds algorithm of Fernando and Parlett. It subtracts nothing but the shifts, so even the
   smallest node gets a small relative error. */
#include "gauss/start.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { SWEEPS_PER_VALUE = 200, LOST_BITS = 7, LEAST_ACCURACY = 8 };

static void reverse(long double *values, slong count)
{
    for (slong low = 0, high = count - 1; low < high; low++, high--) {
        const long double kept = values[low];
        values[low] = values[high];
        values[high] = kept;
    }
}

/* 1 / trace(inverse): Newton's step from zero, which stays below the least eigenvalue. */
static long double safe_shift(const long double *q, const long double *e, slong count)
{
    long double term = 1 / q[0];
    long double trace = term;
    for (slong k = 1; k < count; k++) {
        term = (1 + e[k - 1] * term) / q[k];
        trace += term;
    }
    return trace > 0 ? (1 - 16 * LDBL_EPSILON * (long double)count) / trace : 0;
}

static void sweep(long double *q, long double *e, slong count, long double shift)
{
    long double pivot = q[0] - shift;
    for (slong k = 0; k + 1 < count; k++) {
        q[k] = pivot + e[k];
        const long double ratio = q[k + 1] / q[k];
        e[k] *= ratio;
        pivot = pivot * ratio - shift;
    }
    q[count - 1] = pivot;
}

static bool find_eigenvalues(nsd_node_start *starts, long double *q, long double *e, slong count)
{
    /* Values converge at the far end, least first, and these matrices grow along the diagonal. */
    reverse(q, count);
    reverse(e, count - 1);

    long double shifted = 0;
    slong sweeps_left = SWEEPS_PER_VALUE * count;
    for (slong left = count; left > 0; left--) {
        while (left > 1 && !(e[left - 2] <= LDBL_EPSILON * LDBL_EPSILON * shifted)) {
            if (sweeps_left-- == 0 || !isfinite(e[left - 2]))
                return false;
            const long double shift = safe_shift(q, e, left);
            sweep(q, e, left, shift);
            shifted += shift;
        }
        starts[count - left].value = shifted + q[left - 1];
        if (!isfinite(starts[count - left].value))
            return false;
    }
    return true;
}

static int by_value(const void *left, const void *right)
{
    const long double a = ((const nsd_node_start *)left)->value;
    const long double b = ((const nsd_node_start *)right)->value;
    return (a > b) - (a < b);
}

static bool describe(nsd_node_start *starts, slong count, slong index)
{
    nsd_node_start *start = &starts[index];
    long double nearest = start->value - (index > 0 ? starts[index - 1].value : 0);
    if (index + 1 < count)
        nearest = fminl(nearest, starts[index + 1].value - start->value);
    if (!(nearest > 0))
        return false;

    /* One less, since the difference may have been rounded up to a power of two. */
    start->gap = ilogbl(nearest) - 1;
    start->accuracy = LDBL_MANT_DIG - LOST_BITS - (ilogbl(start->value) - start->gap);
    start->repulsion = 0;
    for (slong other = 0; other < count; other++)
        if (other != index)
            start->repulsion += 1 / (start->value - starts[other].value);
    return start->accuracy >= LEAST_ACCURACY && isfinite(start->repulsion);
}

bool nsd_node_starts(nsd_node_start *starts, long double *q, long double *e, slong count)
{
    if (!find_eigenvalues(starts, q, e, count))
        return false;
    qsort(starts, (size_t)count, sizeof *starts, by_value);
    for (slong index = 0; index < count; index++)
        if (!describe(starts, count, index))
            return false;
    return true;
}
