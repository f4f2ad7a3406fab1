#include "domain/mapping.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_PATCHES = 100000, SIZE_BITS = 128 };

nsd_patch nsd_unit_patch(const nsd_mapping *mapping)
{
    nsd_patch patch = {0};
    for (int k = 0; k < mapping->dimension; k++) {
        patch.lower[k] = mapping->zero;
        patch.upper[k] = mapping->one;
    }
    return patch;
}

static bool is_defined(const nsd_patch *patch, int dimension)
{
    for (int k = 0; k < dimension; k++)
        if (nsd_is_undefined(patch->offset[k]))
            return false;
    return !nsd_is_undefined(patch->distance) && !nsd_is_undefined(patch->jacobian);
}

bool nsd_mapping_has_room(nsd_mapping *mapping, int patches)
{
    if (patches > MAX_PATCHES - mapping->atlas->count)
        mapping->failure = "it takes more than 100000 patches";
    return mapping->failure == NULL;
}

void nsd_mapping_add(nsd_mapping *mapping, const nsd_patch *patch)
{
    nsd_atlas *atlas = mapping->atlas;
    if (nsd_graph_is_full(mapping->graph) || !is_defined(patch, mapping->dimension))
        mapping->failure = "its maps are too large to store";
    if (!nsd_mapping_has_room(mapping, 1))
        return;
    if (atlas->count == mapping->capacity) {
        const int capacity = 2 * mapping->capacity + 4;
        nsd_patch *patches = realloc(atlas->patches, (size_t)capacity * sizeof *patches);
        if (patches == NULL) {
            mapping->failure = "out of memory";
            return;
        }
        atlas->patches = patches;
        mapping->capacity = capacity;
    }
    nsd_patch *added = &atlas->patches[atlas->count++];
    *added = *patch;
    if (mapping->domain->orientation < 0)
        added->jacobian = nsd_neg(added->jacobian);
}

void nsd_mapping_weigh(nsd_mapping *mapping, nsd_expr size, int sign)
{
    if (!nsd_sign_is_not_negative(sign))
        mapping->atlas->reaches_outside = true;
    nsd_list_push(&mapping->atlas->sizes, size);
}

nsd_expr nsd_monomial(const nsd_mapping *mapping, int variable, int exponent)
{
    return exponent == 0 ? mapping->one
                         : nsd_power(nsd_variable(mapping->graph, variable), nsd_whole(exponent));
}

double nsd_atlas_cancellation(const nsd_atlas *atlas)
{
    if (!atlas->reaches_outside)
        return 1;
    acb_ptr work = _acb_vec_init(3);
    arb_ptr size = acb_realref(work);
    arb_ptr net = acb_realref(work + 1);
    arb_ptr gross = acb_realref(work + 2);
    for (int k = 0; k < atlas->sizes.count; k++) {
        nsd_constant_ball(work, atlas->sizes.items[k], SIZE_BITS);
        arb_add(net, net, size, SIZE_BITS);
        arb_abs(size, size);
        arb_add(gross, gross, size, SIZE_BITS);
    }
    arb_div(gross, gross, net, SIZE_BITS);
    const double ratio = arb_is_finite(gross) ? fmax(1, arf_get_d(arb_midref(gross), ARF_RND_NEAR)) : 0x1p128;
    _acb_vec_clear(work, 3);
    return ratio;
}

static void map_shape(nsd_mapping *mapping)
{
    if (mapping->request->style == NSD_SLICES && mapping->domain->shape != NSD_ELLIPSOID) {
        nsd_map_slices(mapping);
        return;
    }
    switch (mapping->domain->shape) {
    case NSD_POLYGON:
        nsd_map_polygon(mapping);
        break;
    case NSD_ELLIPSOID:
        nsd_map_ellipsoid(mapping);
        break;
    case NSD_SIMPLEX:
        nsd_map_simplex(mapping);
        break;
    case NSD_STAR:
        nsd_map_star(mapping);
        break;
    case NSD_CONTOUR:
        nsd_map_contour(mapping);
        break;
    default:
        nsd_map_box(mapping);
    }
}

nsd_status nsd_atlas_build(nsd_atlas *atlas, const nsd_domain *domain, const nsd_atlas_request *request,
                           nsd_message *message)
{
    nsd_graph *graph = domain->centre[0]->graph;
    nsd_mapping mapping = {.domain = domain,
                           .request = request,
                           .graph = graph,
                           .dimension = domain->dimension,
                           .zero = nsd_integer(graph, 0),
                           .one = nsd_integer(graph, 1),
                           .atlas = atlas};
    *atlas = (nsd_atlas){0};
    map_shape(&mapping);
    if (nsd_graph_is_full(graph))
        mapping.failure = "its maps are too large to store";
    if (mapping.failure == NULL)
        return NSD_OK;
    nsd_atlas_clear(atlas);
    return nsd_fail(message, NSD_INACCURATE, "the domain is out of reach: %s", mapping.failure);
}

void nsd_atlas_clear(nsd_atlas *atlas)
{
    free(atlas->patches);
    nsd_list_clear(&atlas->sizes);
    *atlas = (nsd_atlas){0};
}
