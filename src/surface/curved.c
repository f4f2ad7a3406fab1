/* Any element in its own parameters, with a sheet of its own about each place where it passes the centre:
   lemma "curved sheets" in docs/proofs-surfaces.md. */
#include "surface/sheet.h"

#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/inputs.h"
#include "expr/zeros.h"
#include "surface/foot.h"

#include <math.h>

enum { DEEPEST = 4, MOST_SHEETS = 64 };

/* Of a parameter's range: how near the foot an exact value is looked for. */
static const double SNAP = 1e-11;

typedef struct {
    nsd_sheets *out;
    nsd_vector centre;
    const nsd_expr *at;
} carver;

static int size_of(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    int size = 0;
    for (int k = 0; k < parts.count; k++)
        size += nsd_is_constant(parts.items[k]) ? 0 : parts.items[k]->count;
    nsd_list_clear(&parts);
    return size;
}

/* sin^2 + cos^2 is 1, which no disc of complex angles would show. */
static nsd_expr plain_length(const nsd_vector *vector, int space)
{
    nsd_expr square = nsd_dot(vector, vector, space);
    if (!nsd_contains(square, NSD_SIN) || !nsd_contains(square, NSD_COS))
        return nsd_sqrt(square);
    nsd_expr plain = nsd_gather_terms(nsd_in_cosines(square));
    return nsd_sqrt(size_of(plain) < size_of(square) ? plain : square);
}

/* For parameters that are `origin` plus the sheet's coordinates. */
static nsd_placement placement_about(const nsd_element *element, const nsd_expr *origin)
{
    nsd_placement out = {.jacobian = NULL};
    for (int j = 0; j < FLINT_MIN(element->dimension, 2); j++)
        out.value[NSD_U + j] = nsd_add(origin[j], nsd_variable(element->lower[0]->graph, j));
    const nsd_vector own = nsd_element_normal(element);
    const nsd_vector normal = nsd_element_at(element, &own, out.value + NSD_U);
    out.jacobian = out.normal_length[0] = plain_length(&normal, element->space);
    for (int k = 0; k < element->space && nsd_has_normal(element); k++)
        out.value[NSD_NORMAL + k] = normal.at[k];
    return out;
}

static void place_offset(nsd_placement *out, const nsd_element *element, const nsd_vector *offset)
{
    for (int k = 0; k < element->space; k++)
        out->value[k] = offset->at[k];
    out->value[NSD_DISTANCE] = plain_length(offset, element->space);
    const nsd_vector normal = nsd_vector_of(out->value + NSD_NORMAL, element->space);
    out->value[NSD_HEIGHT] = nsd_has_normal(element) ? nsd_dot(offset, &normal, element->space) : NULL;
}

static nsd_sheet *add_sheet(nsd_sheets *out, const nsd_element *element, const nsd_expr *origin,
                            const nsd_placement *placement)
{
    nsd_expr ends[2][2] = {{NULL}};
    for (int j = 0; j < FLINT_MIN(element->dimension, 2); j++) {
        ends[0][j] = nsd_sub(element->lower[j], origin[j]);
        ends[1][j] = nsd_sub(element->upper[j], origin[j]);
    }
    if (!element->triangular)
        return nsd_add_box_sheet(out, element->dimension, ends[0], ends[1], placement);
    nsd_expr corners[] = {ends[0][0], ends[0][1], ends[1][0], ends[0][1], ends[0][0], ends[1][1]};
    return nsd_add_sheet(out, NSD_POLYGON, 2, &(nsd_list){corners, 6, 6}, placement, 1);
}

static void add_far_sheet(const carver *self, const nsd_element *element)
{
    nsd_expr zero = nsd_integer(self->centre.at[0]->graph, 0);
    const nsd_expr origin[] = {zero, zero};
    nsd_placement placement = placement_about(element, origin);
    const nsd_vector offset = nsd_vector_between(self->centre.at, element->point.at, element->space);
    place_offset(&placement, element, &offset);
    add_sheet(self->out, element, origin, &placement)->nearness = NSD_FAR;
}

static nsd_vector offset_at(const carver *self, const nsd_element *element, const nsd_expr *parameters)
{
    const nsd_vector point = nsd_element_at(element, &element->point, parameters);
    return nsd_vector_between(self->centre.at, point.at, element->space);
}

static bool is_centre(const carver *self, const nsd_element *element, const nsd_expr *parameters)
{
    const nsd_vector offset = offset_at(self, element, parameters);
    bool same = true;
    for (int k = 0; k < element->space && same; k++)
        same = nsd_vanishes(offset.at[k]);
    return same;
}

/* The quotients q for which `e` is its value at the origin plus the sum of q[j] times variable j. */
static bool find_steps(nsd_expr *steps, nsd_expr e, int dimension)
{
    for (int j = 0; j < dimension; j++) {
        steps[j] = nsd_unconditional_quotient(e, j);
        if (nsd_is_undefined(steps[j]))
            return false;
        e = nsd_at(e, j, nsd_integer(e->graph, 0));
    }
    return true;
}

static nsd_expr after_steps(nsd_expr start, const nsd_expr *steps, int dimension)
{
    for (int j = 0; j < dimension; j++)
        start = nsd_add(start, nsd_mul(nsd_variable(start->graph, j), steps[j]));
    return start;
}

/* A chord is a tangent at the origin, so its product with the normal vanishes there. */
static nsd_expr rise_of(const nsd_vector *chord, const nsd_vector *normal, const nsd_element *element)
{
    nsd_expr rise = nsd_dot(chord, normal, element->space);
    nsd_expr zero = nsd_integer(rise->graph, 0);
    nsd_expr steps[2] = {NULL};
    return nsd_vanishes(nsd_substitute(rise, (nsd_expr[NSD_VARIABLES]){zero, zero})) &&
                   find_steps(steps, rise, element->dimension)
               ? after_steps(zero, steps, element->dimension)
               : rise;
}

/* Writes x - xc, r and the height so that they do not cancel about the origin, where the first is `start`. */
static void place_in_steps(nsd_placement *out, const nsd_element *element, const nsd_vector *start)
{
    const int n = element->dimension;
    const int space = element->space;
    nsd_vector chords[2] = {{{NULL}}};
    nsd_vector offset = {{NULL}};
    bool touches = true;
    for (int k = 0; k < space; k++) {
        nsd_expr steps[2] = {NULL};
        if (!find_steps(steps, out->value[k], n))
            return;
        offset.at[k] = after_steps(start->at[k], steps, n);
        chords[0].at[k] = steps[0];
        chords[1].at[k] = steps[1];
        touches = touches && nsd_is_zero(start->at[k]);
    }
    place_offset(out, element, &offset);
    if (touches && n == 1)
        out->value[NSD_DISTANCE] =
            nsd_mul(nsd_variable(out->jacobian->graph, NSD_DISTANCE), nsd_length(chords, space));
    if (!touches || !nsd_has_normal(element))
        return;
    const nsd_vector normal = nsd_vector_of(out->value + NSD_NORMAL, space);
    nsd_expr rises[2] = {NULL};
    for (int j = 0; j < n; j++)
        rises[j] = rise_of(&chords[j], &normal, element);
    out->value[NSD_HEIGHT] = after_steps(start->at[0], rises, n);
}

static void add_near_sheet(const carver *self, const nsd_element *element, const nsd_expr *origin, double gap)
{
    nsd_placement placement = placement_about(element, origin);
    const nsd_vector offset = offset_at(self, element, placement.value + NSD_U);
    place_offset(&placement, element, &offset);
    nsd_vector start = offset_at(self, element, origin);
    for (int k = 0; k < element->space; k++)
        start.at[k] = nsd_vanishes(start.at[k]) ? nsd_integer(origin[0]->graph, 0) : start.at[k];
    place_in_steps(&placement, element, &start);
    add_sheet(self->out, element, origin, &placement)->nearness =
        gap < SNAP && !is_centre(self, element, origin) ? NSD_GRAZING : NSD_NEAR;
}

/* The end of the range, or the centre's own parameter with any whole turns, that is next to x; or NULL. */
static nsd_expr known_value(const carver *self, const nsd_element *element, int j, double x, double tolerance)
{
    nsd_expr known[] = {self->at[0] != NULL ? self->at[j] : NULL, element->lower[j], element->upper[j]};
    nsd_expr turn = nsd_scale(nsd_pi(element->lower[j]->graph), nsd_whole(2));
    const double turns =
        known[0] != NULL ? round((x - nsd_constant_double(known[0])) / nsd_constant_double(turn)) : 0;
    if (turns != 0 && isfinite(turns))
        known[0] = nsd_add(known[0], nsd_mul(turn, nsd_exact_double(turn->graph, turns)));
    for (int k = 0; k < 3; k++)
        if (known[k] != NULL && fabs(nsd_constant_double(known[k]) - x) <= tolerance)
            return known[k];
    return NULL;
}

/* Exact parameters of the centre, if a plain guess gives them, and otherwise some next to the foot. */
static void name_foot(nsd_expr *origin, const carver *self, const nsd_element *element, const nsd_foot *foot)
{
    nsd_graph *graph = self->centre.at[0]->graph;
    nsd_expr pi = nsd_pi(graph);
    nsd_expr guesses[2][2] = {{NULL}};
    for (int j = 0; j < element->dimension; j++) {
        const double tolerance = SNAP * foot->reach[j] + 0x1p-50 * fabs(foot->at[j]);
        nsd_expr known = known_value(self, element, j, foot->at[j], tolerance);
        nsd_expr turns = nsd_simple_fraction(graph, foot->at[j] / nsd_constant_double(pi), tolerance);
        guesses[j][0] = known != NULL ? known : nsd_simple_fraction(graph, foot->at[j], tolerance);
        guesses[j][1] = turns != NULL ? nsd_mul(turns, pi) : NULL;
        known = known_value(self, element, j, foot->at[j], 0);
        origin[j] = known != NULL ? known : nsd_exact_double(graph, foot->at[j]);
    }
    if (element->triangular && foot->at[0] + foot->at[1] >= 1)
        origin[1] = nsd_sub(element->upper[1], origin[0]);
    for (int choice = 0; choice < 2 * element->dimension; choice++) {
        const nsd_expr guess[] = {guesses[0][choice % 2],
                                  element->dimension == 2 ? guesses[1][choice / 2] : pi};
        if (guess[0] != NULL && guess[1] != NULL && is_centre(self, element, guess)) {
            origin[0] = guess[0];
            origin[1] = guess[1];
            return;
        }
    }
}

static void carve(const carver *self, const nsd_element *element, int depth);

/* Takes off, and charts, what lies beyond the foot's reach on one side of one parameter. */
static void take_off(const carver *self, nsd_element *element, nsd_expr origin, double reach, int j,
                     int depth)
{
    nsd_expr step = nsd_exact_double(origin->graph, copysign(exp2(round(4 * log2(fabs(reach))) / 4), reach));
    nsd_expr cut = nsd_add(origin, step);
    nsd_expr beyond = nsd_add(origin, nsd_scale(step, (nsd_ratio){5, 4}));
    if (!nsd_is_positive(nsd_sub(cut, element->lower[j])) ||
        !nsd_is_positive(nsd_sub(element->upper[j], cut)) || !nsd_looks_less(element->lower[j], beyond) ||
        !nsd_looks_less(beyond, element->upper[j]))
        return;
    nsd_element rest = *element;
    (reach > 0 ? rest.lower : rest.upper)[j] = (reach > 0 ? element->upper : element->lower)[j] = cut;
    carve(self, &rest, depth + 1);
}

static void carve(const carver *self, const nsd_element *element, int depth)
{
    nsd_foot foot;
    if (depth == DEEPEST || self->out->count >= MOST_SHEETS ||
        !nsd_find_foot(&foot, element, self->centre.at)) {
        add_far_sheet(self, element);
        return;
    }
    nsd_expr origin[2] = {NULL};
    name_foot(origin, self, element, &foot);
    nsd_element near = *element;
    for (int j = 0; j < element->dimension && !element->triangular; j++)
        for (int side = -1; side <= 1; side += 2)
            take_off(self, &near, origin[j], side * foot.reach[j], j, depth);
    add_near_sheet(self, &near, origin, foot.gap);
}

typedef struct {
    nsd_element element;
    nsd_vector centre;
} passage;

static long comes_near(void *data)
{
    const passage *p = data;
    nsd_foot foot;
    return nsd_find_foot(&foot, &p->element, p->centre.at);
}

void nsd_add_curved_sheets(nsd_sheets *out, const nsd_sheet_request *request, const nsd_expr *at)
{
    const nsd_element *element = request->surface->elements;
    const carver self = {out,
                         at[0] != NULL ? nsd_element_at(element, &element->point, at)
                                       : nsd_vector_of(request->centre, element->space),
                         at};
    passage p = {*element, self.centre};
    /* The search is asked first, since carving compiles in the values of the inputs. */
    if (nsd_request_uses(request, NSD_DISTANCE, 1) &&
        nsd_ask(self.centre.at[0]->graph, comes_near, &p, sizeof p) != 0)
        carve(&self, element, 0);
    else
        add_far_sheet(&self, element);
}
