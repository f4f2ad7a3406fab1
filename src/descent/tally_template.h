/* Adding up, for the `value`, `size` and `outcome` that the including file defined. A job's YIELD is the one
   of that type. */
#ifndef NSD_DESCENT_TALLY_TEMPLATE_H
#define NSD_DESCENT_TALLY_TEMPLATE_H

static void start_outcome(outcome *out)
{
    value_zero(out->value);
    out->truncation = out->rounding = SIZE_ZERO;
}

static void collect(outcome *charts, const nsd_schedule *schedule)
{
    for (int k = 0; k < schedule->plan_count; k++)
        start_outcome(&charts[k]);
    for (const nsd_job *job = schedule->jobs; job < schedule->jobs + schedule->count; job++) {
        outcome *chart = &charts[job->plan];
        chart->truncation = size_add(chart->truncation, job->YIELD.truncation); /* term: claims */
        if (job->kind == NSD_SUMMING && schedule->mode != NSD_CERTIFIED) {
            const size shaken = size_add(size_mul(job->YIELD.size, job->YIELD.of_size),
                                         size_mul(size_of(&job->YIELD.value), job->YIELD.of_value));
            chart->rounding = size_add(chart->rounding, size_add(shaken, job->YIELD.fixed));
        }
        value_add(chart->value, &job->YIELD.value, job->bits + 32);
    }
    for (int k = 0; k < schedule->plan_count; k++)
        charts[k].rounding =
            size_add(charts[k].rounding, settle(charts[k].value, SIZE_ZERO)); /* term: rounding */
}

static size most_of(const outcome *chart)
{
    return size_add(size_of(chart->value), size_add(chart->truncation, chart->rounding));
}

/* How strongly an error in one factor shows in its term. */
static size influence(const outcome *charts, const nsd_term *term, size coefficient, int factor)
{
    for (int j = 0; j < term->count; j++)
        if (j != factor)
            coefficient = size_mul(coefficient, most_of(&charts[term->factors[j]]));
    return coefficient;
}

/* `products` holds the terms' coefficients, and is used up. Returns the sum of the terms' sizes. */
static size add_up(outcome *total, value *products, const outcome *charts,
                   const nsd_decomposition *decomposition, slong prec)
{
    size gross = SIZE_ZERO;
    size multiplied = SIZE_ZERO;
    start_outcome(total);
    for (int k = 0; k < decomposition->term_count; k++) {
        const nsd_term *term = &decomposition->terms[k];
        const size coefficient = size_of(products + k);
        for (int j = 0; j < term->count; j++) {
            const outcome *chart = &charts[term->factors[j]];
            const size weight = influence(charts, term, coefficient, j);
            total->truncation = size_add(total->truncation, size_mul(weight, chart->truncation));
            total->rounding = size_add(total->rounding, size_mul(weight, chart->rounding));
            /* z conj(v) is the conjugate of conj(z) v. */
            const bool conjugated = nsd_has(term->conjugated, j);
            value_conjugate_if(conjugated, products + k);
            value_mul(products + k, chart->value, prec);
            value_conjugate_if(conjugated, products + k);
        }
        const size product = size_of(products + k);
        gross = size_add(gross, product);
        for (int j = 0; j < term->count; j++)
            multiplied = size_add(multiplied, product);
        value_add(total->value, products + k, prec);
    }
    total->rounding = size_add(total->rounding, settle(total->value, multiplied));
    return gross;
}

#endif
