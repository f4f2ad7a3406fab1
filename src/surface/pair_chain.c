#include "surface/pair_chain.h"

#include "expr/calculus.h"

#include <math.h>
#include <string.h>

enum { MOST_POINTS = NSD_PAIR_DIMENSION + 1 };

/* Points that are so much nearer than all later ones are taken together, unless the phase moves by more than
   2 to this power among them. */
static const double LEAP = 16;
enum { STILL_OCTAVES = 5 };

/* A simplex of points that have one offset, or else the chain's face. */
typedef struct {
    int first, dimension;
    bool is_face;
    bool is_normal;                      /* its offset is orthogonal to the differences of all later ones */
    int degree;                          /* for the rule that takes its variables away, or NSD_NO_DEGREE */
    nsd_expr shares[NSD_PAIR_DIMENSION]; /* of the edges from its first point */
    bool turns[NSD_PAIR_DIMENSION + 1];  /* the share is of the way from the edge before to this one */
    nsd_expr measure;
} part;

/* The parts are joined two at a time: the join of parts `from` to `to` divides after `middle[from][to]`, and
   has the variable `joints[middle[from][to]]`. */
typedef struct {
    const nsd_pair_kernel *kernel;
    nsd_graph *graph;
    int space;
    const nsd_pair_point *points[MOST_POINTS];
    int point_count;
    part parts[MOST_POINTS];
    int last; /* part */
    int middle[MOST_POINTS][MOST_POINTS];
    nsd_expr joints[NSD_PAIR_DIMENSION];
    int variables;
    nsd_expr jacobian; /* but for the parts' own measures */
    nsd_placement *placements;
    int placement_count;
} piece;

static const nsd_pair_point *point_of(const piece *p, int index)
{
    return p->points[p->parts[index].first];
}

static nsd_expr complement(nsd_expr t)
{
    return nsd_sub(nsd_integer(t->graph, 1), t);
}

/* ---- The layout ---- */

static void add_point(piece *p, const nsd_pair_point *point, unsigned face)
{
    const bool is_known = p->point_count > 0 && nsd_pair_same_offset(point, point_of(p, p->last), p->space);
    if (is_known)
        p->parts[p->last].dimension++;
    else
        p->parts[++p->last] = (part){.first = p->point_count, .degree = NSD_NO_DEGREE};
    p->parts[p->last].is_normal |= (point->normal_to & ~face) == 0;
    p->points[p->point_count++] = point;
}

static void find_parts(piece *p, const nsd_pair_chain *chain)
{
    const nsd_pair_face *face = &p->kernel->polytope->faces[chain->faces[chain->count]];
    p->last = -1;
    for (int j = 0; j < chain->count; j++)
        add_point(p, chain->apexes[j], chain->faces[j]);
    if (face->dimension == 0)
        add_point(p, face->corners[0], chain->faces[chain->count]);
    for (part *own = p->parts; own <= p->parts + p->last; own++)
        if (own->dimension > 0)
            own->degree = nsd_pair_degree(p->kernel, p->points + own->first, own->dimension + 1);
    if (face->dimension == 0)
        return;
    p->parts[++p->last] = (part){
        .first = p->point_count, .dimension = face->dimension, .is_face = true, .degree = NSD_NO_DEGREE};
    for (int j = 0; j <= face->dimension; j++)
        p->points[p->point_count++] = face->corners[j];
}

/* Nested, the near parts would make r small along a hyperbola. */
static int choose_middle(const piece *p, int from, int to)
{
    for (int j = to - 1; j > from && !nsd_is_zero(point_of(p, from)->square); j--)
        if (point_of(p, j + 1)->distance > LEAP * point_of(p, j)->distance &&
            nsd_pair_octaves(p->kernel, p->points + p->parts[from].first,
                             p->parts[j].first + 1 - p->parts[from].first, STILL_OCTAVES,
                             STILL_OCTAVES + 1) == STILL_OCTAVES)
            return j;
    return from;
}

/* Returns the dimension of the join. */
static int lay_out_join(piece *p, int from, int to)
{
    if (from == to)
        return p->parts[from].dimension;
    const int middle = p->middle[from][to] = choose_middle(p, from, to);
    nsd_expr t = p->joints[middle] = nsd_variable(p->graph, p->variables++);
    const int right = lay_out_join(p, middle + 1, to);
    const int left = lay_out_join(p, from, middle);
    const nsd_expr factors[] = {p->jacobian, nsd_power(complement(t), nsd_whole(left)),
                                nsd_power(t, nsd_whole(right))};
    p->jacobian = nsd_product(p->graph, factors, 3);
    return left + right + 1;
}

/* True if the part holds the triangle of its first point and the edges j - 1 and j. */
static bool spans_triangle(const piece *p, const part *own, int j)
{
    const nsd_pair_point *const *points = p->points + own->first;
    const int which =
        points[j]->at[0][0] == points[0]->at[0][0] && points[j]->at[0][1] == points[0]->at[0][1];
    const bool is_same_element = points[j + 1]->at[1 - which][0] == points[0]->at[1 - which][0] &&
                                 points[j + 1]->at[1 - which][1] == points[0]->at[1 - which][1];
    return !own->is_face || (is_same_element && p->kernel->polytope->elements[which].triangular);
}

/* A triangle is the image of a square with one side collapsed. */
static void lay_out_part(piece *p, part *own)
{
    own->measure = nsd_integer(p->graph, 1);
    for (int j = 0; j < own->dimension && own->degree == NSD_NO_DEGREE; j++) {
        own->shares[j] = nsd_variable(p->graph, p->variables++);
        own->turns[j] = j > 0 && spans_triangle(p, own, j);
        own->measure = own->turns[j] ? nsd_mul(own->measure, own->shares[j - 1]) : own->measure;
    }
}

/* ---- Functions on the piece ---- */

/* The affine function that has these values at the part's points. */
static nsd_expr interpolate_part(const part *own, const nsd_expr *values)
{
    nsd_expr sum = values[0];
    for (int j = 0; j < own->dimension; j += 1 + own->turns[j + 1]) {
        nsd_expr step = nsd_sub(values[j + 1], values[0]);
        if (own->turns[j + 1])
            step = nsd_add(step, nsd_mul(own->shares[j + 1], nsd_sub(values[j + 2], values[j + 1])));
        sum = nsd_add(sum, nsd_mul(own->shares[j], step));
    }
    return sum;
}

/* The same on a join, from the values at all points. */
static nsd_expr interpolate(const piece *p, const nsd_expr *values, int from, int to)
{
    if (from == to)
        return interpolate_part(&p->parts[from], values + p->parts[from].first);
    const int middle = p->middle[from][to];
    nsd_expr t = p->joints[middle];
    nsd_expr left = interpolate(p, values, from, middle);
    nsd_expr right = interpolate(p, values, middle + 1, to);
    return nsd_is_constant(left) ? nsd_add(left, nsd_mul(t, nsd_sub(right, left)))
                                 : nsd_add(nsd_mul(complement(t), left), nsd_mul(t, right));
}

/* A simplex has the offset of its first point, by the form too. */
static const nsd_pair_point *deputy_of(const piece *p, int point)
{
    int index = p->last;
    while (p->parts[index].first > point)
        index--;
    return p->parts[index].is_face ? p->points[point] : point_of(p, index);
}

/* The offset of a point, less that of the part `base` unless that is -1. */
static nsd_vector offset_from(const piece *p, int point, int base)
{
    const nsd_vector *offset = &deputy_of(p, point)->offset;
    return base < 0 ? *offset : nsd_vector_between(point_of(p, base)->offset.at, offset->at, p->space);
}

static nsd_vector offset_on(const piece *p, int from, int to, int base)
{
    nsd_expr values[3][MOST_POINTS] = {{NULL}};
    for (int j = p->parts[from].first; j < p->point_count; j++) {
        const nsd_vector offset = offset_from(p, j, base);
        for (int k = 0; k < p->space; k++)
            values[k][j] = offset.at[k];
    }
    nsd_vector offset = {{NULL}};
    for (int k = 0; k < p->space; k++)
        offset.at[k] = interpolate(p, values[k], from, to);
    return offset;
}

/* The offset of a part, times the step from the part `from` to a later point. */
static nsd_expr slope_of(const piece *p, int index, int from, int point)
{
    if (index < 0 || p->parts[index].is_normal)
        return nsd_integer(p->graph, 0);
    const nsd_vector step = offset_from(p, point, from);
    return nsd_pair_tidy(nsd_dot(&point_of(p, index)->offset, &step, p->space));
}

/* Takes the component along `axis` out of the vectors, and returns its square on the part. */
static nsd_expr take_component(nsd_vector *vectors, const part *own, const nsd_vector *axis, int space)
{
    nsd_expr size = nsd_dot(axis, axis, space);
    nsd_expr components[MOST_POINTS] = {NULL};
    for (int j = 0; j <= own->dimension; j++) {
        components[j] = nsd_div(nsd_dot(&vectors[j], axis, space), size);
        for (int k = 0; k < space; k++)
            vectors[j].at[k] = nsd_sub(vectors[j].at[k], nsd_mul(components[j], axis->at[k]));
    }
    return nsd_mul(size, nsd_square(interpolate_part(own, components)));
}

/* As a sum of squares, of which few hold the last variables. It is the same for opposite offsets. */
static nsd_expr square_on_part(const piece *p, int index, int base)
{
    const part *own = &p->parts[index];
    nsd_vector vectors[MOST_POINTS] = {offset_from(p, own->first, base)};
    if (!own->is_face)
        return nsd_dot(vectors, vectors, p->space);
    for (int j = 1; j <= own->dimension; j++)
        vectors[j] = offset_from(p, own->first + j, base);
    nsd_expr square = nsd_integer(p->graph, 0);
    int axes = 0;
    for (int j = own->dimension; j > 0 && axes < p->space; j--) {
        const int from = own->turns[j - 1] ? j - 1 : 0;
        const nsd_vector axis = nsd_vector_between(vectors[from].at, vectors[j].at, p->space);
        if (!nsd_is_positive(nsd_dot(&axis, &axis, p->space)))
            continue;
        square = nsd_add(square, take_component(vectors, own, &axis, p->space));
        axes++;
        /* The axis's ends are equal now, though their forms may not show it. */
        const nsd_vector end = vectors[j];
        for (int k = j; k <= own->dimension; k++)
            if (memcmp(vectors[k].at, end.at, (size_t)p->space * sizeof(nsd_expr)) == 0)
                vectors[k] = vectors[from];
    }
    for (int k = 0; k < p->space && axes < p->space; k++) {
        nsd_expr rests[MOST_POINTS] = {NULL};
        for (int j = 0; j <= own->dimension; j++)
            rests[j] = vectors[j].at[k];
        square = nsd_add(square, nsd_square(interpolate_part(own, rests)));
    }
    return square;
}

/* The square of offset_on, without the terms that are known to be zero. */
static nsd_expr square_on(const piece *p, int from, int to, int base)
{
    if (from == to)
        return square_on_part(p, from, base);
    const int middle = p->middle[from][to];
    nsd_expr t = p->joints[middle];
    nsd_expr left = square_on(p, from, middle, base);
    nsd_expr cross = NULL;
    if (middle > from) {
        const nsd_vector ends[] = {offset_on(p, from, middle, base), offset_on(p, middle + 1, to, base)};
        cross = nsd_mul(complement(t), nsd_dot(&ends[0], &ends[1], p->space));
        left = nsd_mul(nsd_square(complement(t)), left);
    } else {
        nsd_expr slopes[MOST_POINTS] = {NULL};
        for (int j = p->parts[from + 1].first; j < p->point_count; j++)
            slopes[j] = nsd_sub(slope_of(p, from, from, j), slope_of(p, base, from, j));
        cross = interpolate(p, slopes, from + 1, to);
    }
    const nsd_expr terms[] = {
        left, nsd_scale(nsd_mul(t, cross), nsd_whole(2)),
        nsd_mul(nsd_square(t), square_on(p, middle + 1, to, middle > from ? base : from))};
    return nsd_sum(p->graph, terms, 3);
}

static bool starts_at_contact(const piece *p)
{
    return p->last > 0 && nsd_is_zero(p->points[0]->square);
}

/* ---- Placements ---- */

static void place_flat_offset(nsd_placement *out, const piece *p)
{
    const nsd_vector offset = offset_on(p, 0, p->last, -1);
    memcpy(out->value, offset.at, (size_t)p->space * sizeof(nsd_expr));
    out->value[NSD_DISTANCE] = starts_at_contact(p)
                                   ? nsd_mul(p->joints[0], nsd_sqrt(square_on(p, 1, p->last, -1)))
                                   : nsd_sqrt(square_on(p, 0, p->last, -1));
    for (int which = 0; which < 2; which++) {
        nsd_expr *symbols = out->value + (size_t)which * NSD_SECOND;
        memcpy(symbols + NSD_NORMAL, p->kernel->normals[which].at, (size_t)p->space * sizeof(nsd_expr));
        if (!nsd_request_uses(p->kernel->request, NSD_HEIGHT + which * NSD_SECOND, 1))
            continue;
        nsd_expr heights[MOST_POINTS] = {NULL};
        for (int j = 0; j < p->point_count; j++)
            heights[j] = nsd_pair_height(p->kernel, deputy_of(p, j), which);
        symbols[NSD_HEIGHT] = interpolate(p, heights, 0, p->last);
    }
}

/* The polynomial over variable 0, if that is proved to divide it; or NULL. */
static nsd_expr over_first_variable(nsd_expr e)
{
    if (!nsd_vanishes(nsd_at(e, 0, nsd_integer(e->graph, 0))))
        return NULL;
    nsd_expr quotient = nsd_unconditional_quotient(e, 0);
    return nsd_is_undefined(quotient) ? NULL : quotient;
}

/* Lemma "curved pairs". */
static void place_curved_offset(nsd_placement *out, const piece *p)
{
    const nsd_element *elements = p->kernel->polytope->elements;
    const nsd_vector point = nsd_element_at(elements, &elements->point, out->value + NSD_U);
    nsd_vector offset = nsd_vector_between(out->value + NSD_OTHER_POINT, point.at, p->space);
    nsd_vector quotient = {{NULL}};
    bool divides = starts_at_contact(p);
    for (int k = 0; k < p->space && divides; k++)
        divides = (quotient.at[k] = over_first_variable(nsd_expand(offset.at[k]))) != NULL;
    nsd_expr factor = divides ? p->joints[0] : nsd_integer(p->graph, 1);
    offset = divides ? quotient : offset;
    for (int k = 0; k < p->space; k++)
        out->value[k] = nsd_mul(factor, offset.at[k]);
    out->value[NSD_DISTANCE] = nsd_mul(factor, nsd_length(&offset, p->space));
    for (int which = 0; which < 2; which++) {
        nsd_expr *symbols = out->value + (size_t)which * NSD_SECOND;
        const nsd_vector own = nsd_element_normal(&elements[which]);
        const nsd_vector normal = nsd_element_at(&elements[which], &own, symbols + NSD_U);
        memcpy(symbols + NSD_NORMAL, normal.at, (size_t)p->space * sizeof(nsd_expr));
        out->normal_length[which] = nsd_length(&normal, p->space);
        out->jacobian = nsd_mul(out->jacobian, out->normal_length[which]);
        if (!nsd_request_uses(p->kernel->request, NSD_HEIGHT + which * NSD_SECOND, 1))
            continue;
        nsd_expr height = nsd_dot(&offset, &normal, p->space);
        nsd_expr less = divides ? over_first_variable(height) : NULL;
        symbols[NSD_HEIGHT] = nsd_mul(factor, less != NULL ? nsd_mul(factor, less) : height);
    }
}

static void add_placement(piece *p)
{
    const nsd_pair_polytope *polytope = p->kernel->polytope;
    p->placements = flint_realloc(p->placements, (size_t)(p->placement_count + 1) * sizeof *p->placements);
    nsd_placement *out = &p->placements[p->placement_count++];
    *out = p->placement_count > 1 ? p->placements[0] : (nsd_placement){0};
    out->jacobian = p->jacobian;
    for (int j = 0; j <= p->last; j++)
        out->jacobian = nsd_mul(out->jacobian, p->parts[j].measure);
    nsd_expr unit[2][2] = {{NULL}};
    for (int which = 0; which < 2; which++) {
        for (int k = 0; k < polytope->elements->dimension; k++) {
            nsd_expr values[MOST_POINTS] = {NULL};
            for (int j = 0; j < p->point_count; j++)
                values[j] = p->points[j]->at[which][k];
            unit[which][k] = interpolate(p, values, 0, p->last);
        }
        nsd_pair_parameters(out->value + NSD_U + (size_t)which * NSD_SECOND, &polytope->elements[which],
                            unit[which]);
    }
    const nsd_vector other = nsd_pair_position(&polytope->elements[1], unit[1]);
    memcpy(out->value + NSD_OTHER_POINT, other.at, (size_t)p->space * sizeof(nsd_expr));
    if (p->placement_count == 1)
        (polytope->flat ? place_flat_offset : place_curved_offset)(out, p);
}

/* In Grundmann and Moller's rule of an odd degree, for the nodes that have this denominator. */
static nsd_expr weight_of(nsd_graph *graph, int degree, int dimension, int denominator)
{
    const int layer = (degree + dimension - denominator) / 2;
    nsd_expr weight = nsd_power(nsd_fraction(graph, nsd_ratio_of(denominator, 2)), nsd_whole(degree));
    for (int k = 1; k <= degree + dimension - layer; k++)
        weight = nsd_scale(weight, nsd_ratio_of(1, k <= layer ? -k * k : k));
    return nsd_scale(weight, nsd_whole(2));
}

static void place_from(piece *p, int index);

/* The shares from j on are odd numbers over the denominator, and leave some of `rest` to the first point. */
static void place_nodes(piece *p, int index, int j, int rest, int denominator)
{
    if (j == p->parts[index].dimension) {
        place_from(p, index + 1);
        return;
    }
    for (int share = 1; share <= rest - (p->parts[index].dimension - j); share += 2) {
        p->parts[index].shares[j] = nsd_fraction(p->graph, nsd_ratio_of(share, denominator));
        place_nodes(p, index, j + 1, rest - share, denominator);
    }
}

/* One placement for each choice of a node in the parts from this one on. */
static void place_from(piece *p, int index)
{
    while (index <= p->last && p->parts[index].degree == NSD_NO_DEGREE)
        index++;
    if (index > p->last) {
        add_placement(p);
        return;
    }
    part *own = &p->parts[index];
    /* Lemma "existence" needs nodes that determine the polynomial. */
    const int degree = p->kernel->may_cancel ? 2 * own->degree + 1 : own->degree / 2 * 2 + 1;
    for (int denominator = own->dimension + 1; denominator <= own->dimension + degree; denominator += 2) {
        own->measure = weight_of(p->graph, degree, own->dimension, denominator);
        place_nodes(p, index, 0, denominator, denominator);
    }
}

/* ---- Sheets ---- */

static bool can_hold(const nsd_sheet *sheet, const piece *p, const nsd_list *ends)
{
    const nsd_placement *own = sheet->placements;
    nsd_expr phase = p->kernel->request->phase;
    bool same = sheet->domain.count == ends->count && p->kernel->polytope->flat && !p->kernel->may_cancel;
    for (int k = 0; k < ends->count && same; k++)
        same = sheet->domain.numbers[k] == ends->items[k];
    return same && own->value[NSD_DISTANCE] == p->placements->value[NSD_DISTANCE] &&
           memcmp(own->value, p->placements->value, (size_t)p->space * sizeof(nsd_expr)) == 0 &&
           nsd_substitute_symbols(phase, own->value) == nsd_substitute_symbols(phase, p->placements->value);
}

static nsd_sheet *sheet_for(nsd_sheets *out, const piece *p, const nsd_list *ends)
{
    for (nsd_sheet *sheet = out->items; sheet < out->items + out->count; sheet++) {
        if (!can_hold(sheet, p, ends))
            continue;
        const size_t size = sizeof *p->placements;
        sheet->placements =
            flint_realloc(sheet->placements, (size_t)(sheet->count + p->placement_count) * size);
        memcpy(sheet->placements + sheet->count, p->placements, (size_t)p->placement_count * size);
        sheet->count += p->placement_count;
        return sheet;
    }
    return nsd_add_sheet(out, p->variables == 1 ? NSD_INTERVAL : NSD_BOX, p->variables, ends, p->placements,
                         p->placement_count);
}

/* For this range of the first variable that does not start at a contact. */
static void add_sheet(nsd_sheets *out, const piece *p, nsd_expr lower, nsd_expr upper)
{
    const int cut = starts_at_contact(p);
    nsd_list ends = {0};
    for (int k = 0; k < 2 * p->variables; k++)
        nsd_list_push(&ends, k / 2 != cut ? nsd_integer(p->graph, k % 2) : k % 2 == 0 ? lower : upper);
    nsd_sheet *sheet = sheet_for(out, p, &ends);
    nsd_list_clear(&ends);
    sheet->weighted |= p->variables < 2 * p->kernel->polytope->elements->dimension;
    sheet->is_chart = p->variables > 1;
    sheet->is_regular = p->kernel->is_tame;
    sheet->is_fan = p->last > 0 && p->middle[0][p->last] == 0;
}

/* No path of descent passes the branch points beside a near part, and with many variables the planner is slow
   to find where they begin. Returns that value of the variable which leads away from the part, or NULL if
   there is no need. */
static nsd_expr end_of_near_field(const piece *p)
{
    const int first = starts_at_contact(p);
    if (p->last == first || p->variables == 1 || !p->kernel->polytope->flat)
        return NULL;
    const int middle = p->middle[first][p->last];
    const nsd_pair_point *const ends[] = {point_of(p, middle), point_of(p, middle + 1)};
    const double leap = log2(ends[1]->distance / ends[0]->distance);
    if (!(leap > log2(LEAP) && leap < 1000))
        return NULL;
    const int most = STILL_OCTAVES + (int)leap;
    const int octaves = nsd_pair_octaves(p->kernel, ends, 2, STILL_OCTAVES + 1, most);
    return octaves > STILL_OCTAVES + 1 && octaves < most
               ? nsd_power(nsd_integer(p->graph, 2), nsd_whole(STILL_OCTAVES + 1 - octaves))
               : NULL;
}

/* Lemma "existence": where a sum might hide a divergence, each placement is a sheet. */
static void add_sheets(nsd_sheets *out, const piece *p, nsd_expr lower, nsd_expr upper)
{
    piece some = *p;
    some.placement_count = p->kernel->may_cancel ? 1 : p->placement_count;
    for (; some.placements < p->placements + p->placement_count; some.placements += some.placement_count)
        add_sheet(out, &some, lower, upper);
}

void nsd_add_chain(nsd_sheets *out, const nsd_pair_kernel *kernel, const nsd_pair_chain *chain)
{
    const nsd_pair_polytope *polytope = kernel->polytope;
    piece p = {.kernel = kernel,
               .graph = polytope->graph,
               .space = polytope->space,
               .jacobian = nsd_mul(chain->size, kernel->density)};
    find_parts(&p, chain);
    (void)lay_out_join(&p, 0, p.last);
    for (int j = p.last; j >= 0; j--)
        lay_out_part(&p, &p.parts[j]);
    place_from(&p, 0);
    nsd_expr cut = end_of_near_field(&p);
    nsd_expr one = nsd_integer(p.graph, 1);
    add_sheets(out, &p, nsd_integer(p.graph, 0), cut != NULL ? cut : one);
    if (cut != NULL)
        add_sheets(out, &p, cut, one);
    flint_free(p.placements);
}
