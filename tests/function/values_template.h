/* Runs a tape in whichever number type was included. No tape here calls the caller. */
#ifndef NSD_TESTS_VALUES_TEMPLATE_H
#define NSD_TESTS_VALUES_TEMPLATE_H

#define num_call(z, arguments, dimension, caller, prec) ((void)(arguments), (void)(prec))

#include "expr/run_template.h"

#include <stdlib.h>

/* Lanes need their alignment. */
static bool run_at(num *z, const nsd_tape *tape, int slot, const num *a, bool watch, slong prec)
{
    num *slots = aligned_alloc(_Alignof(num), (size_t)tape->slot_count * sizeof(num));
    if (slots == NULL)
        abort();
    bool finite = open_slots(slots, tape, watch, prec);
    num_set(&slots[0], a);
    finite = finite && run_steps(slots, tape, 0, tape->step_count, NULL, watch, prec);
    if (finite)
        num_set(z, &slots[slot]);
    close_slots(slots, tape);
    free(slots);
    return finite;
}

#endif
