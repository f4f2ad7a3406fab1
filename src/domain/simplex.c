/* A simplex as a signed sum of smaller ones, each a chain of apexes, one per face from the whole
   simplex down to a vertex: lemmas "chain" and "apexes" in docs/proofs-charts.md. */
#include "domain/mapping.h"

#include <stdlib.h>

#include "expr/inputs.h"

enum { MAX_VERTICES = NSD_MAX_DIMENSION + 1 };

typedef struct {
    bool is_known;
    nsd_vector point;
    nsd_expr weights[MAX_VERTICES]; /* barycentric, by vertex */
    int signs[MAX_VERTICES];        /* of the weights */
    unsigned normal_to;             /* the face on which the point is the centre's projection */
} apex;

typedef struct {
    nsd_mapping *mapping;
    const nsd_vector *vertices;
    apex *projections, *nearest; /* by face, which is a set of vertices as bits */
    nsd_vector chain[MAX_VERTICES];
    bool is_projection[MAX_VERTICES];
} subdivision;

static bool has_vertex(unsigned face, int vertex)
{
    return (face >> (unsigned)vertex & 1U) != 0;
}

static unsigned without(unsigned face, int vertex)
{
    return face & ~(1U << (unsigned)vertex);
}

static bool is_origin(const nsd_vector *point, int dimension)
{
    for (int k = 0; k < dimension; k++)
        if (!nsd_is_zero(point->at[k]))
            return false;
    return true;
}

/* |steps[first] + u_first * (steps[first + 1] + ...)|^2, nested as the point is. A step marked in
   `is_normal` is orthogonal to all later ones, whether or not its constants show it. */
static nsd_expr squared_length(const nsd_mapping *mapping, const nsd_vector *steps, const bool *is_normal,
                               int first)
{
    const int n = mapping->dimension;
    nsd_expr square = nsd_dot(&steps[n], &steps[n], n);
    for (int j = n - 1; j >= first; j--) {
        nsd_expr cross = mapping->zero;
        for (int k = n; k > j && !is_normal[j]; k--)
            cross = nsd_mul(nsd_variable(mapping->graph, k - 1),
                            nsd_add(nsd_dot(&steps[j], &steps[k], n), cross));
        const nsd_expr terms[] = {nsd_dot(&steps[j], &steps[j], n), nsd_scale(cross, nsd_whole(2)),
                                  nsd_mul(nsd_monomial(mapping, j, 2), square)};
        square = nsd_sum(mapping->graph, terms, 3);
    }
    return square;
}

/* Lemma "chain". `is_projection` is NULL where the chain was chosen without regard to the centre. */
static void map_chain(nsd_mapping *mapping, const nsd_vector *chain, const bool *is_projection, nsd_expr size)
{
    const int n = mapping->dimension;
    nsd_vector steps[MAX_VERTICES] = {chain[0]};
    bool is_normal[MAX_VERTICES] = {false};
    nsd_patch patch = nsd_unit_patch(mapping);
    patch.jacobian = size;
    for (int j = 0; j < n; j++) {
        steps[j + 1] = nsd_vector_between(chain[j].at, chain[j + 1].at, n);
        is_normal[j] = is_projection != NULL && is_projection[j] && (j == 0 || is_projection[j - 1]);
        patch.jacobian = nsd_mul(patch.jacobian, nsd_monomial(mapping, j, n - 1 - j));
    }
    nsd_vector offset = steps[n];
    for (int k = 0; k < n; k++) {
        for (int j = n - 1; j >= 0; j--)
            offset.at[k] = nsd_add(steps[j].at[k], nsd_mul(nsd_variable(mapping->graph, j), offset.at[k]));
        patch.offset[k] = offset.at[k];
    }
    patch.is_fan = is_origin(&chain[0], n);
    if (patch.is_fan)
        patch.distance =
            nsd_mul(nsd_variable(mapping->graph, 0), nsd_sqrt(squared_length(mapping, steps, is_normal, 1)));
    else if (is_projection != NULL)
        patch.distance = nsd_sqrt(squared_length(mapping, steps, is_normal, 0));
    else
        patch.distance = nsd_sqrt(nsd_dot(&offset, &offset, n));
    nsd_mapping_add(mapping, &patch);
}

static const apex *projection(subdivision *work, unsigned face)
{
    const int n = work->mapping->dimension;
    apex *found = &work->projections[face];
    if (found->is_known)
        return found;
    nsd_vector points[MAX_VERTICES] = {{{NULL}}};
    nsd_expr weights[MAX_VERTICES];
    int count = 0;
    for (int j = 0; j <= n; j++)
        if (has_vertex(face, j))
            points[count++] = work->vertices[j];
    nsd_project_origin(weights, points, count, n);
    for (int j = 0, next = 0; j <= n; j++) {
        found->weights[j] = has_vertex(face, j) ? weights[next++] : work->mapping->zero;
        found->signs[j] = nsd_constant_sign(found->weights[j]);
    }
    for (int k = 0; k < n; k++) {
        /* The projection on the whole space is the centre itself. On a face, this form lets the part along an
           edge that follows an axis cancel, even where the vertices are inputs. */
        found->point.at[k] = count <= n ? points[0].at[k] : work->mapping->zero;
        for (int j = 1; j < count && count <= n; j++)
            found->point.at[k] =
                nsd_add(found->point.at[k], nsd_mul(weights[j], nsd_sub(points[j].at[k], points[0].at[k])));
    }
    found->normal_to = face;
    found->is_known = true;
    return found;
}

static bool is_nearer(const apex *a, const apex *b, int dimension)
{
    return nsd_is_positive(
        nsd_sub(nsd_dot(&b->point, &b->point, dimension), nsd_dot(&a->point, &a->point, dimension)));
}

/* A point that is proved to be in the face: its nearest to the centre, as far as signs can tell. */
static const apex *nearest(subdivision *work, unsigned face)
{
    const int n = work->mapping->dimension;
    if (work->nearest[face].is_known)
        return &work->nearest[face];
    const apex *foot = projection(work, face);
    const apex *best = foot;
    for (int j = 0; j <= n; j++) {
        if (nsd_sign_is_not_negative(foot->signs[j]) || !has_vertex(face, j) || without(face, j) == 0)
            continue;
        const apex *candidate = nearest(work, without(face, j));
        if (best == foot || is_nearer(candidate, best, n))
            best = candidate;
    }
    work->nearest[face] = *best;
    return &work->nearest[face];
}

static const apex *apex_of(subdivision *work, unsigned face, int level)
{
    const bool stays_inside =
        work->mapping->request->style == NSD_INNER_FANS || level >= work->mapping->dimension - 1;
    return stays_inside ? nearest(work, face) : projection(work, face);
}

static int count_chains(subdivision *work, unsigned face, int level)
{
    const int n = work->mapping->dimension;
    if (level == n)
        return 1;
    const apex *top = apex_of(work, face, level);
    int count = 0;
    for (int j = 0; j <= n; j++)
        if (has_vertex(face, j) && top->signs[j] != 0)
            count += count_chains(work, without(face, j), level + 1);
    return count;
}

static int product_sign(int a, int b)
{
    return a == NSD_SIGN_UNKNOWN || b == NSD_SIGN_UNKNOWN ? NSD_SIGN_UNKNOWN : a * b;
}

/* Lemma "apexes". `size` is that of the simplex spanned by the chain so far and the face. */
static void subdivide(subdivision *work, unsigned face, int level, nsd_expr size, int sign)
{
    nsd_mapping *mapping = work->mapping;
    const int n = mapping->dimension;
    const apex *top = apex_of(work, face, level);
    work->chain[level] = top->point;
    work->is_projection[level] = top->normal_to == face;
    if (level == n) {
        map_chain(mapping, work->chain, work->is_projection, size);
        nsd_mapping_weigh(mapping, size, sign);
        return;
    }
    for (int j = 0; j <= n && mapping->failure == NULL; j++) {
        if (!has_vertex(face, j) || top->signs[j] == 0)
            continue;
        /* Two negative weights make a positive piece that is outside all the same. */
        if (top->signs[j] != 1)
            mapping->atlas->reaches_outside = true;
        subdivide(work, without(face, j), level + 1, nsd_mul(size, top->weights[j]),
                  product_sign(sign, top->signs[j]));
    }
}

typedef struct {
    double phase;
    int vertex;
} ranked_vertex;

static int by_phase(const void *a, const void *b)
{
    const ranked_vertex *first = a;
    const ranked_vertex *second = b;
    if (first->phase != second->phase)
        return first->phase < second->phase ? -1 : 1;
    return first->vertex - second->vertex;
}

typedef struct {
    nsd_expr phase;
    int dimension;
    nsd_vector vertices[MAX_VERTICES];
} corners;

static double phase_at(const corners *simplex, int vertex)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr r = point + NSD_DISTANCE;
    acb_ptr value = point + NSD_VARIABLES;
    for (int k = 0; k < simplex->dimension; k++) {
        acb_set_d(point + k, nsd_constant_double(simplex->vertices[vertex].at[k]));
        acb_addmul(r, point + k, point + k, 64);
    }
    acb_sqrt(r, r, 64);
    if (simplex->phase != NULL)
        nsd_evaluate_ball(value, simplex->phase, point, 64);
    const double phase = acb_is_finite(value) ? arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR) : 0;
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return phase;
}

/* The vertices in the order of their phases, as digits to the base MAX_VERTICES. */
static long order_by_phase(void *data)
{
    const corners *simplex = data;
    const int n = simplex->dimension;
    ranked_vertex ranks[MAX_VERTICES] = {{0}};
    for (int j = 0; j <= n; j++)
        ranks[j] = (ranked_vertex){phase_at(simplex, j), j};
    qsort(ranks, (size_t)n + 1, sizeof *ranks, by_phase);
    const bool from_top = ranks[n].phase - ranks[n - 1].phase > ranks[1].phase - ranks[0].phase;
    long order = 0;
    for (int j = n; j >= 0; j--)
        order = order * MAX_VERTICES + ranks[from_top ? n - j : j].vertex;
    return order;
}

/* In that order, a linear phase is monotonic in every variable. */
static void map_duffy(nsd_mapping *mapping, const nsd_vector *vertices, nsd_expr size)
{
    const int n = mapping->dimension;
    corners simplex = {.phase = mapping->request->phase, .dimension = n};
    for (int j = 0; j <= n; j++)
        simplex.vertices[j] = vertices[j];
    long order = nsd_ask(mapping->graph, order_by_phase, &simplex, sizeof simplex);
    nsd_vector chain[MAX_VERTICES] = {{{NULL}}};
    for (int j = 0; j <= n; j++, order /= MAX_VERTICES)
        chain[j] = vertices[order % MAX_VERTICES];
    map_chain(mapping, chain, NULL, size);
}

/* At level 1 the chain starts at the centre, and vertex n is not part of the face. */
static void subdivide_from(nsd_mapping *mapping, const nsd_vector *vertices, int level, nsd_expr size)
{
    const size_t faces = (size_t)1 << (unsigned)(mapping->dimension + 1 - level);
    apex *apexes = calloc(2 * faces, sizeof *apexes);
    if (apexes == NULL) {
        mapping->failure = "out of memory";
        return;
    }
    subdivision work = {mapping, vertices, apexes, apexes + faces, {{{NULL}}}, {true}};
    for (int k = 0; k < mapping->dimension; k++)
        work.chain[0].at[k] = mapping->zero;
    if (nsd_mapping_has_room(mapping, count_chains(&work, (unsigned)faces - 1, level)))
        subdivide(&work, (unsigned)faces - 1, level, size, nsd_constant_sign(size));
    free(apexes);
}

void nsd_map_one_simplex(nsd_mapping *mapping, const nsd_vector *vertices, nsd_expr size)
{
    if (mapping->request->style == NSD_OWN_AXES)
        map_duffy(mapping, vertices, size);
    else
        subdivide_from(mapping, vertices, 0, size);
}

void nsd_map_edge_fan(nsd_mapping *mapping, const nsd_vector *from, const nsd_vector *to, nsd_expr size)
{
    const nsd_vector ends[] = {*from, *to};
    subdivide_from(mapping, ends, 1, size);
}

void nsd_map_simplex(nsd_mapping *mapping)
{
    const nsd_domain *simplex = mapping->domain;
    const int n = simplex->dimension;
    nsd_vector vertices[MAX_VERTICES] = {{{NULL}}};
    for (int j = 0; j <= n; j++)
        for (int k = 0; k < n; k++)
            vertices[j].at[k] = simplex->numbers[j * n + k];
    nsd_expr size = nsd_simplex_size(vertices, n);
    for (int j = 0; j <= n; j++)
        vertices[j] = nsd_vector_between(simplex->centre, vertices[j].at, n);
    if (size != NULL)
        nsd_map_one_simplex(mapping, vertices, size);
    else
        mapping->failure = "its volume cannot be told from zero";
}
