/* Kinks that go on to infinity, as in exp(-x) |sin x|. They are followed while they matter. */
#include "chart/steps.h"

#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/zeros.h"
#include "number/bound.h"

enum { FIRST_OCTAVE = 2, OCTAVES = 40, SAMPLES = 4 };

static bool is_periodic(nsd_expr e, int variable)
{
    return e->variables == nsd_bit(variable) && nsd_contains_trait(e, NSD_PERIODIC);
}

/* Appends what vanishes at their jumps. */
static void list_sawteeth(nsd_list *critical, nsd_expr e)
{
    nsd_list parts = {0};
    if (nsd_contains_trait(e, NSD_SAWTOOTH))
        nsd_list_parts(&parts, e);
    for (int k = 0; k < parts.count; k++)
        if (nsd_has_trait(parts.items[k], NSD_SAWTOOTH))
            nsd_list_push(critical, nsd_sin(nsd_mul(nsd_pi(e->graph), nsd_argument(parts.items[k]))));
    nsd_list_clear(&parts);
}

/* Of the amplitude's integral from `end` / 2 to `end`, roughly. */
static double log_mass_below(const nsd_chart *chart, int variable, nsd_expr end)
{
    nsd_chart part = *chart;
    part.upper[variable] = end;
    nsd_expr half = nsd_scale(end, (nsd_ratio){1, 2});
    if (nsd_constant_sign(nsd_sub(half, chart->lower[variable])) == 1 &&
        end != nsd_integer(end->graph, 1 << FIRST_OCTAVE))
        part.lower[variable] = half;
    nsd_sampler sampler = {0};
    nsd_bound size = NSD_ZERO;
    for (int choice = 0; choice < SAMPLES; choice++) {
        double fractions[NSD_MAX_DIMENSION];
        nsd_spread_fractions(fractions, choice);
        fractions[variable] = choice == SAMPLES - 1 ? 0.99 : fractions[variable];
        nsd_chart_point(sampler.point, &part, fractions, 128);
        if (acb_is_finite(nsd_sampler_value(&sampler, chart->amplitude, 128)))
            size = bound_max(size, up_ball(sampler.value));
    }
    nsd_sampler_close(&sampler);
    return bound_log(size) + log(nsd_constant_double(end));
}

/* The power of two from which the amplitude is too far below its peak to matter, or NULL. */
static nsd_expr where_decayed(const nsd_chart *chart, nsd_expr amplitude, int variable)
{
    nsd_graph *graph = amplitude->graph;
    if (nsd_asked_digits(graph) == 0)
        return NULL;
    /* An integral may be smaller than its integrand by a few powers of omega. */
    const double folds = 30 + log(10) * nsd_asked_digits(graph) + 6 * log(fmax(1, nsd_rough_omega(graph)));
    nsd_expr end = nsd_integer(graph, 1 << FIRST_OCTAVE);
    nsd_expr found = NULL;
    double peak = -INFINITY;
    for (int octave = 0; octave < OCTAVES; octave++, end = nsd_scale(end, nsd_whole(2))) {
        if (nsd_constant_sign(nsd_sub(end, chart->lower[variable])) != 1)
            continue;
        const double mass = log_mass_below(chart, variable, end);
        peak = fmax(peak, mass);
        if (mass >= peak - folds)
            found = NULL;
        else if (found == NULL)
            found = nsd_scale(end, (nsd_ratio){1, 2});
    }
    return found;
}

bool nsd_cut_off_kinks(nsd_chart *chart, nsd_chart *tail)
{
    const int variable = nsd_infinite_variable(chart);
    if (variable < 0)
        return false;
    for (int k = variable + 1; k < chart->domain->dimension; k++)
        if (chart->upper[k] == NULL)
            return false;
    nsd_list critical = {0};
    nsd_list_critical(&critical, chart->amplitude);
    nsd_list_critical(&critical, chart->phase);
    list_sawteeth(&critical, chart->amplitude);
    list_sawteeth(&critical, chart->phase);
    int count = 0;
    for (int k = 0; k < critical.count; k++)
        if (is_periodic(critical.items[k], variable))
            critical.items[count++] = critical.items[k];
    nsd_expr end = count > 0 ? nsd_chart_choose(where_decayed, chart, chart->amplitude, variable) : NULL;
    nsd_list zeros = {0};
    for (int k = 0; k < count && end != NULL && zeros.count == 0; k++)
        nsd_find_zeros(&zeros, critical.items[k], variable, end, nsd_scale(end, nsd_whole(16)));
    const bool endless = zeros.count > 0 && nsd_constant_sign(nsd_sub(end, chart->lower[variable])) == 1;
    nsd_list_clear(&zeros);
    nsd_list_clear(&critical);
    if (!endless)
        return false;
    *tail = *chart;
    tail->kinked = true;
    tail->lower[variable] = chart->upper[variable] = end;
    return true;
}
