/* Broken lines in the complex plane: lemma "contour" in docs/proofs-contours.md. */
#include "domain/mapping.h"

#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"

/* As a root where that is sound, since a tape can hold no abs. */
static nsd_expr modulus_of(nsd_expr offset, nsd_expr from, nsd_expr step)
{
    if (!nsd_constant_is_finite(from) || !nsd_constant_is_finite(step))
        return nsd_abs(offset);
    const nsd_parts parts = nsd_parts_of(offset);
    return nsd_sqrt(nsd_add(nsd_square(parts.re), nsd_square(parts.im)));
}

/* The points from + t * step, for t from 0 to 1 or to infinity. */
static void map_stretch(nsd_mapping *mapping, nsd_expr from, nsd_expr step, bool open, int orientation)
{
    nsd_patch patch = nsd_unit_patch(mapping);
    patch.upper[0] = open ? NULL : mapping->one;
    patch.offset[0] =
        nsd_add(nsd_sub(from, mapping->domain->centre[0]), nsd_mul(step, nsd_variable(mapping->graph, 0)));
    patch.distance = modulus_of(patch.offset[0], from, step);
    patch.jacobian = nsd_scale(step, nsd_whole(orientation));
    nsd_mapping_add(mapping, &patch);
}

/* Each half is measured from its own vertex, where a saddle or a singularity may make fine features. */
static void map_segment(nsd_mapping *mapping, nsd_expr from, nsd_expr to)
{
    nsd_expr half = nsd_scale(nsd_sub(to, from), (nsd_ratio){1, 2});
    if (nsd_vanishes(half))
        return;
    map_stretch(mapping, from, half, false, 1);
    map_stretch(mapping, to, nsd_neg(half), false, -1);
}

void nsd_map_contour(nsd_mapping *mapping)
{
    const nsd_domain *contour = mapping->domain;
    const nsd_expr *points = contour->numbers;
    for (int k = 1; k < contour->count; k++) {
        if (k == 1 && contour->open[0])
            map_stretch(mapping, points[1], points[0], true, -1);
        else if (k == contour->count - 1 && contour->open[1])
            map_stretch(mapping, points[k - 1], points[k], true, 1);
        else
            map_segment(mapping, points[k - 1], points[k]);
    }
}
