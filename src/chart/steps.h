/* The steps that take a chart to the form that the planner needs. Each appends charts whose
   integrals add up to that of the chart given: lemma "charts" in docs/proofs.md. */
#ifndef NSD_CHART_STEPS_H
#define NSD_CHART_STEPS_H

#include "chart/integrand.h"
#include "chart/sampler.h"

/* Appends the arguments at whose zeros `e` is singular: of roots, divisions, logarithms and abs. */
void nsd_list_critical(nsd_list *critical, nsd_expr e);

/* Cuts the box where a steep exponential turns from small to large, and takes it out of its sums. */
void nsd_cut_at_steps(nsd_charts *out, const nsd_chart *chart);

/* nsd_balance, far out along an infinite variable. */
nsd_expr nsd_balance_at_infinity(const nsd_chart *chart, nsd_expr e, int variable);

/* As nsd_cut_at_steps, for the far part of an infinite range, where any exponential that grows is steep. */
void nsd_balance_far_out(nsd_charts *out, const nsd_chart *chart);

/* Cuts the box where a singularity or a kink lies along a coordinate line, puts each such end
   at 0, and gives every real root, logarithm and abs a positive argument. */
nsd_status nsd_cut_at_singularities(nsd_charts *out, const nsd_chart *chart, nsd_message *message);

/* For a chart whose branches are chosen. Gives each wave of the amplitude a chart, where there are too many
   to sum, and each function with a large argument its far form. Returns false if the chart stays as it is. */
bool nsd_split_waves(nsd_charts *out, const nsd_chart *chart, nsd_expr omega);

/* Refuses a piece of a star whose radius is not real by its form, or is negative at a sample. */
nsd_status nsd_check_radius(const nsd_chart *chart, nsd_message *message);

/* If the chart has kinks out to infinity in its one infinite variable, and decays by the digits asked for
   before there are too many of them, ends it there, sets `tail` to the rest and returns true. */
bool nsd_cut_off_kinks(nsd_chart *chart, nsd_chart *tail);

/* Brings a tail that decays slowly, and does not oscillate, to a finite end at 0. */
nsd_status nsd_fold_slow_tail(nsd_charts *out, const nsd_chart *chart, nsd_message *message);

/* Makes every end at 0 a power times a holomorphic function, or marks it as rough, or sends it
   to infinity if the integrand oscillates there without end. With `stretch`, it also stretches an end that
   has a logarithm. */
nsd_status nsd_resolve_ends(nsd_charts *out, const nsd_chart *chart, bool stretch, nsd_message *message);

/* The same with `stretch`. Sets `diverges` if it fails since the integral of the chart's modulus is infinite.
 */
nsd_status nsd_resolve_ends_or_diverge(nsd_charts *out, bool *diverges, const nsd_chart *chart,
                                       nsd_message *message);

/* Shows it where the phase is the same all along a curved boundary, as about a focus. */
void nsd_flatten_boundary(nsd_chart *chart);

/* Cuts an infinite range at 1. Returns false, with `far` the whole, if it starts above 0. */
bool nsd_cut_at_one(nsd_chart *near, nsd_chart *far, const nsd_chart *chart, int variable);

/* Makes a phase that grows exponentially grow like a power, and one with roots show its growth. */
void nsd_tame_phase(nsd_charts *out, const nsd_chart *chart);

#endif
