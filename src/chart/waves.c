/* Amplitudes that oscillate themselves, or whose functions have large arguments. */
#include "chart/steps.h"

#include "chart/branches.h"
#include "chart/variation.h"
#include "chart/wave_sum.h"
#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "expr/zeros.h"

enum { MOST_WAVES = 2048, MOST_PASSINGS = 8, MOST_PIECES = 400 };

/* In radians. Next to a singularity there is no room for legs, so the halves would only be two sums for one.
 */
static const double NEAR_ANGLE = 32;

/* A function that takes its far form where the modulus of the gauge is at least `least`. */
typedef struct {
    nsd_expr function, exponent;
    nsd_expr gauge; /* NULL if it does so everywhere */
    double least;
} candidate;

typedef struct {
    nsd_wave_judge judge; /* first, so that its functions find the rest */
    nsd_chart *piece;
    candidate *candidates;
    int count;
} splitter;

/* ---- Where each function is far ---- */

/* The halves of sin(u) / u are singular at 0, and those of a slow wave on an infinite range would cancel. */
static nsd_expr gauge_of_sinusoid(const nsd_chart *chart, nsd_expr argument)
{
    nsd_expr zero = nsd_integer(argument->graph, 0);
    for (int k = 0; k < chart->domain->dimension; k++) {
        if (!nsd_depends_on(argument, k) ||
            !(chart->upper[k] == NULL ||
              (nsd_is_zero(chart->lower[k]) && nsd_is_undefined(nsd_at(chart->amplitude, k, zero)))))
            continue;
        nsd_expr start = nsd_at(argument, k, zero);
        return nsd_is_undefined(start) ? argument : nsd_collect_terms(nsd_sub(argument, start));
    }
    return NULL;
}

/* The power of two at which the function has made its first few waves. */
static double end_of_first_waves(nsd_expr e)
{
    double argument = 1;
    while (argument < NEAR_ANGLE &&
           nsd_constant_double(nsd_abs(e->function->exponent(nsd_exact_double(e->graph, argument)))) <
               NEAR_ANGLE)
        argument *= 2;
    return argument;
}

static void consider(splitter *self, const nsd_chart *chart, nsd_expr e)
{
    const nsd_extent extent = nsd_extent_of(chart);
    candidate found = {e, e->function->exponent(nsd_argument(e)), nsd_argument(e), NEAR_ANGLE};
    const unsigned behaviour = nsd_behaviour_of(&extent, found.exponent, NULL);
    if ((behaviour & (e->function->far_form != NULL ? ~0U : NSD_WAVES)) == 0)
        return;
    if (e->function->far_form == NULL)
        found.gauge = gauge_of_sinusoid(chart, found.gauge);
    else
        found.least = fmax(e->function->far_from(e), behaviour == NSD_WAVES ? end_of_first_waves(e) : 0);
    self->candidates = flint_realloc(self->candidates, (size_t)(self->count + 1) * sizeof found);
    self->candidates[self->count++] = found;
}

static void list_candidates(splitter *self, const nsd_chart *chart)
{
    nsd_list parts = {0};
    nsd_list_sinusoids(&parts, chart->amplitude);
    const int sinusoids = parts.count;
    nsd_list_parts(&parts, chart->amplitude);
    for (int k = 0; k < parts.count; k++) {
        const nsd_function *f = parts.items[k]->function;
        if (k < sinusoids || (f != NULL && f->far_form != NULL && f->exponent != NULL))
            consider(self, chart, parts.items[k]);
    }
    nsd_list_clear(&parts);
}

/* For a power of the variable the place has a formula, which serves for all values of the inputs. */
static nsd_expr where_power_passes(const nsd_chart *chart, const candidate *c, int variable)
{
    nsd_graph *graph = c->gauge->graph;
    const nsd_ratio power = nsd_explicit_power(c->gauge, variable);
    nsd_expr factor = nsd_div(c->gauge, nsd_power(nsd_variable(graph, variable), power));
    const int side = nsd_constant_sign(chart->lower[variable]);
    if (power.num == 0 || nsd_depends_on(factor, variable) || (side != 0 && side != 1))
        return NULL;
    nsd_expr middle[NSD_VARIABLES] = {NULL};
    for (int k = 0; k < chart->domain->dimension; k++)
        middle[k] = chart->upper[k] == NULL
                        ? nsd_add(chart->lower[k], nsd_integer(graph, 1))
                        : nsd_scale(nsd_add(chart->lower[k], chart->upper[k]), (nsd_ratio){1, 2});
    factor = nsd_stance_of(graph) == NSD_HOPEFUL ? nsd_at_rough_omega(factor) : factor;
    nsd_expr size = nsd_abs(nsd_substitute(factor, middle));
    if (nsd_is_undefined(size) || nsd_constant_sign(size) != 1)
        return NULL;
    return nsd_power(nsd_div(nsd_exact_double(graph, c->least), size), nsd_ratio_div(nsd_whole(1), power));
}

/* If the point lies inside, leaves the lower part in its place and appends the upper. */
static bool cut_at(nsd_charts *pieces, int index, int variable, nsd_expr point)
{
    nsd_chart rest = pieces->items[index];
    if (point == NULL || nsd_constant_sign(nsd_sub(point, rest.lower[variable])) != 1 ||
        (rest.upper[variable] != NULL && nsd_constant_sign(nsd_sub(rest.upper[variable], point)) != 1))
        return false;
    pieces->items[index].upper[variable] = rest.lower[variable] = point;
    nsd_charts_push(pieces, &rest);
    return true;
}

static void cut_piece(nsd_charts *pieces, int index, const candidate *c, int variable)
{
    nsd_expr formula = where_power_passes(&pieces->items[index], c, variable);
    if (formula != NULL) {
        (void)cut_at(pieces, index, variable, formula);
        return;
    }
    for (int passing = 0; passing < MOST_PASSINGS; passing++, index = pieces->count - 1)
        if (!cut_at(pieces, index, variable,
                    nsd_where_passing(&pieces->items[index], c->gauge, variable, c->least)))
            return;
}

static void cut_near_from_far(nsd_charts *pieces, const splitter *self)
{
    for (const candidate *c = self->candidates; c < self->candidates + self->count; c++)
        for (unsigned left = c->gauge != NULL ? c->gauge->variables : 0; left != 0; left &= left - 1)
            for (int k = pieces->count - 1; k >= 0 && pieces->count < MOST_PIECES; k--)
                cut_piece(pieces, k, c, __builtin_ctz(left));
}

static void cut_at_turnings(nsd_charts *pieces, const nsd_chart *chart)
{
    nsd_list turnings = {0};
    nsd_list_turnings(&turnings, chart->amplitude);
    for (int variable = 0; variable < chart->domain->dimension && turnings.count > 0; variable++) {
        nsd_list zeros = {0};
        for (int k = 0; k < turnings.count; k++)
            nsd_find_zeros(&zeros, turnings.items[k], variable, chart->lower[variable],
                           chart->upper[variable]);
        for (int j = 0; j < zeros.count; j++)
            for (int k = pieces->count - 1; k >= 0 && pieces->count < MOST_PIECES; k--)
                (void)cut_at(pieces, k, variable, zeros.items[j]);
        nsd_list_clear(&zeros);
    }
    nsd_list_clear(&turnings);
}

/* ---- One piece ---- */

static bool is_far(const splitter *self, nsd_expr function)
{
    const candidate *c = self->candidates;
    while (c < self->candidates + self->count && c->function != function)
        c++;
    if (c == self->candidates + self->count ||
        (c->gauge != NULL && !nsd_is_large_inside(self->piece, c->gauge, c->least)))
        return false;
    const nsd_extent extent = nsd_extent_of(self->piece);
    const unsigned behaviour = nsd_behaviour_of(&extent, c->exponent, NULL);
    return (behaviour & NSD_WAVES) != 0 ||
           (function->function->far_form != NULL && c->exponent->kind != NSD_IMAGINARY);
}

static bool takes(const nsd_wave_judge *judge, nsd_expr term)
{
    const nsd_extent extent = nsd_extent_of(((const splitter *)judge)->piece);
    return (nsd_behaviour_of(&extent, nsd_mul(nsd_imaginary_unit(term->graph), term), NULL) & NSD_WAVES) != 0;
}

static bool halves(const nsd_wave_judge *judge, nsd_expr sinusoid)
{
    return is_far((const splitter *)judge, sinusoid);
}

static int sign_inside(const nsd_wave_judge *judge, nsd_expr e)
{
    return nsd_sign_inside(((const splitter *)judge)->piece, e);
}

static nsd_expr far_rule(nsd_rewriter *self, nsd_expr e)
{
    const splitter *s = self->data;
    if (nsd_is_constant(e))
        return e;
    if (e->function != NULL && e->function->far_form != NULL && is_far(s, e))
        return nsd_far_form(s->piece, e);
    return nsd_rewrite_operands(self, e);
}

static nsd_expr limit_rule(nsd_rewriter *self, nsd_expr e)
{
    if (nsd_is_constant(e) || (e->function != NULL && e->function->from_limit == NULL))
        return e;
    return e->function != NULL ? e->function->from_limit(e) : nsd_rewrite_operands(self, e);
}

/* Where waves have met and left no phase, the leading terms of their amplitudes may cancel too. */
static nsd_expr with_limits_shown(nsd_expr amplitude)
{
    nsd_expr shown = nsd_rewrite_with(limit_rule, NULL, amplitude);
    const bool have_met = amplitude->operation == NSD_SUM && !nsd_is_scaled(amplitude);
    return shown != amplitude || have_met ? nsd_expand(shown) : amplitude;
}

static nsd_expr integrand_of(const nsd_chart *wave, nsd_expr omega)
{
    return nsd_mul(wave->amplitude,
                   nsd_oscillator(wave->unit_frequency ? nsd_integer(omega->graph, 1) : omega, wave->phase));
}

/* The audit needs all of the waves to hold against the formula. */
static void note_other_waves(nsd_chart *waves, int count, nsd_expr omega)
{
    nsd_list all = {0};
    for (int k = 0; k < count; k++)
        nsd_list_push(&all, integrand_of(&waves[k], omega));
    if (waves->other_waves != NULL)
        nsd_list_push(&all, waves->other_waves);
    nsd_expr sum = nsd_sum(omega->graph, all.items, all.count);
    for (int k = 0; k < count && count > 1; k++)
        waves[k].other_waves = nsd_sub(sum, all.items[k]);
    nsd_list_clear(&all);
}

static void split_piece(nsd_charts *out, splitter *self, nsd_expr omega)
{
    nsd_chart *piece = self->piece;
    nsd_expr far = nsd_rewrite_with(far_rule, self, piece->amplitude);
    nsd_waves waves;
    if (!nsd_find_waves(&waves, far, &self->judge)) {
        nsd_charts_push(out, piece);
        return;
    }
    for (const nsd_wave *each = waves.items; each < waves.items + waves.count; each++) {
        nsd_chart wave = *piece;
        wave.phase = nsd_add_wave(&wave.unit_frequency, piece->phase, each, omega);
        const bool is_still = nsd_is_constant(wave.phase) && nsd_infinite_variable(piece) >= 0;
        wave.amplitude = is_still ? with_limits_shown(each->amplitude) : each->amplitude;
        nsd_charts_push(out, &wave);
    }
    note_other_waves(out->items + out->count - waves.count, waves.count, omega);
    nsd_waves_clear(&waves);
}

bool nsd_split_waves(nsd_charts *out, const nsd_chart *chart, nsd_expr omega)
{
    splitter self = {.judge = {takes, halves, sign_inside, MOST_WAVES}};
    nsd_charts pieces = {0};
    const int first = out->count;
    nsd_charts_push(&pieces, chart);
    list_candidates(&self, chart);
    cut_near_from_far(&pieces, &self);
    cut_at_turnings(&pieces, chart);
    for (int k = 0; k < pieces.count; k++) {
        self.piece = &pieces.items[k];
        split_piece(out, &self, omega);
    }
    nsd_charts_clear(&pieces);
    flint_free(self.candidates);
    return out->count > first + 1 || out->items[first].amplitude != chart->amplitude;
}
