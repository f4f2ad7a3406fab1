#include "solve/replay.h"

enum { MAX_POINTS = 50000 };

typedef struct {
    const nsd_cell *cell;
    int chart;
    double of_size, of_value;
} step;

struct nsd_replay {
    const nsd_decomposition *decomposition;
    nsd_plain_summer summer;
    step *steps;
    int step_count;
    double points;
    nsd_plain_outcome *planned, *charts; /* each chart before and after its sums */
    nsd_plain_outcome *coefficients;
};

static double double_of(nsd_bound a)
{
    return exp(bound_log(a));
}

static double modulus(const nsd_plain_outcome *a)
{
    return sqrt(a->re * a->re + a->im * a->im);
}

static bool add_chart(nsd_replay *replay, const nsd_plan *plan, int chart)
{
    replay->planned[chart].truncation = double_of(plan->expected.error);
    replay->steps =
        flint_realloc(replay->steps, (size_t)(replay->step_count + plan->cell_count + 1) * sizeof(step));
    for (int k = 0; k < plan->cell_count; k++) {
        const nsd_cell *cell = plan->cells[k];
        const nsd_rounding rate = nsd_rounding_of(cell);
        if (!(fabs(cell->fixed_phase.re) * double_of(plan->expected.setting.high) < 0.9 * NSD_PLAIN_ANGLE) ||
            fabs(bound_log(cell->forecast.mass)) > 200)
            return false;
        replay->steps[replay->step_count++] =
            (step){cell, chart, double_of(rate.of_size), double_of(rate.of_value)};
        replay->planned[chart].rounding += double_of(rate.fixed);
        replay->points += nsd_cell_points(cell);
    }
    return replay->points <= MAX_POINTS;
}

nsd_replay *nsd_replay_new(const nsd_plan *plans, const nsd_decomposition *decomposition)
{
    const size_t count = (size_t)decomposition->charts.count;
    nsd_replay *replay = flint_calloc(1, sizeof *replay);
    replay->decomposition = decomposition;
    replay->summer = nsd_widest_plain_summer();
    replay->planned = flint_calloc(2 * count + (size_t)decomposition->term_count, sizeof *replay->planned);
    replay->charts = replay->planned + count;
    replay->coefficients = replay->charts + count;
    bool fits = true;
    for (int k = 0; k < decomposition->charts.count && fits; k++)
        fits = add_chart(replay, &plans[k], k);
    nsd_constant coefficient = {0};
    for (int k = 0; k < decomposition->term_count && fits; k++) {
        nsd_constant_set(&coefficient, decomposition->terms[k].coefficient, 53);
        replay->coefficients[k] = (nsd_plain_outcome){coefficient.re, coefficient.im, 0, 0};
        fits = acb_is_zero(coefficient.ball) || fabs(bound_log(up_ball(coefficient.ball))) < 100;
    }
    acb_clear(coefficient.ball);
    if (fits)
        return replay;
    nsd_replay_free(replay);
    return NULL;
}

void nsd_replay_free(nsd_replay *replay)
{
    if (replay == NULL)
        return;
    flint_free(replay->steps);
    flint_free(replay->planned);
    flint_free(replay);
}

static nsd_plain_outcome product_of(const nsd_plain_outcome *a, const nsd_plain_outcome *b)
{
    const double a_size = modulus(a);
    const double b_most = modulus(b) + b->truncation + b->rounding;
    return (nsd_plain_outcome){a->re * b->re - a->im * b->im, a->re * b->im + a->im * b->re,
                               a_size * b->truncation + b_most * a->truncation,
                               a_size * b->rounding + b_most * (a->rounding + 0x1p-52 * a_size)};
}

nsd_plain_outcome nsd_replay_sum(nsd_replay *replay, const nsd_constant *omega, const nsd_caller *caller,
                                 nsd_work *work)
{
    const nsd_decomposition *decomposition = replay->decomposition;
    for (int k = 0; k < decomposition->charts.count; k++)
        replay->charts[k] = replay->planned[k];
    for (const step *s = replay->steps; s < replay->steps + replay->step_count; s++) {
        const nsd_task task = {s->cell, omega, 0, s->cell->axes[0].kept, caller, work, NULL, NULL};
        const nsd_plain_sum sum = replay->summer(&task);
        nsd_plain_outcome *chart = &replay->charts[s->chart];
        chart->re += sum.re;
        chart->im += sum.im;
        chart->rounding += s->of_size * sum.size + s->of_value * sqrt(sum.re * sum.re + sum.im * sum.im);
    }
    work->evaluations += (long long)replay->points;
    nsd_plain_outcome total = {0};
    for (int k = 0; k < decomposition->term_count; k++) {
        nsd_plain_outcome term = replay->coefficients[k];
        for (int j = 0; j < decomposition->terms[k].count; j++)
            term = product_of(&term, &replay->charts[decomposition->terms[k].factors[j]]);
        total = (nsd_plain_outcome){total.re + term.re, total.im + term.im,
                                    total.truncation + term.truncation, total.rounding + term.rounding};
    }
    return total;
}
