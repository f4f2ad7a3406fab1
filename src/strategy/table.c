#include "strategy/table.h"

#include "strategy/centres.h"

#define ADDRESS(name) &(name),
static const nsd_strategy *const strategies[] = {NSD_STRATEGIES(ADDRESS)};

enum { STRATEGY_COUNT = sizeof strategies / sizeof(const nsd_strategy *) };

_Static_assert((int)STRATEGY_COUNT <= (int)NSD_MAX_APPROACHES, "a part must have room for every strategy");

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

static void list_approaches(nsd_summand *part, bool keep_whole)
{
    const nsd_traits traits = traits_of(&part->integrand, keep_whole);
    nsd_approach all[STRATEGY_COUNT];
    nsd_promise promises[STRATEGY_COUNT];
    for (int k = 0; k < STRATEGY_COUNT; k++) {
        all[k] = (nsd_approach){.strategy = strategies[k]};
        promises[k] = strategies[k]->applies(all[k].apex, &traits);
    }
    for (nsd_promise promise = NSD_LIKELY; promise < NSD_USELESS; promise++)
        for (int k = 0; k < STRATEGY_COUNT; k++)
            if (promises[k] == promise)
                part->approaches[part->count++] = all[k];
}

/* Lists the kind of attempt for each rank. Takes over its parts and their domains. */
static void add_form(nsd_attempts *out, nsd_attempt kind, nsd_summand *parts, nsd_domain *domains)
{
    int ranks = 0;
    for (int k = 0; k < kind.count; k++) {
        list_approaches(&parts[k], kind.keep_whole);
        ranks = FLINT_MAX(ranks, parts[k].count);
    }
    out->parts[out->form_count] = parts;
    out->domains[out->form_count++] = domains;
    kind.parts = parts;
    for (kind.rank = 0; kind.rank < ranks; kind.rank++)
        out->items[out->count++] = kind;
}

static void add_whole(nsd_attempts *out, nsd_attempt kind, const nsd_integrand *integrand)
{
    nsd_summand *part = flint_calloc(1, sizeof *part);
    part->integrand = *integrand;
    kind.count = 1;
    add_form(out, kind, part, NULL);
}

static void find_terms(nsd_integrands *terms, const nsd_integrand *integrand, bool far_out, bool keep_whole)
{
    nsd_integrands waves = {0};
    nsd_part_by_waves(&waves, integrand, far_out);
    for (int k = 0; k < waves.count; k++)
        (keep_whole ? nsd_integrands_push : nsd_part_by_centres)(terms, &waves.items[k]);
    nsd_integrands_clear(&waves);
    nsd_expr all = nsd_integer(integrand->phase->graph, 0);
    for (int k = 0; k < terms->count && terms->count > 1; k++)
        all = nsd_add(all, nsd_integrand_in_full(&terms->items[k]));
    for (int k = 0; k < terms->count && terms->count > 1; k++)
        terms->items[k].others = nsd_sub(all, nsd_integrand_in_full(&terms->items[k]));
}

/* Gives each wave and each singular point a part, unless there are no more than `known` and nothing else is
   new. Returns their number, or 0. */
static int add_parts(nsd_attempts *out, const nsd_integrand *integrand, bool keep_whole, int known)
{
    nsd_integrands terms = {0};
    find_terms(&terms, integrand, known > 0, keep_whole);
    nsd_attempt kind = {.count = terms.count, .keep_whole = keep_whole};
    nsd_summand *parts = flint_calloc((size_t)terms.count, sizeof *parts);
    nsd_domain *domains = flint_calloc((size_t)terms.count, sizeof *domains);
    bool is_new = terms.count > 1 || terms.items->amplitude != integrand->amplitude;
    for (int k = 0; k < terms.count; k++) {
        parts[k].integrand = terms.items[k];
        is_new |= !keep_whole && nsd_move_to_singular_point(&parts[k].integrand, &domains[k]);
        kind.splits |= nsd_may_hold_waves(&terms.items[k]) && nsd_shows_waves(&terms.items[k]);
    }
    nsd_integrands_clear(&terms);
    if (is_new && kind.count > known) {
        add_form(out, kind, parts, domains);
        return kind.count;
    }
    flint_free(parts);
    flint_free(domains);
    return 0;
}

/* The halves of a sine may be singular where it is not, so the whole follows its parts. Waves that are slow
   on an infinite range are parted last. */
static void add_forms(nsd_attempts *out, const nsd_integrand *integrand, bool keep_whole)
{
    const nsd_attempt plain = {.keep_whole = keep_whole};
    const bool may_wave = nsd_may_hold_waves(integrand);
    const nsd_integrand unfolded = may_wave ? nsd_integrand_unfolded(integrand) : *integrand;
    const int parts = add_parts(out, &unfolded, keep_whole, 0);
    const bool waves_first = may_wave && nsd_shows_waves(&unfolded);
    if (!waves_first)
        add_whole(out, plain, integrand);
    if (may_wave && !(parts == 1 && waves_first && out->items[out->count - 1].splits))
        add_whole(out, (nsd_attempt){.keep_whole = keep_whole, .splits = true, .needs_split = !waves_first},
                  &unfolded);
    if (waves_first && !nsd_domain_is_bounded(integrand->domain))
        (void)add_parts(out, &unfolded, keep_whole, FLINT_MAX(parts, 1));
    if (waves_first)
        add_whole(out, plain, integrand);
}

void nsd_list_attempts(nsd_attempts *out, const nsd_integrand *integrand, bool keep_whole)
{
    const nsd_integrand cancelled = nsd_integrand_without_false_poles(integrand);
    if (cancelled.amplitude != integrand->amplitude || cancelled.phase != integrand->phase)
        add_forms(out, &cancelled, keep_whole);
    add_forms(out, integrand, keep_whole);
}

void nsd_attempts_clear(nsd_attempts *attempts)
{
    for (int k = 0; k < attempts->form_count; k++) {
        flint_free(attempts->parts[k]);
        flint_free(attempts->domains[k]);
    }
    attempts->count = attempts->form_count = 0;
}

int nsd_end_of_form(const nsd_attempts *attempts, int attempt)
{
    do
        attempt++;
    while (attempt < attempts->count && attempts->items[attempt].rank > 0);
    return attempt;
}
