#include "descent/evaluate.h"

typedef enum { SUM, PROVE } job_kind;

typedef struct {
    job_kind kind;
    int plan, index;
    slong first, last;
    acb_t value;
    nsd_bound bound; /* an error, or the size of a sum */
} job;

typedef struct {
    nsd_plan *plans;
    const nsd_evaluation *how;
    nsd_summer summer;
    nsd_constant one;
    job *jobs;
    long count, capacity;
    job few[32];
    atomic_long done;
} schedule;

static void add_job(schedule *s, job_kind kind, int plan, int index, slong first, slong last)
{
    if (s->count == s->capacity) {
        job *jobs = flint_malloc(2 * (size_t)s->capacity * sizeof *jobs);
        for (long k = 0; k < s->count; k++)
            jobs[k] = s->jobs[k];
        if (s->jobs != s->few)
            flint_free(s->jobs);
        s->jobs = jobs;
        s->capacity *= 2;
    }
    s->jobs[s->count] = (job){.kind = kind, .plan = plan, .index = index, .first = first, .last = last};
    acb_init(s->jobs[s->count++].value);
}

static nsd_cell *cell_of(const schedule *s, const job *j)
{
    return s->plans[j->plan].cells[j->index];
}

static void load_cell(void *data, long k)
{
    schedule *s = data;
    const nsd_stop stop = {nsd_work_is_stopped, s->how->work};
    if (!nsd_cell_load(cell_of(s, &s->jobs[k]), s->how->mode, &stop))
        s->jobs[k].bound = NSD_INFINITY;
}

static void run_job(void *data, long k)
{
    schedule *s = data;
    const nsd_evaluation *how = s->how;
    job *j = &s->jobs[k];
    if (nsd_work_is_stopped(how->work)) {
        j->bound = NSD_INFINITY;
        acb_indeterminate(j->value);
    } else if (j->kind == PROVE) {
        j->bound = nsd_plan_prove(&s->plans[j->plan], j->index, how->omega, how->caller);
    } else {
        const nsd_cell *cell = cell_of(s, j);
        const nsd_task task = {cell,        cell->unit_frequency ? &s->one : how->omega,
                               j->first,    j->last,
                               how->caller, how->work,
                               how->visit,  how->visit_data};
        if (how->visit != NULL && j->first == 0)
            ++*how->visited_cell;
        s->summer(j->value, &j->bound, &task);
    }
    if (how->work->progress != NULL)
        nsd_work_report(how->work, how->first_fraction + (how->last_fraction - how->first_fraction) *
                                                             (double)(atomic_fetch_add(&s->done, 1) + 1) /
                                                             (double)s->count);
}

/* The cost of a point, in units of about a microsecond. */
static double point_cost(const nsd_cell *cell, nsd_mode mode)
{
    return mode == NSD_DOUBLE ? 0.02 : 2 + (double)cell->bits * (double)cell->bits / 1e5;
}

/* Returns false if a rule could not be had. `cost` is that of all the sums. */
static bool load_cells(schedule *s, int count, double *cost)
{
    bool loaded = true;
    *cost = 0;
    for (int c = 0; c < count; c++)
        for (int k = 0; k < s->plans[c].cell_count; k++) {
            const nsd_cell *cell = s->plans[c].cells[k];
            *cost += nsd_cell_points(cell) * point_cost(cell, s->how->mode);
            if (cell->axes[cell->axis_count - 1].rule == NULL)
                add_job(s, SUM, c, k, 0, 0);
        }
    nsd_work_share(s->how->work, *cost > 20000, s->count, load_cell, s);
    for (long k = 0; k < s->count; k++)
        loaded = loaded && bound_is_finite(s->jobs[k].bound);
    s->count = 0;
    return loaded;
}

static void schedule_plan(schedule *s, int c)
{
    const nsd_plan *plan = &s->plans[c];
    const nsd_mode mode = s->how->mode;
    for (int k = 0; k < plan->cell_count; k++) {
        const nsd_cell *cell = plan->cells[k];
        const slong nodes = cell->axes[0].kept;
        const double points = nsd_cell_points(cell);
        const double parts = fmin(64, fmax(1, points * point_cost(cell, mode) / 2000));
        const slong lanes = mode == NSD_DOUBLE ? 8 : 1;
        const slong step = ((slong)ceil((double)nodes / parts) + lanes - 1) / lanes * lanes;
        for (slong first = 0; first < nodes; first += step)
            add_job(s, SUM, c, k, first, FLINT_MIN(nodes, first + step));
        s->how->work->evaluations += (long long)points;
    }
    for (int k = 0; mode == NSD_CERTIFIED && k < plan->job_count; k++)
        add_job(s, PROVE, c, k, 0, 0);
}

/* The terms' rounding errors add up like a random walk, but for a part that all of them share. */
nsd_rounding nsd_rounding_of(const nsd_cell *cell)
{
    double walk = 1;
    for (int level = 0; level <= cell->phase_level && cell->axes[level].order == 0; level++)
        walk *= fmax(1, (double)cell->axes[level].kept / 2);
    double units = 8; /* of roundoff, in the weights and the factor outside the sum */
    for (int level = 0; level < cell->axis_count; level++)
        if (cell->axes[level].name.beta.den > 2 || cell->axes[level].order > 2)
            units += 64 * (1 + fabs(nsd_ratio_double(cell->axes[level].name.beta)));
    const nsd_bound noise =
        bound_shift(up_add(bound_from_log(cell->forecast.lost_bits * log(2)), up_of(units)), -cell->bits);
    return (nsd_rounding){
        up_mul(noise, up_of(0.3 / sqrt(walk))), bound_shift(noise, -2),
        up_add(cell->forecast.doubtful_mass, bound_shift(cell->forecast.noise_mass, -1 - cell->bits))};
}

static void collect(nsd_outcome *outcome, const schedule *s, job *j)
{
    if (j->kind != SUM) {
        outcome->truncation = up_add(outcome->truncation, j->bound); /* term: claims */
        return;
    }
    const nsd_cell *cell = cell_of(s, j);
    if (s->how->mode != NSD_CERTIFIED) {
        const nsd_rounding rate = nsd_rounding_of(cell);
        const nsd_bound shaken =
            up_add(up_mul(j->bound, rate.of_size), up_mul(up_ball(j->value), rate.of_value));
        outcome->rounding = up_add(outcome->rounding, j->first == 0 ? up_add(shaken, rate.fixed) : shaken);
    }
    acb_add(outcome->value, outcome->value, j->value, FLINT_MAX(cell->bits + 32, acb_bits(outcome->value)));
}

void nsd_evaluate_plans(nsd_outcome *outcomes, nsd_plan *plans, int count, const nsd_evaluation *how)
{
    schedule s;
    s.plans = plans;
    s.how = how;
    s.summer = nsd_summer_for(how->mode);
    s.one = (nsd_constant){.re = 1};
    acb_one(s.one.ball);
    s.jobs = s.few;
    s.count = 0;
    s.capacity = sizeof s.few / sizeof s.few[0];
    atomic_init(&s.done, 0);
    double cost = 0;
    const bool loaded = load_cells(&s, count, &cost);
    for (int c = 0; c < count; c++) {
        acb_zero(outcomes[c].value);
        outcomes[c].rounding = NSD_ZERO;
        outcomes[c].truncation = how->mode == NSD_CERTIFIED
                                     ? nsd_plan_begin_proof(&plans[c], how->omega, how->caller)
                                     : plans[c].expected.error;
        if (loaded)
            schedule_plan(&s, c);
        else
            acb_indeterminate(outcomes[c].value);
    }
    nsd_work_share(how->work, cost > 1500 && how->visit == NULL, s.count, run_job, &s);
    for (long k = 0; k < s.count; k++) {
        collect(&outcomes[s.jobs[k].plan], &s, &s.jobs[k]);
        acb_clear(s.jobs[k].value);
    }
    for (int c = 0; c < count; c++) {
        nsd_outcome *outcome = &outcomes[c];
        outcome->rounding =
            up_add(outcome->rounding, acb_is_finite(outcome->value) ? up_radius(outcome->value)
                                                                    : NSD_INFINITY); /* term: rounding */
        acb_get_mid(outcome->value, outcome->value);
    }
    if (s.jobs != s.few)
        flint_free(s.jobs);
}
