#include "chart/branches.h"

#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/zeros.h"
#include "number/bound.h"

typedef struct {
    const nsd_chart *chart;
    unsigned nonnegative;
    nsd_expr guards; /* the product of a guard for each sign that was assumed */
} branch_context;

bool nsd_holds_abs(nsd_expr e)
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

static nsd_expr one_plus_power(nsd_expr a, int power)
{
    return nsd_add(nsd_integer(a->graph, 1), nsd_power(a, nsd_whole(power)));
}

nsd_expr nsd_cut_argument(nsd_expr e)
{
    if (e->operation == NSD_LOG)
        return nsd_argument(e);
    if (e->operation == NSD_ATAN)
        return one_plus_power(nsd_argument(e), 2);
    if (e->operation != NSD_TAIL || nsd_series_is_entire(nsd_series_unpack(e->index)))
        return NULL;
    return one_plus_power(nsd_argument(e), nsd_series_step(nsd_series_unpack(e->index)));
}

bool nsd_chart_clears_cut(const nsd_chart *chart, nsd_expr a)
{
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

bool nsd_starts_on_cut(const nsd_chart *chart, nsd_expr a, nsd_expr im, int variable, bool at_upper)
{
    if (!nsd_depends_on(im, variable) ||
        !nsd_vanishes_at(im, variable, at_upper ? chart->upper[variable] : chart->lower[variable]))
        return false;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr value = point + NSD_VARIABLES;
    double fractions[NSD_MAX_DIMENSION];
    nsd_spread_fractions(fractions, 1);
    fractions[variable] = at_upper ? 1 - 0x1p-50 : 0x1p-50;
    nsd_chart_point(point, chart, fractions, 256);
    nsd_evaluate_ball(value, a, point, 256);
    const bool close = arb_is_negative(acb_realref(value)) &&
                       bound_less(bound_shift(up_real(acb_imagref(value)), 8), low_real(acb_realref(value)));
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return close;
}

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

/* True if the real argument is taken to be negative all over the box; a guard will prove it. */
static bool looks_negative(const branch_context *c, nsd_expr argument)
{
    return argument->kind == NSD_REAL && !nsd_is_surely_nonnegative(argument, c->nonnegative) &&
           sign_inside(c, argument) < 0;
}

/* Later rewritings trust that no cut is met, and may cancel the function that would show it. */
static void guard_cut(branch_context *c, nsd_expr argument)
{
    if (!nsd_is_surely_nonnegative(argument, c->nonnegative))
        c->guards = nsd_mul(c->guards, nsd_guard(argument));
}

/* The imaginary part of a complex argument that leaves its cut at an end of the box, or NULL. */
static nsd_expr height_above_cut(const branch_context *c, nsd_expr a)
{
    if (a->kind != NSD_COMPLEX || nsd_is_constant(a) || nsd_chart_clears_cut(c->chart, a))
        return NULL;
    nsd_expr im = nsd_imaginary_part(a);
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
    const int sampled = sign_inside(c, im) < 0 ? -1 : 1;
    guard_cut(c, nsd_scale(im, nsd_whole(sampled)));
    return sampled;
}

/* a^power, or log(a) for a power of 0. */
static nsd_expr off_the_cut(branch_context *c, nsd_expr a, nsd_ratio power)
{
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

/* On its cut or at a branch point, it is written in logarithms, whose cuts can be turned away. */
static nsd_expr arctangent(branch_context *c, nsd_expr a)
{
    if (a->kind == NSD_REAL)
        return nsd_atan(a);
    nsd_expr cut = one_plus_power(a, 2);
    if (!looks_negative(c, cut) && height_above_cut(c, cut) == NULL && !vanishes_at_an_end(c, cut)) {
        guard_cut(c, cut);
        return nsd_atan(a);
    }
    nsd_expr i = nsd_imaginary_unit(a->graph);
    nsd_expr first = off_the_cut(c, one_plus_power(nsd_neg(nsd_mul(i, a)), 1), nsd_whole(0));
    nsd_expr second = off_the_cut(c, one_plus_power(nsd_mul(i, a), 1), nsd_whole(0));
    return nsd_scale(nsd_mul(i, nsd_sub(first, second)), (nsd_ratio){1, 2});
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
    if ((e->operation != NSD_ABS && nsd_cut_argument(e) == NULL) || nsd_holds_abs(nsd_argument(e)))
        return nsd_rewrite_operands(self, e);
    nsd_expr a = nsd_rewrite(self, nsd_argument(e));
    if (e->operation == NSD_ABS)
        return modulus(c, a);
    if (e->operation == NSD_LOG)
        return off_the_cut(c, a, nsd_whole(0));
    if (e->operation == NSD_ATAN)
        return arctangent(c, a);
    guard_cut(c, one_plus_power(a, nsd_series_step(nsd_series_unpack(e->index))));
    return nsd_rewrite_operands(self, e);
}

void nsd_choose_branches(nsd_chart *chart)
{
    branch_context c = {chart, 0, nsd_integer(chart->phase->graph, 1)};
    for (int k = 0; k < chart->domain->dimension; k++) {
        const int sign = nsd_constant_sign(chart->lower[k]);
        c.nonnegative |= sign == 0 || sign == 1 ? nsd_bit(k) : 0;
    }
    chart->amplitude = nsd_rewrite_with(branch_rule, &c, chart->amplitude);
    chart->phase = nsd_rewrite_with(branch_rule, &c, chart->phase);
    if (chart->radius != NULL)
        chart->radius = nsd_rewrite_with(branch_rule, &c, chart->radius);
    nsd_expr earlier = nsd_rewrite_with(branch_rule, &c, chart->guards);
    chart->guards = nsd_mul(earlier, c.guards);
}
