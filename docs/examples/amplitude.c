/* The caller's own amplitude, J0(2r) / r over the unit disc, in each of the three modes. */
#include <complex.h>
#include <stdio.h>

#include <mpc.h>
#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif
#include <nsdquad.h>

/* J0(2r) is the sum of (-r^2)^k / k!^2, and these terms are plenty for |r| < 5. */
enum { TERMS = 60 };

static int bessel_double(double *value, const double *x, const double *r, int dimension, void *data)
{
    (void)x, (void)dimension, (void)data;
    const double complex distance = r[0] + r[1] * I;
    double complex sum = 1;
    for (int k = TERMS; k > 0; k--)
        sum = 1 - sum * distance * distance / (k * k);
    value[0] = creal(sum);
    value[1] = cimag(sum);
    return 0;
}

static int bessel_mpc(mpc_ptr value, mpc_srcptr x, mpc_srcptr r, int dimension, void *data)
{
    (void)x, (void)dimension, (void)data;
    mpc_set_ui(value, 1, MPC_RNDNN);
    for (unsigned long k = TERMS; k > 0; k--) {
        mpc_mul(value, value, r, MPC_RNDNN);
        mpc_mul(value, value, r, MPC_RNDNN);
        mpc_div_ui(value, value, k * k, MPC_RNDNN);
        mpc_ui_sub(value, 1, value, MPC_RNDNN);
    }
    return 0;
}

/* J0 is entire, so `order` needs no care. With a branch cut, the value would have to be
   non-finite on any ball that meets it when order is 1. */
static int bessel_acb(acb_ptr value, acb_srcptr x, acb_srcptr r, int dimension, void *data, slong order,
                      slong prec)
{
    (void)x, (void)dimension, (void)data, (void)order;
    acb_t zero, argument;
    acb_init(zero);
    acb_init(argument);
    acb_mul_2exp_si(argument, r, 1);
    acb_hypgeom_bessel_j(value, zero, argument, prec);
    acb_clear(zero);
    acb_clear(argument);
    return 0;
}

int main(void)
{
    nsd_problem *problem = nsd_problem_new();
    nsd_options *options = nsd_options_new();
    nsd_result *result = nsd_result_new();
    nsd_problem_set(problem, "g", "r");
    nsd_problem_set(problem, "domain", "disc(0, 0, 1)");
    nsd_problem_set(problem, "omega", "1000");
    nsd_problem_set_amplitude_power(problem, "-1");
    nsd_problem_set_amplitude_double(problem, bessel_double, NULL);
    nsd_problem_set_amplitude_mpc(problem, bessel_mpc, NULL);
    nsd_problem_set_amplitude_acb(problem, bessel_acb, NULL);

    static const char *const modes[] = {"double", "mp", "certified"};
    int failed = 0;
    for (size_t k = 0; k < sizeof modes / sizeof *modes; k++) {
        nsd_options_set(options, "mode", modes[k]);
        const int done = nsd_integrate(result, problem, options) == NSD_OK;
        printf("%s: %s\n", modes[k], done ? nsd_result_text(result) : nsd_result_message(result));
        failed |= !done;
    }

    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
    nsd_thread_cleanup();
    return failed;
}
