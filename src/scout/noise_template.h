/* The rounding errors of a cell, to first order, at eight of its points: a part of look_template.h. The model
   is that of expr/noise_template.h. */

/* The slope of a function is that of a chord, this much shorter than its argument's noise. */
static const double CHORD = 0x1p-48;

/* What may have underflowed has no digit left. */
static const double UNDERFLOW_NOISE = 0x1p-907;

static void noise_of_function(reals *out, const num *slots, const reals *noises, const nsd_tape *tape,
                              const nsd_step *step)
{
    const num moved = {slots[step->a].re + CHORD * noises[step->a], slots[step->a].im};
    num value;
    run_function(&value, &moved, tape, step, PREC);
    num_sub(&value, &value, &slots[step->out], PREC);
    *out = SIZE_OF(&value) / CHORD;
}

static void follow_noise(reals *noises, const num *slots, const nsd_tape *tape, const nsd_step *step)
{
    const reals own = SIZE_OF(&slots[step->out]);
    const reals a = SIZE_OF(&slots[step->a]);
    reals carried = noises[step->a];
    if (step->code == NSD_STEP_ADD || step->code == NSD_STEP_SUB)
        carried += noises[step->b];
    else if (step->code == NSD_STEP_MUL)
        carried = a * noises[step->b] + SIZE_OF(&slots[step->b]) * carried;
    else if (step->code == NSD_STEP_SQR)
        carried *= 2 * a;
    else if (step->code == NSD_STEP_FUNCTION)
        noise_of_function(&carried, slots, noises, tape, step);
    else if (step->code != NSD_STEP_NEG)
        carried = carried / a * own * (step->code == NSD_STEP_INV ? 1 : 0.5);
    noises[step->out] = step->code == NSD_STEP_NEG ? carried : carried + own + UNDERFLOW_NOISE;
}

/* The first at or beyond x, or else the last. */
static slong node_at(const nsd_axis *axis, double x)
{
    slong j = 0;
    while (j + 1 < axis->kept && axis->rule->double_nodes[j] < x)
        j++;
    return j;
}

/* Nodes from first to last, in an order for each level that visits the corners of the cell. The middle lanes
   stand on the flanks of a warp's singularity. */
static void pick_nodes(reals *nodes, reals *weights, const nsd_axis *axis, int level, double closeness)
{
    static const int orders[NSD_MARKS][NUM_LANES] = {{0, 1, 2, 3, 4, 5, 6, 7},
                                                     {0, 7, 4, 2, 5, 1, 7, 0},
                                                     {0, 4, 7, 0, 3, 7, 2, 5},
                                                     {0, 2, 0, 7, 6, 3, 4, 7}};
    for (int lane = 0; lane < NUM_LANES; lane++) {
        const slong j = closeness > 0 && (lane == 3 || lane == 4)
                            ? node_at(axis, (lane == 3 ? -0.9 : 0.4) * closeness)
                            : (orders[level][lane] * (axis->kept - 1) + LAST / 2) / LAST;
        (*nodes)[lane] = axis->rule->double_nodes[j];
        /* A span's outer nodes stand for more than their small weights. */
        (*weights)[lane] *= axis->rule->double_weights[j] /
                            (axis->order > 0 ? 1 : ((double)j + 0.75) * ((double)(axis->kept - j) - 0.25));
    }
}

static nsd_noise noise(const nsd_scene *scene, const nsd_cell *cell, const double *errors)
{
    const nsd_tape *tape = cell->tape;
    num *slots = scene->slots;
    reals *noises = (reals *)(slots + tape->slot_count);
    reals weights = SPREAD(1);
    for (int k = 0; k < tape->constant_count; k++) {
        const int slot = tape->constants[k].slot;
        noises[slot] = SIZE_OF(&slots[slot]) + 0x1p53 * errors[k];
    }
    for (int level = 0; level < cell->axis_count; level++) {
        const nsd_axis *axis = &cell->axes[level];
        const nsd_point fold = scene->box->sides[axis->variable].fold;
        const nsd_warp *warp = &scene->box->sides[axis->variable].warp;
        num *variable = &slots[axis->variable];
        reals nodes;
        pick_nodes(&nodes, &weights, axis, level, warp->closeness);
        if (axis->order > 0) {
            run_leg(slots, tape, level, axis->variable, axis->scale,
                    &(num){fold.re * nodes, fold.im * nodes});
            noises[axis->variable] = 2 * SIZE_OF(variable);
        } else {
            nodes *= axis->width.re;
            *variable = (num){axis->origin.re + nodes, SPREAD(0)};
            run_spans(slots, tape, level);
            const double of_node = 2 + (warp->closeness > 0 ? 2 * warp->reach + fabs(warp->from) : 0);
            noises[axis->variable] =
                ABSOLUTE(variable->re) + of_node * ABSOLUTE(nodes) + fabs(axis->origin.re);
        }
    }
    for (const nsd_step *step = tape->steps; step < tape->steps + tape->step_count; step++)
        follow_noise(noises, slots, tape, step);

    const reals sizes = weights * SIZE_OF(&slots[cell->amplitude]);
    const reals shaken = weights * noises[cell->amplitude];
    nsd_noise found = {largest(&shaken) / largest(&sizes), 0, 0};
    for (const nsd_axis *axis = cell->axes; axis < cell->axes + cell->axis_count; axis++)
        if (axis->bends) {
            const reals relative = noises[axis->scale] / SIZE_OF(&slots[axis->scale]);
            found.path = largest(&relative) <= found.path ? found.path : largest(&relative);
        }
    if (cell->phase >= 0)
        found.phase = scene->omega * largest(&noises[cell->phase]);
    return found;
}
