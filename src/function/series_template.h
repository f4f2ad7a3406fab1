/* The tails of series.h, for whichever number type was included. */
#ifndef NSD_FUNCTION_SERIES_TEMPLATE_H
#define NSD_FUNCTION_SERIES_TEMPLATE_H

#include "function/series.h"
#include "number/power_template.h"

#include <math.h>

typedef void series_sum(num *z, const num *a, slong prec);

static inline void tail_by_closed_form(num *z, const num *a, nsd_series series, series_sum *summed,
                                       slong prec)
{
    num divisor;
    num lead;
    num_init(&divisor, prec);
    num_init(&lead, prec);
    num_inv(&divisor, a, prec);
    summed(z, a, prec);
    if (series.first == 1)
        num_mul(z, z, &divisor, prec);
    if (series.step == 2)
        num_sqr(&divisor, &divisor, prec);
    if (series.sign < 0)
        num_neg(&divisor, &divisor);
    nsd_series member = series;
    for (member.order = series.first; member.order < series.order; member.order += series.step) {
        num_set_si(&lead, 1);
        num_div_si(&lead, &lead, nsd_series_divisor(member), prec);
        num_sub(z, z, &lead, prec);
        num_mul(z, z, &divisor, prec);
    }
    num_clear(&divisor);
    num_clear(&lead);
}

/* How many terms leave less than 2^-bits where |z| <= span, and a bound on what they leave:
   lemma "series" in docs/proofs.md. Returns 0 if the series is too slow. */
static inline int series_length(mag_t rest, nsd_series series, double span, slong bits)
{
    const int step = series.step;
    const bool entire = series.entire;
    if (!(span < (entire ? 40 : 0.9)))
        return 0;
    span = fmax(span, 0x1p-400);
    int terms = 0;
    int exponent = 0;
    for (double term = 1; exponent + ilogb(term) > -bits || (entire && step * terms < 2 * span); terms++) {
        for (int k = 1; k <= step; k++)
            term *= entire ? span / (series.order + step * terms + k) : span;
        if (term < 0x1p-100) {
            exponent += ilogb(term);
            term = scalbn(term, -ilogb(term));
        }
    }
#ifndef NUM_IS_LANES
    mag_set_d(rest, span);
    mag_pow_ui(rest, rest, (ulong)step * (ulong)terms);
    mag_t factor;
    mag_init(factor);
    if (entire)
        mag_rfac_ui(factor, (ulong)series.order + (ulong)step * (ulong)terms);
    else
        mag_one(factor);
    mag_mul(rest, rest, factor);
    mag_mul_ui(rest, rest, entire ? 2 : 11);
    mag_clear(factor);
#else
    (void)rest;
#endif
    return terms;
}

static inline bool tail_by_series(num *z, const num *a, nsd_series series, double span, slong prec)
{
    mag_t rest;
    mag_init(rest);
    const int terms = series_length(rest, series, span, num_useful_bits(a, prec));
    const int step = series.step;
    const bool entire = series.entire;
    num ratio;
    num one;
    num lead;
    num_init(&ratio, prec);
    num_init(&one, prec);
    num_init(&lead, prec);
    num_set_si(&one, 1);
    num_whole_power(&ratio, a, (unsigned long long)step, prec);
    if (series.sign < 0)
        num_neg(&ratio, &ratio);
    num_set_si(z, 0);
    for (int j = terms - 1; j >= 0; j--) {
        const slong order = series.order + (slong)step * j;
        num_mul(z, z, &ratio, prec);
        if (entire)
            num_div_si(z, z, step == 1 ? order + 1 : (order + 1) * (order + 2), prec);
        else
            num_div_si(&lead, &one, order, prec);
        num_add(z, z, entire ? &one : &lead, prec);
    }
    if (entire)
        num_div_si(z, z, nsd_series_divisor(series), prec);
    num_add_remainder(z, a, rest);
    num_clear(&ratio);
    num_clear(&one);
    num_clear(&lead);
    mag_clear(rest);
    return terms > 0;
}

/* `z` and `a` are distinct. */
static inline void num_tail(num *z, const num *a, nsd_series series, series_sum *summed, slong prec)
{
    /* The closed form loses log2(1/|z|) bits for each order; only long numbers can spare them. A wide
       disc is short, whatever its centre, so that a proof takes the same form as its plan. */
    const double reach = num_useful_bits(a, prec) > 64 ? exp2(-fmax(1, 8.0 / series.order))
                         : series.entire               ? 2
                                                       : 0.3;
    const double most = num_most(a);
    if (most < reach && tail_by_series(z, a, series, most, prec))
        return;
    tail_by_closed_form(z, a, series, summed, prec);
    if (num_least(a) >= fmax(reach, 0.5 * num_series_span(most, reach)))
        return;
    num near;
    num_init(&near, prec);
    if (tail_by_series(&near, a, series, num_series_span(most, reach), prec))
        num_keep_better(z, &near, a, reach);
    num_clear(&near);
}

#endif
