/* Which span to deform, and where to cut so that one can be. */
#include "plan/planner.h"

#include "expr/calculus.h"
#include "expr/zeros.h"

enum { MAX_LENGTHENINGS = 12, MAX_SLIVERS = 4 };

/* In units of the folds wanted: a span is deformed if the phase moves further along it than the
   first, and one that is known to be blocked is tried again only beyond the second. */
static const double WORTH_DEFORMING = 0.7;
static const double WORTH_RETRYING = 16;

/* The variables that are worth deforming, in the order in which to try them. */
static int list_candidates(int *candidates, double *ranges, nsd_planner *planner, const nsd_frame *frame,
                           nsd_history past, double folds)
{
    const nsd_region *region = &frame->region;
    const nsd_piece whole = nsd_whole_piece();
    double rank[NSD_MAX_DIMENSION] = {0};
    int count = 0;
    nsd_discs discs;
    nsd_planner_open(planner, &discs, frame);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(region->free, k))
            continue;
        ranges[k] = nsd_phase_range(planner, &discs, frame, &whole, k);
        if (region->spans[k].open) {
            candidates[0] = k;
            count = 1;
            break;
        }
        if (ranges[k] < folds * (nsd_has(past.blocked, k) ? WORTH_RETRYING : WORTH_DEFORMING))
            continue;
        /* The rays of a fan go first, since the phase at their common foot is constant. */
        rank[k] = k == 0 && region->chart->patch->is_fan && nsd_is_zero(region->spans[0].lower) ? INFINITY
                                                                                                : ranges[k];
        int place = count++;
        for (; place > 0 && rank[candidates[place - 1]] < rank[k]; place--)
            candidates[place] = candidates[place - 1];
        candidates[place] = k;
    }
    discs.op->close(&discs);
    return count;
}

static nsd_status plan_ends(nsd_planner *planner, nsd_deformation *deformation)
{
    nsd_status status = NSD_OK;
    for (int end = 0; end < 2; end++) {
        if (deformation->ends[end] != NULL && status == NSD_OK)
            status = nsd_plan_frame(planner, deformation->ends[end], (nsd_history){0});
        nsd_frame_release(deformation->ends[end]);
    }
    return status;
}

static nsd_status plan_longer(nsd_planner *planner, const nsd_frame *frame, int k, nsd_history past)
{
    nsd_region region = frame->region;
    if (++past.lengthenings > MAX_LENGTHENINGS) {
        const double far[NSD_MAX_DIMENSION] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
        return nsd_fail(planner->message, NSD_INACCURATE, "no path leads to infinity from around %s",
                        nsd_region_place(&region, far).text);
    }
    region.spans[k].upper = nsd_scale(region.spans[k].upper, nsd_whole(16));
    past.searched &= ~nsd_bit(k);
    return nsd_plan_region(planner, &region, frame, past);
}

static nsd_status plan_gaps(nsd_planner *planner, const nsd_frame *frame, const nsd_deformation *gaps,
                            int along, nsd_history past)
{
    nsd_expr points[NSD_MAX_CUTS];
    for (int j = 0; j < gaps->cut_count; j++)
        points[j] = nsd_span_point(&frame->region.spans[gaps->variable], gaps->cuts[j]);
    double largest = 0;
    for (int j = 0; j <= gaps->cut_count; j++)
        largest = fmax(largest, (j < gaps->cut_count ? gaps->cuts[j] : 1) - (j > 0 ? gaps->cuts[j - 1] : 0));
    past.slivers = largest > 0.99 ? past.slivers + 1 : 0;
    if (past.slivers > MAX_SLIVERS && !frame->region.spans[gaps->variable].open) {
        const unsigned others = frame->region.free & ~nsd_bit(gaps->variable);
        return nsd_plan_halves(planner, frame,
                               (nsd_cut_advice){others != 0 ? __builtin_ctz(others) : gaps->variable, 0.25},
                               (nsd_history){.searched = past.searched});
    }
    const unsigned long long alternate = 0x5555555555555555ULL;
    past.blocked &= ~nsd_bit(along);
    return nsd_plan_parts(planner, frame, gaps->variable, points, gaps->cut_count, past,
                          !gaps->certain           ? 0
                          : gaps->first_is_blocked ? alternate
                                                   : ~alternate,
                          along);
}

/* In a survey, so many points take less time than a plan around the obstacles. */
static bool is_cheap_to_sum(const nsd_planner *planner, const nsd_region *region, const double *ranges,
                            double folds)
{
    double points = pow(3, region->leg_count);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        points *= !nsd_has(region->free, k) ? 1 : region->spans[k].open ? INFINITY : (ranges[k] + folds) / 2;
    return planner->goal->rough && (region->free & (region->free - 1)) != 0 && points < 50000;
}

bool nsd_plan_oscillation(nsd_status *status, nsd_planner *planner, nsd_frame *frame, nsd_history *past,
                          double folds)
{
    const nsd_region *region = &frame->region;
    int candidates[NSD_MAX_DIMENSION];
    double ranges[NSD_MAX_DIMENSION] = {0};
    const int count = list_candidates(candidates, ranges, planner, frame, *past, folds);
    /* Away from a fan's rays, even the search for a deformation takes longer. */
    if (!region->chart->patch->is_fan && is_cheap_to_sum(planner, region, ranges, folds))
        return false;
    nsd_deformation *attempts = flint_malloc(2 * sizeof *attempts);
    nsd_deformation *gaps = NULL;
    int along = -1;
    bool planned = false;
    for (int j = 0; j < count && !planned; j++) {
        const int k = candidates[j];
        nsd_list zeros = {0};
        if (!nsd_has(past->searched, k))
            nsd_find_zeros(&zeros, nsd_derivative(region->phase, k), k, region->spans[k].lower,
                           region->spans[k].upper);
        past->searched |= nsd_bit(k);
        /* Stationary points that lie closer than a leg is long are summed over together. */
        planned = zeros.count > 0 && ranges[k] > folds * (zeros.count + 1);
        if (planned)
            *status = nsd_plan_parts(planner, frame, k, zeros.items, zeros.count, *past, 0, 0);
        nsd_list_clear(&zeros);
        if (planned)
            break;
        nsd_deformation *attempt = &attempts[gaps != NULL];
        nsd_try_deformation(attempt, planner, frame, k, folds);
        planned = attempt->kind != NSD_OBSTRUCTED || (region->spans[k].open && attempt->cut_count == 0);
        if (planned)
            *status = attempt->kind == NSD_DEFORMED ? plan_ends(planner, attempt)
                                                    : plan_longer(planner, frame, k, *past);
        if (attempt->cut_count == 0)
            past->blocked |= nsd_bit(k);
        if (gaps == NULL && attempt->cut_count > 0) {
            gaps = attempt;
            along = k;
        }
    }
    int widest = count > 0 ? candidates[0] : -1;
    for (int j = 1; j < count; j++)
        widest = ranges[candidates[j]] > ranges[widest] ? candidates[j] : widest;
    bool too_wide = widest >= 0 && ranges[widest] > WORTH_RETRYING * folds;
    const bool cheap = !planned && is_cheap_to_sum(planner, region, ranges, folds);
    if (cheap) {
        gaps = NULL;
        too_wide = false;
        past->blocked = region->free;
    }
    if (!planned && gaps != NULL)
        *status = plan_gaps(planner, frame, gaps, along, *past);
    else if (!planned && too_wide)
        *status = nsd_plan_halves(planner, frame, (nsd_cut_advice){widest, 0.5},
                                  (nsd_history){.searched = past->searched});
    flint_free(attempts);
    return planned || gaps != NULL || too_wide;
}
