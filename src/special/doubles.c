/* Values in doubles: by the expansion far out, and elsewhere from tiles. */
#include "special/tile.h"

enum { LANES = NSD_SPECIAL_LANES, GROUP = 4 };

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

/* From the centre, in units of the side. */
static pair offset_in(const nsd_tile *tile, double re, double im)
{
    return (pair){re, im} * power_of_two(-tile->place.level) - (pair){tile->place.column, tile->place.row};
}

static bool is_at(const nsd_tile *tile, nsd_place place)
{
    return tile->place.column == place.column && tile->place.row == place.row &&
           tile->place.level == place.level;
}

/* The even and the odd terms apart, which halves the chain of operations. */
static pair sum_tile(const nsd_tile *tile, double re, double im)
{
    const pair offset = offset_in(tile, re, im);
    const double x = offset[0];
    const double y = offset[1];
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

/* The points that lie in tiles. Their sums advance together, since one alone would wait for each product. */
typedef struct {
    int count;
    int lanes[LANES];
    const nsd_tile *tiles[LANES];
    double re[LANES], im[LANES];
} batch;

static void sum_group(pair *values, const batch *points, int first)
{
    const nsd_tile *const *tiles = points->tiles + first;
    pair real[GROUP];
    pair imaginary[GROUP];
    pair sums[GROUP];
    int shared = tiles[0]->count;
    for (int j = 1; j < GROUP; j++)
        shared = FLINT_MIN(shared, tiles[j]->count);
#pragma GCC unroll 4
    for (int j = 0; j < GROUP; j++) {
        const pair offset = offset_in(tiles[j], points->re[first + j], points->im[first + j]);
        real[j] = (pair){offset[0], offset[0]};
        imaginary[j] = (pair){-offset[1], offset[1]};
        sums[j] = term_of(tiles[j], tiles[j]->count - 1);
        for (int k = tiles[j]->count - 2; k >= shared - 1; k--)
            sums[j] = times(sums[j], real[j], imaginary[j]) + term_of(tiles[j], k);
    }
    for (int k = shared - 2; k >= 0; k--) {
#pragma GCC unroll 4
        for (int j = 0; j < GROUP; j++)
            sums[j] =
                (sums[j] * real[j] + term_of(tiles[j], k)) + (pair){sums[j][1], sums[j][0]} * imaginary[j];
    }
#pragma GCC unroll 4
    for (int j = 0; j < GROUP; j++)
        values[points->lanes[first + j]] = sums[j];
}

static void sum_batch(pair *values, const batch *points)
{
    int j = 0;
    for (; j + GROUP <= points->count; j += GROUP)
        sum_group(values, points, j);
    for (; j < points->count; j++)
        values[points->lanes[j]] = sum_tile(points->tiles[j], points->re[j], points->im[j]);
}

/* NULL if it has no polynomial. Neighbours often share one. */
static const nsd_tile *tile_for(nsd_tiling *tiling, const batch *before, double re, double im)
{
    nsd_place place;
    if (!find_place(&place, tiling, re, im))
        return NULL;
    const nsd_tile *tile = before->count > 0 ? before->tiles[before->count - 1] : NULL;
    if (tile == NULL || !is_at(tile, place))
        tile = nsd_tile_at(tiling, place);
    return tile->count > 0 ? tile : NULL;
}

/* For im >= 0. Sets the lane's value, or leaves that to the batch. */
static void take_point(pair *values, batch *later, nsd_tiling *tiling, int lane, double re, double im)
{
    const double square = re * re + im * im;
    if (tiling->member.family->has_cut && is_far_out(tiling, re, sqrt(square))) {
        double value[2] = {1, 0};
        if (square < INFINITY)
            sum_far_out(value, tiling, (double[]){re, im}, 1, square);
        values[lane] = (pair){value[0], value[1]};
        return;
    }
    const nsd_tile *tile = tile_for(tiling, later, re, im);
    if (tile == NULL) {
        values[lane] = through_arb(&tiling->member, re, im);
        return;
    }
    const int j = later->count++;
    later->lanes[j] = lane;
    later->tiles[j] = tile;
    later->re[j] = re;
    later->im[j] = im;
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

static bool are_all_alike(const double *points, int count)
{
    int j = 1;
    while (j < count && points[j] == points[0] && points[count + j] == points[count])
        j++;
    return j == count;
}

void nsd_special_doubles(double *values, nsd_special function, const double *points, int count)
{
    nsd_tiling *tiling = nsd_tiling_for_doubles(function);
    const bool has_cut = tiling != NULL && tiling->member.family->has_cut;
    const int different = are_all_alike(points, count) ? 1 : count;
    if (has_cut && different == LANES && sum_lanes_far_out(values, tiling, points))
        return;
    pair above[LANES];
    batch later;
    later.count = 0;
    for (int j = 0; j < different; j++) {
        above[j] = (pair){NAN, NAN};
        if (tiling != NULL)
            take_point(above, &later, tiling, j, points[j], fabs(points[count + j]));
    }
    sum_batch(above, &later);
    for (int j = 0; j < count; j++) {
        const pair value = above[j < different ? j : 0];
        const double im = points[count + j];
        const bool is_real = im == 0 && !(has_cut && points[j] < 0);
        values[j] = value[0];
        values[count + j] = im < 0 ? -value[1] : is_real ? 0 : value[1];
    }
}
