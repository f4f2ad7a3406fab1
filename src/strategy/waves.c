#include "strategy/waves.h"

#include "chart/variation.h"
#include "chart/wave_sum.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "problem/source.h"

#include <math.h>

/* More than these are left to the charts. */
enum { MOST_PARTS = 32 };

double nsd_wave_rate(nsd_expr amplitude, int variable, acb_srcptr point)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, amplitude);
    acb_t slope;
    acb_init(slope);
    double rate = 0;
    for (int k = 0; k < parts.count; k++) {
        nsd_expr part = parts.items[k];
        if (part->function == NULL || part->function->exponent == NULL)
            continue;
        nsd_expr exponent = part->function->exponent(nsd_argument(part));
        nsd_evaluate_ball(slope, nsd_derivative(exponent, variable), point, 64);
        rate = fmax(rate, fabs(arf_get_d(arb_midref(acb_imagref(slope)), ARF_RND_NEAR)));
    }
    acb_clear(slope);
    nsd_list_clear(&parts);
    return rate;
}

typedef struct {
    nsd_wave_judge judge; /* first, so that its functions find the rest */
    const nsd_integrand *integrand;
    bool far_out;
} lookout;

/* Along the rays to infinity, waves that are slower than the phase's own do no harm in the amplitude. */
static nsd_expr rival_of(const nsd_integrand *integrand)
{
    const nsd_domain *domain = integrand->domain;
    nsd_graph *graph = integrand->phase->graph;
    if (domain->dimension == 1 || nsd_domain_is_bounded(domain) || nsd_is_constant(integrand->phase) ||
        nsd_is_zero(integrand->model->omega))
        return NULL;
    const nsd_expr factors[] = {nsd_imaginary_unit(graph), nsd_input(graph, NSD_INPUT_ROUGH_OMEGA),
                                nsd_without_distance(integrand->phase, domain->dimension)};
    return nsd_product(graph, factors, 3);
}

static bool has_many_waves(const nsd_integrand *integrand, nsd_expr exponent, bool far_out)
{
    nsd_expr rival = rival_of(integrand);
    const nsd_extent extent = {.domain = integrand->domain, .nearby = !far_out || rival != NULL};
    return exponent->kind != NSD_REAL &&
           (nsd_behaviour_of(&extent, nsd_without_distance(exponent, integrand->domain->dimension), rival) &
            NSD_WAVES) != 0;
}

/* A multiple of omega always leaves the amplitude, so that a sweep of omega can keep its plans. */
static bool takes(const nsd_wave_judge *judge, nsd_expr term)
{
    const nsd_integrand *integrand = ((const lookout *)judge)->integrand;
    return nsd_is_multiple_of(term, integrand->model->omega) ||
           has_many_waves(integrand, nsd_mul(nsd_imaginary_unit(term->graph), term), true);
}

static bool halves(const nsd_wave_judge *judge, nsd_expr sinusoid)
{
    const lookout *self = (const lookout *)judge;
    return has_many_waves(self->integrand, sinusoid->function->exponent(nsd_argument(sinusoid)),
                          self->far_out);
}

static bool has_exponent(nsd_expr e)
{
    return e->function != NULL && e->function->exponent != NULL && !nsd_is_constant(e);
}

bool nsd_may_hold_waves(const nsd_integrand *integrand)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, integrand->amplitude);
    bool may = !nsd_is_surely_real(integrand->phase);
    for (int k = 0; k < parts.count && !may; k++)
        may = has_exponent(parts.items[k]) &&
              (parts.items[k]->function->far_form != NULL ||
               !nsd_is_surely_real(parts.items[k]->function->exponent(nsd_argument(parts.items[k]))));
    nsd_list_clear(&parts);
    return may;
}

/* An exponent of real kind that waves all the same has met a cut. */
static bool is_likely_to_wave(const nsd_integrand *integrand, nsd_expr e)
{
    nsd_expr exponent = e->function->exponent(nsd_argument(e));
    if (e->function->far_form != NULL || integrand->domain->shape == NSD_CONTOUR)
        return true;
    return exponent->kind == NSD_REAL ? !nsd_is_surely_real(exponent)
                                      : has_many_waves(integrand, exponent, true);
}

bool nsd_shows_waves(const nsd_integrand *integrand)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, integrand->amplitude);
    bool shows = integrand->phase->kind != NSD_REAL;
    for (int k = 0; k < parts.count && !shows; k++)
        shows = has_exponent(parts.items[k]) && is_likely_to_wave(integrand, parts.items[k]);
    nsd_list_clear(&parts);
    return shows;
}

static nsd_expr unfold_rule(nsd_rewriter *self, nsd_expr e)
{
    if (nsd_is_constant(e) || !nsd_contains_trait(e, NSD_TAIL))
        return e;
    const bool waves = has_exponent(e) && e->function->series != NULL &&
                       has_many_waves(self->data, e->function->exponent(nsd_argument(e)), true);
    return waves ? e->function->in_exponentials(self, e, true) : nsd_rewrite_operands(self, e);
}

nsd_integrand nsd_integrand_unfolded(const nsd_integrand *integrand)
{
    nsd_integrand unfolded = *integrand;
    if (integrand->domain->shape != NSD_CONTOUR)
        unfolded.amplitude = nsd_rewrite_with(unfold_rule, &unfolded, integrand->amplitude);
    return unfolded;
}

void nsd_part_by_waves(nsd_integrands *out, const nsd_integrand *integrand, bool far_out)
{
    const lookout self = {{takes, halves, NULL, MOST_PARTS}, integrand, far_out};
    nsd_expr omega = integrand->model->omega;
    nsd_integrand whole = *integrand;
    if (whole.phase->kind != NSD_REAL) {
        whole.amplitude = nsd_mul(whole.amplitude, nsd_oscillator(omega, whole.phase));
        whole.phase = nsd_integer(omega->graph, 0);
    }
    nsd_waves waves;
    if (whole.domain->shape == NSD_CONTOUR || !nsd_find_waves(&waves, whole.amplitude, &self.judge)) {
        nsd_integrands_push(out, integrand);
        return;
    }
    for (const nsd_wave *each = waves.items; each < waves.items + waves.count; each++) {
        nsd_integrand part = whole;
        part.amplitude = each->amplitude;
        part.phase = nsd_add_wave(&part.unit_frequency, whole.phase, each, omega);
        nsd_integrands_push(out, waves.count == 1 && nsd_is_zero(each->varying) ? integrand : &part);
    }
    nsd_waves_clear(&waves);
}
