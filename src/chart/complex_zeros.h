/* Complex expressions that vanish, or are real, on a line. */
#ifndef NSD_CHART_COMPLEX_ZEROS_H
#define NSD_CHART_COMPLEX_ZEROS_H

#include "chart/chart.h"

/* As nsd_find_zeros, along a variable of the chart. On a line it looks at complex factors too. */
void nsd_find_chart_zeros(nsd_list *zeros, const nsd_chart *chart, nsd_expr e, int variable);

/* The same chart. On a contour, a sum in a critical argument that is a constant times something real is
 * written so. */
nsd_chart nsd_with_real_arguments(const nsd_chart *chart);

#endif
