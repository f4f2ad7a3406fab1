/* Products of intervals, finite or not. Each is cut at the centre into cells, and a cell is
   reflected so that its coordinates grow away from the centre: lemma "cells" in
   docs/proofs-charts.md. Mirror images then differ only in the signs of their offsets. */
#include "domain/mapping.h"

/* The offsets direction * u, for u from `lower` to `upper`, which is NULL for infinity. */
typedef struct {
    int direction;
    nsd_expr lower, upper;
    int lower_sign; /* 0, 1 or NSD_SIGN_UNKNOWN */
} segment;

typedef struct {
    segment segments[2];
    int count;
} cut_axis;

/* The offsets of an axis's two ends; NULL is infinite. */
static void find_ends(nsd_expr *ends, const nsd_mapping *mapping, int axis)
{
    const nsd_domain *domain = mapping->domain;
    ends[0] = domain->shape == NSD_ORTHANT ? mapping->zero : NULL;
    ends[1] = NULL;
    for (int side = 0; side < 2 && domain->count > 0; side++)
        if (domain->numbers[2 * axis + side] != NULL)
            ends[side] = nsd_sub(domain->numbers[2 * axis + side], domain->centre[axis]);
}

static cut_axis cut(const nsd_mapping *mapping, int axis)
{
    nsd_expr ends[2];
    find_ends(ends, mapping, axis);
    nsd_expr zero = mapping->zero;
    nsd_expr left = ends[0] != NULL ? nsd_neg(ends[0]) : NULL;
    const int low_sign = ends[0] != NULL ? nsd_constant_sign(ends[0]) : -1;
    const int high_sign = ends[1] != NULL ? nsd_constant_sign(ends[1]) : 1;
    if (low_sign != -1)
        return (cut_axis){{{1, low_sign == 0 ? zero : ends[0], ends[1], low_sign}}, 1};
    if (high_sign != 1)
        return (cut_axis){
            {{-1, high_sign == 0 ? zero : nsd_neg(ends[1]), left, high_sign == -1 ? 1 : high_sign}}, 1};
    return (cut_axis){{{1, zero, ends[1], 0}, {-1, zero, left, 0}}, 2};
}

static void add_reflected(nsd_mapping *mapping, nsd_patch *patch, const segment *cell)
{
    for (int k = 0; k < mapping->dimension; k++)
        if (cell[k].direction < 0)
            patch->offset[k] = nsd_neg(patch->offset[k]);
    nsd_mapping_add(mapping, patch);
}

static nsd_expr length_of(const nsd_expr *components, int dimension)
{
    nsd_expr squares[NSD_MAX_DIMENSION] = {nsd_square(components[0])};
    for (int k = 1; k < dimension; k++)
        squares[k] = nsd_square(components[k]);
    return nsd_sqrt(nsd_sum(squares[0]->graph, squares, dimension));
}

static void map_cartesian(nsd_mapping *mapping, const segment *cell)
{
    nsd_patch patch = {.jacobian = mapping->one};
    for (int k = 0; k < mapping->dimension; k++) {
        patch.lower[k] = cell[k].lower;
        patch.upper[k] = cell[k].upper;
        patch.offset[k] = nsd_variable(mapping->graph, k);
    }
    if (mapping->dimension == 1) {
        patch.distance = cell->lower_sign == NSD_SIGN_UNKNOWN ? nsd_abs(patch.offset[0]) : patch.offset[0];
        patch.is_fan = cell->lower_sign == 0;
    } else {
        patch.distance = length_of(patch.offset, mapping->dimension);
    }
    add_reflected(mapping, &patch, cell);
}

/* The pyramid over the cell's face at u[axis] = height: lemma "pyramids". The apex is the centre,
   or else at `apex`, from which the cell is then measured. Its Jacobian is still without the height. */
static nsd_patch pyramid(const nsd_mapping *mapping, const segment *cell, int axis, nsd_expr height,
                         const nsd_expr *apex)
{
    const int n = mapping->dimension;
    nsd_expr s = nsd_variable(mapping->graph, 0);
    nsd_expr base[NSD_MAX_DIMENSION] = {NULL};
    nsd_patch patch = nsd_unit_patch(mapping);
    for (int k = 0, variable = 1; k < n; k++) {
        base[k] = height;
        if (k != axis) {
            patch.lower[variable] = cell[k].lower;
            patch.upper[variable] = cell[k].upper;
            base[k] = nsd_variable(mapping->graph, variable++);
        }
        patch.offset[k] = apex != NULL ? nsd_add(apex[k], nsd_mul(s, base[k])) : nsd_mul(s, base[k]);
    }
    patch.is_fan = apex == NULL;
    patch.distance = patch.is_fan ? nsd_mul(s, length_of(base, n)) : length_of(patch.offset, n);
    patch.jacobian = nsd_monomial(mapping, 0, n - 1);
    return patch;
}

static void map_face(nsd_mapping *mapping, const segment *cell, int axis, bool is_near, const nsd_expr *apex)
{
    nsd_expr height = is_near ? cell[axis].lower : cell[axis].upper;
    nsd_expr size = is_near ? nsd_neg(height) : height;
    nsd_patch patch = pyramid(mapping, cell, axis, height, apex);
    patch.jacobian = nsd_mul(patch.jacobian, size);
    add_reflected(mapping, &patch, cell);
    for (int k = 0; k < mapping->dimension; k++)
        if (k != axis)
            size = nsd_mul(size, nsd_sub(cell[k].upper, cell[k].lower));
    nsd_mapping_weigh(mapping, size, is_near ? -1 : 1);
}

static bool touches_centre(const segment *cell, int dimension)
{
    for (int k = 0; k < dimension; k++)
        if (cell[k].lower_sign != 0)
            return false;
    return true;
}

static void map_pyramids(nsd_mapping *mapping, segment *cell)
{
    const int n = mapping->dimension;
    nsd_expr corner[NSD_MAX_DIMENSION];
    const bool moves_apex = mapping->request->style == NSD_INNER_FANS && !touches_centre(cell, n);
    for (int k = 0; moves_apex && k < n; k++) {
        corner[k] = cell[k].lower;
        cell[k] = (segment){cell[k].direction, mapping->zero, nsd_sub(cell[k].upper, corner[k]), 0};
    }
    for (int axis = 0; axis < n; axis++) {
        map_face(mapping, cell, axis, false, moves_apex ? corner : NULL);
        if (cell[axis].lower_sign != 0)
            map_face(mapping, cell, axis, true, NULL);
    }
}

/* With the coordinates in use first, the integrand is free of the last angles. */
static void map_spherical_orthant(nsd_mapping *mapping, const segment *cell)
{
    const int n = mapping->dimension;
    nsd_patch sphere = nsd_unit_patch(mapping);
    sphere.upper[0] = NULL;
    for (int k = 1; k < n; k++)
        sphere.upper[k] = nsd_scale(nsd_pi(mapping->graph), nsd_ratio_of(1, 2));
    nsd_set_spherical(&sphere, mapping, mapping->one);
    nsd_patch patch = sphere;
    int next = 0;
    for (unsigned unused = 0; unused < 2; unused++)
        for (int k = 0; k < n; k++)
            if ((mapping->request->coordinates_used >> (unsigned)k & 1U) != unused)
                patch.offset[k] = sphere.offset[next++];
    add_reflected(mapping, &patch, cell);
}

/* Lemma "orthant". */
static void map_orthant(nsd_mapping *mapping, segment *cell)
{
    const int n = mapping->dimension;
    const int used = __builtin_popcount(mapping->request->coordinates_used & ((1U << (unsigned)n) - 1));
    if (n == 2 || mapping->request->phase_is_radial || used <= n - 2) {
        map_spherical_orthant(mapping, cell);
        return;
    }
    for (int k = 0; k < n; k++)
        cell[k].upper = mapping->one;
    for (int axis = 0; axis < n; axis++) {
        nsd_patch patch = pyramid(mapping, cell, axis, mapping->one, NULL);
        patch.upper[0] = NULL;
        add_reflected(mapping, &patch, cell);
    }
}

/* A half-strip at the centre is a box there, and a rest that keeps away from it. */
static void map_strip(nsd_mapping *mapping, segment *cell, int axis)
{
    nsd_expr length = cell[axis == 0].upper;
    cell[axis] = (segment){cell[axis].direction, length, NULL, 1};
    map_cartesian(mapping, cell);
    cell[axis] = (segment){cell[axis].direction, mapping->zero, length, 0};
    map_pyramids(mapping, cell);
}

static void map_with_fans(nsd_mapping *mapping, segment *cell)
{
    const int n = mapping->dimension;
    int infinite = 0;
    int axis = 0;
    for (int k = 0; k < n; k++)
        if (cell[k].upper == NULL) {
            infinite++;
            axis = k;
        }
    if (infinite == 0)
        map_pyramids(mapping, cell);
    else if (infinite == n && touches_centre(cell, n))
        map_orthant(mapping, cell);
    else if (infinite == 1 && touches_centre(cell, n))
        map_strip(mapping, cell, axis);
    else
        map_cartesian(mapping, cell);
}

static void map_uncut(nsd_mapping *mapping)
{
    segment cell[NSD_MAX_DIMENSION] = {{0}};
    for (int k = 0; k < mapping->dimension; k++) {
        nsd_expr ends[2];
        find_ends(ends, mapping, k);
        cell[k] = (segment){1, ends[0], ends[1], NSD_SIGN_UNKNOWN};
    }
    map_cartesian(mapping, cell);
}

void nsd_map_box(nsd_mapping *mapping)
{
    const int n = mapping->dimension;
    if (mapping->request->style == NSD_OWN_AXES && nsd_domain_is_bounded(mapping->domain)) {
        map_uncut(mapping);
        return;
    }
    cut_axis axes[NSD_MAX_DIMENSION];
    int cell_count = 1;
    for (int k = 0; k < n; k++) {
        axes[k] = cut(mapping, k);
        cell_count *= axes[k].count;
    }
    const bool wants_fans = n > 1 && mapping->request->style != NSD_OWN_AXES;
    for (int index = 0; index < cell_count; index++) {
        segment cell[NSD_MAX_DIMENSION] = {{0}};
        for (int k = 0, rest = index; k < n; rest /= axes[k].count, k++)
            cell[k] = axes[k].segments[rest % axes[k].count];
        if (wants_fans)
            map_with_fans(mapping, cell);
        else
            map_cartesian(mapping, cell);
    }
}
