/* The domain's own coordinates, with no regard for the centre. */
#include "strategy/table.h"

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    const nsd_domain *domain = traits->integrand->domain;
    if (traits->polar && (domain->dimension == 1 || domain->shape == NSD_STAR))
        return NSD_USELESS;
    return traits->polar || traits->centred ? NSD_FALLBACK : NSD_LIKELY;
}

const nsd_strategy nsd_by_axes = {
    .name = "axes", .summary = "the domain's own coordinates", .applies = applies, .style = NSD_OWN_AXES};
