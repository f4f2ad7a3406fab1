#include "descent/tally.h"

#include "expr/constant.h"

typedef acb_struct value;
typedef nsd_bound size;
typedef nsd_outcome outcome;

#define YIELD wide
#define SIZE_ZERO NSD_ZERO
#define size_add up_add
#define size_mul up_mul
#define size_of up_ball
#define value_zero acb_zero

static void value_add(acb_t z, const acb_t a, slong prec)
{
    if (!acb_is_zero(a))
        acb_add(z, z, a, FLINT_MAX(prec, acb_bits(z)));
}

static void value_mul(acb_t z, const acb_t a, slong prec)
{
    acb_mul(z, z, a, prec);
}

static void value_conjugate_if(bool wanted, acb_t z)
{
    if (wanted)
        acb_conj(z, z);
}

/* Makes the value exact, and returns the error of its arithmetic. */
static size settle(acb_t z, size multiplied)
{
    (void)multiplied;
    if (!acb_is_finite(z))
        return NSD_INFINITY;
    const size radius = up_radius(z);
    acb_get_mid(z, z);
    return radius;
}

#include "descent/tally_template.h"

void nsd_collect(nsd_outcome *outcomes, const nsd_schedule *schedule)
{
    collect(outcomes, schedule);
}

void nsd_evaluate_plans(nsd_outcome *outcomes, const nsd_plan *plans, int count, nsd_mode mode,
                        const nsd_evaluation *how)
{
    nsd_schedule schedule;
    const bool loaded = nsd_schedule_open(&schedule, plans, count, mode, how->work);
    if (loaded) {
        nsd_schedule_run(&schedule, how);
        collect(outcomes, &schedule);
    }
    for (int k = 0; !loaded && k < count; k++)
        acb_indeterminate(outcomes[k].value);
    nsd_schedule_close(&schedule);
}

void nsd_tally_init(nsd_tally *tally, const nsd_decomposition *decomposition)
{
    /* Zeros are initialised balls. */
    *tally =
        (nsd_tally){.decomposition = decomposition,
                    .charts = flint_calloc((size_t)decomposition->charts.count + 1, sizeof *tally->charts)};
}

void nsd_tally_clear(nsd_tally *tally)
{
    for (int k = 0; tally->charts != NULL && k < tally->decomposition->charts.count; k++)
        acb_clear(tally->charts[k].value);
    flint_free(tally->charts);
    acb_clear(tally->total.value);
    *tally = (nsd_tally){0};
}

static slong precision_of(const nsd_tally *tally)
{
    slong bits = 64;
    for (int k = 0; k < tally->decomposition->charts.count; k++) {
        const nsd_outcome *chart = &tally->charts[k];
        const nsd_bound error = nsd_outcome_error(chart);
        const nsd_bound modulus = up_ball(chart->value);
        if (!mag_is_special(&error) && !mag_is_special(&modulus))
            bits = FLINT_MAX(bits, FLINT_MIN(modulus.exp - error.exp, 1000000));
    }
    return bits + 40;
}

void nsd_tally_add_up(nsd_tally *tally)
{
    const nsd_decomposition *decomposition = tally->decomposition;
    const slong prec = precision_of(tally);
    acb_ptr products = _acb_vec_init(decomposition->term_count + 1);
    for (int k = 0; k < decomposition->term_count; k++)
        nsd_constant_ball(products + k, decomposition->terms[k].coefficient, prec);
    tally->gross = add_up(&tally->total, products, tally->charts, decomposition, prec);
    _acb_vec_clear(products, decomposition->term_count + 1);
}

void nsd_tally_share(nsd_bound *tolerances, const nsd_tally *tally, nsd_bound aim)
{
    const nsd_decomposition *decomposition = tally->decomposition;
    const int count = decomposition->charts.count;
    const nsd_bound each = up_div(aim, up_of(count));
    for (int k = 0; k < count; k++)
        tolerances[k] = NSD_ZERO;
    acb_t coefficient;
    acb_init(coefficient);
    for (int k = 0; k < decomposition->term_count; k++) {
        const nsd_term *term = &decomposition->terms[k];
        nsd_constant_ball(coefficient, term->coefficient, 16);
        /* Where the aim exceeds a product, its factors' errors multiply, so each takes a root of the excess.
         */
        const nsd_bound excess =
            bound_max(NSD_ONE, up_div(each, influence(tally->charts, term, up_ball(coefficient), -1)));
        const nsd_bound caution =
            bound_is_finite(excess) ? up_pow(excess, (nsd_ratio){term->count - 1, term->count}) : NSD_ONE;
        for (int j = 0; j < term->count; j++)
            tolerances[term->factors[j]] =
                up_add(tolerances[term->factors[j]],
                       up_mul(caution, influence(tally->charts, term, up_ball(coefficient), j)));
    }
    acb_clear(coefficient);
    /* A chart whose terms cancel has no influence, but must still be shown to have a value. */
    for (int k = 0; k < count; k++)
        tolerances[k] = bound_less(NSD_ZERO, tolerances[k]) ? up_div(each, tolerances[k])
                                                            : bound_max(most_of(&tally->charts[k]), NSD_ONE);
}
