/* A flat element, laid out in its own line or plane about the centre's foot: lemma "flat sheet" in
   docs/proofs-surfaces.md. */
#include "surface/sheet.h"

typedef struct {
    const nsd_element *element;
    nsd_vector across[2]; /* orthogonal, in the element's plane */
    nsd_expr length[2];   /* of those */
    nsd_vector normal;
    nsd_expr density; /* the normal's length */
} frame;

static frame frame_of(const nsd_element *element)
{
    const int space = element->space;
    frame f = {.element = element, .across = {element->tangents[0]}, .normal = nsd_element_normal(element)};
    f.length[0] = nsd_length(&f.across[0], space);
    f.density = nsd_length(&f.normal, space);
    if (element->dimension == 2) {
        f.across[1] = nsd_cross(&f.normal, &f.across[0]);
        f.length[1] = nsd_mul(f.length[0], f.density);
    }
    return f;
}

static nsd_expr coordinate_of(const frame *f, const nsd_vector *vector, int j)
{
    return nsd_div(nsd_dot(vector, &f->across[j], f->element->space), f->length[j]);
}

/* From the centre to the point with these parameters. */
static nsd_vector offset_at(const nsd_sheet_request *request, const nsd_expr *parameters)
{
    const nsd_element *element = request->surface->elements;
    const nsd_vector point = nsd_element_at(element, &element->point, parameters);
    return nsd_vector_between(request->centre, point.at, element->space);
}

/* The second coordinate grows with v alone. */
static void place_parameters(nsd_placement *out, const frame *f, const nsd_vector *start)
{
    const nsd_element *element = f->element;
    nsd_graph *graph = f->density->graph;
    nsd_expr along = nsd_sub(nsd_variable(graph, 0), coordinate_of(f, start, 0));
    if (element->dimension == 2) {
        nsd_expr step = nsd_mul(nsd_sub(nsd_variable(graph, 1), coordinate_of(f, start, 1)),
                                nsd_div(f->length[0], f->density));
        along = nsd_sub(along, nsd_mul(step, coordinate_of(f, &element->tangents[1], 0)));
        out->value[NSD_U + 1] = nsd_add(element->lower[1], step);
    }
    out->value[NSD_U] = nsd_add(element->lower[0], nsd_div(along, f->length[0]));
}

/* Sets x - xc at the foot, and returns its squared length. */
static nsd_expr place_foot(nsd_placement *out, const frame *f, const nsd_vector *start, bool holds_centre)
{
    const int space = f->element->space;
    nsd_expr zero = nsd_integer(f->density->graph, 0);
    nsd_vector foot = {{zero, zero, zero}};
    nsd_expr square = zero;
    if (nsd_has_normal(f->element)) {
        nsd_expr volume = nsd_dot(start, &f->normal, space);
        nsd_expr height = holds_centre || nsd_constant_sign(volume) == 0 ? zero : nsd_div(volume, f->density);
        out->value[NSD_HEIGHT] = height;
        for (int k = 0; k < space; k++) {
            out->value[NSD_NORMAL + k] = nsd_div(f->normal.at[k], f->density);
            foot.at[k] = nsd_mul(height, out->value[NSD_NORMAL + k]);
        }
        square = nsd_square(height);
    } else {
        const nsd_vector moment = nsd_cross(start, &f->across[0]);
        nsd_expr size = nsd_dot(&moment, &moment, space);
        if (!holds_centre && nsd_constant_sign(size) != 0) {
            const nsd_vector turned = nsd_cross(&f->across[0], &moment);
            foot = nsd_vector_times(&turned, nsd_power(f->density, nsd_whole(-2)), space);
            square = nsd_div(size, nsd_square(f->density));
        }
    }
    for (int k = 0; k < space; k++)
        out->value[k] = foot.at[k];
    return square;
}

void nsd_add_flat_sheet(nsd_sheets *out, const nsd_sheet_request *request)
{
    const nsd_element *element = request->surface->elements;
    const int n = element->dimension;
    const frame f = frame_of(element);
    nsd_graph *graph = f.density->graph;
    const nsd_vector start = offset_at(request, element->lower);
    nsd_placement placement = {.jacobian = nsd_integer(graph, 1)};
    nsd_expr square = place_foot(&placement, &f, &start, request->surface->at[0] != NULL);
    nsd_expr distance = nsd_variable(graph, NSD_DISTANCE);
    /* A line that passes the centre needs no cut at the foot. */
    nsd_expr aside = nsd_square(n == 1 ? nsd_variable(graph, 0) : distance);
    placement.value[NSD_DISTANCE] = nsd_is_zero(square) ? distance : nsd_sqrt(nsd_add(aside, square));
    for (int k = 0; k < element->space; k++)
        for (int j = 0; j < n; j++)
            placement.value[k] = nsd_add(
                placement.value[k], nsd_mul(nsd_variable(graph, j), nsd_div(f.across[j].at[k], f.length[j])));
    place_parameters(&placement, &f, &start);

    nsd_expr corners[4][2];
    nsd_list numbers = {0};
    for (int c = 0, count = nsd_element_corners(corners, element); c < count; c++) {
        const nsd_vector corner = offset_at(request, corners[c]);
        for (int j = 0; j < n; j++) {
            /* The first edge keeps one level, by its form too. */
            nsd_expr x = coordinate_of(&f, j == 1 && c == 1 ? &start : &corner, j);
            nsd_list_push(&numbers, nsd_constant_sign(x) == 0 ? nsd_integer(graph, 0) : x);
        }
    }
    (void)nsd_add_sheet(out, n == 1 ? NSD_INTERVAL : NSD_POLYGON, n, &numbers, &placement, 1);
    nsd_list_clear(&numbers);
}
