#include "cli/table/axis.h"

#include <math.h>
#include <strings.h>

#include "cli/read/numeral.h"
#include "cli/read/parameter.h"
#include "cli/read/records.h"
#include "cli/table/foreign_range.h"

enum {
    USUAL_DIGITS = 15, /* what survives a double and a spreadsheet */
    STEP_DIGITS = 6,   /* kept of the step, where the ends are close */
    MAX_DIGITS = 200,
    QUICK_DIGITS = 18, /* what fits a long long */
    END_BITS = 1024,
    BLOCK = 256
};

/* An end of a range. */
typedef struct {
    mpfr_t re, im;
} range_end;

/* An end that was typed as a decimal is kept as it is; any other is rounded like the values between. */
static int read_end(range_end *end, char **cell, const nsd_problem *problem, const char *place)
{
    mpfr_set_zero(end->im, 1);
    if (mpfr_set_str(end->re, *cell, 10, MPFR_RNDN) == 0 && mpfr_number_p(end->re))
        return NSD_OK;
    nsd_result *const value = allocated(nsd_result_new());
    nsd_evaluate(value, problem, *cell, MAX_DIGITS + 20);
    bool good = nsd_result_has_value(value) &&
                mpfr_set_str(end->re, nsd_result_real_text(value), 10, MPFR_RNDN) == 0 &&
                mpfr_number_p(end->re);
    if (good && parameter_to_complex(*cell, problem).im != 0) {
        good =
            mpfr_set_str(end->im, nsd_result_imag_text(value), 10, MPFR_RNDN) == 0 && mpfr_number_p(end->im);
        if (parameter_to_complex(*cell, problem).re == 0)
            mpfr_set_zero(end->re, 1);
    }
    nsd_result_free(value);
    if (!good)
        return refuse("%s: the end %s is not a finite number", place, *cell);
    **cell = '\0';
    return NSD_OK;
}

/* About log10 |x|, for x other than zero. */
static long decimal_exponent(const mpfr_t x)
{
    char digits[8];
    mpfr_exp_t exponent = 0;
    mpfr_get_str(digits, &exponent, 10, 2, x, MPFR_RNDZ);
    return (long)exponent;
}

static int choose_digits(axis *self, const mpfr_t relative_span, const char *place)
{
    self->digits = USUAL_DIGITS;
    if (!mpfr_zero_p(relative_span)) {
        long wanted = STEP_DIGITS - decimal_exponent(relative_span);
        for (long long steps = self->count - 1; steps > 0; steps /= 10)
            wanted++;
        self->digits = wanted > USUAL_DIGITS ? wanted : USUAL_DIGITS;
    }
    if (self->digits > MAX_DIGITS)
        return refuse("%s: the ends agree in too many digits; list the values instead", place);
    return NSD_OK;
}

static int prepare_linear(linear_part *part, axis *self, const mpfr_t low, const mpfr_t high,
                          const char *place)
{
    mpfr_srcptr const larger = mpfr_cmpabs(low, high) > 0 ? low : high;
    mpfr_t work, scale;
    mpfr_inits2(END_BITS, work, scale, (mpfr_ptr)NULL);
    mpfr_sub(work, high, low, MPFR_RNDN);
    if (!mpfr_zero_p(larger))
        mpfr_div(work, work, larger, MPFR_RNDN);
    const int status = choose_digits(self, work, place);
    if (status == NSD_OK && !mpfr_zero_p(larger)) {
        part->exponent = decimal_exponent(larger) - self->digits;
        mpfr_set_si(scale, -part->exponent, MPFR_RNDN);
        mpfr_exp10(scale, scale, MPFR_RNDN);
        mpfr_mul(work, low, scale, MPFR_RNDN);
        mpfr_get_z(part->first, work, MPFR_RNDN);
        mpfr_mul(work, high, scale, MPFR_RNDN);
        mpfr_get_z(part->span, work, MPFR_RNDN);
        mpz_sub(part->span, part->span, part->first);
    }
    mpfr_clears(work, scale, (mpfr_ptr)NULL);
    return status;
}

static void power_of_step(mpfr_t power, const axis *self, long long index)
{
    mpfr_mul_si(power, self->step, (long)index, MPFR_RNDN);
    mpfr_exp(power, power, MPFR_RNDN);
}

static double_pair split_number(const mpfr_t number, mpfr_t work)
{
    const double high = mpfr_get_d(number, MPFR_RNDN);
    mpfr_sub_d(work, number, high, MPFR_RNDN);
    return (double_pair){high, mpfr_get_d(work, MPFR_RNDN)};
}

static int prepare_logarithmic(axis *self, const mpfr_t low, const mpfr_t high, const char *place)
{
    if (mpfr_sgn(low) * mpfr_sgn(high) <= 0)
        return refuse("%s: the ends of log(a,b,count) are the values themselves, and must have one sign",
                      place);
    mpfr_set(self->start, low, MPFR_RNDN);
    mpfr_div(self->step, high, low, MPFR_RNDN);
    mpfr_log(self->step, self->step, MPFR_RNDN);
    if (choose_digits(self, self->step, place))
        return NSD_INVALID;
    mpfr_div_si(self->step, self->step, self->count > 1 ? (long)self->count - 1 : 1, MPFR_RNDN);
    const mpfr_prec_t prec = 4 * self->digits + 64;
    mpfr_set_prec(self->block_value, prec);
    mpfr_set_prec(self->product, prec);
    self->powers = allocate(BLOCK, sizeof *self->powers);
    self->quick_powers = allocate(BLOCK, sizeof *self->quick_powers);
    for (long k = 0; k < BLOCK; k++) {
        mpfr_init2(self->powers[k], prec);
        if (k < self->count) {
            power_of_step(self->powers[k], self, k);
            self->quick_powers[k] = split_number(self->powers[k], self->product);
        }
    }
    self->least_whole = 1;
    for (long k = 1; k < self->digits; k++)
        self->least_whole *= 10;
    return NSD_OK;
}

static int read_values(axis *self, const string_list *typed, size_t count, const char *name,
                       const nsd_problem *problem, const char *place)
{
    text cell = {0};
    int status = NSD_OK;
    for (size_t k = 0; k < count && status == NSD_OK; k++) {
        status = *typed->items[k] ? parameter_from_expression(&cell, typed->items[k], problem, place)
                                  : refuse("%s: value %zu is empty", place, k + 1);
        if (status == NSD_OK)
            status = parameter_check_size(name, text_string(&cell), problem, place);
        list_add(&self->values, text_string(&cell));
        text_printf(&self->description, "%s%s", k ? "," : "", text_string(&cell));
    }
    text_free(&cell);
    return status;
}

static int prepare_range(axis *self, const range_end *low, const range_end *high, const char *place)
{
    if (self->kind == AXIS_LINEAR)
        return prepare_linear(&self->im, self, low->im, high->im, place)
                   ? NSD_INVALID
                   : prepare_linear(&self->re, self, low->re, high->re, place);
    if (!mpfr_zero_p(low->im) || !mpfr_zero_p(high->im))
        return refuse("%s: the ends of log(a,b,count) must be real; vary a real factor, as in --omega "
                      "'k*(1+0.01*i)' --vary 'k=log(1,1e6,7)'",
                      place);
    return prepare_logarithmic(self, low->re, high->re, place);
}

static int parse_range(axis *self, const string_list *typed, const char *name, const nsd_problem *problem,
                       const char *place)
{
    const char *const word = self->kind == AXIS_LINEAR ? "lin" : "log";
    if (typed->count != 3)
        return refuse("%s: write %s(first,last,count)", place, word);
    if (!read_count(&self->count, typed->items[2]) || self->count < 1 || self->count > MAX_ROWS)
        return refuse("%s: the count must be a whole number from 1 to the limit of 10^8 rows, not '%s'",
                      place, typed->items[2]);
    text_printf(&self->description, "%s(", word);
    if (read_values(self, typed, 2, name, problem, place))
        return NSD_INVALID;
    text_printf(&self->description, ",%lld)", self->count);
    range_end low, high;
    mpfr_inits2(END_BITS, low.re, low.im, high.re, high.im, (mpfr_ptr)NULL);
    int status = read_end(&low, &self->values.items[0], problem, place);
    if (status == NSD_OK)
        status = read_end(&high, &self->values.items[1], problem, place);
    if (status == NSD_OK)
        status = prepare_range(self, &low, &high, place);
    mpfr_clears(low.re, low.im, high.re, high.im, (mpfr_ptr)NULL);
    return status;
}

/* Fills `typed` with a range's arguments or a list's values. log(2) is a value. */
static axis_kind split_values(string_list *typed, const char *values)
{
    const bool linear = strncasecmp(values, "lin", 3) == 0;
    if ((linear || strncasecmp(values, "log", 3) == 0) && list_split_call(typed, values + 3) &&
        (linear || typed->count > 1))
        return linear ? AXIS_LINEAR : AXIS_LOGARITHMIC;
    list_cut(typed, 0);
    list_split(typed, values, ',');
    return AXIS_LIST;
}

int axis_parse(axis *self, const char *name, const char *values, const nsd_problem *problem)
{
    *self = (axis){.index = -1, .block = -1};
    mpz_inits(self->re.first, self->re.span, self->im.first, self->im.span, self->scaled, NULL);
    mpfr_inits2(END_BITS, self->start, self->step, self->block_value, self->product, (mpfr_ptr)NULL);
    text place = {0};
    string_list typed = {0};
    text_printf(&place, "--vary %s", name);
    self->kind = split_values(&typed, values);
    self->count = (long long)typed.count;
    self->digit_buffer = allocate(MAX_DIGITS + 8, 1);
    int status = refuse_foreign_range(name, values, problem);
    if (status == NSD_OK)
        status = self->kind == AXIS_LIST
                     ? read_values(self, &typed, typed.count, name, problem, text_string(&place))
                     : parse_range(self, &typed, name, problem, text_string(&place));
    list_free(&typed);
    text_free(&place);
    return status;
}

void axis_clear(axis *self)
{
    for (size_t k = 0; self->powers && k < BLOCK; k++)
        mpfr_clear(self->powers[k]);
    free(self->powers);
    free(self->quick_powers);
    free(self->digit_buffer);
    mpz_clears(self->re.first, self->re.span, self->im.first, self->im.span, self->scaled, NULL);
    mpfr_clears(self->start, self->step, self->block_value, self->product, (mpfr_ptr)NULL);
    list_free(&self->values);
    text_free(&self->description);
    text_free(&self->value);
}

static void write_part(text *out, axis *self, const linear_part *part, long long index)
{
    const unsigned long steps = self->count > 1 ? (unsigned long)self->count - 1 : 1;
    mpz_mul_ui(self->scaled, part->span, 2 * (unsigned long)index);
    mpz_add_ui(self->scaled, self->scaled, steps);
    mpz_fdiv_q_ui(self->scaled, self->scaled, 2 * steps);
    mpz_add(self->scaled, self->scaled, part->first);
    if (mpz_fits_slong_p(self->scaled))
        numeral_write_integer(out, mpz_get_si(self->scaled), part->exponent);
    else
        numeral_write(out, mpz_get_str(self->digit_buffer, 10, self->scaled), part->exponent);
}

static void write_linear(axis *self, long long index)
{
    if (mpz_sgn(self->im.first) == 0 && mpz_sgn(self->im.span) == 0) {
        write_part(&self->value, self, &self->re, index);
        return;
    }
    text re = {0}, im = {0};
    write_part(&re, self, &self->re, index);
    write_part(&im, self, &self->im, index);
    parameter_from_parts(&self->value, text_string(&re), text_string(&im));
    text_free(&re);
    text_free(&im);
}

static void start_block(axis *self, long long block)
{
    self->block = block;
    power_of_step(self->block_value, self, block * BLOCK);
    mpfr_mul(self->block_value, self->block_value, self->start, MPFR_RNDN);
    self->exponent = decimal_exponent(self->block_value) - self->digits;
    mpfr_set_ui(self->product, 10, MPFR_RNDN);
    mpfr_pow_si(self->product, self->product, -self->exponent, MPFR_RNDN);
    mpfr_mul(self->product, self->product, self->block_value, MPFR_RNDN);
    self->scaled_block = split_number(self->product, self->product);
}

/* False if the value has too many digits, or has left the decade of its block's start. */
static bool write_in_doubles(axis *self, double_pair power)
{
    const double_pair scaled = self->scaled_block;
    const double high = scaled.high * power.high;
    if (self->digits > QUICK_DIGITS ||
        !(fabs(high) > self->least_whole && fabs(high) < 10 * self->least_whole))
        return false;
    const double low =
        fma(scaled.high, power.high, -high) + scaled.high * power.low + scaled.low * power.high;
    const long long whole = (long long)high;
    numeral_write_integer(&self->value, whole + llrint(high - (double)whole + low), self->exponent);
    return true;
}

static void write_logarithmic(axis *self, long long index)
{
    if (self->block != index / BLOCK)
        start_block(self, index / BLOCK);
    if (write_in_doubles(self, self->quick_powers[index % BLOCK]))
        return;
    mpfr_exp_t exponent = 0;
    mpfr_mul(self->product, self->block_value, self->powers[index % BLOCK], MPFR_RNDN);
    mpfr_get_str(self->digit_buffer, &exponent, 10, (size_t)self->digits, self->product, MPFR_RNDN);
    numeral_write(&self->value, self->digit_buffer, (long)exponent - self->digits);
}

const char *axis_value(axis *self, long long index)
{
    if (self->kind == AXIS_LIST)
        return self->values.items[index];
    if ((index == 0 || index == self->count - 1) && *self->values.items[index != 0])
        return self->values.items[index != 0];
    if (index != self->index) {
        self->index = index;
        text_cut(&self->value, 0);
        (self->kind == AXIS_LINEAR ? write_linear : write_logarithmic)(self, index);
    }
    return text_string(&self->value);
}
