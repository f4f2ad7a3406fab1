/* A second line of defence: each chart is held against the formula as it was typed, at a few real
   points. That proves nothing, but a wrong branch or identity shows at almost any point. */
#ifndef NSD_CHART_AUDIT_H
#define NSD_CHART_AUDIT_H

#include "chart/integrand.h"

/* Fails only where the two are proved to differ. The amplitude is still without the guards. */
nsd_status nsd_audit_chart(const nsd_chart *chart, const nsd_integrand *integrand, nsd_expr omega,
                           nsd_message *message);

#endif
