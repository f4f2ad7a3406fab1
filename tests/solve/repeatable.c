/* The digits depend on the problem and the options alone. */
#include "solve/support.h"

#include <string.h>

static const integral samples[] = {
    {"y*cos(x)/r", "r", "box(0,1,0,2)", "30", NULL},
    {"cos(x)/r", "r+x/2", "polygon(0,0,1,0,0.2,0.9)", "1e5", "0.4,0.3"},
    {"log(x)/(1+x^2)", "x^3-x", "interval(0,inf)", "1e3", NULL},
};

static bool same_digits(nsd_result *a, nsd_result *b)
{
    return nsd_result_has_value(a) && nsd_result_has_value(b) &&
           strcmp(nsd_result_real_text(a), nsd_result_real_text(b)) == 0 &&
           strcmp(nsd_result_imag_text(a), nsd_result_imag_text(b)) == 0 &&
           strcmp(nsd_result_error_text(a), nsd_result_error_text(b)) == 0;
}

static void test_threads(const integral *keys, nsd_mode mode)
{
    const int digits = mode == NSD_DOUBLE ? 12 : 16;
    nsd_result *alone = solve(keys, "mode=%s digits=%d", mode_names[mode], digits);
    for (int jobs = 2; jobs <= 3; jobs++) {
        nsd_result *shared = solve(keys, "mode=%s digits=%d jobs=%d", mode_names[mode], digits, jobs);
        explain(tap_ok(same_digits(alone, shared), "%s: %d threads give the digits of one in %s mode",
                       keys->domain, jobs, mode_names[mode]),
                shared);
        nsd_result_free(shared);
    }
    nsd_result_free(alone);
}

/* Double mode keeps its plans in the problem, for the next omega. */
static void test_history(const integral *keys)
{
    static const char *const omegas[] = {"1000", "1001", "1300", "990",   "-1000",
                                         "3",    "1e9",  "1000", "1.01e9"};
    nsd_problem *problem = problem_of(keys);
    nsd_options *options = options_of("mode=double");
    nsd_result *later = nsd_result_new();
    bool same = true;
    for (size_t k = 0; k < COUNT(omegas); k++) {
        integral changed = *keys;
        changed.omega = omegas[k];
        nsd_result *fresh = solve(&changed, "mode=double");
        nsd_problem_set(problem, "omega", omegas[k]);
        nsd_integrate(later, problem, options);
        same = explain(same_digits(fresh, later), later) && same;
        nsd_result_free(fresh);
    }
    tap_ok(same, "%s: a double result does not depend on the omegas before it", keys->domain);

    nsd_options_set(options, "digits", "3");
    nsd_problem_set(problem, "omega", keys->omega);
    nsd_integrate(later, problem, options);
    nsd_result *fresh = solve(keys, "mode=double digits=3");
    tap_ok(same_digits(fresh, later), "%s: nor on the digits that were asked for before", keys->domain);
    nsd_result_free(fresh);
    nsd_result_free(later);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

int main(void)
{
    for (size_t k = 0; k < COUNT(samples); k++) {
        for (int mode = 0; mode <= NSD_DOUBLE; mode++)
            test_threads(&samples[k], (nsd_mode)mode);
        test_history(&samples[k]);
    }
    return tap_done();
}
