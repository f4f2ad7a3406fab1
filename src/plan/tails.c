/* Where to stop: at infinite ends, and at ends that are not holomorphic. */
#include "plan/planner.h"

#include "chart/sampler.h"
#include "expr/constant.h"
#include "proof/tail.h"
#include "strategy/waves.h"

/* No tail starts beyond 2^this. */
enum { MAX_START = 40000 };

static double log2_of(nsd_expr constant)
{
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, constant, 16);
    const double bits = bound_log(up_ball(ball)) / log(2);
    acb_clear(ball);
    return bits;
}

static slong size_in_bits(nsd_expr constant)
{
    return (slong)ceil(fmin(MAX_START, fmax(-MAX_START, log2_of(constant))));
}

slong nsd_nearest_octave(nsd_expr constant)
{
    return (slong)round(fmin(2 * MAX_START, fmax(-2 * MAX_START, log2_of(constant))));
}

static nsd_bound mass_from(nsd_planner *planner, nsd_claim *claim, slong start)
{
    claim->start = start;
    nsd_cover_report report = nsd_find_cover(planner, claim, nsd_planner_share(planner),
                                             claim->kind == NSD_CLAIM_ESCAPE ? 6 : INFINITY);
    nsd_cover_report_clear(&report);
    return report.found.mass;
}

/* About the least start from `first` to `last` whose mass is below exp(log_limit), or 0. The claim
   is left at that start. */
static slong least_start(nsd_planner *planner, nsd_claim *claim, slong first, slong last, double log_limit)
{
    slong failed = first - 1;
    slong passed = first;
    for (slong step = 1; !(bound_log(mass_from(planner, claim, passed)) < log_limit); step *= 2) {
        if (passed >= last || nsd_work_is_stopped(planner->budget->work))
            return 0;
        failed = passed;
        passed = FLINT_MIN(last, passed + step);
    }
    while (passed - failed > 1 + (passed - first) / 32) {
        const slong middle = (failed + passed) / 2;
        *(bound_log(mass_from(planner, claim, middle)) < log_limit ? &passed : &failed) = middle;
    }
    return passed;
}

/* Bounds the stub or the tail from `start`, and moves on to the rest. */
static nsd_status cut_off(nsd_planner *planner, nsd_tree **node, nsd_claim *decay, slong start)
{
    nsd_planner_spend(planner, mass_from(planner, decay, start), 1);
    if (!(decay->stub ? nsd_tree_bound_stub : nsd_tree_bound_tail)(*node, decay->variable, start,
                                                                   &decay->cover))
        return nsd_refuse_singularity(planner, &decay->frame->region, NULL);
    *node = nsd_tree_child(*node, 0);
    return NSD_OK;
}

nsd_bound nsd_plan_escape(nsd_planner *planner, nsd_claim *claim, const nsd_frame *frame, int variable,
                          double folds)
{
    nsd_cover_clear(&claim->cover);
    *claim = nsd_claim_about(NSD_CLAIM_ESCAPE, frame, variable, folds);
    nsd_tail_prepare(claim, false);
    return mass_from(planner, claim, nsd_nearest_octave(frame->region.spans[variable].upper));
}

static nsd_status fail_at(nsd_planner *planner, const nsd_chart *chart, int k, nsd_expr value,
                          const char *before, const char *after)
{
    nsd_expr values[NSD_MAX_DIMENSION] = {NULL};
    values[k] = value;
    return nsd_fail(planner->message, NSD_INACCURATE, "%s %s%s", before, nsd_chart_place(chart, values).text,
                    after);
}

static nsd_status cut_stub(nsd_planner *planner, nsd_tree **node, int k)
{
    const nsd_frame *frame = nsd_tree_frame(*node);
    nsd_claim claim = nsd_claim_about(NSD_CLAIM_DECAY, frame, k, 0);
    nsd_tail_prepare(&claim, true);
    const slong first = FLINT_MAX(2, 3 - size_in_bits(frame->region.spans[k].upper));
    const slong start = nsd_tail_is_attached(&claim)
                            ? least_start(planner, &claim, first, MAX_START, nsd_planner_share(planner))
                            : 0;
    if (start > 0)
        return cut_off(planner, node, &claim, start);
    nsd_cover_clear(&claim.cover);
    return fail_at(planner, frame->region.chart, k, frame->region.spans[k].lower,
                   "cannot prove that the integral converges at", "");
}

static bool may_oscillate(const nsd_region *region, int k)
{
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, region->chart, 0);
    const bool waves =
        !region->chart->unit_frequency && nsd_wave_rate(region->amplitude, k, sampler.point) > 0;
    nsd_sampler_close(&sampler);
    return waves;
}

static nsd_status settle_infinity(nsd_planner *planner, nsd_tree **node, int k)
{
    const nsd_frame *frame = nsd_tree_frame(*node);
    const nsd_region *region = &frame->region;
    const slong first = FLINT_MAX(2, 2 + size_in_bits(region->spans[k].lower));
    const double log_share = nsd_planner_share(planner);
    slong escape_start = 0;
    if (nsd_depends_on(region->phase, k)) {
        nsd_claim escape = nsd_claim_about(NSD_CLAIM_ESCAPE, frame, k, 200 + 2 * fmax(0, -log_share));
        nsd_tail_prepare(&escape, false);
        escape_start = least_start(planner, &escape, first, first + 4096, INFINITY);
        nsd_cover_clear(&escape.cover);
    }
    /* An amplitude that both oscillates and decays slowly is better split into waves. */
    const slong last = escape_start > 0           ? FLINT_MAX(first, escape_start - 6)
                       : may_oscillate(region, k) ? first + 14
                                                  : MAX_START;
    nsd_claim decay = nsd_claim_about(NSD_CLAIM_DECAY, frame, k, 0);
    nsd_tail_prepare(&decay, false);
    const slong decay_start = least_start(planner, &decay, first, last, log_share);
    if (decay_start > 0)
        return cut_off(planner, node, &decay, decay_start);
    nsd_cover_clear(&decay.cover);
    if (escape_start > 0) {
        const bool moved = nsd_tree_move_escape(*node, k, escape_start);
        *node = nsd_tree_child(*node, 0);
        return moved ? NSD_OK : nsd_refuse_singularity(planner, region, NULL);
    }
    nsd_expr far = nsd_power_of_two(region->phase->graph, first + 8);
    if (nsd_has(region->chart->undamped, k))
        return fail_at(planner, region->chart, k, far, "cannot prove that the integral converges beyond",
                       ": f must be smaller there");
    return fail_at(planner, region->chart, k, far,
                   "cannot prove that the integral converges on the way to infinity through",
                   ": f must decay there, or g must grow steadily while f grows no faster than a power");
}

/* The chart starts at a power of two, so one tail is the whole of it. */
static nsd_status bound_kinked(nsd_planner *planner, nsd_tree **node, const nsd_chart *chart)
{
    const int k = nsd_infinite_variable(chart);
    if (*node != NULL) {
        nsd_claim decay = nsd_claim_about(NSD_CLAIM_DECAY, nsd_tree_frame(*node), k, 0);
        nsd_tail_prepare(&decay, false);
        if (bound_is_finite(mass_from(planner, &decay, nsd_nearest_octave(chart->lower[k]))))
            return cut_off(planner, node, &decay, decay.start);
        nsd_cover_clear(&decay.cover);
    }
    return fail_at(planner, chart, k, chart->lower[k], "cannot prove that the integral converges beyond",
                   ", where f has kinks or singularities all the way to infinity");
}

nsd_status nsd_settle_tails(nsd_planner *planner, nsd_tree **node, const nsd_chart *chart)
{
    if (chart->kinked)
        return bound_kinked(planner, node, chart);
    const nsd_region whole = nsd_region_of(chart);
    const unsigned open = nsd_open_variables(&whole);
    const unsigned ends = open | chart->rough;
    if (open != 0 && (ends & (ends - 1)) != 0)
        return fail_at(planner, chart, 0, NULL,
                       "cannot bound the integral to infinity in several directions at once, around", "");
    if (*node == NULL)
        return ends != 0 ? fail_at(planner, chart, 0, NULL, "the integrand has no formula around", "")
                         : nsd_refuse_singularity(planner, &whole, NULL);
    nsd_status status = NSD_OK;
    for (int k = 0; k < NSD_MAX_DIMENSION && status == NSD_OK; k++)
        if (nsd_has(chart->rough, k))
            status = cut_stub(planner, node, k);
    return status == NSD_OK && open != 0 ? settle_infinity(planner, node, __builtin_ctz(open)) : status;
}
