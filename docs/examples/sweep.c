/* One problem, run for many frequencies and for two values of a parameter. */
#include <nsdquad.h>
#include <stdio.h>

static int sweep(nsd_problem *duct, nsd_result *result)
{
    static const char *const omegas[] = {"1", "100", "1e6", "1e12"};
    for (size_t k = 0; k < sizeof omegas / sizeof *omegas; k++) {
        nsd_problem_set(duct, "omega", omegas[k]);
        if (nsd_integrate(result, duct, NULL) != NSD_OK) {
            fprintf(stderr, "%s\n", nsd_result_message(result));
            return 1;
        }
        printf("width %s, omega %-4s: %s, within %s\n", nsd_problem_get(duct, "width"), omegas[k],
               nsd_result_text(result), nsd_result_error_text(result));
    }
    return 0;
}

int main(void)
{
    nsd_problem *duct = nsd_problem_new();
    nsd_result *result = nsd_result_new();
    nsd_problem_let(duct, "width", "1");
    nsd_problem_set(duct, "f", "y*cos(x)/r");
    nsd_problem_set(duct, "g", "r");
    nsd_problem_set(duct, "domain", "box(0, width, 0, 2)");
    int failed = sweep(duct, result);

    nsd_problem_let(duct, "width", "1.5");
    failed |= sweep(duct, result);

    nsd_result_free(result);
    nsd_problem_free(duct);
    return failed;
}
