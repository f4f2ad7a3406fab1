/* A forked child can use the library, whatever the parent's threads were doing. */
#include "base/thread.h"
#include "gauss/rule.h"
#include "tap.h"

#include <complex.h>
#include <poll.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 60, FORKS = 100 };

static pthread_t caller;
static atomic_bool helped, stopping;

/* h = 1. The caller dawdles until another thread has had a turn. */
static int watch_threads(mpc_ptr value, mpc_srcptr x, mpc_srcptr r, int dimension, void *data)
{
    (void)x, (void)r, (void)dimension, (void)data;
    if (!pthread_equal(caller, pthread_self()))
        atomic_store(&helped, true);
    else if (!atomic_load(&helped))
        poll(NULL, 0, 1);
    mpc_set_ui(value, 1, MPC_RNDNN);
    return 0;
}

/* The integral of exp(i omega (x + y)) over the unit square. */
static bool integrates_on_several_threads(void)
{
    const double complex side = (cexp(7 * I) - 1) / (7 * I);
    nsd_problem *const problem = nsd_problem_new();
    nsd_options *const options = nsd_options_new();
    nsd_result *const result = nsd_result_new();
    nsd_problem_set(problem, "g", "x + y");
    nsd_problem_set(problem, "domain", "box(0,1,0,1)");
    nsd_problem_set(problem, "centre", "-5,-5");
    nsd_problem_set(problem, "omega", "7");
    nsd_problem_set_amplitude_mpc(problem, watch_threads, NULL);
    nsd_options_set(options, "mode", "mp");
    nsd_options_set(options, "digits", "60");
    nsd_options_set(options, "jobs", "3");
    caller = pthread_self();
    atomic_store(&helped, false);
    const bool right = nsd_integrate(result, problem, options) == NSD_OK &&
                       cabs(nsd_result_real(result) + I * nsd_result_imag(result) - side * side) < 1e-15;
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return right && atomic_load(&helped);
}

static bool holds_in_a_child(bool (*fact)(void))
{
    const pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        _exit(fact() ? 0 : 1);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static bool integrates_and_so_does_a_child(void)
{
    return integrates_on_several_threads() && holds_in_a_child(integrates_on_several_threads);
}

static bool gets_a_rule(void)
{
    const nsd_rule_name name = {.family = NSD_RULE_DESCENT, .points = 4, .alpha = {1, 1}, .beta = {0, 1}};
    const nsd_rule *const rule = nsd_rule_acquire(&name, NSD_DOUBLE, 53, NULL);
    nsd_rule_release(rule);
    return rule != NULL;
}

static void *keep_the_cache_busy(void *unused)
{
    while (!atomic_load(&stopping))
        (void)gets_a_rule();
    return unused;
}

static bool children_find_the_cache_free(void)
{
    pthread_t busy;
    if (!gets_a_rule() || nsd_thread_start(&busy, keep_the_cache_busy, NULL) != 0)
        return false;
    int good = 0;
    while (good < FORKS && holds_in_a_child(gets_a_rule))
        good++;
    atomic_store(&stopping, true);
    pthread_join(busy, NULL);
    return good == FORKS;
}

int main(void)
{
    tap_ok(integrates_on_several_threads(), "the parent integrates on several threads");
    tap_ok(holds_in_a_child(integrates_and_so_does_a_child), "then so do its child and its grandchild");
    tap_ok(integrates_on_several_threads(), "and the parent again");
    tap_ok(children_find_the_cache_free(), "a child gets a rule though another thread was in the cache");
    nsd_thread_cleanup();
    return tap_done();
}
