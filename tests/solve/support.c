#include "solve/support.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const char *const mode_names[NSD_DOUBLE + 1] = {"certified", "mp", "double"};
const integral duct = {"y*cos(x)/r", "r", "box(0,1,0,2)", "1000", NULL};

static void require(bool fact, const char *message)
{
    if (fact)
        return;
    printf("Bail out! %s\n", message);
    exit(EXIT_FAILURE);
}

nsd_problem *problem_of(const integral *keys)
{
    const char *const names[] = {"f", "g", "domain", "omega", "centre"};
    const char *const texts[] = {keys->f, keys->g, keys->domain, keys->omega, keys->centre};
    nsd_problem *problem = nsd_problem_new();
    for (size_t k = 0; k < COUNT(names); k++)
        if (texts[k] != NULL)
            require(nsd_problem_set(problem, names[k], texts[k]) == NSD_OK, texts[k]);
    return problem;
}

nsd_options *options_of(const char *settings)
{
    nsd_options *options = nsd_options_new();
    nsd_options_set(options, "jobs", "1");
    char name[32], text[64];
    for (int length = 0; sscanf(settings, " %31[^=]=%63s%n", name, text, &length) == 2; settings += length)
        require(nsd_options_set(options, name, text) == NSD_OK, settings);
    return options;
}

nsd_result *solve(const integral *keys, const char *settings, ...)
{
    char text[200];
    va_list arguments;
    va_start(arguments, settings);
    vsnprintf(text, sizeof text, settings, arguments);
    va_end(arguments);
    nsd_problem *problem = problem_of(keys);
    char *poles = strstr(text, " poles=");
    if (poles != NULL) {
        require(nsd_problem_set(problem, "poles", strchr(poles, '=') + 1) == NSD_OK, text);
        *poles = '\0';
    }
    nsd_options *options = options_of(text);
    nsd_result *result = nsd_result_new();
    nsd_integrate(result, problem, options);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return result;
}

void distance_from(mag_t least, mag_t most, nsd_result *result, const acb_t ball)
{
    mag_inf(least);
    mag_inf(most);
    if (!nsd_result_has_value(result) || !acb_is_finite(ball))
        return;
    const char *re = nsd_result_real_text(result), *im = nsd_result_imag_text(result);
    const slong bits = 4 * (slong)(strlen(re) + strlen(im)) + 200;
    acb_t difference;
    acb_init(difference);
    arb_set_str(acb_realref(difference), re, bits);
    arb_set_str(acb_imagref(difference), im, bits);
    acb_sub(difference, difference, ball, bits);
    acb_get_mag_lower(least, difference);
    acb_get_mag(most, difference);
    acb_clear(difference);
}

static void read_error(mag_t error, nsd_result *result)
{
    arb_t printed;
    arb_init(printed);
    mag_inf(error);
    if (nsd_result_has_value(result) && arb_set_str(printed, nsd_result_error_text(result), 64) == 0)
        arb_get_mag(error, printed);
    arb_clear(printed);
}

bool reaches(nsd_result *result, const acb_t ball)
{
    mag_ptr sizes = _mag_vec_init(3), least = sizes, most = sizes + 1, error = sizes + 2;
    distance_from(least, most, result, ball);
    read_error(error, result);
    const bool reached = mag_is_finite(error) && mag_cmp(least, error) <= 0;
    _mag_vec_clear(sizes, 3);
    return reached;
}

bool is_small(const mag_t error, const acb_t ball, long digits)
{
    mag_ptr sizes = _mag_vec_init(2), scaled = sizes, size = sizes + 1;
    mag_set_ui(scaled, 10);
    mag_pow_ui_lower(scaled, scaled, (ulong)digits);
    mag_mul_lower(scaled, scaled, error);
    acb_get_mag(size, ball);
    const bool small = mag_is_finite(size) && mag_cmp(scaled, size) <= 0;
    _mag_vec_clear(sizes, 2);
    return small;
}

bool is_proved_to(nsd_result *result, long digits)
{
    if (nsd_result_status(result) != NSD_OK || !nsd_result_is_certified(result))
        return false;
    acb_t value;
    mag_t error;
    acb_init(value);
    mag_init(error);
    nsd_result_get_acb(value, result);
    read_error(error, result);
    const bool narrow = is_small(error, value, digits);
    mag_clear(error);
    acb_clear(value);
    return narrow;
}

bool explain(bool passed, nsd_result *result)
{
    if (!passed && nsd_result_has_value(result))
        tap_note("%.60s + %.60s i, error %s", nsd_result_real_text(result), nsd_result_imag_text(result),
                 nsd_result_error_text(result));
    if (!passed)
        tap_note("status %d %s", nsd_result_status(result), nsd_result_message(result));
    return passed;
}
