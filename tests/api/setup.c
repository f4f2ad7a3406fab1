#include "api/setup.h"

#include <stdlib.h>
#include <string.h>

static void require(bool holds, const char *message)
{
    if (holds)
        return;
    printf("Bail out! %s\n", message);
    exit(EXIT_FAILURE);
}

nsd_problem *problem_of(const char *text)
{
    char lines[1024];
    (void)snprintf(lines, sizeof lines, "%s", text);
    for (char *end = strchr(lines, ';'); end != NULL; end = strchr(end, ';'))
        *end = '\n';
    nsd_problem *problem = nsd_problem_new();
    require(nsd_problem_parse(problem, lines, strlen(lines), "test") == NSD_OK, nsd_problem_message(problem));
    return problem;
}

nsd_options *options_of(const char *text)
{
    nsd_options *options = nsd_options_new();
    (void)nsd_options_set(options, "jobs", "1");
    char name[32];
    char value[128];
    for (int length = 0; sscanf(text, " %31[^=]=%127s%n", name, value, &length) == 2; text += length)
        require(nsd_options_set(options, name, value) == NSD_OK, nsd_options_message(options));
    return options;
}

void value_of(acb_t value, const nsd_problem *problem, const char *text)
{
    nsd_result *result = nsd_result_new();
    require(nsd_evaluate(result, problem, text, 70) == NSD_OK, nsd_result_message(result));
    nsd_result_get_acb(value, result);
    nsd_result_free(result);
}

double relative_error(const acb_t value, const acb_t truth)
{
    acb_t difference;
    mag_t size;
    acb_init(difference);
    mag_init(size);
    acb_sub(difference, value, truth, TEST_BITS);
    acb_div(difference, difference, truth, TEST_BITS);
    acb_get_mag(size, difference);
    const double error = mag_get_d(size);
    acb_clear(difference);
    mag_clear(size);
    return error;
}
