#include "surface/element.h"

#include "expr/calculus.h"
#include "expr/inputs.h"

enum { SAMPLES = 7, SAMPLE_BITS = 128 };

static nsd_element unit_element(nsd_graph *graph, int dimension, int space)
{
    nsd_expr zero = nsd_integer(graph, 0);
    nsd_expr one = nsd_integer(graph, 1);
    return (nsd_element){.dimension = dimension, .space = space, .lower = {zero, zero}, .upper = {one, one}};
}

nsd_element nsd_simplex_element(const nsd_expr *corners, int dimension, int space)
{
    nsd_graph *graph = corners[0]->graph;
    nsd_element element = unit_element(graph, dimension, space);
    element.triangular = dimension == 2;
    for (int k = 0; k < space; k++) {
        element.point.at[k] = corners[k];
        for (int j = 0; j < dimension; j++)
            element.point.at[k] =
                nsd_add(element.point.at[k],
                        nsd_mul(nsd_variable(graph, j), nsd_sub(corners[(j + 1) * space + k], corners[k])));
    }
    return element;
}

nsd_element nsd_round_element(const nsd_expr *middle, nsd_expr radius, int space)
{
    nsd_graph *graph = radius->graph;
    nsd_element element = unit_element(graph, space - 1, space);
    nsd_expr u = nsd_variable(graph, 0);
    nsd_expr around = nsd_variable(graph, space - 2);
    nsd_expr across = space == 3 ? nsd_sin(u) : nsd_integer(graph, 1);
    const nsd_expr unit[] = {nsd_mul(across, nsd_cos(around)), nsd_mul(across, nsd_sin(around)), nsd_cos(u)};
    element.radius = radius;
    element.upper[0] = nsd_pi(graph);
    element.upper[space - 2] = nsd_scale(nsd_pi(graph), nsd_whole(2));
    for (int k = 0; k < FLINT_MIN(space, 3); k++) {
        element.middle.at[k] = middle[k];
        element.point.at[k] = nsd_add(middle[k], nsd_mul(radius, unit[k]));
    }
    return element;
}

/* The coefficient of u^a v^b is the sum of the nodes, with these weights over the divisor. */
typedef struct {
    int a, b, divisor;
    int weights[6];
} monomial;

static const monomial quadrangle[] = {
    {0, 0, 4, {1, 1, 1, 1}}, {1, 0, 4, {-1, 1, 1, -1}}, {0, 1, 4, {-1, -1, 1, 1}}, {1, 1, 4, {1, -1, 1, -1}}};
static const monomial curved_triangle[] = {{0, 0, 1, {1, 0, 0, 0, 0, 0}},   {1, 0, 1, {-3, -1, 0, 4, 0, 0}},
                                           {0, 1, 1, {-3, 0, -1, 0, 0, 4}}, {2, 0, 1, {2, 2, 0, -4, 0, 0}},
                                           {0, 2, 1, {2, 0, 2, 0, 0, -4}},  {1, 1, 1, {4, 0, 0, -4, 4, -4}}};

static nsd_expr term_of(const monomial *m, const nsd_expr *coordinates, int count)
{
    nsd_graph *graph = coordinates[0]->graph;
    nsd_expr terms[6];
    for (int j = 0; j < count; j++)
        terms[j] = nsd_scale(coordinates[(size_t)3 * j], nsd_ratio_of(m->weights[j], m->divisor));
    const nsd_expr factors[] = {nsd_sum(graph, terms, count),
                                nsd_power(nsd_variable(graph, 0), nsd_whole(m->a)),
                                nsd_power(nsd_variable(graph, 1), nsd_whole(m->b))};
    return nsd_product(graph, factors, 3);
}

nsd_element nsd_mesh_element(const nsd_expr *nodes, int count)
{
    if (count == 3)
        return nsd_simplex_element(nodes, 2, 3);
    nsd_graph *graph = nodes[0]->graph;
    nsd_element element = unit_element(graph, 2, 3);
    element.triangular = count == 6;
    if (count == 4)
        element.lower[0] = element.lower[1] = nsd_integer(graph, -1);
    for (int k = 0; k < 3; k++) {
        nsd_expr terms[6];
        for (int j = 0; j < count; j++)
            terms[j] = term_of(count == 4 ? &quadrangle[j] : &curved_triangle[j], nodes + k, count);
        element.point.at[k] = nsd_sum(graph, terms, count);
    }
    return element;
}

nsd_vector nsd_element_at(const nsd_element *element, const nsd_vector *vector, const nsd_expr *parameters)
{
    const nsd_expr values[NSD_VARIABLES] = {parameters[0], element->dimension == 2 ? parameters[1] : NULL};
    nsd_vector result = {{NULL}};
    for (int k = 0; k < element->space; k++)
        result.at[k] = nsd_substitute(vector->at[k], values);
    return result;
}

int nsd_element_corners(nsd_expr corners[4][2], const nsd_element *element)
{
    const int count = element->dimension == 1 ? 2 : element->triangular ? 3 : 4;
    for (int j = 0; j < count; j++) {
        corners[j][0] = j == 0 || (j == count - 1 && j > 1) ? element->lower[0] : element->upper[0];
        corners[j][1] = j < 2 ? element->lower[1] : element->upper[1];
    }
    return count;
}

nsd_vector nsd_element_normal(const nsd_element *element)
{
    const nsd_vector *tangents = element->tangents;
    if (element->dimension == 2)
        return nsd_cross(&tangents[0], &tangents[1]);
    return element->space == 3 ? tangents[0] : (nsd_vector){{tangents[0].at[1], nsd_neg(tangents[0].at[0])}};
}

/* Constant tangents alone would pass a sawtooth such as atan(tan(u)). */
static bool is_affine(const nsd_element *element)
{
    for (int k = 0; k < element->space; k++) {
        nsd_expr rest = element->point.at[k];
        for (int j = 0; j < element->dimension; j++) {
            if (!nsd_is_constant(element->tangents[j].at[k]))
                return false;
            rest = nsd_sub(rest, nsd_mul(element->tangents[j].at[k], nsd_variable(rest->graph, j)));
        }
        if (!nsd_is_constant(rest) && !nsd_is_constant(nsd_expand(rest)))
            return false;
    }
    return true;
}

enum { SOUND, NOT_REAL, NO_MEASURE };

/* Guards prove later what these samples only suggest. */
static long sample_fault(void *data)
{
    const nsd_element *element = data;
    const nsd_vector normal = nsd_element_normal(element);
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr value = point + NSD_VARIABLES;
    long fault = NO_MEASURE;
    for (int sample = 0; sample < SAMPLES * SAMPLES && fault != NOT_REAL;
         sample += element->dimension == 1 ? 1 : 3) {
        for (int j = 0; j < element->dimension; j++) {
            const double step = j == 0 ? (double)sample / (SAMPLES * SAMPLES - 1)
                                       : (double)(sample % SAMPLES) / (SAMPLES - 1);
            nsd_constant_ball(point + j, nsd_sub(element->upper[j], element->lower[j]), SAMPLE_BITS);
            acb_set_d(value, (step + 0x1.3p-20) / (1 + 0x1.7p-19) / (element->triangular ? 2 : 1));
            acb_mul(point + j, point + j, value, SAMPLE_BITS);
            nsd_constant_ball(value, element->lower[j], SAMPLE_BITS);
            acb_add(point + j, point + j, value, SAMPLE_BITS);
        }
        bool surely_real = true;
        for (int k = 0; k < element->space; k++) {
            surely_real = surely_real && nsd_is_surely_real(element->point.at[k]);
            nsd_evaluate_ball(value, normal.at[k], point, SAMPLE_BITS);
            fault = fault == NO_MEASURE && !acb_contains_zero(value) ? SOUND : fault;
            nsd_evaluate_ball(value, element->point.at[k], point, SAMPLE_BITS);
            fault = acb_is_finite(value) && arb_contains_zero(acb_imagref(value)) ? fault : NOT_REAL;
        }
        if (surely_real && fault == SOUND)
            break;
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return fault;
}

static const char *find_tangents(nsd_element *element)
{
    for (int k = 0; k < element->space; k++) {
        if (element->point.at[k]->kind != NSD_REAL)
            return "must have real coordinates; write them without complex numbers";
        for (int j = 0; j < element->dimension; j++) {
            element->tangents[j].at[k] = nsd_derivative(element->point.at[k], j);
            if (nsd_is_undefined(element->tangents[j].at[k]))
                return "must be smooth; integrate over each part between its corners";
        }
    }
    return NULL;
}

static const char *find_fault(nsd_element *element)
{
    if (element->radius != NULL && !nsd_is_positive(element->radius))
        return "must have a positive radius";
    for (int j = 0; j < element->dimension; j++)
        if (!nsd_is_positive(nsd_sub(element->upper[j], element->lower[j])))
            return "must have each parameter's lower bound less than its upper bound";
    const char *fault = find_tangents(element);
    if (fault != NULL || element->radius != NULL)
        return fault;
    element->flat = is_affine(element);
    const nsd_vector normal = nsd_element_normal(element);
    const long found = !element->flat ? nsd_ask(normal.at[0]->graph, sample_fault, element, sizeof *element)
                       : nsd_is_positive(nsd_dot(&normal, &normal, element->space)) ? SOUND
                                                                                    : NO_MEASURE;
    if (found == NOT_REAL)
        return "has coordinates that are not real in some of the parameters' range";
    if (found == NO_MEASURE)
        return element->dimension == 1 ? "has no length, or one that cannot be told from zero"
                                       : "has no area, or one that cannot be told from zero";
    return NULL;
}

nsd_status nsd_element_validate(nsd_element *element, nsd_message *message)
{
    const char *fault = find_fault(element);
    return fault == NULL ? NSD_OK : nsd_fail(message, NSD_INVALID, "%s", fault);
}
