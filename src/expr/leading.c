#include "expr/leading.h"

#include "expr/calculus.h"
#include "expr/functions.h"

enum { MAX_CANCELLED_TERMS = 12, MAX_GROWTH = 200000 };

typedef struct {
    int variable;
    nsd_expr u;
    /* A loose form may leave a zero in its rest. A tight one is needed under a root or a division. */
    nsd_rewriter loose, tight;
    nsd_leading found;
    int size_limit;
    bool both_sides; /* u may be negative, and nothing is known of the cuts */
} context;

nsd_ratio nsd_explicit_power(nsd_expr e, int variable)
{
    if (nsd_is_scaled(e))
        e = nsd_argument(e);
    if (e->operation == NSD_VARIABLE)
        return nsd_whole(e->index == variable);
    for (int k = 0; e->operation == NSD_PRODUCT && k < e->count; k++)
        if (e->operands[k].node->operation == NSD_VARIABLE && e->operands[k].node->index == variable)
            return e->operands[k].exponent;
    return nsd_whole(0);
}

typedef struct {
    nsd_ratio power;
    nsd_expr rest;
} form;

static form split(const context *c, nsd_expr e)
{
    const nsd_ratio power = nsd_explicit_power(e, c->variable);
    return (form){power, power.num == 0 ? e : nsd_mul(e, nsd_power(c->u, nsd_ratio_neg(power)))};
}

static nsd_expr join(const context *c, nsd_ratio power, nsd_expr rest)
{
    return nsd_ratio_is(power, 0) ? rest : nsd_mul(nsd_power(c->u, power), rest);
}

static void ramify(context *c, nsd_ratio power)
{
    const long long missing = nsd_ratio_of(c->found.ramification, power.den).den;
    c->found.ramification =
        missing == 0 ? NSD_RATIO_LIMIT : FLINT_MIN(c->found.ramification * missing, NSD_RATIO_LIMIT);
}

/* Loose if that shows no pole, and tight otherwise. */
static nsd_expr without_false_pole(context *c, nsd_expr e)
{
    nsd_expr loose = nsd_rewrite(&c->loose, e);
    return nsd_explicit_power(loose, c->variable).num < 0 ? nsd_rewrite(&c->tight, e) : loose;
}

static nsd_expr product_form(context *c, nsd_rewriter *self, nsd_expr e)
{
    nsd_list factors = {0};
    for (int k = 0; k < e->count; k++) {
        const nsd_ratio p = e->operands[k].exponent;
        nsd_expr whole = nsd_rewrite(p.den == 1 && p.num > 0 ? self : &c->tight, e->operands[k].node);
        const form base = c->both_sides && p.den != 1 ? (form){nsd_whole(0), whole} : split(c, whole);
        nsd_list_push(&factors, nsd_power(c->u, nsd_ratio_mul(base.power, p)));
        nsd_list_push(&factors, nsd_power(base.rest, p));
    }
    nsd_expr result = nsd_product(e->graph, factors.items, factors.count);
    nsd_list_clear(&factors);
    return result;
}

/* Terms of one power are collected, so that what multiplies it is computed once for each ray. */
static nsd_expr sum_form(context *c, nsd_expr e)
{
    if (nsd_is_scaled(e))
        return nsd_rewrite_operands(&c->loose, e);
    nsd_list terms = {0};
    nsd_list_terms(&terms, nsd_rewrite_operands(&c->loose, e));
    form *forms = flint_malloc((size_t)terms.count * sizeof *forms);
    int count = 0;
    nsd_ratio lowest = nsd_explicit_power(terms.items[0], c->variable);
    for (int k = 0; k < terms.count; k++) {
        const form next = split(c, terms.items[k]);
        int place = terms.count <= 200 ? 0 : count;
        while (place < count && nsd_ratio_cmp(forms[place].power, next.power) != 0)
            place++;
        forms[place] = place < count ? (form){next.power, nsd_add(forms[place].rest, next.rest)} : next;
        count += place == count;
        if (nsd_ratio_cmp(next.power, lowest) < 0)
            lowest = next.power;
    }
    for (int k = 0; k < count; k++) {
        const nsd_ratio excess = nsd_ratio_sub(forms[k].power, lowest);
        ramify(c, excess);
        terms.items[k] = join(c, excess, forms[k].rest);
    }
    nsd_expr result = join(c, lowest, nsd_sum(e->graph, terms.items, count));
    flint_free(forms);
    nsd_list_clear(&terms);
    return result;
}

static nsd_expr form_at_pole(const context *c, nsd_expr e, nsd_expr a)
{
    nsd_expr residue = nsd_at(split(c, a).rest, c->variable, nsd_integer(e->graph, 0));
    return e->function->at_pole(a, residue);
}

static nsd_expr function_form(context *c, nsd_expr e)
{
    if ((e->operation == NSD_LOG || e->operation == NSD_GUARD) && !c->both_sides) {
        const form a = split(c, nsd_rewrite(&c->tight, nsd_argument(e)));
        if (e->operation == NSD_GUARD)
            return nsd_guard(a.rest);
        c->found.rough |= a.power.num != 0;
        return nsd_add(nsd_scale(nsd_log(c->u), a.power), nsd_log(a.rest));
    }
    if (e->function != NULL && e->function->at_zero != NULL && !c->both_sides) {
        nsd_expr a = nsd_rewrite(&c->tight, nsd_argument(e));
        if (nsd_explicit_power(a, c->variable).num > 0)
            return nsd_rewrite(&c->loose, e->function->at_zero(e, a));
    }
    /* What tends to a limit is not holomorphic at a pole, but neither does it grow or wave. */
    const bool settles = e->function != NULL && e->function->beyond != NULL && e->function->cut != NULL;
    nsd_expr arguments[NSD_VARIABLES];
    for (int k = 0; k < e->count; k++) {
        arguments[k] = without_false_pole(c, e->operands[k].node);
        const nsd_ratio power = nsd_explicit_power(arguments[k], c->variable);
        const bool real = arguments[k]->kind == NSD_REAL;
        const bool tame = e->function != NULL && e->function->at_pole != NULL;
        nsd_expr other = tame && power.num < 0 && !c->both_sides ? form_at_pole(c, e, arguments[k]) : NULL;
        if (other != NULL)
            return nsd_rewrite(&c->loose, other);
        ramify(c, power);
        c->found.rough |= power.num < 0;
        c->found.essential |= power.num < 0 && !settles;
        c->found.wild |= power.num < 0 && (e->operation == NSD_EXP ? !real : real && !tame && !settles);
    }
    return nsd_rebuild(e, arguments);
}

static nsd_expr loose_rule(nsd_rewriter *self, nsd_expr e)
{
    context *c = self->data;
    if (!nsd_depends_on(e, c->variable) || e->operation == NSD_VARIABLE)
        return e;
    if (e->operation == NSD_PRODUCT)
        return product_form(c, self, e);
    return e->operation == NSD_SUM ? sum_form(c, e) : function_form(c, e);
}

static nsd_expr tight_rule(nsd_rewriter *self, nsd_expr e)
{
    context *c = self->data;
    if (!nsd_depends_on(e, c->variable) || e->operation == NSD_VARIABLE)
        return e;
    if (e->operation == NSD_PRODUCT)
        return product_form(c, self, e);
    if (nsd_is_scaled(e))
        return nsd_rewrite_operands(self, e);
    nsd_expr result = nsd_rewrite(&c->loose, e);
    for (int k = 0; k < MAX_CANCELLED_TERMS && nsd_graph_size(e->graph) < c->size_limit; k++) {
        const form f = split(c, result);
        if (nsd_is_zero(result) || !nsd_vanishes(nsd_at(f.rest, c->variable, nsd_integer(e->graph, 0))))
            break;
        nsd_expr quotient = (c->both_sides ? nsd_unconditional_quotient : nsd_quotient)(f.rest, c->variable);
        if (nsd_is_undefined(quotient)) {
            c->found.rough |= c->found.ramification == 1;
            break;
        }
        result = join(c, nsd_ratio_add(f.power, nsd_whole(1)), nsd_rewrite(&c->loose, quotient));
    }
    return result;
}

static nsd_leading find_leading(nsd_expr e, int variable, bool both_sides)
{
    context c;
    c.both_sides = both_sides;
    c.variable = variable;
    c.u = nsd_variable(e->graph, variable);
    c.found = (nsd_leading){.ramification = 1};
    c.size_limit = nsd_graph_size(e->graph) + MAX_GROWTH;
    c.loose.rule = loose_rule;
    c.tight.rule = tight_rule;
    c.loose.data = c.tight.data = &c;
    nsd_memo_init(&c.loose.memo);
    nsd_memo_init(&c.tight.memo);
    const form f = split(&c, without_false_pole(&c, e));
    nsd_memo_clear(&c.loose.memo);
    nsd_memo_clear(&c.tight.memo);
    c.found.power = f.power;
    c.found.rest = f.rest;
    return c.found;
}

nsd_leading nsd_find_leading(nsd_expr e, int variable)
{
    return find_leading(e, variable, false);
}

nsd_expr nsd_cancel_false_poles(nsd_expr e, int variable)
{
    const nsd_leading leading = find_leading(e, variable, true);
    return nsd_leading_product(&leading, variable);
}

static bool is_rational_in(nsd_expr e, int variable)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool rational = true;
    for (int j = 0; j < parts.count; j++) {
        nsd_expr part = parts.items[j];
        for (int k = 0; k < part->count; k++)
            if (nsd_depends_on(part->operands[k].node, variable))
                rational &= part->operation == NSD_SUM ||
                            (part->operation == NSD_PRODUCT && part->operands[k].exponent.den == 1);
    }
    nsd_list_clear(&parts);
    return rational;
}

nsd_expr nsd_with_leading_factor(nsd_expr e, int variable)
{
    if (!is_rational_in(e, variable))
        return e;
    const nsd_leading leading = nsd_find_leading(e, variable);
    return nsd_leading_product(&leading, variable);
}

nsd_expr nsd_leading_product(const nsd_leading *leading, int variable)
{
    return nsd_mul(nsd_power(nsd_variable(leading->rest->graph, variable), leading->power), leading->rest);
}
