#include "cli/verify/verdict.h"

#include <math.h>

/* The first reference resolves the digits that a value shows, up to this many. */
enum { MAX_DIGITS_COUNTED = 30, GUARD_DIGITS = 3 };

void verdict_free(verdict *self)
{
    text_free(&self->error);
    text_free(&self->obstacle);
}

bool verdict_is_decided(const verdict *self)
{
    return self->accurate == PROVED_FALSE || self->enclosed == PROVED_FALSE ||
           (self->accurate == PROVED_TRUE && self->enclosed == PROVED_TRUE);
}

static finding is_at_most(const arb_t distance, const arb_t limit)
{
    return arb_le(distance, limit) ? PROVED_TRUE : arb_gt(distance, limit) ? PROVED_FALSE : NOT_PROVED;
}

static finding is_at_most_decimal(const arb_t distance, const char *decimal, slong prec)
{
    arb_t limit;
    arb_init(limit);
    ball_read(limit, decimal, prec);
    const finding found = is_at_most(distance, limit);
    arb_clear(limit);
    return found;
}

static finding is_accurate(const arb_t distance, const arb_t size, demand wanted, slong prec)
{
    arb_t limit;
    arb_init(limit);
    arb_ui_pow_ui(limit, 10, (ulong)wanted.digits, prec);
    arb_div(limit, size, limit, prec);
    const finding relative = is_at_most(distance, limit);
    const finding absolute =
        wanted.abs_tol ? is_at_most_decimal(distance, wanted.abs_tol, prec) : PROVED_FALSE;
    arb_clear(limit);
    if (relative == PROVED_TRUE || absolute == PROVED_TRUE)
        return PROVED_TRUE;
    return relative == PROVED_FALSE && absolute == PROVED_FALSE ? PROVED_FALSE : NOT_PROVED;
}

/* An exact value gets the digits that the comparison could have resolved. */
static double count_digits(const arb_t distance, const arb_t size, slong prec)
{
    mag_t error, least;
    arb_t ratio;
    mag_init(error);
    mag_init(least);
    arb_init(ratio);
    arb_get_mag(error, distance);
    arb_get_mag_lower(least, size);
    if (mag_is_zero(error))
        mag_set_ui_2exp_si(error, 1, -prec / 4);
    else
        mag_div(error, error, least);
    double digits = 0;
    if (mag_cmp_2exp_si(error, 0) < 0) {
        arf_set_mag(arb_midref(ratio), error);
        arb_log_base_ui(ratio, ratio, 10, 64);
        digits = floor(-10 * arf_get_d(arb_midref(ratio), ARF_RND_CEIL)) / 10;
    }
    mag_clear(error);
    mag_clear(least);
    arb_clear(ratio);
    return digits;
}

static void compare(verdict *self, const printed_value *claim, const printed_value *reference, demand wanted)
{
    const printed_value zero = {"0", "0", NULL};
    const slong prec = ball_precision(claim, reference) + 4 * wanted.digits;
    arb_t distance, size;
    arb_init(distance);
    arb_init(size);
    ball_distance(distance, claim, reference, prec);
    ball_distance(size, &zero, reference, prec);
    self->accurate = is_accurate(distance, size, wanted, prec);
    self->enclosed = claim->radius ? is_at_most_decimal(distance, claim->radius, prec) : PROVED_TRUE;
    self->digits = count_digits(distance, size, prec);
    self->sharp = !arb_contains_zero(distance) && arb_rel_accuracy_bits(distance) >= 2;
    self->near_zero = arb_contains_zero(size);
    text_cut(&self->error, 0);
    ball_write_upper(&self->error, distance);
    arb_clear(distance);
    arb_clear(size);
}

static long digits_shown(const printed_value *claim)
{
    const char *const parts[] = {claim->re, claim->im};
    long most = 0;
    for (size_t k = 0; k < COUNT_OF(parts); k++) {
        long count = 0;
        for (const char *at = parts[k] + strspn(parts[k], "-0."); *at && *at != 'e'; at++)
            count += is_digit(*at);
        most = count > most ? count : most;
    }
    return most;
}

static long smaller(long a, long b)
{
    return a < b ? a : b;
}

/* The reference's absolute tolerance shrinks in step with its relative one. */
static void ask_for(nsd_options *options, long digits, demand wanted)
{
    text value = {0};
    text_printf(&value, "%ld", digits);
    nsd_options_set(options, "digits", text_string(&value));
    if (wanted.abs_tol) {
        const size_t mantissa = strcspn(wanted.abs_tol, "e");
        const long exponent = wanted.abs_tol[mantissa] ? strtol(wanted.abs_tol + mantissa + 1, NULL, 10) : 0;
        text_cut(&value, 0);
        text_printf(&value, "%.*se%ld", (int)mantissa, wanted.abs_tol, exponent - (digits - wanted.digits));
        nsd_options_set(options, "abs-tol", text_string(&value));
    }
    text_free(&value);
}

int verdict_reach(verdict *self, const printed_value *claim, const printed_value *stored, demand wanted,
                  const nsd_problem *problem, nsd_options *options)
{
    *self = (verdict){.accurate = NOT_PROVED, .enclosed = NOT_PROVED};
    if (stored)
        compare(self, claim, stored, wanted);
    const long shown = digits_shown(claim), counted = smaller(shown, MAX_DIGITS_COUNTED);
    /* A value exactly on its tolerance can never be decided, so the search must end. */
    const long last = smaller(2 * (shown + wanted.digits) + 100, NSD_MAX_DIGITS);
    long digits = smaller((counted > wanted.digits ? counted : wanted.digits) + GUARD_DIGITS, last);
    nsd_result *const result = allocated(nsd_result_new());
    nsd_status status = NSD_OK;
    while (!verdict_is_decided(self) && self->obstacle.size == 0) {
        ask_for(options, digits, wanted);
        status = nsd_integrate(result, problem, options);
        if (nsd_result_has_value(result) && nsd_result_is_certified(result)) {
            const printed_value reference = {nsd_result_real_text(result), nsd_result_imag_text(result),
                                             nsd_result_error_text(result)};
            compare(self, claim, &reference, wanted);
        }
        if (status != NSD_OK)
            text_printf(&self->obstacle, "%s%s",
                        status == NSD_INVALID ? "" : "no better reference: ", nsd_result_message(result));
        else if (digits == last)
            text_printf(&self->obstacle, "the error equals its limit to %ld digits", digits);
        digits = smaller(2 * digits, last);
    }
    nsd_result_free(result);
    return status == NSD_INVALID ? NSD_INVALID : NSD_OK;
}
