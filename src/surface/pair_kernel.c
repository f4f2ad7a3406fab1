#include "surface/pair_kernel.h"

#include "expr/calculus.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "expr/quick.h"

#include <math.h>

/* No integrand of a pair uses this variable. */
enum { SPARE = NSD_MAX_DIMENSION - 1, MOST_DEGREE = 9, BEARABLE_FOLDS = 3 };

static unsigned bits(int first, int count)
{
    return ((1U << (unsigned)count) - 1) << (unsigned)first;
}

/* The variables that the offset does not fix. */
static unsigned free_symbols(void)
{
    return bits(NSD_U, 2) | bits(NSD_U + NSD_SECOND, 2) | bits(NSD_OTHER_POINT, 3);
}

/* The rule keeps each part's degree as a rational, and NSD_NO_DEGREE for none or a high one. */
static nsd_expr degree_rule(nsd_rewriter *self, nsd_expr e)
{
    const unsigned moving = *(const unsigned *)self->data;
    if ((e->variables & moving) == 0 || e->operation == NSD_VARIABLE)
        return nsd_integer(e->graph, (e->variables & moving) != 0);
    const bool is_sum = e->operation == NSD_SUM;
    long long degree = is_sum || e->operation == NSD_PRODUCT ? 0 : NSD_NO_DEGREE;
    for (int k = 0; k < e->count && degree != NSD_NO_DEGREE; k++) {
        const slong own = fmpz_get_si(fmpq_numref(&nsd_rewrite(self, e->operands[k].node)->value));
        const nsd_ratio power = is_sum || own == 0 ? nsd_whole(1) : e->operands[k].exponent;
        if (own == NSD_NO_DEGREE || power.den != 1 || power.num < 0 || power.num > MOST_DEGREE)
            degree = NSD_NO_DEGREE;
        else
            degree = is_sum ? FLINT_MAX(degree, own) : degree + own * power.num;
    }
    return nsd_integer(e->graph, degree > MOST_DEGREE ? NSD_NO_DEGREE : (slong)degree);
}

static int degree_in(nsd_expr e, unsigned moving)
{
    return (int)fmpz_get_si(fmpq_numref(&nsd_rewrite_with(degree_rule, &moving, e)->value));
}

static void set_free_symbols(nsd_expr values[NSD_SYMBOLS], const nsd_pair_polytope *polytope,
                             const nsd_pair_point *point)
{
    for (int which = 0; which < 2; which++)
        nsd_pair_parameters(values + NSD_U + (size_t)which * NSD_SECOND, &polytope->elements[which],
                            point->at[which]);
    const nsd_vector other = nsd_pair_position(&polytope->elements[1], point->at[1]);
    for (int k = 0; k < polytope->space; k++)
        values[NSD_OTHER_POINT + k] = other.at[k];
}

/* Lemma "fibres". */
int nsd_pair_degree(const nsd_pair_kernel *kernel, const nsd_pair_point *const *points, int count)
{
    const nsd_sheet_request *request = kernel->request;
    if (!kernel->polytope->flat || kernel->degree == 0)
        return kernel->polytope->flat ? 0 : NSD_NO_DEGREE;
    nsd_graph *graph = kernel->polytope->graph;
    nsd_expr first[NSD_SYMBOLS] = {NULL};
    set_free_symbols(first, kernel->polytope, points[0]);
    unsigned moving = 0;
    for (int j = 1; j < count; j++) {
        nsd_expr moved[NSD_SYMBOLS] = {NULL};
        set_free_symbols(moved, kernel->polytope, points[j]);
        for (int k = 0; k < NSD_SYMBOLS; k++) {
            if (moved[k] == NULL)
                continue;
            nsd_expr step = nsd_pair_tidy(nsd_sub(moved[k], first[k]));
            moving |= nsd_is_zero(step) ? 0 : bits(k, 1);
            moved[k] = nsd_add(nsd_variable(graph, k), nsd_mul(step, nsd_variable(graph, SPARE)));
        }
        if (!nsd_vanishes(nsd_sub(nsd_substitute_symbols(request->phase, moved), request->phase)))
            return NSD_NO_DEGREE;
    }
    return degree_in(request->amplitude, moving);
}

nsd_expr nsd_pair_height(const nsd_pair_kernel *kernel, const nsd_pair_point *point, int which)
{
    const nsd_pair_polytope *polytope = kernel->polytope;
    const nsd_element *element = &polytope->elements[which];
    const nsd_vector normal = nsd_element_normal(element);
    nsd_expr volume = nsd_pair_tidy(nsd_dot(&point->offset, &normal, polytope->space));
    return nsd_is_zero(volume) ? volume : nsd_div(volume, nsd_length(&normal, polytope->space));
}

static void set_normals(nsd_expr values[NSD_SYMBOLS], const nsd_pair_kernel *kernel)
{
    for (int which = 0; which < 2; which++)
        for (int k = 0; k < kernel->polytope->space; k++)
            values[NSD_NORMAL + which * NSD_SECOND + k] = kernel->normals[which].at[k];
}

static nsd_expr value_at(nsd_expr e, const nsd_pair_kernel *kernel, const nsd_pair_point *point)
{
    nsd_expr values[NSD_SYMBOLS] = {NULL};
    set_normals(values, kernel);
    if ((e->variables & free_symbols()) != 0)
        set_free_symbols(values, kernel->polytope, point);
    for (int which = 0; which < 2; which++)
        if (nsd_depends_on(e, NSD_HEIGHT + which * NSD_SECOND))
            values[NSD_HEIGHT + which * NSD_SECOND] = nsd_pair_height(kernel, point, which);
    for (int k = 0; k < kernel->polytope->space; k++)
        values[k] = point->offset.at[k];
    values[NSD_DISTANCE] = nsd_sqrt(point->square);
    return nsd_substitute_symbols(e, values);
}

/* ---- What guides the choices ---- */

static bool is_plain_power(nsd_expr e)
{
    nsd_expr r = nsd_variable(e->graph, NSD_DISTANCE);
    return nsd_is_constant(nsd_div(e, nsd_power(r, nsd_explicit_power(e, NSD_DISTANCE))));
}

static bool is_tame_step(nsd_expr e)
{
    const nsd_function *function = e->function;
    bool tame = e->operation != NSD_CALLER;
    if (function != NULL &&
        (function->critical != NULL || function->cut != NULL || nsd_has_trait(e, NSD_PIECEWISE)))
        tame = is_plain_power(nsd_argument(e));
    for (int k = 0; k < e->count && e->operation == NSD_PRODUCT; k++)
        if (e->operands[k].exponent.num < 0 || e->operands[k].exponent.den != 1)
            tame = tame && is_plain_power(e->operands[k].node);
    return tame;
}

static void add_exponent(nsd_pair_kernel *kernel, nsd_expr e)
{
    if (!nsd_is_constant(e) && kernel->exponent_count < NSD_MOST_EXPONENTS)
        kernel->exponents[kernel->exponent_count++] = e;
}

static void survey(nsd_pair_kernel *kernel, nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    for (int k = 0; k < parts.count; k++) {
        nsd_expr part = parts.items[k];
        if (nsd_is_constant(part))
            continue;
        kernel->is_tame = kernel->is_tame && is_tame_step(part);
        if (part->operation == NSD_EXP)
            add_exponent(kernel, nsd_argument(part));
        else if (part->function != NULL && part->operation != NSD_LOG && nsd_argument(part)->kind == NSD_REAL)
            add_exponent(kernel, nsd_mul(nsd_imaginary_unit(e->graph), nsd_argument(part)));
    }
    nsd_list_clear(&parts);
}

static bool has_height(const nsd_pair_kernel *kernel, int which)
{
    const nsd_pair_polytope *polytope = kernel->polytope;
    bool found = false;
    for (int c = 0; c < polytope->corner_count && !found; c++)
        found = !nsd_is_zero(nsd_pair_height(kernel, &polytope->corners[c], which));
    return found;
}

static double order_of(const nsd_pair_kernel *kernel, nsd_expr e)
{
    nsd_graph *graph = e->graph;
    nsd_expr values[NSD_SYMBOLS] = {NULL};
    for (int k = 0; k < NSD_SYMBOLS; k++) {
        const bool is_height = k == NSD_HEIGHT || k == NSD_HEIGHT + NSD_SECOND;
        if (!nsd_depends_on(e, k) || (k > NSD_DISTANCE && !is_height))
            continue;
        values[k] = is_height && !has_height(kernel, k != NSD_HEIGHT)
                        ? nsd_integer(graph, 0)
                        : nsd_mul(nsd_variable(graph, k), nsd_variable(graph, SPARE));
    }
    const nsd_leading leading = nsd_find_leading(nsd_substitute_symbols(e, values), SPARE);
    return leading.essential || leading.wild || leading.power.den == 0 ? -INFINITY
                                                                       : nsd_ratio_double(leading.power);
}

nsd_pair_kernel nsd_pair_kernel_of(const nsd_sheet_request *request, const nsd_pair_polytope *polytope)
{
    nsd_graph *graph = polytope->graph;
    nsd_pair_kernel kernel = {
        .request = request, .polytope = polytope, .density = nsd_integer(graph, 1), .degree = NSD_NO_DEGREE};
    for (int which = 0; which < 2; which++) {
        const nsd_element *element = &polytope->elements[which];
        for (int j = 0; j < element->dimension; j++)
            kernel.density = nsd_mul(kernel.density, nsd_sub(element->upper[j], element->lower[j]));
        if (!polytope->flat)
            continue;
        const nsd_vector normal = nsd_element_normal(element);
        nsd_expr length = nsd_length(&normal, polytope->space);
        kernel.normals[which] = nsd_vector_times(&normal, nsd_power(length, nsd_whole(-1)), polytope->space);
        kernel.density = nsd_mul(kernel.density, length);
    }
    if (!polytope->flat)
        return kernel;
    if ((request->phase->variables & free_symbols()) == 0)
        kernel.degree = degree_in(request->amplitude, free_symbols());
    nsd_expr values[NSD_SYMBOLS] = {NULL};
    set_normals(values, &kernel);
    nsd_expr amplitude = nsd_substitute_symbols(request->amplitude, values);
    nsd_expr phase = nsd_substitute_symbols(request->phase, values);
    add_exponent(&kernel, nsd_mul(nsd_mul(nsd_imaginary_unit(graph), request->omega), phase));
    kernel.is_tame = true;
    survey(&kernel, amplitude);
    survey(&kernel, phase);
    kernel.order = order_of(&kernel, phase) < 0 ? -INFINITY : order_of(&kernel, amplitude);
    return kernel;
}

/* ---- Lemma "existence" ---- */

enum { VALUE_BITS = 256 };

static bool has_singular_function(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool found = false;
    for (int k = 0; k < parts.count && !found; k++) {
        const nsd_function *function = parts.items[k]->function;
        found = !nsd_is_constant(parts.items[k]) && function != NULL &&
                (function->critical != NULL || function->cut != NULL);
    }
    nsd_list_clear(&parts);
    return found;
}

/* With any other exponent, a power is the exponential of a logarithm, which shows no order. */
static bool is_ratio(nsd_expr e)
{
    nsd_ratio ratio;
    return e->operation == NSD_RATIONAL && nsd_get_ratio(&ratio, e);
}

/* For a function in a tame integrand: it has a value where r > 0, and the order shows how it grows at 0. */
static bool shows_its_growth(nsd_expr e)
{
    const nsd_function *function = e->function;
    for (int k = 0; k < e->count; k++)
        if (has_singular_function(e->operands[k].node) ||
            (k > 0 && function->at_zero != NULL && !is_ratio(e->operands[k].node)))
            return false;
    if (function->critical == NULL && function->cut == NULL)
        return !nsd_has_trait(e, NSD_OF_REALS) || nsd_is_surely_real(nsd_argument(e));
    nsd_expr critical = function->critical != NULL ? function->critical(nsd_argument(e)) : NULL;
    return (e->operation == NSD_LOG || function->at_zero != NULL) &&
           (critical == NULL || is_plain_power(critical)) &&
           (function->cut == NULL || is_plain_power(function->cut(nsd_argument(e))));
}

/* A part that has no value anywhere, such as 1 over a zero in disguise, must not cancel either. */
static long has_a_value(void *data)
{
    acb_ptr point = _acb_vec_init(NSD_SYMBOLS + 1);
    for (int k = 0; k < NSD_SYMBOLS; k++)
        acb_set_d(point + k, 0.3183 + 0.0137 * k);
    nsd_evaluate_ball(point + NSD_SYMBOLS, *(nsd_expr *)data, point, VALUE_BITS);
    const bool finite = acb_is_finite(point + NSD_SYMBOLS);
    _acb_vec_clear(point, NSD_SYMBOLS + 1);
    return finite;
}

static bool has_values(const nsd_pair_kernel *kernel, nsd_expr e)
{
    nsd_expr values[NSD_SYMBOLS] = {NULL};
    set_normals(values, kernel);
    e = nsd_substitute_symbols(e, values);
    return nsd_ask(e->graph, has_a_value, &e, sizeof(nsd_expr)) != 0;
}

static bool order_is_bound(const nsd_pair_kernel *kernel)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, kernel->request->amplitude);
    bool is_bound = kernel->is_tame && !has_singular_function(kernel->request->phase);
    for (int k = 0; k < parts.count && is_bound; k++)
        is_bound = parts.items[k]->function == NULL || nsd_is_constant(parts.items[k]) ||
                   shows_its_growth(parts.items[k]);
    nsd_list_clear(&parts);
    return is_bound;
}

bool nsd_pair_may_cancel(const nsd_pair_kernel *kernel, nsd_pair_polytope *polytope)
{
    if (!polytope->flat || (kernel->request->amplitude->variables & free_symbols()) == 0)
        return false;
    if (!order_is_bound(kernel) || !has_values(kernel, kernel->request->amplitude) ||
        !has_values(kernel, kernel->request->phase))
        return true;
    if (kernel->order + nsd_pair_rank(polytope, 0) > 0)
        return false;
    return !nsd_is_positive(nsd_pair_foot(polytope, 0)->square) || polytope->doubtful;
}

typedef struct {
    nsd_expr changes[NSD_MOST_EXPONENTS * NSD_PAIR_CORNERS];
    int count;
    int least, most;
} race;

static long octaves_of(void *data)
{
    const race *own = data;
    double most = 0;
    for (int k = 0; k < own->count; k++) {
        const nsd_quick *change = nsd_quick_value(own->changes[k]);
        const double size = hypot(change->re.high, change->im);
        most = fmax(most, isnan(size) ? INFINITY : size);
    }
    return (long)fmin(own->most, fmax(own->least, ceil(log2(most))));
}

int nsd_pair_octaves(const nsd_pair_kernel *kernel, const nsd_pair_point *const *points, int count, int least,
                     int most)
{
    race own = {.least = least, .most = most};
    for (int j = 0; j < kernel->exponent_count; j++) {
        nsd_expr start = value_at(kernel->exponents[j], kernel, points[0]);
        for (int k = 1; k < count; k++)
            own.changes[own.count++] = nsd_sub(value_at(kernel->exponents[j], kernel, points[k]), start);
    }
    return (int)nsd_ask(kernel->polytope->graph, octaves_of, &own, sizeof own);
}

bool nsd_pair_grows(const nsd_pair_kernel *kernel, const nsd_pair_point *from, const nsd_pair_point *to)
{
    bool grows = false;
    for (int j = 0; j < kernel->exponent_count && !grows; j++) {
        nsd_expr e = kernel->exponents[j];
        grows = e->kind != NSD_IMAGINARY &&
                nsd_looks_less(nsd_integer(e->graph, BEARABLE_FOLDS),
                               nsd_sub(value_at(e, kernel, to), value_at(e, kernel, from)));
    }
    return grows;
}
