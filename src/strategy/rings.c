/* Circles about the centre, which a fan's own coordinates do not follow: lemma "rings" in docs/proofs.md.
   A fan becomes a sector, and arcs that are named by the point where they meet the boundary. The
   phase is constant along each arc. */
#include "strategy/rings.h"

#include "chart/steps.h"
#include "chart/variation.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "expr/quick.h"
#include "expr/zeros.h"
#include "problem/source.h"
#include "strategy/hole.h"

/* In radians. Below this the scout sums a few fans sooner than their many rings. */
static const double SLOW_PHASE = 24;

/* Variable 0 becomes the fraction of the arc, and variable k the angle at which the arc starts. Returns the
   reach of the sector that is left. */
static nsd_expr split_off_arcs(nsd_charts *out, const nsd_chart *chart, nsd_expr reach, int k)
{
    nsd_graph *graph = reach->graph;
    nsd_expr slope = nsd_derivative(reach, k);
    const bool rising = nsd_sign_inside(chart, slope) >= 0;
    nsd_expr start = nsd_variable(graph, k);
    nsd_expr length = nsd_sub(rising ? chart->upper[k] : chart->lower[k], start);
    nsd_expr values[NSD_VARIABLES] = {reach};
    values[k] = nsd_add(start, nsd_mul(nsd_variable(graph, 0), length));
    nsd_chart arcs = *chart;
    nsd_chart_substitute(&arcs, values, nsd_mul(slope, length));
    arcs.may_fold = true;
    nsd_charts_push(out, &arcs);
    return nsd_at(reach, k, rising ? chart->lower[k] : chart->upper[k]);
}

/* `chart` has the distance for variable 0, which runs up to `reach`. Its sectors start at `hole`. */
static void split_from(nsd_charts *out, const nsd_chart *chart, nsd_expr reach, nsd_expr hole)
{
    nsd_chart part = *chart;
    if (nsd_is_constant(reach)) {
        part.lower[0] = hole;
        part.upper[0] = reach;
        if (nsd_constant_sign(reach) != 0)
            nsd_charts_push(out, &part);
        return;
    }
    const int k = __builtin_ctz(reach->variables);
    nsd_list turns = {0};
    nsd_find_zeros(&turns, nsd_derivative(reach, k), k, chart->lower[k], chart->upper[k]);
    /* Neighbouring sectors of one reach stay together. */
    nsd_chart sector = *chart;
    part.upper[k] = turns.count > 0 ? turns.items[0] : chart->upper[k];
    nsd_expr sector_reach = split_off_arcs(out, &part, reach, k);
    for (int j = 0; j < turns.count; j++) {
        part.lower[k] = turns.items[j];
        part.upper[k] = j + 1 < turns.count ? turns.items[j + 1] : chart->upper[k];
        nsd_expr left = split_off_arcs(out, &part, reach, k);
        if (left == sector_reach)
            continue;
        sector.upper[k] = part.lower[k];
        split_from(out, &sector, sector_reach, hole);
        sector.lower[k] = part.lower[k];
        sector_reach = left;
    }
    sector.upper[k] = chart->upper[k];
    split_from(out, &sector, sector_reach, hole);
    nsd_list_clear(&turns);
}

/* The distance is positive, so a complex constant may leave its root, whose cut would stop the legs of arcs.
 */
static nsd_expr root_rule(nsd_rewriter *self, nsd_expr e)
{
    if (!nsd_depends_on(e, 0) || e->operation != NSD_PRODUCT)
        return nsd_depends_on(e, 0) ? nsd_rewrite_operands(self, e) : e;
    nsd_expr u = nsd_variable(e->graph, 0);
    nsd_expr product = nsd_integer(e->graph, 1);
    for (const nsd_operand *each = e->operands; each < e->operands + e->count; each++) {
        nsd_expr rate = each->exponent.den > 1 ? nsd_div(each->node, u) : u;
        nsd_expr factor = nsd_is_constant(rate) && rate->kind == NSD_COMPLEX
                              ? nsd_mul(nsd_power(rate, each->exponent), nsd_power(u, each->exponent))
                              : nsd_power(nsd_rewrite(self, each->node), each->exponent);
        product = nsd_mul(product, factor);
    }
    return product;
}

static void split_fan(nsd_charts *out, const nsd_chart *chart, nsd_expr hole)
{
    nsd_graph *graph = chart->phase->graph;
    nsd_expr u = nsd_variable(graph, 0);
    nsd_expr reach = nsd_div(chart->patch->distance, u);
    nsd_chart fan = *chart;
    if (!chart->patch->is_fan || chart->upper[0] != nsd_integer(graph, 1) || nsd_is_constant(reach) ||
        nsd_depends_on(reach, 0)) {
        nsd_charts_push(out, chart);
        return;
    }
    nsd_expr inverse = nsd_power(reach, nsd_whole(-1));
    nsd_chart_change(&fan, 0, nsd_mul(u, inverse), inverse, chart->lower[0], chart->upper[0]);
    if (nsd_stance_of(graph) == NSD_HOPEFUL && fan.amplitude->kind == NSD_COMPLEX)
        fan.amplitude = nsd_rewrite_with(root_rule, NULL, fan.amplitude);
    split_from(out, &fan, reach, hole);
}

void nsd_split_rings(nsd_charts *out, const nsd_chart *chart)
{
    split_fan(out, chart, chart->lower[0]);
}

/* Within a circle that misses the domain the signed sectors cancel, so the scout is spared them. */
static void cut(nsd_charts *out, const nsd_chart *chart)
{
    nsd_expr hole = chart->may_leave && nsd_stance_of(chart->phase->graph) == NSD_HOPEFUL
                        ? nsd_hole_about_centre(chart->domain)
                        : NULL;
    split_fan(out, chart, hole != NULL ? hole : chart->lower[0]);
}

static bool is_monomial(nsd_expr e)
{
    nsd_expr r = nsd_variable(e->graph, NSD_DISTANCE);
    return nsd_is_constant(nsd_div(e, nsd_power(r, nsd_explicit_power(e, NSD_DISTANCE))));
}

bool nsd_has_rings(const nsd_integrand *integrand)
{
    if ((integrand->phase->variables & ~nsd_bit(NSD_DISTANCE)) != 0)
        return false;
    nsd_list all = {0};
    nsd_list_critical(&all, integrand->amplitude);
    nsd_list_critical(&all, integrand->phase);
    nsd_list_push(&all, nsd_derivative(integrand->phase, NSD_DISTANCE));
    bool found = false;
    for (int k = 0; k < all.count && !found; k++)
        found = all.items[k]->variables == nsd_bit(NSD_DISTANCE) && !is_monomial(all.items[k]);
    nsd_list_clear(&all);
    return found;
}

/* True if no circle is a kink or a singularity, so that rings would only save oscillations. */
static bool is_smooth_across_rings(const nsd_integrand *integrand)
{
    nsd_list all = {0};
    nsd_list_critical(&all, integrand->amplitude);
    nsd_list_critical(&all, integrand->phase);
    bool smooth = true;
    for (int k = 0; k < all.count && smooth; k++)
        smooth = all.items[k]->variables != nsd_bit(NSD_DISTANCE) ||
                 nsd_is_surely_nonnegative(all.items[k], nsd_bit(NSD_DISTANCE));
    nsd_list_clear(&all);
    return smooth;
}

/* Roughly how far a bounded domain reaches from its centre; 0 for a star. */
static double reach_of(const nsd_domain *domain)
{
    const int n = domain->dimension;
    double reach = 0;
    for (int j = 0; j < domain->count && domain->shape != NSD_STAR; j++) {
        const int k = domain->shape == NSD_BOX ? j / 2 : j % n;
        const bool round = domain->shape == NSD_ELLIPSOID;
        const double offset = nsd_quick_value(domain->numbers[round ? k : j])->re.high -
                              nsd_quick_value(domain->centre[k])->re.high;
        reach = fmax(reach, fabs(offset) + (round ? nsd_quick_value(domain->numbers[n + k])->re.high : 0));
    }
    return reach;
}

typedef struct {
    const nsd_domain *domain;
    nsd_expr slope; /* of the phase, with variable 0 for r */
    bool unit_frequency;
} radial_phase;

static long is_slow(void *data)
{
    const radial_phase *phase = data;
    nsd_graph *graph = phase->slope->graph;
    const double reach = reach_of(phase->domain);
    const double omega =
        phase->unit_frequency ? 1 : nsd_quick_value(nsd_input(graph, NSD_INPUT_ROUGH_OMEGA))->re.high;
    nsd_set_mark(graph, 0, pair_of(reach));
    return reach > 0 && fabs(omega * reach * nsd_quick_value(phase->slope)->re.high) < SLOW_PHASE;
}

/* For a function of r, which is multiplied by omega unless `unit_frequency`. */
static bool moves_slowly(const nsd_integrand *integrand, nsd_expr e, bool unit_frequency)
{
    nsd_expr slope = nsd_at(nsd_derivative(e, NSD_DISTANCE), NSD_DISTANCE, nsd_variable(e->graph, 0));
    radial_phase phase = {integrand->domain, slope, unit_frequency};
    return nsd_ask(e->graph, is_slow, &phase, sizeof phase) != 0;
}

static bool fans_will_do(const nsd_traits *traits)
{
    const nsd_integrand *integrand = traits->integrand;
    return nsd_stance_of(integrand->phase->graph) == NSD_HOPEFUL && traits->centred &&
           is_smooth_across_rings(integrand) &&
           moves_slowly(integrand, integrand->phase, integrand->unit_frequency);
}

/* One that is singular at 0 if there is such, or NULL. */
static nsd_expr kernel_of(const nsd_integrand *integrand)
{
    if (!nsd_has_straight_sides(integrand->domain) ||
        (integrand->phase->variables & ~nsd_bit(NSD_DISTANCE)) != 0)
        return NULL;
    nsd_list parts = {0};
    nsd_list_parts(&parts, integrand->amplitude);
    nsd_expr found = NULL;
    for (int k = 0; k < parts.count; k++) {
        const nsd_function *f = parts.items[k]->function;
        if (f != NULL && parts.items[k]->variables == nsd_bit(NSD_DISTANCE) &&
            (f->beyond != NULL || (f->far_form != NULL && found == NULL)))
            found = parts.items[k];
    }
    nsd_list_clear(&parts);
    return found;
}

bool nsd_has_radial_kernel(const nsd_integrand *integrand)
{
    return kernel_of(integrand) != NULL;
}

/* An entire function with few waves takes few points as it is, if the centre is out of the way. */
static bool kernel_is_worth_rings(const nsd_integrand *integrand)
{
    nsd_expr kernel = nsd_stance_of(integrand->phase->graph) == NSD_HOPEFUL ? kernel_of(integrand) : NULL;
    if (kernel == NULL || kernel->function->beyond != NULL)
        return kernel != NULL;
    return !moves_slowly(integrand, integrand->phase, integrand->unit_frequency) ||
           !moves_slowly(integrand, nsd_at_rough_omega(nsd_argument(kernel)), true) ||
           nsd_hole_about_centre(integrand->domain) == NULL;
}

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    const nsd_integrand *integrand = traits->integrand;
    if (kernel_is_worth_rings(integrand))
        return NSD_LIKELY;
    if (!traits->bounded || integrand->domain->dimension == 1 || !nsd_has_rings(integrand))
        return NSD_USELESS;
    return fans_will_do(traits) ? NSD_FALLBACK : NSD_LIKELY;
}

const nsd_strategy nsd_by_rings = {.name = "rings",
                                   .summary =
                                       "circles about the centre, on each of which the phase is constant",
                                   .applies = applies,
                                   .style = NSD_SIGNED_FANS,
                                   .cut = cut};
