/* Replacing a span by its two legs, or finding what stands in the way. */
#include "plan/planner.h"

#include <stdlib.h>

static const double LEAST_CLEARED = 0.3;

typedef struct {
    double from, to;
} zone;

static int compare_zones(const void *a, const void *b)
{
    const double x = ((const zone *)a)->from;
    const double y = ((const zone *)b)->from;
    return (x > y) - (x < y);
}

typedef struct {
    nsd_planner *planner;
    const nsd_frame *frame;
    nsd_discs discs;
    int variable;
    double folds;
    nsd_piece line; /* through the obstacle where the phase is slowest */
} gap_search;

static double range_between(gap_search *s, double from, double to)
{
    nsd_piece piece = s->line;
    piece.from[s->variable] = fmin(from, to);
    piece.to[s->variable] = fmax(from, to);
    return nsd_phase_range(s->planner, &s->discs, s->frame, &piece, s->variable);
}

/* A leg needs more room than a connector, so its foot must stand back from an obstacle. */
static double stand_back(gap_search *s, double edge, double direction, double width)
{
    double step = fmax(0x1p-48, exp2(floor(log2(width)) - 2));
    while (edge + direction * step > 0 && edge + direction * step < 1 &&
           range_between(s, edge, edge + direction * step) < 0.5 * s->folds)
        step *= 2;
    return fmin(1, fmax(0, edge + direction * step));
}

/* Sorts and joins the zones; those with too little between them too, if `search` is given. */
static int join_zones(zone *zones, int count, gap_search *search)
{
    qsort(zones, (size_t)count, sizeof *zones, compare_zones);
    int joined = 0;
    for (int k = 0; k < count; k++) {
        zone *last = joined > 0 ? &zones[joined - 1] : NULL;
        if (last != NULL &&
            (zones[k].from <= last->to ||
             (search != NULL && range_between(search, last->to, zones[k].from) < search->folds)))
            last->to = fmax(last->to, zones[k].to);
        else
            zones[joined++] = zones[k];
    }
    return joined;
}

static int widen_zones(zone *zones, int count, gap_search *s)
{
    for (int k = 0; k < count; k++) {
        const double width = zones[k].to - zones[k].from;
        zones[k] = (zone){stand_back(s, zones[k].from, -1, width), stand_back(s, zones[k].to, 1, width)};
    }
    count = join_zones(zones, count, s);
    if (range_between(s, 0, zones[0].from) < s->folds)
        zones[0].from = 0;
    if (range_between(s, zones[count - 1].to, 1) < s->folds)
        zones[count - 1].to = 1;
    return count;
}

/* Cuts along `across` at the edges of the failures' shadow. */
static void cut_at_gaps(nsd_deformation *out, gap_search *s, const nsd_cover_report *report, int across)
{
    zone *zones = flint_malloc((size_t)report->failure_count * sizeof *zones);
    for (int k = 0; k < report->failure_count; k++)
        zones[k] = (zone){report->failures[k].from[across], report->failures[k].to[across]};
    int count = join_zones(zones, report->failure_count, NULL);
    if (across == s->variable && (count > 1 || zones[0].to - zones[0].from < 1))
        count = widen_zones(zones, count, s);
    for (; count > NSD_MAX_CUTS / 2; count--)
        zones[count - 2].to = zones[count - 1].to;
    double clear = 1;
    for (int k = 0; k < count; k++)
        clear -= zones[k].to - zones[k].from;
    /* Along a slanting obstacle, slivers could be peeled off without end. */
    if (clear < LEAST_CLEARED && __builtin_popcount(s->frame->region.free) > 1 &&
        !s->frame->region.spans[across].open) {
        flint_free(zones);
        return;
    }
    out->variable = across;
    out->first_is_blocked = zones[0].from == 0;
    for (int k = 0; k < count; k++) {
        if (zones[k].from > 0)
            out->cuts[out->cut_count++] = zones[k].from;
        if (zones[k].to < 1)
            out->cuts[out->cut_count++] = zones[k].to;
    }
    if (s->frame->region.spans[across].open && zones[count - 1].to == 1)
        out->kind = NSD_TOO_SHORT;
    flint_free(zones);
}

static void choose_line(gap_search *s, const nsd_cover_report *report)
{
    if (s->frame->region.free == nsd_bit(s->variable))
        return;
    nsd_piece slowest = {{0}, {0}};
    double least = INFINITY;
    for (int j = 0; j < report->failure_count; j += 1 + report->failure_count / 4)
        for (int corner = 0; corner < 2; corner++) {
            for (int k = 0; k < NSD_MAX_DIMENSION; k++)
                s->line.from[k] = s->line.to[k] =
                    corner == 0 ? report->failures[j].from[k] : report->failures[j].to[k];
            const double range = range_between(s, 0, 1);
            if (range < least) {
                least = range;
                slowest = s->line;
            }
        }
    s->line = slowest;
}

/* A search that ran out of pieces says nothing of an open span's far end: it needs less to cover. */
static void cut_open_span(nsd_deformation *out, const nsd_planner *planner, const nsd_frame *frame)
{
    const unsigned others = frame->region.free & ~nsd_bit(out->variable);
    const bool is_long = bound_less(bound_shift(up_ball(frame->origin[out->variable].ball), 8),
                                    up_ball(frame->width[out->variable].ball));
    if (!is_long && others == 0)
        return;
    out->kind = NSD_OBSTRUCTED;
    out->variable = is_long                   ? out->variable
                    : planner->depth % 2 == 0 ? __builtin_ctz(others)
                                              : 31 - __builtin_clz(others);
    out->cut_count = 1;
    out->cuts[0] = is_long ? 0x1p-6 : 0.5;
}

static void find_gaps(nsd_deformation *out, nsd_planner *planner, const nsd_claim *claim,
                      const nsd_cover_report *report)
{
    gap_search s = {
        .planner = planner, .frame = claim->frame, .variable = claim->variable, .folds = claim->parameter};
    nsd_planner_open(planner, &s.discs, claim->frame);
    choose_line(&s, report);
    out->certain = !report->exhausted;
    cut_at_gaps(out, &s, report, claim->variable);
    for (int k = 0; k < NSD_MAX_DIMENSION && out->cut_count == 0 && out->kind == NSD_OBSTRUCTED; k++)
        if (nsd_has(claim->frame->region.free, k) && k != claim->variable)
            cut_at_gaps(out, &s, report, k);
    s.discs.op->close(&s.discs);
    if (out->kind == NSD_TOO_SHORT && report->exhausted)
        cut_open_span(out, planner, claim->frame);
}

void nsd_try_deformation(nsd_deformation *out, nsd_planner *planner, nsd_tree *node, int variable,
                         double folds, bool expected)
{
    const nsd_frame *frame = nsd_tree_frame(node);
    *out = (nsd_deformation){.kind = NSD_OBSTRUCTED, .variable = variable};
    const double log_share = nsd_planner_share(planner);
    nsd_claim connector = nsd_claim_about(NSD_CLAIM_CONNECTOR, frame, variable, folds);
    nsd_claim escape = {0};
    const bool turns = frame->region.free != nsd_bit(variable) && nsd_phase_turns(planner, frame, variable);
    const bool has_ends = nsd_tree_deform(node, variable, folds);
    for (int end = 0; nsd_tree_child(node, end) != NULL; end++)
        connector.ends[end] = nsd_tree_frame(nsd_tree_child(node, end));
    double last_excess = INFINITY;
    double last_folds = 0;
    for (int attempt = 0; has_ends && attempt < 6; attempt++) {
        connector.parameter = ceil(folds);
        nsd_tree_set_folds(node, connector.parameter);
        /* Where the slope is known to vanish, a coarse picture of the obstacle will do. */
        planner->piece_limit = turns ? 40 << FLINT_MIN(5, __builtin_popcount(frame->region.free)) : 0;
        planner->expectant = expected;
        planner->effort = attempt > 0 && frame->region.spans[variable].open ? 3 : 0;
        nsd_cover_report report = nsd_find_cover(planner, &connector, log_share, 4);
        planner->piece_limit = planner->effort = 0;
        planner->expectant = false;
        if (report.failure_count > 0)
            find_gaps(out, planner, &connector, &report);
        nsd_cover_report_clear(&report);
        nsd_bound mass = report.found.mass;
        if (bound_is_finite(mass) && frame->region.spans[variable].open) {
            mass = up_add(mass, nsd_plan_escape(planner, &escape, frame, variable, connector.parameter));
            out->kind = bound_is_finite(mass) ? NSD_OBSTRUCTED : NSD_TOO_SHORT;
        }
        const double excess = bound_log(mass) - log_share;
        if (excess <= 0) {
            out->kind = NSD_DEFORMED;
            nsd_planner_spend(planner, mass, frame->region.spans[variable].open ? 2 : 1);
            nsd_tree_cover_connector(node, &connector.cover, escape.start, &escape.cover);
            return;
        }
        /* An amplitude that grows off the axis takes back part of each fold that is added. */
        const double yield = attempt == 0 ? 1 : (last_excess - excess) / (folds - last_folds);
        if (!isfinite(excess) || !(yield > 0.08) || excess > 30 * folds)
            break;
        last_folds = folds;
        last_excess = excess;
        folds += (excess + 2) / fmin(1, yield);
    }
    nsd_cover_clear(&connector.cover);
    nsd_cover_clear(&escape.cover);
}
