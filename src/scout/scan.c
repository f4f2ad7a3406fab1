/* Which parts of a span can be deformed: those within an ellipse that holds their connector and no hazard. */
#include "scout/scouting.h"

#include "expr/quick.h"

enum { MAX_ORDER = 12, MAX_SHADOWS = 3, MAX_SPLITS = 60, ROOT_ROUNDS = 5, NEWTON_STEPS = 3, SAMPLES = 8 };

/* The least half-height of an ellipse, so that its samples see what lies close to the span. */
static const double FLATTEST = 0.45;

/* In folds: a segment that is not clear is split down to this range on its slowest line. */
static const double SHORTEST = 3;

/* As a fraction of a span: a hazard that keeps further away is seen from any line. */
static const double CLOSE = 0.1;

/* By how many e-folds the amplitude may grow within an ellipse. */
static const double GROWTH = 4;

typedef struct {
    nsd_scouting *scouting;
    nsd_scan *scan;
    nsd_scene scene;
    nsd_box piece;
    int variable;
    bool alone;    /* the phase has no other variable */
    double height; /* on the whole span */
} scanning;

static bool is_negligible(const nsd_quick *value)
{
    return fabs(value->re.high) <= 0x1p10 * value->error;
}

/* The order of the slope's zero at an end, as far as that is known. */
static int flatness_at(const scanning *s, nsd_pair end)
{
    nsd_stencil *stencil = s->piece.stencil;
    const int order = end.high == 0 ? nsd_stencil_order_at_zero(stencil, s->variable) : 1;
    if (order != 1 || !s->alone)
        return order <= MAX_ORDER ? FLINT_MAX(0, order - 1) : 0;
    nsd_stencil_differentiate(stencil);
    nsd_set_mark(stencil->slope->graph, s->variable, end);
    const nsd_quick slope = *nsd_quick_value(stencil->slope);
    const nsd_quick *curvature = nsd_quick_value(stencil->curvature);
    const double width = s->piece.sides[s->variable].width;
    return nsd_quick_sign(curvature) != 0 &&
           (is_negligible(&slope) || fabs(slope.re.high) < 0x1p-80 * width * fabs(curvature->re.high));
}

/* Closes in on a change of the slope's sign, with samples that crowd about the secant's zero. */
static double bracket_turn(const scanning *s, double from, double to)
{
    static const double offsets[SAMPLES] = {-1, -0x1p-4, -0x1p-10, -0x1p-20, 0x1p-20, 0x1p-10, 0x1p-4, 1};
    double guess = (from + to) / 2;
    for (int round = 0; round < ROOT_ROUNDS && to - from > 0x1p-18; round++) {
        double t[SAMPLES];
        double slopes[SAMPLES];
        for (int j = 0; j < SAMPLES; j++)
            t[j] = fmin(to, fmax(from, guess + offsets[j] * (to - from)));
        s->scouting->scout->looks->slopes(slopes, &s->scene, t);
        int j = 0;
        while (j < SAMPLES - 2 && (slopes[j] > 0) == (slopes[j + 1] > 0))
            j++;
        from = t[j];
        to = t[j + 1];
        guess = fmin(to, fmax(from, from + (to - from) * slopes[j] / (slopes[j] - slopes[j + 1])));
    }
    return guess;
}

/* Returns true if the point is a simple zero of the slope, to far more digits than a double has. */
static bool find_turn(nsd_pair *point, const scanning *s, const nsd_sight *sight)
{
    const nsd_side *side = &s->piece.sides[s->variable];
    nsd_stencil *stencil = s->piece.stencil;
    const nsd_pair start = nsd_side_point(side, bracket_turn(s, sight->turn_from, sight->turn_to));
    nsd_stencil_differentiate(stencil);
    *point = start;
    for (int round = 0; round < NEWTON_STEPS; round++) {
        const double most = ldexp(side->width, -16 - 14 * round);
        nsd_set_mark(stencil->slope->graph, s->variable, *point);
        const double slope = nsd_quick_value(stencil->slope)->re.high;
        const nsd_quick *curvature = nsd_quick_value(stencil->curvature);
        const double step = slope / curvature->re.high;
        if (nsd_quick_sign(curvature) == 0 || !(fabs(step) < most))
            break;
        *point = pair_sub(*point, pair_of(step));
        if (fabs(step) < 0x1p-36 * side->width)
            return true;
    }
    *point = start;
    return false;
}

/* Of the flattest ellipse that is as high as the connector at the ends of the piece too. */
static double ellipse_height(const scanning *s, const nsd_sight *sight, double folds)
{
    const nsd_side *side = &s->piece.sides[s->variable];
    const int order = 1 + FLINT_MAX(side->flat[0], side->flat[1]);
    const double rise =
        2.2 * nsd_q_at(s->scouting, order * folds / (sight->least_slope * side->width), order);
    return fmax(FLATTEST, sqrt(rise * (rise + sqrt(rise * rise + 4)) / 2));
}

/* A hazard that is far closer to another span on one line than on another may touch it between them. Narrower
   pieces would pass such a point by, so it is left to the planner. */
static bool may_touch_between_lines(const scanning *s, const nsd_sights *sights)
{
    const nsd_sheet *sheet = s->piece.stencil->region.chart->sheet;
    if (sheet != NULL && sheet->is_regular)
        return false;
    bool may = false;
    for (unsigned left = nsd_box_spans(&s->piece) & ~nsd_bit(s->variable); left != 0; left &= left - 1) {
        const nsd_sight *sight = &sights->along[__builtin_ctz(left)];
        may |= sight->least_gap < CLOSE && sight->least_gap <= 0.7 * sight->widest_gap;
    }
    return may;
}

/* Sets the sign and the error if it is. */
static bool is_clear(nsd_segment *segment, const scanning *s, const nsd_sights *sights)
{
    const nsd_sight *sight = &sights->along[s->variable];
    const double folds = s->scouting->folds + GROWTH + log(sights->waves);
    const double b = ellipse_height(s, sight, folds);
    if (!(sqrt(1 + b * b) < sight->clearance) || nsd_spiky_span(sights, &s->piece) >= 0)
        return false;
    const double height = nsd_look_around(s->scouting, &s->scene, s->variable, b).height;
    if (!(height <= fmax(s->height, exp(GROWTH + 2) * sights->height)))
        return false;
    segment->sign = sight->rises ? 1 : -1;
    segment->error = height * nsd_box_measure(s->scouting, &s->piece) * exp(-folds);
    return true;
}

/* Joins it to the last one, unless the phase is stationary between them or only one is clear. */
static void append(nsd_scan *scan, const nsd_segment *segment)
{
    nsd_segment *last = &scan->segments[FLINT_MAX(0, scan->count - 1)];
    const bool joins =
        scan->count > 0 && last->sign == segment->sign && (last->sign == 0 || last->flat[1] == 0);
    if (!joins && scan->count < NSD_MAX_SEGMENTS) {
        scan->segments[scan->count++] = *segment;
        return;
    }
    last->sign = joins ? last->sign : 0;
    last->ends[1] = segment->ends[1];
    last->flat[1] = segment->flat[1];
    last->range += segment->range;
    last->least_range += segment->least_range;
    last->error += segment->error;
}

/* At a hazard, or else part of the way to one. */
static double place_to_split(const nsd_sight *sight)
{
    const double place = sight->zero.re;
    if (sight->clearance > 1.25)
        return 0.5;
    return place < 0.1 ? 0.125 : place > 0.9 ? 0.875 : place;
}

/* `shadows` counts the splits in a row at which the slope had a zero on some lines alone. */
static bool scan_segment(scanning *s, nsd_segment segment, int splits, int shadows)
{
    nsd_side *side = &s->piece.sides[s->variable];
    nsd_side_set(side, segment.ends[0], segment.ends[1]);
    side->flat[0] = segment.flat[0];
    side->flat[1] = segment.flat[1];
    nsd_sights sights;
    if (!nsd_look_over(&sights, s->scouting, &s->scene, &s->piece) || may_touch_between_lines(s, &sights))
        return false;
    const nsd_sight *sight = &sights.along[s->variable];
    const bool in_shadow = sights.rises && sights.falls && sight->turning_lines < sight->lines;
    segment.range = sight->range;
    segment.least_range = sight->least_range;
    if ((sights.rises != sights.falls && is_clear(&segment, s, &sights)) ||
        sight->least_range < SHORTEST * s->scouting->folds || splits == MAX_SPLITS ||
        (in_shadow && (sight->turning_lines == 0 || shadows == MAX_SHADOWS))) {
        append(s->scan, &segment);
        return true;
    }
    nsd_segment first = segment;
    first.ends[1] = nsd_side_point(side, place_to_split(sight));
    first.flat[1] = s->alone && sight->turning_lines > 0 && find_turn(&first.ends[1], s, sight);
    segment.ends[0] = first.ends[1];
    segment.flat[0] = first.flat[1];
    return scan_segment(s, first, splits + 1, shadows + in_shadow) &&
           scan_segment(s, segment, splits + 1, shadows + in_shadow);
}

bool nsd_scan_span(nsd_scan *out, nsd_scouting *scouting, const nsd_box *box, int variable, double height)
{
    const nsd_side *side = &box->sides[variable];
    scanning s = {.scouting = scouting,
                  .scan = out,
                  .piece = *box,
                  .variable = variable,
                  .alone = box->stencil->region.phase->variables == nsd_bit(variable),
                  .height = height};
    out->variable = variable;
    out->count = 0;
    out->clear = 0;
    if (!nsd_scene_open(&s.scene, scouting, &s.piece, variable))
        return false;
    const nsd_segment whole = {.ends = {side->lower, side->upper},
                               .flat = {flatness_at(&s, side->lower), flatness_at(&s, side->upper)}};
    if (!scan_segment(&s, whole, 0, 0))
        return false;
    for (nsd_segment *each = out->segments; each < out->segments + out->count; each++) {
        each->sign = nsd_is_worth_legs(each, scouting->folds) ? each->sign : 0;
        out->clear += each->sign != 0 ? pair_sub(each->ends[1], each->ends[0]).high / side->width : 0;
    }
    return true;
}
