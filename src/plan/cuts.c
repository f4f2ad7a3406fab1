/* Cutting a region into parts, and closing in on what keeps it from being bounded. */
#include "plan/planner.h"

nsd_status nsd_plan_parts(nsd_planner *planner, nsd_tree *node, int k, const nsd_expr *points, int count,
                          nsd_history past, unsigned long long blocked_parts, int blocked_variable)
{
    if (!nsd_tree_cut(node, k, points, count))
        return nsd_refuse_singularity(planner, &nsd_tree_frame(node)->region, NULL);
    nsd_status status = NSD_OK;
    for (int j = 0; j <= count && status == NSD_OK; j++) {
        nsd_history known = past;
        if (j < 64 && (blocked_parts >> (unsigned)j & 1U) != 0)
            known.blocked |= nsd_bit(blocked_variable);
        status = nsd_plan_node(planner, nsd_tree_child(node, j), known);
    }
    return status;
}

/* From a positive lower end to the upper one, or from 1 if a vast span starts at 0; otherwise 0. */
static double octaves_of(const nsd_frame *frame, int k)
{
    const double bits = bound_log(up_ball(frame->width[k].ball)) / log(2);
    if (arb_is_positive(acb_realref(frame->origin[k].ball)))
        return bits - bound_log(up_ball(frame->origin[k].ball)) / log(2);
    return acb_is_zero(frame->origin[k].ball) && bits > 30 ? bits : 0;
}

/* A span that starts close to zero, for its width, is cut where the ratios of its ends are alike:
   what is near-singular lies at zero as a rule. */
nsd_status nsd_plan_halves(nsd_planner *planner, nsd_tree *node, nsd_cut_advice advice, nsd_history past)
{
    const nsd_frame *frame = nsd_tree_frame(node);
    const int k = advice.variable;
    const double octaves = octaves_of(frame, k);
    nsd_expr lower = frame->region.spans[k].lower;
    nsd_expr point = nsd_span_point(&frame->region.spans[k], advice.fraction);
    if (advice.fraction < 0.5 && octaves > 5)
        point = nsd_mul(nsd_is_zero(lower) ? nsd_integer(lower->graph, 1) : lower,
                        nsd_power_of_two(point->graph, (slong)(octaves / 2)));
    return nsd_plan_parts(planner, node, k, &point, 1, past, 0, 0);
}

nsd_status nsd_refuse_singularity(nsd_planner *planner, const nsd_region *region, const nsd_piece *piece)
{
    double middle[NSD_MAX_DIMENSION];
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        middle[k] = piece != NULL ? (piece->from[k] + piece->to[k]) / 2 : 0.5;
    return nsd_fail(planner->message, NSD_INACCURATE,
                    "%s is singular, or too nearly so, or overflows, at %s%s",
                    region->chart->radius != NULL ? "f, g or the star's radius" : "f or g",
                    nsd_region_place(region, middle).text, nsd_centre_advice(region->chart));
}

/* True if the integrand is still not bounded on a tiny box in the piece. This finds a true
   singularity at once, before its surroundings are planned. */
static bool stays_singular(nsd_planner *planner, nsd_region *region, nsd_piece *piece)
{
    const bool was_fine = planner->always_fine;
    planner->always_fine = true;
    const double deepest = 200 + fmax(0, fmin(planner->log_omega, 700) * 1.5);
    bool singular = true;
    for (int depth = 0; singular && depth < deepest && !nsd_work_is_stopped(planner->budget->work);
         depth += 40) {
        for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
            const nsd_real_span span = region->spans[k];
            if (nsd_has(region->free, k))
                region->spans[k] =
                    (nsd_real_span){nsd_span_point(&span, fmax(0, piece->from[k] - 0x1p-42)),
                                    nsd_span_point(&span, fmin(1, piece->to[k] + 0x1p-42)), false};
        }
        *piece = nsd_whole_piece();
        nsd_frame *frame = nsd_frame_new(region, NULL, planner->goal->extra_bits + 2 * (slong)depth + 64);
        if (frame == NULL)
            break;
        nsd_claim claim = nsd_claim_about(NSD_CLAIM_SIZE, frame, -1, 0);
        nsd_cover_report report = nsd_find_cover(planner, &claim, INFINITY, INFINITY);
        singular = report.failure_count > 0 && !report.exhausted;
        if (singular)
            *piece = report.failures[0];
        nsd_cover_report_clear(&report);
        nsd_cover_clear(&claim.cover);
        nsd_frame_free(frame);
    }
    planner->always_fine = was_fine;
    return singular;
}

nsd_status nsd_plan_unbounded(nsd_planner *planner, nsd_tree *node, const nsd_cover_report *report,
                              nsd_history past)
{
    const nsd_frame *frame = nsd_tree_frame(node);
    nsd_region region = frame->region;
    nsd_piece piece = report->failures[0];
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(region.free, k) && piece.to[k] < 0x1p-30 && octaves_of(frame, k) > 30)
            return nsd_plan_halves(planner, node, (nsd_cut_advice){k, 0.25}, past);
    if (!report->exhausted && stays_singular(planner, &region, &piece))
        return nsd_refuse_singularity(planner, &region, &piece);
    if (!report->exhausted && !nsd_planner_is_fine(planner, frame))
        return nsd_plan_finely(planner, node, past);
    const int k = report->variable;
    if (k < 0)
        return nsd_refuse_singularity(planner, &frame->region, &piece);
    const double place = (report->failures[0].from[k] + report->failures[0].to[k]) / 2;
    const double step = report->exhausted ? 0.5 : 0x1p-20;
    const double cell = floor(place / step) * step;
    nsd_expr points[2];
    int count = 0;
    if (cell > 0)
        points[count++] = nsd_span_point(&frame->region.spans[k], cell);
    if (cell + step < 1)
        points[count++] = nsd_span_point(&frame->region.spans[k], cell + step);
    return nsd_plan_parts(planner, node, k, points, count, past, 0, 0);
}
