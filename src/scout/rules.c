/* The number of points on each axis of a cell. The formulas for the errors are those of proof/rules.h. */
#include "scout/scouting.h"
#include "plan/counts.h"

enum { MAX_TRIALS = 5, MAX_REFOCUSINGS = 7, LANES = 8 };

/* The half-heights of ellipses. Samples on a flatter one would not see what lies close to the span. */
static const double FLATTEST = 0.27;
static const double ROUNDEST = 16;

/* An ellipse's half-height, over that of the one through the nearest hazard. */
static const double APPROACH = 0.88;

/* A warp puts its singularity at pi / 2 from the axis. */
static const double WARP_HEIGHT = 1.4;

/* That of a power or a logarithm of the variable itself is at pi. */
static const double POWER_WARP_HEIGHT = 2.6;

/* By this much the greatest height on a curve may exceed that of its samples. */
static const double UNSEEN = 3;

/* In e-folds: by how much a leg's best rule may miss its tolerance. */
static const double MOST_EXCESS = 12;

/* Too small to be told from underflow. */
static const double NEGLIGIBLE = 1e-250;

typedef struct {
    nsd_scouting *scouting;
    const nsd_scene *scene;
    nsd_box *box;
    double height;
    double tolerance; /* for one axis, as a height */
    int outermost;    /* the variable that fills the lanes */
    bool warped;      /* some span is */
} cell_search;

typedef struct {
    int points;
    double error; /* as a height */
} axis_rule;

/* ---- Spans ---- */

/* About the best half-height, if the logarithm of the height grows by `rate` for each unit of it. */
static double model_height(double need, double rate)
{
    const double ratio = fmax(need, 3) / rate;
    return ratio < 45 ? cbrt(3 * ratio) + 0.3 * ratio : ROUNDEST;
}

static double height_within(double clearance)
{
    return APPROACH * sqrt(fmax(0, clearance * clearance - 1));
}

static double predicted_points(double need, double rate, double limit)
{
    const double b = fmin(model_height(need, rate), limit);
    return b > 0 ? panel_points(need + rate * b, b) : INFINITY;
}

static double warp_height(const cell_search *s, int k)
{
    return nsd_has(s->scene->lens->simple, k) ? POWER_WARP_HEIGHT : WARP_HEIGHT;
}

/* Warps the span if that would save points. The samples then crowd about the hazard, and place it better. */
static bool consider_warp(const cell_search *s, nsd_sight *sight, int k)
{
    if (sight->clearance > 2 || nsd_has(s->box->stencil->weighted, k))
        return false;
    const double need = s->scouting->folds;
    const double liveliest = sight->liveliest_inside;
    nsd_warp warp = nsd_warp_towards(sight->zero, 1);
    if (predicted_points(need, sight->rate * sqrt(1 + 0.3 * warp.reach), 2 * warp_height(s, k) / warp.reach) >
        0.9 * predicted_points(need, sight->rate, height_within(sight->clearance)))
        return false;
    for (int round = 0; round < MAX_REFOCUSINGS; round++) {
        nsd_side_warp(&s->box->sides[k], warp, liveliest);
        nsd_look_along(sight, s->scouting, s->scene, k);
        if (sight->singular || sight->clearance > 3)
            break;
        const nsd_warp next = nsd_warp_towards(sight->zero, warp.closeness);
        if (fabs(next.focus - warp.focus) + fabs(next.closeness - warp.closeness) < 0.06 * warp.closeness)
            break;
        warp = next;
    }
    return true;
}

/* Few different sizes, since each takes time to build. */
static int rounded_up(double points, bool in_lanes)
{
    const int step = points > 64               ? 16
                     : in_lanes || points > 32 ? LANES
                     : points > 16             ? 4
                     : points > 6              ? 2
                                               : 1;
    return ((int)ceil(fmax(1, points)) + step - 1) / step * step;
}

static bool choose_panel(axis_rule *best, const cell_search *s, const nsd_sight *sight, int k)
{
    const nsd_warp *warp = &s->box->sides[k].warp;
    const double need = log(fmax(s->height, s->tolerance) / s->tolerance);
    /* The amplitude may be higher between the lines than on them. */
    const double unseen =
        UNSEEN * (s->warped || !(s->height > sight->height) ? 1 : s->height / sight->height);
    double b = fmin(model_height(need, sight->rate),
                    warp->closeness > 0
                        ? fmin(2 * warp_height(s, k) / warp->reach, height_within(sight->warped_clearance))
                        : height_within(sight->clearance));
    for (int trial = 0; trial < MAX_TRIALS && b >= FLATTEST; trial++) {
        const double height = unseen * nsd_look_around(s->scouting, s->scene, k, b).grown;
        const double excess = log(fmax(height, NEGLIGIBLE) / s->tolerance);
        const double points = panel_points(excess, b);
        if (points <= NSD_MOST_SPAN_POINTS && (best->points == 0 || points < best->points)) {
            const double rho = b + sqrt(1 + b * b);
            best->points = rounded_up(points, k == s->outermost);
            best->error = height * 4 / (rho - 1) * exp((1 - 2 * best->points) * log(rho));
        }
        /* A flatter ellipse is worth a look only where this one was far higher than foreseen. */
        const double next = isfinite(excess) ? model_height(need, fmax(1e-9, excess - need) / b) : 0;
        if (best->points > 0 && next > 0.6 * b)
            break;
        b = isfinite(excess) ? fmin(0.8 * b, sqrt(next * b)) : b > 2 ? b / 3 : 0.65 * b;
    }
    return best->points > 0;
}

/* ---- Legs ---- */

/* The circle is `folds` wide, and the amplitude has this height on it. */
static void consider_circle(axis_rule *best, const cell_search *s, const nsd_leg *leg, double folds,
                            double height)
{
    const double power = nsd_ratio_double(leg->power) + 1;
    const double start = log(4 * fmax(height, NEGLIGIBLE) / s->tolerance) - log_gamma(power / leg->order);
    const double per_point = 2 * log(folds) / leg->order;
    const bool in_lanes = leg->variable == s->outermost;
    axis_rule rule = {0, INFINITY};
    double least = MOST_EXCESS;
    /* Past its least value the bound grows again; a finer level mends what is then missing. */
    for (int n = in_lanes ? 4 : 1; n <= NSD_MOST_LEG_POINTS && least > 0; n = rounded_up(n + 1, in_lanes)) {
        const double excess = start + log_gamma((2 * n + power) / leg->order) - n * per_point;
        rule.points = excess < least ? n : rule.points;
        least = fmin(least, excess);
    }
    rule.error = s->tolerance * exp(least);
    const bool is_met = best->points > 0 && best->error <= s->tolerance;
    if (rule.points > 0 &&
        (best->points == 0 || (is_met ? least <= 0 && rule.points < best->points : rule.error < best->error)))
        *best = rule;
}

static const nsd_leg *leg_of(const nsd_region *region, int variable)
{
    const nsd_leg *leg = region->legs;
    while (leg->variable != variable)
        leg++;
    return leg;
}

static bool choose_leg(axis_rule *best, const cell_search *s, const nsd_leg *leg)
{
    nsd_scouting *scouting = s->scouting;
    if (nsd_leg_is_idle(&s->box->stencil->region, leg->variable)) {
        best->points = 1;
        return true;
    }
    /* Beyond the second, a wider circle saves no point. */
    const double least = NSD_LEAST_CIRCLE * scouting->folds;
    const double widest = leg->variable == s->outermost ? 30 * scouting->folds : 1e7;
    double folds = fmax(3 * least, fmin(s->box->sides[leg->variable].room / 4, widest));
    double highest = INFINITY; /* on the leg */
    for (bool last = false; !last; folds = fmax(least, folds > 100 * least ? folds / 30 : folds / 3)) {
        const nsd_circuit circle =
            nsd_look_around(scouting, s->scene, leg->variable, nsd_q_at(scouting, folds, leg->order));
        const double clear = nsd_folds_at(scouting, circle.least_q, leg->order);
        if (circle.clear && clear > scouting->folds)
            consider_circle(best, s, leg, clear, UNSEEN * circle.height);
        highest = fmin(highest, circle.height);
        last = folds == least || (best->points > 0 && best->error <= s->tolerance &&
                                  circle.height <= exp(2 * best->points) * s->height);
    }
    best->error += fmin(highest, 300 * s->height) * NSD_LEFT_OUT * scouting->goal.accuracy;
    return best->points > 0;
}

/* ---- The cell ---- */

/* At a hazard, or else part of the way to it. */
static nsd_cut cut_for(const nsd_sight *sight, const nsd_warp *warp, int k)
{
    const double place = sight->zero.re;
    if (warp->closeness > 0 && warp->reach > 6) {
        const bool inside = warp->from < -2 && warp->from + warp->reach > 2;
        return (nsd_cut){k,
                         warp->focus + (inside ? 0 : warp->closeness * sinh(warp->from + warp->reach / 2))};
    }
    return (nsd_cut){k, sight->clearance > 1.25 ? 0.5 : place < 0.1 ? 0.2 : place > 0.9 ? 0.8 : place};
}

static bool warp_spans(cell_search *s, nsd_sights *sights)
{
    int last = -1;
    for (unsigned left = nsd_box_spans(s->box); left != 0; left &= left - 1) {
        const int k = __builtin_ctz(left);
        last = consider_warp(s, &sights->along[k], k) ? k : last;
        if (sights->along[k].singular)
            return false;
    }
    s->warped = last >= 0;
    s->height = last >= 0 ? sights->along[last].height : sights->height;
    return true;
}

bool nsd_choose_rules(nsd_rules *out, nsd_cut *advice, nsd_scouting *scouting, const nsd_scene *scene,
                      nsd_box *box, nsd_sights *sights)
{
    const nsd_region *region = &box->stencil->region;
    const nsd_cell *shape = nsd_stencil_cell(box->stencil, 0);
    cell_search s = {.scouting = scouting, .scene = scene, .box = box};
    if (shape == NULL || !warp_spans(&s, sights))
        return false;
    const double measure = nsd_box_measure(scouting, box);
    const double contribution = fmax(scouting->largest, s.height * measure / sights->waves);
    s.tolerance = fmax(NEGLIGIBLE, scouting->goal.accuracy * contribution / measure / shape->axis_count);
    s.outermost = shape->axes[0].variable;
    *out = (nsd_rules){.mass = s.height * measure,
                       .share = s.height * measure / sights->waves / contribution,
                       .angle = sights->angle};
    for (int level = 0; level < shape->axis_count; level++) {
        const int k = shape->axes[level].variable;
        axis_rule rule = {0};
        if (nsd_has(region->free, k))
            *advice = cut_for(&sights->along[k], &box->sides[k].warp, k);
        if (!(nsd_has(region->free, k) ? choose_panel(&rule, &s, &sights->along[k], k)
                                       : choose_leg(&rule, &s, leg_of(region, k))))
            return false;
        out->points[k] = rule.points;
        out->error += rule.error * measure;
    }
    scouting->largest = contribution;
    return true;
}
