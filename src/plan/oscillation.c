/* Which span to deform, and where to cut so that one can be. */
#include "plan/planner.h"

#include "expr/calculus.h"
#include "expr/zeros.h"

enum { MAX_LENGTHENINGS = 12, MAX_SLIVERS = 4, MAX_LAYOUTS = 12, MAX_RETREATS = 8 };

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

static nsd_status plan_legs(nsd_planner *planner, nsd_tree *node, int k)
{
    planner->log_spans[k] = bound_log(up_ball(nsd_tree_frame(node)->width[k].ball));
    nsd_status status = NSD_OK;
    for (int end = 0; nsd_tree_child(node, end) != NULL && status == NSD_OK; end++)
        status = nsd_plan_node(planner, nsd_tree_child(node, end), (nsd_history){0});
    return status;
}

static nsd_status plan_longer(nsd_planner *planner, nsd_tree *node, int k, nsd_history past)
{
    const nsd_region *region = &nsd_tree_frame(node)->region;
    if (++past.lengthenings > MAX_LENGTHENINGS ||
        !nsd_tree_move_escape(node, k, nsd_nearest_octave(region->spans[k].upper) + 4))
        return nsd_fail(planner->message, NSD_INACCURATE, "no path leads to infinity from around %s",
                        nsd_region_place(region, NULL).text);
    past.searched &= ~nsd_bit(k);
    return nsd_plan_node(planner, nsd_tree_child(node, 0), past);
}

static nsd_status plan_gaps(nsd_planner *planner, nsd_tree *node, const nsd_deformation *gaps, int along,
                            nsd_history past)
{
    const nsd_frame *frame = nsd_tree_frame(node);
    nsd_expr points[NSD_MAX_CUTS];
    for (int j = 0; j < gaps->cut_count; j++)
        points[j] = nsd_span_point(&frame->region.spans[gaps->variable], gaps->cuts[j]);
    double largest = 0;
    for (int j = 0; j <= gaps->cut_count; j++)
        largest = fmax(largest, (j < gaps->cut_count ? gaps->cuts[j] : 1) - (j > 0 ? gaps->cuts[j - 1] : 0));
    past.slivers = largest > 0.99 ? past.slivers + 1 : 0;
    if (past.slivers > MAX_SLIVERS && !frame->region.spans[gaps->variable].open) {
        const unsigned others = frame->region.free & ~nsd_bit(gaps->variable);
        return nsd_plan_halves(planner, node,
                               (nsd_cut_advice){others != 0 ? __builtin_ctz(others) : gaps->variable, 0.25},
                               (nsd_history){.searched = past.searched});
    }
    const unsigned long long alternate = 0x5555555555555555ULL;
    past.blocked &= ~nsd_bit(along);
    return nsd_plan_parts(planner, node, gaps->variable, points, gaps->cut_count, past,
                          !gaps->certain           ? 0
                          : gaps->first_is_blocked ? alternate
                                                   : ~alternate,
                          along);
}

/* How far to go for a deformation. */
typedef enum { NOT_AT_ALL, WHOLE_SPANS, AROUND_OBSTACLES } persistence;

/* In a survey, a sum of so few points takes less time than a plan around the obstacles. Away from a fan's
   rays, even the search for a deformation takes longer. */
static persistence persistence_for(const nsd_planner *planner, const nsd_region *region, const double *ranges,
                                   double folds)
{
    double points = pow(3, region->leg_count);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        points *= !nsd_has(region->free, k) ? 1 : region->spans[k].open ? INFINITY : (ranges[k] + folds) / 2;
    const bool cheap = planner->goal->rough && (region->free & (region->free - 1)) != 0 && points < 50000;
    return !cheap ? AROUND_OBSTACLES : region->chart->patch->is_fan ? WHOLE_SPANS : NOT_AT_ALL;
}

/* Returns false, with nothing planned, if there are none that are worth a cut. */
static bool cut_at_stationary_points(nsd_status *status, nsd_planner *planner, nsd_tree *node, int k,
                                     nsd_history *past, double range, double folds)
{
    const nsd_region *region = &nsd_tree_frame(node)->region;
    if (nsd_has(past->searched, k))
        return false;
    past->searched |= nsd_bit(k);
    nsd_list zeros = {0};
    nsd_find_zeros(&zeros, nsd_derivative(region->phase, k), k, region->spans[k].lower,
                   region->spans[k].upper);
    /* Those that lie closer than a leg is long are summed over together. */
    const bool apart = zeros.count > 0 && range > folds * (zeros.count + 1);
    if (apart)
        *status = nsd_plan_parts(planner, node, k, zeros.items, zeros.count, *past, 0, 0);
    nsd_list_clear(&zeros);
    return apart;
}

/* Returns false, with nothing planned, if the span is obstructed. `attempt` then tells where. */
static bool deform_span(nsd_status *status, nsd_deformation *attempt, nsd_planner *planner, nsd_tree *node,
                        int k, nsd_history *past, double folds)
{
    const nsd_bound spent = planner->expected->error;
    nsd_try_deformation(attempt, planner, node, k, folds, nsd_has(past->favoured, k));
    const bool open = nsd_tree_frame(node)->region.spans[k].open;
    if (attempt->kind == NSD_OBSTRUCTED && !(open && attempt->cut_count == 0)) {
        past->blocked |= attempt->cut_count == 0 ? nsd_bit(k) : 0;
        return false;
    }
    *status =
        attempt->kind == NSD_DEFORMED ? plan_legs(planner, node, k) : plan_longer(planner, node, k, *past);
    /* Legs that only just exist may have no rule. A smaller step can still be taken. */
    const bool retreats =
        *status != NSD_OK && planner->cornered && !open && planner->retreats++ < MAX_RETREATS;
    planner->cornered = false;
    if (retreats) {
        planner->expected->error = spent;
        past->blocked |= nsd_bit(k);
        *attempt = (nsd_deformation){.kind = NSD_OBSTRUCTED, .variable = k, .certain = true};
        *status = NSD_OK;
    }
    return !retreats;
}

/* Returns false, with nothing planned, unless the phase moves very far along some candidate. */
static bool halve_widest(nsd_status *status, nsd_planner *planner, nsd_tree *node, const int *candidates,
                         int count, const double *ranges, nsd_history past, double folds)
{
    int widest = count > 0 ? candidates[0] : -1;
    for (int j = 1; j < count; j++)
        widest = ranges[candidates[j]] > ranges[widest] ? candidates[j] : widest;
    const bool too_wide = widest >= 0 && ranges[widest] > WORTH_RETRYING * folds;
    if (too_wide)
        *status = nsd_plan_halves(planner, node, (nsd_cut_advice){widest, 0.5},
                                  (nsd_history){.searched = past.searched});
    return too_wide;
}

/* True if a layout may cut the region. */
static bool suits_layout(const nsd_region *region, const nsd_history *past)
{
    return __builtin_popcount(region->free) == 2 && nsd_open_variables(region) == 0 &&
           past->layouts < MAX_LAYOUTS;
}

static void put_first(int *candidates, int count, unsigned favoured)
{
    if (count == 2 && nsd_has(favoured, candidates[1])) {
        const int first = candidates[1];
        candidates[1] = candidates[0];
        candidates[0] = first;
    }
}

bool nsd_plan_oscillation(nsd_status *status, nsd_planner *planner, nsd_tree *node, nsd_history *past,
                          double folds)
{
    const nsd_frame *frame = nsd_tree_frame(node);
    int candidates[NSD_MAX_DIMENSION];
    double ranges[NSD_MAX_DIMENSION] = {0};
    const int count = list_candidates(candidates, ranges, planner, frame, *past, folds);
    const persistence how_far = persistence_for(planner, &frame->region, ranges, folds);
    if (how_far == NOT_AT_ALL || count == 0 ||
        fmax(ranges[candidates[0]], ranges[candidates[count - 1]]) < past->summable)
        return false;
    bool may_lay_out = how_far == AROUND_OBSTACLES && suits_layout(&frame->region, past);
    put_first(candidates, count, past->favoured);
    /* Where the slope turns, no deformation is worth trying. */
    if (may_lay_out && past->favoured == 0 &&
        (past->crowded || nsd_phase_turns(planner, frame, candidates[0]))) {
        if (cut_at_stationary_points(status, planner, node, candidates[0], past, ranges[candidates[0]],
                                     folds) ||
            nsd_plan_layout(status, planner, node, past, folds))
            return true;
        put_first(candidates, count, past->favoured);
        may_lay_out = false;
    }
    /* The first holds the gaps along `along`, once there are any. They would crowd a deep stack. */
    nsd_deformation *attempts = flint_calloc(2, sizeof *attempts);
    int along = -1;
    bool planned = false;
    for (int j = 0; j < count && !planned; j++) {
        const int k = candidates[j];
        planned = cut_at_stationary_points(status, planner, node, k, past, ranges[k], folds) ||
                  deform_span(status, &attempts[along >= 0], planner, node, k, past, folds);
        /* An obstacle that was located exactly needs no samples. */
        const bool located = attempts[0].certain && attempts[0].cut_count > 0 && past->favoured == 0;
        if (!planned && j == 0 && may_lay_out && !located) {
            const bool was_brief = past->favoured == 0 && !attempts[0].certain;
            planned = nsd_plan_layout(status, planner, node, past, folds) ||
                      (was_brief && nsd_has(past->favoured, k) &&
                       deform_span(status, &attempts[0], planner, node, k, past, folds));
        }
        if (!planned && along < 0 && attempts[0].cut_count > 0)
            along = k;
    }
    past->favoured = 0;
    past->crowded = false;
    if (!planned && how_far == WHOLE_SPANS) {
        past->blocked = frame->region.free;
    } else if (!planned && along >= 0) {
        *status = plan_gaps(planner, node, &attempts[0], along, *past);
        planned = true;
    } else if (!planned) {
        planned = halve_widest(status, planner, node, candidates, count, ranges, *past, folds);
    }
    flint_free(attempts);
    return planned;
}
