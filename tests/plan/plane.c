/* Skew stationary points in the plane: values in closed form, and counts of evaluations. */
#include "solve/support.h"

enum { DIGITS = 15, PREC = 200 };

/* With u = x + y/2 - 1/sqrt(7) and v = y - 1/sqrt(5), the amplitude is exp(-150 (u^2 + v^2)), which is below
   1e-30 on the boundary, and the phase is u^2 + sign v^2. */
static void set_gaussian(acb_t truth, double omega, int sign)
{
    acb_t factor;
    acb_init(factor);
    acb_const_pi(truth, PREC);
    for (int k = 0; k < 2; k++) {
        acb_set_d_d(factor, 150, k == 0 ? -omega : -sign * omega);
        acb_rsqrt(factor, factor, PREC);
        acb_mul(truth, truth, factor, PREC);
    }
    arb_add_error_2exp_si(acb_realref(truth), -100);
    arb_add_error_2exp_si(acb_imagref(truth), -100);
    acb_clear(factor);
}

static void test_point(int sign, const char *domain)
{
    integral keys = {"exp(-150*((x+y/2-1/sqrt(7))^2+(y-1/sqrt(5))^2))",
                     sign > 0 ? "(x+y/2-1/sqrt(7))^2+(y-1/sqrt(5))^2" : "(x+y/2-1/sqrt(7))^2-(y-1/sqrt(5))^2",
                     domain, "1e10", NULL};
    const char *name = sign > 0 ? "minimum" : "saddle";
    acb_t truth;
    acb_init(truth);
    set_gaussian(truth, 1e10, sign);
    nsd_result *result = solve(&keys, "digits=%d", DIGITS);
    tap_ok(explain(is_proved_to(result, DIGITS) && reaches(result, truth), result),
           "a skew %s in %s has its value", name, domain);
    const long long high = nsd_result_evaluations(result);
    nsd_result_free(result);
    result = solve(&keys, "mode=double");
    tap_ok(explain(nsd_result_status(result) == NSD_OK && reaches(result, truth), result),
           "that %s has 12 digits in the mode double", name);
    nsd_result_free(result);
    keys.omega = "1e4";
    set_gaussian(truth, 1e4, sign);
    result = solve(&keys, "digits=%d", DIGITS);
    tap_ok(explain(is_proved_to(result, DIGITS) && reaches(result, truth), result) &&
               high <= 2 * nsd_result_evaluations(result),
           "that %s has its value at omega 1e4, for at least half the evaluations of 1e10", name);
    nsd_result_free(result);
    acb_clear(truth);
}

int main(void)
{
    test_point(1, "box(-1.2,1.5,-0.5,1.5)");
    test_point(-1, "polygon(-3,-0.5,3,-0.6,0,3)");
    return tap_done();
}
