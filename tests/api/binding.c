/* Doubles as decimals, against the C library's printf and strtod. */
#include "api/setup.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tap.h"

/* True if the two expressions have exactly one value. They have 17 digits at most. */
static bool are_equal(const nsd_problem *problem, const char *first, const char *second)
{
    nsd_result *results[] = {nsd_result_new(), nsd_result_new()};
    const bool equal = nsd_evaluate(results[0], problem, first, 25) == NSD_OK &&
                       nsd_evaluate(results[1], problem, second, 25) == NSD_OK &&
                       strcmp(nsd_result_text(results[0]), nsd_result_text(results[1])) == 0;
    nsd_result_free(results[0]);
    nsd_result_free(results[1]);
    return equal;
}

static bool binds_as(double value, const char *expected)
{
    nsd_problem *problem = nsd_problem_new();
    const bool same = nsd_problem_bind(problem, "a", value) == NSD_OK && are_equal(problem, "a", expected);
    if (!same)
        tap_note("%a is not bound as %s", value, expected);
    nsd_problem_free(problem);
    return same;
}

/* At a power of two the nearest decimal may lie below and miss, while the next one above hits. */
static bool binds_shortest(double value)
{
    char text[48];
    for (int digits = 1; digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(text, sizeof text, "%.*e", digits - 1, value);
        const int exponent = (int)strtol(strchr(text, 'e') + 1, NULL, 10) - (digits - 1);
        if (digits > 1)
            memmove(text + 1, text + 2, strlen(text + 1));
        const long long nearest = strtoll(text, NULL, 10);
        for (int step = 0; step < 2; step++) {
            (void)snprintf(text, sizeof text, "%llde%d", nearest + step, exponent);
            if (strtod(text, NULL) == value)
                return binds_as(value, text);
        }
    }
    return false;
}

static void test_shortest(void)
{
    tap_ok(binds_as(0.1, "1/10") && binds_as(-2.5e-7, "-1/4000000") &&
               binds_as(0.1 + 0.2, "0.30000000000000004"),
           "0.1 is one tenth, and 0.1 + 0.2 is not three");
    tap_ok(binds_as(1e23, "10^23") && binds_as(DBL_MAX, "1.7976931348623157e308") &&
               binds_as(DBL_TRUE_MIN, "5e-324") && binds_as(-0.0, "0"),
           "a tie, the largest and least doubles and zero have their known decimals");
    bool all = true;
    for (int exponent = -1073; exponent < 1024 && all; exponent++) {
        const double power = ldexp(1, exponent);
        all = binds_shortest(power) && binds_shortest(nextafter(power, 0)) &&
              binds_shortest(nextafter(power, INFINITY));
    }
    tap_ok(all, "every power of two and its neighbours get their shortest decimals");
    uint64_t state = 1;
    all = true;
    for (int k = 1; k <= 3000 && all; k++) {
        state = state * 6364136223846793005ULL + 1442695040888963407ULL;
        all = binds_shortest(ldexp((double)(state >> 11U), (int)(state % 2039) - 1074)) &&
              binds_shortest(k / 1000.0) && binds_shortest(k * DBL_TRUE_MIN) &&
              binds_shortest(0x1p50 + k / 4.0);
    }
    tap_ok(all, "so do random, short and subnormal numbers, and those halfway between two decimals");
}

static void test_refusals(void)
{
    nsd_problem *problem = problem_of("let a = 7");
    tap_ok(nsd_problem_bind(problem, "a", NAN) == NSD_INVALID &&
               strstr(nsd_problem_message(problem), "'a' must be a finite number, not NaN") != NULL &&
               nsd_problem_bind(problem, "a", -INFINITY) == NSD_INVALID && are_equal(problem, "a", "7"),
           "NaN and infinity are refused by name, and leave the old value");
    tap_ok(nsd_problem_bind(problem, "r", 1) == NSD_INVALID &&
               nsd_problem_bind(problem, NULL, 1) == NSD_INVALID &&
               nsd_problem_bind(problem, NULL, NAN) == NSD_INVALID,
           "a reserved or missing name is refused");
    tap_ok(nsd_problem_bind(problem, "omega", 0.3) == NSD_OK && *nsd_problem_message(problem) == '\0' &&
               are_equal(problem, "omega", "3/10"),
           "omega is bound as a name is, and success clears the message");
    nsd_problem_free(problem);
}

static void test_complex_values(void)
{
    nsd_problem *problem = problem_of("g = x\ndomain = interval(0,1)");
    tap_ok(nsd_problem_bind_complex(problem, "a", -0.1, -3e-20) == NSD_OK &&
               are_equal(problem, "(a+1/10)*10^20", "-3*i"),
           "each part of a complex value is bound as its shortest decimal");
    tap_ok(nsd_problem_bind_complex(problem, "a", 1, NAN) == NSD_INVALID, "a part that is NaN is refused");

    const double omegas[] = {0, 2, 5, 0, 30, -0.5};
    double values[6] = {0};
    nsd_batch *batch = nsd_batch_new();
    nsd_batch_set_arrays(batch, values, NULL, NULL);
    bool right = nsd_batch_vary_complex(batch, "omega", omegas) == NSD_OK &&
                 nsd_batch_run(batch, problem, 3, NULL) == NSD_OK;
    for (size_t k = 0; k < 6; k += 2) {
        const double complex rate = I * omegas[k] - omegas[k + 1];
        right = right && cabs(values[k] + I * values[k + 1] - (cexp(rate) - 1) / rate) < 1e-15;
    }
    tap_ok(right, "a batch takes pairs of doubles for a complex omega");
    nsd_batch_free(batch);
    nsd_problem_free(problem);
}

static void test_name_beside_key(void)
{
    nsd_problem *problem = problem_of("poles = principal\nlet Poles = 2");
    tap_ok(strcmp(nsd_problem_get(problem, "poles"), "2") == 0 &&
               strcmp(nsd_problem_get(problem, "--poles"), "principal") == 0,
           "a name hides the key poles in any letter case, but not behind two dashes");
    nsd_problem_free(problem);
}

int main(void)
{
    test_shortest();
    test_refusals();
    test_complex_values();
    test_name_beside_key();
    nsd_thread_cleanup();
    return tap_done();
}
