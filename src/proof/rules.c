#include "proof/rules.h"

nsd_cell_request nsd_gauss_rules(const nsd_frame *frame, const slong points[NSD_MAX_DIMENSION])
{
    nsd_cell_request request = {0};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(frame->region.free, k))
            request.names[k] = (nsd_rule_name){NSD_RULE_PANEL, points[k], nsd_whole(1), frame->weight[k]};
    for (int j = 0; j < frame->region.leg_count; j++) {
        const nsd_leg *leg = &frame->region.legs[j];
        request.names[leg->variable] =
            (nsd_rule_name){NSD_RULE_DESCENT, points[leg->variable], nsd_whole(leg->order), leg->power};
    }
    return request;
}

void nsd_cell_covers_clear(nsd_cell_covers *covers)
{
    nsd_cover_clear(&covers->size);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        nsd_cover_clear(&covers->around[k].cover);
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

static nsd_bound leg_error(const nsd_axis *axis, const nsd_leg *leg, const nsd_claim *disc,
                           const nsd_setting *setting, nsd_bound own_height)
{
    const slong points = axis->rule->points;
    nsd_bound error = up_mul(own_height, nsd_leg_cut_error(leg, points)); /* term: leg cut */
    error = up_add(error, up_mul(own_height, dropped_nodes_error(axis))); /* term: dropped nodes */
    if (!nsd_leg_is_idle(&disc->frame->region, leg->variable))
        error = up_add(error, up_mul(nsd_claim_prove(disc, setting).height,
                                     nsd_leg_disc_error(leg, points, disc->parameter))); /* term: leg disc */
    return up_mul(error, nsd_leg_stretch(leg, setting));
}

/* Cells that were compiled for doubles have no balls for their constants, or no lemma for their form. */
static bool suits_balls(const nsd_cell *cell)
{
    return cell->tape->bits >= cell->bits && !cell->axes[0].recentred;
}

nsd_bound nsd_cell_error(const nsd_cell *cell, const nsd_frame *frame, const nsd_cell_covers *covers,
                         const nsd_setting *setting)
{
    if (!suits_balls(cell))
        return NSD_INFINITY;
    const nsd_piece whole = nsd_whole_piece();
    const nsd_bound spans = nsd_spans_measure(frame, &whole, -1);
    const nsd_claim size = {.kind = NSD_CLAIM_SIZE, .frame = frame, .cover = covers->size};
    const nsd_bound own_height =
        frame->region.leg_count > 0 ? nsd_claim_prove(&size, setting).height : NSD_ZERO;
    nsd_bound total = NSD_ZERO;
    for (int level = 0; level < cell->axis_count; level++) {
        const nsd_axis *axis = &cell->axes[level];
        const nsd_claim claim = {.kind = axis->order > 0 ? NSD_CLAIM_LEG_DISC : NSD_CLAIM_ELLIPSE,
                                 .frame = frame,
                                 .variable = axis->variable,
                                 .parameter = covers->around[axis->variable].parameter,
                                 .cover = covers->around[axis->variable].cover};
        nsd_bound error;
        if (axis->order > 0)
            error = leg_error(axis, &frame->region.legs[cell->axis_count - 1 - level], &claim, setting,
                              own_height);
        else
            error = up_mul(nsd_claim_prove(&claim, setting).height,
                           nsd_panel_error(axis->rule->points, claim.parameter)); /* term: panel */
        total = up_add(total, up_mul(error, up_mul(spans, nsd_legs_measure(frame, setting, axis->variable))));
    }
    return total;
}
