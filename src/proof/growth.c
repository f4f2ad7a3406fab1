#include "proof/growth.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "expr/members.h"

enum { PREC = 128, MAX_POWER = 100000 };

void nsd_growth_open(nsd_growth_context *context, int variable, slong start, int opening_bits)
{
    context->variable = variable;
    context->signs = 0;
    context->on_axis = opening_bits == 0;
    context->point = _acb_vec_init(NSD_VARIABLES);
    acb_ptr z = context->point + variable;
    acb_one(z);
    if (!context->on_axis) {
        const nsd_bound opening = bound_shift(NSD_ONE, -opening_bits);
        acb_add_error_mag(z, &opening);
    }
    acb_mul_2exp_si(z, z, start);
    arb_init(context->log_start);
    arb_const_log2(context->log_start, PREC);
    arb_mul_si(context->log_start, context->log_start, start, PREC);
    nsd_memo_init(&context->memo);
}

void nsd_growth_close(nsd_growth_context *context)
{
    for (int k = 0; k < context->memo.capacity; k++)
        if (context->memo.entries[k].key != NULL) {
            nsd_growth *growth = context->memo.entries[k].value.pointer;
            acb_clear(growth->factor);
            flint_free(growth);
        }
    nsd_memo_clear(&context->memo);
    arb_clear(context->log_start);
    _acb_vec_clear(context->point, NSD_VARIABLES);
}

static bool is_known(const nsd_growth *g)
{
    return acb_is_finite(g->factor) && g->power.den != 0 && g->logs.den != 0 && bound_is_finite(g->swell);
}

static bool swells(const nsd_growth *g)
{
    return bound_less(NSD_ZERO, g->swell);
}

static int compare(const nsd_growth *g, nsd_ratio power, nsd_ratio logs)
{
    const int order = nsd_ratio_cmp(g->power, power);
    return order != 0 ? order : nsd_ratio_cmp(g->logs, logs);
}

/* out = value * [0, most]. */
static void shade(acb_t out, const acb_t value, nsd_bound most)
{
    arb_t range;
    arb_init(range);
    const nsd_bound half = bound_shift(most, -1);
    arf_set_mag(arb_midref(range), &half);
    mag_set(arb_radref(range), &half);
    acb_mul_arb(out, value, range, PREC);
    if (!bound_is_finite(most))
        acb_indeterminate(out);
    arb_clear(range);
}

/* The factor that goes with a higher order of growth. */
static void factor_at(acb_t out, const nsd_growth_context *context, const nsd_growth *g, nsd_ratio power,
                      nsd_ratio logs)
{
    const int order = is_known(g) && power.den != 0 ? compare(g, power, logs) : 1;
    if (order >= 0) {
        acb_set(out, g->factor);
        if (order > 0)
            acb_indeterminate(out);
        return;
    }
    const nsd_ratio excess = nsd_ratio_sub(g->logs, logs);
    nsd_bound most = excess.den == 0 ? NSD_INFINITY : NSD_ONE;
    if (excess.num > 0) {
        const nsd_bound gap =
            low_mul(low_ratio(nsd_ratio_sub(power, g->power)), low_real(context->log_start));
        most = up_pow(bound_max(NSD_ONE, up_div(up_ratio(excess), gap)), excess);
    }
    shade(out, g->factor, most);
}

nsd_bound nsd_growth_below(const nsd_growth_context *context, const nsd_growth *growth, nsd_ratio power)
{
    acb_t factor;
    acb_init(factor);
    factor_at(factor, context, growth, power, nsd_whole(0));
    const nsd_bound most = acb_is_finite(factor) ? up_ball(factor) : NSD_INFINITY;
    acb_clear(factor);
    return most;
}

/* Every value of at most that modulus. */
static void set_size(nsd_growth *out, nsd_bound size, bool real)
{
    acb_zero(out->factor);
    arb_add_error_mag(acb_realref(out->factor), &size);
    if (!real)
        arb_add_error_mag(acb_imagref(out->factor), &size);
}

static void over_common_divisor(nsd_growth *out, nsd_growth_context *context, nsd_expr e);

static void of_sum(nsd_growth *out, nsd_growth_context *context, nsd_expr e)
{
    nsd_list terms = {0};
    if (!fmpq_is_zero(&e->value))
        nsd_list_push(&terms, nsd_integer(e->graph, 1));
    const int first = terms.count;
    for (int k = 0; k < e->count; k++)
        nsd_list_push(&terms, e->operands[k].node);
    for (int k = 0; k < terms.count; k++) {
        const nsd_growth *g = nsd_growth_of(context, terms.items[k]);
        if (k == 0 || compare(g, out->power, out->logs) > 0) {
            out->power = g->power;
            out->logs = g->logs;
        }
        out->swell = bound_max(out->swell, g->swell);
    }
    acb_ptr work = _acb_vec_init(2);
    nsd_bound size = NSD_ZERO;
    for (int k = 0; k < terms.count; k++) {
        factor_at(work, context, nsd_growth_of(context, terms.items[k]), out->power, out->logs);
        acb_set_fmpq(work + 1, k < first ? &e->value : &e->operands[k - first].coefficient, PREC);
        acb_mul(work, work, work + 1, PREC);
        acb_add(out->factor, out->factor, work, PREC);
        size = up_add(size, acb_is_finite(work) ? up_ball(work) : NSD_INFINITY);
    }
    if (swells(out))
        set_size(out, size, false);
    _acb_vec_clear(work, 2);
    nsd_list_clear(&terms);
    over_common_divisor(out, context, e);
}

static bool of_gammas(nsd_growth *out, nsd_growth_context *context, nsd_expr e);

static void of_product(nsd_growth *out, nsd_growth_context *context, nsd_expr e)
{
    if (of_gammas(out, context, e))
        return;
    acb_t power;
    acb_init(power);
    acb_one(out->factor);
    bool known = true;
    for (int k = 0; k < e->count && known; k++) {
        const nsd_growth *g = nsd_growth_of(context, e->operands[k].node);
        const nsd_ratio p = e->operands[k].exponent;
        nsd_ball_power(power, g->factor, p, PREC);
        if (!acb_is_finite(power) && p.num > 0 && is_known(g) && context->on_axis &&
            nsd_is_surely_nonnegative(e->operands[k].node, context->signs)) {
            acb_one(power);
            shade(power, power, up_pow(up_ball(g->factor), p));
        }
        known = is_known(g) && acb_is_finite(power) && (!swells(g) || (p.den == 1 && p.num > 0));
        acb_mul(out->factor, out->factor, power, PREC);
        out->power = nsd_ratio_add(out->power, nsd_ratio_mul(g->power, p));
        out->logs = nsd_ratio_add(out->logs, nsd_ratio_mul(g->logs, p));
        if (swells(g))
            out->swell = up_add(out->swell, up_mul(g->swell, up_ratio(p)));
    }
    if (!known)
        acb_indeterminate(out->factor);
    acb_clear(power);
}

static void of_logarithm(nsd_growth *out, const nsd_growth_context *context, nsd_expr e, const nsd_growth *a)
{
    nsd_ball_function(out->factor, e, a->factor, PREC);
    if (compare(a, nsd_whole(0), nsd_whole(0)) == 0)
        return;
    acb_ptr work = _acb_vec_init(2);
    nsd_ratio_ball(acb_realref(work), a->power, PREC);
    acb_mul_arb(work, work, context->log_start, PREC);
    acb_sub(out->factor, out->factor, work, PREC);
    shade(out->factor, out->factor, NSD_ONE);
    acb_add(out->factor, out->factor, work, PREC);
    nsd_ratio_ball(acb_realref(work + 1), a->logs, PREC);
    shade(work + 1, work + 1, up_of(0.37));
    acb_add(out->factor, out->factor, work + 1, PREC);
    out->logs = nsd_whole(1);
    _acb_vec_clear(work, 2);
}

/* The rate b with |Im h(z)| <= b |Im z|, for an h that is real on the axis, or i times such an h. */
static nsd_bound wave_rate(nsd_growth_context *context, nsd_expr h)
{
    const nsd_growth *value = nsd_growth_of(context, h);
    if (!is_known(value) || swells(value))
        return NSD_INFINITY;
    if (context->on_axis)
        return NSD_ZERO;
    const nsd_growth *slope = nsd_growth_of(context, nsd_derivative(h, context->variable));
    return swells(slope) ? NSD_INFINITY : nsd_growth_below(context, slope, nsd_whole(0));
}

/* exp(a), for an argument that is bounded, falls like a power, or grows like a logarithm. */
static void of_plain_exponential(nsd_growth *out, const nsd_growth_context *context, const nsd_growth *a)
{
    factor_at(out->factor, context, a, nsd_whole(0), nsd_whole(0));
    if (!is_known(a) || swells(a)) {
        acb_indeterminate(out->factor);
        return;
    }
    if (acb_is_finite(out->factor)) {
        acb_exp(out->factor, out->factor, PREC);
        return;
    }
    arb_t top;
    arb_t rate;
    arb_init(top);
    arb_init(rate);
    arb_get_ubound_arf(arb_midref(top), acb_realref(a->factor), PREC);
    if (a->power.num > 0 && a->logs.num >= 0 && arb_is_negative(top)) {
        nsd_ratio_ball(rate, a->power, PREC);
        arb_mul(rate, rate, top, PREC);
    } else if (compare(a, nsd_whole(0), nsd_whole(1)) == 0) {
        arb_div(rate, top, context->log_start, PREC);
    } else {
        arb_indeterminate(rate);
    }
    arb_mul_2exp_si(rate, rate, 10);
    arb_get_ubound_arf(arb_midref(rate), rate, PREC);
    const double power = ceil(arf_get_d(arb_midref(rate), ARF_RND_CEIL));
    if (arb_is_finite(rate) && power < 1024.0 * MAX_POWER) {
        out->power =
            power < -1024.0 * MAX_POWER ? nsd_whole(-MAX_POWER) : nsd_ratio_of((long long)power, 1024);
        arb_exp(top, top, PREC);
        set_size(out, arb_is_finite(top) ? up_real(top) : NSD_INFINITY,
                 context->on_axis && acb_is_real(a->factor));
    }
    arb_clear(top);
    arb_clear(rate);
}

/* The terms but those like -c u^p with c >= 0, whose real part is never positive in the sector. */
static nsd_expr without_damping(nsd_growth_context *context, nsd_expr argument)
{
    nsd_expr u = nsd_variable(argument->graph, context->variable);
    nsd_list terms = {0};
    nsd_list_terms(&terms, argument);
    for (int k = 0; k < terms.count; k++) {
        const nsd_ratio power = nsd_explicit_power(terms.items[k], context->variable);
        nsd_expr rate = nsd_neg(nsd_div(terms.items[k], nsd_power(u, power)));
        if (power.num > 0 && power.num <= 1000 * power.den && !nsd_depends_on(rate, context->variable) &&
            nsd_is_surely_nonnegative(rate, context->signs) && is_known(nsd_growth_of(context, rate)))
            argument = nsd_sub(argument, terms.items[k]);
    }
    nsd_list_clear(&terms);
    return argument;
}

/* On the axis, B exp(h) <= B h for real h and B < 0. Returns the argument itself otherwise. */
static nsd_expr milder_decay(nsd_growth_context *context, nsd_expr argument)
{
    nsd_expr h = nsd_exponent_of(argument);
    nsd_expr factor = nsd_mul(argument, nsd_exp(nsd_neg(h)));
    if (!context->on_axis || nsd_is_zero(h) || h->kind != NSD_REAL || factor->kind != NSD_REAL)
        return argument;
    const nsd_growth *b = nsd_growth_of(context, factor);
    return is_known(b) && !swells(b) && arb_is_negative(acb_realref(b->factor)) ? nsd_mul(factor, h)
                                                                                : argument;
}

static void of_exponential(nsd_growth *out, nsd_growth_context *context, nsd_expr argument)
{
    of_plain_exponential(out, context, nsd_growth_of(context, argument));
    if (is_known(out))
        return;
    nsd_expr wave = nsd_wave_part(argument, context->variable);
    nsd_expr rest = nsd_sub(nsd_expand(argument), wave);
    of_plain_exponential(out, context,
                         nsd_growth_of(context, nsd_is_zero(wave) ? milder_decay(context, argument) : rest));
    if (!is_known(out))
        of_plain_exponential(out, context, nsd_growth_of(context, without_damping(context, rest)));
    out->swell = wave_rate(context, wave);
    set_size(out, acb_is_finite(out->factor) ? up_ball(out->factor) : NSD_INFINITY, false);
}

static void take_form(nsd_growth *out, const nsd_growth *form)
{
    out->power = form->power;
    out->logs = form->logs;
    out->swell = form->swell;
    acb_set(out->factor, form->factor);
}

/* A sum with an exponential that divides a term of `e`, or NULL. */
static nsd_expr divisor_of_term(nsd_expr e)
{
    for (int k = 0; k < e->count; k++) {
        nsd_expr term = e->operands[k].node;
        for (int j = 0; term->operation == NSD_PRODUCT && j < term->count; j++) {
            nsd_expr factor = term->operands[j].node;
            if (nsd_ratio_is(term->operands[j].exponent, -1) && factor->operation == NSD_SUM &&
                nsd_contains(factor, NSD_EXP))
                return factor;
        }
    }
    return NULL;
}

/* Improves the form of a sum whose leading terms cancel, as those of coth u - 1 do. */
static void over_common_divisor(nsd_growth *out, nsd_growth_context *context, nsd_expr e)
{
    nsd_expr divisor =
        is_known(out) && acb_contains_zero(out->factor) && !nsd_is_scaled(e) ? divisor_of_term(e) : NULL;
    if (divisor == NULL)
        return;
    nsd_list terms = {0};
    nsd_list_terms(&terms, e);
    for (int k = 0; k < terms.count; k++)
        terms.items[k] = nsd_mul(terms.items[k], divisor);
    nsd_expr above = nsd_expand(nsd_sum(e->graph, terms.items, terms.count));
    nsd_list_clear(&terms);
    /* Another sum could lead back here. */
    if (above->operation == NSD_SUM && !nsd_is_scaled(above))
        return;
    const nsd_growth *form = nsd_growth_of(context, nsd_div(above, divisor));
    if (is_known(form) && compare(form, out->power, out->logs) < 0)
        take_form(out, form);
}

static void of_large_argument(nsd_growth *out, nsd_growth_context *context, nsd_expr e, int side)
{
    take_form(out, nsd_growth_of(context, e->function->at_infinity(nsd_argument(e), side)));
}

/* Lemmas "leading term" and "period" in docs/proofs-classical.md. */
static void of_large_member(nsd_growth *out, nsd_growth_context *context, nsd_expr e, nsd_classical f)
{
    const nsd_growth *a = nsd_growth_of(context, nsd_argument(e));
    if (f.family == &nsd_period_family && arb_is_positive(acb_realref(a->factor))) {
        take_form(out, nsd_growth_of(context, nsd_reflected_period(e)));
        return;
    }
    const nsd_ratio power = nsd_whole(f.family->beyond(out->factor, f, a->factor, PREC));
    out->power = nsd_ratio_mul(a->power, power);
    out->logs = nsd_ratio_mul(a->logs, power);
}

/* The terms of the argument that depend on the variable, if `e` is 1 / Gamma and they grow; otherwise NULL.
 */
static nsd_expr large_part_in_gamma(nsd_growth_context *context, nsd_expr e)
{
    nsd_classical f;
    if (!nsd_classical_of(&f, e) || f.family != &nsd_rgamma_family || f.order > 0 ||
        !nsd_depends_on(e, context->variable) || !is_known(nsd_growth_of(context, nsd_argument(e))))
        return NULL;
    nsd_list terms = {0};
    nsd_list_terms(&terms, nsd_expand(nsd_argument(e)));
    nsd_expr part = nsd_integer(e->graph, 0);
    for (int k = 0; k < terms.count; k++)
        if (nsd_depends_on(terms.items[k], context->variable))
            part = nsd_add(part, terms.items[k]);
    nsd_list_clear(&terms);
    const nsd_growth *g = nsd_growth_of(context, part);
    return is_known(g) && !swells(g) && g->logs.num >= 0 && compare(g, nsd_whole(0), nsd_whole(0)) > 0 ? part
                                                                                                       : NULL;
}

/* log Gamma(a) is the result plus a number in `rest`: lemma "Stirling" in docs/proofs-classical.md. */
static nsd_expr stirling_exponent(acb_t rest, nsd_growth_context *context, nsd_expr a, nsd_expr large)
{
    nsd_graph *graph = a->graph;
    nsd_expr shift = nsd_expand(nsd_sub(nsd_expand(a), large));
    acb_srcptr ball = nsd_growth_of(context, large)->factor;
    nsd_stirling_rest(rest, ball, nsd_growth_of(context, shift)->factor, PREC);
    if (nsd_depends_on(shift, context->variable))
        acb_indeterminate(rest);
    /* Along the imaginary axis the decay comes from the argument of the logarithm, which must show. */
    const int turns = large->kind != NSD_IMAGINARY
                          ? 0
                          : arb_is_positive(acb_imagref(ball)) - arb_is_negative(acb_imagref(ball));
    nsd_expr i = nsd_imaginary_unit(graph);
    nsd_expr logarithm = nsd_add(nsd_log(nsd_mul(large, nsd_power(i, nsd_whole(-turns)))),
                                 nsd_scale(nsd_mul(i, nsd_pi(graph)), nsd_ratio_of(turns, 2)));
    return nsd_expand(nsd_sub(nsd_mul(nsd_sub(a, nsd_fraction(graph, (nsd_ratio){1, 2})), logarithm), large));
}

/* A product with factors Gamma, whose exponentials join its own. False if it has none of a large argument. */
static bool of_gammas(nsd_growth *out, nsd_growth_context *context, nsd_expr e)
{
    const bool product = e->operation == NSD_PRODUCT;
    acb_ptr work = _acb_vec_init(3);
    nsd_expr rest = e;
    for (int k = 0; k < (product ? e->count : 1); k++) {
        nsd_expr factor = product ? e->operands[k].node : e;
        const nsd_ratio p = product ? e->operands[k].exponent : nsd_whole(1);
        nsd_expr large = large_part_in_gamma(context, factor);
        if (large == NULL || (p.den != 1 && !(context->on_axis && factor->kind == NSD_REAL)))
            continue;
        nsd_expr exponent = stirling_exponent(work + 1, context, nsd_argument(factor), large);
        rest = nsd_mul(nsd_mul(rest, nsd_power(factor, nsd_ratio_neg(p))),
                       nsd_exp(nsd_scale(exponent, nsd_ratio_neg(p))));
        nsd_ratio_ball(acb_realref(work + 2), p, PREC);
        acb_submul(work, work + 1, work + 2, PREC);
    }
    if (rest != e) {
        take_form(out, nsd_growth_of(context, rest));
        acb_exp(work, work, PREC);
        acb_mul(out->factor, out->factor, work, PREC);
        if (!acb_is_finite(work))
            acb_indeterminate(out->factor);
    }
    _acb_vec_clear(work, 3);
    return rest != e;
}

static void of_function(nsd_growth *out, nsd_growth_context *context, nsd_expr e)
{
    const nsd_growth *a = nsd_growth_of(context, nsd_argument(e));
    const bool large = compare(a, nsd_whole(0), nsd_whole(0)) > 0;
    nsd_classical member;
    if (!is_known(a) || swells(a)) {
        acb_indeterminate(out->factor);
    } else if (e->operation == NSD_LOG) {
        of_logarithm(out, context, e, a);
    } else if (nsd_has_trait(e, NSD_HOMOGENEOUS)) {
        out->power = a->power;
        out->logs = a->logs;
        nsd_ball_function(out->factor, e, a->factor, PREC);
    } else if (e->operation == NSD_GUARD) {
        nsd_ball_function(out->factor, e, a->factor, PREC);
    } else if (large && e->function->at_infinity != NULL && !arb_contains_zero(acb_realref(a->factor))) {
        of_large_argument(out, context, e, arb_is_positive(acb_realref(a->factor)) ? 1 : -1);
    } else if (large && a->logs.num >= 0 && e->function->beyond != NULL) {
        e->function->beyond(out->factor, e, a->factor, PREC);
    } else if (large && a->logs.num >= 0 && nsd_classical_of(&member, e) && member.family->beyond != NULL) {
        of_large_member(out, context, e, member);
    } else if (large && nsd_has_trait(e, NSD_SINUSOID) && nsd_argument(e)->kind == NSD_REAL) {
        out->swell = wave_rate(context, nsd_argument(e));
        set_size(out, NSD_ONE, context->on_axis);
    } else {
        factor_at(out->factor, context, a, nsd_whole(0), nsd_whole(0));
        nsd_ball_function(out->factor, e, out->factor, PREC);
    }
}

const nsd_growth *nsd_growth_of(nsd_growth_context *context, nsd_expr e)
{
    const nsd_memo_entry *known = nsd_memo_find(&context->memo, e);
    if (known != NULL)
        return known->value.pointer;
    nsd_growth *out = flint_calloc(1, sizeof *out);
    out->power = nsd_whole(e->operation == NSD_VARIABLE && e->index == context->variable);
    out->logs = nsd_whole(0);
    if (!nsd_depends_on(e, context->variable) || e->operation == NSD_VARIABLE)
        nsd_evaluate_ball(out->factor, e, context->point, PREC);
    else if (nsd_has_trait(e, NSD_IDENTITY))
        take_form(out, nsd_growth_of(context, nsd_argument(e)));
    else if (e->operation == NSD_SUM)
        of_sum(out, context, e);
    else if (e->operation == NSD_PRODUCT)
        of_product(out, context, e);
    else if (e->operation == NSD_EXP)
        of_exponential(out, context, nsd_argument(e));
    else if (e->function == NULL || (nsd_has_trait(e, NSD_PIECEWISE) && !context->on_axis))
        acb_indeterminate(out->factor);
    else if (!of_gammas(out, context, e))
        of_function(out, context, e);
    if (!is_known(out)) {
        acb_indeterminate(out->factor);
        out->power = out->logs = nsd_whole(0);
    }
    nsd_memo_add(&context->memo, e)->value.pointer = out;
    return out;
}
