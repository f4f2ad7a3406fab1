/* Polygons, as fans over their edges or as triangles: lemmas "edge fans" and "ears" in
   docs/proofs-charts.md. */
#include "domain/mapping.h"

#include <stdlib.h>

#include "domain/outline.h"

static const nsd_expr *vertex(const nsd_domain *polygon, int index)
{
    return polygon->numbers + (2 * index) % polygon->count;
}

static nsd_vector offset_of(const nsd_domain *polygon, int index)
{
    return nsd_vector_between(polygon->centre, vertex(polygon, index), 2);
}

static nsd_expr fan_size(const nsd_domain *polygon, int edge)
{
    return nsd_twice_area(polygon->centre, vertex(polygon, edge), vertex(polygon, edge + 1));
}

static bool fans_lie_inside(const nsd_domain *polygon)
{
    for (int edge = 0; edge < polygon->count / 2; edge++)
        if (!nsd_sign_is_not_negative(nsd_constant_sign(fan_size(polygon, edge))))
            return false;
    return true;
}

static void map_fans(nsd_mapping *mapping)
{
    const nsd_domain *polygon = mapping->domain;
    for (int edge = 0; edge < polygon->count / 2 && mapping->failure == NULL; edge++) {
        nsd_expr size = fan_size(polygon, edge);
        const nsd_vector from = offset_of(polygon, edge);
        const nsd_vector to = offset_of(polygon, edge + 1);
        if (nsd_constant_sign(size) != 0)
            nsd_map_edge_fan(mapping, &from, &to, size);
    }
}

static void map_triangles(nsd_mapping *mapping)
{
    const nsd_domain *polygon = mapping->domain;
    int(*triangles)[3] = calloc((size_t)polygon->count / 2, sizeof *triangles);
    nsd_outline outline;
    if (triangles == NULL || !nsd_outline_init(&outline, polygon)) {
        mapping->failure = "out of memory";
        free(triangles);
        return;
    }
    const int count = nsd_outline_triangulate(triangles, &outline);
    if (count == 0)
        mapping->failure = "the polygon could not be cut into triangles";
    for (int k = 0; k < count && mapping->failure == NULL; k++) {
        const int *at = triangles[k];
        const nsd_vector corners[] = {offset_of(polygon, at[0]), offset_of(polygon, at[1]),
                                      offset_of(polygon, at[2])};
        nsd_map_one_simplex(
            mapping, corners,
            nsd_twice_area(vertex(polygon, at[0]), vertex(polygon, at[1]), vertex(polygon, at[2])));
    }
    nsd_outline_clear(&outline);
    free(triangles);
}

void nsd_map_polygon(nsd_mapping *mapping)
{
    const nsd_atlas_style style = mapping->request->style;
    if (style == NSD_SIGNED_FANS || (style == NSD_INNER_FANS && fans_lie_inside(mapping->domain)))
        map_fans(mapping);
    else
        map_triangles(mapping);
}
