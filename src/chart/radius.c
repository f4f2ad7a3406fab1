/* The radius of a star: lemma "star" in docs/proofs-charts.md. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"

/* Pieces end at the zeros in one angle, but not at those that run across several. */
enum { FEW_SAMPLES = 2, MANY_SAMPLES = 200, PREC = 256 };

static const char *const NOT_SHOWN = "cannot be shown to be real";

/* What is wrong with the radius at the point, or NULL. */
static const char *fault_at(const nsd_chart *chart, acb_srcptr point)
{
    acb_t value;
    acb_init(value);
    nsd_evaluate_ball(value, chart->radius, point, PREC);
    const char *fault = !acb_is_finite(value)                    ? NOT_SHOWN
                        : !arb_contains_zero(acb_imagref(value)) ? "is not real"
                        : arb_is_nonpositive(acb_realref(value)) ? "is not positive"
                                                                 : NULL;
    acb_clear(value);
    return fault;
}

nsd_status nsd_check_radius(const nsd_chart *chart, nsd_message *message)
{
    nsd_expr radius = chart->radius;
    if (radius == NULL)
        return NSD_OK;
    const int samples = __builtin_popcount(radius->variables) > 1 ? MANY_SAMPLES : FEW_SAMPLES;
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    const char *fault = NULL;
    for (int choice = 0; choice < samples && fault == NULL; choice++) {
        double fractions[NSD_MAX_DIMENSION];
        nsd_spread_fractions(fractions, choice);
        nsd_chart_point(point, chart, fractions, PREC);
        fault = fault_at(chart, point);
    }
    if (fault == NULL && !nsd_vanishes(nsd_imaginary_part(radius)))
        fault = NOT_SHOWN;
    if (fault != NULL)
        (void)nsd_fail(
            message, NSD_INACCURATE,
            "the radius of the star %s at the angle %s; give a range of angles in which it is positive",
            fault, nsd_chart_angles_of(chart, point).text);
    _acb_vec_clear(point, NSD_VARIABLES);
    return fault == NULL ? NSD_OK : NSD_INACCURATE;
}
