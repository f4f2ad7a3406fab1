/* The branch of each root, logarithm and abs on a piece: lemma "branches" in docs/proofs.md. */
#ifndef NSD_CHART_BRANCHES_H
#define NSD_CHART_BRANCHES_H

#include "chart/chart.h"

/* Rewrites the chart so that no argument lies on a cut, and adds the guards that will prove it right.
   What holds a piecewise function is left for another round, in which its zeros can be found. */
void nsd_choose_branches(nsd_chart *chart);

/* The far form of the function at the top of `e`, with its branches chosen. Adds its guards to the chart. */
nsd_expr nsd_far_form(nsd_chart *chart, nsd_expr e);

/* True if there is a piecewise function of a variable. */
bool nsd_holds_abs(nsd_expr e);

/* True if the formula is holomorphic at complex variables, wherever it has a finite ball. */
bool nsd_is_analytic(nsd_expr e);

/* What lies in (-inf, 0] just where the function at the top of `e` is on its cut; NULL if it has none. */
nsd_expr nsd_cut_argument(nsd_expr e);

/* Appends all such arguments of its parts, and the bases of its roots, unless they are constant. */
void nsd_list_cuts(nsd_list *cuts, nsd_expr e);

/* True if one ball shows that `a` keeps off (-inf, 0], as far out as zeros are looked for. */
bool nsd_chart_clears_cut(const nsd_chart *chart, nsd_expr a);

/* True if `a`, whose imaginary part is `im`, seems to run along the cut into this end of a variable. */
bool nsd_starts_on_cut(const nsd_chart *chart, nsd_expr a, nsd_expr im, int variable, bool at_upper);

/* True if `a` seems to come close to the cut far out along an infinite range, or anywhere on a contour. */
bool nsd_runs_beside_cut(const nsd_chart *chart, nsd_expr a);

#endif
