/* A simplex as a signed sum of smaller ones, each a chain of apexes, one per face from the whole
   simplex down to a vertex: lemmas "chain" and "apexes" in docs/proofs-charts.md. */
#include "domain/charting.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_VERTICES = NSD_MAX_DIMENSION + 1 };

typedef struct {
    bool is_known;
    nsd_vector point;
    nsd_expr weights[MAX_VERTICES]; /* barycentric, by vertex */
    int signs[MAX_VERTICES];        /* of the weights */
    unsigned normal_to;             /* the face on which the point is the centre's projection */
} apex;

typedef struct {
    nsd_charting *charting;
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
static nsd_expr squared_length(const nsd_charting *charting, const nsd_vector *steps, const bool *is_normal,
                               int first)
{
    const int n = charting->dimension;
    nsd_expr square = nsd_dot(&steps[n], &steps[n], n);
    for (int j = n - 1; j >= first; j--) {
        nsd_expr cross = charting->zero;
        for (int k = n; k > j && !is_normal[j]; k--)
            cross = nsd_mul(nsd_variable(charting->graph, k - 1),
                            nsd_add(nsd_dot(&steps[j], &steps[k], n), cross));
        const nsd_expr terms[] = {nsd_dot(&steps[j], &steps[j], n), nsd_scale(cross, nsd_whole(2)),
                                  nsd_mul(nsd_monomial(charting, j, 2), square)};
        square = nsd_sum(charting->graph, terms, 3);
    }
    return square;
}

/* Lemma "chain". `is_projection` is NULL where the chain was chosen without regard to the centre. */
static void chart_chain(nsd_charting *charting, const nsd_vector *chain, const bool *is_projection,
                        nsd_expr size)
{
    const int n = charting->dimension;
    nsd_vector steps[MAX_VERTICES] = {chain[0]};
    bool is_normal[MAX_VERTICES] = {false};
    nsd_patch patch = nsd_unit_patch(charting);
    patch.jacobian = size;
    for (int j = 0; j < n; j++) {
        steps[j + 1] = nsd_vector_between(chain[j].at, chain[j + 1].at, n);
        is_normal[j] = is_projection != NULL && is_projection[j] && (j == 0 || is_projection[j - 1]);
        patch.jacobian = nsd_mul(patch.jacobian, nsd_monomial(charting, j, n - 1 - j));
    }
    nsd_vector offset = steps[n];
    for (int k = 0; k < n; k++) {
        for (int j = n - 1; j >= 0; j--)
            offset.at[k] = nsd_add(steps[j].at[k], nsd_mul(nsd_variable(charting->graph, j), offset.at[k]));
        patch.offset[k] = offset.at[k];
    }
    patch.is_fan = is_origin(&chain[0], n);
    if (patch.is_fan)
        patch.distance = nsd_mul(nsd_variable(charting->graph, 0),
                                 nsd_sqrt(squared_length(charting, steps, is_normal, 1)));
    else if (is_projection != NULL)
        patch.distance = nsd_sqrt(squared_length(charting, steps, is_normal, 0));
    else
        patch.distance = nsd_sqrt(nsd_dot(&offset, &offset, n));
    nsd_charting_add(charting, &patch);
}

static const apex *projection(subdivision *work, unsigned face)
{
    const int n = work->charting->dimension;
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
        found->weights[j] = has_vertex(face, j) ? weights[next++] : work->charting->zero;
        found->signs[j] = nsd_constant_sign(found->weights[j]);
    }
    for (int k = 0; k < n; k++) {
        /* The projection on the whole space is the centre itself. */
        found->point.at[k] = work->charting->zero;
        for (int j = 0; j < count && count <= n; j++)
            found->point.at[k] = nsd_add(found->point.at[k], nsd_mul(weights[j], points[j].at[k]));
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
    const int n = work->charting->dimension;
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
        work->charting->request->style == NSD_INNER_FANS || level >= work->charting->dimension - 1;
    return stays_inside ? nearest(work, face) : projection(work, face);
}

static int count_chains(subdivision *work, unsigned face, int level)
{
    const int n = work->charting->dimension;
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
    nsd_charting *charting = work->charting;
    const int n = charting->dimension;
    const apex *top = apex_of(work, face, level);
    work->chain[level] = top->point;
    work->is_projection[level] = top->normal_to == face;
    if (level == n) {
        chart_chain(charting, work->chain, work->is_projection, size);
        nsd_charting_weigh(charting, size, sign);
        return;
    }
    for (int j = 0; j <= n && charting->failure == NULL; j++) {
        if (!has_vertex(face, j) || top->signs[j] == 0)
            continue;
        /* Two negative weights make a positive piece that is outside all the same. */
        if (top->signs[j] != 1)
            charting->atlas->reaches_outside = true;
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

/* With the vertices in the order of their phases, a linear phase is monotonic in every variable. */
static void chart_duffy(nsd_charting *charting, const nsd_vector *vertices, nsd_expr size)
{
    const int n = charting->dimension;
    const nsd_atlas_request *request = charting->request;
    ranked_vertex ranks[MAX_VERTICES] = {{0}};
    for (int j = 0; j <= n; j++) {
        double offset[NSD_MAX_DIMENSION] = {0};
        for (int k = 0; k < n; k++)
            offset[k] = nsd_constant_double(vertices[j].at[k]);
        const double phase = request->phase_at != NULL ? request->phase_at(offset, request->data) : 0;
        ranks[j] = (ranked_vertex){isnan(phase) ? 0 : phase, j};
    }
    qsort(ranks, (size_t)n + 1, sizeof *ranks, by_phase);
    const bool from_top = ranks[n].phase - ranks[n - 1].phase > ranks[1].phase - ranks[0].phase;
    nsd_vector chain[MAX_VERTICES] = {{{NULL}}};
    for (int j = 0; j <= n; j++)
        chain[j] = vertices[ranks[from_top ? n - j : j].vertex];
    chart_chain(charting, chain, NULL, size);
}

/* At level 1 the chain starts at the centre, and vertex n is not part of the face. */
static void subdivide_from(nsd_charting *charting, const nsd_vector *vertices, int level, nsd_expr size)
{
    const size_t faces = (size_t)1 << (unsigned)(charting->dimension + 1 - level);
    apex *apexes = calloc(2 * faces, sizeof *apexes);
    if (apexes == NULL) {
        charting->failure = "out of memory";
        return;
    }
    subdivision work = {charting, vertices, apexes, apexes + faces, {{{NULL}}}, {true}};
    for (int k = 0; k < charting->dimension; k++)
        work.chain[0].at[k] = charting->zero;
    if (nsd_charting_has_room(charting, count_chains(&work, (unsigned)faces - 1, level)))
        subdivide(&work, (unsigned)faces - 1, level, size, nsd_constant_sign(size));
    free(apexes);
}

void nsd_chart_one_simplex(nsd_charting *charting, const nsd_vector *vertices, nsd_expr size)
{
    if (charting->request->style == NSD_OWN_AXES)
        chart_duffy(charting, vertices, size);
    else
        subdivide_from(charting, vertices, 0, size);
}

void nsd_chart_edge_fan(nsd_charting *charting, const nsd_vector *from, const nsd_vector *to, nsd_expr size)
{
    const nsd_vector ends[] = {*from, *to};
    subdivide_from(charting, ends, 1, size);
}

void nsd_chart_simplex(nsd_charting *charting)
{
    const nsd_domain *simplex = charting->domain;
    const int n = simplex->dimension;
    nsd_vector vertices[MAX_VERTICES] = {{{NULL}}};
    for (int j = 0; j <= n; j++)
        for (int k = 0; k < n; k++)
            vertices[j].at[k] = simplex->numbers[j * n + k];
    nsd_expr size = nsd_simplex_size(vertices, n);
    for (int j = 0; j <= n; j++)
        vertices[j] = nsd_vector_between(simplex->centre, vertices[j].at, n);
    if (size != NULL)
        nsd_chart_one_simplex(charting, vertices, size);
    else
        charting->failure = "its volume cannot be told from zero";
}
