/* The radius of a star: lemma "star" in docs/proofs-charts.md. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/complex_parts.h"

/* Pieces end at the zeros in one angle, but not at those that run across several. */
enum { FEW_SAMPLES = 2, MANY_SAMPLES = 200, PREC = 256 };

static const char *const NOT_SHOWN = "cannot be shown to be real";

/* What is wrong with the radius at one sample, or NULL. Leaves the sampler there. */
static const char *fault_at(nsd_sampler *sampler, const nsd_chart *chart, int choice)
{
    double fractions[NSD_MAX_DIMENSION];
    nsd_spread_fractions(fractions, choice);
    nsd_chart_point(sampler->point, chart, fractions, PREC);
    acb_srcptr value = nsd_sampler_value(sampler, chart->radius, PREC);
    return !acb_is_finite(value)                    ? NOT_SHOWN
           : !arb_contains_zero(acb_imagref(value)) ? "is not real"
           : arb_is_nonpositive(acb_realref(value)) ? "is not positive"
                                                    : NULL;
}

/* Or -1. */
static long first_faulty_sample(const nsd_chart *chart, nsd_expr radius, int variable)
{
    (void)variable;
    const int samples = __builtin_popcount(radius->variables) > 1 ? MANY_SAMPLES : FEW_SAMPLES;
    nsd_sampler sampler = {0};
    int choice = 0;
    while (choice < samples && fault_at(&sampler, chart, choice) == NULL)
        choice++;
    nsd_sampler_close(&sampler);
    return choice < samples ? choice : -1;
}

nsd_status nsd_check_radius(const nsd_chart *chart, nsd_message *message)
{
    nsd_expr radius = chart->radius;
    if (radius == NULL)
        return NSD_OK;
    const int faulty = (int)nsd_chart_ask(first_faulty_sample, chart, radius, -1);
    if (faulty < 0 && nsd_vanishes(nsd_imaginary_part(radius)))
        return NSD_OK;
    nsd_sampler sampler = {0};
    const char *fault = fault_at(&sampler, chart, faulty >= 0 ? faulty : FEW_SAMPLES - 1);
    (void)nsd_fail(
        message, NSD_INACCURATE,
        "the radius of the star %s at the angle %s; give a range of angles in which it is positive",
        fault != NULL ? fault : NOT_SHOWN, nsd_chart_angles_of(chart, sampler.point).text);
    nsd_sampler_close(&sampler);
    return NSD_INACCURATE;
}
