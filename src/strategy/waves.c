/* Amplitudes that oscillate themselves. */
#include "strategy/waves.h"

#include "chart/sampler.h"
#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"

#include <math.h>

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

/* A power of two near the wavelength over 2 pi, or NULL if there is no wave. */
static nsd_expr wavelength(const nsd_chart *chart, nsd_expr amplitude, int variable)
{
    nsd_sampler sampler;
    nsd_sampler_open(&sampler, chart, 0);
    const double rate = nsd_wave_rate(amplitude, variable, sampler.point);
    nsd_sampler_close(&sampler);
    return rate > 0 ? nsd_exact_double(amplitude->graph, exp2(-floor(log2(fmin(1e100, fmax(rate, 1e-100))))))
                    : NULL;
}

/* The waves of sin(u) / u are singular at 0, so its first wavelength stays whole; all of it, if that is all.
 */
static bool keep_first_wave(nsd_charts *out, nsd_chart *chart)
{
    if (!nsd_is_zero(chart->lower[0]))
        return true;
    nsd_chart near = *chart;
    nsd_expr cut = nsd_chart_choose(wavelength, chart, chart->amplitude, 0);
    const bool goes_on =
        cut != NULL && (chart->upper[0] == NULL ||
                        nsd_constant_sign(nsd_sub(chart->upper[0], nsd_scale(cut, nsd_whole(4)))) == 1);
    if (goes_on) {
        near.upper[0] = chart->lower[0] = cut;
        chart->rough &= ~nsd_bit(0);
    }
    nsd_charts_push(out, &near);
    return goes_on;
}

static nsd_expr integrand_of(const nsd_chart *wave)
{
    return nsd_mul(wave->amplitude, nsd_exp(nsd_mul(nsd_imaginary_unit(wave->phase->graph), wave->phase)));
}

/* The audit needs all of the waves to hold against the formula. */
static void note_other_waves(nsd_chart *waves, int count)
{
    nsd_list all = {0};
    for (int k = 0; k < count; k++)
        nsd_list_push(&all, integrand_of(&waves[k]));
    nsd_expr sum = nsd_sum(waves->phase->graph, all.items, all.count);
    for (int k = 0; k < all.count; k++)
        waves[k].other_waves = nsd_sub(sum, all.items[k]);
    nsd_list_clear(&all);
}

/* Splits an amplitude that oscillates along variable 0 into waves, and adds each one's phase to omega times
   the chart's. */
static void split_waves(nsd_charts *out, const nsd_chart *chart, nsd_expr omega)
{
    nsd_chart far = *chart;
    if (!keep_first_wave(out, &far))
        return;
    nsd_list terms = {0};
    nsd_list waves = {0};
    nsd_list_terms(&terms, nsd_expand(nsd_in_exponentials(far.amplitude, 0, true)));
    const int first = out->count;
    for (int k = 0; k < terms.count; k++) {
        nsd_expr wave = nsd_wave_part(nsd_exponent_of(terms.items[k]), 0);
        nsd_expr exponent = nsd_exponent_of(terms.items[k]);
        nsd_expr amplitude = nsd_mul(nsd_mul(terms.items[k], nsd_exp(nsd_neg(exponent))),
                                     nsd_exp(nsd_sub(nsd_expand(exponent), wave)));
        int place = 0;
        while (place < waves.count && waves.items[place] != wave)
            place++;
        if (place < waves.count) {
            out->items[first + place].amplitude = nsd_add(out->items[first + place].amplitude, amplitude);
            continue;
        }
        nsd_chart part = far;
        part.amplitude = amplitude;
        part.phase =
            nsd_sub(nsd_mul(omega, far.phase), nsd_expand(nsd_mul(nsd_imaginary_unit(omega->graph), wave)));
        nsd_watch_coefficients(part.phase);
        part.unit_frequency = true;
        nsd_list_push(&waves, wave);
        nsd_charts_push(out, &part);
    }
    if (out->count == first) {
        far.amplitude = nsd_integer(omega->graph, 0);
        nsd_charts_push(out, &far);
    } else {
        note_other_waves(out->items + first, out->count - first);
    }
    nsd_list_clear(&terms);
    nsd_list_clear(&waves);
}

static bool may_hold_waves(nsd_expr amplitude)
{
    return nsd_contains_trait(amplitude, NSD_SINUSOID) ||
           (nsd_contains(amplitude, NSD_EXP) && amplitude->kind != NSD_REAL);
}

/* True if the amplitude's own waves are too many to sum along a line, or rival the phase's in space. */
static long holds_many_waves(void *data)
{
    const nsd_integrand *integrand = data;
    nsd_graph *graph = integrand->phase->graph;
    const nsd_domain *domain = integrand->domain;
    const bool bounded = nsd_domain_is_bounded(domain);
    if (domain->dimension == 1 && !bounded)
        return true;
    nsd_expr length = bounded ? nsd_sub(domain->numbers[1], domain->numbers[0]) : NULL;
    nsd_expr place = !bounded ? nsd_integer(graph, 1)
                              : nsd_sub(nsd_add(domain->numbers[0], nsd_scale(length, (nsd_ratio){5, 7})),
                                        domain->centre[0]);
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    for (int k = 0; k < NSD_VARIABLES; k++)
        nsd_constant_ball(point + k, k == NSD_DISTANCE ? nsd_abs(place) : place, 64);
    double rate = nsd_wave_rate(integrand->amplitude, NSD_DISTANCE, point);
    for (int k = 0; k < domain->dimension; k++)
        rate += nsd_wave_rate(integrand->amplitude, k, point);
    _acb_vec_clear(point, NSD_VARIABLES);
    return bounded ? rate * nsd_constant_double(length) > 1000 : rate > 0.6 * nsd_rough_omega(graph);
}

static nsd_promise applies(nsd_expr apex[NSD_MAX_DIMENSION], const nsd_traits *traits)
{
    (void)apex;
    nsd_integrand integrand = *traits->integrand;
    if (!may_hold_waves(integrand.amplitude) || (traits->bounded && integrand.domain->dimension > 1))
        return NSD_USELESS;
    return nsd_ask(integrand.phase->graph, holds_many_waves, &integrand, sizeof integrand) != 0
               ? NSD_LIKELY
               : NSD_LAST_RESORT;
}

const nsd_strategy nsd_by_waves = {
    .name = "waves",
    .summary = "f oscillates itself, so each of its waves is taken with its own phase",
    .applies = applies,
    .style = NSD_SIGNED_FANS,
    .split = split_waves};
