#include "chart/audit.h"

#include "chart/sampler.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "number/bound.h"
#include "surface/measure.h"

enum { POINTS = 3, FIRST_BITS = 64, MOST_EXTRA_BITS = 1024, SHARP_BITS = 24 };

typedef enum { AGREES, UNCLEAR, NOT_REAL, DIFFERS } finding;

typedef struct {
    const nsd_chart *chart;
    const nsd_integrand *integrand;
    nsd_expr omega;
    nsd_expr amplitude, other_waves, guards;               /* with 1 for the caller's amplitude */
    nsd_expr slopes[NSD_MAX_DIMENSION][NSD_MAX_DIMENSION]; /* of the patch's parameters in the chart's */
    slong prec;
    acb_struct point[NSD_VARIABLES], parameters[NSD_VARIABLES], x[NSD_VARIABLES];
    acb_t charted, typed, work, frequency;
} audit;

static nsd_expr without_caller_rule(nsd_rewriter *self, nsd_expr e)
{
    if (e->operation == NSD_CALLER)
        return nsd_integer(e->graph, 1);
    return nsd_contains(e, NSD_CALLER) ? nsd_rewrite_operands(self, e) : e;
}

static nsd_expr without_caller(nsd_expr e)
{
    return e != NULL && nsd_contains(e, NSD_CALLER) ? nsd_rewrite_with(without_caller_rule, NULL, e) : e;
}

/* Multiplies by the oscillator of the phase that is in `work`. */
static void oscillate(acb_t value, audit *a, bool unit_frequency)
{
    if (!unit_frequency)
        acb_mul(a->work, a->work, a->frequency, a->prec);
    acb_mul_onei(a->work, a->work);
    acb_exp(a->work, a->work, a->prec);
    acb_mul(value, value, a->work, a->prec);
}

static void evaluate_chart(audit *a)
{
    nsd_evaluate_ball(a->charted, a->amplitude, a->point, a->prec);
    nsd_evaluate_ball(a->work, a->chart->phase, a->point, a->prec);
    oscillate(a->charted, a, a->chart->unit_frequency);
    if (a->other_waves == NULL)
        return;
    nsd_evaluate_ball(a->work, a->other_waves, a->point, a->prec);
    acb_add(a->charted, a->charted, a->work, a->prec);
}

static bool may_be_real(const acb_t value)
{
    return !acb_is_finite(value) || arb_contains_zero(acb_imagref(value));
}

static bool leaves_axis(const nsd_chart *chart)
{
    return chart->domain->shape == NSD_CONTOUR || chart->detours;
}

/* Sets the point of the domain. Returns false if there is proved to be none. */
static bool find_place(audit *a)
{
    const nsd_chart *chart = a->chart;
    const nsd_model *model = a->integrand->model;
    const int dimension = chart->domain->dimension;
    for (int k = 0; k < dimension; k++)
        nsd_evaluate_ball(a->parameters + k, chart->parameter[k], a->point, a->prec);
    const nsd_expr *centre = chart->sheet != NULL ? chart->sheet->domain.centre : model->domain.centre;
    bool real = true;
    if (model->typed_radius.count > 0) {
        nsd_typed_evaluate(a->work, &model->typed_radius, a->parameters, a->prec);
        real = may_be_real(a->work) && !arb_is_negative(acb_realref(a->work));
    }
    acb_ptr r = a->x + NSD_DISTANCE;
    acb_zero(r);
    for (int k = 0; k < dimension; k++) {
        nsd_evaluate_ball(a->x + k, chart->patch->offset[k], a->parameters, a->prec);
        if (!leaves_axis(chart)) {
            real = real && may_be_real(a->x + k);
            arb_zero(acb_imagref(a->x + k));
        }
        nsd_evaluate_ball(a->work, nsd_sub(chart->domain->centre[k], centre[k]), NULL, a->prec);
        acb_add(a->x + k, a->x + k, a->work, a->prec);
        acb_conj(a->work, a->x + k);
        acb_addmul(r, a->x + k, a->work, a->prec);
        nsd_evaluate_ball(a->work, centre[k], NULL, a->prec);
        acb_add(a->x + k, a->x + k, a->work, a->prec);
    }
    arb_zero(acb_imagref(r));
    acb_sqrt(r, r, a->prec);
    return real;
}

/* The chart's own changes of variable are differentiated anew. */
static void multiply_by_jacobian(audit *a)
{
    const int dimension = a->chart->domain->dimension;
    arb_mat_t slopes;
    arb_mat_init(slopes, dimension, dimension);
    for (int j = 0; j < dimension; j++)
        for (int k = 0; k < dimension; k++) {
            nsd_evaluate_ball(a->work, a->slopes[j][k], a->point, a->prec);
            arb_set(arb_mat_entry(slopes, j, k), acb_realref(a->work));
        }
    arb_mat_det(acb_realref(a->work), slopes, a->prec);
    arb_abs(acb_realref(a->work), acb_realref(a->work));
    arb_zero(acb_imagref(a->work));
    if (a->chart->detours)
        nsd_evaluate_ball(a->work, a->slopes[0][0], a->point, a->prec);
    acb_mul(a->typed, a->typed, a->work, a->prec);
    arb_mat_clear(slopes);
    nsd_evaluate_ball(a->work, a->chart->patch->jacobian, a->parameters, a->prec);
    acb_mul(a->typed, a->typed, a->work, a->prec);
}

/* Off its interval the typed formula may take other branches than its continuation, which is the model's. */
static void evaluate_continued(audit *a, acb_srcptr x)
{
    const nsd_model *model = a->integrand->model;
    nsd_evaluate_ball(a->typed, model->amplitude, x, a->prec);
    nsd_evaluate_ball(a->work, model->phase, x, a->prec);
    oscillate(a->typed, a, false);
}

static void evaluate_typed(audit *a, acb_srcptr x)
{
    const nsd_model *model = a->integrand->model;
    acb_one(a->typed);
    if (model->typed_amplitude.count > 0)
        nsd_typed_evaluate(a->typed, &model->typed_amplitude, x, a->prec);
    nsd_ball_power(a->work, x + NSD_DISTANCE, a->integrand->caller_power, a->prec);
    acb_mul(a->typed, a->typed, a->work, a->prec);
    if (model->complex_omega != NULL)
        nsd_evaluate_ball(a->frequency, model->complex_omega, NULL, a->prec);
    if (model->typed_phase.count > 0) {
        nsd_typed_evaluate(a->work, &model->typed_phase, x, a->prec);
        oscillate(a->typed, a, false);
    }
}

static void evaluate_on_sheet(audit *a, bool moved)
{
    const nsd_sheet *sheet = a->chart->sheet;
    acb_ptr symbols = _acb_vec_init(NSD_SYMBOLS + 2);
    acb_ptr measure = symbols + NSD_SYMBOLS;
    acb_ptr sum = measure + 1;
    for (int k = 0; k < sheet->count; k++) {
        nsd_placement_evaluate(symbols, measure, sheet, k, a->x, !moved, a->prec);
        nsd_evaluate_ball(a->frequency, a->omega, NULL, a->prec);
        (moved ? evaluate_continued : evaluate_typed)(a, symbols);
        acb_addmul(sum, a->typed, measure, a->prec);
    }
    acb_swap(a->typed, sum);
    _acb_vec_clear(symbols, NSD_SYMBOLS + 2);
}

static void evaluate_given(audit *a)
{
    const bool moved = leaves_axis(a->chart) && a->integrand->model->domain.shape != NSD_CONTOUR;
    if (a->chart->sheet != NULL)
        evaluate_on_sheet(a, moved);
    else
        (moved ? evaluate_continued : evaluate_typed)(a, a->x);
    multiply_by_jacobian(a);
}

static void differentiate(audit *a, const nsd_chart *chart)
{
    a->chart = chart;
    for (int j = 0; j < chart->domain->dimension; j++)
        for (int k = 0; k < chart->domain->dimension; k++)
            a->slopes[j][k] = nsd_derivative(chart->parameter[j], k);
}

static void add_other_half(audit *a)
{
    const nsd_chart *fold = a->chart;
    nsd_chart mirror = *fold;
    mirror.patch = fold->mirror;
    mirror.parameter[0] = nsd_at(fold->mirrored, 0, fold->parameter[0]);
    acb_t first;
    acb_init(first);
    acb_swap(first, a->typed);
    differentiate(a, &mirror);
    (void)find_place(a);
    evaluate_given(a);
    differentiate(a, fold);
    acb_add(a->typed, a->typed, first, a->prec);
    acb_clear(first);
}

static bool is_sharp(const acb_t value)
{
    return acb_rel_accuracy_bits(value) >= SHARP_BITS;
}

static finding compare_at(audit *a, const double *fractions)
{
    nsd_chart_point(a->point, a->chart, fractions, a->prec);
    nsd_evaluate_ball(a->frequency, a->omega, NULL, a->prec);
    if (!find_place(a))
        return NOT_REAL;
    /* Where a guard fails, the chart claims nothing, and its plan will be refused. */
    nsd_evaluate_ball(a->work, a->guards, a->point, a->prec);
    if (!acb_is_finite(a->work))
        return UNCLEAR;
    /* The distance has no continuation that the typed formula would show. */
    if (a->chart->detours &&
        nsd_depends_on(nsd_add(a->integrand->model->amplitude, a->integrand->model->phase), NSD_DISTANCE))
        return UNCLEAR;
    evaluate_chart(a);
    evaluate_given(a);
    if (a->chart->mirror != NULL)
        add_other_half(a);
    if (!acb_is_finite(a->charted) || !acb_is_finite(a->typed))
        return UNCLEAR;
    acb_neg(a->work, a->charted);
    if (!acb_overlaps(a->charted, a->typed) && !(a->chart->may_fold && acb_overlaps(a->work, a->typed)))
        return DIFFERS;
    return is_sharp(a->charted) && is_sharp(a->typed) ? AGREES : UNCLEAR;
}

static finding examine(audit *a)
{
    nsd_evaluate_ball(a->frequency, a->omega, NULL, FIRST_BITS);
    const slong omega_bits = (slong)fmax(0, fmin(1e4, bound_log(up_ball(a->frequency)) / log(2)));
    for (int choice = 0; choice < POINTS; choice++) {
        double fractions[NSD_MAX_DIMENSION];
        nsd_spread_fractions(fractions, choice);
        finding found = UNCLEAR;
        for (slong bits = FIRST_BITS; bits <= MOST_EXTRA_BITS && found == UNCLEAR; bits *= 4) {
            a->prec = bits + omega_bits / 32 * 32;
            found = compare_at(a, fractions);
        }
        if (found == NOT_REAL || found == DIFFERS)
            return found;
    }
    return AGREES;
}

nsd_status nsd_audit_chart(const nsd_chart *chart, const nsd_integrand *integrand, nsd_expr omega,
                           nsd_message *message)
{
    /* Zeros are initialised balls. */
    audit a = {.chart = chart,
               .integrand = integrand,
               .omega = omega,
               .amplitude = without_caller(chart->amplitude),
               .other_waves = without_caller(chart->other_waves),
               .guards = without_caller(chart->guards)};
    differentiate(&a, chart);
    const finding found = examine(&a);
    if (found != AGREES)
        (void)nsd_fail(
            message, NSD_INACCURATE,
            "this is a defect of nsdquad, so please report the problem: its audit finds that %s at %s",
            found == DIFFERS ? "the rewritten integrand differs from the typed one"
                             : "a map leaves the real domain",
            (found == NOT_REAL && chart->radius != NULL ? nsd_chart_angles_of : nsd_chart_place_of)(chart,
                                                                                                    a.point)
                .text);
    for (int k = 0; k < NSD_VARIABLES; k++) {
        acb_clear(a.point + k);
        acb_clear(a.parameters + k);
        acb_clear(a.x + k);
    }
    acb_clear(a.charted);
    acb_clear(a.typed);
    acb_clear(a.work);
    acb_clear(a.frequency);
    return found == AGREES ? NSD_OK : NSD_INACCURATE;
}
