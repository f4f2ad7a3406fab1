/* Double baseline for a Hankel transform: exp(-x) J0(w x) on (0, inf), by Ogata's double exponential rule
   (Publ. RIMS 41, 2005), for ROWS values of w in geometric steps. It takes the largest step that gives the
   digits in every row. A row is timed twice: with the nodes and weights at hand, and with their making.
   usage: hankel_ogata LOW HIGH ROWS DIGITS   prints: seconds-each seconds-with-nodes points */
#undef _POSIX_C_SOURCE /* it would hide the Bessel functions of the C library */
#include <gsl/gsl_sf_bessel.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_POINTS = 20000, MAKINGS = 200 };

typedef struct {
    int count;
    double nodes[MOST_POINTS], weights[MOST_POINTS];
} rule;

static double zeros[MOST_POINTS], at_zeros[MOST_POINTS];

/* The nodes close in on the zeros of J0 so fast that the weights vanish beyond t = 3.3. */
static void make_rule(rule *out, double step)
{
    out->count = 0;
    for (int k = 0; k < MOST_POINTS && step * zeros[k] / M_PI < 3.3; k++) {
        const double t = step * zeros[k] / M_PI, s = M_PI * sinh(t);
        out->nodes[k] = M_PI / step * t * tanh(s / 2);
        out->weights[k] =
            M_PI * at_zeros[k] * j0(out->nodes[k]) * (M_PI * t * cosh(t) + sinh(s)) / (1 + cosh(s));
        out->count++;
    }
}

static double transform(const rule *with, double omega)
{
    double sum = 0;
    for (int k = 0; k < with->count; k++)
        sum += with->weights[k] * exp(-with->nodes[k] / omega);
    return sum / omega;
}

static double worst_error(const rule *with, const double *omegas, int count)
{
    double worst = 0;
    for (int k = 0; k < count; k++)
        worst = fmax(worst, fabs(transform(with, omegas[k]) * hypot(1, omegas[k]) - 1));
    return worst;
}

static double seconds_since(clock_t start)
{
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

int main(int argc, char **argv)
{
    static rule best;
    const int count = argc == 5 ? atoi(argv[3]) : 0;
    double *omegas = count > 0 ? calloc((size_t)count, sizeof *omegas) : NULL;
    if (omegas == NULL)
        return 2;
    for (int k = 0; k < count; k++)
        omegas[k] = atof(argv[1]) * pow(atof(argv[2]) / atof(argv[1]), (double)k / count);
    for (int k = 0; k < MOST_POINTS; k++) {
        zeros[k] = gsl_sf_bessel_zero_J0((unsigned)k + 1);
        zeros[k] += j0(zeros[k]) / j1(zeros[k]);
        at_zeros[k] = y0(zeros[k]) / j1(zeros[k]);
    }
    double step = 0.2, each = 0, error = 1;
    const double tolerance = pow(10, -atof(argv[4]));
    while (error > tolerance && step > 1e-3) {
        step *= 0.85;
        make_rule(&best, step);
        const clock_t start = clock();
        error = worst_error(&best, omegas, count);
        each = seconds_since(start) / count;
    }
    const clock_t start = clock();
    for (int k = 0; k < MAKINGS; k++)
        make_rule(&best, step);
    printf("%.12f %.12f %d\n", each, each + seconds_since(start) / MAKINGS, best.count);
    free(omegas);
    return error > tolerance;
}
