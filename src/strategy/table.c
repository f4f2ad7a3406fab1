#include "strategy/table.h"

#define ADDRESS(name) &(name),
static const nsd_strategy *const strategies[] = {NSD_STRATEGIES(ADDRESS)};

enum { STRATEGY_COUNT = NSD_MAX_ATTEMPTS / 2 };

static nsd_traits traits_of(const nsd_integrand *integrand, bool keep_whole)
{
    const nsd_domain *domain = integrand->domain;
    const unsigned variables = integrand->amplitude->variables | integrand->phase->variables;
    nsd_traits traits = {
        .integrand = integrand, .keep_whole = keep_whole, .bounded = nsd_domain_is_bounded(domain)};
    traits.plain_line = domain->shape == NSD_CONTOUR || (domain->dimension == 1 && traits.bounded &&
                                                         !keep_whole && !nsd_has(variables, NSD_DISTANCE));
    traits.polar = !traits.plain_line && (domain->dimension == 1 || domain->shape == NSD_STAR ||
                                          (!traits.bounded && domain->shape != NSD_BOX));
    traits.centred = !traits.plain_line && !traits.polar &&
                     (nsd_integrand_is_centred(integrand) ||
                      (domain->shape != NSD_BOX && integrand->phase->variables == nsd_bit(NSD_DISTANCE)));
    return traits;
}

static int list_for_form(nsd_attempt *attempts, const nsd_integrand *integrand, bool keep_whole)
{
    const nsd_traits traits = traits_of(integrand, keep_whole);
    nsd_attempt all[STRATEGY_COUNT];
    nsd_promise promises[STRATEGY_COUNT];
    for (int k = 0; k < STRATEGY_COUNT; k++) {
        all[k] = (nsd_attempt){.strategy = strategies[k], .integrand = *integrand, .keep_whole = keep_whole};
        promises[k] = strategies[k]->applies(all[k].apex, &traits);
    }
    int count = 0;
    for (nsd_promise promise = NSD_LIKELY; promise < NSD_USELESS; promise++)
        for (int k = 0; k < STRATEGY_COUNT; k++)
            if (promises[k] == promise)
                attempts[count++] = all[k];
    return count;
}

int nsd_list_attempts(nsd_attempt attempts[NSD_MAX_ATTEMPTS], const nsd_integrand *integrand, bool keep_whole)
{
    const nsd_integrand cancelled = nsd_integrand_without_false_poles(integrand);
    int count = 0;
    if (cancelled.amplitude != integrand->amplitude || cancelled.phase != integrand->phase)
        count = list_for_form(attempts, &cancelled, keep_whole);
    return count + list_for_form(attempts + count, integrand, keep_whole);
}
