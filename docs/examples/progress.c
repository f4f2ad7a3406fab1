/* Follows a computation, then cancels another. */
#include <nsdquad.h>
#include <stdio.h>

static void count_report(double fraction, void *data)
{
    ++*(int *)data;
    fprintf(stderr, "\r%3.0f%% of this pass", 100 * fraction);
}

/* A real program would read a flag set by a signal handler or a button. */
static int cancel_when_set(void *data)
{
    return *(const int *)data;
}

int main(void)
{
    nsd_problem *duct = nsd_problem_new();
    nsd_options *options = nsd_options_new();
    nsd_result *result = nsd_result_new();
    nsd_problem_set(duct, "f", "y*cos(x)/r");
    nsd_problem_set(duct, "g", "r");
    nsd_problem_set(duct, "domain", "box(0, 1, 0, 2)");
    nsd_problem_set(duct, "omega", "100");

    int reports = 0;
    int cancelled = 0;
    nsd_options_set_progress(options, count_report, &reports);
    nsd_options_set_cancel(options, cancel_when_set, &cancelled);
    const nsd_status first = nsd_integrate(result, duct, options);
    printf("\nstatus %d after %d reports\n", (int)first, reports);

    cancelled = 1;
    nsd_options_set(options, "digits", "1000");
    const nsd_status second = nsd_integrate(result, duct, options);
    printf("status %d: %s\n", (int)second, nsd_result_message(result));

    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(duct);
    return first == NSD_OK && second == NSD_INACCURATE ? 0 : 1;
}
