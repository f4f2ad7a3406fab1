/* Polar coordinates about the centre, as in the paper. Where that lies outside, some fans count negatively.
 */
#include "strategy/table.h"

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    return traits->polar || (traits->centred && traits->bounded) ? NSD_LIKELY : NSD_USELESS;
}

const nsd_strategy nsd_by_fans = {.name = "fans",
                                  .summary = "polar coordinates about the centre",
                                  .applies = applies,
                                  .style = NSD_SIGNED_FANS};
