/* Estimates from single points. */
#include "plan/planner.h"

#include "chart/sampler.h"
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
    /* The ends will do for a short stretch of a line. */
    bool is_line = true;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        is_line =
            is_line && (k == variable || !nsd_has(frame->region.free, k) || piece->from[k] == piece->to[k]);
    const bool is_stretch = is_line && piece->to[variable] - piece->from[variable] < 0.2;
    for (size_t j = is_stretch ? 1 : 0; j < (is_stretch ? 3 : sizeof samples / sizeof samples[0]); j++) {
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

bool nsd_strains_doubles(const nsd_planner *planner, const nsd_frame *frame)
{
    const nsd_bound limit = bound_shift(NSD_ONE, 600);
    const nsd_tape *tape = frame->view->tape;
    nsd_discs discs;
    nsd_planner_open(planner, &discs, frame);
    bool strained = false;
    for (int j = 0; j < 3 && !strained; j++) {
        nsd_piece point;
        for (int k = 0; k < NSD_MAX_DIMENSION; k++)
            point.from[k] = point.to[k] = j / 2.0;
        nsd_frame_place(&discs, frame, &point);
        const int count = discs.op->run(&discs, 0, tape->step_count) ? tape->slot_count : 0;
        for (int slot = 0; slot < count && !strained; slot++)
            strained = bound_less(limit, discs.op->most(&discs, slot));
    }
    discs.op->close(&discs);
    return strained;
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

nsd_bound nsd_guess_size(const nsd_chart *chart, nsd_bound omega)
{
    enum { SAMPLES = 3 };
    acb_ptr value = _acb_vec_init(3);
    acb_ptr phase = value + 1;
    acb_ptr last_phase = value + 2;
    nsd_bound size = nsd_contains(chart->amplitude, NSD_CALLER) ? NSD_ONE : NSD_ZERO;
    nsd_bound range = NSD_ZERO;
    for (int choice = 0; choice < SAMPLES; choice++) {
        nsd_sampler sampler;
        nsd_sampler_open(&sampler, chart, choice);
        acb_set(value, nsd_sampler_value(&sampler, chart->amplitude, 64));
        acb_set(phase, nsd_sampler_value(&sampler, chart->phase, 64));
        nsd_sampler_close(&sampler);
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
    _acb_vec_clear(value, 3);
    return up_div(size,
                  up_add(NSD_ONE, up_mul(up_mul(range, up_of(4)), chart->unit_frequency ? NSD_ONE : omega)));
}
