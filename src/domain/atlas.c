#include "domain/charting.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_PATCHES = 100000, SIZE_BITS = 128 };

nsd_patch nsd_unit_patch(const nsd_charting *charting)
{
    nsd_patch patch = {0};
    for (int k = 0; k < charting->dimension; k++) {
        patch.lower[k] = charting->zero;
        patch.upper[k] = charting->one;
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

bool nsd_charting_has_room(nsd_charting *charting, int patches)
{
    if (patches > MAX_PATCHES - charting->atlas->count)
        charting->failure = "it takes more than 100000 patches";
    return charting->failure == NULL;
}

void nsd_charting_add(nsd_charting *charting, const nsd_patch *patch)
{
    nsd_atlas *atlas = charting->atlas;
    if (nsd_graph_is_full(charting->graph) || !is_defined(patch, charting->dimension))
        charting->failure = "its maps are too large to store";
    if (!nsd_charting_has_room(charting, 1))
        return;
    if (atlas->count == charting->capacity) {
        const int capacity = 2 * charting->capacity + 4;
        nsd_patch *patches = realloc(atlas->patches, (size_t)capacity * sizeof *patches);
        if (patches == NULL) {
            charting->failure = "out of memory";
            return;
        }
        atlas->patches = patches;
        charting->capacity = capacity;
    }
    nsd_patch *added = &atlas->patches[atlas->count++];
    *added = *patch;
    if (charting->domain->orientation < 0)
        added->jacobian = nsd_neg(added->jacobian);
}

void nsd_charting_weigh(nsd_charting *charting, nsd_expr size, int sign)
{
    if (!nsd_sign_is_not_negative(sign))
        charting->atlas->reaches_outside = true;
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, size, SIZE_BITS);
    arb_add(charting->net_size, charting->net_size, acb_realref(ball), SIZE_BITS);
    arb_abs(acb_realref(ball), acb_realref(ball));
    arb_add(charting->gross_size, charting->gross_size, acb_realref(ball), SIZE_BITS);
    acb_clear(ball);
}

nsd_expr nsd_monomial(const nsd_charting *charting, int variable, int exponent)
{
    return exponent == 0 ? charting->one
                         : nsd_power(nsd_variable(charting->graph, variable), nsd_whole(exponent));
}

static double cancellation(nsd_charting *charting)
{
    if (!charting->atlas->reaches_outside)
        return 1;
    arb_div(charting->gross_size, charting->gross_size, charting->net_size, SIZE_BITS);
    if (!arb_is_finite(charting->gross_size))
        return 0x1p128;
    return fmax(1, arf_get_d(arb_midref(charting->gross_size), ARF_RND_NEAR));
}

static void chart(nsd_charting *charting)
{
    switch (charting->domain->shape) {
    case NSD_POLYGON:
        nsd_chart_polygon(charting);
        break;
    case NSD_ELLIPSOID:
        nsd_chart_ellipsoid(charting);
        break;
    case NSD_SIMPLEX:
        nsd_chart_simplex(charting);
        break;
    case NSD_STAR:
        nsd_chart_star(charting);
        break;
    default:
        nsd_chart_box(charting);
    }
}

nsd_status nsd_atlas_build(nsd_atlas *atlas, const nsd_domain *domain, const nsd_atlas_request *request,
                           nsd_message *message)
{
    nsd_graph *graph = domain->centre[0]->graph;
    nsd_charting charting = {.domain = domain,
                             .request = request,
                             .graph = graph,
                             .dimension = domain->dimension,
                             .zero = nsd_integer(graph, 0),
                             .one = nsd_integer(graph, 1),
                             .atlas = atlas};
    *atlas = (nsd_atlas){0};
    arb_init(charting.net_size);
    arb_init(charting.gross_size);
    chart(&charting);
    atlas->cancellation = cancellation(&charting);
    arb_clear(charting.net_size);
    arb_clear(charting.gross_size);
    if (nsd_graph_is_full(graph))
        charting.failure = "its maps are too large to store";
    if (charting.failure == NULL)
        return NSD_OK;
    nsd_atlas_clear(atlas);
    return nsd_fail(message, NSD_INACCURATE, "the domain is out of reach: %s", charting.failure);
}

void nsd_atlas_clear(nsd_atlas *atlas)
{
    free(atlas->patches);
    *atlas = (nsd_atlas){0};
}
