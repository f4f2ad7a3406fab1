/* Double-precision baselines for the duct integral, y cos(x) e^{iwr}/r on [0,1]x[0,2].
   usage: duct_double cubature|wired OMEGA REPEATS   prints: seconds-each evaluations re im
   cubature: pcubature after the polar (Duffy) map, relative 1e-12.
   wired:    nested steepest descent written out for this one integrand, scalar libm,
             closed-form paths, 6 Laguerre nodes; the rules are made outside the timing. */
#include <complex.h>
#include <cubature.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double w;
static long evals;
static gsl_integration_fixed_workspace *lag, *half, *leg;

static int duffy(unsigned n, const double *u, void *unused, unsigned m, double *out)
{
    double s = u[0], t = u[1], l1 = sqrt(1 + 4 * t * t), l2 = sqrt(t * t + 4);
    double complex v =
        4 * s * (t * cos(s) * cexp(I * w * s * l1) / l1 + cos(s * t) * cexp(I * w * s * l2) / l2);
    evals += 2;
    out[0] = creal(v);
    out[1] = cimag(v);
    return 0;
}

/* The radial leg from r0 along the unit direction (c, s), without its phase factor. */
static double complex radial(double complex r0, double complex c, double complex s)
{
    double complex sum = 0;
    for (size_t j = 0; j < lag->n; j++, evals++) {
        double complex r = r0 + I * lag->x[j] / w;
        sum += lag->weights[j] * r * s * ccos(r * c);
    }
    return sum * I / w;
}

/* The angular leg from the boundary point at distance R, on the edge at distance h. */
static double complex boundary(double h, double R, int top)
{
    gsl_integration_fixed_workspace *rule = R == h ? half : lag;
    double complex sum = 0;
    for (size_t j = 0; j < rule->n; j++) {
        double x = rule->x[j], q = (R == h ? x * x : x) / w, dq = (R == h ? 2 * x : 1) / w;
        double complex r = R + I * q, t = csqrt((R - h + I * q) * (r + h)), inv = 1 / r;
        sum += rule->weights[j] * dq * I * h * inv / t *
               (top ? radial(r, t * inv, h * inv) : radial(r, h * inv, t * inv));
    }
    return sum * cexp(I * w * R);
}

static double complex wired(void)
{
    double complex sum = 0;
    for (size_t j = 0; j < leg->n; j++)
        sum += leg->weights[j] * radial(0, cos(leg->x[j]), sin(leg->x[j]));
    double eta = sqrt(5);
    return sum - boundary(1, 1, 0) + boundary(1, eta, 0) - boundary(2, 2, 1) + boundary(2, eta, 1);
}

/* Half-range Hermite rule from a discretised Stieltjes procedure, roots by bisection. */
static void half_hermite(gsl_integration_fixed_workspace *out)
{
    enum { N = 200 };
    gsl_integration_fixed_workspace *d =
        gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, N, 0, 10, 0, 0);
    double a[32], b[32], p[N], prev[N] = {0}, last = 1;
    size_t n = out->n;
    for (int i = 0; i < N; i++)
        p[i] = 1;
    for (size_t k = 0; k < n; k++) {
        double norm = 0, first = 0;
        for (int i = 0; i < N; i++) {
            double m = d->weights[i] * exp(-d->x[i] * d->x[i]) * p[i] * p[i];
            norm += m, first += m * d->x[i];
        }
        a[k] = first / norm, b[k] = norm / last, last = norm;
        for (int i = 0; i < N; i++) {
            double next = (d->x[i] - a[k]) * p[i] - b[k] * prev[i];
            prev[i] = p[i], p[i] = next;
        }
    }
    for (size_t j = 0; j < n; j++) {
        double lo = 0, hi = 10, x = 0;
        for (int it = 0; it < 70; it++) {
            size_t below = 0;
            double q = 1;
            x = (lo + hi) / 2;
            for (size_t k = 0; k < n; k++)
                below += (q = a[k] - x - (k ? b[k] / q : 0)) < 0;
            if (below > j)
                hi = x;
            else
                lo = x;
        }
        double u = 1, v = 0, norm = 1, sum = 0;
        for (size_t k = 0; k < n; k++) {
            norm *= b[k], sum += u * u / norm;
            double next = (x - a[k]) * u - b[k] * v;
            v = u, u = next;
        }
        out->x[j] = x, out->weights[j] = 1 / sum;
    }
}

int main(int argc, char **argv)
{
    int repeats = atoi(argv[3]);
    double complex value = 0;
    lag = gsl_integration_fixed_alloc(gsl_integration_fixed_laguerre, 6, 0, 1, 0, 0);
    half = gsl_integration_fixed_alloc(gsl_integration_fixed_laguerre, 12, 0, 1, 0, 0);
    leg = gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, 12, 0, M_PI / 2, 0, 0);
    half_hermite(half);
    clock_t start = clock();
    for (int k = 0; k < repeats; k++) {
        *(volatile double *)&w = atof(argv[2]);
        if (!strcmp(argv[1], "wired"))
            value = wired();
        else {
            double lo[2] = {0, 0}, hi[2] = {1, 1}, v[2], e[2];
            pcubature(2, duffy, NULL, 2, lo, hi, 0, 1e-16, 1e-12, ERROR_PAIRED, v, e);
            value = v[0] + I * v[1];
        }
    }
    printf("%.9f %ld %.17g %.17g\n", (double)(clock() - start) / CLOCKS_PER_SEC / repeats, evals / repeats,
           creal(value), cimag(value));
}
