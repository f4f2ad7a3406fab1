/* A stationary point of a smooth phase serves the fans better than the declared centre does. */
#ifndef NSD_CHART_STATIONARY_H
#define NSD_CHART_STATIONARY_H

#include "chart/integrand.h"

/* Finds the offset of a point in or near the domain where the phase is stationary, if it is a fraction.
   Returns false if it finds none, or if a box's own axes suit the phase better. */
bool nsd_find_stationary_point(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_integrand *integrand);

#endif
