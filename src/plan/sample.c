/* Estimates from single points. */
#include "plan/planner.h"

#include "expr/constant.h"

void nsd_planner_open(const nsd_planner *planner, nsd_discs *discs, const nsd_frame *frame)
{
    if (nsd_planner_is_fine(planner, frame)) {
        nsd_frame_refine(frame);
        nsd_discs_open_proven(discs, frame->view->tape, NULL, frame->bits);
    } else {
        nsd_discs_open_quick(discs, frame->view->tape, NULL);
    }
}

double nsd_phase_range(const nsd_planner *planner, nsd_discs *discs, const nsd_frame *frame,
                       const nsd_piece *piece, int variable)
{
    /* Along the variable, and along the others; just off the ends, where a formula may fail. */
    static const double samples[][2] = {{0.5, 0.5}, {0.02, 0.02}, {0.98, 0.98}, {0.23, 0.98}, {0.71, 0.02}};
    if (!nsd_depends_on(frame->region.phase, variable))
        return 0;
    double log_slope = -INFINITY;
    for (size_t j = 0; j < sizeof samples / sizeof samples[0]; j++) {
        nsd_piece point = *piece;
        for (int k = 0; k < NSD_MAX_DIMENSION; k++)
            point.from[k] = point.to[k] =
                piece->from[k] + samples[j][k != variable] * (piece->to[k] - piece->from[k]);
        nsd_frame_place(discs, frame, &point);
        if (discs->op->run(discs, 0, discs->tape->levels[0].early_end))
            log_slope = fmax(log_slope, bound_log(discs->op->least(discs, frame->view->gradient[variable])));
    }
    planner->budget->probes += 3;
    const double log_width = bound_log(up_ball(frame->width[variable].ball));
    return exp(fmin(700, planner->log_omega + log_slope + log_width +
                             log(piece->to[variable] - piece->from[variable])));
}

bool nsd_phase_turns(const nsd_planner *planner, const nsd_frame *frame, int variable)
{
    nsd_discs discs;
    nsd_planner_open(planner, &discs, frame);
    bool seen[2] = {false, false};
    const unsigned corners = 1U << (unsigned)FLINT_MIN(5, __builtin_popcount(frame->region.free));
    for (unsigned corner = 0; corner <= corners; corner++) {
        nsd_piece point = nsd_whole_piece();
        for (unsigned k = 0, bit = 0; k < NSD_MAX_DIMENSION; bit += nsd_has(frame->region.free, (int)k++))
            point.from[k] = point.to[k] = corner == corners ? 0.5 : (corner >> bit & 1U) != 0 ? 0.99 : 0.01;
        nsd_frame_place(&discs, frame, &point);
        if (discs.op->run(&discs, 0, discs.tape->levels[0].early_end))
            seen[discs.op->real(&discs, frame->view->gradient[variable]) > 0] = true;
    }
    discs.op->close(&discs);
    return seen[0] && seen[1];
}

/* A little way along each leg, since the amplitude may be a cancelling zero at the foot itself. */
static bool run_along_legs(const nsd_planner *planner, nsd_discs *discs, const nsd_cell *cell)
{
    acb_t point;
    acb_init(point);
    bool finite = true;
    for (int level = 0; level < cell->axis_count && finite; level++) {
        const nsd_axis *axis = &cell->axes[level];
        const nsd_level *steps = &cell->tape->levels[level];
        if (axis->order > 0 && discs->op->run(discs, steps->start, steps->early_end)) {
            const nsd_bound step = up_div(bound_from_log(-planner->log_omega / axis->order),
                                          discs->op->most(discs, axis->scale));
            arf_set_mag(arb_midref(acb_realref(point)), &step);
            discs->op->surround(discs, axis->variable, point, NSD_ZERO);
        }
        finite = discs->op->run(discs, steps->start, steps->end);
    }
    acb_clear(point);
    return finite;
}

void nsd_sample_rounding(const nsd_planner *planner, nsd_cell *cell, const nsd_frame *frame)
{
    static const double fractions[] = {0.09375, 0.53125, 0.90625};
    const bool fine = nsd_planner_is_fine(planner, frame) && planner->goal->mode != NSD_DOUBLE;
    nsd_discs discs;
    if (fine) {
        nsd_tape_refine(cell->tape, frame->bits);
        nsd_discs_open_proven(&discs, cell->tape, NULL, frame->bits);
    } else {
        nsd_discs_open_quick(&discs, cell->tape, NULL);
    }
    nsd_bound size = NSD_ZERO;
    nsd_bound error = NSD_ZERO;
    nsd_bound phase_error = NSD_ZERO;
    nsd_bound path_noise = NSD_ZERO;
    bool seen = false;
    for (size_t j = 0; j < (frame->region.free != 0 ? 3 : 1); j++) {
        for (int level = 0; level < cell->axis_count; level++) {
            const int k = cell->axes[level].variable;
            if (cell->axes[level].order > 0)
                discs.op->surround(&discs, k, NULL, NSD_ZERO);
            else
                discs.op->place(&discs, k, cell->axes[level].recentred ? NULL : &frame->origin[k],
                                &frame->width[k], fractions[(j + (size_t)level) % 3], 0, NSD_ZERO);
        }
        if (!run_along_legs(planner, &discs, cell))
            continue;
        seen = true;
        size = bound_max(size, discs.op->most(&discs, cell->amplitude));
        error = bound_max(error, discs.op->radius(&discs, cell->amplitude));
        for (int level = 0; level < cell->axis_count; level++)
            if (cell->axes[level].bends)
                path_noise = bound_max(path_noise, up_div(discs.op->radius(&discs, cell->axes[level].scale),
                                                          discs.op->most(&discs, cell->axes[level].scale)));
        if (cell->phase >= 0)
            phase_error = bound_max(phase_error, discs.op->radius(&discs, cell->phase));
    }
    nsd_bound relative = bound_less(NSD_ZERO, size) ? up_div(error, size) : NSD_ZERO;
    /* A rounded origin shifts a narrow span against its neighbours. */
    for (int level = 0; level < cell->axis_count; level++) {
        const int k = cell->axes[level].variable;
        if (cell->axes[level].order == 0 && !cell->axes[level].recentred)
            relative = bound_max(
                relative, bound_shift(up_div(up_ball(frame->origin[k].ball), up_ball(frame->width[k].ball)),
                                      -discs.prec));
    }
    cell->path_lost_bits = fmax(2, fmin(1e6, bound_log(path_noise) / log(2) + (double)discs.prec));
    const nsd_bound noise =
        up_add(bound_max(relative, path_noise), up_mul(phase_error, planner->certificate->setting.high));
    cell->lost_bits = seen ? fmax(2, bound_log(noise) / log(2) + (double)discs.prec) : 53;
    discs.op->close(&discs);
}

nsd_bound nsd_guess_size(const nsd_chart *chart, nsd_bound omega)
{
    enum { SAMPLES = 3 };
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 3);
    acb_ptr value = point + NSD_VARIABLES;
    acb_ptr phase = value + 1;
    acb_ptr last_phase = value + 2;
    nsd_bound size = nsd_contains(chart->amplitude, NSD_CALLER) ? NSD_ONE : NSD_ZERO;
    nsd_bound range = NSD_ZERO;
    for (int choice = 0; choice < SAMPLES; choice++) {
        nsd_chart_sample(point, chart, choice);
        nsd_evaluate_ball(value, chart->amplitude, point, 64);
        nsd_evaluate_ball(phase, chart->phase, point, 64);
        if (acb_is_finite(value))
            size = bound_max(size, up_ball(value));
        acb_sub(value, phase, last_phase, 64);
        if (choice > 0 && acb_is_finite(value))
            range = bound_max(range, up_ball(value));
        acb_swap(phase, last_phase);
    }
    size = bound_max(size, up_of(1e-30));
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(chart->variables, k) && chart->upper[k] != NULL) {
            nsd_constant_ball(value, nsd_sub(chart->upper[k], chart->lower[k]), 16);
            size = up_mul(size, up_ball(value));
        }
    _acb_vec_clear(point, NSD_VARIABLES + 3);
    return up_div(size,
                  up_add(NSD_ONE, up_mul(up_mul(range, up_of(4)), chart->unit_frequency ? NSD_ONE : omega)));
}
