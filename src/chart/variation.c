#include "chart/variation.h"

#include "expr/constant.h"
#include "expr/quick.h"
#include "problem/source.h"

#include <limits.h>
#include <string.h>

/* In radians, and in e-folds. Legs pay only where the phase moves by more than their length. */
static const double MANY_WAVES = 100;
static const double MUCH_GROWTH = 8;
static const double RIVALRY = 0.6;

/* A fraction t of an infinite range stands for the distance t / (1 - t), in units of this and its lower end.
 */
static const double OPEN_UNIT = 4;

/* Fractions of a range, as the logarithm to the base 2 of t / (1 - t). */
enum { NEAR_END = 40, FAR_OUT = 100, FARTHEST = 1000 };

typedef struct {
    int dimension;
    nsd_pair lower[NSD_MAX_DIMENSION];
    double width[NSD_MAX_DIMENSION];
    unsigned open, two_way; /* the latter are infinite downwards too */
} sampled_box;

nsd_extent nsd_extent_of(const nsd_chart *chart)
{
    nsd_extent extent = {.domain = chart->domain};
    memcpy(extent.lower, chart->lower, sizeof extent.lower);
    memcpy(extent.upper, chart->upper, sizeof extent.upper);
    return extent;
}

static nsd_pair pair_for(nsd_expr constant)
{
    const nsd_quick *quick = nsd_quick_value(constant);
    return isfinite(quick->error) ? quick->re : pair_of(nsd_constant_double(constant));
}

/* Either end may be NULL. */
static void set_range(sampled_box *box, int k, nsd_expr lower, nsd_expr upper)
{
    box->lower[k] = lower != NULL ? pair_for(lower) : upper != NULL ? pair_for(upper) : pair_of(0);
    box->width[k] = lower != NULL && upper != NULL ? pair_sub(pair_for(upper), box->lower[k]).high
                                                   : OPEN_UNIT + fabs(box->lower[k].high);
    box->width[k] *= lower == NULL && upper != NULL ? -1 : 1;
    box->open |= lower == NULL || upper == NULL ? nsd_bit(k) : 0;
    box->two_way |= lower == NULL && upper == NULL ? nsd_bit(k) : 0;
}

static void span_vertices(sampled_box *box, const nsd_domain *domain, int k)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int j = k; j < domain->count; j += domain->dimension) {
        least = fmin(least, pair_for(domain->numbers[j]).high);
        most = fmax(most, pair_for(domain->numbers[j]).high);
    }
    box->lower[k] = pair_of(least);
    box->width[k] = most - least;
}

static void span_about(sampled_box *box, int k, nsd_expr middle, nsd_expr radius)
{
    box->width[k] = 2 * pair_for(radius).high;
    box->lower[k] = pair_sub(pair_for(middle), pair_of(box->width[k] / 2));
}

static void span_domain(sampled_box *box, const nsd_domain *domain, int k)
{
    if (domain->shape == NSD_INTERVAL || domain->shape == NSD_BOX)
        set_range(box, k, domain->numbers[2 * k], domain->numbers[2 * k + 1]);
    else if (domain->shape == NSD_POLYGON || domain->shape == NSD_SIMPLEX)
        span_vertices(box, domain, k);
    else if (domain->shape == NSD_ELLIPSOID)
        span_about(box, k, domain->numbers[k], domain->numbers[domain->dimension + k]);
    else if (domain->radius != NULL)
        span_about(box, k, domain->centre[k], domain->radius);
    else
        set_range(box, k, domain->centre[k], NULL);
    box->lower[k] = pair_sub(box->lower[k], pair_for(domain->centre[k]));
}

static sampled_box box_of(const nsd_extent *extent)
{
    sampled_box box = {.dimension = extent->domain->dimension};
    /* A star's radius is taken at these angles. */
    for (int k = 0; k < NSD_MARKS && extent->domain->radius != NULL; k++)
        nsd_set_mark(extent->domain->radius->graph, k, pair_of(0.3));
    for (int k = 0; k < box.dimension; k++)
        if (extent->lower[0] != NULL)
            set_range(&box, k, extent->lower[k], extent->upper[k]);
        else
            span_domain(&box, extent->domain, k);
    return box;
}

/* Of the range's width. */
static double fraction_at(double place, bool open)
{
    return open ? exp2(place) : place == 0 ? 0.5 : 1 / (1 + exp2(-place));
}

static nsd_pair point_at(const sampled_box *box, int k, double place)
{
    if (nsd_has(box->two_way, k))
        return pair_add(box->lower[k], pair_of(box->width[k] * (exp2(place) - exp2(-place)) + 0.37));
    return pair_add(box->lower[k], pair_of(box->width[k] * fraction_at(place, nsd_has(box->open, k))));
}

typedef struct {
    double re, im;
} sample;

/* Not finite where there is no value. */
static sample value_at(const sampled_box *box, nsd_expr e, const double *places)
{
    if (e->variables >> NSD_MARKS == 0) {
        for (unsigned left = e->variables; left != 0; left &= left - 1)
            nsd_set_mark(e->graph, __builtin_ctz(left),
                         point_at(box, __builtin_ctz(left), places[__builtin_ctz(left)]));
        const nsd_quick *quick = nsd_quick_value(e);
        if (isfinite(quick->error))
            return (sample){quick->re.high, quick->im};
    }
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr value = point + NSD_VARIABLES;
    for (int k = 0; k < box->dimension; k++)
        acb_set_d(point + k, point_at(box, k, places[k]).high);
    nsd_evaluate_ball(value, e, point, 128);
    sample found = {NAN, NAN};
    if (acb_is_finite(value))
        found = (sample){arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR),
                         arf_get_d(arb_midref(acb_imagref(value)), ARF_RND_NEAR)};
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return found;
}

/* Of each part, over two corners, two mixed ones and two inner points. Infinite if a sample has no value. */
static sample variation_of(const sampled_box *box, nsd_expr e, bool nearby)
{
    static const double patterns[][3] = {{-NEAR_END, -NEAR_END, -NEAR_END},
                                         {NEAR_END, NEAR_END - 1, NEAR_END - 2},
                                         {0.31, -0.77, 0.53},
                                         {-1.43, 1.19, -0.61},
                                         {NEAR_END, -NEAR_END, 0.2},
                                         {-NEAR_END, NEAR_END, NEAR_END}};
    sample least = {INFINITY, INFINITY};
    sample most = {-INFINITY, -INFINITY};
    for (int j = 0; j < ((e->variables & (e->variables - 1)) != 0 ? 6 : 4); j++) {
        double places[NSD_MAX_DIMENSION];
        for (int k = 0; k < box->dimension; k++) {
            places[k] = patterns[j][k % 3];
            const bool far =
                nsd_has(box->open, k) && (places[k] > 2 || (nsd_has(box->two_way, k) && places[k] < -2));
            places[k] = !far ? places[k] : copysign(nearby ? 0.1 * (k + 1) : FAR_OUT - k, places[k]);
        }
        const sample value = value_at(box, e, places);
        if (!isfinite(value.re + value.im))
            return (sample){e->kind == NSD_IMAGINARY ? 0 : INFINITY, e->kind == NSD_REAL ? 0 : INFINITY};
        least = (sample){fmin(least.re, value.re), fmin(least.im, value.im)};
        most = (sample){fmax(most.re, value.re), fmax(most.im, value.im)};
    }
    return (sample){most.re - least.re, most.im - least.im};
}

typedef struct {
    nsd_extent extent;
    nsd_expr e, rival;
    int variable;
    double least;
} query;

static long behaviour(void *data)
{
    const query *q = data;
    const sampled_box box = box_of(&q->extent);
    const sample moved = variation_of(&box, q->e, q->extent.nearby);
    const double many = q->rival != NULL ? RIVALRY * variation_of(&box, q->rival, true).im : MANY_WAVES;
    return (moved.im > many ? NSD_WAVES : 0) + (moved.re > MUCH_GROWTH ? NSD_GROWS : 0);
}

nsd_expr nsd_at_rough_omega(nsd_expr e)
{
    const nsd_input_set omega = nsd_input_bit(NSD_INPUT_OMEGA);
    nsd_expr rest = (e->inputs & omega) != 0 ? nsd_div(e, nsd_input(e->graph, NSD_INPUT_OMEGA)) : NULL;
    return rest != NULL && (rest->inputs & omega) == 0
               ? nsd_mul(rest, nsd_input(e->graph, NSD_INPUT_ROUGH_OMEGA))
               : e;
}

unsigned nsd_behaviour_of(const nsd_extent *extent, nsd_expr exponent, nsd_expr rival)
{
    query q = {.extent = *extent, .e = nsd_at_rough_omega(exponent), .rival = rival};
    return nsd_is_constant(exponent) ? 0 : (unsigned)nsd_ask(exponent->graph, behaviour, &q, sizeof q);
}

/* On three lines of the other variables. */
static bool is_large_at(const sampled_box *box, const query *q, double place)
{
    static const double lines[] = {0, -5, 5};
    const bool alone = q->variable < 0 || q->e->variables == nsd_bit(q->variable);
    for (int j = 0; j < (alone ? 1 : 3); j++) {
        double places[NSD_MAX_DIMENSION];
        for (int k = 0; k < box->dimension; k++)
            places[k] = k == q->variable ? place : lines[j];
        const sample value = value_at(box, q->e, places);
        if (hypot(value.re, value.im) < q->least)
            return false;
    }
    return true;
}

/* Next to an end, a root of a difference such as 1 - (1 - u)^2 has no quick value. */
static bool is_known_at(const sampled_box *box, const query *q, double place)
{
    double places[NSD_MAX_DIMENSION] = {0};
    places[q->variable] = place;
    const sample value = value_at(box, q->e, places);
    return !isnan(value.re) && !isnan(value.im);
}

static long is_large(void *data)
{
    const query *q = data;
    const sampled_box box = box_of(&q->extent);
    return is_large_at(&box, q, 0);
}

bool nsd_is_large_inside(const nsd_chart *chart, nsd_expr e, double least)
{
    query q = {.extent = nsd_extent_of(chart), .e = e, .variable = -1, .least = least};
    return nsd_ask(e->graph, is_large, &q, sizeof q) != 0;
}

/* In halves, so that it is whole. A range that starts at an earlier answer must not give that again. */
static long place_of_passing(void *data)
{
    const query *q = data;
    const sampled_box box = box_of(&q->extent);
    const long last = nsd_has(box.open, q->variable) ? FAR_OUT : NEAR_END;
    long before = nsd_is_zero(q->extent.lower[q->variable]) ? -FARTHEST : -NEAR_END;
    while (before < -NEAR_END && !is_known_at(&box, q, (double)before))
        before = before * 3 / 4;
    const bool starts_large = is_large_at(&box, q, (double)before);
    long after = before;
    while (after < last && is_large_at(&box, q, (double)after) == starts_large) {
        before = after;
        after = FLINT_MIN(last, after + FLINT_MAX(1, FLINT_ABS(after) / 2));
    }
    if (is_large_at(&box, q, (double)after) == starts_large)
        return LONG_MAX;
    for (before *= 2, after *= 2; after - before > 1;) {
        const long middle = before + (after - before) / 2;
        *(is_large_at(&box, q, (double)middle / 2) == starts_large ? &before : &after) = middle;
    }
    return after;
}

nsd_expr nsd_where_passing(const nsd_chart *chart, nsd_expr e, int variable, double least)
{
    query q = {.extent = nsd_extent_of(chart), .e = e, .variable = variable, .least = least};
    const long place = nsd_ask(e->graph, place_of_passing, &q, sizeof q);
    if (place == LONG_MAX)
        return NULL;
    nsd_expr lower = chart->lower[variable];
    nsd_expr upper = chart->upper[variable];
    nsd_expr width = upper != NULL ? nsd_sub(upper, lower)
                                   : nsd_add(nsd_abs(lower), nsd_exact_double(e->graph, OPEN_UNIT));
    return nsd_add(lower,
                   nsd_mul(width, nsd_exact_double(e->graph, fraction_at((double)place / 2, upper == NULL))));
}
