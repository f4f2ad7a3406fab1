/* A span that starts at a logarithm, or goes on to infinity. It is looked at in parts of equal ratio, out to
   far beyond any scale that its constants could set. */
#include "scout/scouting.h"

static const double RATIO = 0x1p13;

/* The ellipse about such a part, warped, is nearly a half-plane. */
static const double HALF_HEIGHT = 0.29;

/* With constants within this factor of 1, nothing new is to be expected beyond these ratios to the span's
 * scale. */
static const double WIDEST_CONSTANT = 1e9;
static const double NEAREST = 1e-45;
static const double FARTHEST = 1e30;

/* A power that is not negligible by here is left to the planner. */
static const double DEEPEST = 1e-120;

/* In the search for the end of a decay. */
enum { MAX_STEPS = 24 };
static const double STEP = 2.5;

typedef struct {
    nsd_scouting *scouting;
    const nsd_box *whole;
    int variable;
    nsd_box part;
    nsd_scene scene;
    nsd_warp warp; /* of the last part */
} walk;

/* What a part shows. */
typedef struct {
    bool tame;    /* it hides no hazard and no spike */
    bool at_rest; /* only powers and logarithms of the variable still move, so nothing new lies nearer to 0 */
    double mass, waves;
    double curve_mass; /* by the height on its ellipse */
    int sign;          /* of the watched slope, or 0 */
    double least_rise; /* of omega * phase, over the distance from the span's end */
} finding;

static nsd_pair at_distance(const walk *w, double distance)
{
    return pair_add(w->whole->sides[w->variable].lower, pair_of(distance));
}

static bool has_moderate_constants(const nsd_tape *tape)
{
    bool moderate = true;
    for (int k = 0; k < tape->constant_count; k++) {
        const double size = fabs(tape->constants[k].value.re) + fabs(tape->constants[k].value.im);
        moderate &=
            nsd_is_zero(tape->constants[k].expr) || (size < WIDEST_CONSTANT && size > 1 / WIDEST_CONSTANT);
    }
    return moderate;
}

static bool open_scene(walk *w, int sloped)
{
    w->part = *w->whole;
    w->part.stencil = nsd_stencil_off_zero(w->whole->stencil, w->variable);
    const nsd_lens *lens = w->part.stencil != NULL ? nsd_stencil_lens(w->part.stencil, sloped) : NULL;
    return lens != NULL && !lens->watches_logarithm &&
           nsd_scene_open(&w->scene, w->scouting, &w->part, sloped) && has_moderate_constants(lens->tape);
}

/* True if an exponent could peak between the lines of the other spans. */
static bool peaks_across(const nsd_sights *sights, const walk *w)
{
    bool peaks = false;
    for (unsigned left = nsd_box_spans(&w->part) & ~nsd_bit(w->variable); left != 0; left &= left - 1)
        peaks |= nsd_spikiness(&sights->along[__builtin_ctz(left)], true) > 1;
    return peaks;
}

/* Between two distances from the span's lower end. False if it is singular. */
static bool look_between(finding *out, walk *w, double near, double far)
{
    const int k = w->variable;
    nsd_side *side = &w->part.sides[k];
    nsd_side_set(side, at_distance(w, near), at_distance(w, far));
    nsd_sights sights;
    sights.rises = sights.falls = false;
    sights.waves = 1;
    sights.height = 0;
    const bool alone = nsd_box_spans(&w->part) == nsd_bit(k);
    if (!alone && !nsd_look_over(&sights, w->scouting, &w->scene, &w->part))
        return false;
    const double focus = -near / side->width;
    if (fabs(focus - w->warp.focus) > 1e-9 * -focus)
        w->warp = nsd_warp_towards((nsd_point){focus, 0}, 0);
    side->warp = w->warp;
    nsd_sight *sight = &sights.along[k];
    const double plain_waves = alone ? 1 : 1 + sight->range / 4;
    w->scene.seeks_rest = true;
    nsd_look_along(sight, w->scouting, &w->scene, k);
    w->scene.seeks_rest = false;
    const int spiky = nsd_spiky_span(&sights, &w->part);
    const nsd_circuit curve = nsd_look_around(w->scouting, &w->scene, k, HALF_HEIGHT);
    const double measure = nsd_box_measure(w->scouting, &w->part);
    *out = (finding){.tame = curve.no_hazard && (spiky < 0 || !(sight->climbs || peaks_across(&sights, w))),
                     .at_rest = !sight->stirs && sight->range < 1,
                     .mass = fmax(sight->height, sights.height) * measure,
                     .waves = sights.waves / plain_waves * (1 + sight->range / 4),
                     .curve_mass = spiky < 0 ? curve.height * measure : INFINITY,
                     .sign = (sights.rises || sight->rises) - (sights.falls || sight->falls),
                     .least_rise = w->scouting->goal.low * sight->least_slope * near};
    return !sight->singular;
}

static double negligible(const nsd_scouting *scouting, double contribution)
{
    return 0x1p-6 * scouting->goal.accuracy * contribution;
}

static bool plan_between(const walk *w, double near, double far)
{
    return nsd_scout_part(w->scouting, w->whole, w->variable, at_distance(w, near), at_distance(w, far), 0);
}

bool nsd_scout_from_logarithm(nsd_scouting *scouting, const nsd_box *box, int variable)
{
    walk w = {.scouting = scouting, .whole = box, .variable = variable};
    const nsd_side *side = &box->sides[variable];
    double far = side->width / RATIO;
    if (!nsd_scout_part(scouting, box, variable, at_distance(&w, far), side->upper, 0) || !open_scene(&w, -1))
        return false;
    double last_mass = 0;
    while (far > DEEPEST) {
        finding found;
        if (!look_between(&found, &w, far / RATIO, far))
            return false;
        const bool small = found.tame && found.mass <= negligible(scouting, scouting->largest);
        if (!small && !(plan_between(&w, far / RATIO, far) && open_scene(&w, -1)))
            return false;
        scouting->error += small ? 2 * found.mass : 0;
        if (small && (found.at_rest || far < NEAREST * side->width) && found.mass <= last_mass / 4)
            return true;
        last_mass = found.mass;
        far /= RATIO;
    }
    return false;
}

/* ---- Tails ---- */

/* Finds a distance beyond which the amplitude has died, or returns 0. */
static double end_of_decay(walk *w, double scale)
{
    double end = 0;
    double largest = 0;
    double rest = 0;
    finding found;
    double near = scale * 0x1p-6;
    for (int step = 0; end == 0 && step < MAX_STEPS; step++, near *= STEP) {
        if (!look_between(&found, w, near, STEP * near))
            return 0;
        largest = fmax(largest, found.mass / found.waves);
        end = found.tame && found.mass < negligible(w->scouting, largest) ? near : 0;
        rest = found.mass;
    }
    double last_mass = INFINITY;
    for (; end > 0 && near < FARTHEST * scale; near *= RATIO) {
        if (!look_between(&found, w, near, RATIO * near) || !found.tame ||
            found.mass > fmin(last_mass / 4, negligible(w->scouting, largest)))
            return 0;
        last_mass = found.mass;
        rest += found.mass;
    }
    w->scouting->error += end > 0 ? 2 * rest : 0;
    return end;
}

/* Sets a segment from which a leg leads to infinity. The integral must converge without damping. */
static bool find_escape(nsd_segment *tail, walk *w, double scale)
{
    const double folds = w->scouting->folds + 4;
    *tail = (nsd_segment){0};
    double first_error = 0;
    double error = INFINITY;
    for (double near = scale; near < FARTHEST * scale;) {
        finding found;
        if (!look_between(&found, w, near, RATIO * near))
            return false;
        const double last_error = error;
        error = found.curve_mass / found.waves * exp(-folds);
        const bool clear = found.sign != 0 && isfinite(error) && found.least_rise > 2 * folds;
        if (tail->sign != 0 && (!clear || found.sign != tail->sign || error > last_error))
            return false;
        if (tail->sign == 0 && clear) {
            *tail = (nsd_segment){
                .ends = {at_distance(w, near)}, .sign = found.sign, .least_range = found.least_rise};
            first_error = error;
        }
        if (tail->sign == 0 && near > 0x1p20 * scale)
            return false;
        tail->error += clear ? error : 0;
        near *= clear ? RATIO : 4;
    }
    return error < 0x1p-10 * first_error;
}

bool nsd_scout_to_infinity(nsd_scouting *scouting, const nsd_box *box, int variable, bool may_escape)
{
    walk w = {.scouting = scouting, .whole = box, .variable = variable};
    const nsd_side *side = &box->sides[variable];
    const double scale = fmax(1, fabs(side->lower.high));
    if (scale > WIDEST_CONSTANT || !open_scene(&w, -1))
        return false;
    finding far_out;
    const bool decays = look_between(&far_out, &w, 0x1p20 * scale, 0x1p21 * scale) && far_out.mass < 1e-40;
    const double end = decays ? end_of_decay(&w, scale) : 0;
    if (end > 0)
        return plan_between(&w, 0, end);
    nsd_segment tail;
    return may_escape && open_scene(&w, variable) && find_escape(&tail, &w, scale) &&
           nsd_scout_part(scouting, box, variable, side->lower, tail.ends[0], 0) &&
           nsd_scout_tail(scouting, box, variable, &tail);
}
