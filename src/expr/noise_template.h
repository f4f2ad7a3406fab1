/* The rounding errors of a tape, to first order, for the kind of disc that was included. Unlike a
   disc's radius, they stay apart from the width of the inputs, and no step is exact by luck. */
#ifndef NSD_EXPR_NOISE_TEMPLATE_H
#define NSD_EXPR_NOISE_TEMPLATE_H

/* The ratio of the radii is the slope of any function of one argument. */
static size noise_through(const num *z, const num *a, size noise)
{
    if (size_is_zero(noise) || size_is_zero(a->radius))
        return size_up(0);
    return size_mul(z->radius, size_div(noise, a->radius));
}

static size carried_noise(const num *slots, const size *noises, const nsd_step *step)
{
    switch (step->code) {
    case NSD_STEP_ADD:
    case NSD_STEP_SUB:
        return size_add(noises[step->a], noises[step->b]);
    case NSD_STEP_MUL:
        return size_dot(disc_most(&slots[step->a]), noises[step->b], disc_most(&slots[step->b]),
                        noises[step->a]);
    case NSD_STEP_CALL:
        return size_up(0);
    default:
        return noise_through(&slots[step->out], &slots[step->a], noises[step->a]);
    }
}

/* What may have underflowed has no digit left. */
static size own_noise(const num *z)
{
    return size_add(disc_most(z), size_up(0x1p53 * SIZE_UNDERFLOW));
}

static void follow_noise(nsd_discs *discs, const nsd_bound inputs[NSD_MAX_DIMENSION])
{
    const nsd_tape *tape = discs->tape;
    if (discs->noises == NULL)
        discs->noises = flint_malloc((size_t)tape->slot_count * sizeof(size));
    const num *slots = discs->slots;
    size *noises = discs->noises;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        noises[k] = size_add(size_from_bound(inputs[k]), own_noise(&slots[k]));
    for (int k = 0; k < tape->constant_count; k++)
        noises[tape->constants[k].slot] = own_noise(&slots[tape->constants[k].slot]);
    for (const nsd_step *step = tape->steps; step < tape->steps + tape->step_count; step++)
        noises[step->out] = size_add(carried_noise(slots, noises, step), own_noise(&slots[step->out]));
}

static nsd_bound noise_of(const nsd_discs *discs, int slot)
{
    return size_bound(((const size *)discs->noises)[slot]);
}

#endif
