/* f and g on a curve, a surface or a pair of elements, as integrands on flat domains: lemma "pull-back" in
   docs/proofs-surfaces.md. */
#ifndef NSD_CHART_PULLBACK_H
#define NSD_CHART_PULLBACK_H

#include "chart/integrand.h"

/* `typed` is what nsd_integrand_of gives. Fills the sheets, which must outlast the integrands that are
   appended for them. */
void nsd_pull_back(nsd_integrands *out, nsd_sheets *sheets, const nsd_integrand *typed);

#endif
