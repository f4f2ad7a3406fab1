#include "api/objects.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

nsd_result *nsd_result_new(void)
{
    nsd_result *result = calloc(1, sizeof *result);
    if (result != NULL) {
        acb_init(result->value);
        mag_init(result->error);
        mag_inf(result->error);
    }
    return result;
}

static void drop_texts(nsd_result *result)
{
    if (result->real_text != NULL && result->real_text != result->short_texts.real) {
        free(result->real_text);
        free(result->imag_text);
        free(result->error_text);
    }
    free(result->text);
    result->real_text = result->imag_text = result->error_text = result->text = NULL;
}

void nsd_result_free(nsd_result *result)
{
    if (result == NULL)
        return;
    drop_texts(result);
    free(result->explanation);
    acb_clear(result->value);
    mag_clear(result->error);
    free(result);
}

static void drop_value(nsd_result *result)
{
    drop_texts(result);
    result->has_value = result->certified = false;
    acb_zero(result->value);
    mag_inf(result->error);
}

void nsd_result_reset(nsd_result *result, nsd_mode mode, long digits)
{
    drop_value(result);
    free(result->explanation);
    result->explanation = NULL;
    result->status = NSD_OK;
    result->mode = mode;
    result->digits = digits;
    result->evaluations = 0;
    result->seconds = 0;
    result->message.text[0] = '\0';
}

void nsd_result_store(nsd_result *result, const acb_t ball, const mag_t error, bool proven)
{
    if (!arf_is_finite(arb_midref(acb_realref(ball))) || !arf_is_finite(arb_midref(acb_imagref(ball)))) {
        drop_value(result);
        return;
    }
    drop_texts(result);
    mag_set(result->error, error);
    if (!acb_is_exact(ball)) {
        const nsd_bound radius = up_radius(ball);
        mag_add(result->error, result->error, &radius);
    }
    acb_get_mid(result->value, ball);
    result->has_value = true;
    result->certified = proven && mag_is_finite(result->error);
}

nsd_status nsd_result_status(const nsd_result *result)
{
    return result->status;
}

const char *nsd_result_message(const nsd_result *result)
{
    return result->message.text;
}

const char *nsd_result_explanation(const nsd_result *result)
{
    return result->explanation != NULL ? result->explanation : "";
}

nsd_mode nsd_result_mode(const nsd_result *result)
{
    return result->mode;
}

int nsd_result_has_value(const nsd_result *result)
{
    return result->has_value;
}

int nsd_result_is_certified(const nsd_result *result)
{
    return result->certified;
}

long long nsd_result_evaluations(const nsd_result *result)
{
    return result->evaluations;
}

double nsd_result_seconds(const nsd_result *result)
{
    return result->seconds;
}

double nsd_result_real(const nsd_result *result)
{
    return result->has_value ? arf_get_d(arb_midref(acb_realref(result->value)), ARF_RND_NEAR) : NAN;
}

double nsd_result_imag(const nsd_result *result)
{
    return result->has_value ? arf_get_d(arb_midref(acb_imagref(result->value)), ARF_RND_NEAR) : NAN;
}

double nsd_result_error(const nsd_result *result)
{
    if (!result->has_value)
        return NAN;
    acb_t rounding;
    mag_t error;
    acb_init(rounding);
    mag_init(error);
    acb_set_d_d(rounding, nsd_result_real(result), nsd_result_imag(result));
    acb_sub(rounding, rounding, result->value, MAG_BITS);
    acb_get_mag(error, rounding);
    mag_add(error, error, result->error);
    arf_t exact;
    arf_init(exact);
    arf_set_mag(exact, error);
    const double bound = arf_get_d(exact, ARF_RND_UP);
    arf_clear(exact);
    mag_clear(error);
    acb_clear(rounding);
    return bound;
}

/* A result that fell short has only the digits that its error leaves. */
static long printed_digits(const nsd_result *result)
{
    const long asked = result->mode == NSD_DOUBLE ? DBL_DIG - 1 : result->digits;
    if (result->status == NSD_OK || result->mode == NSD_DOUBLE)
        return asked;
    const double known = (bound_log(up_ball(result->value)) - bound_log(up_mag(result->error))) / log(10);
    return known < (double)asked ? (long)fmax(1, ceil(known)) : asked;
}

/* The three texts are made together, because the error covers the rounding of the other two. */
static bool make_texts(nsd_result *result)
{
    if (!result->has_value || result->error_text != NULL)
        return result->has_value;
    nsd_short_decimal *own = &result->short_texts;
    nsd_decimal decimal = {own->real, own->imag, own->error};
    const bool doubles = result->mode == NSD_DOUBLE;
    if ((doubles && nsd_decimal_of_doubles(own, result->value, result->error)) ||
        nsd_decimal_of(&decimal, result->value, result->error, printed_digits(result))) {
        result->real_text = decimal.real;
        result->imag_text = decimal.imag;
        result->error_text = decimal.error;
    }
    return result->error_text != NULL;
}

const char *nsd_result_real_text(nsd_result *result)
{
    return make_texts(result) ? result->real_text : "nan";
}

const char *nsd_result_imag_text(nsd_result *result)
{
    return make_texts(result) ? result->imag_text : "nan";
}

const char *nsd_result_error_text(nsd_result *result)
{
    return make_texts(result) ? result->error_text : "inf";
}

const char *nsd_result_text(nsd_result *result)
{
    if (result->has_value && mag_is_finite(result->error) && result->text == NULL) {
        const long digits = result->mode == NSD_DOUBLE ? FLINT_MIN(result->digits, 15) : result->digits;
        result->text = nsd_decimal_for_people(result->value, result->error, digits);
    }
    return result->text != NULL ? result->text : "unknown";
}

static void get_mpfr(mpfr_ptr out, const arf_t value)
{
    mpfr_set_prec(out, FLINT_MAX(arf_bits(value), 53));
    if (arf_is_zero(value) || fmpz_cmp_si(ARF_EXPREF(value), mpfr_get_emin()) < 0)
        mpfr_set_zero(out, 1);
    else if (fmpz_cmp_si(ARF_EXPREF(value), mpfr_get_emax()) > 0)
        mpfr_set_inf(out, arf_sgn(value));
    else
        (void)arf_get_mpfr(out, value, MPFR_RNDN);
}

void nsd_result_get_mpc(mpc_ptr value, const nsd_result *result)
{
    get_mpfr(mpc_realref(value), arb_midref(acb_realref(result->value)));
    get_mpfr(mpc_imagref(value), arb_midref(acb_imagref(result->value)));
    if (!result->has_value)
        mpc_set_nan(value);
}

void nsd_result_get_acb(acb_ptr value, const nsd_result *result)
{
    acb_set(value, result->value);
    acb_add_error_mag(value, result->error);
    if (!result->has_value)
        acb_indeterminate(value);
}
