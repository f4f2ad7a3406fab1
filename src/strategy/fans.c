/* Polar coordinates about the centre, as in the paper. Where that lies outside, some fans count negatively.
 */
#include "strategy/table.h"

#include "expr/inputs.h"
#include "expr/leading.h"

/* Fans about a centre outside the domain would each make the scout pay for its logarithm, and those parts
 * cancel. */
static bool has_needless_logarithms(const nsd_integrand *integrand)
{
    if (nsd_stance_of(integrand->phase->graph) != NSD_HOPEFUL ||
        !nsd_find_leading(integrand->amplitude, NSD_DISTANCE).rough)
        return false;
    const nsd_atlas_request request = {.style = NSD_SIGNED_FANS, .coordinates_used = ~0U};
    nsd_atlas atlas;
    nsd_message ignored;
    const bool outside =
        nsd_atlas_build(&atlas, integrand->domain, &request, &ignored) == NSD_OK && atlas.reaches_outside;
    nsd_atlas_clear(&atlas);
    return outside;
}

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    const bool suits = traits->centred && traits->bounded && !has_needless_logarithms(traits->integrand);
    return traits->polar || suits ? NSD_LIKELY : NSD_USELESS;
}

const nsd_strategy nsd_by_fans = {.name = "fans",
                                  .summary = "polar coordinates about the centre",
                                  .applies = applies,
                                  .style = NSD_SIGNED_FANS};
