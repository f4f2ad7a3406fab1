#include "strategy/kinks.h"

#include "domain/convex.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"

#include <string.h>

enum { MOST_STEPS = 20000, DEEPEST = 300 };

typedef struct {
    nsd_integrands *out;
    nsd_domain **domains;
    const nsd_integrand *whole;
    int steps, depth;
    bool needs_cuts, failed;
} cutter;

/* The first piecewise function of a linear argument, or NULL. */
static nsd_expr find_kink(nsd_line *line, const nsd_integrand *integrand)
{
    nsd_list parts = {0};
    if (nsd_contains_trait(integrand->phase, NSD_PIECEWISE))
        nsd_list_parts(&parts, integrand->phase);
    if (nsd_contains_trait(integrand->amplitude, NSD_PIECEWISE))
        nsd_list_parts(&parts, integrand->amplitude);
    nsd_expr kink = NULL;
    for (int k = 0; k < parts.count && kink == NULL; k++)
        if (nsd_has_trait(parts.items[k], NSD_PIECEWISE) && nsd_line_of(line, nsd_argument(parts.items[k])))
            kink = parts.items[k];
    nsd_list_clear(&parts);
    return kink;
}

static nsd_expr replace_rule(nsd_rewriter *self, nsd_expr e)
{
    const nsd_expr *change = self->data;
    if (e == change[0])
        return change[1];
    return nsd_contains_trait(e, NSD_PIECEWISE) ? nsd_rewrite_operands(self, e) : e;
}

static nsd_integrand replaced(nsd_integrand integrand, nsd_expr kink, nsd_expr value)
{
    nsd_expr change[] = {kink, value};
    integrand.amplitude = nsd_rewrite_with(replace_rule, change, integrand.amplitude);
    integrand.phase = nsd_rewrite_with(replace_rule, change, integrand.phase);
    return integrand;
}

typedef struct {
    nsd_branching piece; /* first, so that its function finds the rest */
    int sign;
} known_side;

static int known_sign(const nsd_branching *piece, nsd_expr a)
{
    (void)a;
    return ((const known_side *)piece)->sign;
}

/* The vertices have proved what its guard would. */
static nsd_expr on_side(nsd_expr kink, int sign)
{
    known_side side = {{.guards = nsd_integer(kink->graph, 1), .sign_inside = known_sign}, sign};
    return kink->function->on_piece(&side.piece, kink, nsd_argument(kink));
}

static void add_piece(cutter *self, const nsd_list *vertices, nsd_integrand integrand)
{
    self->failed |= self->out->count == NSD_MOST_PIECES;
    if (self->failed)
        return;
    nsd_domain *domain = flint_malloc(sizeof *domain + (size_t)vertices->count * sizeof(nsd_expr));
    *domain = (nsd_domain){.shape = NSD_POLYGON,
                           .dimension = 2,
                           .count = vertices->count,
                           .numbers = (nsd_expr *)(domain + 1),
                           .orientation = 1};
    memcpy(domain->centre, integrand.domain->centre, sizeof domain->centre);
    for (int k = 0; k < vertices->count; k++)
        domain->numbers[k] = nsd_add(vertices->items[k], domain->centre[k % 2]);
    integrand.domain = domain;
    integrand.discarded = nsd_sub(nsd_integrand_in_full(self->whole), nsd_integrand_in_full(&integrand));
    self->domains[self->out->count] = domain;
    nsd_integrands_push(self->out, &integrand);
}

static void cut_piece(cutter *self, const nsd_list *vertices, const nsd_integrand *integrand);

/* Goes on with each side that the polygon reaches, where the kink has the value for that side, if there is
 * one. */
static void cut_along(cutter *self, const nsd_list *vertices, const nsd_integrand *integrand,
                      const nsd_line *line, nsd_expr kink)
{
    const unsigned sides = nsd_sides_of(vertices, line);
    const bool crosses = (sides & NSD_ABOVE) != 0 && (sides & NSD_BELOW) != 0;
    self->failed |= (sides & NSD_UNDECIDED_SIDE) != 0 || sides == NSD_TOUCHES;
    const bool follows_axis = nsd_is_zero(line->slope[0]) || nsd_is_zero(line->slope[1]);
    self->needs_cuts |=
        (crosses || (sides & NSD_TOUCHES) != 0) &&
        !(follows_axis && integrand->domain->shape == NSD_BOX && !nsd_integrand_is_centred(self->whole));
    for (int sign = 1; sign >= -1 && !self->failed; sign -= 2) {
        if ((sides & (sign > 0 ? NSD_ABOVE : NSD_BELOW)) == 0)
            continue;
        nsd_list part = nsd_clip(vertices, line, sign);
        const nsd_integrand own = kink != NULL ? replaced(*integrand, kink, on_side(kink, sign)) : *integrand;
        cut_piece(self, &part, &own);
        nsd_list_clear(&part);
    }
}

/* Cuts at the next step on either side of the polygon's middle; if neither crosses it, the floor is known. */
static void cut_at_steps(cutter *self, const nsd_list *vertices, const nsd_integrand *integrand,
                         nsd_line line, nsd_expr sawtooth)
{
    nsd_graph *graph = sawtooth->graph;
    nsd_expr middle[NSD_VARIABLES] = {nsd_integer(graph, 0), nsd_integer(graph, 0)};
    for (int k = 0; k < vertices->count; k++)
        middle[k % 2] =
            nsd_add(middle[k % 2], nsd_scale(vertices->items[k], nsd_ratio_of(2, vertices->count)));
    nsd_expr whole = nsd_expand(nsd_substitute(nsd_sub(nsd_argument(sawtooth), sawtooth), middle));
    self->failed |= whole->operation != NSD_RATIONAL;
    for (int step = 0; step < 2 && !self->failed; step++) {
        line.level = nsd_sub(line.level, step == 0 ? whole : nsd_integer(graph, 1));
        if ((nsd_sides_of(vertices, &line) & ~(NSD_TOUCHES | (step == 0 ? NSD_ABOVE : NSD_BELOW))) != 0) {
            cut_along(self, vertices, integrand, &line, NULL);
            return;
        }
    }
    const nsd_integrand own = replaced(*integrand, sawtooth, nsd_sub(nsd_argument(sawtooth), whole));
    cut_piece(self, vertices, &own);
}

static void cut_piece(cutter *self, const nsd_list *vertices, const nsd_integrand *integrand)
{
    self->failed |= ++self->steps > MOST_STEPS || self->depth == DEEPEST;
    if (self->failed)
        return;
    nsd_line line;
    nsd_expr kink = find_kink(&line, integrand);
    self->depth++;
    if (kink == NULL)
        add_piece(self, vertices, *integrand);
    else if (nsd_has_trait(kink, NSD_SAWTOOTH))
        cut_at_steps(self, vertices, integrand, line, kink);
    else
        cut_along(self, vertices, integrand, &line, kink);
    self->depth--;
}

void nsd_part_by_kinks(nsd_integrands *out, nsd_domain *domains[NSD_MOST_PIECES],
                       const nsd_integrand *integrand)
{
    nsd_line line;
    if (integrand->domain->dimension != 2 || find_kink(&line, integrand) == NULL)
        return;
    cutter self = {.out = out, .domains = domains, .whole = integrand};
    nsd_polygons pieces = nsd_convex_pieces(integrand->domain);
    for (int k = 0; k < pieces.count; k++)
        cut_piece(&self, &pieces.items[k], integrand);
    nsd_polygons_clear(&pieces);
    if (self.needs_cuts && !self.failed)
        return;
    for (int k = 0; k < out->count; k++)
        flint_free(domains[k]);
    nsd_integrands_clear(out);
}
