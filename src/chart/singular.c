/* Singularities and kinks along coordinate lines, and the branches between them. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/zeros.h"

enum { MAX_PIECES = 20000, MAX_ROUNDS = 200 };

void nsd_list_critical(nsd_list *critical, nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    nsd_memo seen;
    nsd_memo_init(&seen);
    for (int j = 0; j < parts.count; j++) {
        nsd_expr part = parts.items[j];
        if (part->operation == NSD_TAN && part->kind == NSD_REAL && !nsd_is_constant(part))
            nsd_list_push(critical, nsd_cos(nsd_argument(part)));
        const bool whole =
            part->operation == NSD_LOG || part->operation == NSD_ABS || part->operation == NSD_GUARD;
        for (int k = 0; k < part->count; k++) {
            const nsd_operand *operand = &part->operands[k];
            if (nsd_is_constant(operand->node) || nsd_memo_find(&seen, operand->node) != NULL)
                continue;
            if (whole || operand->exponent.num < 0 || operand->exponent.den != 1)
                nsd_list_push(critical, nsd_memo_add(&seen, operand->node)->key);
        }
    }
    nsd_memo_clear(&seen);
    nsd_list_clear(&parts);
}

static bool is_singular_at(const nsd_list *critical, int variable, nsd_expr point)
{
    for (int k = 0; point != NULL && k < critical->count; k++)
        if (nsd_depends_on(critical->items[k], variable) &&
            nsd_vanishes_at(critical->items[k], variable, point))
            return true;
    return false;
}

static void push_from_end(nsd_charts *out, nsd_chart chart, int variable, nsd_expr end, nsd_expr other,
                          bool upward)
{
    nsd_graph *graph = end->graph;
    nsd_expr u = nsd_variable(graph, variable);
    nsd_expr length = other == NULL ? NULL : upward ? nsd_sub(other, end) : nsd_sub(end, other);
    nsd_chart_change(&chart, variable, upward ? nsd_add(end, u) : nsd_sub(end, u), nsd_integer(graph, 1),
                     nsd_integer(graph, 0), length);
    nsd_charts_push(out, &chart);
}

static void push_piece(nsd_charts *out, const nsd_chart *chart, const nsd_list *critical, int variable,
                       nsd_expr a, nsd_expr b)
{
    const bool from_left = is_singular_at(critical, variable, a);
    const bool from_right = is_singular_at(critical, variable, b);
    nsd_expr middle = from_left && from_right ? nsd_scale(nsd_add(a, b), (nsd_ratio){1, 2}) : NULL;
    if (from_left)
        push_from_end(out, *chart, variable, a, from_right ? middle : b, true);
    if (from_right)
        push_from_end(out, *chart, variable, b, from_left ? middle : a, false);
    if (from_left || from_right)
        return;
    nsd_chart piece = *chart;
    piece.lower[variable] = a;
    piece.upper[variable] = b;
    nsd_charts_push(out, &piece);
}

static void cut_variable(nsd_charts *out, const nsd_chart *chart, int variable)
{
    nsd_expr lower = chart->lower[variable];
    nsd_expr upper = chart->upper[variable];
    nsd_expr zero = nsd_integer(lower->graph, 0);
    nsd_list critical = {0};
    nsd_list cuts = {0};
    nsd_list_critical(&critical, chart->amplitude);
    nsd_list_critical(&critical, chart->phase);
    nsd_list_critical(&critical, chart->guards);
    for (int k = 0; k < critical.count; k++)
        nsd_find_zeros(&cuts, critical.items[k], variable, lower, upper);
    if (nsd_constant_sign(lower) == -1 && is_singular_at(&critical, variable, zero))
        nsd_insert_point(&cuts, zero, lower, upper);
    for (int k = 0; k <= cuts.count; k++)
        push_piece(out, chart, &critical, variable, k > 0 ? cuts.items[k - 1] : lower,
                   k < cuts.count ? cuts.items[k] : upper);
    nsd_list_clear(&critical);
    nsd_list_clear(&cuts);
}

/* ---- Branches: lemma "branches" ---- */

typedef struct {
    const nsd_chart *chart;
    unsigned nonnegative;
    nsd_expr guards; /* the product of a guard for each sign that was assumed */
} branch_context;

static int sign_inside(const branch_context *c, nsd_expr e)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr value = point + NSD_VARIABLES;
    int sign = 0;
    for (int choice = 0; choice < 3 && sign == 0; choice++) {
        nsd_chart_sample(point, c->chart, choice);
        nsd_evaluate_ball(value, e, point, 128L << (unsigned)(2 * choice));
        sign = arb_is_positive(acb_realref(value)) - arb_is_negative(acb_realref(value));
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return sign;
}

/* The sign of the imaginary part, if that is a constant; otherwise 0. */
static int constant_imaginary_sign(nsd_expr e)
{
    nsd_list terms = {0};
    if (e->kind == NSD_COMPLEX && !nsd_is_constant(e))
        nsd_list_terms(&terms, e);
    nsd_expr rest = nsd_integer(e->graph, 0);
    for (int k = 0; k < terms.count; k++)
        if (terms.items[k]->kind != NSD_REAL)
            rest = nsd_add(rest, terms.items[k]);
    nsd_list_clear(&terms);
    acb_t ball;
    acb_init(ball);
    if (nsd_is_constant(rest))
        nsd_constant_ball(ball, rest, 8);
    const int sign = arb_is_positive(acb_imagref(ball)) - arb_is_negative(acb_imagref(ball));
    acb_clear(ball);
    return sign;
}

static bool holds_abs(nsd_expr e)
{
    nsd_list parts = {0};
    if (nsd_contains(e, NSD_ABS))
        nsd_list_parts(&parts, e);
    bool found = false;
    for (int k = 0; k < parts.count; k++)
        found |= parts.items[k]->operation == NSD_ABS && !nsd_is_constant(parts.items[k]);
    nsd_list_clear(&parts);
    return found;
}

/* True if the real argument is taken to be negative all over the box; a guard will prove it. */
static bool looks_negative(const branch_context *c, nsd_expr argument)
{
    return argument->kind == NSD_REAL && !nsd_is_constant(argument) && !holds_abs(argument) &&
           !nsd_is_surely_nonnegative(argument, c->nonnegative) && sign_inside(c, argument) < 0;
}

/* Later rewritings trust that no cut is met, and may cancel the function that would show it. */
static void guard_cut(branch_context *c, nsd_expr argument)
{
    if (!nsd_is_constant(argument) && !holds_abs(argument) &&
        !nsd_is_surely_nonnegative(argument, c->nonnegative))
        c->guards = nsd_mul(c->guards, nsd_guard(argument));
}

static nsd_expr conjugate_rule(nsd_rewriter *self, nsd_expr e)
{
    return e->operation == NSD_I ? nsd_neg(e) : nsd_rewrite_operands(self, e);
}

static nsd_expr modulus(branch_context *c, nsd_expr a)
{
    nsd_expr i = nsd_imaginary_unit(a->graph);
    if (a->kind == NSD_COMPLEX) {
        nsd_expr conjugate = nsd_rewrite_with(conjugate_rule, NULL, a);
        nsd_expr re = nsd_expand(nsd_add(a, conjugate));
        nsd_expr im = nsd_expand(nsd_mul(i, nsd_sub(a, conjugate)));
        nsd_expr square = nsd_add(nsd_power(re, nsd_whole(2)), nsd_power(im, nsd_whole(2)));
        /* Conjugation needs the cuts inside `a` to be avoided, also where the square has lost them. */
        c->guards = nsd_mul(c->guards, nsd_guard(nsd_add(nsd_integer(a->graph, 1), nsd_mul(a, conjugate))));
        return nsd_scale(nsd_sqrt(square), (nsd_ratio){1, 2});
    }
    if (a->kind == NSD_IMAGINARY)
        a = nsd_mul(i, a);
    if (nsd_is_surely_nonnegative(a, c->nonnegative))
        return a;
    if (sign_inside(c, a) < 0)
        a = nsd_neg(a);
    c->guards = nsd_mul(c->guards, nsd_guard(a));
    return a;
}

static nsd_expr branch_rule(nsd_rewriter *self, nsd_expr e)
{
    branch_context *c = self->data;
    nsd_graph *graph = e->graph;
    if (nsd_is_constant(e) || e->count == 0)
        return e;
    /* What holds an abs waits for the next round, in which its zeros can be found. */
    if (e->operation == NSD_ABS && !holds_abs(nsd_argument(e)))
        return modulus(c, nsd_rewrite(self, nsd_argument(e)));
    if (e->operation == NSD_ATAN && nsd_argument(e)->kind != NSD_REAL)
        guard_cut(
            c, nsd_add(nsd_integer(graph, 1), nsd_power(nsd_rewrite(self, nsd_argument(e)), nsd_whole(2))));
    if (e->operation != NSD_LOG && e->operation != NSD_PRODUCT)
        return nsd_rewrite_operands(self, e);
    nsd_expr i_pi = nsd_mul(nsd_imaginary_unit(graph), nsd_pi(graph));
    nsd_list factors = {0};
    for (int k = 0; k < e->count; k++) {
        const nsd_ratio power = e->operands[k].exponent;
        nsd_expr a = nsd_rewrite(self, e->operands[k].node);
        const bool has_cut = e->operation == NSD_LOG || power.den != 1;
        /* The argument is turned back by this many right angles, to keep it far from the cut. */
        const int turns = !has_cut || holds_abs(e->operands[k].node) ? 0
                          : looks_negative(c, a)                     ? 2
                                                                     : constant_imaginary_sign(a);
        nsd_expr angle = nsd_scale(i_pi, nsd_ratio_of(turns, 2));
        a = nsd_mul(a, nsd_power(nsd_imaginary_unit(graph), nsd_whole(-turns)));
        if (has_cut)
            guard_cut(c, a);
        nsd_list_push(&factors, e->operation == NSD_LOG
                                    ? nsd_add(nsd_log(a), angle)
                                    : nsd_mul(nsd_power(a, power), nsd_exp(nsd_scale(angle, power))));
    }
    nsd_expr result = nsd_product(graph, factors.items, factors.count);
    nsd_list_clear(&factors);
    return result;
}

static void choose_branches(nsd_chart *chart)
{
    branch_context c = {chart, 0, nsd_integer(chart->phase->graph, 1)};
    for (int k = 0; k < chart->domain->dimension; k++) {
        const int sign = nsd_constant_sign(chart->lower[k]);
        c.nonnegative |= sign == 0 || sign == 1 ? nsd_bit(k) : 0;
    }
    chart->amplitude = nsd_rewrite_with(branch_rule, &c, chart->amplitude);
    chart->phase = nsd_rewrite_with(branch_rule, &c, chart->phase);
    nsd_expr earlier = nsd_rewrite_with(branch_rule, &c, chart->guards);
    chart->guards = nsd_mul(earlier, c.guards);
}

static bool cut_in_rounds(nsd_charts *out, const nsd_chart *chart, int round, int limit)
{
    nsd_charts pieces = {0};
    nsd_charts_push(&pieces, chart);
    for (int variable = 0; variable < chart->domain->dimension; variable++) {
        nsd_charts next = {0};
        for (int k = 0; k < pieces.count && next.count <= MAX_PIECES; k++)
            cut_variable(&next, &pieces.items[k], variable);
        nsd_charts_clear(&pieces);
        pieces = next;
        if (pieces.count > MAX_PIECES)
            break;
    }
    bool fits = pieces.count <= MAX_PIECES && round < MAX_ROUNDS;
    for (int k = 0; k < pieces.count && fits; k++) {
        nsd_chart *piece = &pieces.items[k];
        const bool again = holds_abs(piece->amplitude) || holds_abs(piece->phase) || holds_abs(piece->guards);
        choose_branches(piece);
        if (again)
            fits = cut_in_rounds(out, piece, round + 1, limit);
        else
            nsd_charts_push(out, piece);
        fits = fits && out->count <= limit;
    }
    nsd_charts_clear(&pieces);
    return fits;
}

nsd_status nsd_cut_at_singularities(nsd_charts *out, const nsd_chart *chart, nsd_message *message)
{
    if (cut_in_rounds(out, chart, 0, out->count + MAX_PIECES))
        return NSD_OK;
    return nsd_fail(message, NSD_INACCURATE, "the integrand has too many kinks or singularities around %s",
                    nsd_chart_place(chart, NULL).text);
}
