/* The claims about finite contours. Lemmas are those of docs/proofs.md. */
#include "proof/claim.h"

#include "proof/tail.h"

static const nsd_finding UNPROVED = {{MAG_EXP_POS_INF, 0}, {MAG_EXP_POS_INF, 0}};

void nsd_cover_clear(nsd_cover *cover)
{
    flint_free(cover->halvings);
    *cover = (nsd_cover){0};
}

void nsd_cover_move(nsd_cover *to, nsd_cover *from)
{
    nsd_cover_clear(to);
    *to = *from;
    *from = (nsd_cover){0};
}

unsigned nsd_claim_variables(const nsd_claim *claim)
{
    return claim->frame->region.free & ~(nsd_claim_is_tail(claim) ? nsd_bit(claim->variable) : 0);
}

static const nsd_frame *frame_number(const nsd_claim *claim, int k)
{
    return nsd_claim_is_tail(claim) ? NULL : k == 0 ? claim->frame : claim->ends[k - 1];
}

void nsd_inquiry_open(nsd_inquiry *inquiry, const nsd_claim *claim, const nsd_setting *setting, bool proven)
{
    inquiry->claim = claim;
    inquiry->setting = setting;
    for (int k = 0; k < 3; k++) {
        const nsd_frame *frame = frame_number(claim, k);
        if (frame == NULL)
            continue;
        if (proven)
            nsd_discs_open_proven(&inquiry->discs[k], frame->view->tape, setting->caller, frame->bits);
        else
            nsd_discs_open_quick(&inquiry->discs[k], frame->view->tape, setting->caller);
        if (claim->cover.sloped)
            inquiry->discs[k].op->use_slopes(&inquiry->discs[k]);
        for (int j = 0; j < frame->region.leg_count; j++) {
            const nsd_leg *leg = &frame->region.legs[j];
            const bool widened = claim->kind == NSD_CLAIM_LEG_DISC && leg->variable == claim->variable;
            inquiry->reach[k][j] = nsd_leg_reach(leg, widened ? claim->parameter : 1, setting);
        }
    }
    inquiry->leg_measure = nsd_legs_measure(claim->frame, setting, -1);
}

void nsd_inquiry_close(nsd_inquiry *inquiry)
{
    for (int k = 0; k < 3; k++)
        if (frame_number(inquiry->claim, k) != NULL)
            inquiry->discs[k].op->close(&inquiry->discs[k]);
}

static bool run_phase(nsd_discs *discs)
{
    return discs->op->run(discs, discs->tape->levels[0].start, discs->tape->levels[0].early_end);
}

static bool run_late(nsd_discs *discs, int level)
{
    return discs->op->run(discs, discs->tape->levels[level].early_end, discs->tape->levels[level].end);
}

/* The amplitude, with each leg anywhere within its reach. Level 0 must have been run. */
static nsd_bound amplitude_on_legs(nsd_discs *discs, const nsd_frame *frame, const nsd_bound *reach)
{
    const nsd_region *region = &frame->region;
    for (int j = region->leg_count - 1; j >= 0; j--) {
        const nsd_leg *leg = &region->legs[j];
        const int level = region->leg_count - j;
        const bool bends = nsd_depends_on(leg->scale, leg->variable);
        if (!bound_is_finite(
                nsd_enclose_path(discs, level, leg->variable, frame->view->scale[j], bends, reach[j])) ||
            !run_late(discs, level))
            return NSD_INFINITY;
    }
    return discs->op->most(discs, frame->view->amplitude);
}

static void widen(nsd_discs *discs, const nsd_frame *frame, int k, const nsd_piece *piece, nsd_bound pad)
{
    discs->op->place(discs, k, &frame->origin[k], &frame->width[k], (piece->from[k] + piece->to[k]) / 2,
                     (piece->to[k] - piece->from[k]) / 2, pad);
}

static nsd_finding over_piece(const nsd_inquiry *inquiry, const nsd_piece *piece, nsd_bound height)
{
    return (nsd_finding){height, up_mul(up_mul(height, inquiry->leg_measure),
                                        nsd_spans_measure(inquiry->claim->frame, piece, -1))};
}

/* Lemma "ellipse": the discs about the points of the span, of this radius, fill the ellipse. */
static nsd_bound ellipse_pad(const nsd_claim *claim, const nsd_piece *piece)
{
    const int k = claim->variable;
    const double nearest = fmin(fmax(0.5, piece->from[k]), piece->to[k]);
    const nsd_bound height = up_sqrt(up_mul(up_of(nearest), up_of(1 - nearest)));
    return up_mul(up_mul(up_real(acb_realref(claim->frame->width[k].ball)), up_of(claim->parameter)), height);
}

static nsd_finding inquire_size(nsd_inquiry *inquiry, const nsd_piece *piece)
{
    const nsd_claim *claim = inquiry->claim;
    const nsd_frame *frame = claim->frame;
    nsd_discs *discs = &inquiry->discs[0];
    nsd_frame_place(discs, frame, piece);
    const nsd_bound pad = claim->kind == NSD_CLAIM_ELLIPSE ? ellipse_pad(claim, piece) : NSD_ZERO;
    if (claim->kind == NSD_CLAIM_ELLIPSE)
        widen(discs, frame, claim->variable, piece, pad);
    if (!run_phase(discs) || !run_late(discs, 0))
        return UNPROVED;
    nsd_bound height = amplitude_on_legs(discs, frame, inquiry->reach[0]);
    if (claim->kind == NSD_CLAIM_ELLIPSE) {
        const nsd_bound slope =
            discs->op->rise(discs, frame->view->gradient[claim->variable], claim->variable, pad);
        height = up_mul(
            height, up_exp(up_mul(inquiry->setting->high, up_mul(pad, slope)))); /* term: ellipse growth */
    }
    return over_piece(inquiry, piece, height);
}

/* Lemma "connector", away from the ends. */
static nsd_finding inquire_between(nsd_inquiry *inquiry, const nsd_piece *piece)
{
    const nsd_claim *claim = inquiry->claim;
    const nsd_frame *frame = claim->frame;
    const int k = claim->variable;
    const int gradient = frame->view->gradient[k];
    const nsd_bound rise = up_div(up_of(claim->parameter), inquiry->setting->low);
    nsd_discs *discs = &inquiry->discs[0];
    nsd_frame_place(discs, frame, piece);
    nsd_bound pad = NSD_ZERO;
    for (int attempt = 0;; attempt++) {
        if (attempt == 8 || !bound_is_finite(pad) || !run_phase(discs))
            return UNPROVED;
        if (bound_less(rise, low_mul(discs->op->least(discs, gradient), pad)))
            break;
        pad = up_mul(up_div(rise, discs->op->least(discs, gradient)), up_of(1.06));
        widen(discs, frame, k, piece, pad);
    }
    if (!run_late(discs, 0))
        return UNPROVED;
    nsd_bound height = up_div(discs->op->most(discs, gradient), discs->op->least(discs, gradient));
    if (frame->weight[k].num != 0) {
        const nsd_bound nearest = discs->op->least(discs, k);
        if (!bound_less(NSD_ZERO, nearest))
            return UNPROVED;
        height = up_mul(
            height, up_pow(frame->weight[k].num > 0 ? discs->op->most(discs, k) : nearest, frame->weight[k]));
    }
    height = up_mul(height, amplitude_on_legs(discs, frame, inquiry->reach[0]));
    const nsd_bound length =
        up_mul(up_real(acb_realref(frame->width[k].ball)), up_of(piece->to[k] - piece->from[k]));
    return (nsd_finding){height, up_mul(height, length)};
}

static bool has_same_weights(const nsd_frame *end, const nsd_frame *parent)
{
    bool same = true;
    for (int k = 0; end->region.free >> (unsigned)k != 0; k++)
        same =
            same && (!nsd_has(end->region.free, k) || nsd_ratio_cmp(end->weight[k], parent->weight[k]) == 0);
    return same;
}

/* Lemma "connector", on a piece that holds the foot of a leg. */
static nsd_finding inquire_at_end(nsd_inquiry *inquiry, const nsd_piece *piece, int end)
{
    const nsd_claim *claim = inquiry->claim;
    const nsd_frame *frame = claim->ends[end];
    const int k = claim->variable;
    nsd_frame_place(&inquiry->discs[0], claim->frame, piece);
    if (frame == NULL || !has_same_weights(frame, claim->frame) || !run_phase(&inquiry->discs[0]))
        return UNPROVED;
    const int last = frame->region.leg_count - 1;
    const nsd_leg *leg = &frame->region.legs[last];
    const nsd_constant *width = &claim->frame->width[k];
    const double length = piece->to[k] - piece->from[k];
    nsd_discs *discs = &inquiry->discs[end + 1];
    nsd_frame_place(discs, frame, piece);
    discs->op->place(discs, k, NULL, width, length / 2, length / 2, NSD_ZERO);
    if (leg->folds != claim->parameter || !discs->op->run(discs, 0, discs->tape->levels[1].early_end))
        return UNPROVED;
    const nsd_bound along = up_mul(up_mul(up_real(acb_realref(width->ball)), up_of(length)),
                                   discs->op->most(discs, frame->view->scale[last]));
    const nsd_bound corner =
        up_add(up_pow(along, nsd_whole(leg->order)), up_div(up_of(leg->folds), inquiry->setting->low));
    nsd_bound reach[NSD_MAX_DIMENSION];
    for (int j = 0; j <= last; j++)
        reach[j] = inquiry->reach[end + 1][j];
    reach[last] = bound_max(reach[last], up_pow(corner, (nsd_ratio){1, leg->order}));
    const nsd_ratio rise = nsd_ratio_add(leg->power, nsd_whole(1));
    const nsd_bound extent =
        up_div(up_pow(reach[last], rise), bound_min(low_of(leg->order), low_ratio(rise)));
    const nsd_bound mass = up_mul(amplitude_on_legs(discs, frame, reach), extent);
    /* For comparison with other pieces only: the mass over the length that the disc covers. */
    return (nsd_finding){up_div(mass, discs->op->most(discs, k)), mass};
}

static nsd_finding inquire_connector(nsd_inquiry *inquiry, const nsd_piece *piece)
{
    const nsd_claim *claim = inquiry->claim;
    const int k = claim->variable;
    const bool at_lower = piece->from[k] == 0;
    const bool at_upper = piece->to[k] == 1 && !claim->frame->region.spans[k].open;
    if (at_lower && at_upper)
        return UNPROVED;
    nsd_finding found =
        at_lower || at_upper ? inquire_at_end(inquiry, piece, at_upper) : inquire_between(inquiry, piece);
    const nsd_bound others = up_mul(inquiry->leg_measure, nsd_spans_measure(claim->frame, piece, k));
    found.mass = up_mul(up_mul(found.mass, others), up_exp_minus(low_of(claim->parameter)));
    return found;
}

nsd_finding nsd_inquire(nsd_inquiry *inquiry, const nsd_piece *piece)
{
    const nsd_claim *claim = inquiry->claim;
    nsd_finding found;
    if (nsd_claim_is_tail(claim)) {
        found.height = nsd_tail_bound(claim, inquiry->setting, piece);
        found.mass = up_mul(found.height, nsd_spans_measure(claim->frame, piece, claim->variable));
    } else {
        found = claim->kind == NSD_CLAIM_CONNECTOR ? inquire_connector(inquiry, piece)
                                                   : inquire_size(inquiry, piece);
    }
    return bound_is_finite(found.height) && bound_is_finite(found.mass) ? found : UNPROVED;
}

/* The halves of a piece make up the piece, so the leaves tile the region whatever the cover is. `index` is
   the piece's place in that, if it has one. A leaf that only just passed in doubles may need `spare` more
   halvings here. */
static nsd_finding prove_on(nsd_inquiry *inquiry, const nsd_piece *piece, slong index, int spare)
{
    const nsd_cover *cover = &inquiry->claim->cover;
    const unsigned variables = nsd_claim_variables(inquiry->claim);
    const nsd_halving halving =
        index >= 0 && index < cover->count ? cover->halvings[index] : (nsd_halving){-1, 0};
    int k = halving.variable;
    if (k < 0) {
        const nsd_finding found = nsd_inquire(inquiry, piece);
        if (bound_is_finite(found.mass) || spare == 0 || variables == 0)
            return found;
        for (k = spare % NSD_MAX_DIMENSION; !nsd_has(variables, k);)
            k = (k + 1) % NSD_MAX_DIMENSION;
        k = spare % 2 == 0 ? k : 31 - __builtin_clz(variables);
        spare--;
    } else if (k >= NSD_MAX_DIMENSION || halving.first <= index || halving.first >= cover->count) {
        return UNPROVED;
    }
    if (piece->to[k] - piece->from[k] < ldexp(2, -NSD_MAX_HALVINGS))
        return UNPROVED;
    nsd_piece halves[2];
    nsd_halve_piece(halves, piece, k);
    const nsd_finding first = prove_on(inquiry, &halves[0], halving.variable < 0 ? -1 : halving.first, spare);
    if (!bound_is_finite(first.mass))
        return UNPROVED;
    const nsd_finding second =
        prove_on(inquiry, &halves[1], halving.variable < 0 ? -1 : halving.first + 1, spare);
    return (nsd_finding){bound_max(first.height, second.height), up_add(first.mass, second.mass)};
}

/* The hypotheses that no piece tests. */
static bool is_well_posed(const nsd_claim *claim)
{
    const nsd_region *region = &claim->frame->region;
    /* Only a tail, or a connector with its escape, reaches infinity, and only along its own variable. */
    const bool reaches_infinity = nsd_claim_is_tail(claim) || claim->kind == NSD_CLAIM_CONNECTOR;
    if ((nsd_open_variables(region) & ~(reaches_infinity ? nsd_bit(claim->variable) : 0)) != 0)
        return false;
    const bool has_parameter = claim->kind != NSD_CLAIM_SIZE && claim->kind != NSD_CLAIM_DECAY;
    if (has_parameter && !(claim->parameter > 0 && isfinite(claim->parameter)))
        return false;
    return nsd_claim_is_tail(claim) ? nsd_tail_is_attached(claim) : !region->chart->kinked;
}

nsd_finding nsd_claim_prove(const nsd_claim *claim, const nsd_setting *setting)
{
    if (!is_well_posed(claim))
        return UNPROVED;
    nsd_inquiry inquiry;
    nsd_inquiry_open(&inquiry, claim, setting, true);
    const nsd_piece whole = nsd_whole_piece();
    const nsd_finding found = prove_on(&inquiry, &whole, 0, 6);
    nsd_inquiry_close(&inquiry);
    return found;
}
