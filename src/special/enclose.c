/* Enclosures on balls and discs: lemma "tiles". */
#include "special/tile.h"

/* Longer numbers would need more terms than a tile repays. */
enum { MAX_TILE_BITS = 1800 };

static const nsd_variation UNKNOWN = {{MAG_EXP_POS_INF, 0}, 0, {MAG_EXP_POS_INF, 0}};

static bool lays_tiles(const nsd_tiling *tiling, double re, double im)
{
    return tiling->bits <= MAX_TILE_BITS && !is_far_out(tiling, re, fmax(fabs(re), im));
}

/* By Cauchy's estimate from a wider disc. */
static nsd_bound slope_from_bound(nsd_member *f, nsd_disc disc)
{
    const double scale = f->family->scale(f, disc.re, disc.im);
    const double margin = scale > 0x1p-900 ? scale : f->family->has_cut ? 0 : 0x1p-10;
    disc.radius += margin + disc_slack(disc) + 0x1p-46 * margin;
    disc.width = (disc.width + margin) * (1 + 0x1p-50);
    disc.height = (disc.height + margin) * (1 + 0x1p-50);
    return up_div(nsd_member_bound(f, disc), low_positive(margin)); /* term: Cauchy's slope */
}

/* Returns false if no tile reaches over the disc. */
static bool vary_on_tile(nsd_variation *out, nsd_tiling *tiling, nsd_disc disc)
{
    nsd_place place;
    if (!lays_tiles(tiling, disc.re, disc.im) || !find_place(&place, tiling, disc.re, disc.im))
        return false;
    const double inverse = power_of_two(-place.level);
    const nsd_disc shifted =
        disc_about(disc.re * inverse - place.column, disc.im * inverse - place.row, disc.radius * inverse);
    const double reach = centre_modulus(shifted) + shifted.radius + disc_slack(disc) * inverse + 0x1p-40;
    int rung = 0;
    while (rung < NSD_RUNGS && !(reach <= nsd_rungs[rung]))
        rung++;
    if (rung == NSD_RUNGS || (tiling->member.family->has_cut && disc.radius > 0.5 * centre_modulus(disc)))
        return false;
    const nsd_tile *tile = nsd_tile_at(tiling, place);
    if (tile->count == 0)
        return false;
    *out = (nsd_variation){bound_shift(tile->slope[rung], -place.level), 0, tile->most[rung]};
    return rung < 2 && bound_is_finite(out->spread);
}

static nsd_variation vary(nsd_tiling *tiling, nsd_disc disc)
{
    nsd_variation found = UNKNOWN;
    disc.im = fabs(disc.im);
    if (tiling == NULL || !(disc.radius + fabs(disc.re) + disc.im < 1e300))
        return found;
    nsd_member *f = &tiling->member;
    if ((f->family->has_cut && !bound_less(NSD_ZERO, low_clearance(disc))) || /* guard: Tricomi's cut */
        vary_on_tile(&found, tiling, disc))
        return found;
    const nsd_bound spread = nsd_member_bound(f, disc);
    if (bound_less(up_add(spread, up_of(f->family->has_cut)), found.spread)) {
        found.middle = f->family->has_cut;
        found.spread = spread;
    }
    if (f->family->slope != NULL && f->dropped == 0)
        found.slope = bound_min(found.slope, f->family->slope(disc));
    const double narrow = f->family->scale(f, disc.re, disc.im) + 0x1p-20 * rough_modulus(disc.re, disc.im);
    if (!bound_is_finite(found.slope) && disc.radius < narrow + 0x1p-900)
        found.slope = slope_from_bound(f, disc);
    return found;
}

nsd_variation nsd_special_variation(nsd_special function, nsd_disc disc)
{
    return vary(nsd_tiling_for_doubles(function), disc);
}

static void sum_tile(acb_t out, const nsd_tile *tile, const acb_t z, slong prec)
{
    int count = tile->count;
    while (count > 1 && bound_less(tile->rests[count - 2], bound_shift(tile->size, -prec - 4)))
        count--;
    acb_t step;
    acb_init(step);
    acb_mul_2exp_si(step, z, -tile->place.level);
    arb_sub_si(acb_realref(step), acb_realref(step), tile->place.column, prec + 8);
    arb_sub_si(acb_imagref(step), acb_imagref(step), tile->place.row, prec + 8);
    _acb_poly_evaluate(out, tile->coefficients, count, step, prec + 12);
    const nsd_bound nearness = bound_min(NSD_ONE, bound_shift(up_ball(step), 1));
    const nsd_bound rest = up_mul(tile->rests[count - 1], nearness); /* term: tile's sum */
    acb_add_error_mag(out, &rest);
    acb_clear(step);
}

static double rounded(const arb_t x)
{
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

static void value_at(acb_t out, nsd_tiling *tiling, const acb_t point, slong prec)
{
    const bool below = arb_is_negative(acb_imagref(point));
    acb_t z;
    acb_init(z);
    (below ? acb_conj : acb_set)(z, point);
    const double re = rounded(acb_realref(z));
    const double im = rounded(acb_imagref(z));
    nsd_place place;
    const bool tiled = lays_tiles(tiling, re, im) && find_place(&place, tiling, re, im);
    const nsd_tile *tile = tiled ? nsd_tile_at(tiling, place) : NULL;
    if (tile != NULL && tile->count > 0)
        sum_tile(out, tile, z, prec);
    else
        nsd_value_directly(out, &tiling->member, z, prec);
    if (below)
        acb_conj(out, out);
    if (acb_is_real(z) && acb_is_finite(out) &&
        (!tiling->member.family->has_cut || arb_is_positive(acb_realref(z))))
        arb_zero(acb_imagref(out));
    acb_clear(z);
}

void nsd_special_point(acb_t out, nsd_special function, const acb_t z, slong prec)
{
    nsd_tiling *tiling = acb_is_finite(z) ? nsd_tiling_for_balls(function, prec) : NULL;
    if (tiling != NULL)
        value_at(out, tiling, z, prec);
    else
        acb_indeterminate(out);
    /* A part that is lost in the error may have an exponent that MPFR cannot hold. */
    for (int k = 0; k < 2 && acb_is_finite(out); k++) {
        arb_ptr part = k == 0 ? acb_realref(out) : acb_imagref(out);
        if (bound_less(up_real(part), bound_shift(low_ball(out), -2 * prec)) || arb_contains_zero(part))
            arb_zero(part);
    }
}

static double up_double(nsd_bound size)
{
    return mag_cmp_2exp_si(&size, 1000) > 0 ? INFINITY : mag_get_d(&size) * (1 + 0x1p-50);
}

/* Lemma "plain discs". */
static nsd_disc plain_disc(const acb_t centre, nsd_bound radius, nsd_bound width, nsd_bound height)
{
    nsd_disc disc = {rounded(acb_realref(centre)), rounded(acb_imagref(centre)), up_double(radius),
                     up_double(width), up_double(height)};
    disc.radius += disc_slack(disc);
    disc.width += 0x1p-50 * (fabs(disc.re) + disc.width) + 0x1p-1000;
    disc.height += 0x1p-50 * (fabs(disc.im) + disc.height) + 0x1p-1000;
    return disc;
}

static nsd_bound bound_on_multiples(nsd_tiling *tiling, const acb_t centre, nsd_bound radius)
{
    const nsd_bound most = up_ball(centre);
    if (tiling == NULL || !tiling->member.family->has_cut || !bound_is_finite(most))
        return NSD_INFINITY;
    const slong excess = FLINT_MAX(0, most.exp - 900);
    acb_t nearer;
    acb_init(nearer);
    acb_mul_2exp_si(nearer, centre, -excess);
    radius = bound_shift(radius, -excess);
    nsd_disc disc = plain_disc(nearer, radius, radius, radius);
    acb_clear(nearer);
    disc.im = fabs(disc.im);
    return bound_less(NSD_ZERO, low_clearance(disc)) ? nsd_bound_beyond(&tiling->member, disc) : NSD_INFINITY;
}

nsd_bound nsd_special_disc(acb_t out, nsd_bound *slope, nsd_special function, const acb_t centre,
                           const nsd_bound reach[3], slong prec)
{
    nsd_tiling *tiling = acb_is_finite(centre) ? nsd_tiling_for_balls(function, prec) : NULL;
    const nsd_bound radius = up_add(reach[0], up_radius(centre));
    const nsd_bound width = up_add(reach[1], up_mag(arb_radref(acb_realref(centre))));
    const nsd_bound height = up_add(reach[2], up_mag(arb_radref(acb_imagref(centre))));
    nsd_variation found = vary(tiling, plain_disc(centre, radius, width, height));
    if (!bound_is_finite(found.spread) && bound_less(up_of(1e250), up_ball(centre)))
        found = (nsd_variation){NSD_INFINITY, 1, bound_on_multiples(tiling, centre, radius)};
    *slope = found.slope;
    const nsd_bound moved = mag_is_zero(&radius) ? radius : up_mul(found.slope, radius); /* term: slope */
    if (bound_is_finite(found.spread) && bound_less(moved, found.spread)) {
        acb_get_mid(out, centre);
        value_at(out, tiling, out, prec);
        if (acb_is_finite(out) && bound_less(up_radius(out), found.spread))
            return moved;
    }
    acb_set_si(out, found.middle);
    *slope = NSD_INFINITY;
    return found.spread;
}

static void widen(acb_t out, nsd_bound radius, bool real)
{
    if (!bound_is_finite(radius))
        acb_indeterminate(out);
    else if (real)
        arb_add_error_mag(acb_realref(out), &radius);
    else
        acb_add_error_mag(out, &radius);
}

void nsd_special_ball(acb_t out, nsd_special function, const acb_t z, slong prec)
{
    const bool real = acb_is_real(z);
    nsd_bound slope;
    widen(out, nsd_special_disc(out, &slope, function, z, (nsd_bound[]){NSD_ZERO, NSD_ZERO, NSD_ZERO}, prec),
          real);
}

void nsd_special_beyond(acb_t out, nsd_special function, const acb_t z, slong prec)
{
    const bool real = acb_is_real(z);
    const nsd_bound spread = acb_is_finite(z)
                                 ? bound_on_multiples(nsd_tiling_for_balls(function, prec), z, up_radius(z))
                                 : NSD_INFINITY;
    acb_one(out);
    widen(out, spread, real);
}
