/* expr/discs.h, for the kind of disc that was included. */
#ifndef NSD_EXPR_DISCS_TEMPLATE_H
#define NSD_EXPR_DISCS_TEMPLATE_H

#include "expr/discs.h"

static void set_from_ball(num *z, const acb_t ball, nsd_bound pad)
{
    acb_t middle;
    acb_init(middle);
    acb_get_mid(middle, ball);
    centre_set_ball(&z->at, middle);
    finish(z, size_from_bound(acb_is_finite(ball) ? up_add(up_radius(ball), pad) : NSD_INFINITY));
    acb_clear(middle);
}

static void num_call(num *z, const num *const *arguments, int dimension, const nsd_caller *caller, slong prec)
{
    acb_ptr balls = _acb_vec_init(dimension + 2);
    for (int k = 0; k <= dimension; k++) {
        const nsd_bound radius = size_bound(arguments[k]->radius);
        centre_get_ball(balls + k, &arguments[k]->at);
        acb_add_error_mag(balls + k, &radius);
    }
    nsd_caller_enclose(balls + dimension + 1, caller, balls, dimension, prec);
    set_from_ball(z, balls + dimension + 1, NSD_ZERO);
    _acb_vec_clear(balls, dimension + 2);
}

#include "expr/run_template.h"

static num *slot_at(const nsd_discs *discs, int slot)
{
    return (num *)discs->slots + slot;
}

static void close_discs(nsd_discs *discs)
{
    close_slots(discs->slots, discs->tape);
    flint_free(discs->slots);
    flint_free(discs->noises);
}

static void place(nsd_discs *discs, int variable, const nsd_constant *origin, const nsd_constant *width,
                  double fraction, double reach, nsd_bound pad)
{
    num *z = slot_at(discs, variable);
    num other;
    num_init(&other, discs->prec);
    num_set_interval(z, fraction, size_up(reach));
    num_set_constant(&other, width, discs->prec);
    num_mul(z, z, &other, discs->prec);
    if (origin != NULL) {
        num_set_constant(&other, origin, discs->prec);
        num_add(z, z, &other, discs->prec);
    }
    num_widen(z, size_from_bound(pad));
    num_clear(&other);
}

static void surround(nsd_discs *discs, int variable, acb_srcptr ball, nsd_bound pad)
{
    num *z = slot_at(discs, variable);
    if (ball != NULL) {
        set_from_ball(z, ball, pad);
        return;
    }
    num_set_si(z, 0);
    num_widen(z, size_from_bound(pad));
}

static bool run(nsd_discs *discs, int start, int end)
{
    return discs->usable &&
           run_steps(discs->slots, discs->tape, start, end, discs->caller, true, discs->prec);
}

static nsd_bound most(const nsd_discs *discs, int slot)
{
    return size_bound(disc_most(slot_at(discs, slot)));
}

static nsd_bound least(const nsd_discs *discs, int slot)
{
    return num_is_finite(slot_at(discs, slot)) ? size_bound(disc_least(slot_at(discs, slot))) : NSD_ZERO;
}

static nsd_bound radius_of(const nsd_discs *discs, int slot)
{
    return size_bound(slot_at(discs, slot)->radius);
}

static double real_centre(const nsd_discs *discs, int slot)
{
    return centre_real(&slot_at(discs, slot)->at);
}

#include "expr/noise_template.h"

static void open_discs(nsd_discs *discs, const nsd_tape *tape, const nsd_caller *caller, slong prec)
{
    static const nsd_disc_operations operations = {
        close_discs, place, surround, run, most, least, radius_of, real_centre, follow_noise, noise_of};
    *discs = (nsd_discs){&operations, tape,  caller, flint_malloc((size_t)tape->slot_count * sizeof(num)),
                         prec,        false, NULL};
    discs->usable = open_slots(discs->slots, tape, true, prec);
}

#endif
