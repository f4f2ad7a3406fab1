/* Where to stop: at infinite ends, and at ends that are not holomorphic. */
#include "plan/planner.h"

#include "chart/steps.h"
#include "expr/constant.h"
#include "proof/tail.h"

/* No tail starts beyond 2^this. */
enum { MAX_START = 40000 };

static nsd_expr power_of_two(nsd_graph *graph, slong exponent)
{
    return nsd_power(nsd_integer(graph, 2), nsd_whole(exponent));
}

/* Of a power of two. */
static slong exponent_of(nsd_expr power)
{
    return (slong)fmpz_bits(fmpq_numref(&power->value)) - 1;
}

static slong size_in_bits(nsd_expr constant)
{
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, constant, 16);
    const double bits = bound_log(up_ball(ball)) / log(2);
    acb_clear(ball);
    return (slong)ceil(fmin(MAX_START, fmax(-MAX_START, bits)));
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

static void accept(nsd_planner *planner, nsd_claim *claim, slong start)
{
    nsd_certificate *certificate = planner->certificate;
    certificate->planned_error = up_add(certificate->planned_error, mass_from(planner, claim, start));
    nsd_certificate_add_remainder(certificate, claim);
    *claim = (nsd_claim){0};
}

nsd_finding nsd_plan_escape(nsd_planner *planner, nsd_claim *claim, nsd_frame *frame, int variable,
                            double folds)
{
    nsd_claim_clear(claim);
    *claim = nsd_claim_about(NSD_CLAIM_ESCAPE, frame, variable, folds);
    nsd_tail_prepare(claim, false);
    const nsd_bound mass = mass_from(planner, claim, exponent_of(frame->region.spans[variable].upper));
    return nsd_tail_is_attached(claim) ? (nsd_finding){mass, mass}
                                       : (nsd_finding){NSD_INFINITY, NSD_INFINITY};
}

static nsd_status fail_at(nsd_planner *planner, const nsd_region *region, int k, nsd_expr value,
                          const char *before, const char *after)
{
    nsd_expr values[NSD_MAX_DIMENSION] = {NULL};
    values[k] = value;
    return nsd_fail(planner->message, NSD_INACCURATE, "%s %s%s", before,
                    nsd_chart_place(region->chart, values).text, after);
}

static nsd_status cut_stub(nsd_planner *planner, nsd_region *region, nsd_frame *frame, int k)
{
    nsd_claim claim = nsd_claim_about(NSD_CLAIM_DECAY, frame, k, 0);
    nsd_tail_prepare(&claim, true);
    const slong first = FLINT_MAX(2, 3 - size_in_bits(frame->region.spans[k].upper));
    const slong start = nsd_tail_is_attached(&claim)
                            ? least_start(planner, &claim, first, MAX_START, nsd_planner_share(planner))
                            : 0;
    if (start == 0) {
        nsd_claim_clear(&claim);
        return fail_at(planner, region, k, region->spans[k].lower,
                       "cannot prove that the integral converges at", "");
    }
    accept(planner, &claim, start);
    region->spans[k].lower = power_of_two(region->phase->graph, -start);
    return NSD_OK;
}

static bool may_oscillate(const nsd_region *region, int k)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    nsd_chart_sample(point, region->chart, 0);
    const bool waves = !region->chart->unit_frequency && nsd_wave_rate(region->amplitude, k, point) > 0;
    _acb_vec_clear(point, NSD_VARIABLES);
    return waves;
}

static nsd_status settle_infinity(nsd_planner *planner, nsd_region *region, nsd_frame *frame, int k)
{
    nsd_graph *graph = region->phase->graph;
    const slong first = FLINT_MAX(2, 2 + size_in_bits(region->spans[k].lower));
    const double log_share = nsd_planner_share(planner);
    slong escape_start = 0;
    if (nsd_depends_on(region->phase, k)) {
        nsd_claim escape = nsd_claim_about(NSD_CLAIM_ESCAPE, frame, k, 200 + 2 * fmax(0, -log_share));
        nsd_tail_prepare(&escape, false);
        escape_start = least_start(planner, &escape, first, first + 4096, INFINITY);
        nsd_claim_clear(&escape);
    }
    /* An amplitude that both oscillates and decays slowly is better split into waves. */
    const slong last = escape_start > 0           ? FLINT_MAX(first, escape_start - 6)
                       : may_oscillate(region, k) ? first + 14
                                                  : MAX_START;
    nsd_claim decay = nsd_claim_about(NSD_CLAIM_DECAY, frame, k, 0);
    nsd_tail_prepare(&decay, false);
    const slong decay_start = least_start(planner, &decay, first, last, log_share);
    if (decay_start > 0)
        accept(planner, &decay, decay_start);
    nsd_claim_clear(&decay);
    if (decay_start == 0 && escape_start == 0 && nsd_has(region->chart->undamped, k))
        return fail_at(planner, region, k, power_of_two(graph, first + 8),
                       "cannot prove that the integral converges beyond", ": f must be smaller there");
    if (decay_start == 0 && escape_start == 0)
        return fail_at(planner, region, k, power_of_two(graph, first + 8),
                       "cannot prove that the integral converges on the way to infinity through",
                       ": f must decay there, or g must grow steadily while f grows no faster than a power");
    region->spans[k].upper = power_of_two(graph, decay_start > 0 ? decay_start : escape_start);
    region->spans[k].open = decay_start == 0;
    return NSD_OK;
}

nsd_status nsd_bound_kinked_tail(nsd_planner *planner, nsd_region *region)
{
    const int k = nsd_infinite_variable(region->chart);
    nsd_range *span = &region->spans[k];
    const slong start = exponent_of(span->lower);
    span->upper = nsd_scale(span->lower, nsd_whole(2));
    nsd_frame *frame = nsd_frame_for_tail(region);
    nsd_claim decay = nsd_claim_about(NSD_CLAIM_DECAY, frame, k, 0);
    nsd_frame_release(frame);
    if (frame != NULL && span->lower == power_of_two(span->lower->graph, start)) {
        nsd_tail_prepare(&decay, false);
        if (bound_is_finite(mass_from(planner, &decay, start))) {
            accept(planner, &decay, start);
            return NSD_OK;
        }
    }
    nsd_claim_clear(&decay);
    return fail_at(planner, region, k, span->lower, "cannot prove that the integral converges beyond",
                   ", where f has kinks or singularities all the way to infinity");
}

nsd_status nsd_settle_tails(nsd_planner *planner, nsd_region *region)
{
    int infinite = -1;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(region->free, k) || region->spans[k].upper != NULL)
            continue;
        if (infinite >= 0 || (region->chart->rough & ~nsd_bit(k)) != 0)
            return fail_at(planner, region, k, NULL,
                           "cannot bound the integral to infinity in several directions at once, around", "");
        infinite = k;
    }
    nsd_status status = NSD_OK;
    for (int step = 0; step <= NSD_MAX_DIMENSION && status == NSD_OK; step++) {
        const int k = step < NSD_MAX_DIMENSION ? step : infinite;
        if (k < 0 || (step < NSD_MAX_DIMENSION && !nsd_has(region->chart->rough, k)))
            continue;
        /* A tail's claim does not look at its own span, but a frame needs a finite one. */
        nsd_region finite = *region;
        if (infinite >= 0)
            finite.spans[infinite].upper =
                nsd_add(finite.spans[infinite].lower, nsd_integer(region->phase->graph, 1));
        nsd_frame *frame = nsd_frame_new(&finite, NULL, 0);
        if (frame == NULL)
            return fail_at(planner, region, k, NULL, "the integrand has no formula around", "");
        status = step < NSD_MAX_DIMENSION ? cut_stub(planner, region, frame, k)
                                          : settle_infinity(planner, region, frame, k);
        nsd_frame_release(frame);
    }
    return status;
}
