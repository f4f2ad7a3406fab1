/* The two ways to fail: bad input, and a shortfall in accuracy, which keeps the best result. */
#include <nsdquad.h>
#include <stdio.h>

int main(void)
{
    nsd_problem *problem = nsd_problem_new();
    nsd_options *options = nsd_options_new();
    nsd_result *result = nsd_result_new();
    nsd_problem_set(problem, "f", "cosine(x)");
    nsd_problem_set(problem, "g", "x");
    nsd_problem_set(problem, "domain", "interval(0, 1)");
    nsd_problem_set(problem, "omega", "3");
    if (nsd_integrate(result, problem, options) == NSD_INVALID)
        printf("refused: %s\n", nsd_result_message(result));

    /* With this domain the integral is zero, so no relative accuracy can be proved. */
    nsd_problem_set(problem, "f", "cos(x)");
    nsd_problem_set(problem, "domain", "interval(0, 2*pi)");
    if (nsd_integrate(result, problem, options) == NSD_INACCURATE) {
        printf("fell short: %s\n", nsd_result_message(result));
        if (nsd_result_has_value(result))
            printf("best result: %g %+g i, within %s\n", nsd_result_real(result), nsd_result_imag(result),
                   nsd_result_error_text(result));
    }

    nsd_options_set(options, "abs-tol", "1e-30");
    const nsd_status status = nsd_integrate(result, problem, options);
    printf("with an absolute tolerance: status %d\n", (int)status);

    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return (int)status;
}
