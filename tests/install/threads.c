/* Several threads use the library at once, on shared and on separate problems. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "nsdquad.h"
#include "tap.h"

enum { THREADS = 4, MODES = 3, OMEGAS = 3, JOBS = MODES * OMEGAS, TEXT = 200 };

static const char *const modes[MODES] = {"certified", "mp", "double"};
static const char *const omegas[OMEGAS] = {"3", "1e4", "-1e6"};

typedef struct {
    nsd_problem *problems[OMEGAS];
    nsd_options *options[MODES];
} inputs;

typedef struct {
    const inputs *shared; /* NULL to make its own */
    int first_job;
    bool all_done;
    char answers[JOBS][TEXT];
} worker;

static void inputs_init(inputs *made)
{
    for (int k = 0; k < OMEGAS; k++) {
        made->problems[k] = nsd_problem_new();
        nsd_problem_set(made->problems[k], "f", "y*cos(x)/r");
        nsd_problem_set(made->problems[k], "g", "r");
        nsd_problem_set(made->problems[k], "domain", "box(0,1,0,2)");
        nsd_problem_set(made->problems[k], "omega", omegas[k]);
    }
    for (int k = 0; k < MODES; k++) {
        made->options[k] = nsd_options_new();
        nsd_options_set(made->options[k], "mode", modes[k]);
        nsd_options_set(made->options[k], "digits", "11");
    }
}

static void inputs_clear(const inputs *made)
{
    for (int k = 0; k < OMEGAS; k++)
        nsd_problem_free(made->problems[k]);
    for (int k = 0; k < MODES; k++)
        nsd_options_free(made->options[k]);
}

static void *work(void *data)
{
    worker *self = data;
    inputs own;
    inputs_init(&own);
    const inputs *given = self->shared != NULL ? self->shared : &own;
    nsd_result *result = nsd_result_new();
    self->all_done = true;
    for (int step = 0; step < JOBS; step++) {
        const int job = (self->first_job + step) % JOBS;
        if (nsd_integrate(result, given->problems[job / MODES], given->options[job % MODES]) != NSD_OK)
            self->all_done = false;
        snprintf(self->answers[job], TEXT, "%s %s %s", nsd_result_real_text(result),
                 nsd_result_imag_text(result), nsd_result_error_text(result));
    }
    nsd_result_free(result);
    inputs_clear(&own);
    nsd_thread_cleanup();
    return NULL;
}

static void run_together(worker *workers, const inputs *shared)
{
    pthread_t threads[THREADS];
    int started = 0;
    for (; started < THREADS; started++) {
        workers[started].shared = shared;
        workers[started].first_job = started;
        if (pthread_create(&threads[started], NULL, work, &workers[started]) != 0)
            break;
    }
    while (started > 0)
        pthread_join(threads[--started], NULL);
}

static bool all_match(const worker *workers, const worker *alone)
{
    bool match = alone->all_done;
    for (int t = 0; t < THREADS; t++)
        for (int job = 0; job < JOBS; job++)
            match = match && workers[t].all_done && strcmp(workers[t].answers[job], alone->answers[job]) == 0;
    return match;
}

int main(void)
{
    static worker separate[THREADS], sharing[THREADS], alone;
    inputs shared;
    inputs_init(&shared);

    /* The threads go first, so that they race to fill the caches. */
    run_together(separate, NULL);
    run_together(sharing, &shared);
    work(&alone);
    tap_ok(all_match(separate, &alone), "threads with their own problems get the digits of one thread alone");
    tap_ok(all_match(sharing, &alone), "so do threads that share problems and options");

    inputs_clear(&shared);
    return tap_done();
}
