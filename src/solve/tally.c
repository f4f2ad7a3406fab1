#include "solve/tally.h"

#include "expr/constant.h"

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

static nsd_bound most_of(const nsd_outcome *outcome)
{
    return up_add(up_ball(outcome->value), nsd_outcome_error(outcome));
}

/* How strongly an error in one factor shows in its term. */
static nsd_bound influence(const nsd_tally *tally, const nsd_term *term, const acb_t coefficient, int factor)
{
    nsd_bound product = up_ball(coefficient);
    for (int j = 0; j < term->count; j++)
        if (j != factor)
            product = up_mul(product, most_of(&tally->charts[term->factors[j]]));
    return product;
}

static slong precision_of(const nsd_tally *tally)
{
    slong bits = 64;
    for (int k = 0; k < tally->decomposition->charts.count; k++) {
        const nsd_outcome *chart = &tally->charts[k];
        const nsd_bound error = nsd_outcome_error(chart);
        const nsd_bound size = up_ball(chart->value);
        if (!mag_is_special(&error) && !mag_is_special(&size))
            bits = FLINT_MAX(bits, FLINT_MIN(size.exp - error.exp, 1000000));
    }
    return bits + 40;
}

void nsd_tally_add_up(nsd_tally *tally)
{
    const slong prec = precision_of(tally);
    nsd_outcome *total = &tally->total;
    acb_zero(total->value);
    total->truncation = total->rounding = tally->gross = NSD_ZERO;
    acb_t product;
    acb_init(product);
    for (int k = 0; k < tally->decomposition->term_count; k++) {
        const nsd_term *term = &tally->decomposition->terms[k];
        nsd_constant_ball(product, term->coefficient, prec);
        for (int j = 0; j < term->count; j++) {
            const nsd_outcome *chart = &tally->charts[term->factors[j]];
            const nsd_bound weight = influence(tally, term, product, j);
            total->truncation = up_add(total->truncation, up_mul(weight, chart->truncation));
            total->rounding = up_add(total->rounding, up_mul(weight, chart->rounding));
        }
        for (int j = 0; j < term->count; j++)
            acb_mul(product, product, tally->charts[term->factors[j]].value, prec);
        tally->gross = up_add(tally->gross, up_ball(product));
        acb_add(total->value, total->value, product, prec);
    }
    acb_clear(product);
    if (!acb_is_finite(total->value)) {
        total->rounding = NSD_INFINITY;
        return;
    }
    total->rounding = up_add(total->rounding, up_radius(total->value));
    acb_get_mid(total->value, total->value);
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
        const nsd_bound excess = bound_max(NSD_ONE, up_div(each, influence(tally, term, coefficient, -1)));
        const nsd_bound caution =
            bound_is_finite(excess) ? up_pow(excess, (nsd_ratio){term->count - 1, term->count}) : NSD_ONE;
        for (int j = 0; j < term->count; j++)
            tolerances[term->factors[j]] =
                up_add(tolerances[term->factors[j]], up_mul(caution, influence(tally, term, coefficient, j)));
    }
    acb_clear(coefficient);
    /* A chart whose terms cancel has no influence, but must still be shown to have a value. */
    for (int k = 0; k < count; k++)
        tolerances[k] = bound_less(NSD_ZERO, tolerances[k]) ? up_div(each, tolerances[k])
                                                            : bound_max(most_of(&tally->charts[k]), NSD_ONE);
}
