#include "proof/tail.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "proof/growth.h"

/* The discs of an escape have the radius 2^-this times their distance from the origin. */
enum { OPENING_BITS = 10 };

static bool is_not_negative(nsd_expr constant)
{
    return nsd_constant_sign(constant) == 0 || nsd_constant_sign(constant) == 1;
}

/* The variable that stands for u log u, for another variable u: lemma "corner". */
static int spare_for(const nsd_claim *claim, int k)
{
    return claim->frame->region.chart->domain->dimension + k;
}

static bool has_logarithm(const nsd_claim *claim, int k)
{
    const nsd_region *region = &claim->frame->region;
    return nsd_has(region->chart->rough & nsd_claim_variables(claim), k) &&
           spare_for(claim, k) < NSD_MAX_DIMENSION && is_not_negative(region->spans[k].lower);
}

static nsd_expr logarithm_rule(nsd_rewriter *self, nsd_expr e)
{
    const nsd_claim *claim = self->data;
    nsd_expr u = e->operation == NSD_LOG ? nsd_argument(e) : e;
    if (u == e || u->operation != NSD_VARIABLE || !has_logarithm(claim, u->index))
        return nsd_rewrite_operands(self, e);
    return nsd_div(nsd_variable(e->graph, spare_for(claim, u->index)), u);
}

/* Where two rough ends meet, lets each power of the other variable bound its logarithms. */
static nsd_expr with_bounded_logarithms(nsd_expr amplitude, nsd_claim *claim)
{
    if ((claim->frame->region.chart->rough & nsd_claim_variables(claim)) == 0)
        return amplitude;
    nsd_expr spread = nsd_expand(nsd_rewrite_with(logarithm_rule, claim, amplitude));
    return nsd_is_zero(spread) ? amplitude : spread; /* guards must outlive what cancels */
}

/* A decay claim needs the modulus alone, and that of a root is the same on every branch. */
static nsd_expr with_roots_of_moduli(nsd_expr amplitude)
{
    nsd_list factors = {0};
    nsd_list_factors(&factors, amplitude);
    for (int k = 0; k < factors.count; k++) {
        nsd_expr e = factors.items[k];
        if (e->operation == NSD_PRODUCT && e->count == 1 && e->operands[0].exponent.den != 1)
            factors.items[k] = nsd_power(nsd_abs(nsd_argument(e)), e->operands[0].exponent);
    }
    amplitude = nsd_product(amplitude->graph, factors.items, factors.count);
    nsd_list_clear(&factors);
    return amplitude;
}

static void place_others(acb_ptr point, const nsd_claim *claim, const nsd_piece *piece)
{
    const nsd_frame *frame = claim->frame;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(nsd_claim_variables(claim), k))
            continue;
        acb_set_d(point + k, (piece->from[k] + piece->to[k]) / 2);
        mag_set_d(arb_radref(acb_realref(point + k)), (piece->to[k] - piece->from[k]) / 2);
        acb_mul(point + k, point + k, frame->width[k].ball, frame->bits);
        acb_add(point + k, point + k, frame->origin[k].ball, frame->bits);
        if (!has_logarithm(claim, k))
            continue;
        const nsd_bound most = up_add(up_of(0.37), up_mul(up_ball(point + k), up_ball(point + k)));
        acb_zero(point + spare_for(claim, k));
        arb_add_error_mag(acb_realref(point + spare_for(claim, k)), &most);
    }
}

static unsigned signs_of_others(const nsd_claim *claim)
{
    unsigned signs = 0;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        const nsd_real_span *span = &claim->frame->region.spans[k];
        if (!nsd_has(nsd_claim_variables(claim), k) || !is_not_negative(span->lower))
            continue;
        signs |= nsd_bit(k);
        if (is_not_negative(nsd_sub(nsd_scale(nsd_pi(span->upper->graph), (nsd_ratio){1, 2}), span->upper)))
            signs |= nsd_bit(NSD_ACUTE + k);
    }
    return signs;
}

void nsd_tail_prepare(nsd_claim *claim, bool stub)
{
    const nsd_region *region = &claim->frame->region;
    const int k = claim->variable;
    nsd_expr amplitude =
        with_bounded_logarithms(nsd_region_regular_part(region, nsd_claim_variables(claim)), claim);
    nsd_expr phase = region->phase;
    claim->stub = stub;
    if (claim->kind == NSD_CLAIM_DECAY && region->chart->kinked)
        amplitude = with_roots_of_moduli(amplitude);
    if (stub) {
        nsd_expr inverse = nsd_power(nsd_variable(phase->graph, k), nsd_whole(-1));
        amplitude = nsd_mul(nsd_at(amplitude, k, inverse), nsd_power(inverse, nsd_whole(2)));
        phase = nsd_at(phase, k, inverse);
    }
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    const nsd_piece whole = nsd_whole_piece();
    place_others(point, claim, &whole);
    acb_set_d(point + k, 1e30);
    claim->amplitude = nsd_balance(amplitude, k, point);
    if (nsd_is_zero(claim->amplitude) && nsd_contains(amplitude, NSD_GUARD))
        claim->amplitude = amplitude; /* guards must outlive what cancels */
    /* A kinked chart has no guards, so only a form of its own phase shows that to be real and defined. */
    if (region->chart->kinked)
        claim->phase = phase;
    else
        claim->phase =
            claim->kind == NSD_CLAIM_DECAY && nsd_is_surely_real(phase) ? NULL : nsd_balance(phase, k, point);
    if (claim->kind == NSD_CLAIM_ESCAPE)
        claim->slope = nsd_balance(nsd_derivative(phase, k), k, point);
    _acb_vec_clear(point, NSD_VARIABLES);
}

bool nsd_tail_is_attached(const nsd_claim *claim)
{
    const nsd_real_span *span = &claim->frame->region.spans[claim->variable];
    if (claim->kind == NSD_CLAIM_DECAY)
        return claim->stub ? nsd_constant_sign(span->lower) == 0 : span->open;
    return span->open &&
           nsd_constant_sign(nsd_sub(span->upper, nsd_power_of_two(span->upper->graph, claim->start))) == 0;
}

/* Lemma "decay". */
static nsd_bound decay_bound(nsd_growth_context *context, const nsd_claim *claim)
{
    const nsd_growth *f = nsd_growth_of(context, claim->amplitude);
    if (acb_is_zero(f->factor))
        return NSD_ZERO;
    nsd_ratio spare = nsd_ratio_sub(nsd_whole(-1), f->power);
    if (f->logs.num > 0)
        spare = nsd_ratio_mul(spare, (nsd_ratio){7, 8});
    const nsd_bound size = nsd_growth_below(context, f, nsd_ratio_sub(nsd_whole(-1), spare));
    return up_div(bound_shift(size, claim->start), low_ratio(spare));
}

/* Lemma "escape". */
static nsd_bound escape_bound(nsd_growth_context *context, const nsd_claim *claim, const nsd_setting *setting)
{
    const nsd_growth *slope = nsd_growth_of(context, claim->slope);
    const nsd_growth *f = nsd_growth_of(context, claim->amplitude);
    const nsd_ratio order = nsd_ratio_add(slope->power, nsd_whole(1));
    const nsd_ratio power = f->logs.num > 0 ? nsd_ratio_add(f->power, (nsd_ratio){1, 1024}) : f->power;
    const bool undamped = nsd_has(claim->frame->region.chart->undamped, claim->variable);
    if (!acb_is_finite(slope->factor) || slope->logs.num < 0 || bound_less(NSD_ZERO, slope->swell) ||
        order.num <= 0 || power.den == 0 || (undamped && nsd_ratio_cmp(power, slope->power) >= 0) ||
        (slope->power.num < 0 && bound_less(NSD_ZERO, f->swell)))
        return NSD_INFINITY;
    const nsd_bound least = low_ball(slope->factor);
    const nsd_bound rise = up_div(up_of(claim->parameter), setting->low);
    if (!bound_less(rise, bound_shift(least, claim->start - OPENING_BITS)))
        return NSD_INFINITY;
    const nsd_bound folds =
        low_mul(low_of(claim->parameter), low_sub(NSD_ONE, up_div(f->swell, low_mul(setting->low, least))));
    const nsd_ratio spread = nsd_ratio_add(power, nsd_whole(1));
    const nsd_bound decay = low_sub(low_mul(folds, low_ratio(order)),
                                    spread.num > 0 || spread.den == 0 ? up_ratio(spread) : NSD_ZERO);
    const nsd_bound length = up_div(
        up_add(bound_shift(up_ball(slope->factor), claim->start), up_mul(rise, up_ratio(order))), least);
    return up_div(up_mul(up_mul(nsd_growth_below(context, f, power), length), up_exp_minus(folds)), decay);
}

nsd_bound nsd_tail_bound(const nsd_claim *claim, const nsd_setting *setting, const nsd_piece *piece)
{
    if (claim->start < 2 || claim->frame->region.leg_count > 0)
        return NSD_INFINITY;
    const bool escape = claim->kind == NSD_CLAIM_ESCAPE;
    nsd_growth_context context;
    nsd_growth_open(&context, claim->variable, claim->start, escape ? OPENING_BITS : 0);
    place_others(context.point, claim, piece);
    context.signs = signs_of_others(claim);
    /* A derivative can lose a singularity, so the phase itself must be holomorphic. */
    const bool regular = claim->phase == NULL || acb_is_finite(nsd_growth_of(&context, claim->phase)->factor);
    const nsd_bound bound = !regular ? NSD_INFINITY
                            : escape ? escape_bound(&context, claim, setting)
                                     : decay_bound(&context, claim);
    nsd_growth_close(&context);
    return bound;
}
