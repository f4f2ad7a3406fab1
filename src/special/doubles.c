/* Values in doubles: by the expansion far out, and elsewhere from tiles. */
#include "special/tile.h"

enum { LANES = NSD_SPECIAL_LANES };

typedef double pair __attribute__((vector_size(2 * sizeof(double))));

static int far_term_count(const nsd_tiling *tiling, double square)
{
    int count = 1;
    while (count < NSD_FAR_TERMS && tiling->enough[count] > square)
        count++;
    return count;
}

/* The terms are real, so the polynomial is reduced by the real quadratic that has the root 1/z. */
static inline __attribute__((always_inline)) void sum_far_out(double *values, const nsd_tiling *tiling,
                                                              const double *points, int count, double least)
{
    double re[LANES];
    double im[LANES];
    double norm[LANES];
    double high[LANES] = {0};
    double low[LANES] = {0};
    for (int j = 0; j < count; j++) {
        norm[j] = 1 / (points[j] * points[j] + points[count + j] * points[count + j]);
        re[j] = points[j] * norm[j];
        im[j] = -points[count + j] * norm[j];
    }
    for (int k = far_term_count(tiling, least) - 1; k > 0; k--) {
#pragma GCC unroll 8
        for (int j = 0; j < count; j++) {
            const double next = (tiling->far_terms[k] - norm[j] * low[j]) + 2 * re[j] * high[j];
            low[j] = high[j];
            high[j] = next;
        }
    }
    for (int j = 0; j < count; j++) {
        values[j] = 1 + (re[j] * high[j] - norm[j] * low[j]);
        values[count + j] = im[j] * high[j];
    }
}

static pair term_of(const nsd_tile *tile, slong k)
{
    return (pair){tile->doubles[2 * k], tile->doubles[2 * k + 1]};
}

static pair times(pair a, pair real, pair imaginary)
{
    return a * real + (pair){a[1], a[0]} * imaginary;
}

/* The even and the odd terms apart, which halves the chain of operations. */
static pair sum_tile(const nsd_tile *tile, double re, double im)
{
    const double inverse = power_of_two(-tile->place.level);
    const double x = re * inverse - tile->place.column;
    const double y = im * inverse - tile->place.row;
    const pair real = {x * x - y * y, x * x - y * y};
    const pair imaginary = {-2 * x * y, 2 * x * y};
    int k = (tile->count - 1) / 2 * 2;
    pair even = term_of(tile, k);
    pair odd = k + 1 < tile->count ? term_of(tile, k + 1) : (pair){0, 0};
    for (k -= 2; k >= 0 && y == 0; k -= 2) {
        even = even * real + term_of(tile, k);
        odd = odd * real + term_of(tile, k + 1);
    }
    for (; k >= 0; k -= 2) {
        even = times(even, real, imaginary) + term_of(tile, k);
        odd = times(odd, real, imaginary) + term_of(tile, k + 1);
    }
    return even + times(odd, (pair){x, x}, (pair){-y, y});
}

static pair through_arb(nsd_member *f, double re, double im)
{
    if (!isfinite(re) || !isfinite(im) || f->family == &nsd_frobenius_family)
        return (pair){NAN, NAN};
    acb_ptr work = _acb_vec_init(2);
    acb_set_d_d(work, re, im);
    nsd_value_directly(work + 1, f, work, NSD_DOUBLE_BITS);
    pair value = {arf_get_d(arb_midref(acb_realref(work + 1)), ARF_RND_NEAR),
                  arf_get_d(arb_midref(acb_imagref(work + 1)), ARF_RND_NEAR)};
    if (acb_rel_accuracy_bits(work + 1) < 50)
        value = (pair){NAN, NAN};
    _acb_vec_clear(work, 2);
    return value;
}

/* For im >= 0. */
static pair value_above(nsd_tiling *tiling, double re, double im)
{
    const double square = re * re + im * im;
    if (tiling->member.family->has_cut && is_far_out(tiling, re, sqrt(square))) {
        double value[2] = {1, 0};
        if (square < INFINITY)
            sum_far_out(value, tiling, (double[]){re, im}, 1, square);
        return (pair){value[0], value[1]};
    }
    nsd_place place;
    const nsd_tile *tile = find_place(&place, tiling, re, im) ? nsd_tile_at(tiling, place) : NULL;
    return tile != NULL && tile->count > 0 ? sum_tile(tile, re, im) : through_arb(&tiling->member, re, im);
}

static bool sum_lanes_far_out(double *values, const nsd_tiling *tiling, const double *points)
{
    double least = INFINITY;
    bool far = true;
    for (int j = 0; j < LANES; j++) {
        const double square = points[j] * points[j] + points[LANES + j] * points[LANES + j];
        far &= square < INFINITY && (tiling->member.kind != NSD_STOKES || points[j] >= tiling->far);
        least = square < least ? square : least;
    }
    if (!far || least < tiling->far * tiling->far)
        return false;
    sum_far_out(values, tiling, points, LANES, least);
    return true;
}

void nsd_special_doubles(double *values, nsd_special function, const double *points, int count)
{
    nsd_tiling *tiling = nsd_tiling_for_doubles(function);
    const bool has_cut = tiling != NULL && tiling->member.family->has_cut;
    if (has_cut && count == LANES && sum_lanes_far_out(values, tiling, points))
        return;
    pair value = {NAN, NAN};
    for (int j = 0; j < count; j++) {
        const double re = points[j];
        const double im = points[count + j];
        if (tiling != NULL && (j == 0 || re != points[j - 1] || im != points[count + j - 1]))
            value = value_above(tiling, re, fabs(im));
        values[j] = value[0];
        values[count + j] = im < 0 ? -value[1] : im == 0 && !(has_cut && re < 0) ? 0 : value[1];
    }
}
