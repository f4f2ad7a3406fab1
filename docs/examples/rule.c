/* A boundary element: one planned rule for exp(i omega r) / r on a triangle, applied to each of
   its three linear basis functions. */
#include <complex.h>
#include <nsdquad.h>
#include <stdio.h>

enum { X, Y, R, WEIGHT };

static double complex entry(const nsd_points *rule, size_t row, size_t column)
{
    return nsd_points_real(rule, row, column) + nsd_points_imag(rule, row, column) * I;
}

int main(void)
{
    nsd_problem *element = nsd_problem_new();
    nsd_options *options = nsd_options_new();
    nsd_points *rule = nsd_points_new();
    nsd_problem_set(element, "f", "1/r");
    nsd_problem_set(element, "g", "r");
    nsd_problem_set(element, "domain", "polygon(0,0, 1,0, 0.2,0.9)");
    nsd_problem_set(element, "centre", "0.4, 0.3");
    nsd_problem_set(element, "omega", "80");
    nsd_options_set(options, "mode", "double");

    /* Off the real plane, linear functions of this size grow about as exp(|Im x|): a bandwidth of 1. */
    const nsd_status status = nsd_plan_rule(rule, element, 1, options);
    if (status != NSD_OK)
        fprintf(stderr, "%s\n", nsd_points_message(rule));

    double complex sums[3] = {0};
    for (size_t row = 0; row < nsd_points_rows(rule); row++) {
        const double complex third = entry(rule, row, Y) / 0.9;
        const double complex second = entry(rule, row, X) - 0.2 * third;
        const double complex basis[3] = {1 - second - third, second, third};
        for (int k = 0; k < 3; k++)
            sums[k] += entry(rule, row, WEIGHT) * basis[k];
    }
    printf("%zu nodes\n", nsd_points_rows(rule));
    for (int k = 0; k < 3; k++)
        printf("vertex %d: %.10f %+.10f i\n", k + 1, creal(sums[k]), cimag(sums[k]));
    const double complex total = sums[0] + sums[1] + sums[2];
    printf("together: %.10f %+.10f i\n", creal(total), cimag(total));

    nsd_points_free(rule);
    nsd_options_free(options);
    nsd_problem_free(element);
    return (int)status;
}
