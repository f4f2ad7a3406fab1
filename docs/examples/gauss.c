/* The Gauss rule of four points for x exp(-x^2) on [0, inf), with proven digits. */
#include <nsdquad.h>
#include <stdio.h>

enum { NODE, WEIGHT };

int main(void)
{
    nsd_points *rule = nsd_points_new();
    nsd_result *entry = nsd_result_new();
    const nsd_status status = nsd_gauss(rule, "2", "1", 4, NULL);
    if (status != NSD_OK)
        fprintf(stderr, "%s\n", nsd_points_message(rule));

    double moment = 0;
    for (size_t row = 0; row < nsd_points_rows(rule); row++) {
        nsd_points_get(entry, rule, row, NODE);
        printf("node %s, within %s\n", nsd_result_real_text(entry), nsd_result_error_text(entry));
        moment += nsd_points_real(rule, row, WEIGHT) * nsd_points_real(rule, row, NODE);
    }
    printf("the first moment, sqrt(pi) / 4: %.12f\n", moment);

    nsd_result_free(entry);
    nsd_points_free(rule);
    return (int)status;
}
