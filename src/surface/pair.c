/* Two elements, as the product of their parameters' ranges. */
#include "surface/sheet.h"

/* Variables `first` and on run over a box, of which a triangle is the image with one side collapsed. */
static nsd_vector place_element(nsd_placement *out, const nsd_element *element, int which, int first)
{
    nsd_graph *graph = element->lower[0]->graph;
    nsd_expr *symbols = out->value + (size_t)which * NSD_SECOND;
    for (int j = 0; j < element->dimension; j++)
        symbols[NSD_U + j] = nsd_variable(graph, first + j);
    if (element->triangular) {
        nsd_expr rest = nsd_sub(element->upper[0], symbols[NSD_U]);
        symbols[NSD_U + 1] = nsd_mul(symbols[NSD_U + 1], rest);
        out->jacobian = nsd_mul(out->jacobian, rest);
    }
    const nsd_vector own = nsd_element_normal(element);
    const nsd_vector normal = nsd_element_at(element, &own, symbols + NSD_U);
    out->normal_length[which] = nsd_length(&normal, element->space);
    out->jacobian = nsd_mul(out->jacobian, out->normal_length[which]);
    for (int k = 0; k < element->space; k++)
        symbols[NSD_NORMAL + k] = normal.at[k];
    return nsd_element_at(element, &element->point, symbols + NSD_U);
}

void nsd_add_pair_sheets(nsd_sheets *out, const nsd_sheet_request *request)
{
    const nsd_element *elements = request->surface->elements;
    const int n = elements->dimension;
    const int space = elements->space;
    nsd_placement placement = {.jacobian = nsd_integer(request->phase->graph, 1)};
    const nsd_vector point = place_element(&placement, &elements[0], 0, 0);
    const nsd_vector other = place_element(&placement, &elements[1], 1, n);
    const nsd_vector offset = nsd_vector_between(other.at, point.at, space);
    for (int k = 0; k < space; k++) {
        placement.value[k] = offset.at[k];
        placement.value[NSD_OTHER_POINT + k] = other.at[k];
    }
    placement.value[NSD_DISTANCE] = nsd_length(&offset, space);
    nsd_expr lower[4];
    nsd_expr upper[4];
    for (int which = 0; which < 2; which++) {
        nsd_expr *symbols = placement.value + (size_t)which * NSD_SECOND;
        const nsd_vector normal = nsd_vector_of(symbols + NSD_NORMAL, space);
        symbols[NSD_HEIGHT] = nsd_dot(&offset, &normal, space);
        for (int j = 0; j < n; j++) {
            lower[which * n + j] = elements[which].lower[j];
            upper[which * n + j] = elements[which].upper[j];
        }
    }
    (void)nsd_add_box_sheet(out, 2 * n, lower, upper, &placement);
}
