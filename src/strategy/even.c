#include "strategy/even.h"

#include "expr/calculus.h"

bool nsd_is_even_about_an_end(const nsd_integrand *integrand)
{
    const nsd_domain *domain = integrand->domain;
    if (domain->shape != NSD_INTERVAL ||
        (domain->numbers[0] != domain->centre[0] && domain->numbers[1] != domain->centre[0]))
        return false;
    nsd_expr whole = nsd_integrand_in_full(integrand);
    return !nsd_is_undefined(whole) && nsd_at(whole, 0, nsd_neg(nsd_variable(whole->graph, 0))) == whole;
}

nsd_integrand nsd_on_doubled_interval(const nsd_integrand *integrand, nsd_doubled_interval *room)
{
    const nsd_domain *domain = integrand->domain;
    nsd_expr centre = domain->centre[0];
    const int far = domain->numbers[0] == centre;
    nsd_expr end = room->ends[far] = domain->numbers[far];
    room->ends[1 - far] = end != NULL ? nsd_sub(nsd_add(centre, centre), end) : NULL;
    room->domain = *domain;
    room->domain.numbers = room->ends;
    nsd_integrand half = *integrand;
    half.domain = &room->domain;
    half.amplitude = nsd_scale(half.amplitude, (nsd_ratio){1, 2});
    return half;
}
