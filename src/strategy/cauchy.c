#include "strategy/cauchy.h"

#include "chart/branches.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/leading.h"

enum {
    PREC = 256,
    LEAST_PREC = 96,
    SPECIAL_COST = 8,
    MAX_BOXES = 40000,
    MAX_DEPTH = 600,
    THINNEST_BITS = 140
};

void nsd_list_hazards(nsd_list *hazards, nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    for (int j = 0; j < parts.count; j++) {
        nsd_expr part = parts.items[j];
        const nsd_operation operation = part->operation;
        for (int k = 0; operation == NSD_PRODUCT && k < part->count; k++) {
            const nsd_operand *factor = &part->operands[k];
            if (factor->exponent.num < 0 || factor->exponent.den != 1)
                nsd_list_push(hazards, nsd_power(factor->node, factor->exponent));
        }
        if (operation != NSD_PRODUCT && operation != NSD_SUM && operation != NSD_EXP &&
            operation != NSD_SIN && operation != NSD_COS && (part->count > 0 || operation == NSD_UNDEFINED))
            nsd_list_push(hazards, part);
    }
    nsd_list_clear(&parts);
}

/* A sum of closed polygons, as its edges. */
typedef struct {
    nsd_list ends; /* two for each edge */
    acb_ptr balls;
    nsd_list hazards;
    bool is_special; /* it has functions that are slow to evaluate */
    int boxes;
} cycle;

static void add_edge(cycle *c, nsd_expr from, nsd_expr to)
{
    nsd_list_push(&c->ends, from);
    nsd_list_push(&c->ends, to);
}

static bool is_holomorphic_on(const cycle *c, const acb_t box)
{
    acb_t value;
    acb_init(value);
    const slong finest =
        FLINT_MAX(arb_rel_accuracy_bits(acb_realref(box)), arb_rel_accuracy_bits(acb_imagref(box)));
    const slong prec = LEAST_PREC + FLINT_MIN(PREC, FLINT_MAX(0, finest)) / 64 * 64;
    for (int k = 0; k < c->hazards.count && acb_is_finite(value); k++)
        nsd_evaluate_ball(value, c->hazards.items[k], box, prec);
    const bool finite = acb_is_finite(value);
    acb_clear(value);
    return finite;
}

static bool have_one_sign(const arb_t a, const arb_t b)
{
    return (arb_is_positive(a) && arb_is_positive(b)) || (arb_is_negative(a) && arb_is_negative(b));
}

/* Both ends lie to one side of the box, or the box to one side of their line. */
static bool keeps_off(const acb_t box, const acb_t from, const acb_t to)
{
    acb_ptr work = _acb_vec_init(2);
    acb_sub(work, box, from, PREC);
    acb_sub(work + 1, box, to, PREC);
    bool apart = have_one_sign(acb_realref(work), acb_realref(work + 1)) ||
                 have_one_sign(acb_imagref(work), acb_imagref(work + 1));
    acb_sub(work + 1, to, from, PREC);
    acb_conj(work + 1, work + 1);
    acb_mul(work, work, work + 1, PREC);
    apart = apart || arb_is_nonzero(acb_imagref(work));
    _acb_vec_clear(work, 2);
    return apart;
}

/* The box keeps off every edge, and the cycle does not wind about its middle. */
static bool is_outside(const cycle *c, const acb_t box)
{
    for (int k = 0; k < c->ends.count; k += 2)
        if (!keeps_off(box, c->balls + k, c->balls + k + 1))
            return false;
    acb_ptr work = _acb_vec_init(4);
    acb_ptr middle = work + 2;
    arb_ptr angle = acb_realref(work + 3);
    arb_ptr total = acb_imagref(work + 3);
    acb_get_mid(middle, box);
    for (int k = 0; k < c->ends.count; k += 2) {
        acb_sub(work, c->balls + k, middle, PREC);
        acb_sub(work + 1, c->balls + k + 1, middle, PREC);
        acb_div(work, work + 1, work, PREC);
        acb_arg(angle, work, PREC);
        arb_add(total, total, angle, PREC);
    }
    arb_abs(total, total);
    arb_one(angle);
    const bool unwound = arb_lt(total, angle);
    _acb_vec_clear(work, 4);
    return unwound;
}

static bool is_settled(cycle *c, const acb_t box)
{
    c->boxes += c->is_special ? SPECIAL_COST : 1;
    return is_holomorphic_on(c, box) || is_outside(c, box);
}

static arb_ptr side_of(acb_t box, int axis)
{
    return axis == 0 ? acb_realref(box) : acb_imagref(box);
}

/* Returns a bit for each half that is settled. */
static unsigned halve(acb_ptr halves, cycle *c, const acb_t box, int axis)
{
    unsigned settled = 0;
    for (unsigned k = 0; k < 2; k++) {
        acb_set(halves + k, box);
        nsd_take_half(side_of(halves + k, axis), k == 1);
        settled |= is_settled(c, halves + k) ? 1U << k : 0;
    }
    return settled;
}

/* The longer side is halved, unless the shorter alone settles a half, as it does beside a cut. */
static bool covers(cycle *c, acb_t box, int depth)
{
    if (depth > MAX_DEPTH || c->boxes > MAX_BOXES)
        return false;
    const int longer = mag_cmp(arb_radref(acb_realref(box)), arb_radref(acb_imagref(box))) < 0;
    const double aspect = mag_get_d_log2_approx(arb_radref(side_of(box, longer))) -
                          mag_get_d_log2_approx(arb_radref(side_of(box, 1 - longer)));
    acb_ptr all = _acb_vec_init(4);
    acb_ptr halves = all;
    unsigned settled = halve(halves, c, box, longer);
    if (settled == 0 && aspect < THINNEST_BITS) {
        settled = halve(all + 2, c, box, 1 - longer);
        halves = settled != 0 ? all + 2 : all;
    }
    bool covered = true;
    for (unsigned k = 0; k < 2 && covered; k++)
        covered = (settled >> k & 1U) != 0 || covers(c, halves + k, depth + 1);
    _acb_vec_clear(all, 4);
    return covered;
}

/* Lemma "cycle". */
static bool cycle_vanishes(cycle *c)
{
    c->balls = _acb_vec_init(c->ends.count + 1);
    acb_ptr box = c->balls + c->ends.count;
    for (int k = 0; k < c->ends.count; k++) {
        nsd_constant_ball(c->balls + k, c->ends.items[k], PREC);
        acb_union(box, k == 0 ? c->balls : box, c->balls + k, PREC);
    }
    /* A lopsided margin keeps simple points off the lines that halve the box. */
    acb_t margin;
    acb_init(margin);
    acb_sub(margin, box, box, PREC);
    for (int axis = 0; axis < 2; axis++) {
        arf_set_mag(arb_midref(side_of(margin, axis)), arb_radref(side_of(margin, axis)));
        arb_div_ui(side_of(margin, axis), side_of(margin, axis), 77, PREC);
    }
    acb_add(margin, margin, box, PREC);
    acb_union(box, box, margin, PREC);
    acb_clear(margin);
    const bool vanishes = acb_is_finite(box) && (is_settled(c, box) || covers(c, box, 0));
    _acb_vec_clear(c->balls, c->ends.count + 1);
    return vanishes;
}

/* Adds the edges that lead from the given line's end to the other's, or back. */
static bool join_ends(cycle *c, const nsd_broken_line *given, const nsd_broken_line *other, int end,
                      nsd_expr integrand)
{
    nsd_expr from = nsd_line_end(end == 1 ? given : other, end);
    nsd_expr to = nsd_line_end(end == 1 ? other : given, end);
    nsd_expr direction = given->rays[end];
    if (direction != other->rays[end] || (direction == NULL && from != to))
        return false;
    if (from == to)
        return true;
    nsd_expr start = nsd_prove_strip(integrand, from, to, direction);
    if (start == NULL)
        return false;
    nsd_expr shift = nsd_mul(start, direction);
    add_edge(c, from, nsd_add(from, shift));
    add_edge(c, nsd_add(from, shift), nsd_add(to, shift));
    add_edge(c, nsd_add(to, shift), to);
    return true;
}

static bool has_cuts(nsd_expr e)
{
    nsd_list cuts = {0};
    nsd_list_cuts(&cuts, e);
    const bool found = cuts.count > 0;
    nsd_list_clear(&cuts);
    return found;
}

/* The same function, without a pole at 0 that cancels. Forms without cuts agree everywhere if they do on the
 * axis. */
static nsd_expr without_false_pole(nsd_expr e)
{
    nsd_graph *graph = e->graph;
    if (!nsd_is_undefined(nsd_at(e, 0, nsd_integer(graph, 0))) || has_cuts(e))
        return e;
    nsd_expr regular = nsd_cancel_false_poles(nsd_at(e, 0, nsd_variable(graph, 0)), 0);
    regular = nsd_at(regular, 0, nsd_complex_variable(graph));
    return has_cuts(regular) || nsd_contains_trait(regular, NSD_PIECEWISE) ||
                   nsd_is_undefined(nsd_at(regular, 0, nsd_integer(graph, 0)))
               ? e
               : regular;
}

/* Lemma "moved line". */
bool nsd_lines_agree(const nsd_broken_line *given, const nsd_broken_line *other, nsd_expr integrand)
{
    cycle c = {0};
    for (int k = 1; k < given->points.count; k++)
        add_edge(&c, given->points.items[k - 1], given->points.items[k]);
    for (int k = 1; k < other->points.count; k++)
        add_edge(&c, other->points.items[k], other->points.items[k - 1]);
    nsd_list_hazards(&c.hazards, without_false_pole(integrand));
    for (int k = 0; k < c.hazards.count; k++)
        c.is_special |= c.hazards.items[k]->function != NULL && c.hazards.items[k]->count > 1;
    const bool closed =
        (nsd_line_is_closed(given) && nsd_line_is_closed(other)) ||
        (join_ends(&c, given, other, 0, integrand) && join_ends(&c, given, other, 1, integrand));
    const bool agree = closed && (c.ends.count == 0 || cycle_vanishes(&c));
    nsd_list_clear(&c.ends);
    nsd_list_clear(&c.hazards);
    return agree;
}
