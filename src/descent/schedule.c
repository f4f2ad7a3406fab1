#include "descent/schedule.h"

/* Costs from which threads pay: for building rules, and for the sums. */
static const double LONG_LOADING = 20000;
static const double LONG_SUMS = 1500;

/* Zeros are initialised balls. */
static nsd_job *add_job(nsd_schedule *s, nsd_job_kind kind, int plan, int index)
{
    if (s->count == s->capacity) {
        s->capacity = 2 * s->capacity + 8;
        s->jobs = flint_realloc(s->jobs, (size_t)s->capacity * sizeof *s->jobs);
    }
    s->jobs[s->count] = (nsd_job){.kind = kind, .plan = plan, .index = index};
    return &s->jobs[s->count++];
}

static nsd_cell *cell_of(const nsd_schedule *s, const nsd_job *job)
{
    return s->plans[job->plan].cells[job->index];
}

/* The cost of a point, in units of about a microsecond. */
static double point_cost(const nsd_cell *cell, nsd_mode mode)
{
    return mode == NSD_DOUBLE ? 0.02 : 2 + (double)cell->bits * (double)cell->bits / 1e5;
}

typedef struct {
    const nsd_schedule *schedule;
    nsd_stop stop;
    atomic_bool failed;
} loading;

static void load_cell(void *data, long k)
{
    loading *self = data;
    const nsd_schedule *s = self->schedule;
    if (!nsd_cell_load(cell_of(s, &s->jobs[k]), s->mode, &self->stop))
        atomic_store(&self->failed, true);
}

static bool load_cells(nsd_schedule *s, nsd_work *work)
{
    double cost = 0;
    for (int c = 0; c < s->plan_count; c++)
        for (int k = 0; k < s->plans[c].cell_count; k++) {
            const nsd_cell *cell = s->plans[c].cells[k];
            cost += nsd_cell_points(cell) * point_cost(cell, s->mode);
            if (cell->axes[cell->axis_count - 1].rule == NULL)
                (void)add_job(s, NSD_SUMMING, c, k);
        }
    loading self = {.schedule = s, .stop = {nsd_work_is_stopped, work}};
    nsd_work_share(work, cost > LONG_LOADING, s->count, load_cell, &self);
    s->count = 0;
    s->is_long = cost > LONG_SUMS;
    return !atomic_load(&self.failed);
}

/* The terms' rounding errors add up like a random walk, but for a part that all of them share. */
static void estimate_rounding(nsd_job *job, const nsd_cell *cell)
{
    double walk = 1;
    const int first = cell->axis_count > 1 && cell->axes[0].order > 0; /* a leg may stand outside the spans */
    for (int level = first; level <= first + cell->phase_level && cell->axes[level].order == 0; level++)
        walk *= fmax(1, (double)cell->axes[level].kept / 2);
    double units = 8; /* of roundoff, in the weights and the factor outside the sum */
    for (int level = 0; level < cell->axis_count; level++)
        if (cell->axes[level].name.beta.den > 2 || cell->axes[level].order > 2)
            units += 64 * (1 + fabs(nsd_ratio_double(cell->axes[level].name.beta)));
    const double lost_bits = cell->forecast.lost_bits;
    const nsd_bound own = lost_bits < 900
                              ? up_of((exp2(lost_bits) + units) / sqrt(1 + cell->forecast.companions))
                              : bound_from_log(lost_bits * log(2));
    const nsd_bound noise = bound_shift(own, -cell->bits);
    job->wide.of_size = up_mul(noise, up_of(0.3 / sqrt(walk)));
    job->wide.of_value = bound_shift(noise, -2);
    if (job->first == 0)
        job->wide.fixed =
            up_add(cell->forecast.doubtful_mass, bound_shift(cell->forecast.noise_mass, -1 - cell->bits));
}

static void add_cell(nsd_schedule *s, int plan, int index)
{
    const nsd_cell *cell = s->plans[plan].cells[index];
    const slong nodes = cell->axes[0].kept;
    const double points = nsd_cell_points(cell);
    const double parts = fmin(64, fmax(1, points * point_cost(cell, s->mode) / 2000));
    const slong lanes = s->mode == NSD_DOUBLE ? 8 : 1;
    const slong step = ((slong)ceil((double)nodes / parts) + lanes - 1) / lanes * lanes;
    for (slong first = 0; first < nodes; first += step) {
        nsd_job *job = add_job(s, NSD_SUMMING, plan, index);
        job->first = first;
        job->last = FLINT_MIN(nodes, first + step);
        job->bits = cell->bits;
        if (s->mode != NSD_CERTIFIED)
            estimate_rounding(job, cell);
    }
    s->points += points;
}

bool nsd_schedule_open(nsd_schedule *schedule, const nsd_plan *plans, int count, nsd_mode mode,
                       nsd_work *work)
{
    *schedule = (nsd_schedule){.plans = plans, .plan_count = count, .mode = mode};
    if (!load_cells(schedule, work))
        return false;
    for (int c = 0; c < count; c++) {
        add_job(schedule, NSD_OPENING, c, 0)->wide.truncation = plans[c].expected.error;
        for (int k = 0; k < plans[c].cell_count; k++)
            add_cell(schedule, c, k);
        for (int k = 0; mode == NSD_CERTIFIED && k < plans[c].job_count; k++)
            (void)add_job(schedule, NSD_PROVING, c, k);
    }
    return true;
}

void nsd_schedule_close(nsd_schedule *schedule)
{
    for (long k = 0; k < schedule->count; k++)
        acb_clear(&schedule->jobs[k].wide.value);
    flint_free(schedule->jobs);
    *schedule = (nsd_schedule){0};
}

typedef struct {
    nsd_schedule *schedule;
    const nsd_evaluation *how;
    bool watched; /* a few sums in doubles end before anybody could stop them */
    nsd_constant one;
    atomic_long done;
} run;

static void sum_part(nsd_job *job, const run *self)
{
    const nsd_evaluation *how = self->how;
    const nsd_cell *cell = cell_of(self->schedule, job);
    const nsd_task task = {cell,        cell->unit_frequency ? &self->one : how->omega,
                           job->first,  job->last,
                           how->caller, how->work,
                           how->visit,  how->visit_data};
    if (how->visit != NULL && job->first == 0)
        ++*how->visited_cell;
    if (!self->schedule->plain) {
        nsd_summer_for(self->schedule->mode)(&job->wide.value, &job->wide.size, &task);
        return;
    }
    const nsd_plain_sum sum = nsd_widest_plain_summer()(&task);
    job->plain.value = (nsd_plain_value){sum.re, sum.im};
    job->plain.size = sum.size;
}

static void run_job(void *data, long k)
{
    run *self = data;
    const nsd_evaluation *how = self->how;
    const nsd_schedule *s = self->schedule;
    nsd_job *job = &s->jobs[k];
    const double start = how->timed ? nsd_seconds() : 0;
    if (job->kind != NSD_OPENING && self->watched && nsd_work_is_stopped(how->work)) {
        acb_indeterminate(&job->wide.value);
        job->plain.value.re = NAN;
    } else if (job->kind == NSD_PROVING) {
        job->wide.truncation = nsd_plan_prove(&s->plans[job->plan], job->index, how->omega, how->caller);
    } else if (job->kind == NSD_SUMMING) {
        sum_part(job, self);
    }
    job->seconds = how->timed ? nsd_seconds() - start : 0;
    if (self->watched && how->work->progress != NULL)
        nsd_work_report(how->work, how->first_fraction + (how->last_fraction - how->first_fraction) *
                                                             (double)(atomic_fetch_add(&self->done, 1) + 1) /
                                                             (double)s->count);
}

void nsd_schedule_run(nsd_schedule *schedule, const nsd_evaluation *how)
{
    run self = {
        .schedule = schedule, .how = how, .watched = schedule->is_long || !schedule->plain, .one.re = 1};
    if (!schedule->plain)
        acb_one(self.one.ball);
    /* The beginning of a proof uses the graph, which threads cannot share. */
    for (long k = 0; schedule->mode == NSD_CERTIFIED && k < schedule->count; k++) {
        nsd_job *job = &schedule->jobs[k];
        if (job->kind == NSD_OPENING)
            job->wide.truncation = nsd_plan_begin_proof(&schedule->plans[job->plan], how->omega, how->caller);
    }
    how->work->evaluations += (long long)schedule->points;
    nsd_work_share(how->work, schedule->is_long && how->visit == NULL, schedule->count, run_job, &self);
    if (!self.watched)
        nsd_work_report(how->work, how->last_fraction);
}
