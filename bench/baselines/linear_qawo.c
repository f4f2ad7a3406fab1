/* Double baseline for a linear phase: cos(x) e^{iwx} on [0, 1], by GSL's QAWO, for ROWS values of w
   in geometric steps. The two parts share one table of moments, of the least depth that succeeds.
   usage: linear_qawo LOW HIGH ROWS DIGITS   prints: seconds-each worst-relative-error */
#include <complex.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { INTERVALS = 1000, DEEPEST = 20 };

typedef struct {
    double omega;
    double complex value;
} row;

static double amplitude(double x, void *unused)
{
    return cos(x);
}

/* The seconds taken, or -1 if QAWO gave up. */
static double sweep(row *rows, int count, double tolerance, size_t depth)
{
    gsl_integration_workspace *work = gsl_integration_workspace_alloc(INTERVALS);
    gsl_integration_qawo_table *table = gsl_integration_qawo_table_alloc(1, 1, GSL_INTEG_COSINE, depth);
    gsl_function f = {amplitude, NULL};
    int status = 0;
    const clock_t start = clock();
    for (int k = 0; k < count && status == 0; k++) {
        /* The integral is at least 0.4 / w in size. */
        const double allowed = 0.4 * tolerance / rows[k].omega;
        double re = 0, im = 0, error = 0;
        gsl_integration_qawo_table_set(table, rows[k].omega, 1, GSL_INTEG_COSINE);
        status |= gsl_integration_qawo(&f, 0, allowed, tolerance, INTERVALS, work, table, &re, &error);
        table->sine = GSL_INTEG_SINE;
        status |= gsl_integration_qawo(&f, 0, allowed, tolerance, INTERVALS, work, table, &im, &error);
        rows[k].value = re + im * I;
    }
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    gsl_integration_qawo_table_free(table);
    gsl_integration_workspace_free(work);
    return status == 0 ? seconds : -1;
}

static double worst_error(const row *rows, int count)
{
    double worst = 0;
    for (int k = 0; k < count; k++) {
        const double w = rows[k].omega;
        const double complex exact = (cexp(I * w) * (I * w * cos(1) + sin(1)) - I * w) / (1 - w * w);
        worst = fmax(worst, cabs(rows[k].value / exact - 1));
    }
    return worst;
}

int main(int argc, char **argv)
{
    if (argc != 5)
        return 2;
    const double low = atof(argv[1]), high = atof(argv[2]);
    const int count = atoi(argv[3]);
    row *rows = calloc((size_t)count, sizeof *rows);
    if (rows == NULL)
        return 2;
    for (int k = 0; k < count; k++)
        rows[k].omega = low * pow(high / low, (double)k / count);
    gsl_set_error_handler_off();
    double seconds = -1;
    for (size_t depth = 1; seconds < 0 && depth <= DEEPEST; depth++)
        seconds = sweep(rows, count, pow(10, -atof(argv[4])), depth);
    printf("%.12f %.3g\n", seconds / count, worst_error(rows, count));
    free(rows);
    return seconds < 0;
}
