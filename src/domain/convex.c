#include "domain/convex.h"

#include "domain/linear.h"
#include "domain/outline.h"
#include "expr/calculus.h"
#include "expr/coefficients.h"

bool nsd_line_of(nsd_line *out, nsd_expr e)
{
    if (e->variables == 0 || e->variables > 3 || e->kind != NSD_REAL)
        return false;
    out->level = nsd_collect_terms(e);
    for (int k = 0; k < 2; k++)
        out->slope[k] = nsd_take_terms(&out->level, nsd_variable(e->graph, k));
    return nsd_is_constant(out->level) && nsd_is_surely_real(e);
}

static nsd_list *add_polygon(nsd_polygons *polygons)
{
    polygons->items = flint_realloc(polygons->items, (size_t)(polygons->count + 1) * sizeof *polygons->items);
    polygons->items[polygons->count] = (nsd_list){0};
    return &polygons->items[polygons->count++];
}

static void add_vertex(nsd_list *vertices, const nsd_domain *domain, nsd_expr x, nsd_expr y)
{
    nsd_list_push(vertices, nsd_sub(x, domain->centre[0]));
    nsd_list_push(vertices, nsd_sub(y, domain->centre[1]));
}

static void add_vertices(nsd_polygons *out, const nsd_domain *domain, const int *indices, int count)
{
    nsd_list *vertices = add_polygon(out);
    for (int k = 0; k < count; k++) {
        const nsd_expr *vertex = domain->numbers + 2 * (ptrdiff_t)(indices != NULL ? indices[k] : k);
        add_vertex(vertices, domain, vertex[0], vertex[1]);
    }
}

/* A simple polygon that turns left at every vertex is convex. */
static void add_pieces_of_polygon(nsd_polygons *out, const nsd_domain *polygon)
{
    const int count = polygon->count / 2;
    nsd_outline outline;
    if (!nsd_outline_init(&outline, polygon))
        return;
    bool convex = true;
    for (int k = 0; k < count && convex; k++)
        convex = nsd_outline_turn(&outline, k, (k + 1) % count, (k + 2) % count) == 1;
    int(*triangles)[3] = flint_calloc((size_t)count, sizeof *triangles);
    const int found = convex ? 0 : nsd_outline_triangulate(triangles, &outline);
    for (int k = 0; k < found; k++)
        add_vertices(out, polygon, triangles[k], 3);
    if (convex)
        add_vertices(out, polygon, NULL, count);
    flint_free(triangles);
    nsd_outline_clear(&outline);
}

nsd_polygons nsd_convex_pieces(const nsd_domain *domain)
{
    nsd_polygons out = {0};
    const nsd_expr *at = domain->numbers;
    if (domain->dimension != 2 || !nsd_domain_is_bounded(domain))
        return out;
    if (domain->shape == NSD_POLYGON) {
        add_pieces_of_polygon(&out, domain);
    } else if (domain->shape == NSD_SIMPLEX) {
        const int turn = nsd_constant_sign(nsd_twice_area(at, at + 2, at + 4));
        if (turn == 1 || turn == -1)
            add_vertices(&out, domain, turn == 1 ? NULL : (const int[]){0, 2, 1}, 3);
    } else if (domain->shape == NSD_BOX) {
        nsd_list *corners = add_polygon(&out);
        for (int k = 0; k < 4; k++)
            add_vertex(corners, domain, at[k == 1 || k == 2], at[2 + (k >= 2)]);
    }
    return out;
}

void nsd_polygons_clear(nsd_polygons *polygons)
{
    for (int k = 0; k < polygons->count; k++)
        nsd_list_clear(&polygons->items[k]);
    flint_free(polygons->items);
    *polygons = (nsd_polygons){0};
}

static nsd_expr height_at(const nsd_line *line, const nsd_expr *point)
{
    return nsd_expand(
        nsd_add(line->level, nsd_add(nsd_mul(line->slope[0], point[0]), nsd_mul(line->slope[1], point[1]))));
}

unsigned nsd_sides_of(const nsd_list *vertices, const nsd_line *line)
{
    unsigned sides = 0;
    for (int k = 0; k < vertices->count; k += 2) {
        const int sign = nsd_constant_sign(height_at(line, vertices->items + k));
        sides |= sign == 0    ? NSD_TOUCHES
                 : sign == 1  ? NSD_ABOVE
                 : sign == -1 ? NSD_BELOW
                              : NSD_UNDECIDED_SIDE;
    }
    return sides;
}

nsd_list nsd_clip(const nsd_list *vertices, const nsd_line *line, int sign)
{
    nsd_list part = {0};
    for (int k = 0; k < vertices->count; k += 2) {
        const nsd_expr *from = vertices->items + k;
        const nsd_expr *to = vertices->items + (k + 2) % vertices->count;
        nsd_expr here = height_at(line, from);
        nsd_expr there = height_at(line, to);
        for (int j = 0; j < 2 && nsd_constant_sign(here) != -sign; j++)
            nsd_list_push(&part, from[j]);
        if (nsd_constant_sign(here) * nsd_constant_sign(there) != -1)
            continue;
        nsd_expr fraction = nsd_div(here, nsd_sub(here, there));
        for (int j = 0; j < 2; j++)
            nsd_list_push(&part, nsd_add(from[j], nsd_mul(fraction, nsd_sub(to[j], from[j]))));
    }
    return part;
}

static bool may_meet_ellipse(const nsd_domain *ellipse, const nsd_line *line)
{
    const nsd_vector middle = nsd_vector_between(ellipse->centre, ellipse->numbers, 2);
    nsd_expr excess = nsd_square(height_at(line, middle.at));
    for (int k = 0; k < 2; k++)
        excess = nsd_sub(excess, nsd_square(nsd_mul(line->slope[k], ellipse->numbers[2 + k])));
    return !nsd_is_positive(excess);
}

bool nsd_line_may_meet(const nsd_domain *domain, const nsd_line *line)
{
    if (domain->shape == NSD_ELLIPSOID)
        return may_meet_ellipse(domain, line);
    nsd_polygons pieces = nsd_convex_pieces(domain);
    bool may = false;
    for (int k = 0; k < pieces.count && !may; k++) {
        const unsigned sides = nsd_sides_of(&pieces.items[k], line);
        may = sides != NSD_ABOVE && sides != NSD_BELOW;
    }
    nsd_polygons_clear(&pieces);
    return may;
}
