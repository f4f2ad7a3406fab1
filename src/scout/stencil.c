#include "scout/stencil.h"

#include "expr/calculus.h"
#include "expr/leading.h"
#include "expr/quick.h"

/* The bits of `made`. */
enum {
    LENSES,
    CELLS = LENSES + NSD_MARKS + 1,
    ORDERS = CELLS + NSD_CELL_FORMS,
    DERIVATIVES = ORDERS + NSD_MARKS
};

struct nsd_stencils {
    nsd_memo by_amplitude; /* the first of the siblings that have it */
};

nsd_stencils *nsd_stencils_new(void)
{
    nsd_stencils *stencils = flint_malloc(sizeof *stencils);
    nsd_memo_init(&stencils->by_amplitude);
    return stencils;
}

static void free_siblings(nsd_stencil *stencil)
{
    for (nsd_stencil *next = NULL; stencil != NULL; stencil = next) {
        next = stencil->next;
        free_siblings(stencil->children);
        for (int k = 0; k <= NSD_MARKS; k++)
            nsd_lens_free(stencil->lenses[k]);
        for (int form = 0; form < NSD_CELL_FORMS; form++)
            nsd_cell_free(stencil->cells[form]);
        flint_free(stencil);
    }
}

void nsd_stencils_free(nsd_stencils *stencils)
{
    nsd_memo *memo = &stencils->by_amplitude;
    for (int k = 0; memo->count > 0 && k < memo->capacity; k++)
        if (memo->entries[k].key != NULL)
            free_siblings(memo->entries[k].value.pointer);
    nsd_memo_clear(memo);
    flint_free(stencils);
}

typedef struct {
    nsd_stencil *stencil;
    const nsd_stencil *parent;
    int index;
} job;

/* Runs the job unless the bit says that it has been run. */
static void make_once(nsd_stencil *stencil, int bit, void (*make)(void *data), int index)
{
    if (nsd_has(stencil->made, bit + index))
        return;
    stencil->made |= nsd_bit(bit + index);
    nsd_build_blindly(stencil->region.phase->graph, make, &(job){stencil, NULL, index});
}

/* The sums raise a stretch to this power plus 1, which must be a fraction too. */
static bool is_short(nsd_ratio power)
{
    return nsd_ratio_add(power, nsd_whole(1)).den != 0;
}

/* Only the spans in `at_zero` may keep a weight. Sets `sound`. */
static void weigh(nsd_stencil *stencil, unsigned at_zero)
{
    stencil->sound = true;
    nsd_region *region = &stencil->region;
    nsd_graph *graph = region->phase->graph;
    for (int k = 0; k < NSD_MARKS; k++) {
        region->spans[k] = (nsd_real_span){nsd_integer(graph, 0), NULL, false};
        stencil->weights[k] = nsd_has(at_zero, k) ? nsd_ratio_double(nsd_region_weight(region, k)) : 0;
        stencil->sound &= stencil->weights[k] == 0 || is_short(nsd_region_weight(region, k));
        if (stencil->weights[k] != 0)
            stencil->weighted |= nsd_bit(k);
        else
            region->spans[k].lower = nsd_mark(graph, k);
    }
    stencil->legs_measure = 1;
    for (const nsd_leg *leg = region->legs; leg < region->legs + region->leg_count; leg++) {
        const double power = (nsd_ratio_double(leg->power) + 1) / leg->order;
        stencil->legs_measure *= tgamma(power) / leg->order;
        stencil->legs_power += power;
        stencil->sound &= is_short(leg->power);
    }
}

static void make_root(void *data)
{
    const job *self = data;
    weigh(self->stencil, (unsigned)self->index);
}

/* The variables that start at zero, where the amplitude has a fractional power of them. */
static unsigned fractional_at_zero(const nsd_chart *chart)
{
    unsigned found = 0;
    for (int k = 0; k < NSD_MARKS; k++)
        if (nsd_has(chart->variables, k) && nsd_is_zero(chart->lower[k])) {
            const nsd_ratio power = nsd_explicit_power(chart->amplitude, k);
            found |= power.den > 1 && power.num > -power.den ? nsd_bit(k) : 0;
        }
    return found;
}

nsd_stencil *nsd_stencil_of(nsd_stencils *stencils, const nsd_chart *chart)
{
    const unsigned weighted = fractional_at_zero(chart);
    nsd_memo_entry *entry = nsd_memo_find(&stencils->by_amplitude, chart->amplitude);
    nsd_stencil *first = entry != NULL ? entry->value.pointer : NULL;
    for (nsd_stencil *known = first; known != NULL; known = known->next)
        if (known->region.phase == chart->phase && known->region.free == chart->variables &&
            known->weighted == weighted && known->region.chart->unit_frequency == chart->unit_frequency)
            return known->sound ? known : NULL;
    nsd_stencil *stencil = flint_calloc(1, sizeof *stencil);
    stencil->region = (nsd_region){
        .chart = chart, .free = chart->variables, .amplitude = chart->amplitude, .phase = chart->phase};
    stencil->next = first;
    (entry != NULL ? entry : nsd_memo_add(&stencils->by_amplitude, chart->amplitude))->value.pointer =
        stencil;
    nsd_build_blindly(chart->phase->graph, make_root, &(job){stencil, NULL, (int)weighted});
    return stencil->sound ? stencil : NULL;
}

static void make_child(void *data)
{
    const job *self = data;
    nsd_stencil *child = self->stencil;
    const nsd_descent *descent = &child->descent;
    nsd_graph *graph = self->parent->region.phase->graph;
    const nsd_leg leg = {.variable = descent->variable,
                         .side = descent->side,
                         .order = descent->order,
                         .turn = descent->turn,
                         .foot =
                             descent->at_zero ? nsd_integer(graph, 0) : nsd_mark(graph, descent->variable)};
    child->region = self->parent->region;
    if (leg.order == 0 || nsd_region_follow(&child->region, &self->parent->region, &leg))
        weigh(child, self->parent->weighted & ~nsd_bit(leg.variable));
}

static bool are_alike(nsd_descent a, nsd_descent b)
{
    return a.variable == b.variable && a.side == b.side && a.order == b.order && a.turn == b.turn &&
           a.at_zero == b.at_zero;
}

nsd_stencil *nsd_stencil_descend(nsd_stencil *stencil, nsd_descent descent)
{
    nsd_stencil *child = stencil->children;
    while (child != NULL && !are_alike(child->descent, descent))
        child = child->next;
    if (child == NULL) {
        child = flint_calloc(1, sizeof *child);
        child->descent = descent;
        child->next = stencil->children;
        stencil->children = child;
        nsd_build_blindly(stencil->region.phase->graph, make_child, &(job){child, stencil, 0});
    }
    return child->sound ? child : NULL;
}

nsd_stencil *nsd_stencil_off_zero(nsd_stencil *stencil, int variable)
{
    return nsd_has(stencil->weighted, variable)
               ? nsd_stencil_descend(stencil, (nsd_descent){.variable = variable})
               : stencil;
}

static void make_lens(void *data)
{
    const job *self = data;
    self->stencil->lenses[self->index] = nsd_lens_new(&self->stencil->region, self->index - 1);
}

const nsd_lens *nsd_stencil_lens(nsd_stencil *stencil, int sloped)
{
    make_once(stencil, LENSES, make_lens, sloped + 1);
    return stencil->lenses[sloped + 1];
}

static void make_cell(void *data)
{
    const job *self = data;
    const nsd_region *region = &self->stencil->region;
    nsd_cell_request request = {
        .recentre = self->index > 0, .exact_terms = FLINT_MAX(0, self->index - 1), .phase_outside = true};
    for (int k = 0; k < NSD_MARKS; k++)
        request.names[k] = (nsd_rule_name){NSD_RULE_PANEL, 0, nsd_whole(1), nsd_region_weight(region, k)};
    for (const nsd_leg *leg = region->legs; leg < region->legs + region->leg_count; leg++)
        request.names[leg->variable] =
            (nsd_rule_name){NSD_RULE_DESCENT, 0, nsd_whole(leg->order), leg->power};
    nsd_cell *cell = flint_malloc(sizeof *cell);
    if (!nsd_cell_compile(cell, region, &request)) {
        nsd_cell_free(cell);
        return;
    }
    nsd_tape_find_real(cell->tape, region->free);
    self->stencil->cells[self->index] = cell;
}

const nsd_cell *nsd_stencil_cell(nsd_stencil *stencil, int form)
{
    make_once(stencil, CELLS, make_cell, form);
    return stencil->cells[form];
}

static void find_order(void *data)
{
    const job *self = data;
    const nsd_region *region = &self->stencil->region;
    self->stencil->orders_at_zero[self->index] =
        nsd_region_order_at(region, self->index, nsd_integer(region->phase->graph, 0));
}

int nsd_stencil_order_at_zero(nsd_stencil *stencil, int variable)
{
    make_once(stencil, ORDERS, find_order, variable);
    return stencil->orders_at_zero[variable];
}

static void differentiate(void *data)
{
    nsd_stencil *stencil = ((const job *)data)->stencil;
    const int variable = __builtin_ctz(stencil->region.phase->variables);
    stencil->slope = nsd_derivative(stencil->region.phase, variable);
    stencil->curvature = nsd_derivative(stencil->slope, variable);
}

void nsd_stencil_differentiate(nsd_stencil *stencil)
{
    make_once(stencil, DERIVATIVES, differentiate, 0);
}
