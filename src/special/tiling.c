/* The tiles that a thread keeps. flint_cleanup frees them. */
#include "special/tile.h"

enum { MAX_TILINGS = 48, MAX_BYTES = 64 << 20, LEAST_BALL_BITS = 136 };

typedef struct {
    nsd_tiling *tilings[MAX_TILINGS];
    int count;
    size_t bytes; /* roughly */
    bool registered;
} store;

static _Thread_local store kept;

static void forget_all(void)
{
    for (int j = 0; j < kept.count; j++) {
        nsd_tiling *tiling = kept.tilings[j];
        for (unsigned k = 0; k < tiling->capacity; k++) {
            if (tiling->tiles[k] != NULL)
                nsd_tile_clear(tiling->tiles[k]);
            flint_free(tiling->tiles[k]);
        }
        acb_clear(tiling->member.a);
        acb_clear(tiling->member.b);
        flint_free(tiling->tiles);
        flint_free(tiling);
    }
    kept.count = 0;
    kept.bytes = 0;
}

static void clean_up(void)
{
    forget_all();
    kept.registered = false;
}

static const nsd_family *family_of(nsd_special_kind kind)
{
    if (kind <= NSD_FROBENIUS_PLAIN)
        return kind <= NSD_STOKES ? &nsd_tricomi_family : &nsd_frobenius_family;
    if (kind <= NSD_AIRY)
        return kind == NSD_BESSEL ? &nsd_bessel_family : &nsd_airy_family;
    return kind == NSD_SI ? &nsd_sine_integral_family : &nsd_error_family;
}

static nsd_tiling *add_tiling(nsd_special function, slong bits)
{
    if (!kept.registered)
        flint_register_cleanup_function(clean_up);
    kept.registered = true;
    if (kept.count == MAX_TILINGS)
        forget_all();
    nsd_tiling *tiling = flint_calloc(1, sizeof *tiling); /* zeros are initialised balls */
    tiling->member.family = family_of(function.kind);
    tiling->member.kind = function.kind;
    tiling->member.dropped = function.dropped;
    tiling->bits = bits;
    tiling->far = INFINITY;
    tiling->capacity = 64;
    tiling->tiles = flint_calloc(tiling->capacity, sizeof(nsd_tile *));
    kept.tilings[kept.count++] = tiling;
    return tiling;
}

static bool is_for(const nsd_tiling *tiling, nsd_special function, slong bits)
{
    return tiling->member.kind == function.kind && tiling->bits == bits &&
           tiling->member.dropped == function.dropped;
}

static bool is_sharp_parameter(const nsd_constant *c)
{
    return fabs(c->re) < 1e4 && arb_is_finite(acb_realref(c->ball)) &&
           mag_cmp_2exp_si(arb_radref(acb_realref(c->ball)), -48) < 0;
}

static nsd_tiling *find_for_balls(nsd_special function, acb_srcptr parameters, slong bits)
{
    for (int j = 0; j < kept.count; j++) {
        const nsd_member *f = &kept.tilings[j]->member;
        if (is_for(kept.tilings[j], function, bits) && acb_equal(f->a, parameters) &&
            acb_equal(f->b, parameters + 1))
            return kept.tilings[j];
    }
    nsd_tiling *tiling = add_tiling(function, bits);
    nsd_member *f = &tiling->member;
    acb_set(f->a, parameters);
    acb_set(f->b, parameters + 1);
    f->rough_a = nsd_nonzero_double(acb_realref(f->a));
    f->rough_b = nsd_nonzero_double(acb_realref(f->b));
    if (f->family->has_cut)
        tiling->far = 4.0 * (double)bits + fabs(f->rough_a * f->rough_b);
    return tiling;
}

nsd_tiling *nsd_tiling_for_balls(nsd_special function, slong prec)
{
    if (kept.bytes > MAX_BYTES)
        forget_all();
    const slong bits = FLINT_MAX(LEAST_BALL_BITS, (prec + 63) / 64 * 64 + 8);
    acb_struct parameters[2] = {0};
    bool sharp = true;
    for (int k = 0; k < family_of(function.kind)->parameter_count; k++) {
        sharp = sharp && is_sharp_parameter(function.parameters[k]);
        arb_set_round(acb_realref(parameters + k), acb_realref(function.parameters[k]->ball),
                      3 * bits + 1536);
    }
    nsd_tiling *tiling = sharp ? find_for_balls(function, parameters, bits) : NULL;
    acb_clear(parameters);
    acb_clear(parameters + 1);
    return tiling;
}

/* The expansion serves where its terms fall from the start, and below the last place of a double. */
static void expand_far_out(nsd_tiling *tiling)
{
    const nsd_member *f = &tiling->member;
    const int shift = f->kind == NSD_TRICOMI_REST;
    const double sign = f->kind == NSD_STOKES ? 1 : -1;
    double *terms = tiling->far_terms;
    terms[0] = 1;
    tiling->enough[0] = INFINITY;
    double falling = 1;
    for (int k = 1; k < NSD_FAR_TERMS; k++) {
        const double ratio =
            sign * (f->rough_a + (k + shift - 1)) * (f->rough_b + (k + shift - 1)) / (k + shift);
        terms[k] = terms[k - 1] * ratio;
        falling = terms[k] != 0 ? fmax(falling, fabs(ratio)) : falling;
        tiling->enough[k] = fmin(tiling->enough[k - 1], pow(0x1p55 * fabs(terms[k]), 2.0 / k));
    }
    tiling->far = fmax(1.25 * falling, sqrt(tiling->enough[NSD_FAR_TERMS - 1]));
}

static void set_pair(acb_t out, double high, double low)
{
    acb_set_d_d(out, high, low);
    arb_add(acb_realref(out), acb_realref(out), acb_imagref(out), 2200);
    arb_zero(acb_imagref(out));
}

nsd_tiling *nsd_tiling_for_doubles(nsd_special function)
{
    store *own = &kept;
    if (own->bytes > MAX_BYTES)
        forget_all();
    double key[4] = {0};
    for (slong k = 0; k < family_of(function.kind)->parameter_count; k++) {
        key[2 * k] = function.parameters[k]->re;
        key[2 * k + 1] = function.parameters[k]->rest;
    }
    for (int j = 0; j < own->count; j++) {
        const double *known = own->tilings[j]->key;
        if (is_for(own->tilings[j], function, NSD_DOUBLE_BITS) && known[0] == key[0] && known[1] == key[1] &&
            known[2] == key[2] && known[3] == key[3])
            return own->tilings[j];
    }
    if (!(fabs(key[0]) + fabs(key[1]) + fabs(key[2]) + fabs(key[3]) < 1e4))
        return NULL;
    nsd_tiling *tiling = add_tiling(function, NSD_DOUBLE_BITS);
    memcpy(tiling->key, key, sizeof key);
    set_pair(tiling->member.a, key[0], key[1]);
    set_pair(tiling->member.b, key[2], key[3]);
    tiling->member.rough_a = key[0];
    tiling->member.rough_b = key[2];
    if (tiling->member.family->has_cut)
        expand_far_out(tiling);
    return tiling;
}

static nsd_tile **slot_for(const nsd_tiling *tiling, nsd_place place)
{
    const unsigned hash = (unsigned)place.column * 0x9E3779B1U + (unsigned)place.row * 0x85EBCA77U +
                          (unsigned)place.level * 0xC2B2AE3DU;
    for (unsigned k = hash >> 12U;; k++) {
        nsd_tile **slot = &tiling->tiles[k & (tiling->capacity - 1)];
        if (*slot == NULL || ((*slot)->place.column == place.column && (*slot)->place.row == place.row &&
                              (*slot)->place.level == place.level))
            return slot;
    }
}

static void enlarge(nsd_tiling *tiling)
{
    nsd_tile **old = tiling->tiles;
    const unsigned count = tiling->capacity;
    tiling->capacity *= 2;
    tiling->tiles = flint_calloc(tiling->capacity, sizeof(nsd_tile *));
    for (unsigned k = 0; k < count; k++)
        if (old[k] != NULL)
            *slot_for(tiling, old[k]->place) = old[k];
    flint_free(old);
}

const nsd_tile *nsd_tile_at(nsd_tiling *tiling, nsd_place place)
{
    nsd_tile **slot = slot_for(tiling, place);
    if (*slot != NULL)
        return *slot;
    nsd_tile *tile = *slot = nsd_tile_new(&tiling->member, place, tiling->bits);
    kept.bytes += sizeof *tile + (size_t)tile->count * (size_t)tiling->bits;
    if (2 * ++tiling->used > tiling->capacity)
        enlarge(tiling);
    return tile;
}
