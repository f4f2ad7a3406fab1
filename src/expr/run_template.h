/* Runs a tape in whichever number type was included. The including file also defines num_call,
   the caller's amplitude in that type. */
#ifndef NSD_EXPR_RUN_TEMPLATE_H
#define NSD_EXPR_RUN_TEMPLATE_H

#include "expr/caller.h"
#include "expr/tape.h"
#include "function/kernels_template.h"

static inline void run_call(num *slots, const nsd_tape *tape, const nsd_step *step, const nsd_caller *caller,
                            slong prec)
{
    const num *arguments[NSD_VARIABLES];
    for (int k = 0; k < step->b; k++)
        arguments[k] = &slots[tape->arguments[step->a + k]];
    if (caller == NULL)
        num_set_si(&slots[step->out], 1);
    else
        num_call(&slots[step->out], arguments, step->b - 1, caller, prec);
}

static inline void run_function(num *z, const num *a, const nsd_tape *tape, const nsd_step *step, slong prec)
{
    const nsd_constant *parameters[NSD_MAX_PARAMETERS];
    for (int k = 0; k < NSD_MAX_PARAMETERS; k++)
        parameters[k] = &tape->constants[step->parameters[k]].value;
    num_function(z, a, step->b, parameters, prec);
}

/* Runs the steps [start, end). With `watch`, stops and returns false at the first value that is
   not finite, for a later step could hide it. Without a caller, its amplitude counts as 1. */
static inline bool run_steps(num *slots, const nsd_tape *tape, int start, int end, const nsd_caller *caller,
                             bool watch, slong prec)
{
    for (const nsd_step *step = tape->steps + start; step < tape->steps + end; step++) {
        num *z = &slots[step->out];
        const num *a = step->code == NSD_STEP_CALL ? z : &slots[step->a];
        switch (step->code) {
        case NSD_STEP_ADD:
            num_add(z, a, &slots[step->b], prec);
            break;
        case NSD_STEP_SUB:
            num_sub(z, a, &slots[step->b], prec);
            break;
        case NSD_STEP_MUL:
            num_mul(z, a, &slots[step->b], prec);
            break;
        case NSD_STEP_NEG:
            num_neg(z, a);
            break;
        case NSD_STEP_SQR:
            num_sqr(z, a, prec);
            break;
        case NSD_STEP_INV:
            num_inv(z, a, prec);
            break;
        case NSD_STEP_SQRT:
            num_sqrt(z, a, prec);
            break;
        case NSD_STEP_ROOT:
            num_root(z, a, (nsd_ratio){1, step->b}, prec);
            break;
        case NSD_STEP_FUNCTION:
            run_function(z, a, tape, step, prec);
            break;
        case NSD_STEP_CALL:
            run_call(slots, tape, step, caller, prec);
            break;
        }
        if (watch && !num_is_finite(z))
            return false;
    }
    return true;
}

#ifdef NUM_IS_LANES
/* The same in a real level, at a third of the cost. */
static inline void run_real_steps(num *slots, const nsd_tape *tape, int start, int end)
{
    for (const nsd_step *step = tape->steps + start; step < tape->steps + end; step++) {
        num *z = &slots[step->out];
        const num *a = &slots[step->a];
        if (step->code == NSD_STEP_MUL)
            *z = REAL(a->re * slots[step->b].re);
        else if (step->code == NSD_STEP_ADD)
            *z = REAL(a->re + slots[step->b].re);
        else if (step->code == NSD_STEP_SUB)
            *z = REAL(a->re - slots[step->b].re);
        else if (step->code == NSD_STEP_SQR)
            *z = REAL(a->re * a->re);
        else if (step->code == NSD_STEP_INV)
            *z = REAL(1 / a->re);
        else if (step->code == NSD_STEP_SQRT)
            real_sqrt(z, a);
        else
            (void)run_steps(slots, tape, (int)(step - tape->steps), (int)(step - tape->steps) + 1, NULL,
                            false, 53);
    }
}
#endif

/* Initialises the slots and loads the constants. Returns false if one of them is not finite. */
static inline bool open_slots(num *slots, const nsd_tape *tape, bool watch, slong prec)
{
    bool finite = true;
    for (int k = 0; k < tape->slot_count; k++)
        num_init(&slots[k], prec);
    for (int k = 0; k < tape->constant_count; k++) {
        num *slot = &slots[tape->constants[k].slot];
        num_set_constant(slot, &tape->constants[k].value, prec);
        finite = finite && (!watch || num_is_finite(slot));
    }
    return finite;
}

static inline void close_slots(num *slots, const nsd_tape *tape)
{
    for (int k = 0; k < tape->slot_count; k++)
        num_clear(&slots[k]);
}

#endif
