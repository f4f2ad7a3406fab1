/* An amplitude may hold omega and still be planned for a whole band, if omega only scales it. */
#ifndef NSD_SCOUT_SCALING_H
#define NSD_SCOUT_SCALING_H

#include "chart/chart.h"

/* True if omega moves no end, phase or singularity of the chart, and changes the amplitude's size little. Its
   waves are then fastest just beyond the band, where the chart is to be planned. */
bool nsd_omega_only_scales(const nsd_chart *chart);

#endif
