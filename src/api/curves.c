#include "api/curves.h"

#include "expr/calculus.h"
#include "expr/constant.h"

enum { CURVE_STEPS = 96, GRID_STEPS = 12, MOST_OUTLINES = 20000, POINT_BITS = 64 };

void nsd_pen_start(nsd_pen *pen, nsd_curve_kind kind)
{
    pen->curve++;
    pen->kind = kind;
}

void nsd_pen_add(acb_srcptr x, void *data)
{
    nsd_pen *pen = data;
    for (int k = 0; k < pen->dimension; k++)
        if (!acb_is_finite(x + k))
            return;
    acb_ptr row = nsd_points_append(pen->table);
    pen->failed = pen->failed || row == NULL;
    if (row == NULL)
        return;
    _acb_vec_set(row, x, pen->dimension);
    acb_set_si(row + pen->dimension, pen->curve);
    acb_set_si(row + pen->dimension + 1, pen->kind);
}

static void add_at(nsd_pen *pen, const nsd_expr *x, acb_srcptr point)
{
    acb_ptr values = _acb_vec_init(pen->dimension);
    for (int k = 0; k < pen->dimension; k++) {
        nsd_evaluate_ball(values + k, x[k], point, POINT_BITS);
        if (pen->dimension > 1)
            arb_zero(acb_imagref(values + k));
    }
    nsd_pen_add(values, pen);
    _acb_vec_clear(values, pen->dimension);
}

void nsd_pen_add_exact(nsd_pen *pen, const nsd_expr *x)
{
    add_at(pen, x, NULL);
}

/* The curve along one variable; the others stand at `point`. */
static void draw_along(nsd_pen *pen, const nsd_expr *x, acb_ptr point, int variable,
                       const nsd_real_span *span)
{
    bool straight = true;
    for (int k = 0; k < pen->dimension; k++)
        straight = straight && !nsd_depends_on(nsd_derivative(x[k], variable), variable);
    const int steps = straight ? 1 : CURVE_STEPS;
    for (int j = 0; j <= steps; j++) {
        nsd_constant_ball(point + variable, nsd_span_point(span, (double)j / steps), POINT_BITS);
        add_at(pen, x, point);
    }
}

void nsd_pen_draw_edges(nsd_pen *pen, nsd_curve_kind kind, const nsd_expr *x, unsigned mask,
                        const nsd_real_span *spans)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    for (int along = 0; along < NSD_MAX_DIMENSION; along++) {
        const unsigned others = mask & ~nsd_bit(along);
        for (unsigned corner = 0; nsd_has(mask, along) && corner <= others; corner++) {
            if ((corner & ~others) != 0)
                continue;
            for (int k = 0; k < NSD_MAX_DIMENSION; k++)
                if (nsd_has(others, k))
                    nsd_constant_ball(point + k, nsd_has(corner, k) ? spans[k].upper : spans[k].lower,
                                      POINT_BITS);
            nsd_pen_start(pen, kind);
            draw_along(pen, x, point, along, &spans[along]);
        }
    }
    _acb_vec_clear(point, NSD_VARIABLES);
}

/* A distance from the centre beyond all points so far, and all finite ends of a box. */
static nsd_expr horizon(const nsd_pen *pen, const nsd_domain *domain)
{
    double reach = 0;
    for (int k = 0; k < pen->dimension; k++) {
        const double centre = nsd_constant_double(domain->centre[k]);
        for (size_t row = 0; row < pen->table->rows; row++)
            reach = fmax(reach, hypot(nsd_points_real(pen->table, row, (size_t)k) - centre,
                                      nsd_points_imag(pen->table, row, (size_t)k)));
        for (int end = 2 * k; domain->shape != NSD_STAR && end < FLINT_MIN(2 * k + 2, domain->count); end++)
            if (domain->numbers[end] != NULL)
                reach = fmax(reach, fabs(nsd_constant_double(domain->numbers[end]) - centre));
    }
    return nsd_exact_double(domain->centre[0]->graph, reach > 0 && reach < 1e300 ? 1.5 * reach : 1);
}

/* Also intervals, orthants and space. The sides at infinity are left open. */
static void draw_box(nsd_pen *pen, const nsd_domain *domain)
{
    const int n = domain->dimension;
    nsd_expr far = horizon(pen, domain);
    nsd_expr ends[2 * NSD_MAX_DIMENSION] = {NULL};
    for (int k = 0; k < 2 * n; k++)
        ends[k] = k < domain->count                            ? domain->numbers[k]
                  : domain->shape == NSD_ORTHANT && k % 2 == 0 ? domain->centre[k / 2]
                                                               : NULL;
    for (int along = 0; along < n; along++)
        for (unsigned corner = 0; corner < nsd_bit(n); corner++) {
            nsd_expr x[NSD_MAX_DIMENSION] = {NULL};
            bool finite = !nsd_has(corner, along);
            for (int k = 0; k < n; k++) {
                x[k] = ends[2 * k + nsd_has(corner, k)];
                finite = finite && (k == along || x[k] != NULL);
            }
            if (!finite)
                continue;
            nsd_pen_start(pen, NSD_CURVE_BOUNDARY);
            for (int side = 0; side < 2; side++) {
                nsd_expr end = ends[2 * along + side];
                x[along] = end != NULL ? end : nsd_add(domain->centre[along], side == 0 ? nsd_neg(far) : far);
                nsd_pen_add_exact(pen, x);
            }
        }
}

/* A ray ends beyond all that has been drawn. */
static void draw_contour(nsd_pen *pen, const nsd_domain *domain)
{
    nsd_expr far = horizon(pen, domain);
    nsd_pen_start(pen, NSD_CURVE_BOUNDARY);
    for (int k = 0; k < domain->count; k++) {
        nsd_expr x[NSD_MAX_DIMENSION] = {domain->numbers[k]};
        if ((k == 0 || k == domain->count - 1) && domain->open[k > 0])
            x[0] = nsd_add(domain->numbers[k == 0 ? 1 : k - 1], nsd_mul(far, nsd_div(x[0], nsd_abs(x[0]))));
        nsd_pen_add_exact(pen, x);
    }
}

static void draw_polygon(nsd_pen *pen, const nsd_domain *domain)
{
    nsd_pen_start(pen, NSD_CURVE_BOUNDARY);
    for (int k = 0; k <= domain->count; k += 2)
        nsd_pen_add_exact(pen, domain->numbers + k % domain->count);
}

static void draw_simplex(nsd_pen *pen, const nsd_domain *domain)
{
    for (int from = 0; from < domain->count; from += domain->dimension)
        for (int to = 0; to < from; to += domain->dimension) {
            nsd_pen_start(pen, NSD_CURVE_BOUNDARY);
            nsd_pen_add_exact(pen, domain->numbers + from);
            nsd_pen_add_exact(pen, domain->numbers + to);
        }
}

/* Its sections by the planes of its axes. */
static void draw_ellipsoid(nsd_pen *pen, const nsd_domain *domain)
{
    const int n = domain->dimension;
    nsd_graph *graph = domain->centre[0]->graph;
    const nsd_real_span turn = {nsd_integer(graph, 0), nsd_scale(nsd_pi(graph), nsd_whole(2)), false};
    for (int a = 0; a < n; a++)
        for (int b = 0; b < a; b++) {
            nsd_expr x[NSD_MAX_DIMENSION] = {NULL};
            for (int k = 0; k < n; k++)
                x[k] = domain->numbers[k];
            x[a] = nsd_add(x[a], nsd_mul(domain->numbers[n + a], nsd_sin(nsd_variable(graph, 0))));
            x[b] = nsd_add(x[b], nsd_mul(domain->numbers[n + b], nsd_cos(nsd_variable(graph, 0))));
            nsd_pen_draw_edges(pen, NSD_CURVE_BOUNDARY, x, 1, &turn);
        }
}

/* The rim, with its middle lines in space, and the rays at its corners. */
static void draw_star(nsd_pen *pen, const nsd_domain *domain)
{
    const int n = domain->dimension;
    nsd_graph *graph = domain->centre[0]->graph;
    nsd_expr radius = domain->radius != NULL ? domain->radius : horizon(pen, domain);
    nsd_expr angles[NSD_MAX_DIMENSION] = {NULL};
    nsd_expr x[NSD_MAX_DIMENSION] = {NULL};
    nsd_real_span spans[NSD_MAX_DIMENSION] = {{0}};
    for (int k = 1; k < n; k++) {
        angles[k - 1] = nsd_variable(graph, k);
        spans[k] = (nsd_real_span){domain->numbers[2 * k - 2], domain->numbers[2 * k - 1], false};
    }
    nsd_direction(x, angles, n);
    for (int k = 0; k < n; k++)
        x[k] = nsd_add(domain->centre[k], nsd_mul(radius, x[k]));
    const unsigned all_angles = nsd_bit(n) - 2;
    if (domain->radius != NULL)
        nsd_pen_draw_edges(pen, NSD_CURVE_BOUNDARY, x, all_angles, spans);
    for (int halved = 1; n == 3 && domain->radius != NULL && halved < n; halved++) {
        nsd_expr middle[NSD_MAX_DIMENSION] = {NULL};
        for (int k = 0; k < n; k++)
            middle[k] = nsd_at(x[k], halved, nsd_span_point(&spans[halved], 0.5));
        nsd_pen_draw_edges(pen, NSD_CURVE_BOUNDARY, middle, all_angles & ~nsd_bit(halved), spans);
    }
    if (nsd_constant_double(nsd_sub(spans[n - 1].upper, spans[n - 1].lower)) > 6.283185307)
        return;
    for (unsigned corner = 0; corner <= all_angles; corner += 2) {
        nsd_expr values[NSD_VARIABLES] = {NULL};
        nsd_expr end[NSD_MAX_DIMENSION] = {NULL};
        for (int k = 1; k < n; k++)
            values[k] = nsd_has(corner, k) ? spans[k].upper : spans[k].lower;
        for (int k = 0; k < n; k++)
            end[k] = nsd_substitute(x[k], values);
        nsd_pen_start(pen, NSD_CURVE_BOUNDARY);
        nsd_pen_add_exact(pen, domain->centre);
        nsd_pen_add_exact(pen, end);
    }
}

/* The image of the straight line between two points of the parameters' range. */
static void draw_across(nsd_pen *pen, nsd_curve_kind kind, const nsd_element *element, const nsd_expr *from,
                        const nsd_expr *to)
{
    nsd_graph *graph = from[0]->graph;
    nsd_expr parameters[2] = {NULL};
    for (int j = 0; j < element->dimension; j++)
        parameters[j] = nsd_add(from[j], nsd_mul(nsd_variable(graph, 0), nsd_sub(to[j], from[j])));
    const nsd_vector line = nsd_element_at(element, &element->point, parameters);
    /* A curve may wind many times, so it is drawn in stretches. */
    const int stretches = element->dimension == 1 && !element->flat ? GRID_STEPS : 1;
    for (int k = 0; k < stretches; k++) {
        const nsd_real_span span = {nsd_fraction(graph, nsd_ratio_of(k, stretches)),
                                    nsd_fraction(graph, nsd_ratio_of(k + 1, stretches)), false};
        nsd_pen_draw_edges(pen, kind, line.at, 1, &span);
    }
}

void nsd_pen_draw_element(nsd_pen *pen, nsd_curve_kind kind, const nsd_element *element)
{
    nsd_expr corners[4][2];
    const int count = nsd_element_corners(corners, element);
    for (int k = count == 2; k < count; k++)
        draw_across(pen, kind, element, corners[(k + count - 1) % count], corners[k]);
    if (count != 4 || element->flat || kind != NSD_CURVE_BOUNDARY)
        return;
    for (int j = 0; j < 2; j++) {
        const nsd_real_span range = {element->lower[j], element->upper[j], false};
        for (int step = 1; step < GRID_STEPS; step++) {
            nsd_expr from[] = {element->lower[0], element->lower[1]};
            nsd_expr to[] = {element->upper[0], element->upper[1]};
            from[j] = to[j] = nsd_span_point(&range, (double)step / GRID_STEPS);
            draw_across(pen, kind, element, from, to);
        }
    }
}

int nsd_pen_draw_mesh(nsd_pen *pen, const nsd_mesh *mesh)
{
    static const int with_middles[] = {0, 3, 1, 4, 2, 5};
    const int count = FLINT_MIN(mesh->element_count, MOST_OUTLINES);
    acb_ptr point = _acb_vec_init(3);
    for (int drawn = 0; drawn < count; drawn++) {
        double x[3 * NSD_MAX_ELEMENT_NODES];
        const int nodes = nsd_mesh_doubles(x, mesh, (int)((int64_t)drawn * mesh->element_count / count));
        nsd_pen_start(pen, NSD_CURVE_BOUNDARY);
        for (int j = 0; j <= nodes; j++) {
            const int node = nodes == 6 ? with_middles[j % nodes] : j % nodes;
            for (int k = 0; k < 3; k++)
                acb_set_d(point + k, x[3 * node + k]);
            nsd_pen_add(point, pen);
        }
    }
    _acb_vec_clear(point, 3);
    return count;
}

void nsd_pen_draw_domain(nsd_pen *pen, const nsd_domain *domain)
{
    switch (domain->shape) {
    case NSD_POLYGON:
        draw_polygon(pen, domain);
        break;
    case NSD_SIMPLEX:
        draw_simplex(pen, domain);
        break;
    case NSD_ELLIPSOID:
        draw_ellipsoid(pen, domain);
        break;
    case NSD_CONTOUR:
        draw_contour(pen, domain);
        break;
    case NSD_SURFACE:
        break;
    case NSD_STAR:
        draw_star(pen, domain);
        break;
    default:
        draw_box(pen, domain);
    }
    nsd_pen_start(pen, NSD_CURVE_CENTRE);
    nsd_pen_add_exact(pen, domain->centre);
}
