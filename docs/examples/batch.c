/* Rows of doubles on all cores. The third row is bad, and the others go on. */
#include <math.h>
#include <nsdquad.h>
#include <stdio.h>

int main(void)
{
    enum { ROWS = 4 };
    const double omegas[ROWS] = {0.1, 100, 100, 1e6}, widths[ROWS] = {1, 1, NAN, 0.3};
    nsd_problem *wave = nsd_problem_new();
    nsd_problem_set(wave, "g", "x");
    nsd_problem_set(wave, "domain", "interval(0, width)");

    nsd_batch *batch = nsd_batch_new();
    nsd_batch_vary(batch, "omega", omegas, NULL);
    nsd_batch_vary(batch, "width", widths, NULL);
    if (nsd_batch_run(batch, wave, ROWS, NULL) != NSD_OK)
        puts(nsd_batch_message(batch));
    for (size_t row = 0; row < nsd_batch_finished(batch); row++) {
        nsd_result *result = nsd_batch_result(batch, row);
        printf("row %zu: %s\n", row,
               nsd_result_status(result) == NSD_OK ? nsd_result_text(result) : nsd_result_message(result));
    }
    nsd_batch_free(batch);
    nsd_problem_free(wave);
    return 0;
}
