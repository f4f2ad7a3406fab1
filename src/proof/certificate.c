#include "proof/certificate.h"

void nsd_certificate_add_summand(nsd_certificate *certificate, const nsd_summand *summand)
{
    if (certificate->summand_count == certificate->summand_capacity) {
        certificate->summand_capacity = 2 * certificate->summand_capacity + 4;
        certificate->summands =
            flint_realloc(certificate->summands, (size_t)certificate->summand_capacity * sizeof *summand);
    }
    certificate->summands[certificate->summand_count++] = *summand;
}

void nsd_certificate_add_remainder(nsd_certificate *certificate, const nsd_claim *claim)
{
    if (certificate->remainder_count == certificate->remainder_capacity) {
        certificate->remainder_capacity = 2 * certificate->remainder_capacity + 4;
        certificate->remainders =
            flint_realloc(certificate->remainders, (size_t)certificate->remainder_capacity * sizeof *claim);
    }
    certificate->remainders[certificate->remainder_count++] = *claim;
}

void nsd_summand_clear(nsd_summand *summand)
{
    for (int k = 0; summand->neighbourhoods != NULL && k < summand->cell.axis_count; k++)
        nsd_claim_clear(&summand->neighbourhoods[k]);
    flint_free(summand->neighbourhoods);
    nsd_claim_clear(&summand->size);
    nsd_cell_clear(&summand->cell);
}

void nsd_certificate_clear(nsd_certificate *certificate)
{
    for (int k = 0; k < certificate->summand_count; k++)
        nsd_summand_clear(&certificate->summands[k]);
    for (int k = 0; k < certificate->remainder_count; k++)
        nsd_claim_clear(&certificate->remainders[k]);
    flint_free(certificate->summands);
    flint_free(certificate->remainders);
    *certificate = (nsd_certificate){0};
}

void nsd_certificate_refine(const nsd_certificate *certificate)
{
    for (int k = 0; k < certificate->summand_count; k++)
        nsd_frame_refine(certificate->summands[k].size.frame);
    for (int k = 0; k < certificate->remainder_count; k++) {
        nsd_frame_refine(certificate->remainders[k].frame);
        nsd_frame_refine(certificate->remainders[k].ends[0]);
        nsd_frame_refine(certificate->remainders[k].ends[1]);
    }
}

bool nsd_leg_is_idle(const nsd_region *region, int variable)
{
    bool idle = !nsd_depends_on(region->amplitude, variable);
    for (int j = 0; j < region->leg_count; j++)
        idle = idle && !nsd_depends_on(region->legs[j].scale, variable);
    return idle;
}

nsd_bound nsd_panel_error(slong points, double b)
{
    const nsd_bound height = low_of(b);
    const nsd_bound rho = low_add(height, low_sqrt(low_add(NSD_ONE, low_mul(height, height))));
    return up_div(bound_shift(up_pow(rho, nsd_whole(1 - 2 * points)), 2), low_sub(rho, NSD_ONE));
}

/* (k + power + 1) / order, the argument of Gamma in the weight's moment k. */
static nsd_ratio moment_argument(const nsd_leg *leg, slong k)
{
    return nsd_ratio_div(nsd_ratio_add(leg->power, nsd_whole(k + 1)), nsd_whole(leg->order));
}

nsd_bound nsd_leg_disc_error(const nsd_leg *leg, slong points, double widening)
{
    const nsd_bound moment = up_div(up_gamma(moment_argument(leg, 2 * points)), low_of(leg->order));
    const nsd_bound decay =
        up_pow(low_mul(low_of(leg->folds), low_of(widening)), nsd_ratio_of(-2 * points, leg->order));
    const nsd_bound clearance = low_sub(NSD_ONE, up_pow(low_of(widening), (nsd_ratio){-1, leg->order}));
    return up_div(bound_shift(up_mul(moment, decay), 1), clearance);
}

nsd_bound nsd_leg_cut_error(const nsd_leg *leg, slong points)
{
    const nsd_bound moment =
        up_div(up_gamma_beyond(moment_argument(leg, 2 * points), leg->folds), low_of(leg->order));
    return up_mul(up_mul(up_of(2 * (double)points), moment),
                  up_pow(low_of(leg->folds), nsd_ratio_of(-2 * points, leg->order)));
}

/* Also checks that the nodes that are kept lie on the leg. */
static nsd_bound dropped_nodes_error(const nsd_axis *axis)
{
    const nsd_rule *rule = axis->rule;
    const nsd_bound per_end = up_pow(low_of(axis->folds), (nsd_ratio){-1, axis->order});
    if (axis->kept > 0 && !bound_less(up_mul(up_real(rule->ball_nodes + axis->kept - 1), per_end), NSD_ONE))
        return NSD_INFINITY;
    nsd_bound sum = NSD_ZERO;
    for (slong j = axis->kept; j < rule->points; j++) {
        const nsd_bound beyond = bound_max(NSD_ONE, up_mul(up_real(rule->ball_nodes + j), per_end));
        sum =
            up_add(sum, up_mul(up_real(rule->ball_weights + j), up_pow(beyond, nsd_whole(2 * rule->points))));
    }
    return up_mul(sum, up_of(2 * (double)rule->points));
}

static nsd_bound leg_error(const nsd_summand *summand, int level, const nsd_setting *setting,
                           nsd_bound own_height)
{
    const nsd_axis *axis = &summand->cell.axes[level];
    const nsd_claim *claim = &summand->neighbourhoods[level];
    const nsd_region *region = &summand->size.frame->region;
    const nsd_leg *leg = &region->legs[summand->cell.axis_count - 1 - level];
    const slong points = axis->rule->points;
    nsd_bound error = up_mul(own_height, nsd_leg_cut_error(leg, points)); /* term: leg cut */
    error = up_add(error, up_mul(own_height, dropped_nodes_error(axis))); /* term: dropped nodes */
    if (!nsd_leg_is_idle(region, leg->variable)) {
        const nsd_bound height = claim->frame != NULL ? nsd_claim_prove(claim, setting).height : NSD_INFINITY;
        error = up_add(
            error, up_mul(height, nsd_leg_disc_error(leg, points, claim->parameter))); /* term: leg disc */
    }
    return up_mul(error, nsd_leg_stretch(leg, setting));
}

nsd_bound nsd_summand_prove(const nsd_summand *summand, const nsd_setting *setting)
{
    const nsd_frame *frame = summand->size.frame;
    const nsd_piece whole = nsd_whole_piece();
    const nsd_bound spans = nsd_spans_measure(frame, &whole, -1);
    const nsd_bound own_height =
        frame->region.leg_count > 0 ? nsd_claim_prove(&summand->size, setting).height : NSD_ZERO;
    nsd_bound total = NSD_ZERO;
    for (int level = 0; level < summand->cell.axis_count; level++) {
        const nsd_axis *axis = &summand->cell.axes[level];
        const nsd_claim *claim = &summand->neighbourhoods[level];
        nsd_bound error;
        if (axis->order > 0)
            error = leg_error(summand, level, setting, own_height);
        else
            error = up_mul(nsd_claim_prove(claim, setting).height,
                           nsd_panel_error(axis->rule->points, claim->parameter)); /* term: panel */
        total = up_add(total, up_mul(error, up_mul(spans, nsd_legs_measure(frame, setting, axis->variable))));
    }
    return total;
}
