#include "surface/foot.h"

#include "expr/quick.h"

#include <math.h>

enum { FINE_GRID = 16, COARSE_GRID = 3, MOST_STEPS = 60, MOST_HALVINGS = 70, SAMPLE_BITS = 128 };

/* In units of the reach: how far a nearly flat part may leave its tangent plane, and a near centre the part.
 */
static const double BENDING = 0.35;
static const double NEARNESS = 0.25;

typedef struct {
    const nsd_element *element;
    nsd_vector offset; /* from the centre */
    double lower[2], upper[2];
} search;

typedef struct {
    double at[2];
    double offset[3], distance; /* infinite where there is no value */
} sample;

static double value_at(nsd_expr e, const double *at)
{
    for (int j = 0; j < 2; j++)
        nsd_set_mark(e->graph, j, pair_of(at[j]));
    const nsd_quick *quick = nsd_quick_value(e);
    if (isfinite(quick->error))
        return quick->re.high;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_set_d(point, at[0]);
    acb_set_d(point + 1, at[1]);
    nsd_evaluate_ball(point + NSD_VARIABLES, e, point, SAMPLE_BITS);
    const double value = acb_is_finite(point + NSD_VARIABLES)
                             ? arf_get_d(arb_midref(acb_realref(point + NSD_VARIABLES)), ARF_RND_NEAR)
                             : NAN;
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return value;
}

static void vector_at(double *out, const search *s, const nsd_vector *vector, const double *at)
{
    for (int k = 0; k < 3; k++)
        out[k] = k < s->element->space && vector->at[k] != NULL ? value_at(vector->at[k], at) : 0;
}

static double dot(const double *a, const double *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double length_of(const double *a)
{
    return hypot(hypot(a[0], a[1]), a[2]);
}

/* At the nearest parameters within the range. */
static sample sample_at(const search *s, double u, double v)
{
    sample found = {.at = {fmin(s->upper[0], fmax(s->lower[0], u)), fmin(s->upper[1], fmax(s->lower[1], v))}};
    if (s->element->triangular && found.at[0] + found.at[1] > 1) {
        found.at[0] = fmin(1, fmax(0, (1 + u - v) / 2));
        found.at[1] = 1 - found.at[0];
    }
    vector_at(found.offset, s, &s->offset, found.at);
    found.distance = isnan(length_of(found.offset)) ? INFINITY : length_of(found.offset);
    return found;
}

static void tangents_at(double tangents[2][3], const search *s, const double *at)
{
    for (int j = 0; j < 2; j++)
        vector_at(tangents[j], s, &s->element->tangents[j], at);
}

static void try_step(sample *best, const search *s, const sample *from, double du, double dv)
{
    if (!isfinite(du + dv) || (du == 0 && dv == 0))
        return;
    const sample next = sample_at(s, from->at[0] + du, from->at[1] + dv);
    if (next.distance < best->distance)
        *best = next;
}

/* Gauss and Newton's step, or else one along the direction of some edge. */
static sample step_from(const search *s, const sample *from)
{
    static const double edges[3][2] = {{1, 0}, {0, 1}, {1, -1}};
    double t[2][3];
    tangents_at(t, s, from->at);
    const double pull[] = {-dot(t[0], from->offset), -dot(t[1], from->offset)};
    const double uu = dot(t[0], t[0]);
    const double uv = dot(t[0], t[1]);
    const double vv = dot(t[1], t[1]);
    sample best = *from;
    try_step(&best, s, from, (vv * pull[0] - uv * pull[1]) / (uu * vv - uv * uv),
             (uu * pull[1] - uv * pull[0]) / (uu * vv - uv * uv));
    for (int k = 0; k < 2 + s->element->triangular && !(best.distance < 0.5 * from->distance); k++) {
        const double *e = edges[k];
        const double length =
            (e[0] * pull[0] + e[1] * pull[1]) / (e[0] * e[0] * uu + 2 * e[0] * e[1] * uv + e[1] * e[1] * vv);
        try_step(&best, s, from, length * e[0], length * e[1]);
    }
    return best;
}

static sample descend(const search *s, sample at)
{
    for (int step = 0; step < MOST_STEPS; step++) {
        const sample next = step_from(s, &at);
        if (!(next.distance < at.distance))
            break;
        at = next;
    }
    return at;
}

static bool is_polynomial(const nsd_element *element)
{
    unsigned contained = 0;
    for (int k = 0; k < element->space; k++)
        contained |= element->point.at[k]->contains;
    return contained < 1U << NSD_EXP;
}

/* Of the descents from each sample of a grid that is lower than those beside it. */
static sample nearest_point(const search *s)
{
    const int steps = is_polynomial(s->element) && s->element->dimension == 2 ? COARSE_GRID : FINE_GRID;
    const int columns = s->element->dimension == 2 ? steps + 1 : 1;
    const int rows = s->element->dimension == 2 ? steps + 1 : 4 * steps + 1;
    sample *grid = flint_malloc((size_t)(rows * columns) * sizeof *grid);
    for (int j = 0; j < rows; j++)
        for (int k = 0; k < columns; k++)
            grid[j * columns + k] = sample_at(s, s->lower[0] + (s->upper[0] - s->lower[0]) * j / (rows - 1),
                                              s->lower[1] + (s->upper[1] - s->lower[1]) * k / steps);
    sample best = grid[0];
    for (int j = 0; j < rows * columns; j++) {
        const int beside[] = {j - columns, j + columns, j % columns > 0 ? j - 1 : -1,
                              (j + 1) % columns > 0 ? j + 1 : -1};
        bool lowest = isfinite(grid[j].distance);
        for (int k = 0; k < 4 && lowest; k++)
            lowest =
                beside[k] < 0 || beside[k] >= rows * columns || grid[j].distance <= grid[beside[k]].distance;
        const sample found = lowest ? descend(s, grid[j]) : best;
        best = found.distance < best.distance ? found : best;
    }
    flint_free(grid);
    return best;
}

static bool is_nearly_flat(const search *s, const sample *foot, double t[2][3], const double *reach,
                           double size)
{
    for (int j = -1; j <= 1; j++)
        for (int k = -1; k <= 1; k++) {
            sample other = sample_at(s, foot->at[0] + j * reach[0], foot->at[1] + k * reach[1]);
            for (int c = 0; c < 3; c++)
                other.offset[c] -= foot->offset[c] + (other.at[0] - foot->at[0]) * t[0][c] +
                                   (other.at[1] - foot->at[1]) * t[1][c];
            if (!(length_of(other.offset) <= BENDING * size))
                return false;
        }
    return true;
}

bool nsd_find_foot(nsd_foot *foot, const nsd_element *element, const nsd_expr *centre)
{
    search s = {.element = element, .offset = nsd_vector_between(centre, element->point.at, element->space)};
    for (int j = 0; j < element->dimension; j++) {
        s.lower[j] = nsd_constant_double(element->lower[j]);
        s.upper[j] = nsd_constant_double(element->upper[j]);
    }
    const sample nearest = nearest_point(&s);
    double t[2][3];
    tangents_at(t, &s, nearest.at);
    const double width[] = {s.upper[0] - s.lower[0], s.upper[1] - s.lower[1]};
    double size = fmax(length_of(t[0]) * width[0], length_of(t[1]) * width[1]);
    for (int halvings = 0; halvings < MOST_HALVINGS && nearest.distance < NEARNESS * size; halvings++) {
        for (int j = 0; j < 2; j++) {
            foot->at[j] = nearest.at[j];
            foot->reach[j] = fmin(width[j], size / length_of(t[j]));
        }
        foot->gap = nearest.distance / size;
        if (is_nearly_flat(&s, &nearest, t, foot->reach, size))
            return true;
        size *= sqrt(0.5);
    }
    return false;
}
