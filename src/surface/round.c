/* A circle or a sphere, by the angle from an axis through the centre: lemma "round sheets" in
   docs/proofs-surfaces.md. */
#include "surface/sheet.h"

#include "expr/calculus.h"

typedef struct {
    const nsd_element *element;
    nsd_vector axis;     /* of length 1 */
    nsd_vector pole;     /* from the centre to where the axis leaves the element */
    nsd_expr reach, gap; /* NULL, or the centre's place along the axis, and the radius less that */
} bearing;

/* False unless the vector is proved not to be zero. */
static bool normalise(nsd_vector *unit, const nsd_vector *vector, int space)
{
    nsd_expr square = nsd_dot(vector, vector, space);
    if (!nsd_is_positive(square))
        return false;
    *unit = nsd_vector_times(vector, nsd_power(square, (nsd_ratio){-1, 2}), space);
    return true;
}

static nsd_vector coordinate_axis(nsd_graph *graph, int along)
{
    nsd_vector axis = {{NULL}};
    for (int k = 0; k < 3; k++)
        axis.at[k] = nsd_integer(graph, k == along);
    return axis;
}

static bearing bearing_of(const nsd_sheet_request *request)
{
    const nsd_element *element = request->surface->elements;
    const int space = element->space;
    nsd_expr radius = element->radius;
    const nsd_vector outward = nsd_vector_between(element->middle.at, request->centre, space);
    nsd_expr square = nsd_dot(&outward, &outward, space);
    const bool matters =
        nsd_request_uses(request, NSD_DISTANCE, 1) || nsd_request_uses(request, NSD_HEIGHT, 1);
    bearing b = {.element = element};
    if (matters &&
        (request->surface->at[0] != NULL || nsd_constant_sign(nsd_sub(square, nsd_square(radius))) == 0)) {
        b.axis = nsd_vector_times(&outward, nsd_power(radius, nsd_whole(-1)), space);
        b.reach = radius;
    } else if (matters && normalise(&b.axis, &outward, space)) {
        b.reach = nsd_sqrt(square);
    } else {
        if (request->wave == NULL || !normalise(&b.axis, request->wave, space))
            b.axis = coordinate_axis(radius->graph, space == 3 ? 2 : 0);
        b.reach = matters && nsd_constant_sign(square) == 0 ? nsd_integer(radius->graph, 0) : NULL;
    }
    b.gap = b.reach != NULL ? nsd_sub(radius, b.reach) : NULL;
    for (int k = 0; k < space; k++)
        b.pole.at[k] = b.gap != NULL ? nsd_mul(b.gap, b.axis.at[k])
                                     : nsd_sub(nsd_mul(radius, b.axis.at[k]), outward.at[k]);
    return b;
}

/* Variable 0 is the angle from the axis, towards the unit vector `side`. */
static nsd_placement placement_of(const bearing *b, const nsd_vector *side)
{
    const int space = b->element->space;
    nsd_expr radius = b->element->radius;
    nsd_graph *graph = radius->graph;
    nsd_expr angle = nsd_variable(graph, 0);
    nsd_expr half_chord = nsd_sin(nsd_scale(angle, (nsd_ratio){1, 2}));
    nsd_expr fall = nsd_scale(nsd_square(half_chord), nsd_whole(2));
    nsd_placement out = {.jacobian = space == 3 ? nsd_mul(nsd_square(radius), nsd_sin(angle)) : radius};
    nsd_vector offset = {{NULL}};
    for (int k = 0; k < space; k++) {
        nsd_list parts = {0};
        nsd_list_terms(&parts, side->at[k]);
        nsd_expr turn = nsd_neg(nsd_mul(fall, b->axis.at[k]));
        for (int j = 0; j < parts.count; j++)
            turn = nsd_add(turn, nsd_mul(nsd_sin(angle), parts.items[j]));
        nsd_list_clear(&parts);
        out.value[k] = offset.at[k] = nsd_add(b->pole.at[k], nsd_mul(radius, turn));
        out.value[NSD_NORMAL + k] = nsd_add(b->axis.at[k], turn);
    }
    if (b->reach == NULL) {
        const nsd_vector normal = nsd_vector_of(out.value + NSD_NORMAL, space);
        out.value[NSD_DISTANCE] = nsd_length(&offset, space);
        out.value[NSD_HEIGHT] = nsd_dot(&offset, &normal, space);
        return out;
    }
    out.value[NSD_HEIGHT] = nsd_add(b->gap, nsd_mul(b->reach, fall));
    nsd_expr diameter = nsd_scale(radius, nsd_whole(2));
    out.value[NSD_DISTANCE] =
        nsd_is_zero(b->gap)
            ? nsd_mul(diameter,
                      space == 3 ? half_chord : nsd_at(half_chord, 0, nsd_variable(graph, NSD_DISTANCE)))
            : nsd_sqrt(nsd_add(nsd_square(b->gap), nsd_mul(nsd_mul(diameter, b->reach), fall)));
    return out;
}

/* The angle of (x, y), whose length is given, from 0 up to 2 pi; NULL if signs do not tell. */
static nsd_expr angle_of(nsd_expr x, nsd_expr y, nsd_expr length)
{
    nsd_expr pi = nsd_pi(x->graph);
    const int sign = nsd_constant_sign(y);
    if (sign == 0 && nsd_constant_sign(x) != NSD_SIGN_UNKNOWN)
        return nsd_scale(pi, nsd_whole(nsd_constant_sign(x) < 0));
    if (sign != 1 && sign != -1)
        return NULL;
    if (nsd_constant_sign(x) == 0)
        return nsd_scale(pi, nsd_ratio_of(2 - sign, 2));
    nsd_expr half = nsd_atan(nsd_div(y, nsd_add(length, x)));
    return nsd_scale(sign > 0 ? half : nsd_add(half, pi), nsd_whole(2));
}

/* False if u is needed, and the axis's own cannot be found. */
static bool add_circle(nsd_sheets *out, const nsd_sheet_request *request, const bearing *b)
{
    const nsd_expr *axis = b->axis.at;
    nsd_graph *graph = axis[0]->graph;
    nsd_expr pi = nsd_pi(graph);
    const bool uses_angle = nsd_request_uses(request, NSD_U, 1);
    nsd_expr start = uses_angle ? angle_of(axis[0], axis[1], nsd_integer(graph, 1)) : pi;
    if (start == NULL)
        return false;
    nsd_placement placement = placement_of(b, &(nsd_vector){{nsd_neg(axis[1]), axis[0]}});
    placement.value[NSD_U] = uses_angle ? nsd_add(start, nsd_variable(graph, 0)) : NULL;
    nsd_expr lower = nsd_neg(start);
    nsd_expr upper = nsd_sub(nsd_add(pi, pi), start);
    (void)nsd_add_box_sheet(out, 1, &lower, &upper, &placement);
    return true;
}

/* A unit vector across the axis, in its plane with the given one. */
static bool find_side(nsd_vector *side, const nsd_vector *axis, const nsd_vector *towards)
{
    const nsd_vector along = nsd_vector_times(axis, nsd_dot(axis, towards, 3), 3);
    const nsd_vector across = nsd_vector_between(along.at, towards->at, 3);
    return normalise(side, &across, 3);
}

/* With the wave in the plane between the halves, their stationary points lie on their edges. */
static bool add_hemispheres(nsd_sheets *out, const nsd_sheet_request *request, const bearing *b)
{
    nsd_graph *graph = b->element->radius->graph;
    nsd_vector first;
    bool found = request->wave != NULL && find_side(&first, &b->axis, request->wave);
    for (int k = 0; k < 3 && !found; k++) {
        const nsd_vector towards = coordinate_axis(graph, k);
        found = nsd_looks_less(nsd_square(b->axis.at[k]), nsd_fraction(graph, (nsd_ratio){1, 2})) &&
                find_side(&first, &b->axis, &towards);
    }
    if (!found)
        return false;
    const nsd_vector second = nsd_cross(&b->axis, &first);
    nsd_expr around = nsd_variable(graph, 1);
    const nsd_expr lower[] = {nsd_integer(graph, 0), nsd_integer(graph, 0)};
    const nsd_expr upper[] = {nsd_pi(graph), nsd_pi(graph)};
    for (int sign = 1; sign >= -1; sign -= 2) {
        nsd_vector side = {{NULL}};
        for (int k = 0; k < 3; k++)
            side.at[k] = nsd_add(nsd_mul(nsd_cos(around), first.at[k]),
                                 nsd_mul(nsd_scale(nsd_sin(around), nsd_whole(sign)), second.at[k]));
        const nsd_placement placement = placement_of(b, &side);
        (void)nsd_add_box_sheet(out, 2, lower, upper, &placement);
    }
    return true;
}

/* The parameters of a centre that lies on the sphere, where they can be found. */
static void find_parameters(nsd_expr *at, const bearing *b)
{
    const nsd_expr *axis = b->axis.at;
    if (at[0] != NULL || b->element->space == 2 || b->gap == NULL || !nsd_is_zero(b->gap))
        return;
    nsd_expr across = nsd_length(&b->axis, 2);
    at[1] = angle_of(axis[0], axis[1], across);
    at[0] = at[1] != NULL ? angle_of(axis[2], across, nsd_integer(across->graph, 1)) : NULL;
}

void nsd_add_round_sheets(nsd_sheets *out, const nsd_sheet_request *request)
{
    const bearing b = bearing_of(request);
    if (b.element->space == 2 ? add_circle(out, request, &b)
                              : !nsd_request_uses(request, NSD_U, 2) && add_hemispheres(out, request, &b))
        return;
    nsd_expr at[] = {request->surface->at[0], request->surface->at[1]};
    find_parameters(at, &b);
    nsd_add_curved_sheets(out, request, at);
}
