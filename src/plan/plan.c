/* The choice at each node: drop a region, deform one of its spans, sum it directly, or cut it. */
#include "plan/planner.h"

enum { MAX_DEPTH = 900, MAX_CELLS = 50000 };

/* A region whose size takes pieces narrower than this to bound is too wide for one rule. */
static const double FINE_DETAIL = 1.0 / 48;

double nsd_planner_share(const nsd_planner *planner)
{
    const double claims = planner->claims;
    return bound_log(planner->goal->tolerance) + log(8 / ((claims + 8) * (claims + 9)));
}

void nsd_planner_spend(nsd_planner *planner, nsd_bound error, int claims)
{
    planner->expected->error = up_add(planner->expected->error, error);
    planner->claims += claims;
}

bool nsd_planner_is_fine(const nsd_planner *planner, const nsd_frame *frame)
{
    bool fine = planner->always_fine || frame->narrowness > 30;
    for (int k = 0; k < NSD_MAX_DIMENSION && !fine; k++)
        fine = nsd_has(frame->region.free, k) && !(frame->width[k].re > 1e-60 && frame->width[k].re < 1e60);
    return fine;
}

nsd_status nsd_planner_check(nsd_planner *planner, const nsd_frame *frame)
{
    nsd_budget *budget = planner->budget;
    if (nsd_work_is_stopped(budget->work))
        return NSD_INACCURATE;
    budget->exceeded = budget->points > budget->max_points || budget->seconds > budget->max_seconds ||
                       budget->probes > budget->max_probes || budget->cells > MAX_CELLS ||
                       nsd_graph_is_full(frame->region.phase->graph);
    if (!budget->exceeded)
        return NSD_OK;
    return nsd_fail(planner->message, NSD_INACCURATE, "%s, around %s%s",
                    budget->points > budget->max_points ? "the digits need more evaluations than are allowed"
                                                        : "the work is out of reach",
                    nsd_region_place(&frame->region, NULL).text,
                    frame->region.chart->sheet != NULL ? nsd_centre_advice(frame->region.chart) : "");
}

static bool has_fine_detail(const nsd_cover_report *report)
{
    return report->finest_width < FINE_DETAIL && report->pieces * report->finest_width < 1;
}

/* Detail at an end is approached by halving its octaves; detail elsewhere is put at an end. */
static nsd_cut_advice towards_detail(const nsd_cover_report *report)
{
    const double place = report->finest_place;
    const double step = exp2(ceil(log2(fmax(report->finest_width, fmin(place, 1 - place))) / 2));
    return (nsd_cut_advice){report->finest_variable, place < 1.0 / 16    ? step
                                                     : place > 15.0 / 16 ? 1 - step
                                                                         : place};
}

static nsd_status plan_bounded(nsd_planner *planner, nsd_tree *node, nsd_claim *size,
                               const nsd_cover_report *report, nsd_history past)
{
    const nsd_finding found = report->found;
    const nsd_frame *frame = size->frame;
    const bool open = nsd_open_variables(&frame->region) != 0;
    const double excess = bound_log(found.mass) - nsd_planner_share(planner);
    if (excess <= 0 && !open) {
        nsd_planner_spend(planner, found.mass, 1);
        nsd_tree_drop(node, &size->cover);
        return NSD_OK;
    }
    nsd_status status = NSD_OK;
    const double folds = fmin(fmax(0, excess), 1e6) + 3;
    if (frame->region.free != 0 && nsd_plan_oscillation(&status, planner, node, &past, folds))
        return status;
    if (open)
        return nsd_fail(planner->message, NSD_INACCURATE, "no path leads to infinity from around %s",
                        nsd_region_place(&frame->region, NULL).text);
    if (has_fine_detail(report) && (frame->region.free & (frame->region.free - 1)) != 0)
        return nsd_plan_halves(planner, node, towards_detail(report), past);
    nsd_cut_advice advice = {-1, 0.5};
    if (nsd_plan_cell(planner, node, size, report, &advice))
        return nsd_planner_check(planner, frame);
    if (has_fine_detail(report))
        advice = towards_detail(report);
    planner->cornered = frame->region.free == 0;
    return advice.variable >= 0 ? nsd_plan_halves(planner, node, advice, past)
                                : nsd_refuse_singularity(planner, &frame->region, NULL);
}

nsd_status nsd_plan_node(nsd_planner *planner, nsd_tree *node, nsd_history past)
{
    const nsd_frame *frame = nsd_tree_frame(node);
    nsd_status status = nsd_planner_check(planner, frame);
    if (status != NSD_OK || planner->depth >= MAX_DEPTH)
        return status != NSD_OK ? status : nsd_refuse_singularity(planner, &frame->region, NULL);
    if (!nsd_planner_is_fine(planner, frame) && nsd_strains_doubles(planner, frame))
        return nsd_plan_finely(planner, node, past);
    planner->depth++;
    nsd_claim size = nsd_claim_about(NSD_CLAIM_SIZE, frame, -1, 0);
    nsd_cover_report report = nsd_find_cover(planner, &size, nsd_planner_share(planner), 3);
    status = report.failure_count > 0 ? nsd_plan_unbounded(planner, node, &report, past)
                                      : plan_bounded(planner, node, &size, &report, past);
    nsd_cover_report_clear(&report);
    nsd_cover_clear(&size.cover);
    planner->depth--;
    return status;
}

nsd_status nsd_plan_finely(nsd_planner *planner, nsd_tree *node, nsd_history past)
{
    planner->always_fine = true;
    const nsd_status status = nsd_plan_node(planner, node, past);
    planner->always_fine = false;
    return status;
}

nsd_status nsd_plan_chart(nsd_expectation *expected, nsd_tree *root, const nsd_chart *chart,
                          const nsd_goal *goal, nsd_budget *budget, nsd_message *message)
{
    *expected = (nsd_expectation){goal->setting, NSD_ZERO};
    if (chart->unit_frequency)
        expected->setting.low = expected->setting.high = NSD_ONE;
    nsd_planner planner = {.expected = expected,
                           .goal = goal,
                           .budget = budget,
                           .message = message,
                           .log_omega = bound_log(expected->setting.high)};
    /* Doubles would take what underflows for zero. */
    planner.always_fine = goal->fine || planner.log_omega > 200 || bound_log(goal->tolerance) < -500;
    nsd_tree *rest = root;
    const nsd_status status = nsd_settle_tails(&planner, &rest, chart);
    return status == NSD_OK && rest != NULL ? nsd_plan_node(&planner, rest, (nsd_history){0}) : status;
}
