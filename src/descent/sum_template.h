/* The paths and the nested sums, written once. The including file names the function NSD_SUMMER, and
   supplies the number type with these further operations:

   num_from_rule    a node or a weight; different ones in the lanes if `spread`
   num_unit_phase   exp(i omega phase) for constants
   num_make_exact   drops a ball's radius
   num_log2_ratio   log2 |a / b|, roughly, in the worst lane
   num_add_size     adds |a|, roughly, to a running size
   num_export       one lane as a ball
   num_export_sum   the sum of the lanes as a ball
   path_proof_*     the proof that a point lies on its path, where the type can give one */
#include "descent/sum.h"
#include "expr/run_template.h"

#include <stdlib.h>

enum { MAX_NEWTON_STEPS = 50, MAX_HALVED_STEPS = 24 };

typedef struct {
    num stretch;                   /* the variable, or q, for a unit of the node */
    num origin;                    /* of a span */
    num node, weight;              /* `weight` includes those of the outer axes */
    num sum, size;                 /* of one line of the innermost axis */
    num last_q, last_d, last_rate; /* the latest point of the path, with dd/dq there */
} axis_state;

typedef struct {
    const nsd_task *task;
    const nsd_cell *cell;
    slong prec;
    num *slots;
    axis_state *axes;
    num omega, i_omega, total, total_size, first, second;
    path_proof proof;
    unsigned lines;
    bool failed;
} summation;

static bool run_level(summation *s, int level, bool early, slong prec)
{
    const nsd_level *steps = &s->cell->tape->levels[level];
    const int start = early ? steps->start : steps->early_end;
    const int end = early ? steps->early_end : steps->end;
#ifdef NUM_IS_LANES
    if (steps->real) {
        run_real_steps(s->slots, s->cell->tape, start, end);
        return true;
    }
#endif
    return run_steps(s->slots, s->cell->tape, start, end, s->task->caller, NUM_ENCLOSES, prec);
}

/* Sets `first` to d * scale - q. */
static bool find_residual(summation *s, int level, const num *q, slong prec)
{
    const nsd_axis *axis = &s->cell->axes[level];
    const bool finite = run_level(s, level, true, prec);
    num_mul(&s->first, &s->slots[axis->variable], &s->slots[axis->scale], prec);
    num_sub(&s->first, &s->first, q, prec);
    return finite;
}

/* Newton's method from the tangent at the last point. It fails unless it converges briskly, which
   keeps it on its own branch. Long numbers start short, and double in length. */
static bool newton(summation *s, int level, const num *q)
{
    const nsd_axis *axis = &s->cell->axes[level];
    axis_state *state = &s->axes[level];
    num *d = &s->slots[axis->variable];
    const double lost = fmin(s->cell->forecast.path_lost_bits, (double)s->prec / 2);
    slong prec = FLINT_MIN(s->prec, (NUM_ENCLOSES ? 128 : 56) + (slong)lost);
    num_sub(&s->first, q, &state->last_q, prec);
    num_mul(&s->first, &s->first, &state->last_rate, prec);
    num_add(d, &state->last_d, &s->first, prec);
    double previous = -1.3;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        num_make_exact(d);
        if (!find_residual(s, level, q, prec))
            return false;
        num_inv(&s->second, &s->slots[axis->slope], prec);
        num_mul(&s->first, &s->first, &s->second, prec);
        const double change = num_log2_ratio(&s->first, d);
        num_sub(d, d, &s->first, prec);
        const double usable = (double)prec - lost;
        if (!(change < previous - 0.7) && !(change < -usable / 2))
            return false;
        const double correct = fmin(-2 * change - 1, usable);
        if (prec == s->prec && correct >= usable - 1) {
            num_make_exact(d);
            num_set(&state->last_q, q);
            num_set(&state->last_d, d);
            num_set(&state->last_rate, &s->second);
            return true;
        }
        previous = fmax(change, 6 - usable);
        prec = FLINT_MIN(s->prec, FLINT_MAX(prec, (slong)(2 * correct + lost) + 8));
    }
    return false;
}

static bool continue_path(summation *s, int level, const num *q, int halvings)
{
    if (newton(s, level, q))
        return true;
    if (halvings == MAX_HALVED_STEPS)
        return false;
    num midway;
    num_init(&midway, s->prec);
    num_add(&midway, q, &s->axes[level].last_q, s->prec);
    num_div_si(&midway, &midway, 2, s->prec);
    const bool arrived =
        continue_path(s, level, &midway, halvings + 1) && continue_path(s, level, q, halvings + 1);
    num_clear(&midway);
    return arrived;
}

/* Starts a leg at its foot, for the present values of the outer variables. */
static bool start_leg(summation *s, int level)
{
    const nsd_axis *axis = &s->cell->axes[level];
    axis_state *state = &s->axes[level];
    num_set_si(&s->slots[axis->variable], 0);
    const bool finite = run_level(s, level, true, s->prec);
    num_inv(&state->last_rate, &s->slots[axis->scale], s->prec);
    if (!axis->bends) {
        num_mul(&state->last_rate, &state->last_rate, &state->stretch, s->prec);
        return finite;
    }
    num_set_si(&state->last_q, 0);
    num_set_si(&state->last_d, 0);
    return finite && path_proof_start(&s->proof, s->slots, level, &state->stretch);
}

/* Puts the axis's variable at its node, and runs its level. */
static bool move_to_node(summation *s, int level)
{
    const nsd_axis *axis = &s->cell->axes[level];
    axis_state *state = &s->axes[level];
    num *variable = &s->slots[axis->variable];
    if (axis->bends) {
        num *q = &state->node;
        num_mul(q, q, &state->stretch, s->prec);
        if (!continue_path(s, level, q, 0))
            return false;
        if (NUM_ENCLOSES && !(find_residual(s, level, q, s->prec) &&
                              path_proof_widen(&s->proof, level, variable, q, &s->first)))
            return false;
        return run_level(s, level, true, s->prec) && run_level(s, level, false, s->prec);
    }
    num_mul(variable, &state->node, axis->order > 0 ? &state->last_rate : &state->stretch, s->prec);
    if (axis->order == 0)
        num_add(variable, variable, &state->origin, s->prec);
    return run_level(s, level, false, s->prec);
}

static void visit_point(summation *s, const num *term, slong lanes_used)
{
    const int count = s->cell->dimension + 1;
    acb_ptr values = _acb_vec_init(count + 1);
    for (int lane = 0; lane < lanes_used; lane++) {
        for (int k = 0; k < count; k++)
            num_export(values + k, &s->slots[s->cell->position[k]], lane);
        num_export(values + count, term, lane);
        s->task->visit(values, s->task->visit_data);
    }
    _acb_vec_clear(values, count + 1);
}

/* `outer` is the product of all weights so far. The lanes hold nodes of the outermost axis. */
static void sum_level(summation *s, int level, const num *outer, slong lanes_used)
{
    const nsd_cell *cell = s->cell;
    const nsd_axis *axis = &cell->axes[level];
    axis_state *state = &s->axes[level];
    const bool outermost = level == 0;
    const bool innermost = level == cell->axis_count - 1;
    const slong last = outermost ? s->task->last : axis->kept;
    s->failed = s->failed || (axis->order > 0 && !start_leg(s, level));
    num_set_si(&state->sum, 0);
    num_set_si(&state->size, 0);
    for (slong j = outermost ? s->task->first : 0; j < last && !s->failed; j += outermost ? NUM_LANES : 1) {
        lanes_used = outermost ? FLINT_MIN(NUM_LANES, last - j) : lanes_used;
        num_from_rule(&state->node, &state->weight, axis->rule, j, outermost ? lanes_used : 0);
        s->failed = !move_to_node(s, level) ||
                    ((s->prec > 1000 || ++s->lines % 256 == 0) && nsd_work_is_stopped(s->task->work));
        if (cell->phase >= 0 && level == cell->phase_level) {
#ifdef NUM_IS_LANES
            num_oscillator(&s->first, &s->omega, &s->slots[cell->phase], s->prec);
#else
            num_mul(&s->first, &s->i_omega, &s->slots[cell->phase], s->prec);
            num_exp(&s->first, &s->first, s->prec);
#endif
            num_mul(&state->weight, &state->weight, &s->first, s->prec);
        }
        num_mul(&state->weight, &state->weight, innermost ? &s->slots[cell->amplitude] : outer, s->prec);
        if (!innermost) {
            sum_level(s, level + 1, &state->weight, lanes_used);
            continue;
        }
        num_add(&state->sum, &state->sum, &state->weight, s->prec);
        num_add_size(&state->size, &state->weight);
        if (s->task->visit != NULL) {
            num_mul(&s->first, &state->weight, outer, s->prec);
            visit_point(s, &s->first, lanes_used);
        }
    }
    if (!innermost)
        return;
    num_mul(&s->first, &state->sum, outer, s->prec);
    num_add(&s->total, &s->total, &s->first, s->prec);
    if (!NUM_ENCLOSES) {
        num_mul(&s->first, &state->size, outer, s->prec);
        num_add_size(&s->total_size, &s->first);
    }
}

/* Sets each axis's stretch, and `factor` to all that stands outside the sums. */
static void scale_axes(summation *s, num *factor)
{
    const nsd_cell *cell = s->cell;
    num_unit_phase(factor, s->task->omega, &cell->fixed_phase, s->prec);
    for (int level = 0; level < cell->axis_count; level++) {
        const nsd_axis *axis = &cell->axes[level];
        axis_state *state = &s->axes[level];
        const bool weighted = axis->name.family == NSD_RULE_PANEL || axis->name.family == NSD_RULE_DESCENT;
        if (axis->order == 0) {
            num_set_constant(&state->origin, &axis->origin, s->prec);
            num_set_constant(&state->stretch, &axis->width, s->prec);
        } else {
            /* Along q = x (i turn / omega)^(1 / order) the oscillator is exp(-x^order). */
            num_inv(&s->first, &s->omega, s->prec);
            num_mul_i(&s->first, &s->first);
            if (axis->turn < 0)
                num_neg(&s->first, &s->first);
            num_power(&state->stretch, &s->first, (nsd_ratio){1, axis->order}, s->prec);
        }
        num_power(&s->first, &state->stretch,
                  nsd_ratio_add(weighted ? axis->name.beta : nsd_whole(0), nsd_whole(1)), s->prec);
        num_mul(factor, factor, &s->first, s->prec);
    }
}

static void each_number(summation *s, num *factor, bool opening)
{
    num *own[] = {&s->omega, &s->i_omega, &s->total, &s->total_size, &s->first, &s->second, factor};
    const size_t own_count = sizeof own / sizeof own[0];
    const size_t count = own_count + (size_t)s->cell->axis_count * (sizeof(axis_state) / sizeof(num));
    for (size_t k = 0; k < count; k++) {
        num *z = k < own_count ? own[k] : (num *)s->axes + (k - own_count);
        if (opening)
            num_init(z, s->prec);
        else
            num_clear(z);
    }
}

/* Sets the initialised `total` and `size`. Returns false if there is no sum. */
static bool sum_cell(num *total, num *size, const nsd_task *task)
{
    enum { FEW_SLOTS = 160 };
    const nsd_cell *cell = task->cell;
    num few_slots[FEW_SLOTS];
    axis_state axes[NSD_MAX_DIMENSION];
    summation s;
    s.task = task;
    s.cell = cell;
    s.prec = cell->bits;
    s.axes = axes;
    s.lines = 0;
    s.slots = cell->tape->slot_count <= FEW_SLOTS
                  ? few_slots
                  : aligned_alloc(_Alignof(num), (size_t)cell->tape->slot_count * sizeof(num));
    if (s.slots == NULL)
        return false;
    num factor;
    each_number(&s, &factor, true);
    s.failed = !open_slots(s.slots, cell->tape, NUM_ENCLOSES, s.prec);
    path_proof_open(&s.proof, cell);
    num_set_constant(&s.omega, task->omega, s.prec);
    num_mul_i(&s.i_omega, &s.omega);
    num_set_si(&s.total, 0);
    num_set_si(&s.total_size, 0);
    scale_axes(&s, &factor);
    sum_level(&s, 0, &factor, 1);
    num_set(total, &s.total);
    num_set(size, &s.total_size);
    path_proof_close(&s.proof);
    close_slots(s.slots, cell->tape);
    each_number(&s, &factor, false);
    if (s.slots != few_slots)
        free(s.slots);
    return !s.failed;
}

void NSD_SUMMER(acb_t value, nsd_bound *size, const nsd_task *task)
{
    num total;
    num total_size;
    num_init(&total, task->cell->bits);
    num_init(&total_size, task->cell->bits);
    *size = NSD_ZERO;
    acb_indeterminate(value);
    if (sum_cell(&total, &total_size, task)) {
        num_export_sum(value, &total_size);
        *size = up_real(acb_realref(value));
        num_export_sum(value, &total);
    }
    num_clear(&total);
    num_clear(&total_size);
}
