/* The cells of real plans, summed in each number type: the points lie on their paths, and the sums agree. */
#include "api/call.h"
#include "solve/solver.h"
#include "solve/support.h"

#include <math.h>

enum { BITS = 256, DIGITS = 25 };

typedef void (*phase_function)(acb_t g, acb_srcptr x);

static void cubic(acb_t g, acb_srcptr x)
{
    acb_sqr(g, x, BITS);
    acb_sub_ui(g, g, 3, BITS);
    acb_mul(g, g, x, BITS);
}

static void inflection(acb_t g, acb_srcptr x)
{
    acb_sin(g, x, BITS);
    acb_sub(g, x, g, BITS);
}

static void squared_distance(acb_t g, acb_srcptr x)
{
    acb_sqr(g, x, BITS);
    acb_addmul(g, x + 1, x + 1, BITS);
}

static const struct {
    integral keys;
    phase_function phase;
} samples[] = {
    {{"exp(x)", "x^3-3*x", "interval(-1.5,3)", "1e4", NULL}, cubic},
    {{"1/(2+x)", "x^3-3*x", "interval(-1.5,3)", "-1e7", NULL}, cubic},
    {{"1/sqrt(x)", "x-sin(x)", "interval(0,2)", "1e6", NULL}, inflection},
    {{"y*cos(x)/r", "x^2+y^2", "box(0,1,0,2)", "1e4", NULL}, squared_distance},
};

typedef struct {
    const nsd_cell *cell;
    const nsd_constant *omega;
    phase_function phase;
    long points;
    double worst; /* residual, in radians */
} inspection;

/* On legs, omega (g(x) - g(foot)) is i times the sum of node^order over the axes. A point
   does not tell its nodes, so each choice is tried. */
static double least_residual(const nsd_cell *cell, int level, const acb_t rest)
{
    if (level == cell->axis_count) {
        mag_t size;
        mag_init(size);
        acb_get_mag(size, rest);
        const double residual = mag_get_d(size);
        mag_clear(size);
        return residual;
    }
    const nsd_axis *axis = &cell->axes[level];
    if (axis->order == 0)
        return least_residual(cell, level + 1, rest);
    double least = INFINITY;
    acb_t remaining;
    acb_init(remaining);
    for (slong j = 0; j < axis->kept; j++) {
        acb_zero(remaining);
        arb_pow_ui(acb_imagref(remaining), axis->rule->ball_nodes + j, (ulong)axis->order, BITS);
        acb_sub(remaining, rest, remaining, BITS);
        least = fmin(least, least_residual(cell, level + 1, remaining));
    }
    acb_clear(remaining);
    return least;
}

static void inspect_point(acb_srcptr values, void *data)
{
    inspection *seen = data;
    acb_t rise;
    acb_init(rise);
    seen->phase(rise, values);
    acb_sub(rise, rise, seen->cell->fixed_phase.ball, BITS);
    acb_mul(rise, rise, seen->omega->ball, BITS);
    const double residual = least_residual(seen->cell, 0, rise);
    seen->worst = residual <= seen->worst ? seen->worst : residual;
    seen->points++;
    acb_clear(rise);
}

static nsd_task whole_cell(const nsd_cell *cell, nsd_solver *solver, nsd_work *work)
{
    return (nsd_task){.cell = cell, .omega = &solver->omega.value, .last = cell->axes[0].kept, .work = work};
}

/* Calls `inspect` for each cell of the final plan. Returns false if there is none. */
static bool each_cell(const integral *keys, const char *settings, void (*inspect)(nsd_task *task, void *data),
                      void *data)
{
    nsd_problem *problem = problem_of(keys);
    nsd_options *options = options_of(settings);
    nsd_message message = {{0}};
    nsd_call_state call;
    nsd_solver solver;
    nsd_answer answer;
    nsd_answer_init(&answer);
    bool planned = nsd_call_begin(&call, problem, options, &message) == NSD_OK &&
                   nsd_solver_open(&solver, NULL, problem->source, NULL, &message) == NSD_OK;
    if (planned) {
        call.request.keep_whole = true;
        planned = nsd_solve(&answer, &solver, &call.request, &message) == NSD_OK && solver.kept != NULL;
        for (int c = 0; planned && c < solver.decomposition->charts.count; c++)
            for (int k = 0; k < solver.kept[c].cell_count; k++) {
                nsd_task task = whole_cell(solver.kept[c].cells[k], &solver, &call.work);
                inspect(&task, data);
            }
        nsd_solver_close(&solver);
    }
    if (!planned)
        tap_note("%s", message.text);
    nsd_answer_clear(&answer);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return planned;
}

static void inspect_paths(nsd_task *task, void *data)
{
    inspection *seen = data;
    if (task->cell->phase >= 0)
        return;
    seen->cell = task->cell;
    seen->omega = task->omega;
    task->visit = inspect_point;
    task->visit_data = seen;
    acb_t sum;
    acb_init(sum);
    nsd_bound size;
    nsd_sum_ball(sum, &size, task);
    seen->worst = acb_is_finite(sum) ? seen->worst : INFINITY;
    acb_clear(sum);
}

typedef struct {
    nsd_summer summer;
    long cells;
    double worst; /* difference from the portable sum, over the sum of the terms' sizes */
} comparison;

static void compare_sums(nsd_task *task, void *data)
{
    comparison *seen = data;
    acb_ptr sums = _acb_vec_init(2);
    nsd_bound size;
    seen->summer(sums, &size, task);
    nsd_sum_portable(sums + 1, &size, task);
    acb_sub(sums, sums, sums + 1, BITS);
    const double difference =
        acb_is_finite(sums) ? exp(bound_log(up_ball(sums)) - bound_log(size)) : INFINITY;
    seen->worst = difference <= seen->worst ? seen->worst : difference;
    seen->cells++;
    _acb_vec_clear(sums, 2);
}

static void test_summer(const char *name, nsd_summer summer)
{
    static const integral direct = {"tan(x/2)*atan(y)+asin(x/3)*log(2+y)+sqrt(1+x*y)/cosh(x)", "r+x/3",
                                    "polygon(0,0,1,0,0.2,0.9)", "20", "0.4,0.3"};
    comparison seen = {.summer = summer};
    bool planned = each_cell(&direct, "mode=double digits=10", compare_sums, &seen);
    for (size_t k = 0; k < COUNT(samples); k++)
        planned = each_cell(&samples[k].keys, "mode=double digits=10", compare_sums, &seen) && planned;
    if (!tap_ok(planned && seen.cells > 10 && seen.worst < 1e-13, "%s sums agree with the portable ones",
                name))
        tap_note("%ld cells differ by up to %g", seen.cells, seen.worst);
}

int main(void)
{
    char settings[32];
    snprintf(settings, sizeof settings, "digits=%d", DIGITS);
    for (size_t k = 0; k < COUNT(samples); k++) {
        inspection seen = {.phase = samples[k].phase};
        const bool planned = each_cell(&samples[k].keys, settings, inspect_paths, &seen);
        if (!tap_ok(planned && seen.points > 4 && seen.worst < 1e-15,
                    "on the paths of %s at omega %s, the phase rises by i times the nodes' powers",
                    samples[k].keys.g, samples[k].keys.omega))
            tap_note("%ld points, with residuals up to %g", seen.points, seen.worst);
    }
#ifdef NSD_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        test_summer("AVX2", nsd_sum_avx2);
    else
        tap_skip("AVX2 sums agree with the portable ones", "the processor lacks it");
#endif
#ifdef NSD_HAVE_AVX512
    if (__builtin_cpu_supports("avx512f"))
        test_summer("AVX-512", nsd_sum_avx512);
    else
        tap_skip("AVX-512 sums agree with the portable ones", "the processor lacks it");
#endif
    test_summer("this processor's", nsd_summer_for(NSD_DOUBLE));
    return tap_done();
}
