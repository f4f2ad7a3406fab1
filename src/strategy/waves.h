#ifndef NSD_STRATEGY_WAVES_H
#define NSD_STRATEGY_WAVES_H

#include "strategy/table.h"

/* The largest wavenumber among the amplitude's sines, cosines and exponentials at a real point. */
double nsd_wave_rate(nsd_expr amplitude, int variable, acb_srcptr point);

#endif
