/* Replacing the clear segments of a span by legs. */
#include "scout/scouting.h"

enum { MAX_RETREATS = 8 };

/* In folds: the circle that a new leg must have to itself; and the part of it that must be left where it
 * curves. */
static const double LEG_ROOM = 2.2;
static const double CURVED = 0.64;

typedef struct {
    nsd_scouting *scouting;
    const nsd_box *box;
    int variable;
} deformation;

/* The box with its span replaced by the leg from one end of the segment. Its stencil may be NULL. */
static void descend(nsd_box *leg, const deformation *d, const nsd_segment *segment, int end)
{
    const nsd_pair foot = segment->ends[end];
    const int side = end == 0 ? 1 : -1;
    const nsd_descent descent = {d->variable, side, segment->flat[end] + 1, side * segment->sign,
                                 foot.high == 0};
    *leg = *d->box;
    leg->stencil = nsd_stencil_descend(d->box->stencil, descent);
    nsd_side *own = &leg->sides[d->variable];
    nsd_side_set(own, foot, foot);
    own->room = segment->least_range;
    const double length = nsd_q_at(d->scouting, 1, descent.order);
    const double angle = descent.turn * d->scouting->goal.sign * 1.5707963267948966 / descent.order;
    own->fold = descent.order == 1 ? (nsd_point){0, copysign(length, angle)}
                                   : (nsd_point){length * cos(angle), length * sin(angle)};
}

/* Otherwise sets `length` to that of the leg, if it can tell. */
static bool has_room(double *length, const deformation *d, nsd_box *leg)
{
    nsd_scouting *scouting = d->scouting;
    nsd_scene scene;
    nsd_sights sights;
    *length = INFINITY;
    if (leg->stencil == NULL || !nsd_scene_open(&scene, scouting, leg, -1) ||
        !nsd_look_over(&sights, scouting, &scene, leg))
        return false;
    /* The new leg is the last, and moves the others. */
    const nsd_region *region = &leg->stencil->region;
    bool roomy = true;
    for (int j = region->leg_count - 1; j >= 0 && roomy; j--) {
        const bool is_new = j == region->leg_count - 1;
        const int order = region->legs[j].order;
        const double folds = (is_new ? LEG_ROOM : NSD_LEAST_CIRCLE) * scouting->folds;
        const nsd_circuit circle =
            nsd_look_around(scouting, &scene, region->legs[j].variable, nsd_q_at(scouting, folds, order));
        *length = is_new && circle.radius > 0 ? circle.radius / 4 : *length;
        roomy = circle.clear && nsd_folds_at(scouting, circle.least_q, order) > CURVED * folds &&
                circle.height <= exp(scouting->folds / 3) * sights.height;
    }
    return roomy;
}

/* Moves an end inwards until its leg has room. `beyond` is the width of what is blocked next to it. */
static bool find_foot(nsd_box *leg, const deformation *d, nsd_segment *segment, int end, double beyond)
{
    double moved = 0;
    for (int retreat = 0; retreat < MAX_RETREATS; retreat++) {
        double length = 0;
        descend(leg, d, segment, end);
        if (has_room(&length, d, leg))
            return true;
        nsd_side side;
        nsd_side_set(&side, segment->ends[0], segment->ends[1]);
        const double step = fmin(fmin(length, beyond > 0 ? (beyond + moved) / 2 : INFINITY), side.width / 3);
        segment->ends[end] = nsd_side_point(&side, end == 0 ? step / side.width : 1 - step / side.width);
        segment->flat[end] = 0;
        segment->range *= 1 - step / side.width;
        segment->least_range *= 1 - step / side.width;
        moved += step;
        if (!nsd_is_worth_legs(segment, d->scouting->folds))
            break;
    }
    return false;
}

static double blocked_width(const nsd_scan *scan, int index)
{
    if (index < 0 || index == scan->count || scan->segments[index].sign != 0)
        return 0;
    return pair_sub(scan->segments[index].ends[1], scan->segments[index].ends[0]).high;
}

static bool plan_blocked(const deformation *d, nsd_pair lower, nsd_pair upper, unsigned others)
{
    return pair_equal(lower, upper) ||
           nsd_scout_part(d->scouting, d->box, d->variable, lower, upper, others | nsd_bit(d->variable));
}

bool nsd_scout_segments(nsd_scouting *scouting, const nsd_box *box, const nsd_scan *scan, unsigned blocked)
{
    const deformation d = {scouting, box, scan->variable};
    nsd_pair reached = box->sides[d.variable].lower;
    for (int j = 0; j < scan->count; j++) {
        nsd_segment segment = scan->segments[j];
        nsd_box legs[2];
        if (segment.sign == 0 || !find_foot(&legs[0], &d, &segment, 0, blocked_width(scan, j - 1)) ||
            !find_foot(&legs[1], &d, &segment, 1, blocked_width(scan, j + 1)))
            continue;
        scouting->error += segment.error;
        if (!plan_blocked(&d, reached, segment.ends[0], 0) || !nsd_scout_box(scouting, &legs[0], 0) ||
            !nsd_scout_box(scouting, &legs[1], 0))
            return false;
        reached = segment.ends[1];
        blocked = 0;
    }
    return plan_blocked(&d, reached, box->sides[d.variable].upper, blocked);
}

bool nsd_scout_tail(nsd_scouting *scouting, const nsd_box *box, int variable, const nsd_segment *tail)
{
    const deformation d = {scouting, box, variable};
    nsd_box leg;
    double length = 0;
    descend(&leg, &d, tail, 0);
    scouting->error += tail->error;
    return has_room(&length, &d, &leg) && nsd_scout_box(scouting, &leg, 0);
}
