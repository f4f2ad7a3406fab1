/* The integrals of cases.jsonl, whose values were computed by other means, in every mode. */
#include "solve/support.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

/* Certified mode takes a case's digits, or a slow case's `tested_digits`. MPC gets them on a line only. */
enum { MP_DIGITS = 18, MP_DIGITS_IN_SPACE = 6, BOUND_DIGITS = 5 };

typedef struct {
    const char *name;
    integral keys;
    const char *poles;
    long digits;
    int dimension;
    bool is_beyond_doubles;
    double double_error; /* relative: what rounding the phase and the amplitude to doubles may cost */
    acb_t value;
} reference;

static const char *text_of(const json_t *row, const char *key)
{
    return json_string_value(json_object_get(row, key));
}

static double number_of(const json_t *row, const char *key, double otherwise)
{
    const json_t *number = json_object_get(row, key);
    return number == NULL ? otherwise : json_number_value(number);
}

static void read_reference(reference *known, const json_t *row)
{
    known->name = text_of(row, "name");
    known->keys = (integral){text_of(row, "f"), text_of(row, "g"), text_of(row, "domain"),
                             text_of(row, "omega"), text_of(row, "centre")};
    known->poles = text_of(row, "poles") != NULL ? text_of(row, "poles") : "refuse";
    known->digits = (long)number_of(row, "tested_digits", number_of(row, "digits", 30));
    known->double_error = number_of(row, "floor", 1e-12) +
                          1e-15 * fabs(known->keys.omega != NULL ? strtod(known->keys.omega, NULL) : 1) *
                              number_of(row, "phase", 3);
    known->is_beyond_doubles = json_object_get(row, "modes") != NULL;
    nsd_problem *problem = problem_of(&known->keys);
    known->dimension = nsd_problem_dimension(problem);
    nsd_problem_free(problem);

    const long correct = FLINT_MAX(42, known->digits + 12);
    arb_set_str(acb_realref(known->value), text_of(row, "re"), 4 * correct);
    arb_set_str(acb_imagref(known->value), text_of(row, "im"), 4 * correct);
    mag_t doubt;
    mag_init(doubt);
    acb_get_mag(doubt, known->value);
    mag_mul_2exp_si(doubt, doubt, (slong)(-3.32 * (double)correct));
    acb_add_error_mag(known->value, doubt);
    mag_clear(doubt);
}

static void test_proof(const reference *known, const char *mode, long digits)
{
    nsd_result *result =
        solve(&known->keys, "mode=%s digits=%ld bound=yes poles=%s", mode, digits, known->poles);
    explain(tap_ok(is_proved_to(result, digits) && reaches(result, known->value),
                   "%s: the radius in %s mode is right, and gives %ld digits", known->name, mode, digits),
            result);
    nsd_result_free(result);
}

static void test_estimates(const reference *known)
{
    mag_ptr sizes = _mag_vec_init(3), least = sizes, most = sizes + 1, size = sizes + 2;
    const long digits = known->dimension == 1   ? known->digits
                        : known->dimension == 2 ? MP_DIGITS
                                                : MP_DIGITS_IN_SPACE;
    nsd_result *result = solve(&known->keys, "mode=mp digits=%ld poles=%s", digits, known->poles);
    distance_from(least, most, result, known->value);
    explain(tap_ok(nsd_result_status(result) == NSD_OK && !nsd_result_is_certified(result) &&
                       is_small(most, known->value, digits),
                   "%s: mp has %ld right digits, and claims no proof", known->name, digits),
            result);
    nsd_result_free(result);

    result = solve(&known->keys, "mode=double poles=%s", known->poles);
    distance_from(least, most, result, known->value);
    acb_get_mag(size, known->value);
    mag_div(most, most, size);
    explain(tap_ok(!nsd_result_is_certified(result) && reaches(result, known->value) &&
                       mag_get_d(most) <= known->double_error,
                   "%s: double is within its estimate, and within %.0e", known->name, known->double_error),
            result);
    nsd_result_free(result);
    _mag_vec_clear(sizes, 3);
}

int main(void)
{
    const char *top = getenv("top_srcdir");
    char path[4096];
    snprintf(path, sizeof path, "%s/tests/solve/cases.jsonl", top == NULL ? "." : top);
    FILE *file = fopen(path, "r");
    if (!tap_ok(file != NULL, "the cases can be opened") || file == NULL)
        return tap_done();
    reference known;
    acb_init(known.value);
    json_error_t fault;
    long count = 0;
    for (json_t *row = NULL; (row = json_loadf(file, JSON_DISABLE_EOF_CHECK, &fault)) != NULL; count++) {
        read_reference(&known, row);
        test_proof(&known, "certified", known.digits);
        test_estimates(&known);
        if (count % 4 == 0 && !known.is_beyond_doubles && known.double_error < 1e-6)
            test_proof(&known, count % 8 == 0 ? "double" : "mp", BOUND_DIGITS);
        json_decref(row);
    }
    tap_ok(count > 0 && feof(file), "all %ld cases were read", count);
    (void)fclose(file);
    acb_clear(known.value);
    return tap_done();
}
