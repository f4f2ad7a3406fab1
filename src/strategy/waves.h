/* The waves that an integrand shows before it is charted. Each then gets the strategy that suits its phase.
 */
#ifndef NSD_STRATEGY_WAVES_H
#define NSD_STRATEGY_WAVES_H

#include "chart/integrand.h"

/* False if the form shows that no chart will be split into waves. */
bool nsd_may_hold_waves(const nsd_integrand *integrand);

/* True if its charts are likely to need that. */
bool nsd_shows_waves(const nsd_integrand *integrand);

/* With closed forms for series, such as that of sinc, that have many waves. */
nsd_integrand nsd_integrand_unfolded(const nsd_integrand *integrand);

/* Appends integrands that add up to this one. `far_out`, waves count even if an infinite range has few of
   them in its first units. */
void nsd_part_by_waves(nsd_integrands *out, const nsd_integrand *integrand, bool far_out);

/* The largest wavenumber among the amplitude's sines, cosines and exponentials at a real point. */
double nsd_wave_rate(nsd_expr amplitude, int variable, acb_srcptr point);

#endif
