#include "fixed/cone.h"

#include "domain/linear.h"

static nsd_expr quarter_turns(nsd_graph *graph, int count)
{
    return nsd_scale(nsd_pi(graph), nsd_ratio_of(count, 2));
}

/* The sign of the room between the centre and a side. */
static int room(const nsd_domain *domain, int axis, int direction)
{
    if (domain->shape == NSD_ORTHANT)
        return direction > 0;
    nsd_expr end = domain->count > 0 ? domain->numbers[2 * axis + (direction > 0)] : NULL;
    return end == NULL
               ? 1
               : nsd_constant_sign(nsd_scale(nsd_sub(end, domain->centre[axis]), nsd_whole(direction)));
}

bool nsd_box_extends(const nsd_domain *domain, int axis, int direction)
{
    return room(domain, axis, direction) == 1 && room(domain, axis, -direction) != -1;
}

static void set_range(nsd_cone *cone, nsd_graph *graph, int angle, int from, int to)
{
    cone->ends[2 * (size_t)angle] = quarter_turns(graph, from);
    cone->ends[2 * (size_t)angle + 1] = quarter_turns(graph, to);
}

static void set_all_directions(nsd_cone *cone, const nsd_domain *domain)
{
    for (int k = 0; k + 1 < domain->dimension; k++)
        set_range(cone, domain->centre[0]->graph, k, 0, k + 2 < domain->dimension ? 2 : 4);
}

/* These return false if the centre cannot be placed. */
static bool box_cone(nsd_cone *cone, const nsd_domain *box)
{
    enum { UP, DOWN, BOTH };
    /* In quarter turns: an angle with one coordinate, and the last one with its two. */
    static const int single[3][2] = {{0, 1}, {1, 2}, {0, 2}};
    static const int pair[3][3][2] = {
        {{0, 1}, {3, 4}, {-1, 1}}, {{1, 2}, {2, 3}, {1, 3}}, {{0, 2}, {2, 4}, {0, 4}}};
    const int n = box->dimension;
    int ways[NSD_MAX_DIMENSION] = {0};
    for (int k = 0; k < n; k++) {
        if (room(box, k, 1) == NSD_SIGN_UNKNOWN || room(box, k, -1) == NSD_SIGN_UNKNOWN)
            return false;
        const bool up = nsd_box_extends(box, k, 1);
        const bool down = nsd_box_extends(box, k, -1);
        cone->is_empty = cone->is_empty || !(up || down);
        ways[k] = up && down ? BOTH : up ? UP : DOWN;
    }
    for (int k = 0; k + 1 < n; k++) {
        const int *range = k + 2 < n ? single[ways[k]] : pair[ways[k]][ways[k + 1]];
        set_range(cone, box->centre[0]->graph, k, range[0], range[1]);
    }
    return true;
}

static nsd_expr angle_of(const nsd_vector *v)
{
    nsd_graph *graph = v->at[0]->graph;
    const int side = nsd_constant_sign(v->at[0]);
    if (side == 0)
        return quarter_turns(graph, nsd_constant_sign(v->at[1]));
    return nsd_add(nsd_atan(nsd_div(v->at[1], v->at[0])), quarter_turns(graph, side < 0 ? 2 : 0));
}

static nsd_expr cross(const nsd_vector *a, const nsd_vector *b)
{
    return nsd_sub(nsd_mul(a->at[0], b->at[1]), nsd_mul(a->at[1], b->at[0]));
}

static bool is_origin(const nsd_vector *v)
{
    return nsd_constant_sign(v->at[0]) == 0 && nsd_constant_sign(v->at[1]) == 0;
}

/* Anticlockwise from one direction to the other. */
static void set_wedge(nsd_cone *cone, const nsd_vector *from, const nsd_vector *to)
{
    cone->ends[0] = angle_of(from);
    cone->ends[1] = angle_of(to);
    if (nsd_constant_sign(nsd_sub(cone->ends[1], cone->ends[0])) != 1)
        cone->ends[1] = nsd_add(cone->ends[1], quarter_turns(from->at[0]->graph, 4));
}

static nsd_vector corner(const nsd_domain *polygon, int index, int orientation)
{
    const int place = (2 * orientation * index + 2 * polygon->count) % polygon->count;
    return nsd_vector_between(polygon->centre, polygon->numbers + place, 2);
}

/* Also a triangle given as a simplex, which may be clockwise. */
static bool polygon_cone(nsd_cone *cone, const nsd_domain *polygon)
{
    const nsd_vector first = nsd_vector_between(polygon->numbers, polygon->numbers + 2, 2);
    const nsd_vector second = nsd_vector_between(polygon->numbers, polygon->numbers + 4, 2);
    const int orientation =
        polygon->shape == NSD_SIMPLEX && nsd_constant_sign(cross(&first, &second)) < 0 ? -1 : 1;
    int winding = 0;
    for (int edge = 0; edge < polygon->count / 2; edge++) {
        const nsd_vector before = corner(polygon, edge - 1, orientation);
        const nsd_vector from = corner(polygon, edge, orientation);
        const nsd_vector to = corner(polygon, edge + 1, orientation);
        const int side = nsd_constant_sign(cross(&from, &to));
        const int heights[] = {nsd_constant_sign(from.at[1]), nsd_constant_sign(to.at[1])};
        if (side == NSD_SIGN_UNKNOWN || heights[0] == NSD_SIGN_UNKNOWN)
            return false;
        if (side == 0 && (is_origin(&from) || nsd_constant_sign(nsd_dot(&from, &to, 2)) == -1)) {
            set_wedge(cone, &to, is_origin(&from) ? &before : &from);
            return true;
        }
        if ((heights[0] > 0) != (heights[1] > 0) && (side > 0) == (heights[1] > 0))
            winding += side;
    }
    cone->is_empty = winding == 0;
    return true;
}

static nsd_status ellipsoid_cone(nsd_cone *cone, const nsd_domain *domain, nsd_message *message)
{
    const int n = domain->dimension;
    nsd_expr depth = nsd_integer(domain->centre[0]->graph, 1);
    for (int k = 0; k < n; k++)
        depth = nsd_sub(depth, nsd_square(nsd_div(nsd_sub(domain->centre[k], domain->numbers[k]),
                                                  domain->numbers[n + k])));
    const int sign = nsd_constant_sign(depth);
    cone->is_empty = sign == -1;
    if (sign == 1 || sign == -1)
        return NSD_OK;
    return nsd_fail(message, NSD_INVALID, "the fixed rules do not allow the centre on a curved boundary");
}

nsd_status nsd_cone_at_centre(nsd_cone *cone, const nsd_domain *domain, nsd_message *message)
{
    *cone = (nsd_cone){0};
    set_all_directions(cone, domain);
    if (domain->shape == NSD_ELLIPSOID)
        return ellipsoid_cone(cone, domain, message);
    if (domain->shape == NSD_STAR) {
        for (int k = 0; k < 2 * (domain->dimension - 1); k++)
            cone->ends[k] = domain->numbers[k];
        return NSD_OK;
    }
    if (domain->shape == NSD_SIMPLEX && domain->dimension > 2)
        return nsd_fail(message, NSD_INVALID, "the fixed rules take a simplex in one or two dimensions only");
    const bool straight_edges = domain->shape == NSD_POLYGON || domain->shape == NSD_SIMPLEX;
    if (straight_edges ? polygon_cone(cone, domain) : box_cone(cone, domain))
        return NSD_OK;
    return nsd_fail(message, NSD_INACCURATE, "it cannot be told whether the centre lies on the boundary");
}
