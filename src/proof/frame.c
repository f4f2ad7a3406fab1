#include "proof/frame.h"

#include "expr/calculus.h"

static nsd_view *compile_view(const nsd_region *region, nsd_expr regular_part)
{
    nsd_view *view = flint_calloc(1, sizeof *view);
    nsd_output outputs[2 * NSD_MAX_DIMENSION + 2];
    int level_of[NSD_MAX_DIMENSION] = {0};
    int count = 0;
    outputs[count++] = (nsd_output){regular_part, -1, &view->amplitude};
    outputs[count++] = (nsd_output){region->phase, 0, &view->phase};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(region->free, k))
            outputs[count++] = (nsd_output){nsd_derivative(region->phase, k), 0, &view->gradient[k]};
    for (int j = 0; j < region->leg_count; j++) {
        level_of[region->legs[j].variable] = region->leg_count - j;
        outputs[count++] = (nsd_output){region->legs[j].scale, region->leg_count - j, &view->scale[j]};
    }
    view->regular_part = regular_part;
    view->tape = nsd_tape_compile(outputs, count, level_of, true);
    return view;
}

static slong exponent_of(const nsd_constant *c)
{
    const slong exponent = arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(c->ball)));
    return FLINT_MAX(-10000000, FLINT_MIN(exponent, 10000000));
}

static bool measure_spans(nsd_frame *frame, slong extra_bits)
{
    const nsd_region *region = &frame->region;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(region->free, k))
            continue;
        frame->weight[k] = nsd_region_weight(region, k);
        nsd_constant_set(&frame->origin[k], region->spans[k].lower, 100);
        nsd_constant_set(&frame->width[k], nsd_sub(region->spans[k].upper, region->spans[k].lower), 100);
        if (!acb_is_finite(frame->origin[k].ball) || !acb_is_real(frame->width[k].ball) ||
            !arb_is_positive(acb_realref(frame->width[k].ball)))
            return false;
        frame->narrowness =
            FLINT_MAX(frame->narrowness, exponent_of(&frame->origin[k]) - exponent_of(&frame->width[k]));
    }
    frame->bits = 100 + 2 * frame->narrowness + extra_bits;
    /* So much of that is spare that short balls will do. */
    if (frame->bits < 164)
        frame->bits = FLINT_MIN(frame->bits, 128);
    for (int k = 0; k < NSD_MAX_DIMENSION && frame->bits > 110; k++)
        if (nsd_has(region->free, k))
            nsd_constant_set(&frame->origin[k], region->spans[k].lower, frame->bits);
    return true;
}

static nsd_view *view_of(const nsd_region *region, const nsd_frame *kin)
{
    if (region->chart->kinked) {
        nsd_view *view = flint_calloc(1, sizeof *view);
        view->tape = nsd_tape_compile(NULL, 0, (const int[NSD_MAX_DIMENSION]){0}, true);
        return view;
    }
    nsd_expr regular_part = nsd_region_regular_part(region, region->free);
    const bool shares = kin != NULL && kin->view->regular_part == regular_part;
    return shares ? kin->view : compile_view(region, regular_part);
}

nsd_frame *nsd_frame_new(const nsd_region *region, const nsd_frame *kin, slong extra_bits)
{
    nsd_frame *frame = flint_calloc(1, sizeof *frame); /* zeros are initialised balls */
    frame->region = *region;
    frame->view = view_of(region, kin);
    frame->view->references++;
    if (frame->view->tape != NULL && measure_spans(frame, extra_bits))
        return frame;
    nsd_frame_free(frame);
    return NULL;
}

void nsd_frame_free(nsd_frame *frame)
{
    if (frame == NULL)
        return;
    if (--frame->view->references == 0) {
        nsd_tape_free(frame->view->tape);
        flint_free(frame->view);
    }
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(frame->region.free, k)) {
            acb_clear(frame->origin[k].ball);
            acb_clear(frame->width[k].ball);
        }
    flint_free(frame);
}

void nsd_frame_refine(const nsd_frame *frame)
{
    if (frame != NULL)
        nsd_tape_refine(frame->view->tape, frame->bits);
}

nsd_piece nsd_whole_piece(void)
{
    nsd_piece piece = {{0}, {0}};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        piece.to[k] = 1;
    return piece;
}

void nsd_halve_piece(nsd_piece halves[2], const nsd_piece *piece, int variable)
{
    halves[0] = halves[1] = *piece;
    halves[0].to[variable] = halves[1].from[variable] = (piece->from[variable] + piece->to[variable]) / 2;
}

/* The fractions of a cover are multiples of 2^-51, so their sums and differences here are exact. */
void nsd_frame_place(nsd_discs *discs, const nsd_frame *frame, const nsd_piece *piece)
{
    for (int k = 0; frame->region.free >> (unsigned)k != 0; k++)
        if (nsd_has(frame->region.free, k))
            discs->op->place(discs, k, &frame->origin[k], &frame->width[k],
                             (piece->from[k] + piece->to[k]) / 2, (piece->to[k] - piece->from[k]) / 2,
                             NSD_ZERO);
}

static nsd_bound span_measure(const nsd_frame *frame, int k, double from, double to)
{
    const nsd_bound width = up_real(acb_realref(frame->width[k].ball));
    const nsd_bound length = up_mul(width, up_of(to - from));
    const nsd_ratio weight = frame->weight[k];
    if (weight.num == 0)
        return length;
    if (from == 0)
        return up_div(up_pow(length, nsd_ratio_add(weight, nsd_whole(1))),
                      low_ratio(nsd_ratio_add(weight, nsd_whole(1))));
    const nsd_bound worst = weight.num > 0
                                ? up_mul(width, up_of(to))
                                : low_mul(low_real(acb_realref(frame->width[k].ball)), low_of(from));
    return up_mul(length, up_pow(worst, weight));
}

static nsd_ratio leg_exponent(const nsd_leg *leg)
{
    return nsd_ratio_div(nsd_ratio_add(leg->power, nsd_whole(1)), nsd_whole(leg->order));
}

nsd_bound nsd_leg_stretch(const nsd_leg *leg, const nsd_setting *setting)
{
    return up_pow(setting->low, nsd_ratio_neg(leg_exponent(leg)));
}

nsd_bound nsd_leg_reach(const nsd_leg *leg, double widening, const nsd_setting *setting)
{
    return up_pow(up_div(up_mul(up_of(leg->folds), up_of(widening)), setting->low),
                  (nsd_ratio){1, leg->order});
}

nsd_bound nsd_spans_measure(const nsd_frame *frame, const nsd_piece *piece, int except)
{
    nsd_bound measure = NSD_ONE;
    for (int k = 0; frame->region.free >> (unsigned)k != 0; k++)
        if (nsd_has(frame->region.free, k) && k != except)
            measure = up_mul(measure, span_measure(frame, k, piece->from[k], piece->to[k]));
    return measure;
}

nsd_bound nsd_legs_measure(const nsd_frame *frame, const nsd_setting *setting, int except)
{
    nsd_bound measure = NSD_ONE;
    for (int j = 0; j < frame->region.leg_count; j++) {
        const nsd_leg *leg = &frame->region.legs[j];
        if (leg->variable != except)
            measure = up_mul(measure, up_mul(nsd_leg_stretch(leg, setting),
                                             up_div(up_gamma(leg_exponent(leg)), low_of(leg->order))));
    }
    return measure;
}

nsd_bound nsd_enclose_path(nsd_discs *discs, int level, int variable, int scale, bool bends, nsd_bound reach)
{
    const nsd_level *steps = &discs->tape->levels[level];
    const nsd_bound room = up_of(bends ? 1.06 : 1.001);
    nsd_bound radius = NSD_ZERO;
    for (int attempt = 0; attempt < 8 && bound_is_finite(radius); attempt++) {
        discs->op->surround(discs, variable, NULL, radius);
        if (!discs->op->run(discs, steps->start, steps->early_end))
            break;
        const nsd_bound least = discs->op->least(discs, scale);
        if (bound_less(reach, low_mul(least, radius)))
            return radius;
        radius = up_mul(up_div(reach, least), room);
    }
    return NSD_INFINITY;
}
