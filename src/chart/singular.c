/* Singularities, kinks and jumps along coordinate lines. */
#include "chart/branches.h"
#include "chart/complex_zeros.h"
#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/inputs.h"
#include "expr/zeros.h"

enum { MAX_PIECES = 20000, MAX_ROUNDS = 200 };

static void note_critical(nsd_list *critical, nsd_memo *seen, nsd_expr e)
{
    if (e != NULL && !nsd_is_constant(e) && nsd_memo_find(seen, e) == NULL)
        nsd_list_push(critical, nsd_memo_add(seen, e)->key);
}

void nsd_list_critical(nsd_list *critical, nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    nsd_memo seen;
    nsd_memo_init(&seen);
    for (int j = 0; j < parts.count; j++) {
        nsd_expr part = parts.items[j];
        if (part->function != NULL && part->function->critical != NULL && !nsd_is_constant(part))
            note_critical(critical, &seen, part->function->critical(nsd_argument(part)));
        for (int k = 0; k < part->count; k++)
            if (part->operands[k].exponent.num < 0 || part->operands[k].exponent.den != 1)
                note_critical(critical, &seen, part->operands[k].node);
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

/* The arguments of roots and logarithms that are neither real nor imaginary, and may meet the cut. */
static void list_complex_arguments(nsd_list *arguments, const nsd_chart *chart, nsd_expr e)
{
    nsd_list cuts = {0};
    if (nsd_contains(e, NSD_I))
        nsd_list_cuts(&cuts, e);
    for (int k = 0; k < cuts.count; k++)
        if (cuts.items[k]->kind == NSD_COMPLEX && !nsd_chart_clears_cut(chart, cuts.items[k]))
            nsd_list_push(arguments, cuts.items[k]);
    nsd_list_clear(&cuts);
}

/* Cuts where `a` meets the cut, and again before its imaginary part can next change its sign. */
static void cut_at_crossings(nsd_list *cuts, nsd_list *critical, const nsd_chart *chart, int variable,
                             nsd_expr a)
{
    nsd_expr im = nsd_imaginary_part(a);
    if (!nsd_depends_on(im, variable))
        return;
    nsd_expr lower = chart->lower[variable];
    nsd_expr upper = chart->upper[variable];
    nsd_list zeros = {0};
    nsd_find_zeros(&zeros, im, variable, lower, upper);
    nsd_chart piece = *chart;
    /* A piece that is to be turned needs an imaginary part of one sign. */
    bool crosses = chart->domain->shape == NSD_CONTOUR || nsd_runs_beside_cut(chart, a);
    for (int k = 0; k < zeros.count && crosses; k++)
        nsd_insert_point(cuts, zeros.items[k], lower, upper);
    for (int k = 0; k <= zeros.count; k++) {
        const nsd_expr ends[2] = {k > 0 ? zeros.items[k - 1] : lower,
                                  k < zeros.count ? zeros.items[k] : upper};
        piece.lower[variable] = ends[0];
        piece.upper[variable] = ends[1];
        for (int side = 0; side < 2; side++) {
            if (ends[side] == NULL || !nsd_starts_on_cut(&piece, a, im, variable, side == 1))
                continue;
            crosses = true;
            nsd_insert_point(cuts, ends[side], lower, upper);
            if (ends[1] != NULL && nsd_vanishes_at(im, variable, ends[1 - side]))
                nsd_insert_point(cuts, nsd_scale(nsd_add(ends[0], ends[1]), (nsd_ratio){1, 2}), lower, upper);
        }
    }
    if (crosses)
        nsd_list_push(critical, im);
    nsd_list_clear(&zeros);
}

static bool has_far_forms(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool found = false;
    for (int k = 0; k < parts.count; k++)
        found |= parts.items[k]->function != NULL && parts.items[k]->function->far_form != NULL;
    nsd_list_clear(&parts);
    return found;
}

/* A far form is chosen by the direction of its argument, which settles only well beyond the start of a ray.
 */
static void cut_ray_where_settled(nsd_list *cuts, const nsd_chart *chart)
{
    if (chart->domain->shape != NSD_CONTOUR || chart->upper[0] != NULL || !has_far_forms(chart->amplitude))
        return;
    nsd_expr x = nsd_chart_coordinate(chart, 0);
    nsd_expr start = nsd_div(nsd_at(x, 0, nsd_integer(x->graph, 0)), nsd_derivative(x, 0));
    if (nsd_is_constant(start) && start->kind != NSD_REAL)
        nsd_insert_point(cuts, nsd_scale(nsd_abs(start), nsd_whole(2)), chart->lower[0], NULL);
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
        nsd_find_chart_zeros(&cuts, chart, critical.items[k], variable);
    nsd_list arguments = {0};
    list_complex_arguments(&arguments, chart, chart->amplitude);
    list_complex_arguments(&arguments, chart, chart->phase);
    for (int k = 0; k < arguments.count; k++)
        cut_at_crossings(&cuts, &critical, chart, variable, arguments.items[k]);
    nsd_list_clear(&arguments);
    cut_ray_where_settled(&cuts, chart);
    if (nsd_constant_sign(lower) == -1 && is_singular_at(&critical, variable, zero))
        nsd_insert_point(&cuts, zero, lower, upper);
    for (int k = 0; k <= cuts.count; k++)
        push_piece(out, chart, &critical, variable, k > 0 ? cuts.items[k - 1] : lower,
                   k < cuts.count ? cuts.items[k] : upper);
    nsd_list_clear(&critical);
    nsd_list_clear(&cuts);
}

static nsd_expr real_part_rule(nsd_rewriter *self, nsd_expr e)
{
    const nsd_expr *change = self->data;
    return e == change[0] ? change[1] : nsd_rewrite_operands(self, e);
}

/* Lemma "contour". Only an argument of real kind can be turned off a cut on which it lies throughout. */
static void show_arguments_on_cuts(nsd_chart *piece)
{
    nsd_list arguments = {0};
    list_complex_arguments(&arguments, piece, piece->amplitude);
    list_complex_arguments(&arguments, piece, piece->phase);
    for (int k = 0; k < arguments.count; k++) {
        nsd_expr a = arguments.items[k];
        nsd_list cuts = {0};
        nsd_list_cuts(&cuts, a);
        const bool negative = cuts.count == 0 && nsd_is_analytic(a) && nsd_sign_inside(piece, a) < 0;
        nsd_list_clear(&cuts);
        if (!negative)
            continue;
        const nsd_parts parts = nsd_parts_of(a);
        if (nsd_is_undefined(parts.re) || !nsd_vanishes(parts.im))
            continue;
        nsd_expr change[] = {a, parts.re};
        piece->amplitude = nsd_rewrite_with(real_part_rule, change, piece->amplitude);
        piece->phase = nsd_rewrite_with(real_part_rule, change, piece->phase);
    }
    nsd_list_clear(&arguments);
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
        const bool again =
            nsd_holds_abs(piece->amplitude) || nsd_holds_abs(piece->phase) || nsd_holds_abs(piece->guards);
        if (piece->domain->shape == NSD_CONTOUR)
            show_arguments_on_cuts(piece);
        nsd_choose_branches(piece);
        if (again)
            fits = cut_in_rounds(out, piece, round + 1, limit);
        else
            nsd_charts_push(out, piece);
        fits = fits && out->count <= limit;
    }
    nsd_charts_clear(&pieces);
    return fits;
}

/* True if the argument of a guard is negative at a point far out. */
static long fails_far_out(const nsd_chart *piece, nsd_expr guards, int variable)
{
    nsd_sampler sampler = {0};
    double fractions[NSD_MAX_DIMENSION];
    nsd_spread_fractions(fractions, 1);
    fractions[variable] = 0x1p100;
    nsd_chart_point(sampler.point, piece, fractions, 256);
    nsd_list parts = {0};
    nsd_list_parts(&parts, guards);
    bool fails = false;
    for (int k = 0; k < parts.count && !fails; k++)
        if (parts.items[k]->operation == NSD_GUARD) {
            acb_srcptr value = nsd_sampler_value(&sampler, nsd_argument(parts.items[k]), 256);
            fails = acb_is_real(value) && arb_is_negative(acb_realref(value));
        }
    nsd_list_clear(&parts);
    nsd_sampler_close(&sampler);
    return fails;
}

/* The last piece takes a floor for constant. If that is false, say so before its guard fails. */
static nsd_status check_last_step(const nsd_chart *piece, nsd_message *message)
{
    const int variable = nsd_infinite_variable(piece);
    if (variable < 0 || nsd_stance_of(piece->guards->graph) >= NSD_HOPEFUL ||
        nsd_chart_ask(fails_far_out, piece, piece->guards, variable) == 0)
        return NSD_OK;
    return nsd_fail(message, NSD_INACCURATE,
                    "the integrand has jumps on the way to infinity through %s, which can neither be "
                    "followed nor left out; end the domain",
                    nsd_chart_place(piece, NULL).text);
}

nsd_status nsd_cut_at_singularities(nsd_charts *out, const nsd_chart *chart, nsd_message *message)
{
    const int first = out->count;
    const nsd_chart shown = nsd_with_real_arguments(chart);
    if (!cut_in_rounds(out, &shown, 0, first + MAX_PIECES))
        return nsd_fail(message, NSD_INACCURATE,
                        "the integrand has too many kinks or singularities around %s",
                        nsd_chart_place(chart, NULL).text);
    nsd_status status = NSD_OK;
    const bool has_floor =
        nsd_contains_trait(chart->amplitude, NSD_SAWTOOTH) || nsd_contains_trait(chart->phase, NSD_SAWTOOTH);
    for (int k = first; k < out->count && status == NSD_OK; k++) {
        status = nsd_check_radius(&out->items[k], message);
        if (status == NSD_OK && has_floor)
            status = check_last_step(&out->items[k], message);
    }
    return status;
}
