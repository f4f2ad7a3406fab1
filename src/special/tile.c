/* Making one tile: lemma "tiles". */
#include "special/tile.h"

enum { MAX_TERMS = 1500, OUTER_SIDES = 16, ROUNDS = 7 };

/* The first reaches past the square's corners. */
const double nsd_rungs[NSD_RUNGS] = {0.75, 1, 1.5, 2, 3, 4, 6, 8, 12};

/* A guess at what the formulas lose. */
static slong first_precision(const nsd_member *f, const acb_t z, slong prec)
{
    const double modulus = exp(bound_log(up_ball(z)));
    const double lost = modulus < 2.0 * (double)prec + fabs(f->rough_a) ? 1.5 * modulus : 0;
    return prec + 16 + (slong)lost;
}

void nsd_value_directly(acb_t out, nsd_member *f, const acb_t z, slong prec)
{
    slong working = first_precision(f, z, prec);
    acb_indeterminate(out);
    for (int round = 0; round < ROUNDS && working < 4 * prec + 8192; round++, working *= 2) {
        nsd_member_jet(out, f, z, 1, working);
        if (acb_rel_accuracy_bits(out) >= prec)
            return;
    }
}

/* A polynomial in the making. On the circle with the radius `outer`, f less a constant is at most `bound`. */
typedef struct {
    acb_ptr terms;
    slong count;
    double outer;
    nsd_bound bound, size;
} draft;

/* Cauchy's bound on the terms from `count` on. */
static nsd_bound rest_within(const draft *d, slong count, double radius)
{
    const nsd_bound ratio = up_div(up_of(radius), low_of(d->outer));
    return up_div(up_mul(d->bound, up_pow(ratio, nsd_whole(count))), low_sub(NSD_ONE, ratio));
}

static nsd_bound errors_within(const draft *d, double radius)
{
    nsd_bound sum = NSD_ZERO;
    for (slong k = d->count - 1; k >= 0; k--)
        sum = up_add(up_mul(sum, up_of(radius)), up_radius(d->terms + k));
    return sum;
}

static slong terms_for(const draft *d, double folds)
{
    return (slong)fmin(MAX_TERMS + 1, fmax(4, 2 + folds / log(d->outer / nsd_rungs[0])));
}

static nsd_bound size_of_terms(acb_srcptr terms)
{
    return low_add(low_ball(terms), low_add(low_ball(terms + 1), low_ball(terms + 2)));
}

static bool find_terms_by_steps(draft *d, const nsd_member *f, nsd_place place)
{
    const slong wanted = terms_for(d, NSD_DOUBLE_BITS * log(2) + 8);
    _acb_vec_clear(d->terms, d->count);
    d->count = wanted;
    d->terms = _acb_vec_init(wanted);
    const bool found = nsd_jet_by_steps(d->terms, f, place, wanted);
    d->size = size_of_terms(d->terms);
    /* The family's bound may be far too high for so few terms, and these tiles need prove nothing. */
    nsd_bound seen = NSD_ZERO;
    for (slong k = wanted - 1; k >= 0 && found; k--)
        seen = up_add(up_mul(seen, up_of(d->outer)), up_ball(d->terms + k));
    d->bound = found ? bound_min(d->bound, seen) : d->bound;
    return found && bound_less(rest_within(d, wanted, nsd_rungs[0]), bound_shift(d->size, -NSD_DOUBLE_BITS));
}

/* Raises the precision and the number of terms until both suffice. */
static bool find_terms(draft *d, nsd_member *f, const acb_t centre, int level, slong bits)
{
    const double folds = (double)bits * log(2);
    slong wanted = terms_for(d, folds + 1.25 * d->outer + 4);
    slong working = first_precision(f, centre, bits) + 2 * wanted;
    for (int round = 0; round < ROUNDS && wanted <= MAX_TERMS; round++) {
        _acb_vec_clear(d->terms, d->count);
        d->count = wanted;
        d->terms = _acb_vec_init(wanted);
        nsd_member_jet(d->terms, f, centre, wanted, working);
        for (slong k = 0; k < wanted; k++)
            acb_mul_2exp_si(d->terms + k, d->terms + k, k * level);
        d->size = size_of_terms(d->terms);
        const nsd_bound aim = bound_shift(d->size, -bits);
        const bool sharp = bound_less(errors_within(d, nsd_rungs[0]), aim) &&
                           bound_less(errors_within(d, 0.5 * d->outer), d->size);
        if (sharp && bound_less(rest_within(d, wanted, nsd_rungs[0]), aim))
            return true;
        if (bound_less(NSD_ZERO, d->size))
            wanted = FLINT_MAX(wanted, terms_for(d, folds + bound_log(d->bound) - bound_log(d->size)));
        working = sharp ? working + 2 * (wanted - d->count) : 2 * working;
    }
    return false;
}

static void measure(nsd_tile *tile, const draft *d, const nsd_bound *sizes)
{
    for (int j = 0; j < NSD_RUNGS; j++) {
        const nsd_bound radius = up_of(nsd_rungs[j]);
        nsd_bound most = NSD_ZERO;
        nsd_bound slope = NSD_ZERO;
        for (slong k = d->count - 1; k >= 0; k--) {
            slope = up_add(up_mul(slope, radius), most);
            most = up_add(up_mul(most, radius), sizes[k]);
        }
        const nsd_bound rest = rest_within(d, d->count, nsd_rungs[j]);
        const nsd_bound gap = low_mul(radius, low_sub(NSD_ONE, up_div(radius, low_of(d->outer))));
        tile->most[j] = up_add(most, rest);
        tile->slope[j] = up_add(slope, up_div(up_mul(rest, up_of((double)d->count)), gap));
    }
}

/* Sets the rests, and returns how many terms are worth keeping. */
static int find_rests(nsd_bound *rests, const draft *d, const nsd_bound *sizes, slong bits)
{
    nsd_bound power = NSD_ONE;
    for (slong k = 1; k < d->count; k++) {
        power = up_mul(power, up_of(nsd_rungs[0]));
        rests[k - 1] = up_mul(sizes[k], power);
    }
    rests[d->count - 1] = rest_within(d, d->count, nsd_rungs[0]);
    int count = (int)d->count;
    for (int k = count - 2; k >= 0; k--) {
        rests[k] = up_add(rests[k], rests[k + 1]); /* term: tile's rest */
        count = bound_less(rests[k], bound_shift(d->size, 2 - bits)) ? k + 1 : count;
    }
    return count;
}

static nsd_tile *finish_tile(const draft *d, nsd_place place, slong bits)
{
    nsd_bound *sizes = flint_malloc((size_t)d->count * sizeof *sizes);
    nsd_bound *rests = flint_malloc((size_t)d->count * sizeof *rests);
    for (slong k = 0; k < d->count; k++)
        sizes[k] = up_ball(d->terms + k);
    const int count = find_rests(rests, d, sizes, bits);
    const bool in_doubles = bits == NSD_DOUBLE_BITS;
    nsd_tile *tile = flint_calloc(1, sizeof *tile + (in_doubles ? 2 * (size_t)count * sizeof(double) : 0));
    *tile = (nsd_tile){.place = place, .count = count, .rests = rests, .size = d->size};
    measure(tile, d, sizes);
    tile->coefficients = in_doubles ? NULL : _acb_vec_init(count);
    for (slong k = 0; k < count; k++) {
        if (in_doubles) {
            tile->doubles[2 * k] = arf_get_d(arb_midref(acb_realref(d->terms + k)), ARF_RND_NEAR);
            tile->doubles[2 * k + 1] = arf_get_d(arb_midref(acb_imagref(d->terms + k)), ARF_RND_NEAR);
        } else {
            acb_set_round(tile->coefficients + k, d->terms + k, bits + 8);
        }
    }
    flint_free(sizes);
    return tile;
}

nsd_tile *nsd_tile_new(nsd_member *f, nsd_place place, slong bits)
{
    const double side = power_of_two(place.level);
    draft d = {.terms = _acb_vec_init(1), .count = 1, .outer = OUTER_SIDES};
    if (f->family->has_cut)
        d.outer = fmin(d.outer, 0.5 * hypot(place.column, place.row));
    d.bound = nsd_member_bound(f, disc_about(place.column * side, place.row * side, d.outer * side));
    acb_t centre;
    acb_init(centre);
    acb_set_d_d(centre, place.column * side, place.row * side);
    const bool found = bound_is_finite(d.bound) && d.outer > 1 &&
                       ((bits == NSD_DOUBLE_BITS && find_terms_by_steps(&d, f, place)) ||
                        find_terms(&d, f, centre, place.level, bits));
    nsd_tile *tile = found ? finish_tile(&d, place, bits) : flint_calloc(1, sizeof *tile);
    tile->place = place;
    acb_clear(centre);
    _acb_vec_clear(d.terms, d.count);
    return tile;
}

void nsd_tile_clear(nsd_tile *tile)
{
    if (tile->coefficients != NULL)
        _acb_vec_clear(tile->coefficients, tile->count);
    flint_free(tile->rests);
}
