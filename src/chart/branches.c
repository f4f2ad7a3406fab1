#include "chart/branches.h"

#include "chart/sampler.h"
#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/inputs.h"
#include "expr/zeros.h"
#include "number/bound.h"

enum { CUT_SAMPLES = 8, STEP_SAMPLES = 12, MOST_STEPS = 20000, FARTHEST_STEP = 1000000000 };

typedef struct {
    nsd_branching piece; /* first, so that its functions find the rest */
    const nsd_chart *chart;
} branch_context;

bool nsd_holds_abs(nsd_expr e)
{
    nsd_list parts = {0};
    if (nsd_contains_trait(e, NSD_PIECEWISE))
        nsd_list_parts(&parts, e);
    bool found = false;
    for (int k = 0; k < parts.count; k++)
        found |= nsd_has_trait(parts.items[k], NSD_PIECEWISE) && !nsd_is_constant(parts.items[k]);
    nsd_list_clear(&parts);
    return found;
}

bool nsd_is_analytic(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool analytic = !nsd_contains(e, NSD_CALLER);
    for (int k = 0; k < parts.count; k++)
        analytic &= nsd_is_constant(parts.items[k]) ||
                    !nsd_has_trait(parts.items[k], NSD_PIECEWISE | NSD_IDENTITY | NSD_OF_REALS);
    nsd_list_clear(&parts);
    return analytic;
}

nsd_expr nsd_cut_argument(nsd_expr e)
{
    return e->function != NULL && e->function->cut != NULL ? e->function->cut(nsd_argument(e)) : NULL;
}

void nsd_list_cuts(nsd_list *cuts, nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    for (int j = 0; j < parts.count; j++) {
        nsd_expr part = parts.items[j];
        for (int k = 0; k < (part->function != NULL ? 1 : part->count); k++) {
            nsd_expr a =
                part->operands[k].exponent.den != 1 ? part->operands[k].node : nsd_cut_argument(part);
            if (a != NULL && !nsd_is_constant(a))
                nsd_list_push(cuts, a);
        }
    }
    nsd_list_clear(&parts);
}

static long clears_cut(const nsd_chart *chart, nsd_expr a, int variable)
{
    (void)variable;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr value = point + NSD_VARIABLES;
    for (int k = 0; k < chart->domain->dimension; k++) {
        nsd_constant_ball(point + k, chart->lower[k], 64);
        acb_add_ui(value, point + k, 1U << 28U, 64);
        if (chart->upper[k] != NULL)
            nsd_constant_ball(value, chart->upper[k], 64);
        arb_union(acb_realref(point + k), acb_realref(point + k), acb_realref(value), 64);
    }
    nsd_evaluate_ball(value, nsd_guard(a), point, 64);
    const bool clear = acb_is_finite(value);
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return clear;
}

bool nsd_chart_clears_cut(const nsd_chart *chart, nsd_expr a)
{
    return nsd_chart_ask(clears_cut, chart, a, -1) != 0;
}

static bool is_near_cut(acb_srcptr value, int bits)
{
    return arb_is_negative(acb_realref(value)) &&
           bound_less(bound_shift(up_real(acb_imagref(value)), bits), low_real(acb_realref(value)));
}

/* Bit 0 for the lower end of the variable, and bit 1 for the upper. */
static long ends_near_cut(const nsd_chart *chart, nsd_expr a, int variable)
{
    nsd_sampler sampler = {0};
    double fractions[NSD_MAX_DIMENSION];
    nsd_spread_fractions(fractions, 1);
    unsigned ends = 0;
    for (int end = 0; end < 2; end++) {
        fractions[variable] = end == 1 ? 1 - 0x1p-50 : 0x1p-50;
        nsd_chart_point(sampler.point, chart, fractions, 256);
        if (is_near_cut(nsd_sampler_value(&sampler, a, 256), 8))
            ends |= nsd_bit(end);
    }
    nsd_sampler_close(&sampler);
    return (long)ends;
}

bool nsd_starts_on_cut(const nsd_chart *chart, nsd_expr a, nsd_expr im, int variable, bool at_upper)
{
    return nsd_depends_on(im, variable) &&
           nsd_vanishes_at(im, variable, at_upper ? chart->upper[variable] : chart->lower[variable]) &&
           nsd_has((unsigned)nsd_chart_ask(ends_near_cut, chart, a, variable), at_upper);
}

static long comes_near_cut(const nsd_chart *chart, nsd_expr a, int variable)
{
    nsd_sampler sampler = {0};
    double fractions[NSD_MAX_DIMENSION];
    nsd_spread_fractions(fractions, 1);
    fractions[variable] = 0x1p100;
    nsd_chart_point(sampler.point, chart, fractions, 256);
    bool near = chart->upper[variable] == NULL && is_near_cut(nsd_sampler_value(&sampler, a, 256), 20);
    for (int k = 0; k <= CUT_SAMPLES && chart->domain->shape == NSD_CONTOUR && !near; k++) {
        fractions[variable] = (double)k / CUT_SAMPLES;
        nsd_chart_point(sampler.point, chart, fractions, 256);
        near = is_near_cut(nsd_sampler_value(&sampler, a, 256), 2);
    }
    nsd_sampler_close(&sampler);
    return near;
}

bool nsd_runs_beside_cut(const nsd_chart *chart, nsd_expr a)
{
    const int variable = chart->domain->shape == NSD_CONTOUR ? 0 : nsd_infinite_variable(chart);
    return variable >= 0 && nsd_depends_on(a, variable) &&
           nsd_chart_ask(comes_near_cut, chart, a, variable) != 0;
}

static long imaginary_sign(void *data)
{
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, *(nsd_expr *)data, 8);
    const int sign = arb_is_positive(acb_imagref(ball)) - arb_is_negative(acb_imagref(ball));
    acb_clear(ball);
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
    return nsd_is_constant(rest) ? (int)nsd_ask(e->graph, imaginary_sign, &rest, sizeof(nsd_expr)) : 0;
}

static int sign_inside(const nsd_branching *piece, nsd_expr e)
{
    return nsd_sign_inside(((const branch_context *)piece)->chart, e);
}

/* The floor of the greatest sample, or FARTHEST_STEP if that is far from 0 or unknown. */
static long greatest_floor(const nsd_chart *chart, nsd_expr a, int variable)
{
    (void)variable;
    const int corners = 1 << (unsigned)FLINT_MIN(chart->domain->dimension, 3);
    nsd_sampler sampler = {0};
    double greatest = -INFINITY;
    for (int choice = 0; choice < corners + STEP_SAMPLES; choice++) {
        double fractions[NSD_MAX_DIMENSION];
        nsd_spread_fractions(fractions, choice);
        for (int k = 0; k < NSD_MAX_DIMENSION && choice < corners; k++)
            fractions[k] = nsd_has((unsigned)choice, k) ? 1 - 0x1p-30 : 0x1p-30;
        nsd_chart_point(sampler.point, chart, fractions, 128);
        greatest = fmax(greatest, floor(nsd_sampler_real(&sampler, a, 128)));
    }
    nsd_sampler_close(&sampler);
    return fabs(greatest) < FARTHEST_STEP ? (long)greatest : FARTHEST_STEP;
}

static bool floors_inside(long floors[2], const nsd_branching *piece, nsd_expr a)
{
    const nsd_chart *chart = ((const branch_context *)piece)->chart;
    floors[0] = -1 - nsd_chart_ask(greatest_floor, chart, nsd_neg(a), -1);
    floors[1] = nsd_chart_ask(greatest_floor, chart, a, -1);
    return floors[0] > -FARTHEST_STEP && floors[1] < FARTHEST_STEP && floors[1] - floors[0] < MOST_STEPS;
}

/* True if the real argument is taken to be negative all over the box; a guard will prove it. */
static bool looks_negative(const branch_context *c, nsd_expr argument)
{
    return argument->kind == NSD_REAL && !nsd_is_surely_nonnegative(argument, c->piece.nonnegative) &&
           nsd_sign_inside(c->chart, argument) < 0;
}

/* Later rewritings trust that no cut is met, and may cancel the function that would show it. */
static void guard_cut(branch_context *c, nsd_expr argument)
{
    if (!nsd_is_surely_nonnegative(argument, c->piece.nonnegative))
        c->piece.guards = nsd_mul(c->piece.guards, nsd_guard(argument));
}

/* The imaginary part of a complex argument that runs beside its cut, or leaves it at an end of the box; or
 * NULL. */
static nsd_expr height_above_cut(const branch_context *c, nsd_expr a)
{
    if (a->kind != NSD_COMPLEX || nsd_is_constant(a))
        return NULL;
    const bool beside = nsd_runs_beside_cut(c->chart, a);
    if (!beside && nsd_chart_clears_cut(c->chart, a))
        return NULL;
    nsd_expr im = nsd_imaginary_part(a);
    if (beside && !nsd_is_undefined(im) && !nsd_vanishes(im))
        return im;
    for (int k = 0; k < c->chart->domain->dimension; k++)
        if (nsd_is_zero(c->chart->lower[k]) && nsd_starts_on_cut(c->chart, a, im, k, false))
            return im;
    return NULL;
}

/* By how many right angles to turn an argument back, to keep it far from the cut. */
static int choose_turns(branch_context *c, nsd_expr a)
{
    if (looks_negative(c, a))
        return 2;
    const int known = constant_imaginary_sign(a);
    nsd_expr im = known == 0 ? height_above_cut(c, a) : NULL;
    if (im == NULL)
        return known;
    const int sampled = nsd_sign_inside(c->chart, im) < 0 ? -1 : 1;
    guard_cut(c, nsd_scale(im, nsd_whole(sampled)));
    return sampled;
}

/* a^power, or log(a) for a power of 0. */
static nsd_expr off_the_cut(nsd_branching *piece, nsd_expr a, nsd_ratio power)
{
    branch_context *c = (branch_context *)piece;
    nsd_expr i = nsd_imaginary_unit(a->graph);
    const int turns = choose_turns(c, a);
    nsd_expr angle = nsd_scale(nsd_mul(i, nsd_pi(a->graph)), nsd_ratio_of(turns, 2));
    a = nsd_mul(a, nsd_power(i, nsd_whole(-turns)));
    guard_cut(c, a);
    return power.num == 0 ? nsd_add(nsd_log(a), angle)
                          : nsd_mul(nsd_power(a, power), nsd_exp(nsd_scale(angle, power)));
}

static bool vanishes_at_an_end(const branch_context *c, nsd_expr e)
{
    bool found = false;
    for (int k = 0; k < c->chart->domain->dimension && !found; k++)
        found = nsd_is_zero(c->chart->lower[k]) && nsd_depends_on(e, k) &&
                nsd_vanishes_at(e, k, c->chart->lower[k]);
    return found;
}

static bool seems_to_meet_cut(const branch_context *c, nsd_expr cut)
{
    return looks_negative(c, cut) || height_above_cut(c, cut) != NULL || vanishes_at_an_end(c, cut);
}

static nsd_expr product_branches(nsd_rewriter *self, nsd_expr e)
{
    nsd_list factors = {0};
    for (int k = 0; k < e->count; k++) {
        const nsd_operand *factor = &e->operands[k];
        nsd_expr a = nsd_rewrite(self, factor->node);
        nsd_list_push(&factors, factor->exponent.den == 1 || nsd_holds_abs(factor->node)
                                    ? nsd_power(a, factor->exponent)
                                    : off_the_cut(self->data, a, factor->exponent));
    }
    nsd_expr result = nsd_product(e->graph, factors.items, factors.count);
    nsd_list_clear(&factors);
    return result;
}

/* Each test is of the rewritten argument, whose kind the guards make true. */
static nsd_expr branch_rule(nsd_rewriter *self, nsd_expr e)
{
    branch_context *c = self->data;
    if (e->count == 0 || (nsd_is_constant(e) && nsd_constant_is_finite(e)))
        return e;
    if (e->operation == NSD_PRODUCT)
        return product_branches(self, e);
    const nsd_function *f = e->function;
    const bool piecewise = nsd_has_trait(e, NSD_PIECEWISE);
    if (f == NULL || (!piecewise && f->cut == NULL) || nsd_holds_abs(nsd_argument(e)))
        return nsd_rewrite_operands(self, e);
    nsd_expr a = nsd_rewrite(self, nsd_argument(e));
    if (piecewise)
        return f->on_piece(&c->piece, e, a);
    if (e->operation == NSD_LOG)
        return off_the_cut(&c->piece, a, nsd_whole(0));
    if (nsd_may_meet_cut(f, a)) {
        nsd_expr cut = f->cut(a);
        /* On its cut or at a branch point, it is written in functions whose cuts can be turned away. */
        if (f->on_piece != NULL && seems_to_meet_cut(c, cut))
            return f->on_piece(&c->piece, e, a);
        guard_cut(c, cut);
    }
    return nsd_rewrite_operands(self, e);
}

static branch_context context_for(const nsd_chart *chart)
{
    branch_context c = {{0, nsd_integer(chart->phase->graph, 1), sign_inside, floors_inside, off_the_cut},
                        chart};
    for (int k = 0; k < chart->domain->dimension; k++) {
        const int sign = nsd_constant_sign(chart->lower[k]);
        c.piece.nonnegative |= sign == 0 || sign == 1 ? nsd_bit(k) : 0;
    }
    return c;
}

nsd_expr nsd_far_form(nsd_chart *chart, nsd_expr e)
{
    branch_context c = context_for(chart);
    nsd_expr form = nsd_rewrite_with(branch_rule, &c, e->function->far_form(&c.piece, e));
    chart->guards = nsd_mul(chart->guards, c.piece.guards);
    return form;
}

void nsd_choose_branches(nsd_chart *chart)
{
    branch_context c = context_for(chart);
    chart->amplitude = nsd_rewrite_with(branch_rule, &c, chart->amplitude);
    chart->phase = nsd_rewrite_with(branch_rule, &c, chart->phase);
    if (chart->radius != NULL)
        chart->radius = nsd_rewrite_with(branch_rule, &c, chart->radius);
    nsd_expr earlier = nsd_rewrite_with(branch_rule, &c, chart->guards);
    chart->guards = nsd_mul(earlier, c.piece.guards);
}
