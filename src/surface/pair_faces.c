#include "surface/pair_faces.h"

#include "expr/calculus.h"

#include <math.h>

enum { OWN_SIDES = NSD_PAIR_SIDES / 2, UNKNOWN_RANK = -1 };

/* The depth below a side is constant + slopes . parameters. */
typedef struct {
    int count;
    struct {
        int constant, slopes[2];
    } sides[OWN_SIDES];
    int corners[OWN_SIDES][2];
} outline;

static const outline *outline_of(const nsd_element *element)
{
    static const outline segment = {2, {{0, {1, 0}}, {1, {-1, 0}}}, {{0, 0}, {1, 0}}};
    static const outline triangle = {3, {{0, {1, 0}}, {0, {0, 1}}, {1, {-1, -1}}}, {{0, 0}, {1, 0}, {0, 1}}};
    static const outline square = {
        4, {{0, {1, 0}}, {0, {0, 1}}, {1, {-1, 0}}, {1, {0, -1}}}, {{0, 0}, {1, 0}, {0, 1}, {1, 1}}};
    return element->dimension == 1 ? &segment : element->triangular ? &triangle : &square;
}

static bool is_side(const nsd_pair_polytope *polytope, int side)
{
    return side % OWN_SIDES < outline_of(&polytope->elements[side / OWN_SIDES])->count;
}

nsd_expr nsd_pair_depth(const nsd_pair_polytope *polytope, const nsd_pair_point *point, int side)
{
    const outline *own = outline_of(&polytope->elements[side / OWN_SIDES]);
    nsd_expr depth = nsd_integer(polytope->graph, own->sides[side % OWN_SIDES].constant);
    for (int j = 0; j < 2; j++)
        if (own->sides[side % OWN_SIDES].slopes[j] != 0)
            depth = (own->sides[side % OWN_SIDES].slopes[j] > 0 ? nsd_add : nsd_sub)(
                depth, point->at[side / OWN_SIDES][j]);
    return depth;
}

void nsd_pair_parameters(nsd_expr out[2], const nsd_element *element, const nsd_expr unit[2])
{
    for (int j = 0; j < element->dimension; j++)
        out[j] = nsd_add(element->lower[j], nsd_mul(nsd_sub(element->upper[j], element->lower[j]), unit[j]));
}

nsd_vector nsd_pair_position(const nsd_element *element, const nsd_expr unit[2])
{
    nsd_expr parameters[2] = {NULL};
    nsd_pair_parameters(parameters, element, unit);
    return nsd_element_at(element, &element->point, parameters);
}

int nsd_pair_sign(nsd_expr constant)
{
    const int sign = nsd_constant_sign(constant);
    return sign == NSD_SIGN_UNKNOWN && nsd_fractions_cancel(constant) ? 0 : sign;
}

nsd_expr nsd_pair_tidy(nsd_expr constant)
{
    return constant->operation != NSD_RATIONAL && nsd_pair_sign(constant) == 0
               ? nsd_integer(constant->graph, 0)
               : constant;
}

/* Sets all that follows from the parameters and the offset. */
static void complete(nsd_pair_point *point, const nsd_pair_polytope *polytope)
{
    for (int k = 0; k < polytope->space; k++)
        point->offset.at[k] = nsd_pair_tidy(point->offset.at[k]);
    point->square = nsd_dot(&point->offset, &point->offset, polytope->space);
    point->distance = sqrt(nsd_constant_double(point->square));
    for (int side = 0; side < NSD_PAIR_SIDES; side++) {
        if (!is_side(polytope, side))
            continue;
        nsd_expr depth = nsd_pair_depth(polytope, point, side);
        const int sign = (point->on >> (unsigned)side & 1U) != 0 ? 0 : nsd_pair_sign(depth);
        point->on |= sign == 0 ? 1U << (unsigned)side : 0;
        point->beyond |= nsd_sign_is_not_negative(sign) ? 0 : 1U << (unsigned)side;
        point->overshoot = fmax(point->overshoot, sign == -1 ? -nsd_constant_double(depth) : 0);
    }
}

static void find_corners(nsd_pair_polytope *polytope, const nsd_vector *shift)
{
    const outline *outlines[] = {outline_of(&polytope->elements[0]), outline_of(&polytope->elements[1])};
    nsd_expr at[2][OWN_SIDES][2] = {{{NULL}}};
    nsd_vector positions[2][OWN_SIDES];
    for (int which = 0; which < 2; which++)
        for (int c = 0; c < outlines[which]->count; c++) {
            for (int j = 0; j < 2; j++)
                at[which][c][j] = nsd_integer(polytope->graph, outlines[which]->corners[c][j]);
            positions[which][c] = nsd_pair_position(&polytope->elements[which], at[which][c]);
            if (which == 0 && shift != NULL)
                positions[0][c] = nsd_vector_between(shift->at, positions[0][c].at, polytope->space);
        }
    for (int a = 0; a < outlines[0]->count; a++)
        for (int b = 0; b < outlines[1]->count; b++) {
            nsd_pair_point *corner = &polytope->corners[polytope->corner_count++];
            *corner = (nsd_pair_point){
                .at = {{at[0][a][0], at[0][a][1]}, {at[1][b][0], at[1][b][1]}},
                .offset = nsd_vector_between(positions[1][b].at, positions[0][a].at, polytope->space)};
            complete(corner, polytope);
            corner->normal_to = corner->on;
        }
}

/* Neighbours differ in one side. They come in the order of the elements. */
static void find_face(nsd_pair_face *out, const nsd_pair_polytope *polytope, unsigned face)
{
    const nsd_pair_point *first = polytope->corners;
    const nsd_pair_point *end = first + polytope->corner_count;
    while (first < end && (first->on & face) != face)
        first++;
    *out = (nsd_pair_face){.dimension = first < end ? 0 : -1, .corners = {first}, .rank = UNKNOWN_RANK};
    for (unsigned own = (1U << OWN_SIDES) - 1; own < NSD_PAIR_FACES; own <<= OWN_SIDES)
        for (const nsd_pair_point *corner = first; corner < end; corner++) {
            const unsigned left = first->on & ~corner->on;
            if ((corner->on & face) == face && __builtin_popcount(left) == 1 && (left & own) != 0)
                out->corners[++out->dimension] = corner;
        }
}

nsd_pair_polytope *nsd_pair_polytope_new(const nsd_element *elements, const nsd_vector *shift)
{
    nsd_pair_polytope *polytope = flint_malloc(sizeof *polytope);
    polytope->elements = elements;
    polytope->graph = elements->lower[0]->graph;
    polytope->space = elements->space;
    polytope->corner_count = 0;
    polytope->flat = elements[0].flat && elements[1].flat;
    polytope->doubtful = false;
    find_corners(polytope, shift);
    for (unsigned face = 0; face < NSD_PAIR_FACES; face++)
        find_face(&polytope->faces[face], polytope, face);
    return polytope;
}

bool nsd_pair_has_facet(const nsd_pair_polytope *polytope, unsigned face, int side)
{
    const unsigned facet = face | 1U << (unsigned)side;
    return facet != face && polytope->faces[facet].dimension >= 0;
}

/* ---- Feet: lemma "feet" ---- */

static nsd_expr determinant(const nsd_vector *rows, int size)
{
    if (size == 1)
        return rows->at[0];
    if (size == 2)
        return nsd_sub(nsd_mul(rows[0].at[0], rows[1].at[1]), nsd_mul(rows[0].at[1], rows[1].at[0]));
    const nsd_vector minors = nsd_cross(&rows[1], &rows[2]);
    return nsd_dot(rows, &minors, 3);
}

/* The foot is the first corner less a combination of the edges. Row 0 is that of `rows` from 1 on with the
   same coefficients. */
typedef struct {
    int size;
    nsd_vector edges[NSD_PAIR_DIMENSION], rows[NSD_PAIR_DIMENSION];
} equations;

static equations equations_of(const nsd_pair_face *face, int space)
{
    equations e = {.size = face->dimension, .edges = {face->corners[0]->offset}};
    for (int j = 1; j <= e.size; j++)
        e.edges[j] = nsd_vector_between(e.edges[0].at, face->corners[j]->offset.at, space);
    for (int j = 0; j <= e.size; j++)
        for (int k = 0; k < e.size; k++)
            e.rows[j].at[k] =
                e.size == space ? e.edges[j].at[k] : nsd_dot(&e.edges[j], &e.edges[k + 1], space);
    return e;
}

int nsd_pair_rank(nsd_pair_polytope *polytope, unsigned face)
{
    nsd_pair_face *own = &polytope->faces[face];
    if (own->rank != UNKNOWN_RANK)
        return own->rank;
    int sign = own->dimension == 0;
    if (own->dimension > 0 && own->dimension <= polytope->space) {
        const equations e = equations_of(own, polytope->space);
        sign = nsd_pair_sign(determinant(e.rows + 1, e.size));
        polytope->doubtful |= sign == NSD_SIGN_UNKNOWN;
    }
    if (sign == 1 || sign == -1)
        return own->rank = own->dimension;
    const int most = FLINT_MIN(own->dimension - 1, polytope->space);
    for (int side = 0; side < NSD_PAIR_SIDES && own->rank < most; side++)
        if (nsd_pair_has_facet(polytope, face, side)) {
            const int rank = nsd_pair_rank(polytope, face | 1U << (unsigned)side);
            own->rank = FLINT_MAX(own->rank, rank);
        }
    return own->rank;
}

/* True if the offset on the face's hull is proved to take every value that it does on the whole polytope's.
 */
static bool has_full_rank(nsd_pair_polytope *polytope, unsigned face)
{
    const int rank = nsd_pair_rank(polytope, face);
    return rank == nsd_pair_rank(polytope, 0) && (rank == polytope->space || !polytope->doubtful);
}

/* The offset at the feet of the faces of full rank, if it is known already. */
static const nsd_vector *least_offset(nsd_pair_polytope *polytope)
{
    for (int c = 0; c < polytope->corner_count; c++)
        if (nsd_is_zero(polytope->corners[c].square))
            return &polytope->corners[c].offset;
    for (unsigned face = 0; face < NSD_PAIR_FACES; face++)
        if (polytope->faces[face].foot != NULL && has_full_rank(polytope, face))
            return &polytope->faces[face].foot->offset;
    return NULL;
}

/* By Cramer's rule, so that a zero is that of a polynomial in the coordinates. */
static const nsd_pair_point *solve_for_foot(nsd_pair_polytope *polytope, unsigned face)
{
    nsd_pair_face *own = &polytope->faces[face];
    const equations e = equations_of(own, polytope->space);
    nsd_expr divisor = determinant(e.rows + 1, e.size);
    const nsd_vector *known = has_full_rank(polytope, face) ? least_offset(polytope) : NULL;
    const bool computes = known == NULL && e.size < polytope->space;
    nsd_vector offset =
        nsd_vector_times(e.edges, computes ? divisor : nsd_integer(polytope->graph, 0), polytope->space);
    nsd_pair_point *foot = &own->own_foot;
    *foot = (nsd_pair_point){.on = face, .normal_to = face};
    for (int k = 0; k < NSD_PAIR_DIMENSION; k++)
        foot->at[k / 2][k % 2] = nsd_mul(own->corners[0]->at[k / 2][k % 2], divisor);
    for (int j = 1; j <= e.size; j++) {
        equations changed = e;
        changed.rows[j] = e.rows[0];
        nsd_expr step = nsd_pair_tidy(determinant(changed.rows + 1, e.size));
        for (int k = 0; k < NSD_PAIR_DIMENSION; k++) {
            nsd_expr edge = nsd_sub(own->corners[j]->at[k / 2][k % 2], own->corners[0]->at[k / 2][k % 2]);
            foot->at[k / 2][k % 2] = nsd_sub(foot->at[k / 2][k % 2], nsd_mul(step, edge));
        }
        for (int k = 0; k < polytope->space && computes; k++)
            offset.at[k] = nsd_sub(offset.at[k], nsd_mul(step, e.edges[j].at[k]));
    }
    for (int k = 0; k < NSD_PAIR_DIMENSION; k++)
        foot->at[k / 2][k % 2] = nsd_div(foot->at[k / 2][k % 2], divisor);
    foot->offset = known != NULL
                       ? *known
                       : nsd_vector_times(&offset, nsd_power(divisor, nsd_whole(-1)), polytope->space);
    complete(foot, polytope);
    return foot;
}

/* A point on more sides leaves fewer facets to be seen from it. */
static bool is_better_apex(const nsd_pair_point *a, const nsd_pair_point *b)
{
    if ((a->beyond == 0) != (b->beyond == 0) || a->overshoot != b->overshoot)
        return a->beyond == 0 || a->overshoot < b->overshoot;
    return __builtin_popcount(a->on) > __builtin_popcount(b->on);
}

static const nsd_pair_point *foot_from_facets(nsd_pair_polytope *polytope, unsigned face)
{
    nsd_pair_face *own = &polytope->faces[face];
    const nsd_pair_point *best = NULL;
    for (int side = 0; side < NSD_PAIR_SIDES; side++) {
        const unsigned facet = face | 1U << (unsigned)side;
        if (!nsd_pair_has_facet(polytope, face, side) || nsd_pair_rank(polytope, facet) < own->rank)
            continue;
        const nsd_pair_point *foot = nsd_pair_foot(polytope, facet);
        best = best == NULL || is_better_apex(foot, best) ? foot : best;
    }
    own->own_foot = *best;
    if (own->rank == polytope->space || !polytope->doubtful)
        own->own_foot.normal_to = face;
    return &own->own_foot;
}

static const nsd_pair_point *common_corner(const nsd_pair_polytope *polytope, unsigned face)
{
    for (const nsd_pair_point *corner = polytope->corners;
         corner < polytope->corners + polytope->corner_count; corner++)
        if ((corner->on & face) == face && nsd_is_zero(corner->square))
            return corner;
    return NULL;
}

const nsd_pair_point *nsd_pair_foot(nsd_pair_polytope *polytope, unsigned face)
{
    nsd_pair_face *own = &polytope->faces[face];
    if (own->foot == NULL)
        own->foot = own->dimension == 0 ? own->corners[0] : common_corner(polytope, face);
    if (own->foot == NULL)
        own->foot = (nsd_pair_rank(polytope, face) == own->dimension ? solve_for_foot
                                                                     : foot_from_facets)(polytope, face);
    return own->foot;
}

const nsd_pair_point *nsd_pair_nearest(nsd_pair_polytope *polytope, unsigned face)
{
    nsd_pair_face *own = &polytope->faces[face];
    if (own->nearest != NULL)
        return own->nearest;
    const nsd_pair_point *foot = nsd_pair_foot(polytope, face);
    const nsd_pair_point *best = foot;
    for (int side = 0; side < NSD_PAIR_SIDES; side++) {
        if ((foot->beyond >> (unsigned)side & 1U) == 0 || !nsd_pair_has_facet(polytope, face, side))
            continue;
        const nsd_pair_point *other = nsd_pair_nearest(polytope, face | 1U << (unsigned)side);
        const bool is_tie = fabs(other->distance - best->distance) <= 0x1p-48 * best->distance;
        if (best == foot || (is_tie ? is_better_apex(other, best) : other->distance < best->distance))
            best = other;
    }
    return own->nearest = best;
}

double nsd_pair_width(const nsd_pair_polytope *polytope, unsigned face)
{
    const nsd_pair_face *own = &polytope->faces[face];
    double width = 0;
    for (int j = 1; j <= own->dimension; j++) {
        const nsd_vector edge =
            nsd_vector_between(own->corners[0]->offset.at, own->corners[j]->offset.at, polytope->space);
        width = fmax(width, sqrt(nsd_constant_double(nsd_dot(&edge, &edge, polytope->space))));
    }
    return width;
}

bool nsd_pair_same_offset(const nsd_pair_point *a, const nsd_pair_point *b, int space)
{
    bool same = !(fabs(a->distance - b->distance) > 0x1p-40 * a->distance);
    for (int k = 0; k < space && same; k++)
        same = nsd_pair_sign(nsd_sub(a->offset.at[k], b->offset.at[k])) == 0;
    return same;
}
