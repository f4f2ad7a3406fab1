/* The half-strip between two parallel rays: lemma "strip" in docs/proofs-contours.md. */
#include "strategy/cauchy.h"

#include "chart/branches.h"
#include "chart/sampler.h"
#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "proof/growth.h"

/* The variables: u runs out along the rays, and s from 0 to 1 across. */
enum { ALONG, ACROSS };

enum { MAX_START = 200, MAX_HALVINGS = 80, MAX_PIECES = 400 };

typedef struct {
    slong start;
    int pieces;
    bool
        in_parts; /* the exponent's real part may be written out for all s, which is slow for a high degree */
} strip;

typedef bool (*property)(const nsd_growth *form);

static bool is_known(const nsd_growth *form)
{
    return acb_is_finite(form->factor);
}

static bool is_on_the_left(const nsd_growth *form)
{
    return is_known(form) && arb_is_negative(acb_realref(form->factor)) && mag_is_zero(&form->swell);
}

static bool holds_across(strip *s, property holds, nsd_expr e, const arb_t range, int halvings)
{
    nsd_growth_context context;
    nsd_growth_open(&context, ALONG, s->start, 0);
    acb_set_arb(context.point + ACROSS, range);
    bool found = holds(nsd_growth_of(&context, e));
    nsd_growth_close(&context);
    if (found || halvings == MAX_HALVINGS || mag_is_zero(arb_radref(range)) || ++s->pieces > MAX_PIECES)
        return found;
    arb_t part;
    arb_init(part);
    arb_get_mid_arb(part, range);
    found = holds_across(s, holds, e, part, 0);
    for (int k = 0; k < 2 && found; k++) {
        arb_set(part, range);
        nsd_take_half(part, k == 1);
        found = holds_across(s, holds, e, part, halvings + 1);
    }
    arb_clear(part);
    return found;
}

static bool form_has(strip *s, property holds, nsd_expr e)
{
    arb_t range;
    arb_init(range);
    s->pieces = 0;
    bool found = true;
    /* What fails on a ray itself is not worth halving. */
    for (int k = 0; k < 2 && found; k++) {
        arb_set_si(range, k);
        found = holds_across(s, holds, e, range, 0);
    }
    arb_set_d(range, 0.5);
    mag_set_ui_2exp_si(arb_radref(range), 1, -1);
    found = found && holds_across(s, holds, e, range, 0);
    arb_clear(range);
    return found;
}

static bool has_form(strip *s, nsd_expr e)
{
    return form_has(s, is_known, e);
}

static nsd_expr balanced(const strip *s, nsd_expr e)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    acb_one(point + ALONG);
    acb_mul_2exp_si(point + ALONG, point + ALONG, s->start);
    acb_set_d(point + ACROSS, 0.5);
    e = nsd_balance(e, ALONG, point);
    _acb_vec_clear(point, NSD_VARIABLES);
    return e;
}

/* True if the real part is at most a constant plus a multiple of log u. */
static bool is_tame(strip *s, nsd_expr exponent)
{
    nsd_expr height = nsd_expand(nsd_parts_of(nsd_expand(exponent)).re);
    nsd_list terms = {0};
    nsd_list_terms(&terms, height);
    nsd_expr fixed = nsd_integer(height->graph, 0);
    for (int k = 0; k < terms.count; k++)
        if (!nsd_depends_on(terms.items[k], ALONG))
            fixed = nsd_add(fixed, terms.items[k]);
    nsd_list_clear(&terms);
    return has_form(s, fixed) && has_form(s, nsd_exp(balanced(s, nsd_sub(height, fixed))));
}

/* A ray may be level, with the height falling from it across the strip. */
static bool falls_from_ray(strip *s, nsd_expr exponent, int ray)
{
    nsd_expr slope = nsd_scale(nsd_derivative(exponent, ACROSS), nsd_whole(1 - 2 * ray));
    return form_has(s, is_on_the_left, slope) &&
           is_tame(s, nsd_at(exponent, ACROSS, nsd_integer(exponent->graph, ray)));
}

static bool exponent_is_tame(strip *s, nsd_expr exponent)
{
    nsd_list hazards = {0};
    nsd_list_hazards(&hazards, exponent);
    bool holomorphic = true;
    for (int k = 0; k < hazards.count && holomorphic; k++)
        holomorphic = has_form(s, hazards.items[k]);
    nsd_list_clear(&hazards);
    if (!holomorphic || s->in_parts)
        return holomorphic && is_tame(s, exponent);
    return form_has(s, is_on_the_left, exponent) || falls_from_ray(s, exponent, 0) ||
           falls_from_ray(s, exponent, 1);
}

static bool grows_large(nsd_expr argument)
{
    nsd_sampler sampler = {0};
    acb_set_d(sampler.point + ALONG, 0x1p200);
    const bool large = bound_less(up_of(1e9), low_ball(nsd_sampler_value(&sampler, argument, 64)));
    nsd_sampler_close(&sampler);
    return large;
}

static nsd_expr far_rule(nsd_rewriter *self, nsd_expr e)
{
    if (nsd_is_constant(e))
        return e;
    if (e->function != NULL && e->function->far_form != NULL && grows_large(nsd_argument(e)))
        return nsd_far_form(self->data, e);
    return nsd_rewrite_operands(self, e);
}

static bool term_is_tame(strip *s, nsd_expr term)
{
    nsd_expr exponent = nsd_exponent_of(term);
    return has_form(s, nsd_mul(term, nsd_exp(nsd_neg(exponent)))) && exponent_is_tame(s, exponent);
}

static bool holds_from(strip *s, nsd_expr integrand, nsd_expr start)
{
    nsd_graph *graph = integrand->graph;
    nsd_expr zero = nsd_integer(graph, 0);
    nsd_expr one = nsd_integer(graph, 1);
    const nsd_domain plane = {.shape = NSD_CONTOUR, .dimension = 2};
    nsd_chart chart = {.lower = {start, zero},
                       .upper = {NULL, one},
                       .amplitude = integrand,
                       .phase = zero,
                       .guards = one,
                       .domain = &plane};
    nsd_choose_branches(&chart);
    nsd_expr far = nsd_rewrite_with(far_rule, &chart, chart.amplitude);
    nsd_expr form = balanced(s, nsd_in_exponentials(far, ALONG, true));
    return has_form(s, balanced(s, chart.guards)) && term_is_tame(s, form);
}

nsd_expr nsd_prove_strip(nsd_expr integrand, nsd_expr from, nsd_expr to, nsd_expr direction)
{
    nsd_graph *graph = integrand->graph;
    nsd_expr across = nsd_add(from, nsd_mul(nsd_sub(to, from), nsd_variable(graph, ACROSS)));
    integrand = nsd_at(integrand, 0, nsd_add(across, nsd_mul(direction, nsd_variable(graph, ALONG))));
    for (int round = 0; round < 2; round++)
        for (strip s = {.start = 2, .in_parts = round == 1}; s.start <= MAX_START;
             s.start += 1 + s.start / 4) {
            nsd_expr start = nsd_power(nsd_integer(graph, 2), nsd_whole(s.start));
            if (holds_from(&s, integrand, start))
                return start;
        }
    return NULL;
}
