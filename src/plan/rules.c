/* The number of points on each axis of a cell, and the neighbourhood that proves it enough. */
#include "plan/planner.h"
#include "plan/counts.h"

/* Below this half-height an ellipse costs more points than two halves would. */
static const double FLATTEST = 0.55;

/* Below this, a certified sum can be made in short balls. */
static const double SHORT_FOLDS = 90;

static slong max_leg_points(double folds)
{
    return folds < 3000 ? 400 : NSD_MAX_GAUSS_POINTS;
}

double nsd_leg_margin(double folds, int order)
{
    const double half = 2 * 0.8 * (double)max_leg_points(folds) / order;
    return folds < half ? 1.3 : fmax(1.3, exp((folds + log_gamma(half + 1)) / half) / folds);
}

typedef struct {
    nsd_planner *planner;
    const nsd_frame *frame;
    double log_share;  /* for one axis */
    double log_height; /* on the region itself */
    double log_spans;
    double point_cost;
    double point_worth; /* in probes, of one more point on an axis */
} cell_search;

/* One axis's best rule so far. */
typedef struct {
    nsd_claim claim;
    slong points;
    nsd_bound height;
} axis_rule;

static void consider(axis_rule *best, nsd_claim *claim, slong points, nsd_bound height)
{
    if (points == 0 || (best->points > 0 && points >= best->points)) {
        nsd_cover_clear(&claim->cover);
        return;
    }
    nsd_cover_clear(&best->claim.cover);
    *best = (axis_rule){*claim, points, height};
}

/* Few different sizes of large rules, since each takes time to build. */
static slong rounded_up(double points)
{
    const slong n = (slong)fmin(1e9, fmax(1, ceil(points)));
    const slong step = n <= 16 ? 1 : (slong)1 << (FLINT_BIT_COUNT((ulong)n - 1) - (n > 256 ? 3 : 4));
    return (n + step - 1) / step * step;
}

/* ---- Panels ---- */

/* The best half-height if the logarithm of the height grows by `rate` for each unit of it. */
static double model_height(double need, double rate, double most)
{
    double b = most;
    while (b > 1e-3 && panel_points(need + rate * b / 1.25, b / 1.25) < panel_points(need + rate * b, b))
        b /= 1.25;
    return b;
}

/* A larger rule that is built anyway may cost less than a new one. */
static slong shared_size(const cell_search *s, slong points, double others)
{
    const nsd_budget *budget = s->planner->budget;
    /* In doubles the points are cheap, and a survey and its pass should meet on the same rules. */
    if (s->planner->goal->mode == NSD_DOUBLE && points > 64)
        points = (points + 31) / 32 * 32;
    if (s->planner->goal->rough && points > 8 && points <= 256)
        points = (slong)1 << FLINT_BIT_COUNT((ulong)points - 1);
    const double building =
        fmax(1, s->point_cost) * (0.06 * (double)points * (double)points + 3 * (double)points);
    slong best = 0;
    for (int k = 0; k < budget->panel_size_count; k++) {
        const slong size = budget->panel_sizes[k];
        if (size >= points && (best == 0 || size < best) &&
            (double)(size - points) * others * s->point_cost < building && size <= 2 * points)
            best = size;
    }
    return best > 0 && !s->planner->goal->reused ? best : points;
}

static void share_sizes(const cell_search *s, axis_rule *rules)
{
    const nsd_region *region = &s->frame->region;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(region->free, k))
            continue;
        double others =
            region->leg_count > 0 && nsd_depends_on(region->legs[0].scale, region->legs[0].variable) ? 5 : 1;
        for (int j = 0; j < NSD_MAX_DIMENSION; j++)
            others *= j != k && rules[j].points > 0 ? (double)rules[j].points : 1;
        rules[k].points = shared_size(s, rules[k].points, others);
    }
}

static void note_size(nsd_budget *budget, slong points)
{
    for (int k = 0; k < budget->panel_size_count; k++)
        if (budget->panel_sizes[k] == points)
            return;
    if (budget->panel_size_count < NSD_SHARED_SIZES)
        budget->panel_sizes[budget->panel_size_count++] = points;
}

/* A rule takes time like the square of its points to build, which one short sum does not repay. */
static double most_panel_points(const cell_search *s, int k, double need)
{
    const nsd_goal *goal = s->planner->goal;
    const int spans = __builtin_popcount(s->frame->region.free);
    const double least = (s->frame->weight[k].num != 0 ? 0.15 : 1.5) * need;
    if (spans > 1 || goal->reused || s->point_worth > 100)
        return fmax(least, spans == 2 ? 256 : 200);
    return goal->mode == NSD_CERTIFIED && need < SHORT_FOLDS ? 96 : fmax(least, 128);
}

static bool choose_panel(const cell_search *s, axis_rule *best, int k, nsd_cut_advice *advice)
{
    const nsd_piece whole = nsd_whole_piece();
    const nsd_setting *setting = &s->planner->expected->setting;
    const double need = fmax(1, s->log_height + s->log_spans +
                                    bound_log(nsd_legs_measure(s->frame, setting, -1)) - s->log_share);
    nsd_discs discs;
    nsd_planner_open(s->planner, &discs, s->frame);
    const double range = nsd_phase_range(s->planner, &discs, s->frame, &whole, k);
    discs.op->close(&discs);
    const double most_points = most_panel_points(s, k, need);
    *advice = (nsd_cut_advice){k, 0.5};
    if (range > 4 * most_points)
        return false;
    double b = fmin(model_height(need, range / 2, 64), 2);
    const double flattest = fmin(FLATTEST, 0.6 * b);
    double too_high = 1e6;
    double high_enough = 0;
    for (int trial = 0; trial < 5 && b >= flattest * 0.99; trial++) {
        nsd_claim claim = nsd_claim_about(NSD_CLAIM_ELLIPSE, s->frame, k, b);
        nsd_cover_report report = nsd_find_cover(
            s->planner, &claim, -INFINITY, 2 + 0.04 * need + (s->planner->goal->rough ? 0.1 * range * b : 0));
        const double growth = fmax(0, bound_log(report.found.height) - s->log_height);
        const double points = panel_points(need + growth, b);
        if (report.failure_count > 0) {
            const double place = (report.failures[0].from[k] + report.failures[0].to[k]) / 2;
            advice->fraction = place < 0.1 ? 0.25 : place > 0.9 ? 0.75 : 0.5;
        }
        nsd_cover_report_clear(&report);
        consider(best, &claim, isfinite(points) ? rounded_up(points) : 0, report.found.height);
        double next = isfinite(growth) ? model_height(need, growth / b, 6 * b) : 0;
        *(next < b ? &too_high : &high_enough) = b;
        if (next <= high_enough || next >= too_high || next < b / 3)
            next = high_enough > 0 ? sqrt(high_enough * too_high)
                                   : fmax(b / 2, b > flattest * 1.01 ? flattest : 0);
        /* Stop where even the best outcome would save little. */
        const double hope =
            panel_points(need + (isfinite(growth) ? growth * fmin(1, next / b) * 0.7 : 0), next);
        if (best->points > 0 && (s->planner->goal->rough || hope > 0.93 * (double)best->points - 0.5 ||
                                 ((double)best->points - hope) * s->point_worth < 2 * report.probes ||
                                 fabs(log(next / b)) < 0.12))
            break;
        b = next;
    }
    return best->points > 0 && (double)best->points <= most_points;
}

/* ---- Legs ---- */

/* `need` is the logarithm of the height and all measures but the rule's, over the share. */
static slong leg_points(const nsd_leg *leg, double need, double widening)
{
    const double log_radius = log(leg->folds * widening) / leg->order;
    const double rest = need + log(2.0 / leg->order) - log1p(-pow(widening, -1.0 / leg->order));
    const double power = nsd_ratio_double(leg->power);
    double last = INFINITY;
    for (slong m = 1; m <= max_leg_points(leg->folds); m = rounded_up((double)m + 1)) {
        const double error =
            rest + log_gamma((2 * (double)m + power + 1) / leg->order) - 2 * (double)m * log_radius;
        /* Past its least value the bound grows again; the passes mend what is then missing. */
        if (error <= 0 || (error > last && last < 8))
            return m;
        last = error;
    }
    return 0;
}

static bool choose_leg(const cell_search *s, axis_rule *best, const nsd_leg *leg, double log_room)
{
    const nsd_setting *setting = &s->planner->expected->setting;
    if (nsd_leg_is_idle(&s->frame->region, leg->variable)) {
        best->points = 1;
        return true;
    }
    const double need =
        s->log_spans +
        bound_log(up_mul(nsd_legs_measure(s->frame, setting, leg->variable), nsd_leg_stretch(leg, setting))) -
        s->log_share;
    const double least = log(nsd_leg_margin(leg->folds, leg->order));
    double high_enough = -1;
    double too_high = INFINITY;
    double wide = fmin(fmax(least, log_room), 600);
    for (int trial = 0; trial < 12; trial++) {
        nsd_claim claim = nsd_claim_about(NSD_CLAIM_LEG_DISC, s->frame, leg->variable, exp(wide));
        nsd_cover_report report = nsd_find_cover(s->planner, &claim, -INFINITY, 3 + 0.04 * leg->folds);
        nsd_cover_report_clear(&report);
        const double log_height = bound_log(report.found.height);
        const slong points = log_height < INFINITY ? leg_points(leg, need + log_height, exp(wide)) : 0;
        consider(best, &claim, points, report.found.height);
        /* Widening pays until the height grows as fast as the power of the radius that divides it. */
        const bool overshot = points == 0 ? log_height - s->log_height > 3
                                          : log_height - s->log_height > 2 * (double)points + 3;
        *(overshot ? &too_high : &high_enough) = wide;
        if (too_high <= least)
            break;
        const double stride = (1.2 + trial) * leg->order;
        double next = too_high == INFINITY ? wide + stride
                      : high_enough >= 0   ? (high_enough + too_high) / 2
                                           : fmax(least, wide - stride);
        if (high_enough < 0 && trial >= 5)
            next = trial == 10 ? least : (least + too_high) / 2;
        const slong hope = leg_points(leg, need + s->log_height, exp(next));
        if (next > 600 || too_high - high_enough < 0.25 * leg->order * (high_enough >= 0) ||
            (best->points > 0 && (hope == 0 || (double)hope > 0.93 * (double)best->points - 0.5 ||
                                  (double)(best->points - hope) * 8 * s->point_worth < report.probes)))
            break;
        wide = next;
    }
    return best->points > 0;
}

/* A first guess at the widening of a leg: out to a third of the chart's span. */
static double room_of(const cell_search *s, int j)
{
    const nsd_frame *frame = s->frame;
    const nsd_region *region = &frame->region;
    nsd_piece middle = nsd_whole_piece();
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        middle.from[k] = middle.to[k] = 0.5;
    nsd_discs discs;
    nsd_planner_open(s->planner, &discs, frame);
    nsd_frame_place(&discs, frame, &middle);
    for (int k = 0; k < region->leg_count; k++)
        discs.op->surround(&discs, region->legs[k].variable, NULL, NSD_ZERO);
    const double log_scale = discs.op->run(&discs, 0, discs.tape->step_count)
                                 ? bound_log(discs.op->least(&discs, frame->view->scale[j]))
                                 : 0;
    discs.op->close(&discs);
    const nsd_leg *leg = &region->legs[j];
    return s->planner->log_omega + leg->order * (log_scale + s->planner->log_spans[leg->variable] - 1.1) -
           log(leg->folds);
}

/* ---- The cell ---- */

/* The time of one point, roughly, for refusing at once what would take hours. */
static double seconds_per_point(const nsd_cell *cell, nsd_mode mode)
{
    const int last = cell->axis_count - 1;
    const nsd_level *inner = &cell->tape->levels[last];
    const double steps = 8 + inner->end - inner->start +
                         (cell->axes[last].bends ? 5 * (6 + inner->early_end - inner->start) : 0);
    if (mode == NSD_DOUBLE)
        return 8e-10 * steps;
    if (mode == NSD_CERTIFIED && cell->bits <= 128)
        return 2.5e-8 * steps;
    return (mode == NSD_MP ? 3e-7 : 1.5e-7) * steps * (1 + pow((double)cell->bits / 500, 1.7));
}

/* Whole words, and few different lengths, since each needs rules of its own. Within two words, every bit
   that is not asked for saves steps of Newton's method and terms of series. */
static slong rounded_bits(double bits, nsd_mode mode)
{
    if (mode == NSD_CERTIFIED && bits <= 120)
        return (slong)fmax(24, bits + 8);
    const slong coarse = (slong)1 << FLINT_BIT_COUNT((ulong)bits) >> 5;
    const slong step = coarse > 64 ? coarse : 64;
    return ((slong)bits + step - 1) / step * step;
}

/* The plain draft, or the recentred one if that spares a double's digits. NULL if there is no formula. */
static const nsd_cell *draft_cell(nsd_summing *summing, const nsd_planner *planner, nsd_tree *node,
                                  const slong *points, const nsd_claim *size, nsd_bound mass)
{
    const nsd_goal *goal = planner->goal;
    const nsd_cell *plain = nsd_tree_draft(node, points, false, goal->positions);
    if (plain == NULL)
        return NULL;
    summing->forecast = nsd_forecast_rounding(planner, plain, size, mass);
    if (goal->mode != NSD_DOUBLE || summing->forecast.lost_bits <= 8 || size->frame->region.free == 0 ||
        goal->rough)
        return plain;
    const nsd_cell *recentred = nsd_tree_draft(node, points, true, goal->positions);
    if (recentred == NULL)
        return plain;
    const nsd_forecast forecast = nsd_forecast_rounding(planner, recentred, size, mass);
    summing->recentred = forecast.lost_bits < summing->forecast.lost_bits - 2;
    if (summing->recentred)
        summing->forecast = forecast;
    return summing->recentred ? recentred : plain;
}

static void choose_precision(nsd_summing *summing, const nsd_planner *planner, int axes)
{
    const nsd_forecast *forecast = &summing->forecast;
    const double log_noise =
        fmax(bound_log(forecast->mass), bound_log(forecast->noise_mass) - forecast->lost_bits * log(2));
    const double wanted = fmax(0, log_noise - nsd_planner_share(planner)) / log(2);
    const double bits =
        fmin(1e6, wanted + forecast->lost_bits + 4 + 2 * axes) + (double)planner->goal->extra_bits;
    summing->balls = planner->goal->mode != NSD_DOUBLE;
    summing->bits = summing->balls ? rounded_bits(bits, planner->goal->mode) : 53;
    /* Two words are so much quicker than three that the first cells may take more than their share. */
    const double least = (log_noise - bound_log(planner->goal->tolerance)) / log(2) + forecast->lost_bits;
    if (planner->goal->mode == NSD_CERTIFIED && summing->bits == 192 && planner->goal->extra_bits == 0 &&
        least + log2(8 + planner->claims) < 124)
        summing->bits = 128;
    summing->omega_bits = (slong)fmax(0, planner->log_omega / log(2));
}

static nsd_bound expected_error(const cell_search *s, const axis_rule *rules, nsd_bound own_height)
{
    const nsd_region *region = &s->frame->region;
    const nsd_setting *setting = &s->planner->expected->setting;
    nsd_bound total = NSD_ZERO;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(region->free, k))
            total = up_add(
                total, up_mul(rules[k].height, nsd_panel_error(rules[k].points, rules[k].claim.parameter)));
    total = up_mul(total, nsd_legs_measure(s->frame, setting, -1));
    for (int j = 0; j < region->leg_count; j++) {
        const nsd_leg *leg = &region->legs[j];
        const axis_rule *c = &rules[leg->variable];
        nsd_bound error = up_mul(bound_shift(own_height, 1), nsd_leg_cut_error(leg, c->points));
        if (c->claim.frame != NULL)
            error = up_add(error, up_mul(c->height, nsd_leg_disc_error(leg, c->points, c->claim.parameter)));
        total = up_add(total, up_mul(error, up_mul(nsd_leg_stretch(leg, setting),
                                                   nsd_legs_measure(s->frame, setting, leg->variable))));
    }
    return up_mul(total, bound_from_log(s->log_spans));
}

double nsd_point_cost(const nsd_planner *planner, double folds)
{
    const nsd_goal *goal = planner->goal;
    if (goal->mode == NSD_DOUBLE)
        return goal->reused ? 3 : goal->rough ? 0.015 : 0.03;
    return goal->mode == NSD_CERTIFIED && folds < SHORT_FOLDS ? 0.6 : 4 + folds * folds / 1e4;
}

static double point_worth(const nsd_planner *planner, const nsd_frame *frame, double log_mass)
{
    const nsd_goal *goal = planner->goal;
    const double folds = fmax(4, log_mass - nsd_planner_share(planner));
    const double one = nsd_point_cost(planner, folds);
    const double on_spans = pow(folds / 2, __builtin_popcount(frame->region.free) - 1);
    /* In one dimension the building of a rule costs more than its sum. */
    return one *
           fmax(goal->mode != NSD_DOUBLE ? 4 : 1, on_spans * pow(1 + folds / 12, frame->region.leg_count));
}

static void charge_budget(const nsd_planner *planner, const nsd_cell *cell)
{
    nsd_budget *budget = planner->budget;
    for (int level = 0; level < cell->axis_count && cell->axes[level].order == 0; level++)
        note_size(budget, cell->axes[level].name.points);
    budget->cells++;
    budget->points += nsd_cell_points(cell);
    budget->seconds += nsd_cell_points(cell) * seconds_per_point(cell, planner->goal->mode);
}

/* Takes over the covers, unless there is no formula. */
static bool sum_with(const cell_search *s, nsd_tree *node, axis_rule *rules, nsd_claim *size,
                     nsd_finding found)
{
    slong points[NSD_MAX_DIMENSION];
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        points[k] = rules[k].points;
    nsd_summing summing = {0};
    const nsd_cell *cell = draft_cell(&summing, s->planner, node, points, size, found.mass);
    if (cell == NULL)
        return false;
    choose_precision(&summing, s->planner, cell->axis_count);
    summing.forecast.error = expected_error(s, rules, found.height);
    nsd_cell_covers covers = {0};
    nsd_cover_move(&covers.size, &size->cover);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        covers.around[k].parameter = rules[k].claim.parameter;
        nsd_cover_move(&covers.around[k].cover, &rules[k].claim.cover);
    }
    if (!nsd_tree_sum(node, &summing, &covers))
        return false;
    nsd_planner_spend(s->planner, summing.forecast.error, 1);
    charge_budget(s->planner, cell);
    return true;
}

bool nsd_plan_cell(nsd_planner *planner, nsd_tree *node, nsd_claim *size, const nsd_cover_report *report,
                   nsd_cut_advice *advice)
{
    const nsd_finding found = report->found;
    const nsd_frame *frame = size->frame;
    const nsd_region *region = &frame->region;
    const nsd_piece whole = nsd_whole_piece();
    const int axes = __builtin_popcount(region->free) + region->leg_count;
    const cell_search s = {planner,
                           frame,
                           nsd_planner_share(planner) - log(axes),
                           bound_log(found.height),
                           bound_log(nsd_spans_measure(frame, &whole, -1)),
                           nsd_point_cost(planner, bound_log(found.mass) - nsd_planner_share(planner)),
                           point_worth(planner, frame, bound_log(found.mass))};
    /* A neighbourhood that takes many more pieces than the region itself is too close to a singularity. */
    planner->piece_limit = 3 * report->pieces + (16 << FLINT_MIN(6, __builtin_popcount(region->free)));
    /* With three spans, a point more on each costs as much as many pieces. */
    planner->spare_cuts = __builtin_popcount(region->free) < 3 ? 0 : (int)fmin(4000, s.point_worth * 0.3);
    planner->piece_limit += 3 * planner->spare_cuts;
    axis_rule rules[NSD_MAX_DIMENSION] = {0};
    bool chosen = true;
    for (int k = NSD_MAX_DIMENSION - 1; k >= 0 && chosen; k--)
        if (nsd_has(region->free, k))
            chosen = choose_panel(&s, &rules[k], k, advice);
    for (int j = 0; j < region->leg_count && chosen; j++) {
        const nsd_leg *leg = &region->legs[j];
        chosen = choose_leg(&s, &rules[leg->variable], leg, room_of(&s, j));
        *advice =
            (nsd_cut_advice){region->free != 0 ? (planner->depth % 2 == 0 ? __builtin_ctz(region->free)
                                                                          : 31 - __builtin_clz(region->free))
                                               : -1,
                             0.5};
    }
    planner->piece_limit = planner->spare_cuts = 0;
    if (chosen)
        share_sizes(&s, rules);
    if (chosen && !sum_with(&s, node, rules, size, found)) {
        advice->variable = -1;
        chosen = false;
    }
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        nsd_cover_clear(&rules[k].claim.cover);
    return chosen;
}
