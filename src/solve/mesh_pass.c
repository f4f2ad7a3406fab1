#include "solve/mesh_pass.h"

#include "base/conveyor.h"
#include "solve/solver.h"

#include <float.h>

enum { WINDOW = 512, ROUGH_DIGITS = 3 };

typedef struct {
    nsd_status status;
    bool ends_pass;
    long long evaluations;
    nsd_message message;
} report;

typedef struct {
    nsd_mesh_sum *sum;
    nsd_mesh_pass *pass;
    const nsd_source *source;
    const nsd_request *request;
    report *reports; /* by place */
    int finished;
    double evaluations_left; /* changes only under a cap, when there is one worker */
    nsd_status status;
    nsd_message *message;
} pass_run;

/* One thread's. */
typedef struct {
    pass_run *run;
    nsd_cache *cache;
    nsd_work work;
} worker;

static bool can_use_doubles(const nsd_request *request)
{
    return request->caller == NULL || request->caller->in_double != NULL;
}

/* Returns false, having named the element in the message, if the request is not met. */
static bool solve_element(report *out, worker *self, int element, nsd_request request)
{
    pass_run *run = self->run;
    nsd_mesh_part *part = &run->sum->parts[element];
    request.work = &self->work;
    request.notes = NULL;
    request.max_evaluations = run->evaluations_left;
    nsd_solver solver;
    out->status =
        nsd_solver_open_element(&solver, self->cache, run->source, element, &request, &out->message);
    if (out->status != NSD_OK)
        return false;
    nsd_answer found;
    nsd_answer_init(&found);
    nsd_message cause = {{0}};
    out->status = nsd_solve(&found, &solver, &request, &cause);
    nsd_solver_close(&solver);
    if (acb_is_finite(found.value) &&
        (out->status == NSD_OK || bound_less(found.error, part->answer.error))) {
        acb_swap(part->answer.value, found.value);
        part->answer.error = found.error;
        part->answer.proven = found.proven;
        part->in_doubles = request.mode == NSD_DOUBLE;
    }
    nsd_answer_clear(&found);
    if (out->status != NSD_OK)
        (void)nsd_fail(&out->message, out->status, "on element %d of %s, %s", element + 1,
                       nsd_mesh_file_name(nsd_source_mesh(run->source, 0).file), cause.text);
    return out->status == NSD_OK;
}

static bool has_value(const nsd_mesh_part *part)
{
    return acb_is_finite(part->answer.value) && bound_is_finite(part->answer.error);
}

/* An element that cancels in itself is not pursued, since the others tell how much of it is needed. */
static void survey_element(report *out, worker *self, int element)
{
    const nsd_mesh_part *part = &self->run->sum->parts[element];
    nsd_request request = *self->run->request;
    request.mode = NSD_DOUBLE;
    request.digits = self->run->pass->survey_digits;
    request.abs_tol = bound_shift(low_div(request.abs_tol, up_of(self->run->sum->count)), -1);
    request.shallow = true;
    if (can_use_doubles(&request) && solve_element(out, self, element, request))
        return;
    if (out->status != NSD_INVALID && !has_value(part)) {
        request.mode = self->run->request->mode;
        request.digits = ROUGH_DIGITS;
        request.shallow = request.mode != NSD_DOUBLE;
        (void)solve_element(out, self, element, request);
    }
    out->ends_pass = out->status == NSD_INVALID || !has_value(part);
    out->status = out->ends_pass ? out->status : NSD_OK;
}

/* Half of the aim is shared evenly, and half by size. */
static nsd_bound share_of(const nsd_mesh_part *part, const pass_run *run)
{
    const nsd_bound even = low_div(NSD_ONE, up_of(run->sum->count));
    const nsd_bound by_size =
        bound_less(NSD_ZERO, run->pass->gross) ? low_div(nsd_part_size(part), run->pass->gross) : even;
    return bound_shift(low_mul(run->pass->aim, low_add(even, by_size)), -1);
}

static bool is_within(const nsd_mesh_part *part, nsd_bound tolerance, const pass_run *run)
{
    const nsd_mode mode = run->pass->only_size ? NSD_DOUBLE : run->request->mode;
    return !bound_less(tolerance, part->answer.error) &&
           (mode == NSD_CERTIFIED ? part->answer.proven : mode == NSD_DOUBLE || !part->in_doubles);
}

static void refine_element(report *out, worker *self, int element)
{
    const pass_run *run = self->run;
    const nsd_mesh_part *part = &run->sum->parts[element];
    nsd_request request = *run->request;
    request.abs_tol = share_of(part, run);
    if (is_within(part, request.abs_tol, run))
        return;
    const double digits = ceil((bound_log(nsd_part_size(part)) - bound_log(request.abs_tol)) / log(10));
    request.digits = (long)fmin(fmax(digits, 1), 2.0 * NSD_MAX_DIGITS);
    if (run->pass->only_size && request.digits <= DBL_DIG - 2 && can_use_doubles(&request) &&
        part->in_doubles)
        request.mode = NSD_DOUBLE;
    /* Elements cancel each other beyond doubles long before the digits that are asked for leave them. */
    const bool lengthens = request.digits >= DBL_DIG && nsd_request_allows_rescue(run->request);
    if (lengthens)
        request.mode = request.caller == NULL ? NSD_CERTIFIED : NSD_MP;
    if (solve_element(out, self, element, request))
        return;
    const bool is_rounding = request.mode == NSD_DOUBLE && !nsd_request_allows_rescue(&request);
    out->ends_pass = out->status == NSD_INVALID || !(is_rounding || is_within(part, run->pass->aim, run));
}

static bool work_on_elements(void *data, nsd_hand *hand, int jobs)
{
    pass_run *run = data;
    const bool capped = run->request->max_evaluations < INFINITY;
    worker self = {run,
                   nsd_cache_new(),
                   {.start = run->request->work->start,
                    .cancel = nsd_hand_must_stop,
                    .cancel_data = hand,
                    .owner = pthread_self(),
                    .threads = capped ? run->request->work->threads : jobs}};
    size_t element = 0;
    size_t place = 0;
    while (nsd_hand_take(&element, &place, hand)) {
        report *out = &run->reports[place];
        const double start = nsd_seconds();
        out->status = NSD_OK;
        out->ends_pass = false;
        self.work.evaluations = 0;
        (run->pass->survey_digits > 0 ? survey_element : refine_element)(out, &self, (int)element);
        if (nsd_hand_is_stopped(hand))
            break;
        run->sum->parts[element].seconds += nsd_seconds() - start;
        out->evaluations = self.work.evaluations;
        if (capped)
            run->evaluations_left -= (double)out->evaluations;
        nsd_hand_finish(hand);
    }
    nsd_cache_free(self.cache);
    return true;
}

static bool load_element(void *data, size_t element, size_t place)
{
    (void)data;
    (void)element;
    (void)place;
    return true;
}

static bool take_report(void *data, size_t element, size_t place)
{
    pass_run *run = data;
    const report *in = &run->reports[place];
    run->request->work->evaluations += in->evaluations;
    run->finished = (int)element + 1;
    if (in->ends_pass) {
        run->status = in->status;
        *run->message = in->message;
    } else if (in->status != NSD_OK && run->pass->shortfall.text[0] == '\0') {
        run->pass->shortfall = in->message;
    }
    return !in->ends_pass;
}

static bool is_stopped(void *data)
{
    return nsd_work_is_stopped(((pass_run *)data)->request->work);
}

static void report_progress(void *data)
{
    const pass_run *run = data;
    nsd_work_report(run->request->work, (double)run->finished / run->sum->count);
}

/* A cap on the evaluations is spent in the file's order, so one element is solved at a time. */
nsd_status nsd_mesh_pass_run(nsd_mesh_sum *sum, nsd_mesh_pass *pass, const nsd_source *source,
                             const nsd_request *request, nsd_message *message)
{
    const size_t window = (size_t)FLINT_MIN(sum->count, WINDOW);
    pass_run run = {.sum = sum,
                    .pass = pass,
                    .source = source,
                    .request = request,
                    .reports = flint_malloc(window * sizeof(report)),
                    .evaluations_left = request->max_evaluations - (double)request->work->evaluations,
                    .message = message};
    const nsd_conveyor conveyor = {.rows = (size_t)sum->count,
                                   .window = window,
                                   .jobs = request->max_evaluations < INFINITY ? 1 : request->work->threads,
                                   .load = load_element,
                                   .unload = take_report,
                                   .work = work_on_elements,
                                   .is_cancelled = is_stopped,
                                   .report = report_progress,
                                   .data = &run};
    if (!nsd_conveyor_run(&conveyor))
        run.status = nsd_fail(message, NSD_INVALID, "out of memory");
    flint_free(run.reports);
    return run.status == NSD_OK && run.finished < sum->count ? NSD_INACCURATE : run.status;
}
