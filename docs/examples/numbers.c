/* One result as doubles, as an mpc_t and as an acb_t. */
#include <stdio.h>

#include <mpc.h>
#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#else
#include <acb.h>
#endif
#include <nsdquad.h> /* after the headers whose types it should use */

int main(void)
{
    nsd_problem *fresnel = nsd_problem_new();
    nsd_options *options = nsd_options_new();
    nsd_result *result = nsd_result_new();
    nsd_problem_set(fresnel, "g", "x^2");
    nsd_problem_set(fresnel, "domain", "interval(0, inf)");
    nsd_problem_set(fresnel, "omega", "1");
    nsd_options_set(options, "digits", "50");
    const nsd_status status = nsd_integrate(result, fresnel, options);
    if (status != NSD_OK)
        fprintf(stderr, "%s\n", nsd_result_message(result));

    printf("double: %.15f + %.15f i\n", nsd_result_real(result), nsd_result_imag(result));

    mpc_t value;
    mpc_init2(value, 53);
    nsd_result_get_mpc(value, result);
    mpfr_printf("mpc_t:  %.48Rf + %.48Rf i\n", mpc_realref(value), mpc_imagref(value));
    mpc_clear(value);

    acb_t ball;
    acb_init(ball);
    nsd_result_get_acb(ball, result);
    printf("acb_t:  ");
    acb_printn(ball, 50, 0);
    printf("\n");
    acb_clear(ball);

    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(fresnel);
    nsd_thread_cleanup();
    return (int)status;
}
