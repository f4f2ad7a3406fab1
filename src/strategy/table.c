#include "strategy/table.h"

#include "expr/inputs.h"
#include "strategy/centres.h"
#include "strategy/even.h"
#include "strategy/kinks.h"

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
    if (nsd_integrand_is_charted(&part->integrand)) {
        part->approaches[part->count++] = (nsd_approach){.strategy = &nsd_by_axes};
        return;
    }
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

static void *keep(nsd_attempts *out, void *block)
{
    out->blocks = flint_realloc(out->blocks, (size_t)(out->block_count + 1) * sizeof block);
    return out->blocks[out->block_count++] = block;
}

/* Lists an attempt of this kind, which has its parts, for each rank. */
static void add_ranks(nsd_attempts *out, nsd_attempt kind)
{
    int ranks = 0;
    for (int k = 0; k < kind.count; k++)
        ranks = FLINT_MAX(ranks, kind.parts[k].count);
    for (kind.rank = 0; kind.rank < ranks; kind.rank++)
        out->items[out->count++] = kind;
}

/* The same on the sum of the terms. */
static void add_form(nsd_attempts *out, nsd_attempt kind, const nsd_integrand *terms, int count)
{
    nsd_summand *parts = keep(out, flint_calloc((size_t)count, sizeof *parts));
    for (int k = 0; k < count; k++) {
        parts[k].integrand = terms[k];
        list_approaches(&parts[k], kind.keep_whole);
    }
    kind.parts = parts;
    kind.count = count;
    add_ranks(out, kind);
}

/* Appends a term for each wave and each singular point, centred on that. */
static void find_terms(nsd_integrands *terms, nsd_attempts *out, const nsd_integrand *integrand, bool far_out,
                       bool keeps_centre)
{
    const int first = terms->count;
    nsd_integrands waves = {0};
    nsd_part_by_waves(&waves, integrand, far_out);
    for (int k = 0; k < waves.count; k++)
        (keeps_centre ? nsd_integrands_push : nsd_part_by_centres)(terms, &waves.items[k]);
    nsd_integrands_clear(&waves);
    const bool several = terms->count > first + 1;
    nsd_expr all = nsd_integer(integrand->phase->graph, 0);
    for (int k = first; k < terms->count && several; k++)
        all = nsd_add(all, nsd_integrand_in_full(&terms->items[k]));
    for (nsd_integrand *term = terms->items + first; term < terms->items + terms->count; term++) {
        nsd_expr point[NSD_MAX_DIMENSION];
        term->others = several ? nsd_sub(all, nsd_integrand_in_full(term)) : NULL;
        if (!keeps_centre && nsd_find_singular_point(point, term))
            *term = nsd_integrand_moved(term, keep(out, flint_malloc(sizeof(nsd_domain))), point);
    }
}

static bool expects_waves(const nsd_integrand *integrand)
{
    return nsd_may_hold_waves(integrand) && nsd_shows_waves(integrand);
}

static void add_terms(nsd_attempts *out, const nsd_integrands *terms, bool keep_whole)
{
    nsd_attempt kind = {.keep_whole = keep_whole};
    for (int k = 0; k < terms->count; k++)
        kind.splits |= expects_waves(&terms->items[k]);
    add_form(out, kind, terms->items, terms->count);
}

static void add_pieces(nsd_attempts *out, const nsd_integrand *integrand, bool keep_whole)
{
    nsd_integrands pieces = {0};
    nsd_integrands terms = {0};
    nsd_domain *domains[NSD_MOST_PIECES];
    nsd_part_by_kinks(&pieces, domains, integrand);
    for (int k = 0; k < pieces.count; k++) {
        (void)keep(out, domains[k]);
        find_terms(&terms, out, &pieces.items[k], false, false);
    }
    if (terms.count > 0)
        add_terms(out, &terms, keep_whole);
    nsd_integrands_clear(&pieces);
    nsd_integrands_clear(&terms);
}

/* Returns the number of terms, or 0 if they bring nothing new beside `known` ones. */
static int add_parts(nsd_attempts *out, const nsd_integrand *integrand, bool keep_whole, int known)
{
    nsd_integrands terms = {0};
    find_terms(&terms, out, integrand, known > 0,
               keep_whole && nsd_contains(integrand->amplitude, NSD_CALLER));
    const bool is_same = terms.count == 1 && terms.items->amplitude == integrand->amplitude &&
                         terms.items->phase == integrand->phase && terms.items->domain == integrand->domain;
    const int count = is_same || terms.count <= known ? 0 : terms.count;
    if (count > 0)
        add_terms(out, &terms, keep_whole);
    nsd_integrands_clear(&terms);
    return count;
}

/* The doubled interval serves only a line that moves, so that is its one attempt. */
static void add_doubled(nsd_attempts *out, const nsd_integrand *integrand)
{
    const nsd_integrand half =
        nsd_on_doubled_interval(integrand, keep(out, flint_malloc(sizeof(nsd_doubled_interval))));
    nsd_expr rest = nsd_integrand_in_full(&half);
    nsd_integrands terms = {0};
    find_terms(&terms, out, &half, true, true);
    for (nsd_integrand *term = terms.items; term < terms.items + terms.count; term++)
        term->others = term->others != NULL ? nsd_add(term->others, rest) : rest;
    const int first = out->count;
    add_terms(out, &terms, false);
    bool moves = true;
    for (int k = 0; k < terms.count; k++)
        moves &= nsd_approach_of(&out->items[first], k)->strategy == &nsd_by_moved_line;
    out->count = first + moves;
    nsd_integrands_clear(&terms);
}

/* The halves of a sine may be singular where it is not, so the whole follows its parts. Waves that are slow
   on an infinite range are parted last. */
static void add_forms(nsd_attempts *out, const nsd_integrand *integrand, bool keep_whole)
{
    const nsd_attempt plain = {.keep_whole = keep_whole};
    const bool may_wave = nsd_may_hold_waves(integrand);
    const nsd_integrand unfolded = may_wave ? nsd_integrand_unfolded(integrand) : *integrand;
    if (!keep_whole && may_wave && nsd_stance_of(integrand->phase->graph) < NSD_HOPEFUL &&
        nsd_is_even_about_an_end(&unfolded))
        add_doubled(out, &unfolded);
    if (!keep_whole || !nsd_contains(integrand->amplitude, NSD_CALLER))
        add_pieces(out, &unfolded, keep_whole);
    const int parts = add_parts(out, &unfolded, keep_whole, 0);
    const bool waves_first = expects_waves(&unfolded);
    if (!waves_first)
        add_form(out, plain, integrand, 1);
    if (may_wave && !(parts == 1 && waves_first && out->items[out->count - 1].splits))
        add_form(out, (nsd_attempt){.keep_whole = keep_whole, .splits = true, .needs_split = !waves_first},
                 &unfolded, 1);
    if (waves_first && !nsd_domain_is_bounded(integrand->domain))
        (void)add_parts(out, &unfolded, keep_whole, FLINT_MAX(parts, 1));
    if (waves_first)
        add_form(out, plain, integrand, 1);
}

static void list_for_one(nsd_attempts *out, const nsd_integrand *integrand, bool keep_whole)
{
    const nsd_integrand cancelled = nsd_integrand_without_false_poles(integrand);
    if (cancelled.amplitude != integrand->amplitude || cancelled.phase != integrand->phase)
        add_forms(out, &cancelled, keep_whole);
    add_forms(out, integrand, keep_whole);
}

/* Joins one form of each list, and moves each place on to the next. Returns false if none has one. */
static bool join_forms(nsd_attempts *out, const nsd_attempts *lists, int *places, int count)
{
    nsd_attempt kind = {.keep_whole = lists->items->keep_whole, .needs_split = true};
    for (int k = 0; k < count; k++)
        kind.count += lists[k].items[places[k]].count;
    nsd_summand *parts = keep(out, flint_calloc((size_t)kind.count, sizeof *parts));
    kind.parts = parts;
    bool more = false;
    for (int k = 0; k < count; k++) {
        const nsd_attempt *own = &lists[k].items[places[k]];
        for (int j = 0; j < own->count; j++)
            *parts++ = own->parts[j];
        kind.splits |= own->splits;
        kind.needs_split &= own->needs_split;
        const int next = nsd_end_of_form(&lists[k], places[k]);
        more |= next < lists[k].count;
        places[k] = next < lists[k].count ? next : places[k];
    }
    add_ranks(out, kind);
    return more;
}

void nsd_list_attempts(nsd_attempts *out, const nsd_integrands *integrands, bool keep_whole)
{
    const int count = integrands->count;
    if (count == 1) {
        list_for_one(out, integrands->items, keep_whole);
        return;
    }
    nsd_attempts *lists = flint_calloc((size_t)count, sizeof *lists);
    int *places = flint_calloc((size_t)count, sizeof *places);
    for (int k = 0; k < count; k++) {
        list_for_one(&lists[k], &integrands->items[k], keep_whole);
        for (int j = 0; j < lists[k].block_count; j++)
            (void)keep(out, lists[k].blocks[j]);
        flint_free(lists[k].blocks);
    }
    while (join_forms(out, lists, places, count))
        continue;
    flint_free(lists);
    flint_free(places);
}

void nsd_attempts_clear(nsd_attempts *attempts)
{
    for (int k = 0; k < attempts->block_count; k++)
        flint_free(attempts->blocks[k]);
    flint_free(attempts->blocks);
    attempts->blocks = NULL;
    attempts->count = attempts->block_count = 0;
}

int nsd_end_of_form(const nsd_attempts *attempts, int attempt)
{
    do
        attempt++;
    while (attempt < attempts->count && attempts->items[attempt].rank > 0);
    return attempt;
}
