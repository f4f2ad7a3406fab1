/* A tile is a square of a fixed grid, with a function's Taylor polynomial about its centre and a bound on the
   rest: lemma "tiles". Each thread keeps those that it has made. A tile depends on nothing but its place, its
   function and its precision, so no value depends on what was kept. */
#ifndef NSD_SPECIAL_TILE_H
#define NSD_SPECIAL_TILE_H

#include "special/family.h"

#include <string.h>

enum { NSD_RUNGS = 9, NSD_FAR_TERMS = 24 };

/* The tables for doubles have this precision. */
enum { NSD_DOUBLE_BITS = 57 };

/* The centre is (column + i row) 2^level, with row >= 0. */
typedef struct {
    int level, column, row;
} nsd_place;

/* Lengths are in units of the side, and so is the polynomial's variable. */
typedef struct {
    nsd_place place;
    int count; /* 0 if no polynomial was found */
    acb_ptr coefficients;
    nsd_bound *rests; /* entry k bounds all but the first k + 1 terms, on the square */
    nsd_bound size;
    nsd_bound slope[NSD_RUNGS], most[NSD_RUNGS]; /* within each of nsd_rungs of the centre */
    double doubles[];                            /* in place of balls: a real and an imaginary part in turn */
} nsd_tile;

extern const double nsd_rungs[NSD_RUNGS];

typedef struct {
    nsd_member member;
    slong bits;
    double key[4]; /* the parameters of a table for doubles */
    double far;    /* from this modulus on, a function with a cut is summed by its expansion in 1/z */
    double far_terms[NSD_FAR_TERMS];
    double enough[NSD_FAR_TERMS]; /* the squared modulus from which term k is negligible */
    nsd_tile **tiles;             /* open addressing */
    unsigned capacity, used;
} nsd_tiling;

/* Each stays valid until the next call of either. NULL if the parameters are too rough. */
nsd_tiling *nsd_tiling_for_balls(nsd_special function, slong prec);
nsd_tiling *nsd_tiling_for_doubles(nsd_special function);

/* Frees with flint_free, after nsd_tile_clear. */
nsd_tile *nsd_tile_new(nsd_member *f, nsd_place place, slong bits);
void nsd_tile_clear(nsd_tile *tile);

const nsd_tile *nsd_tile_at(nsd_tiling *tiling, nsd_place place);

/* A tile's first coefficients, as doubles that prove nothing. False if they are not to be had in this way. */
bool nsd_jet_by_steps(acb_ptr out, const nsd_member *f, nsd_place place, slong count);

/* The value at an exact point with Im z >= 0, without a tile. */
void nsd_value_directly(acb_t out, nsd_member *f, const acb_t z, slong prec);

/* For a level within the range of doubles. */
static inline double power_of_two(int level)
{
    const uint64_t bits = (uint64_t)(1023 + level) << 52U;
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return power;
}

static inline bool is_far_out(const nsd_tiling *tiling, double re, double modulus)
{
    return (tiling->member.kind == NSD_STOKES ? re : modulus) >= tiling->far;
}

/* For im >= 0. False where no tiles are laid. */
static inline bool find_place(nsd_place *place, const nsd_tiling *tiling, double re, double im)
{
    const double scale = tiling->member.family->scale(&tiling->member, re, im);
    if (!(scale > 0x1p-200 && scale < 0x1p200 && fabs(re) + im < 0x1p29 * scale))
        return false;
    uint64_t bits = 0;
    memcpy(&bits, &scale, sizeof bits);
    const int level = (int)(bits >> 52U) - 1023;
    const double inverse = power_of_two(-level);
    *place = (nsd_place){level, (int)(re * inverse + (re < 0 ? -0.5 : 0.5)), (int)(im * inverse + 0.5)};
    return true;
}

#endif
