/* expr/discs.h, for the kind of disc that was included. */
#ifndef NSD_EXPR_DISCS_TEMPLATE_H
#define NSD_EXPR_DISCS_TEMPLATE_H

#include "expr/discs.h"

/* A product's sharper forms are chosen by comparing sizes. On round numbers those would tie, so that a plan
   in doubles and its proof could choose differently. */
static const double TIE_BREAKER = 1 + 0x1p-20;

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
#include "expr/slopes_template.h"

static num *slot_at(const nsd_discs *discs, int slot)
{
    return (num *)discs->slots + slot;
}

static void close_discs(nsd_discs *discs)
{
    close_slots(discs->slots, discs->tape);
    flint_free(discs->slots);
    flint_free(discs->noises);
    close_forms(discs->forms, discs->tape);
}

static void use_slopes(nsd_discs *discs)
{
    if (discs->forms == NULL)
        discs->forms = open_forms(discs->slots, discs->tape);
}

static void note_variable(nsd_discs *discs, int k)
{
    if (discs->forms != NULL)
        form_of_variable((linear_form *)discs->forms + k, slot_at(discs, k), k, discs->prec);
}

static void place(nsd_discs *discs, int variable, const nsd_constant *origin, const nsd_constant *width,
                  double fraction, double reach, nsd_bound pad)
{
    num *z = slot_at(discs, variable);
    num other;
    num_init(&other, discs->prec);
    num_set_interval(z, fraction, size_up(reach * TIE_BREAKER));
    num_set_constant(&other, width, discs->prec);
    num_mul(z, z, &other, discs->prec);
    if (origin != NULL) {
        num_set_constant(&other, origin, discs->prec);
        num_add(z, z, &other, discs->prec);
    }
    num_widen(z, size_from_bound(pad));
    num_clear(&other);
    note_variable(discs, variable);
}

static void surround(nsd_discs *discs, int variable, acb_srcptr ball, nsd_bound pad)
{
    num *z = slot_at(discs, variable);
    if (ball != NULL) {
        set_from_ball(z, ball, pad);
    } else {
        num_set_si(z, 0);
        num_widen(z, size_from_bound(pad));
    }
    note_variable(discs, variable);
}

static bool run(nsd_discs *discs, int start, int end)
{
    const nsd_tape *tape = discs->tape;
    linear_form *forms = discs->forms;
    for (int next = start; discs->usable && next < end; next++) {
        const nsd_step *step = &tape->steps[next];
        if (!run_steps(discs->slots, tape, next, next + 1, discs->caller, true, discs->prec))
            return false;
        if (forms != NULL)
            discs->slopes_helped |=
                follow_form(forms, slot_at(discs, step->out), step, &forms[tape->slot_count].at, discs->prec);
    }
    return discs->usable;
}

static nsd_bound most(const nsd_discs *discs, int slot)
{
    return size_bound(disc_most(slot_at(discs, slot)));
}

static nsd_bound least(const nsd_discs *discs, int slot)
{
    return num_is_finite(slot_at(discs, slot)) ? size_bound(disc_least(slot_at(discs, slot))) : NSD_ZERO;
}

/* Lemma "rise" in docs/proofs.md. */
static nsd_bound rise(nsd_discs *discs, int slot, int variable, nsd_bound pad)
{
    const nsd_bound plain = most(discs, slot);
    const linear_form *f = discs->forms != NULL ? (linear_form *)discs->forms + slot : NULL;
    if (f == NULL || variable >= SLOPES || !has_slope(f, variable) || !centre_is_real(&f->slope[variable]))
        return plain;
    const nsd_bound part = bound_min(NSD_ONE, low_div(pad, size_bound(slot_at(discs, variable)->radius)));
    const nsd_bound sideways = low_mul(size_bound(centre_least(&f->slope[variable])), part);
    const nsd_bound upright = up_sub(size_bound(size_add(centre_most(&f->at), f->spread)), sideways);
    const nsd_bound closer = up_sqrt(up_add(up_mul(upright, upright), up_mul(sideways, sideways)));
    const bool helps = bound_less(up_add(closer, bound_shift(closer, -3)), plain);
    discs->slopes_helped |= helps;
    return helps ? closer : plain;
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
    static const nsd_disc_operations operations = {close_discs, place,        surround, run,
                                                   most,        least,        rise,     radius_of,
                                                   real_centre, follow_noise, noise_of, use_slopes};
    *discs = (nsd_discs){&operations, tape,  caller, flint_malloc((size_t)tape->slot_count * sizeof(num)),
                         prec,        false, NULL,   NULL,
                         false};
    discs->usable = open_slots(discs->slots, tape, true, prec);
}

#endif
