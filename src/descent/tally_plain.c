#include "descent/tally.h"

#include "expr/quick.h"
#include "problem/source.h"

typedef nsd_plain_value value;
typedef double size;
typedef nsd_plain_outcome outcome;

#define YIELD plain
#define SIZE_ZERO 0.0

static inline size size_add(size a, size b)
{
    return a + b;
}

static inline size size_mul(size a, size b)
{
    return a * b;
}

static inline size size_of(const value *a)
{
    return sqrt(a->re * a->re + a->im * a->im);
}

static inline void value_zero(value *z)
{
    *z = (value){0, 0};
}

static inline void value_add(value *z, const value *a, slong prec)
{
    (void)prec;
    *z = (value){z->re + a->re, z->im + a->im};
}

static inline void value_mul(value *z, const value *a, slong prec)
{
    (void)prec;
    *z = (value){z->re * a->re - z->im * a->im, z->re * a->im + z->im * a->re};
}

static inline void value_conjugate_if(bool wanted, value *z)
{
    z->im = wanted ? -z->im : z->im;
}

static inline size settle(const value *z, size multiplied)
{
    (void)z;
    return 0x1p-52 * multiplied;
}

#include "descent/tally_template.h"

/* Sizes whose squares doubles still hold, in any part of a product. The first is a logarithm. */
static const double CELL_RANGE = 200;
static const double LARGEST_COEFFICIENT = 1e43;
static const double LARGEST_TOTAL = 1e150;

struct nsd_plain_tally {
    const nsd_decomposition *decomposition;
    outcome *charts;
    value *coefficients, *products;
};

static double double_of(nsd_bound a)
{
    return mag_get_d(&a);
}

/* A cell that is far smaller than the others of its chart may underflow. */
static bool cells_fit(const nsd_plan *plan, int most_factors)
{
    nsd_bound mass = NSD_ZERO;
    double phase = 0;
    for (int k = 0; k < plan->cell_count; k++) {
        const double own = fabs(plan->cells[k]->fixed_phase.re);
        phase = own <= phase || isnan(phase) ? phase : own;
        mass = bound_max(mass, plan->cells[k]->forecast.mass);
    }
    return plan->cell_count == 0 || (phase * double_of(plan->expected.setting.high) < 0.9 * NSD_PLAIN_ANGLE &&
                                     fabs(bound_log(mass)) <= CELL_RANGE / most_factors);
}

/* Not a number if it is out of range, or not known to a double's digits. */
static value plain_coefficient(nsd_expr e)
{
    const nsd_quick *c = nsd_quick_value(e);
    const double scale = fabs(c->re.high) + fabs(c->im);
    const bool fits = scale == 0 || (scale < LARGEST_COEFFICIENT && scale > 1 / LARGEST_COEFFICIENT);
    return (value){fits && c->error <= 0x1p-49 * scale ? c->re.high : NAN, c->im};
}

nsd_plain_tally *nsd_plain_tally_new(nsd_schedule *schedule, const nsd_decomposition *decomposition)
{
    const size_t terms = (size_t)decomposition->term_count;
    nsd_plain_tally *tally = flint_malloc(sizeof *tally);
    *tally = (nsd_plain_tally){decomposition, flint_malloc((size_t)schedule->plan_count * sizeof(outcome)),
                               flint_malloc(terms * sizeof(value)), flint_malloc(terms * sizeof(value))};
    int most_factors = 1;
    for (size_t k = 0; k < terms; k++)
        most_factors = FLINT_MAX(most_factors, decomposition->terms[k].count);
    bool fits = true;
    for (int k = 0; k < schedule->plan_count && fits; k++)
        fits = cells_fit(&schedule->plans[k], most_factors);
    for (size_t k = 0; k < terms && fits; k++) {
        tally->coefficients[k] = plain_coefficient(decomposition->terms[k].coefficient);
        fits = !isnan(tally->coefficients[k].re);
    }
    if (!fits) {
        nsd_plain_tally_free(tally);
        return NULL;
    }
    for (nsd_job *job = schedule->jobs; job < schedule->jobs + schedule->count; job++) {
        job->plain.truncation = double_of(job->wide.truncation);
        job->plain.of_size = double_of(job->wide.of_size);
        job->plain.of_value = double_of(job->wide.of_value);
        job->plain.fixed = double_of(job->wide.fixed);
    }
    schedule->plain = true;
    return tally;
}

void nsd_plain_tally_free(nsd_plain_tally *tally)
{
    if (tally == NULL)
        return;
    flint_free(tally->charts);
    flint_free(tally->coefficients);
    flint_free(tally->products);
    flint_free(tally);
}

nsd_plain_outcome nsd_plain_tally_add_up(nsd_plain_tally *tally, const nsd_schedule *schedule)
{
    const nsd_decomposition *decomposition = tally->decomposition;
    /* Omega is the one input that may have changed. */
    for (int k = 0; k < decomposition->term_count; k++) {
        nsd_expr coefficient = decomposition->terms[k].coefficient;
        tally->products[k] = (coefficient->inputs & nsd_input_bit(NSD_INPUT_OMEGA)) != 0
                                 ? plain_coefficient(coefficient)
                                 : tally->coefficients[k];
    }
    collect(tally->charts, schedule);
    outcome sum;
    const size scale =
        add_up(&sum, tally->products, tally->charts, decomposition, 53) + sum.truncation + sum.rounding;
    if (!(scale < LARGEST_TOTAL && scale > 1 / LARGEST_TOTAL))
        sum.value->re = NAN;
    return sum;
}

const nsd_plain_outcome *nsd_plain_tally_chart(const nsd_plain_tally *tally, int chart)
{
    return &tally->charts[chart];
}
