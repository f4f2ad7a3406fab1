#include "base/work.h"

#include "base/pool.h"

#include <flint/flint.h>
#include <time.h>

double nsd_seconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool nsd_work_is_stopped(void *work)
{
    nsd_work *w = work;
    if (atomic_load(&w->state) != NSD_RUNNING)
        return true;
    if (w->timeout > 0 && nsd_seconds() - w->start > w->timeout)
        atomic_store(&w->state, NSD_TIMED_OUT);
    else if (w->cancel != NULL && pthread_equal(w->owner, pthread_self()) && w->cancel(w->cancel_data) != 0)
        atomic_store(&w->state, NSD_CANCELLED);
    return atomic_load(&w->state) != NSD_RUNNING;
}

void nsd_work_report(const nsd_work *work, double fraction)
{
    if (work->progress != NULL && pthread_equal(work->owner, pthread_self()))
        work->progress(fraction, work->progress_data);
}

static pthread_key_t ending;

static void free_caches(void *unused)
{
    (void)unused;
    flint_cleanup();
}

static void make_key(void)
{
    (void)pthread_key_create(&ending, free_caches);
}

/* The pool's threads end without notice. */
static void free_caches_at_thread_end(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, make_key);
    (void)pthread_setspecific(ending, &ending);
}

typedef struct {
    void (*task)(void *data);
    void *data;
} joint_task;

static void join_in(void *shared)
{
    const joint_task *const joint = shared;
    free_caches_at_thread_end();
    joint->task(joint->data);
}

void nsd_work_together(int threads, void (*task)(void *data), void *data)
{
    nsd_pool_run(threads, join_in, &(joint_task){task, data});
}

typedef struct {
    void (*job)(void *data, long k);
    void *data;
    long count;
    atomic_long next;
} job_queue;

static void take_jobs(void *shared)
{
    job_queue *queue = shared;
    for (long k = atomic_fetch_add(&queue->next, 1); k < queue->count; k = atomic_fetch_add(&queue->next, 1))
        queue->job(queue->data, k);
}

void nsd_work_share(const nsd_work *work, bool parallel, long count, void (*job)(void *data, long k),
                    void *data)
{
    if (!parallel || work->threads == 1 || count < 2) {
        for (long k = 0; k < count; k++)
            job(data, k);
        return;
    }
    job_queue queue = {.job = job, .data = data, .count = count};
    nsd_work_together((int)FLINT_MIN(work->threads, count), take_jobs, &queue);
}
