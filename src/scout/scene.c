/* Setting up for samples, and the first look at a box. */
#include "scout/scouting.h"

#include "expr/quick.h"

#include <stdlib.h>

enum { MAX_ROUNDS = 3 };

/* A hazard with less clearance gets a line through it. */
static const double NEAR = 1.5;

/* An exponent then exceeds its samples by at most 3: between lines, beyond the outer ones, and along one. */
static const double MAX_CURVATURE = 48;
static const double MAX_STEEPNESS = 100;
static const double MAX_LONE_CURVATURE = 300;

double nsd_set_constant(nsd_tape_constant *constant)
{
    const nsd_quick *value = nsd_quick_value(constant->expr);
    constant->value.re = value->re.high;
    constant->value.im = value->im;
    return value->error;
}

bool nsd_set_constants(nsd_tape *tape, double *errors, const nsd_box *box)
{
    const nsd_region *region = &box->stencil->region;
    for (const nsd_leg *leg = region->legs; leg < region->legs + region->leg_count; leg++)
        nsd_set_mark(region->phase->graph, leg->variable, box->sides[leg->variable].lower);
    double all = 0;
    for (int k = 0; k < tape->constant_count; k++) {
        const double error = nsd_set_constant(&tape->constants[k]);
        all += error;
        if (errors != NULL)
            errors[k] = error;
    }
    return isfinite(all);
}

void *nsd_scout_slots(nsd_scout *scout, int count)
{
    if (count > scout->slot_count) {
        free(scout->slots);
        scout->slots = aligned_alloc(NSD_SLOT_SIZE, 2 * (size_t)count * NSD_SLOT_SIZE);
        scout->slot_count = scout->slots != NULL ? 2 * count : 0;
    }
    return scout->slots;
}

bool nsd_scene_open(nsd_scene *scene, nsd_scouting *scouting, const nsd_box *box, int sloped)
{
    const nsd_lens *lens = nsd_stencil_lens(box->stencil, sloped);
    if (lens == NULL || !nsd_set_constants(lens->tape, NULL, box))
        return false;
    *scene = (nsd_scene){box, lens, nsd_scout_slots(scouting->scout, lens->tape->slot_count),
                         scouting->goal.high, false};
    if (scene->slots != NULL)
        scouting->scout->looks->load(scene->slots, lens->tape);
    return scene->slots != NULL;
}

static void charge(nsd_scouting *scouting, const nsd_scene *scene, int variable)
{
    double runs = 0.5 + scene->lens->tape->step_count / 80.0;
    for (unsigned left = nsd_box_spans(scene->box); left != 0; left &= left - 1)
        runs *= __builtin_ctz(left) != variable ? scene->box->sides[__builtin_ctz(left)].line_count : 1;
    scouting->effort -= runs;
}

void nsd_look_along(nsd_sight *out, nsd_scouting *scouting, const nsd_scene *scene, int variable)
{
    charge(scouting, scene, variable);
    scouting->scout->looks->along(out, scene, variable);
}

nsd_circuit nsd_look_around(nsd_scouting *scouting, const nsd_scene *scene, int variable, double size)
{
    charge(scouting, scene, variable);
    return scouting->scout->looks->around(scene, variable, size);
}

static void draw_lines(nsd_side *side, double inset)
{
    side->line_count = 3;
    side->lines[0] = side->flat[0] > 0 ? NSD_INSET : inset;
    side->lines[1] = NSD_MIDDLE_LINE;
    side->lines[2] = 1 - (side->flat[1] > 0 ? NSD_INSET : inset);
    for (int j = 0; j < NSD_MAX_LINES; j++)
        side->stretches[j] = 1;
}

static bool has_line_at(const nsd_side *side, double place, double tolerance)
{
    bool found = false;
    for (int j = 0; j < side->line_count; j++)
        found |= fabs(side->lines[j] - place) <= tolerance;
    return found;
}

/* Draws the lines anew, with those that the sight calls for. Returns true if one of those was missing. */
static bool redraw_lines(nsd_side *side, const nsd_sight *sight, double inset)
{
    const bool near = sight->clearance < NEAR;
    const double place =
        fmin(side->flat[1] > 0 ? 1 - NSD_INSET : 1, fmax(side->flat[0] > 0 ? NSD_INSET : 0, sight->zero.re));
    const double tolerance = 0.3 * (sight->zero.im + fabs(sight->zero.re - place));
    const bool missing = (near && !has_line_at(side, place, tolerance)) ||
                         (sight->liveliest >= 0 && !has_line_at(side, sight->liveliest, 0));
    draw_lines(side, inset);
    if (near && !has_line_at(side, place, tolerance))
        side->lines[side->line_count++] = place;
    if (sight->liveliest >= 0)
        side->lines[side->line_count++] = sight->liveliest;
    return missing;
}

/* A line through the nearest hazard along one span may find a nearer one along another. */
static bool look_along_spans(nsd_sights *out, nsd_scouting *scouting, const nsd_scene *scene, nsd_box *box)
{
    const unsigned spans = nsd_box_spans(box);
    unsigned stale = spans;
    for (int round = 0; round < MAX_ROUNDS && stale != 0; round++)
        for (int k = 0; k < NSD_MARKS; k++) {
            if (!nsd_has(stale, k))
                continue;
            nsd_look_along(&out->along[k], scouting, scene, k);
            if (out->along[k].singular)
                return false;
            stale = (redraw_lines(&box->sides[k], &out->along[k], 0) ? spans : stale) & ~nsd_bit(k);
        }
    return true;
}

bool nsd_look_over(nsd_sights *out, nsd_scouting *scouting, const nsd_scene *scene, nsd_box *box)
{
    const unsigned spans = nsd_box_spans(box);
    out->height = out->angle = 0;
    out->rises = out->falls = false;
    out->waves = 1;
    if (spans == 0) {
        nsd_look_along(&out->along[0], scouting, scene, -1);
        out->height = out->along[0].height;
        return !out->along[0].singular;
    }
    for (unsigned left = spans; left != 0; left &= left - 1) {
        nsd_side *side = &box->sides[__builtin_ctz(left)];
        side->warp.closeness = 0;
        draw_lines(side, 0);
        if (!(side->width > 0x1p-44 * fabs(side->lower.high)))
            return false;
    }
    if (scouting->effort < 0 || !look_along_spans(out, scouting, scene, box))
        return false;
    for (unsigned left = spans; left != 0; left &= left - 1) {
        const int k = __builtin_ctz(left);
        (void)redraw_lines(&box->sides[k], &out->along[k], NSD_INSET);
        out->height = fmax(out->height, out->along[k].height);
        out->angle = fmax(out->angle, out->along[k].angle);
        out->rises |= out->along[k].rises;
        out->falls |= out->along[k].falls;
        out->waves *= 1 + out->along[k].range / 4;
    }
    return true;
}

double nsd_spikiness(const nsd_sight *sight, bool has_lines)
{
    return has_lines ? fmax(sight->curvature / MAX_CURVATURE, sight->steepness / MAX_STEEPNESS)
                     : sight->curvature / MAX_LONE_CURVATURE;
}

int nsd_spiky_span(const nsd_sights *sights, const nsd_box *box)
{
    const unsigned spans = nsd_box_spans(box);
    double most = 1;
    int spiky = -1;
    for (unsigned left = spans; left != 0; left &= left - 1) {
        const double own = nsd_spikiness(&sights->along[__builtin_ctz(left)], (spans & (spans - 1)) != 0);
        spiky = own > most ? __builtin_ctz(left) : spiky;
        most = fmax(most, own);
    }
    return spiky;
}

double nsd_box_measure(const nsd_scouting *scouting, const nsd_box *box)
{
    const nsd_stencil *stencil = box->stencil;
    double measure = stencil->legs_measure;
    if (stencil->region.leg_count > 0)
        measure *= pow(scouting->goal.low, -stencil->legs_power);
    for (unsigned left = nsd_box_spans(box); left != 0; left &= left - 1) {
        const int k = __builtin_ctz(left);
        measure *= box->sides[k].width;
        if (nsd_has(stencil->weighted, k))
            measure *= pow(box->sides[k].upper.high, stencil->weights[k]) / (1 + stencil->weights[k]);
    }
    return measure;
}

double nsd_q_at(const nsd_scouting *scouting, double folds, int order)
{
    const double rise = folds / scouting->goal.low;
    return order == 1 ? rise : order == 2 ? sqrt(rise) : pow(rise, 1.0 / order);
}

double nsd_folds_at(const nsd_scouting *scouting, double q, int order)
{
    return scouting->goal.low * (order == 1 ? q : order == 2 ? q * q : pow(q, order));
}
