#include "chart/poles.h"

#include "chart/branches.h"
#include "chart/complex_zeros.h"
#include "chart/steps.h"
#include "chart/stretch.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "expr/zeros.h"
#include "number/bound.h"

#include <string.h>

enum { MAX_HALVINGS = 4000, MAX_SHRINKING = 80, MAX_NARROWINGS = 3, SQUARE_BITS = 256, SAMPLE_BITS = 128 };

/* No exponent moves by more than this across half a fold. */
static const double FOLD_RADIANS = 6;

/* One side of a pole: the parameters pole + step * u of a chart, for u >= 0. */
typedef struct {
    nsd_chart *chart;
    nsd_expr pole, step;
} side;

static nsd_expr parameter_of(const side *half, nsd_expr u)
{
    return nsd_add(half->pole, nsd_mul(half->step, u));
}

static nsd_expr along(const side *half, nsd_expr e)
{
    return nsd_at(e, 0, parameter_of(half, nsd_variable(e->graph, 0)));
}

static bool goes_up(const side *half)
{
    return nsd_constant_sign(half->step) == 1;
}

/* How far u may go, or NULL. */
static nsd_expr room_of(const side *half)
{
    nsd_expr end = goes_up(half) ? half->chart->upper[0] : half->chart->lower[0];
    return end != NULL ? nsd_div(nsd_sub(end, half->pole), half->step) : NULL;
}

static bool is_simple_pole(const side *half)
{
    const nsd_leading leading = nsd_find_leading(along(half, half->chart->amplitude), 0);
    return nsd_ratio_is(leading.power, -1) && !leading.essential && !leading.wild;
}

static double log_step_of(nsd_expr exponent, nsd_sampler *sampler)
{
    return bound_log(up_ball(nsd_sampler_value(
        sampler, nsd_mul(nsd_derivative(exponent, 0), nsd_variable(exponent->graph, 0)), SAMPLE_BITS)));
}

static bool moves_far(const nsd_list *parts, nsd_sampler *sampler)
{
    for (int k = 0; k < parts->count; k++) {
        nsd_expr e = parts->items[k];
        if (e->function == NULL || e->function->exponent == NULL || nsd_is_constant(e))
            continue;
        const double step = log_step_of(e->function->exponent(nsd_argument(e)), sampler);
        if (isfinite(step) && step > log(FOLD_RADIANS))
            return true;
    }
    return false;
}

/* A power of two, so that the charts hold while a pole or the frequency moves a little. */
static nsd_expr calm_width(const nsd_chart *fold, nsd_expr integrand, int variable)
{
    nsd_sampler sampler = {0};
    nsd_list parts = {0};
    nsd_list_parts(&parts, integrand);
    const double octaves =
        bound_log(low_ball(nsd_sampler_value(&sampler, fold->upper[variable], SAMPLE_BITS))) / log(2);
    int halvings = (int)fmin(MAX_HALVINGS, fmax(-MAX_HALVINGS, ceil(1.4 - octaves)));
    for (; halvings < MAX_HALVINGS; halvings++) {
        acb_one(sampler.point);
        acb_mul_2exp_si(sampler.point, sampler.point, -halvings);
        if (!moves_far(&parts, &sampler))
            break;
    }
    nsd_list_clear(&parts);
    nsd_sampler_close(&sampler);
    return nsd_halved(nsd_integer(integrand->graph, 1), halvings);
}

/* exp(exponent - start), in a form that does not cancel at u = 0 if that is where they agree. */
static nsd_expr relative_exponential(nsd_expr exponent, nsd_expr start)
{
    nsd_expr u = nsd_variable(exponent->graph, 0);
    return nsd_exp(nsd_mul(u, nsd_cancel_false_poles(nsd_div(nsd_sub(exponent, start), u), 0)));
}

static nsd_expr start_of(nsd_expr e)
{
    nsd_expr zero = nsd_integer(e->graph, 0);
    nsd_expr start = nsd_at(e, 0, zero);
    return nsd_is_undefined(start) || !nsd_constant_is_finite(start) ? zero : start;
}

/* The integrand of one side in u, over the oscillator of the fold's phase, and over exp(start). */
static nsd_expr half_of_fold(const side *half, const nsd_chart *fold, nsd_expr start, nsd_expr omega)
{
    nsd_expr amplitude = along(half, half->chart->amplitude);
    nsd_expr own = nsd_exponent_of(amplitude);
    nsd_expr wave = nsd_mul(nsd_mul(nsd_imaginary_unit(omega->graph), omega),
                            nsd_sub(along(half, half->chart->phase), fold->phase));
    nsd_expr factors[] = {amplitude, nsd_exp(nsd_neg(own)), relative_exponential(nsd_add(own, wave), start),
                          goes_up(half) ? half->step : nsd_neg(half->step)};
    return nsd_product(omega->graph, factors, 4);
}

/* Takes away the residue where that is proved to be zero but does not look it, as with complex constants. */
static nsd_expr without_residue(nsd_expr sum)
{
    nsd_expr u = nsd_variable(sum->graph, 0);
    const nsd_leading leading = nsd_find_leading(sum, 0);
    nsd_expr residue = nsd_at(leading.rest, 0, nsd_integer(sum->graph, 0));
    if (!nsd_ratio_is(leading.power, -1) || !nsd_constant_is_finite(residue))
        return sum;
    const nsd_parts parts = nsd_parts_of(residue);
    return nsd_fractions_cancel(residue) || (nsd_fractions_cancel(parts.re) && nsd_fractions_cancel(parts.im))
               ? nsd_sub(sum, nsd_div(residue, u))
               : sum;
}

/* In u, and with its phase at the pole alone. That side has the step 1 or -1. Its range is still to be set.
 */
static nsd_chart first_side_of(const side halves[2])
{
    nsd_graph *graph = halves->pole->graph;
    nsd_chart chart = *halves[0].chart;
    nsd_chart_change(&chart, 0, parameter_of(&halves[0], nsd_variable(graph, 0)), nsd_integer(graph, 1),
                     nsd_integer(graph, 0), NULL);
    chart.phase = start_of(chart.phase);
    return chart;
}

static nsd_chart fold_of(const side halves[2], nsd_expr omega)
{
    nsd_expr u = nsd_variable(omega->graph, 0);
    nsd_chart fold = first_side_of(halves);
    nsd_expr start = start_of(nsd_exponent_of(fold.amplitude));
    fold.amplitude =
        nsd_mul(nsd_exp(start), without_residue(nsd_add(half_of_fold(&halves[0], &fold, start, omega),
                                                        half_of_fold(&halves[1], &fold, start, omega))));
    if (halves[1].chart->other_waves != NULL)
        fold.other_waves = nsd_add(fold.other_waves, nsd_mul(along(&halves[1], halves[1].chart->other_waves),
                                                             nsd_abs(halves[1].step)));
    fold.mirror = halves[1].chart->patch;
    fold.mirrored = parameter_of(&halves[1], nsd_div(nsd_sub(u, halves[0].pole), halves[0].step));
    return fold;
}

/* True if the second side is the first one's formula at -u, and that is made of holomorphic functions. */
static bool is_one_function(const side halves[2])
{
    nsd_expr back = nsd_neg(nsd_variable(halves->pole->graph, 0));
    nsd_expr amplitude = along(&halves[0], halves[0].chart->amplitude);
    nsd_expr phase = along(&halves[0], halves[0].chart->phase);
    nsd_expr other = nsd_mul(along(&halves[1], halves[1].chart->amplitude), nsd_abs(halves[1].step));
    return nsd_is_analytic(amplitude) && nsd_is_analytic(phase) &&
           nsd_vanishes(nsd_sub(nsd_at(amplitude, 0, back), other)) &&
           nsd_vanishes(nsd_sub(nsd_at(phase, 0, back), along(&halves[1], halves[1].chart->phase)));
}

/* How often the fold's width must be halved before `regular` has a finite ball on its range, or on the square
   about that; or -1. */
static long halvings_until_finite(const nsd_chart *fold, nsd_expr regular, int variable, bool on_square)
{
    nsd_sampler sampler = {0};
    nsd_bound width = up_ball(nsd_sampler_value(&sampler, fold->upper[variable], SQUARE_BITS));
    long halvings = 0;
    for (; halvings < MAX_SHRINKING; halvings++, width = bound_shift(width, -1)) {
        acb_zero(sampler.point);
        if (on_square)
            acb_add_error_mag(sampler.point, &width);
        else
            arb_add_error_mag(acb_realref(sampler.point), &width);
        if (acb_is_finite(nsd_sampler_value(&sampler, regular, SQUARE_BITS)))
            break;
    }
    nsd_sampler_close(&sampler);
    return halvings < MAX_SHRINKING ? halvings : -1;
}

static long halvings_for_square(const nsd_chart *fold, nsd_expr regular, int variable)
{
    return halvings_until_finite(fold, regular, variable, true);
}

static long halvings_for_range(const nsd_chart *fold, nsd_expr regular, int variable)
{
    return halvings_until_finite(fold, regular, variable, false);
}

static nsd_expr without_caller_rule(nsd_rewriter *self, nsd_expr e)
{
    return e->operation == NSD_CALLER ? nsd_integer(e->graph, 1) : nsd_rewrite_operands(self, e);
}

/* Lemma "principal value". A fold would cancel any other odd singularity within its width too. Narrows it
   until one side is proved to have none, or returns false. */
static bool keep_off_other_poles(nsd_chart *fold, const side halves[2], int rounds)
{
    nsd_expr u = nsd_variable(fold->phase->graph, 0);
    nsd_expr own = nsd_rewrite_with(without_caller_rule, NULL, along(&halves[0], halves[0].chart->amplitude));
    nsd_chart regular = *fold;
    regular.amplitude = nsd_cancel_false_poles(nsd_mul(u, own), 0);
    regular.phase = along(&halves[0], halves[0].chart->phase);
    regular.guards = nsd_integer(u->graph, 1);
    nsd_chart turned = regular;
    nsd_choose_branches(&turned);
    for (int form = 0; form < 2; form++) {
        const nsd_chart *chart = form == 0 ? &regular : &turned;
        const nsd_expr parts[] = {chart->amplitude, chart->phase, chart->guards};
        long most = 0;
        for (int k = 0; k < 3 && most >= 0; k++) {
            const long halvings = nsd_chart_ask(halvings_for_range, fold, parts[k], 0);
            most = halvings < 0 ? -1 : FLINT_MAX(most, halvings);
        }
        if (most >= 0) {
            fold->upper[0] = nsd_halved(fold->upper[0], (int)most);
            /* Branches must be chosen on the very range that is proved. */
            return form == 0 || most == 0 || (rounds > 0 && keep_off_other_poles(fold, halves, rounds - 1));
        }
    }
    return false;
}

/* Lemma "detour". Some functions have no quotient in which a fold's pole could cancel. Then this sets `out`
   to the integrand on either side as one formula, with a width within which only its pole is singular. */
static bool needs_detour(nsd_chart *out, const nsd_chart *fold, const side halves[2], nsd_expr omega)
{
    nsd_expr u = nsd_variable(omega->graph, 0);
    const nsd_leading leading = nsd_find_leading(fold->amplitude, 0);
    if ((!leading.rough && leading.power.num >= 0) || !is_one_function(halves))
        return false;
    *out = first_side_of(halves);
    nsd_expr start = start_of(nsd_exponent_of(out->amplitude));
    nsd_expr regular = nsd_cancel_false_poles(nsd_mul(u, half_of_fold(&halves[0], out, start, omega)), 0);
    const long halvings =
        nsd_is_analytic(regular) ? nsd_chart_ask(halvings_for_square, fold, regular, 0) : -1;
    out->amplitude = nsd_div(nsd_mul(nsd_exp(start), regular), u);
    out->upper[0] = nsd_halved(fold->upper[0], (int)FLINT_MAX(halvings, 0));
    return halvings >= 0;
}

/* The four sides of a square about the pole, from left to right, each with half of the integrand. */
static void push_detour(nsd_charts *folds, const nsd_chart *through, nsd_expr omega)
{
    nsd_graph *graph = omega->graph;
    nsd_expr width = through->upper[0];
    nsd_expr u = nsd_variable(graph, 0);
    for (int k = 0; k < 4; k++) {
        nsd_expr apex = nsd_scale(nsd_mul(nsd_imaginary_unit(graph), width), nsd_whole(k < 2 ? 1 : -1));
        nsd_expr from = k % 2 == 0 ? nsd_neg(width) : apex;
        nsd_expr step = nsd_sub(k % 2 == 0 ? apex : width, from);
        nsd_chart edge = *through;
        nsd_chart_change(&edge, 0, nsd_add(from, nsd_mul(step, u)), step, nsd_integer(graph, 0),
                         nsd_integer(graph, 1));
        edge.amplitude = nsd_scale(edge.amplitude, (nsd_ratio){1, 2});
        nsd_expr rest = nsd_mul(edge.amplitude, nsd_oscillator(omega, edge.phase));
        edge.other_waves = edge.other_waves != NULL ? nsd_add(edge.other_waves, rest) : rest;
        edge.may_fold = edge.detours = true;
        nsd_charts_push(folds, &edge);
    }
}

/* Appends the fold or a detour, and shortens both charts by it, if that is proved to leave something of each.
 */
static void fold_sides(nsd_charts *folds, const side halves[2], nsd_expr omega)
{
    nsd_chart fold = fold_of(halves, omega);
    const nsd_expr rooms[2] = {room_of(&halves[0]), room_of(&halves[1])};
    fold.upper[0] = nsd_integer(omega->graph, 4);
    for (int k = 0; k < 2; k++)
        if (rooms[k] != NULL && nsd_looks_less(rooms[k], fold.upper[0]))
            fold.upper[0] = rooms[k];
    fold.upper[0] = nsd_chart_choose(calm_width, &fold, fold.amplitude, 0);
    nsd_chart through;
    const bool detours = needs_detour(&through, &fold, halves, omega);
    if (!detours && !keep_off_other_poles(&fold, halves, MAX_NARROWINGS))
        return;
    nsd_expr width = detours ? through.upper[0] : fold.upper[0];
    for (int k = 0; k < 2; k++)
        if (rooms[k] != NULL && nsd_constant_sign(nsd_sub(rooms[k], width)) != 1)
            return;
    for (int k = 0; k < 2; k++) {
        nsd_chart *chart = halves[k].chart;
        *(goes_up(&halves[k]) ? chart->lower : chart->upper) = parameter_of(&halves[k], width);
    }
    if (detours)
        push_detour(folds, &through, omega);
    else
        nsd_charts_push(folds, &fold);
}

static bool is_tangent(nsd_expr e)
{
    return e->function != NULL && e->function->name != NULL && strcmp(e->function->name, "tan") == 0;
}

/* A quotient shows its poles where a tangent does not. */
static nsd_expr quotient_rule(nsd_rewriter *self, nsd_expr e)
{
    e = nsd_is_constant(e) ? e : nsd_rewrite_operands(self, e);
    if (nsd_is_constant(e) || !is_tangent(e) || e->kind != NSD_REAL)
        return e;
    return nsd_div(nsd_sin(nsd_argument(e)), nsd_cos(nsd_argument(e)));
}

/* Appends the pieces between the chart's singular points. */
static void cut_at_poles(nsd_charts *pieces, const nsd_chart *chart)
{
    nsd_list critical = {0};
    nsd_list cuts = {0};
    nsd_list_critical(&critical, chart->amplitude);
    for (int k = 0; k < critical.count; k++)
        nsd_find_chart_zeros(&cuts, chart, critical.items[k], 0);
    for (int k = 0; k <= cuts.count; k++) {
        nsd_chart piece = *chart;
        piece.lower[0] = k > 0 ? cuts.items[k - 1] : chart->lower[0];
        piece.upper[0] = k < cuts.count ? cuts.items[k] : chart->upper[0];
        nsd_charts_push(pieces, &piece);
    }
    nsd_list_clear(&critical);
    nsd_list_clear(&cuts);
}

/* An end of a piece, with its offset and the velocity with which the piece leaves it. */
typedef struct {
    side half;
    nsd_expr place, velocity;
} joint;

/* Returns false unless the amplitude has a simple pole there. */
static bool find_joint(joint *out, nsd_chart *piece, bool at_upper)
{
    nsd_expr end = at_upper ? piece->upper[0] : piece->lower[0];
    if (end == NULL)
        return false;
    out->half = (side){piece, end, nsd_integer(end->graph, at_upper ? -1 : 1)};
    out->place = nsd_expand(nsd_at(piece->patch->offset[0], 0, end));
    out->velocity = nsd_mul(nsd_derivative(piece->patch->offset[0], 0), out->half.step);
    return nsd_is_constant(out->velocity) && is_simple_pole(&out->half);
}

/* The ratio of the speeds, if the two pieces leave one point in opposite directions; otherwise NULL. */
static nsd_expr straight_ratio(const joint *a, const joint *b)
{
    if (!nsd_vanishes(nsd_sub(a->place, b->place)))
        return NULL;
    nsd_expr ratio = nsd_neg(nsd_div(a->velocity, b->velocity));
    const nsd_parts parts = nsd_parts_of(ratio);
    return nsd_constant_is_finite(ratio) && nsd_vanishes(parts.im) && nsd_constant_sign(parts.re) == 1
               ? nsd_expand(parts.re)
               : NULL;
}

void nsd_fold_at_poles(nsd_charts *patches, const nsd_model *model)
{
    if (!model->principal || patches->count == 0 || patches->items->domain->dimension != 1)
        return;
    nsd_charts pieces = {0};
    for (int k = 0; k < patches->count; k++) {
        patches->items[k].principal = true;
        patches->items[k].amplitude = nsd_rewrite_with(quotient_rule, NULL, patches->items[k].amplitude);
        const nsd_chart shown = nsd_with_real_arguments(&patches->items[k]);
        cut_at_poles(&pieces, &shown);
    }
    patches->count = 0;
    joint *waiting = flint_malloc((2 * (size_t)pieces.count + 1) * sizeof *waiting);
    int count = 0;
    for (int k = 0; k < 2 * pieces.count; k++) {
        joint next;
        if (!find_joint(&next, &pieces.items[k / 2], k % 2 == 1))
            continue;
        nsd_expr ratio = NULL;
        int partner = count;
        while (ratio == NULL && partner > 0)
            ratio = straight_ratio(&waiting[--partner], &next);
        if (ratio == NULL) {
            waiting[count++] = next;
            continue;
        }
        next.half.step = nsd_mul(next.half.step, ratio);
        fold_sides(patches, (side[]){waiting[partner].half, next.half},
                   next.half.chart->unit_frequency ? nsd_integer(ratio->graph, 1) : model->omega);
        waiting[partner] = waiting[--count];
    }
    for (int k = 0; k < pieces.count; k++)
        nsd_charts_push(patches, &pieces.items[k]);
    flint_free(waiting);
    nsd_charts_clear(&pieces);
}

static bool starts_at_an_end(const nsd_chart *chart)
{
    const nsd_domain *domain = chart->domain;
    nsd_expr x = nsd_at(nsd_chart_coordinate(chart, 0), 0, chart->lower[0]);
    if (nsd_is_undefined(x) || domain->count == 0)
        return nsd_is_undefined(x) ||
               (domain->shape == NSD_ORTHANT && nsd_vanishes(nsd_sub(x, domain->centre[0])));
    int ends = 0;
    for (int k = 0; k < 2; k++) {
        nsd_expr end = domain->numbers[k == 0 ? 0 : domain->count - 1];
        ends += end != NULL && !domain->open[k] && nsd_vanishes(nsd_sub(x, end));
    }
    return ends == 1;
}

const char *nsd_pole_advice(const nsd_chart *chart, nsd_ratio power)
{
    if (chart->principal)
        return "; a principal value needs a simple pole with no other singularity at it, which the line "
               "passes straight through";
    return chart->domain->dimension == 1 && nsd_ratio_is(power, -1) && !starts_at_an_end(chart)
               ? "; for the principal value at a simple pole, give --poles principal"
               : "";
}
