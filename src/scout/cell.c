/* A box's cell: its stencil's, with numbers and rules filled in. */
#include "scout/scouting.h"

#include "expr/quick.h"
#include "problem/source.h"

#include <string.h>

/* An amplitude that loses more than the first factor to cancellation is charged with the size of its parts.
   Beyond the second, even its samples say nothing. */
static const double HEAVY_LOSS = 0x1p12;
static const double TOTAL_LOSS = 0x1p44;

/* In steps of a tape. */
enum { LONG_FORM = 60, LONGEST_FORM = 1000 };

struct nsd_held_rule {
    nsd_held_rule *next;
    nsd_rule_name name;
    const nsd_rule *rule;
};

/* The scout holds each rule that it has used, so that threads need not meet at the shared cache. */
static const nsd_rule *rule_named(nsd_scout *scout, const nsd_rule_name *name)
{
    nsd_held_rule **first = &scout->rules[name->points];
    for (const nsd_held_rule *held = *first; held != NULL; held = held->next)
        if (held->name.family == name->family && held->name.alpha.num == name->alpha.num &&
            held->name.beta.num == name->beta.num && held->name.beta.den == name->beta.den)
            return held->rule;
    nsd_held_rule *held = flint_malloc(sizeof *held);
    *held = (nsd_held_rule){*first, *name, nsd_rule_acquire(name, NSD_DOUBLE, 0, NULL)};
    *first = held;
    return held->rule;
}

void nsd_release_rules(nsd_scout *scout)
{
    for (int points = 0; points <= NSD_MOST_SPAN_POINTS; points++)
        for (nsd_held_rule *held = scout->rules[points], *next = NULL; held != NULL; held = next) {
            next = held->next;
            nsd_rule_release(held->rule);
            flint_free(held);
        }
}

/* The tape's constants follow, and then the numbers of the warped rules and the constants' errors. */
typedef struct {
    nsd_cell cell;
    nsd_tape tape;
    nsd_rule warped[NSD_MARKS];
    nsd_pair marks[NSD_MARKS]; /* at which the constants were taken */
    nsd_axis axes[];
} block;

static size_t padded(int points)
{
    return (size_t)points + NSD_RULE_PADDING;
}

/* Returns its spare doubles too. */
static block *copy_of(double **spare, const nsd_cell *shape, const nsd_box *box, const nsd_rules *rules)
{
    const size_t axes = (size_t)shape->axis_count * sizeof(nsd_axis);
    const size_t constants = (size_t)shape->tape->constant_count * sizeof(nsd_tape_constant);
    size_t doubles = (size_t)shape->tape->constant_count;
    for (const nsd_axis *axis = shape->axes; axis < shape->axes + shape->axis_count; axis++)
        doubles +=
            box->sides[axis->variable].warp.closeness > 0 ? 2 * padded(rules->points[axis->variable]) : 0;
    block *copy = flint_malloc(sizeof *copy + axes + constants + doubles * sizeof(double));
    copy->cell = *shape;
    copy->tape = *shape->tape;
    copy->cell.in_one_block = true;
    copy->cell.tape = &copy->tape;
    copy->cell.bits = 53;
    copy->cell.axes = memcpy(copy->axes, shape->axes, axes);
    copy->tape.constants = memcpy(copy->axes + shape->axis_count, shape->tape->constants, constants);
    *spare = (double *)(copy->tape.constants + shape->tape->constant_count);
    return copy;
}

/* A warped rule's nodes are measured from its focus. Returns the warp that then meets the ends exactly. */
static nsd_warp place_span(nsd_axis *axis, const nsd_box *box)
{
    const nsd_side *side = &box->sides[axis->variable];
    nsd_warp warp = side->warp;
    const bool warped = warp.closeness > 0;
    nsd_pair origin = pair_add(side->lower, pair_of(warped ? warp.focus * side->width : 0));
    axis->place = side->lower.high + side->width / 2;
    axis->width.re = side->width;
    if (axis->recentred && !nsd_has(box->stencil->weighted, axis->variable)) {
        axis->origin.re = warped ? 0 : -side->width / 2;
        nsd_set_mark(box->stencil->region.phase->graph, axis->variable,
                     pair_sub(origin, pair_of(axis->origin.re)));
    } else {
        axis->origin.re = origin.high;
        origin.low = 0;
    }
    if (warped) {
        warp.from = asinh(pair_sub(side->lower, origin).high / (warp.closeness * side->width));
        warp.reach = asinh(pair_sub(side->upper, origin).high / (warp.closeness * side->width)) - warp.from;
    }
    return warp;
}

/* Leaves out the last nodes, while their weights add up to less than `spare` of the first. */
static void place_leg(nsd_axis *axis, const nsd_box *box, double spare)
{
    const double *weights = axis->rule->double_weights;
    axis->place = box->sides[axis->variable].lower.high;
    for (spare *= weights[0]; axis->kept > 1 && weights[axis->kept - 1] < spare; axis->kept--)
        spare -= weights[axis->kept - 1];
}

static bool fill_axes(block *copy, double **spare, nsd_scouting *scouting, const nsd_box *box,
                      const nsd_rules *rules)
{
    for (int level = 0; level < copy->cell.axis_count; level++) {
        nsd_axis *axis = &copy->axes[level];
        axis->name.points = axis->kept = rules->points[axis->variable];
        axis->rule = rule_named(scouting->scout, &axis->name);
        if (axis->rule == NULL)
            return false;
        if (axis->order > 0) {
            place_leg(axis, box, NSD_LEFT_OUT * scouting->goal.accuracy);
            continue;
        }
        const nsd_warp warp = place_span(axis, box);
        if (warp.closeness == 0)
            continue;
        const size_t length = padded(rules->points[axis->variable]);
        memset(*spare, 0, 2 * length * sizeof **spare);
        copy->warped[level] = (nsd_rule){.double_nodes = *spare, .double_weights = *spare + length};
        scouting->scout->looks->warp_rule(&copy->warped[level], axis->rule, &warp);
        axis->rule = &copy->warped[level];
        *spare += 2 * length;
    }
    return true;
}

/* A rounded origin shifts a narrow span against its neighbours. */
static double shift_of_spans(const nsd_cell *cell)
{
    double shift = 0;
    for (const nsd_axis *axis = cell->axes; axis < cell->axes + cell->axis_count; axis++)
        shift = axis->order == 0 ? fmax(shift, fabs(axis->origin.re) / axis->width.re) : shift;
    return shift;
}

/* Sets the noise, in units of roundoff. That is infinite if there is no cell. */
static nsd_cell *fill(double *noise, nsd_scouting *scouting, const nsd_box *box, const nsd_rules *rules,
                      int form)
{
    const nsd_cell *shape = nsd_stencil_cell(box->stencil, form);
    *noise = INFINITY;
    if (shape == NULL)
        return NULL;
    double *errors = NULL;
    block *copy = copy_of(&errors, shape, box, rules);
    nsd_cell *cell = &copy->cell;
    const nsd_scene scene = {box, NULL, nsd_scout_slots(scouting->scout, 2 * cell->tape->slot_count),
                             scouting->goal.high, false};
    if (scene.slots == NULL || !fill_axes(copy, &errors, scouting, box, rules) ||
        !nsd_set_constants(cell->tape, errors, box))
        return cell;
    for (int k = 0; k < NSD_MARKS; k++)
        copy->marks[k] = nsd_quick_value(nsd_mark(cell->fixed_phase_expr->graph, k))->re;
    const nsd_quick *fixed = nsd_quick_value(cell->fixed_phase_expr);
    cell->fixed_phase.re = fixed->re.high;
    cell->fixed_phase.rest = fixed->re.low;
    scouting->scout->looks->load(scene.slots, cell->tape);
    const nsd_noise found = scouting->scout->looks->noise(&scene, cell, errors);
    const double all = fmax(fmax(found.amplitude, found.path), shift_of_spans(cell)) + found.phase +
                       0x1p53 * scene.omega * fixed->error;
    if (!(found.amplitude < TOTAL_LOSS && found.path < 0x1p30 && isfinite(all)))
        return cell;
    *noise = all;
    cell->forecast =
        (nsd_forecast){.mass = up_of(rules->mass),
                       .error = up_of(rules->error),
                       .companions = box->quieting_cuts > 1 ? ldexp(1, box->quieting_cuts - 1) - 1 : 0,
                       .lost_bits = log2(fmax(4, all)),
                       .path_lost_bits = found.path > 4 ? log2(found.path) : 2};
    /* A scaled amplitude may cancel at another omega, and its noise stays. */
    if (found.amplitude > HEAVY_LOSS || scouting->goal.scaled)
        cell->forecast.noise_mass = up_of(found.amplitude * rules->mass);
    return cell;
}

/* The first form that is quiet enough, or else the quietest; NULL if none will do. */
static nsd_cell *quiet_cell(nsd_scouting *scouting, const nsd_box *box, const nsd_rules *rules)
{
    const double bearable = scouting->goal.noise / rules->share;
    const bool far_out = NSD_NOISE_PER_RADIAN * rules->angle > 2 * bearable;
    double least = INFINITY;
    nsd_cell *best = NULL;
    for (int form = far_out && nsd_stencil_cell(box->stencil, 1) != NULL; form < NSD_CELL_FORMS; form++) {
        if (form == 1 && nsd_box_spans(box) == 0)
            continue;
        double noise = 0;
        nsd_cell *cell = fill(&noise, scouting, box, rules, form);
        const int steps = cell != NULL ? cell->tape->step_count : LONGEST_FORM;
        const bool better = noise < least / 2;
        nsd_cell_free(better ? best : cell);
        best = better ? cell : best;
        least = better ? noise : least;
        /* The next form is several times as long. */
        if (least <= bearable * fmax(1, (double)steps / LONG_FORM) || steps >= LONGEST_FORM ||
            (form > 1 && !better))
            break;
    }
    return best;
}

bool nsd_add_scouted_cell(nsd_scouting *scouting, const nsd_box *box, const nsd_rules *rules)
{
    const bool negligible =
        rules->mass + rules->error <= fmax(1e-200, 0x1p-4 * scouting->goal.accuracy * scouting->largest);
    scouting->error += rules->error + (negligible ? rules->mass : 0);
    nsd_cell *cell = negligible ? NULL : quiet_cell(scouting, box, rules);
    if (cell == NULL)
        return negligible;
    nsd_plan_add_cell(scouting->plan, cell);
    scouting->points -= nsd_cell_points(cell);
    return true;
}

void nsd_scout_rescale(const nsd_plan *plan)
{
    for (int k = 0; k < plan->cell_count; k++) {
        const block *copy = (const block *)plan->cells[k];
        for (int j = 0; j < NSD_MARKS; j++)
            nsd_set_mark(copy->cell.fixed_phase_expr->graph, j, copy->marks[j]);
        for (int j = 0; j < copy->tape.constant_count; j++)
            if ((copy->tape.constants[j].expr->inputs & nsd_input_bit(NSD_INPUT_OMEGA)) != 0)
                (void)nsd_set_constant(&copy->tape.constants[j]);
    }
}

/* Only part of each one's error is random, so they count for less than their number. */
void nsd_count_companions(const nsd_plan *plan)
{
    enum { FEW = 12, QUIET_BITS = 7, DISCOUNT = 4 };
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < plan->cell_count && plan->cell_count > FEW; k++) {
        const nsd_forecast *forecast = &plan->cells[k]->forecast;
        const double noise = exp2(forecast->lost_bits) * mag_get_d(&forecast->mass);
        sum += noise;
        squares += noise * noise;
    }
    for (int k = 0; k < plan->cell_count && squares > 0; k++) {
        nsd_forecast *forecast = &plan->cells[k]->forecast;
        if (plan->cells[k]->phase >= 0 && forecast->lost_bits > QUIET_BITS)
            forecast->companions = fmax(forecast->companions, sum * sum / squares / DISCOUNT - 1);
    }
}
