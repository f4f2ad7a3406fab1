#include "surface/sheet.h"

#include <string.h>

bool nsd_request_uses(const nsd_sheet_request *request, int first, int count)
{
    const unsigned variables = request->amplitude->variables | request->phase->variables;
    return (variables >> (unsigned)first & ((1U << (unsigned)count) - 1)) != 0;
}

static void *copy_of(const void *items, size_t size)
{
    return items != NULL ? memcpy(flint_malloc(size), items, size) : NULL;
}

nsd_sheet *nsd_add_sheet(nsd_sheets *out, nsd_shape shape, int dimension, const nsd_list *numbers,
                         const nsd_placement *placements, int count)
{
    out->items = flint_realloc(out->items, (size_t)(out->count + 1) * sizeof *out->items);
    nsd_sheet *sheet = &out->items[out->count++];
    *sheet =
        (nsd_sheet){.domain = {.shape = shape,
                               .dimension = dimension,
                               .count = numbers->count,
                               .numbers = copy_of(numbers->items, (size_t)numbers->count * sizeof(nsd_expr)),
                               .orientation = 1},
                    .placements = copy_of(placements, (size_t)count * sizeof *placements),
                    .count = count};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        sheet->domain.centre[k] = nsd_integer(placements->jacobian->graph, 0);
    return sheet;
}

nsd_sheet *nsd_add_box_sheet(nsd_sheets *out, int dimension, const nsd_expr *lower, const nsd_expr *upper,
                             const nsd_placement *placement)
{
    nsd_list ends = {0};
    for (int k = 0; k < dimension; k++) {
        nsd_list_push(&ends, lower[k]);
        nsd_list_push(&ends, upper[k]);
    }
    nsd_sheet *sheet =
        nsd_add_sheet(out, dimension == 1 ? NSD_INTERVAL : NSD_BOX, dimension, &ends, placement, 1);
    nsd_list_clear(&ends);
    return sheet;
}

void nsd_sheets_build(nsd_sheets *out, const nsd_sheet_request *request)
{
    const nsd_surface *surface = request->surface;
    if (surface->count == 2)
        nsd_add_pair_sheets(out, request);
    else if (surface->elements->radius != NULL)
        nsd_add_round_sheets(out, request);
    else if (surface->elements->flat)
        nsd_add_flat_sheet(out, request);
    else
        nsd_add_curved_sheets(out, request, surface->at);
    for (int j = 0; j < out->count && surface->count == 1; j++)
        for (int k = 0; k < surface->elements->space; k++)
            out->items[j].placements->value[NSD_OTHER_POINT + k] = request->centre[k];
}

void nsd_sheets_clear(nsd_sheets *sheets)
{
    for (int k = 0; k < sheets->count; k++) {
        flint_free(sheets->items[k].domain.numbers);
        flint_free(sheets->items[k].placements);
    }
    flint_free(sheets->items);
    *sheets = (nsd_sheets){0};
}
