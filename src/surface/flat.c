/* A flat element, laid out in its own line or plane about the centre's foot: lemma "flat sheet" in
   docs/proofs-surfaces.md. */
#include "surface/sheet.h"

#include "expr/functions.h"

/* What is made from inputs is held, or the charts would multiply it out again and again. */
typedef struct {
    const nsd_element *element;
    nsd_vector axes[2]; /* orthonormal, in the element's plane */
    nsd_vector normal;
    nsd_expr density;   /* the normal's length */
    nsd_expr speed;     /* the first tangent's */
    nsd_expr skew;      /* the second tangent's first coordinate */
    nsd_vector start;   /* from the centre to the first corner */
    nsd_expr corner[2]; /* its coordinates */
} frame;

static nsd_vector held_multiple(const nsd_vector *vector, nsd_expr factor, int space)
{
    nsd_vector multiple = nsd_vector_times(vector, factor, space);
    for (int k = 0; k < space; k++)
        multiple.at[k] = nsd_held(multiple.at[k]);
    return multiple;
}

static nsd_expr inverse_of(nsd_expr e)
{
    return nsd_power(e, nsd_whole(-1));
}

/* Of a vector along another, whose length is given. */
static nsd_expr component_of(const nsd_vector *vector, const nsd_vector *along, nsd_expr length, int space)
{
    return nsd_held(nsd_div(nsd_dot(vector, along, space), length));
}

static frame frame_of(const nsd_element *element, const nsd_expr *centre)
{
    const int space = element->space;
    const nsd_vector *tangents = element->tangents;
    const nsd_vector first = nsd_element_at(element, &element->point, element->lower);
    frame f = {.element = element,
               .normal = nsd_element_normal(element),
               .start = nsd_vector_between(centre, first.at, space)};
    f.speed = nsd_held(nsd_length(&tangents[0], space));
    f.density = nsd_held(nsd_length(&f.normal, space));
    f.axes[0] = held_multiple(&tangents[0], inverse_of(f.speed), space);
    f.corner[0] = component_of(&f.start, &tangents[0], f.speed, space);
    if (element->dimension == 2) {
        const nsd_vector across = nsd_cross(&f.normal, &tangents[0]);
        nsd_expr length = nsd_mul(f.speed, f.density);
        f.axes[1] = held_multiple(&across, inverse_of(length), space);
        f.corner[1] = component_of(&f.start, &across, length, space);
        f.skew = component_of(&tangents[1], &tangents[0], f.speed, space);
    }
    return f;
}

/* The second coordinate grows with v alone. */
static void place_parameters(nsd_placement *out, const frame *f)
{
    const nsd_element *element = f->element;
    nsd_graph *graph = f->density->graph;
    nsd_expr along = nsd_sub(nsd_variable(graph, 0), f->corner[0]);
    if (element->dimension == 2) {
        nsd_expr step = nsd_mul(nsd_sub(nsd_variable(graph, 1), f->corner[1]), nsd_div(f->speed, f->density));
        along = nsd_sub(along, nsd_mul(step, f->skew));
        out->value[NSD_U + 1] = nsd_add(element->lower[1], step);
    }
    out->value[NSD_U] = nsd_add(element->lower[0], nsd_div(along, f->speed));
}

static void list_corners(nsd_list *numbers, const frame *f)
{
    const nsd_element *element = f->element;
    nsd_expr corners[4][2];
    for (int c = 0, count = nsd_element_corners(corners, element); c < count; c++) {
        nsd_expr along = nsd_add(f->corner[0], nsd_mul(nsd_sub(corners[c][0], element->lower[0]), f->speed));
        if (element->dimension == 1) {
            nsd_list_push(numbers, along);
            continue;
        }
        nsd_expr step = nsd_sub(corners[c][1], element->lower[1]);
        nsd_list_push(numbers, nsd_add(along, nsd_mul(step, f->skew)));
        nsd_list_push(numbers, nsd_add(f->corner[1], nsd_mul(step, nsd_held(nsd_div(f->density, f->speed)))));
    }
}

/* Sets x - xc at the foot, and returns its squared length. */
static nsd_expr place_foot(nsd_placement *out, const frame *f, bool holds_centre)
{
    const int space = f->element->space;
    nsd_expr zero = nsd_integer(f->density->graph, 0);
    nsd_vector foot = {{zero, zero, zero}};
    nsd_expr square = zero;
    if (nsd_has_normal(f->element)) {
        const nsd_vector unit = held_multiple(&f->normal, inverse_of(f->density), space);
        const bool in_plane = holds_centre || nsd_is_zero_for_now(nsd_dot(&f->start, &f->normal, space));
        nsd_expr height = in_plane ? zero : component_of(&f->start, &f->normal, f->density, space);
        out->value[NSD_HEIGHT] = height;
        for (int k = 0; k < space; k++)
            out->value[NSD_NORMAL + k] = unit.at[k];
        foot = nsd_vector_times(&unit, height, space);
        square = nsd_square(height);
    } else {
        const nsd_vector moment = nsd_cross(&f->start, &f->element->tangents[0]);
        nsd_expr size = nsd_dot(&moment, &moment, space);
        if (!holds_centre && !nsd_is_zero_for_now(size)) {
            const nsd_vector turned = nsd_cross(&f->element->tangents[0], &moment);
            foot = held_multiple(&turned, inverse_of(nsd_square(f->speed)), space);
            square = nsd_held(nsd_div(size, nsd_square(f->speed)));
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
    const frame f = frame_of(element, request->centre);
    nsd_graph *graph = f.density->graph;
    nsd_placement placement = {.jacobian = nsd_integer(graph, 1)};
    nsd_expr square = place_foot(&placement, &f, request->surface->at[0] != NULL);
    nsd_expr distance = nsd_variable(graph, NSD_DISTANCE);
    /* A line that passes the centre needs no cut at the foot. */
    nsd_expr aside = nsd_square(n == 1 ? nsd_variable(graph, 0) : distance);
    placement.value[NSD_DISTANCE] = nsd_is_zero(square) ? distance : nsd_sqrt(nsd_add(aside, square));
    for (int k = 0; k < element->space; k++)
        for (int j = 0; j < n; j++)
            placement.value[k] =
                nsd_add(placement.value[k], nsd_mul(nsd_variable(graph, j), f.axes[j].at[k]));
    place_parameters(&placement, &f);
    nsd_list numbers = {0};
    list_corners(&numbers, &f);
    (void)nsd_add_sheet(out, n == 1 ? NSD_INTERVAL : NSD_POLYGON, n, &numbers, &placement, 1);
    nsd_list_clear(&numbers);
}
