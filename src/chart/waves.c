/* Amplitudes that oscillate themselves. */
#include "chart/steps.h"

#include "expr/calculus.h"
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

/* The waves of sin(u) / u are singular at 0, so its first wavelength stays whole; all of it, if that is all.
 */
static bool keep_first_wave(nsd_charts *out, nsd_chart *chart)
{
    if (!nsd_is_zero(chart->lower[0]))
        return true;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    nsd_chart_sample(point, chart, 0);
    const double rate = nsd_wave_rate(chart->amplitude, 0, point);
    _acb_vec_clear(point, NSD_VARIABLES);
    nsd_chart near = *chart;
    nsd_expr cut = nsd_exact_double(chart->phase->graph, exp2(-floor(log2(fmin(1e100, fmax(rate, 1e-100))))));
    const bool goes_on =
        rate > 0 && (chart->upper[0] == NULL ||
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

void nsd_split_waves(nsd_charts *out, const nsd_chart *chart, nsd_expr omega)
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
