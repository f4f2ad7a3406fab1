/* Certified baseline on a line: cos(x) e^{iw(x^3/3 - x/4)} on [-1, 1], by Arb's integrator.
   usage: saddles_arb OMEGA DIGITS   prints: seconds evaluations value */
#include "arb_calculus.h"
#include <math.h>
#include <stdlib.h>
#include <time.h>

static acb_t omega;
static slong evaluations;

static int integrand(acb_ptr out, const acb_t x, void *unused, slong order, slong prec)
{
    acb_t u;
    acb_init(u);
    evaluations++;
    acb_sqr(u, x, prec);
    acb_mul_2exp_si(u, u, 2);
    acb_sub_ui(u, u, 3, prec);
    acb_mul(u, u, x, prec);
    acb_mul(u, u, omega, prec);
    acb_mul_onei(u, u);
    acb_exp(u, u, prec);
    acb_cos(out, x, prec);
    acb_mul(out, out, u, prec);
    acb_clear(u);
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const double w = atof(argv[1]);
    const slong digits = atoi(argv[2]);
    const slong goal = (slong)(3.33 * (double)digits) + 4;
    const slong prec = goal + 40;
    acb_t a, b, sum;
    mag_t tolerance;
    acb_init(a);
    acb_init(b);
    acb_init(sum);
    acb_init(omega);
    mag_init(tolerance);
    acb_set_d(omega, w);
    acb_div_ui(omega, omega, 12, prec);
    acb_set_si(a, -1);
    acb_one(b);

    /* The caller has done the favour of knowing the integral's size. */
    mag_set_d(tolerance, 1 / sqrt(1 + w));
    mag_mul_2exp_si(tolerance, tolerance, -goal);
    acb_calc_integrate_opt_t options;
    acb_calc_integrate_opt_init(options);
    options->eval_limit = WORD(1) << 40;

    const clock_t start = clock();
    acb_calc_integrate(sum, integrand, NULL, a, b, goal, tolerance, options, prec);
    printf("%.6f %ld ", (double)(clock() - start) / CLOCKS_PER_SEC, evaluations);
    acb_printn(sum, digits + 2, 0);
    puts("");
    return 0;
}
