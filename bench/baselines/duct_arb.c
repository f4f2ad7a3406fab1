/* Certified baseline: the duct integral by Arb's integrator, nested, on the real domain.
   The caller has done the favour of the polar (Duffy) map: x = s*b(t).
   usage: duct_arb OMEGA DIGITS   prints: seconds evaluations value */
#include "arb_calculus.h"
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static acb_t omega, bx, by, len;
static mag_t tol;
static slong goal, evals;
static acb_calc_integrate_opt_t opt;

static int radial(acb_ptr out, const acb_t s, void *unused, slong order, slong prec)
{
    acb_t u;
    acb_init(u);
    evals++;
    acb_mul(u, s, len, prec);
    acb_mul(u, u, omega, prec);
    acb_mul_onei(u, u);
    acb_exp(out, u, prec);
    acb_mul(u, s, bx, prec);
    acb_cos(u, u, prec);
    acb_mul(out, out, u, prec);
    acb_mul(out, out, s, prec);
    acb_clear(u);
    return 0;
}

static int angular(acb_ptr out, const acb_t t, void *edge, slong order, slong prec)
{
    acb_t a, b;
    acb_init(a);
    acb_init(b);
    if (edge) {
        acb_set(bx, t);
        acb_set_ui(by, 2);
    } else {
        acb_one(bx);
        acb_mul_ui(by, t, 2, prec);
    }
    acb_sqr(len, bx, prec);
    acb_addmul(len, by, by, prec);
    acb_sqrt_analytic(len, len, order != 0, prec);
    acb_one(b);
    if (!acb_is_finite(len))
        acb_indeterminate(out);
    else if (order || acb_rel_accuracy_bits(t) < goal) /* only a bound is wanted */
    {
        arb_unit_interval(acb_realref(a));
        radial(out, a, NULL, 0, prec);
    } else
        acb_calc_integrate(out, radial, NULL, a, b, goal, tol, opt, prec);
    acb_mul(out, out, by, prec);
    acb_div(out, out, len, prec);
    acb_mul_ui(out, out, 2, prec);
    acb_clear(a);
    acb_clear(b);
    return 0;
}

int main(int argc, char **argv)
{
    acb_t a, b, part, sum;
    acb_init(a);
    acb_init(b);
    acb_init(part);
    acb_init(sum);
    acb_init(omega);
    acb_init(bx);
    acb_init(by);
    acb_init(len);
    mag_init(tol);
    double w = atof(argv[1]);
    goal = atoi(argv[2]) * 3.33 + 4;
    acb_set_d(omega, w);
    mag_set_d(tol, 1 / (1 + w * w));
    mag_mul_2exp_si(tol, tol, -goal);
    acb_calc_integrate_opt_init(opt);
    opt->eval_limit = WORD(1) << 40;
    acb_one(b);
    clock_t start = clock();
    for (size_t edge = 0; edge < 2; edge++) {
        acb_calc_integrate(part, angular, (void *)edge, a, b, goal, tol, opt, goal + 40);
        acb_add(sum, sum, part, goal + 40);
    }
    printf("%.6f %ld ", (double)(clock() - start) / CLOCKS_PER_SEC, evals);
    acb_printn(sum, atoi(argv[2]) + 2, 0);
    puts("");
}
