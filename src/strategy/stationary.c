/* A stationary point of a smooth phase serves the fans better than the declared centre does. */
#include "strategy/table.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/zeros.h"

#include <math.h>
#include <string.h>

enum { STARTS = 5, MAX_STEPS = 70, PREC = 100 };

typedef struct {
    int dimension;
    nsd_expr gradient[NSD_MAX_DIMENSION], hessian[NSD_MAX_DIMENSION][NSD_MAX_DIMENSION];
    double low[NSD_MAX_DIMENSION], high[NSD_MAX_DIMENSION]; /* the domain's box, as offsets */
} search;

static void find_box(search *s, const nsd_domain *domain)
{
    const int n = s->dimension;
    for (int k = 0; k < n; k++) {
        s->low[k] = INFINITY;
        s->high[k] = -INFINITY;
    }
    for (int j = 0; j < domain->count; j++) {
        const int k = domain->shape == NSD_BOX ? j / 2 : j % n;
        double x = nsd_constant_double(domain->numbers[j]);
        if (domain->shape == NSD_ELLIPSOID)
            x = nsd_constant_double(domain->numbers[k]) +
                (j < n ? -1 : 1) * nsd_constant_double(domain->numbers[n + k]);
        x -= nsd_constant_double(domain->centre[k]);
        s->low[k] = fmin(s->low[k], x);
        s->high[k] = fmax(s->high[k], x);
    }
}

static void set_middle(arb_t out, nsd_expr e, acb_ptr point)
{
    nsd_evaluate_ball(point + NSD_VARIABLES, e, point, PREC);
    arb_get_mid_arb(out, acb_realref(point + NSD_VARIABLES));
}

/* The gradient goes into the first column of its matrix. */
static void evaluate(arb_mat_t hessian, arb_mat_t gradient, const search *s, const double *x)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    for (int k = 0; k < s->dimension; k++)
        acb_set_d(point + k, x[k]);
    for (int j = 0; j < s->dimension; j++) {
        set_middle(arb_mat_entry(gradient, j, 0), s->gradient[j], point);
        for (int k = 0; k < s->dimension; k++)
            set_middle(arb_mat_entry(hessian, j, k), s->hessian[j][k], point);
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
}

/* One step of Newton's method. Returns its length over the box's, or NaN. */
static double newton_step(const search *s, double *x)
{
    const int n = s->dimension;
    arb_mat_t hessian;
    arb_mat_t step;
    arb_mat_init(hessian, n, n);
    arb_mat_init(step, n, 1);
    evaluate(hessian, step, s, x);
    double length = arb_mat_is_zero(step) || arb_mat_approx_solve(step, hessian, step, PREC) ? 0 : NAN;
    for (int k = 0; k < n; k++) {
        const double change = arf_get_d(arb_midref(arb_mat_entry(step, k, 0)), ARF_RND_NEAR);
        x[k] -= change;
        length += fabs(change) / (s->high[k] - s->low[k]);
    }
    arb_mat_clear(hessian);
    arb_mat_clear(step);
    return length;
}

/* The first start is the centre. */
static bool converges_inside(const search *s, double *x, int start)
{
    for (int k = 0; k < s->dimension; k++)
        x[k] = start == 0
                   ? 0
                   : s->low[k] + (s->high[k] - s->low[k]) * fmod(0.53 + (start - 1) * (0.382 + 0.173 * k), 1);
    double length = 1;
    for (int step = 0; step < MAX_STEPS && length > 1e-13 && length < 30; step++)
        length = newton_step(s, x);
    bool inside = length < 1e-9;
    for (int k = 0; k < s->dimension; k++)
        inside = inside && x[k] >= s->low[k] && x[k] <= s->high[k];
    return inside;
}

/* About a point that is only close, the phase's slope along the rays would cancel. */
static bool is_exactly_stationary(nsd_expr *offset, const search *s, const double *x)
{
    nsd_expr point[NSD_VARIABLES] = {NULL};
    bool exact = true;
    for (int k = 0; k < s->dimension; k++) {
        point[k] = offset[k] =
            nsd_simple_fraction(s->gradient[0]->graph, x[k], 1e-11 * (s->high[k] - s->low[k]));
        exact = exact && point[k] != NULL;
    }
    for (int k = 0; k < s->dimension && exact; k++)
        exact = nsd_vanishes(nsd_substitute(s->gradient[k], point));
    return exact;
}

/* True if the Hessian is definite. */
static bool is_extremum(const search *s, const double *x)
{
    arb_mat_t hessian;
    arb_mat_t work;
    arb_mat_init(hessian, s->dimension, s->dimension);
    arb_mat_init(work, s->dimension, s->dimension);
    evaluate(hessian, work, s, x);
    if (arb_is_negative(arb_mat_entry(hessian, 0, 0)))
        arb_mat_neg(hessian, hessian);
    const bool definite = arb_mat_cho(work, hessian, PREC) != 0;
    arb_mat_clear(hessian);
    arb_mat_clear(work);
    return definite;
}

/* Finds the offset of a point in or near the domain where the phase is stationary, if it is a fraction.
   Returns false if it finds none, or if a box's own axes suit the phase better. */
static bool find_stationary_point(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_integrand *integrand)
{
    const nsd_domain *domain = integrand->domain;

    search s = {.dimension = domain->dimension};
    nsd_expr phase = nsd_without_distance(integrand->phase, s.dimension);
    bool curved = false;
    bool mixed = false;
    for (int j = 0; j < s.dimension; j++) {
        s.gradient[j] = nsd_derivative(phase, j);
        for (int k = 0; k < s.dimension; k++) {
            s.hessian[j][k] = nsd_derivative(s.gradient[j], k);
            curved |= !nsd_is_zero(s.hessian[j][k]);
            mixed |= j != k && !nsd_vanishes(s.hessian[j][k]);
        }
    }
    if (!(domain->shape == NSD_BOX ? mixed : curved))
        return false;
    find_box(&s, domain);
    double x[NSD_MAX_DIMENSION] = {0};
    int start = 0;
    while (start < STARTS && !converges_inside(&s, x, start))
        start++;
    return start < STARTS && is_exactly_stationary(offset, &s, x) &&
           (domain->shape != NSD_BOX || is_extremum(&s, x));
}

typedef struct {
    nsd_integrand integrand;
    nsd_expr offset[NSD_VARIABLES];
} finding;

/* The answer is a linear form with the offsets for its coefficients. */
static long stationary_point(void *data)
{
    finding *found = data;
    if (!find_stationary_point(found->offset, &found->integrand))
        return nsd_answer_of(NULL);
    nsd_graph *graph = found->integrand.phase->graph;
    nsd_expr form = nsd_integer(graph, 0);
    for (int k = 0; k < found->integrand.domain->dimension; k++)
        form = nsd_add(form, nsd_mul(found->offset[k], nsd_variable(graph, k)));
    return nsd_answer_of(form);
}

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    const nsd_integrand *integrand = traits->integrand;
    const nsd_domain *domain = integrand->domain;
    finding found = {.integrand = *integrand};
    if (!traits->bounded || domain->dimension == 1 || domain->shape == NSD_STAR || traits->keep_whole ||
        nsd_integrand_is_curved(integrand) || integrand->phase->variables == nsd_bit(NSD_DISTANCE) ||
        !nsd_integrand_is_smooth(integrand) ||
        nsd_ask(integrand->phase->graph, stationary_point, &found, sizeof found) == nsd_answer_of(NULL))
        return NSD_USELESS;
    /* If it is stationary for these values alone, they are unsuited. */
    nsd_expr phase = nsd_without_distance(integrand->phase, domain->dimension);
    for (int k = 0; k < domain->dimension && phase->inputs != 0; k++)
        (void)nsd_vanishes(nsd_substitute(nsd_derivative(phase, k), found.offset));
    memcpy(apex, found.offset, NSD_MAX_DIMENSION * sizeof(nsd_expr));
    return NSD_LIKELY;
}

const nsd_strategy nsd_by_stationary_point = {.name = "stationary point",
                                              .summary =
                                                  "polar coordinates about a stationary point of the phase",
                                              .applies = applies,
                                              .style = NSD_SIGNED_FANS};
