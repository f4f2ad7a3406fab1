/* The pool's threads: that they come, that a caller waits for them, and their stacks. */
#define _GNU_SOURCE

#include "base/pool.h"
#include "base/thread.h"
#include "tap.h"

#include <poll.h>
#include <stdatomic.h>

enum { THREADS = 4, CALLERS = 3, ROUNDS = 2000, ITEMS = 50, PATIENCE_MILLISECONDS = 60000, PAGE = 4096 };

typedef struct {
    atomic_int arrived, left;
} meeting;

static void meet(void *data)
{
    meeting *const self = data;
    atomic_fetch_add(&self->arrived, 1);
    for (int waited = 0; atomic_load(&self->arrived) < THREADS && waited < PATIENCE_MILLISECONDS; waited++)
        poll(NULL, 0, 1);
    atomic_fetch_add(&self->left, 1);
}

static void meet_on_a_deep_stack(void *data)
{
    volatile char room[2 << 20];
    for (size_t k = sizeof room; k > 0; k -= PAGE)
        room[k - 1] = 1;
    meet(data);
}

static bool all_take_part(void (*task)(void *data))
{
    meeting self = {0};
    nsd_pool_run(THREADS, task, &self);
    return atomic_load(&self.left) == THREADS;
}

typedef struct {
    atomic_int next, sum;
} series;

static void add_terms(void *data)
{
    series *const self = data;
    for (int k = atomic_fetch_add(&self->next, 1); k < ITEMS; k = atomic_fetch_add(&self->next, 1))
        atomic_fetch_add(&self->sum, k);
}

static void *count_right_sums(void *count)
{
    for (int round = 0; round < ROUNDS; round++) {
        series self = {0};
        nsd_pool_run(1 + round % THREADS, add_terms, &self);
        atomic_fetch_add((atomic_int *)count, atomic_load(&self.sum) == ITEMS * (ITEMS - 1) / 2);
    }
    return NULL;
}

static bool callers_share_the_pool(void)
{
    pthread_t callers[CALLERS];
    atomic_int right = 0;
    int started = 0;
    while (started < CALLERS && nsd_thread_start(&callers[started], count_right_sums, &right) == 0)
        started++;
    while (started > 0)
        pthread_join(callers[--started], NULL);
    return atomic_load(&right) == CALLERS * ROUNDS;
}

/* As on musl. */
static void make_stacks_small(void)
{
#ifdef __GLIBC__
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 128 << 10);
    pthread_setattr_default_np(&small);
    pthread_attr_destroy(&small);
#endif
}

int main(void)
{
    make_stacks_small();
    tap_ok(all_take_part(meet), "a task runs on as many threads as were asked for, and all finish first");
    tap_ok(all_take_part(meet_on_a_deep_stack), "each has megabytes of stack where the default is 128 KB");
    tap_ok(callers_share_the_pool(), "several callers at once each get all of their own work done");
    return tap_done();
}
