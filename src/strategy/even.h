/* An integrand that is even about an end of its interval: lemma "even" in docs/proofs-contours.md. Its waves
   may each be large at that end, and cancel there, as those of a cosine transform do. */
#ifndef NSD_STRATEGY_EVEN_H
#define NSD_STRATEGY_EVEN_H

#include "chart/integrand.h"

typedef struct {
    nsd_domain domain;
    nsd_expr ends[2];
} nsd_doubled_interval;

/* That end must be the centre. */
bool nsd_is_even_about_an_end(const nsd_integrand *integrand);

/* Half of such an integrand, on the interval with its mirror image. `room` must outlast the result. */
nsd_integrand nsd_on_doubled_interval(const nsd_integrand *integrand, nsd_doubled_interval *room);

#endif
