#include "number/work.h"

#include <sys/resource.h>
#include <time.h>

#ifdef _OPENMP
#include <omp.h>
#endif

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

int nsd_thread_count(int jobs)
{
#ifdef _OPENMP
    /* Each thread reserves a stack and an arena, and GMP aborts when the address space runs out. */
    const rlim_t each = (rlim_t)192 << 20U;
    const int wanted = jobs > 0 ? jobs : omp_get_max_threads();
    struct rlimit space;
    if (wanted <= 2 || getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur / each >= (rlim_t)wanted)
        return wanted;
    return FLINT_MAX(1, (int)(space.rlim_cur / each));
#else
    (void)jobs;
    return 1;
#endif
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

/* OpenMP ends its threads without notice, as when a team shrinks. */
static void free_caches_at_thread_end(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, make_key);
    (void)pthread_setspecific(ending, &ending);
}

void nsd_work_share(const nsd_work *work, bool parallel, long count, void (*job)(void *data, long k),
                    void *data)
{
    if (!parallel || work->threads == 1 || count < 2) {
        for (long k = 0; k < count; k++)
            job(data, k);
        return;
    }
    atomic_long next = 0;
#ifdef _OPENMP
#pragma omp parallel num_threads((int)FLINT_MIN(work->threads, count))
#endif
    {
        free_caches_at_thread_end();
        for (long k = atomic_fetch_add(&next, 1); k < count; k = atomic_fetch_add(&next, 1))
            job(data, k);
    }
}
