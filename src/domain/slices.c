/* Polygons, as triangles whose bases lie across a direction: lemma "level bases" in docs/proofs-charts.md. */
#include "domain/convex.h"
#include "domain/mapping.h"
#include "domain/outline.h"
#include "expr/calculus.h"

typedef struct {
    nsd_expr at[2], level;
} corner;

static nsd_expr between(nsd_expr from, nsd_expr to, nsd_expr fraction)
{
    return nsd_add(from, nsd_mul(fraction, nsd_expand(nsd_sub(to, from))));
}

/* The ends of the base have one level. */
static void map_from_base(nsd_mapping *mapping, const corner *apex, const corner *left, const corner *right,
                          nsd_expr size)
{
    nsd_expr s = nsd_variable(mapping->graph, 0);
    nsd_expr t = nsd_variable(mapping->graph, 1);
    nsd_patch patch = nsd_unit_patch(mapping);
    for (int k = 0; k < 2; k++) {
        nsd_expr along_base = between(left->at[k], right->at[k], t);
        patch.offset[k] = nsd_add(apex->at[k], nsd_mul(s, nsd_sub(along_base, apex->at[k])));
    }
    patch.distance = nsd_sqrt(nsd_add(nsd_square(patch.offset[0]), nsd_square(patch.offset[1])));
    patch.jacobian = nsd_mul(s, size);
    patch.level = between(apex->level, left->level, s);
    nsd_mapping_add(mapping, &patch);
}

static int compare_levels(nsd_mapping *mapping, const corner *a, const corner *b)
{
    const int sign = nsd_constant_sign(nsd_sub(a->level, b->level));
    if (sign == NSD_SIGN_UNKNOWN)
        mapping->failure = "its vertices cannot be ordered across the line";
    return sign;
}

/* The line through the middle corner cuts it in two. The corners are anticlockwise. */
static void map_triangle(nsd_mapping *mapping, corner c[3])
{
    nsd_expr size = nsd_twice_area(c[0].at, c[1].at, c[2].at);
    for (int k = 0; k < 3; k++)
        if (compare_levels(mapping, &c[k % 2], &c[k % 2 + 1]) == 1) {
            const corner higher = c[k % 2];
            c[k % 2] = c[k % 2 + 1];
            c[k % 2 + 1] = higher;
        }
    if (compare_levels(mapping, &c[0], &c[1]) == 0) {
        map_from_base(mapping, &c[2], &c[0], &c[1], size);
    } else if (compare_levels(mapping, &c[1], &c[2]) == 0) {
        map_from_base(mapping, &c[0], &c[1], &c[2], size);
    } else {
        nsd_expr share = nsd_div(nsd_sub(c[1].level, c[0].level), nsd_sub(c[2].level, c[0].level));
        const corner across = {
            {between(c[0].at[0], c[2].at[0], share), between(c[0].at[1], c[2].at[1], share)}, c[1].level};
        map_from_base(mapping, &c[0], &c[1], &across, nsd_mul(size, share));
        map_from_base(mapping, &c[2], &c[1], &across, nsd_mul(size, nsd_sub(mapping->one, share)));
    }
}

static corner corner_at(const nsd_mapping *mapping, const nsd_expr *at)
{
    const nsd_expr *direction = mapping->request->wave_vector;
    return (corner){{at[0], at[1]},
                    nsd_expand(nsd_add(nsd_mul(direction[0], at[0]), nsd_mul(direction[1], at[1])))};
}

void nsd_map_slices(nsd_mapping *mapping)
{
    nsd_polygons pieces = nsd_convex_pieces(mapping->domain);
    if (pieces.count == 0)
        mapping->failure = "it could not be cut into triangles";
    for (const nsd_list *piece = pieces.items; piece < pieces.items + pieces.count; piece++)
        for (int k = 4; k < piece->count && mapping->failure == NULL; k += 2) {
            corner triangle[] = {corner_at(mapping, piece->items), corner_at(mapping, piece->items + k - 2),
                                 corner_at(mapping, piece->items + k)};
            map_triangle(mapping, triangle);
        }
    nsd_polygons_clear(&pieces);
}
