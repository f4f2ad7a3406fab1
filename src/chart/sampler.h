/* Looks at a chart's formulas at real points. Nothing that is found so is proved. */
#ifndef NSD_CHART_SAMPLER_H
#define NSD_CHART_SAMPLER_H

#include "chart/chart.h"

/* Its user may move the point. */
typedef struct {
    acb_struct point[NSD_VARIABLES];
    acb_t value;
} nsd_sampler;

/* Starts well inside the box. Each `choice` gives another point. */
void nsd_sampler_open(nsd_sampler *sampler, const nsd_chart *chart, int choice);
void nsd_sampler_close(nsd_sampler *sampler);

/* The value lasts until the next one is taken. */
acb_ptr nsd_sampler_value(nsd_sampler *sampler, nsd_expr e, slong prec);
double nsd_sampler_real(nsd_sampler *sampler, nsd_expr e, slong prec);

/* Fills point[0 ... NSD_VARIABLES - 1] with the point at these fractions of the ranges. Of an infinite one, 1
   stands for its first few units. */
void nsd_chart_point(acb_ptr point, const nsd_chart *chart, const double fractions[NSD_MAX_DIMENSION],
                     slong prec);

/* Fractions that spread evenly over a box as `choice` counts from 0. */
void nsd_spread_fractions(double fractions[NSD_MAX_DIMENSION], int choice);

/* A sampler reads the values of inputs, so while charts are built it belongs in a question (expr/inputs.h).
   These ask one, whose answer is a number or an expression. */
long nsd_chart_ask(long (*question)(const nsd_chart *chart, nsd_expr e, int variable), const nsd_chart *chart,
                   nsd_expr e, int variable);
nsd_expr nsd_chart_choose(nsd_expr (*question)(const nsd_chart *chart, nsd_expr e, int variable),
                          const nsd_chart *chart, nsd_expr e, int variable);

/* The sign of the real part at some point inside, or 0. */
int nsd_sign_inside(const nsd_chart *chart, nsd_expr e);

/* For questions alone: |omega| to within a tenth, and the digits that are asked for, or 0 for a fixed rule.
 */
double nsd_rough_omega(nsd_graph *graph);
double nsd_asked_digits(nsd_graph *graph);

#endif
