/* What rounding will cost a cell's sum. It is sampled at a few points; bounds on the pieces of the cell's
   cover then show where cancellation may hide between them, and more samples go there. */
#include "plan/planner.h"

enum { FIRST_SAMPLES = 3, LOOKS_PER_AXIS = 10, PRECISIONS = 4 };

/* In bits: how far a piece's bound may exceed the samples before it is looked into, and how much of
   what is left at the end is put down to the bounds' own slack. */
enum { SLACK_BITS = 6, LAST_SLACK_BITS = 10 };

/* An amplitude that loses more bits than this may have lost its size too. */
enum { HEAVY_LOSS_BITS = 12 };

/* A point is a piece this narrow, since the noise of a function is read off the radii. */
static const double POINT = 0x1p-46;

/* In units of roundoff, but for `size`. All are infinite where the tape has no finite value. */
typedef struct {
    nsd_bound size, amplitude;
    nsd_bound path, phase; /* relative to the integrand */
} noise;

typedef struct {
    nsd_piece piece;
    nsd_bound most;
} suspect;

typedef struct {
    const nsd_planner *planner;
    const nsd_cell *cell;
    const nsd_claim *size;
    nsd_discs discs;
    noise seen;
    bool failed; /* at a point */
    suspect *suspects;
    int count, capacity;
    /* Legs that stand so many `folds` along, on this `side` of the real axis, with their `weight` there. */
    unsigned far_legs;
    double folds;
    int side;
    nsd_bound weight;
} search;

static nsd_bound total_of(noise n)
{
    return up_add(n.amplitude, up_mul(n.size, up_add(n.path, n.phase)));
}

static void place_span(search *s, nsd_bound *inputs, const nsd_axis *axis, const nsd_piece *piece)
{
    const nsd_frame *frame = s->size->frame;
    const int k = axis->variable;
    s->discs.op->place(&s->discs, k, axis->recentred ? NULL : &frame->origin[k], &frame->width[k],
                       (piece->from[k] + piece->to[k]) / 2, fmax(POINT, (piece->to[k] - piece->from[k]) / 2),
                       NSD_ZERO);
    inputs[k] = up_mul(up_ball(frame->width[k].ball), up_of(2 * piece->to[k]));
    if (!axis->recentred)
        inputs[k] = up_add(inputs[k], up_ball(frame->origin[k].ball));
}

/* One fold along as a rule, since the amplitude may be a cancelling zero at the foot itself. */
static void place_leg(search *s, const nsd_axis *axis, const nsd_level *steps)
{
    nsd_discs *discs = &s->discs;
    const bool far = nsd_has(s->far_legs, axis->variable);
    const double angle = far ? s->side * 1.5707963267948966 / axis->order : 0;
    const nsd_bound q = bound_from_log(((far ? log(s->folds) : 0) - s->planner->log_omega) / axis->order);
    acb_t point;
    arb_t length;
    acb_init(point);
    arb_init(length);
    discs->op->surround(discs, axis->variable, NULL, NSD_ZERO);
    for (int round = 0;
         round < (far && axis->bends ? 3 : 1) && discs->op->run(discs, steps->start, steps->early_end);
         round++) {
        const nsd_bound step = up_div(q, discs->op->most(discs, axis->scale));
        arf_set_mag(arb_midref(length), &step);
        acb_set_d_d(point, cos(angle), sin(angle));
        acb_mul_arb(point, point, length, 64);
        discs->op->surround(discs, axis->variable, point, up_mul(step, up_of(POINT)));
    }
    acb_clear(point);
    arb_clear(length);
}

static noise noise_on(search *s, const nsd_piece *piece)
{
    const nsd_cell *cell = s->cell;
    nsd_discs *discs = &s->discs;
    nsd_bound inputs[NSD_MAX_DIMENSION] = {{0}};
    for (int level = 0; level < cell->axis_count; level++) {
        const nsd_level *steps = &cell->tape->levels[level];
        if (cell->axes[level].order > 0)
            place_leg(s, &cell->axes[level], steps);
        else
            place_span(s, inputs, &cell->axes[level], piece);
        if (!discs->op->run(discs, steps->start, steps->end))
            return (noise){NSD_INFINITY, NSD_INFINITY, NSD_INFINITY, NSD_INFINITY};
    }
    discs->op->follow_noise(discs, inputs);
    noise found = {discs->op->most(discs, cell->amplitude), discs->op->noise(discs, cell->amplitude),
                   NSD_ZERO, NSD_ZERO};
    if (s->far_legs != 0)
        return (noise){up_mul(s->weight, found.size), up_mul(s->weight, found.amplitude), NSD_ZERO, NSD_ZERO};
    for (int level = 0; level < cell->axis_count; level++) {
        const int scale = cell->axes[level].scale;
        if (cell->axes[level].bends)
            found.path =
                bound_max(found.path, up_div(discs->op->noise(discs, scale), discs->op->least(discs, scale)));
    }
    if (cell->phase >= 0)
        found.phase = up_mul(discs->op->noise(discs, cell->phase), s->planner->expected->setting.high);
    return found;
}

static void sample(search *s, const nsd_piece *point)
{
    const noise found = noise_on(s, point);
    /* A far point is only close to the path, so it may fail where the sum does not. */
    s->failed |= s->far_legs == 0 && !bound_is_finite(total_of(found));
    if (bound_is_finite(total_of(found)))
        s->seen = (noise){bound_max(s->seen.size, found.size), bound_max(s->seen.amplitude, found.amplitude),
                          bound_max(s->seen.path, found.path), bound_max(s->seen.phase, found.phase)};
}

static bool is_explained(const search *s, nsd_bound most)
{
    return !bound_less(bound_shift(total_of(s->seen), SLACK_BITS), most);
}

/* Lists the leaves under `halving`, or the piece itself, whose bounds the samples do not explain. */
static void list_suspects(search *s, const nsd_piece *piece, const nsd_halving *halving)
{
    const nsd_bound most = total_of(noise_on(s, piece));
    if (is_explained(s, most))
        return;
    if (halving != NULL && halving->variable >= 0) {
        nsd_piece halves[2];
        nsd_halve_piece(halves, piece, halving->variable);
        for (int half = 0; half < 2; half++)
            list_suspects(s, &halves[half], &s->size->cover.halvings[halving->first + half]);
        return;
    }
    if (s->count == s->capacity) {
        s->capacity = 2 * s->capacity + 8;
        s->suspects = flint_realloc(s->suspects, (size_t)s->capacity * sizeof *s->suspects);
    }
    s->suspects[s->count++] = (suspect){*piece, most};
}

static suspect take_worst(search *s)
{
    int worst = 0;
    for (int j = 1; j < s->count; j++)
        worst = bound_less(s->suspects[worst].most, s->suspects[j].most) ? j : worst;
    const suspect taken = s->suspects[worst];
    s->suspects[worst] = s->suspects[--s->count];
    return taken;
}

static void look_into(search *s, const suspect *worst)
{
    const nsd_piece *piece = &worst->piece;
    const unsigned variables = s->size->frame->region.free;
    nsd_piece middle = *piece;
    int widest = __builtin_ctz(variables);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        middle.from[k] = middle.to[k] = (piece->from[k] + piece->to[k]) / 2;
        if (nsd_has(variables, k) && piece->to[k] - piece->from[k] > piece->to[widest] - piece->from[widest])
            widest = k;
    }
    sample(s, &middle);
    nsd_piece halves[2];
    nsd_halve_piece(halves, piece, widest);
    for (int half = 0; half < 2 && !is_explained(s, worst->most); half++)
        list_suspects(s, &halves[half], NULL);
}

static void search_between_samples(search *s)
{
    const nsd_piece whole = nsd_whole_piece();
    if (s->size->frame->region.free == 0) {
        sample(s, &whole);
        return;
    }
    s->count = 0;
    list_suspects(s, &whole, s->size->cover.halvings);
    for (int looks = LOOKS_PER_AXIS * __builtin_popcount(s->size->frame->region.free);
         s->count > 0 && !s->failed; looks--) {
        const suspect worst = take_worst(s);
        if (is_explained(s, worst.most))
            break;
        if (looks > 0) {
            look_into(s, &worst);
        } else if (bound_is_finite(worst.most)) {
            const nsd_bound hidden = bound_shift(worst.most, -LAST_SLACK_BITS);
            if (bound_less(total_of(s->seen), hidden))
                s->seen.amplitude = hidden;
            break;
        }
    }
}

/* The weight of the far legs at their place, over its peak, for equal ratios of folds. */
static nsd_bound weight_of_far_legs(const search *s)
{
    const nsd_region *region = &s->size->frame->region;
    double log_weight = 0;
    for (int j = 0; j < region->leg_count; j++) {
        const nsd_leg *leg = &region->legs[j];
        const double peak = (nsd_ratio_double(leg->power) + 1) / leg->order;
        if (nsd_has(s->far_legs, leg->variable))
            log_weight += peak * log(s->folds / peak) + peak - s->folds;
    }
    return bound_from_log(log_weight);
}

/* Parts that cancel may grow along a leg faster than its weight falls. The sign of omega is not known here.
 */
static void search_along(search *s, unsigned legs, double length)
{
    static const double NEAREST = 3.5;
    static const double STEP = 1.5;
    const nsd_piece whole = nsd_whole_piece();
    s->far_legs = legs;
    for (s->side = -1; s->side <= 1; s->side += 2) {
        s->folds = length;
        s->weight = NSD_ONE;
        const bool grows = !is_explained(s, total_of(noise_on(s, &whole)));
        for (; grows && s->folds > NEAREST; s->folds /= STEP) {
            s->weight = weight_of_far_legs(s);
            search_between_samples(s);
        }
    }
    s->far_legs = 0;
}

static void search_along_legs(search *s)
{
    const nsd_region *region = &s->size->frame->region;
    unsigned all = 0;
    double shortest = INFINITY;
    for (int j = 0; j < region->leg_count; j++) {
        search_along(s, nsd_bit(region->legs[j].variable), region->legs[j].folds);
        all |= nsd_bit(region->legs[j].variable);
        shortest = fmin(shortest, region->legs[j].folds);
    }
    if (region->leg_count > 1)
        search_along(s, all, shortest);
}

/* In doubles if `bits` is 0. */
static void run_search(search *s, slong bits)
{
    static const double fractions[FIRST_SAMPLES] = {0.09375, 0.53125, 0.90625};
    const nsd_cell *cell = s->cell;
    const bool has_spans = s->size->frame->region.free != 0;
    if (bits > 0) {
        nsd_tape_refine(cell->tape, bits);
        nsd_discs_open_proven(&s->discs, cell->tape, NULL, bits);
    } else {
        nsd_discs_open_quick(&s->discs, cell->tape, NULL);
    }
    s->seen = (noise){NSD_ZERO, NSD_ZERO, NSD_ZERO, NSD_ZERO};
    s->failed = false;
    for (int j = 0; j < (has_spans ? FIRST_SAMPLES : 1); j++) {
        nsd_piece point = nsd_whole_piece();
        for (int level = 0; level < cell->axis_count; level++) {
            const int k = cell->axes[level].variable;
            point.from[k] = point.to[k] = fractions[(j + level) % FIRST_SAMPLES];
        }
        sample(s, &point);
    }
    /* Balls follow their own rounding, and need the noise only as a hint. */
    if (!s->failed && s->planner->goal->mode != NSD_CERTIFIED) {
        if (has_spans)
            search_between_samples(s);
        search_along_legs(s);
    }
    s->discs.op->close(&s->discs);
}

/* A rounded origin shifts a narrow span against its neighbours. */
static nsd_bound shift_of_spans(const nsd_cell *cell, const nsd_frame *frame)
{
    nsd_bound shift = NSD_ZERO;
    for (int level = 0; level < cell->axis_count; level++) {
        const int k = cell->axes[level].variable;
        if (cell->axes[level].order == 0 && !cell->axes[level].recentred)
            shift = bound_max(shift, up_div(up_ball(frame->origin[k].ball), up_ball(frame->width[k].ball)));
    }
    return shift;
}

static bool suits_doubles(nsd_bound size)
{
    return fabs(bound_log(size)) < 640;
}

/* The weights are multiplied in one order or another, so each part of the measure must fit too. */
static bool measure_suits_doubles(const nsd_frame *frame, nsd_bound spans, nsd_bound legs)
{
    const nsd_piece whole = nsd_whole_piece();
    bool suits = suits_doubles(legs) && suits_doubles(spans) && suits_doubles(up_mul(legs, spans));
    for (int k = 0; k < NSD_MAX_DIMENSION && suits; k++)
        suits = !nsd_has(frame->region.free, k) || (suits_doubles(up_ball(frame->width[k].ball)) &&
                                                    suits_doubles(nsd_spans_measure(frame, &whole, k)));
    return suits;
}

/* The sums would take the middle of its ball, however wide. */
static bool has_blurred_constant(const nsd_tape *tape)
{
    bool found = false;
    for (int k = 0; k < tape->constant_count; k++)
        found |= isnan(tape->constants[k].value.re) != 0;
    return found;
}

nsd_forecast nsd_forecast_rounding(const nsd_planner *planner, const nsd_cell *cell, const nsd_claim *size,
                                   nsd_bound mass)
{
    const nsd_frame *frame = size->frame;
    const nsd_setting *setting = &planner->expected->setting;
    const bool in_doubles = planner->goal->mode == NSD_DOUBLE;
    search s = {.planner = planner, .cell = cell, .size = size, .failed = true};
    if (in_doubles || !nsd_planner_is_fine(planner, frame))
        run_search(&s, 0);
    for (int attempt = 0; attempt < PRECISIONS && s.failed && !in_doubles; attempt++)
        run_search(&s, frame->bits << (unsigned)(2 * attempt));
    flint_free(s.suspects);

    const nsd_piece whole = nsd_whole_piece();
    const nsd_bound spans = nsd_spans_measure(frame, &whole, -1);
    const nsd_bound legs = nsd_legs_measure(frame, setting, -1);
    const nsd_bound loss =
        bound_less(NSD_ZERO, s.seen.size) ? up_div(s.seen.amplitude, s.seen.size) : NSD_ZERO;
    const nsd_bound relative =
        up_add(bound_max(bound_max(loss, shift_of_spans(cell, frame)), s.seen.path), s.seen.phase);
    const bool doubtful = has_blurred_constant(frame->view->tape) ||
                          (in_doubles && !(suits_doubles(mass) && measure_suits_doubles(frame, spans, legs)));
    return (nsd_forecast){.mass = mass,
                          .lost_bits = fmax(s.failed ? 53 : 2, fmin(1e6, bound_log(relative) / log(2))),
                          .path_lost_bits = fmax(2, fmin(1e6, bound_log(s.seen.path) / log(2))),
                          .noise_mass = bound_less(bound_shift(NSD_ONE, HEAVY_LOSS_BITS), loss)
                                            ? up_mul(s.seen.amplitude, up_mul(spans, legs))
                                            : NSD_ZERO,
                          .doubtful_mass = s.failed || doubtful ? mass : NSD_ZERO};
}
