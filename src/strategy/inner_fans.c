/* Fans that never leave the domain, for an integrand that is singular outside it, or where signed fans
 * cancel. */
#include "strategy/table.h"

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    return traits->plain_line || traits->polar ? NSD_USELESS : NSD_FALLBACK;
}

const nsd_strategy nsd_by_inner_fans = {
    .name = "inner fans",
    .summary = "polar coordinates that stay inside the domain, about its nearest point to the centre",
    .applies = applies,
    .style = NSD_INNER_FANS};
