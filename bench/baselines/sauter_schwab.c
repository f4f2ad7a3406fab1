/* The baseline for two triangles that touch: e^{ikr}/r by Sauter and Schwab's maps, with one Gauss-Legendre
   rule in all four variables, of the least order that comes within 1e-10 of a given value.
   usage: sauter_schwab K RE IM COMMON X1 Y1 Z1 ... Z6   where the first COMMON corners (1 to 3) are shared
   prints: seconds order */
#include <complex.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_POINTS = 100 };

static double k;
static double edges[2][2][3]; /* of each triangle: from its first corner to the second, and on to the third */

/* At the points xi (x1, x2) and xi (y1, y2) of the triangle 0 <= x2 <= x1 <= 1. */
static double complex kernel(double xi, double x1, double x2, double y1, double y2)
{
    double square = 0;
    for (int j = 0; j < 3; j++) {
        const double d =
            x1 * edges[0][0][j] + x2 * edges[0][1][j] - y1 * edges[1][0][j] - y2 * edges[1][1][j];
        square += d * d;
    }
    const double r = xi * sqrt(square);
    return (cos(k * r) + I * sin(k * r)) / r;
}

static double complex both_ways(double xi, double x1, double x2, double y1, double y2)
{
    return kernel(xi, x1, x2, y1, y2) + kernel(xi, y1, y2, x1, x2);
}

/* Without the factor xi^3. */
static double complex regions(int common, double xi, double a, double b, double c)
{
    const double ab = a * b, abc = ab * c;
    if (common == 1)
        return b * both_ways(xi, 1, a, b, b * c);
    if (common == 2)
        return a * a * kernel(xi, 1, a * c, 1 - ab, a - ab) +
               a * ab *
                   (both_ways(xi, 1, a, 1 - abc, ab - abc) + kernel(xi, 1 - ab, a - ab, 1, abc) +
                    kernel(xi, 1 - abc, a - abc, 1, ab));
    return a * ab *
           (both_ways(xi, 1, 1 - a + ab, 1 - abc, 1 - a) + both_ways(xi, 1, a - ab + abc, 1 - ab, a - ab) +
            both_ways(xi, 1 - abc, a - abc, 1, a - ab));
}

static double twice_area(int which)
{
    const double *a = edges[which][0], *b = edges[which][1];
    return hypot(hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2]), a[0] * b[1] - a[1] * b[0]);
}

static double complex product_rule(int common, const gsl_integration_fixed_workspace *rule)
{
    const double *x = rule->x, *w = rule->weights;
    double complex total = 0;
    for (size_t i = 0; i < rule->n; i++)
        for (size_t j = 0; j < rule->n; j++) {
            double complex sum = 0;
            for (size_t l = 0; l < rule->n; l++)
                for (size_t m = 0; m < rule->n; m++)
                    sum += w[l] * w[m] * regions(common, x[i], x[j], x[l], x[m]);
            total += w[i] * w[j] * x[i] * x[i] * x[i] * sum;
        }
    return total * twice_area(0) * twice_area(1);
}

int main(int argc, char **argv)
{
    if (argc != 23)
        return 2;
    k = atof(argv[1]);
    const double complex value = atof(argv[2]) + I * atof(argv[3]);
    const int common = atoi(argv[4]);
    for (int j = 0; j < 12; j++) {
        char **from = argv + 5 + j / 6 * 9 + j % 6;
        edges[j / 6][j % 6 / 3][j % 3] = atof(from[3]) - atof(from[0]);
    }
    for (size_t n = 1; n <= MOST_POINTS; n++) {
        gsl_integration_fixed_workspace *rule =
            gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, n, 0, 1, 0, 0);
        const clock_t start = clock();
        int runs = 0;
        while (cabs(product_rule(common, rule) - value) <= 1e-10 * cabs(value)) {
            const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
            runs++;
            if (seconds > 0.2)
                return printf("%.9f %zu\n", seconds / runs, n) < 0;
        }
        gsl_integration_fixed_free(rule);
    }
    (void)fprintf(stderr, "no order reaches the value\n");
    return 1;
}
