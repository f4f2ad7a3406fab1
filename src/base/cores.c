/* POSIX has no way to count cores, so this file alone sees the system's extensions: it does not
   include config.h, whose _POSIX_C_SOURCE hides them on macOS and the BSDs. */
#define _GNU_SOURCE

#include "base/cores.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MOST_CORES = 8192 };

#ifdef __linux__
/* The library does not use OpenMP, but its caller may. These are NULL otherwise. */
int omp_get_max_threads(void) __attribute__((weak));
int omp_in_parallel(void) __attribute__((weak));
int omp_get_num_places(void) __attribute__((weak));
int omp_get_place_num_procs(int place) __attribute__((weak));
void omp_get_place_proc_ids(int place, int *cores) __attribute__((weak));

typedef cpu_set_t core_set[MOST_CORES / CPU_SETSIZE];

static long openmp_count(void)
{
    if (omp_get_max_threads == NULL || omp_in_parallel == NULL)
        return 0;
    return omp_in_parallel() ? 1 : omp_get_max_threads();
}

/* Schedulers hand out cores by the process's affinity. */
static long allotted_count(void)
{
    core_set allotted;
    return sched_getaffinity(getpid(), sizeof allotted, allotted) == 0
               ? CPU_COUNT_S(sizeof allotted, allotted)
               : 0;
}

void nsd_thread_unbind(void)
{
    if (omp_get_num_places == NULL || omp_get_place_num_procs == NULL || omp_get_place_proc_ids == NULL)
        return;
    core_set all;
    int cores[MOST_CORES];
    CPU_ZERO_S(sizeof all, all);
    for (int place = 0; place < omp_get_num_places(); place++) {
        const int count = omp_get_place_num_procs(place);
        if (count > MOST_CORES)
            return;
        omp_get_place_proc_ids(place, cores);
        for (int k = 0; k < count; k++)
            CPU_SET_S((size_t)cores[k], sizeof all, all);
    }
    if (CPU_COUNT_S(sizeof all, all) > 0)
        (void)sched_setaffinity(0, sizeof all, all);
}
#else
static long openmp_count(void)
{
    return 0;
}

static long allotted_count(void)
{
    return 0;
}

void nsd_thread_unbind(void)
{
}
#endif

static long read_setting(const char *name)
{
    const char *const text = getenv(name);
    return text != NULL ? strtol(text, NULL, 10) : 0;
}

/* Batch scripts limit numerical libraries by OpenMP's variables, which nproc obeys too. */
static int count_cores(void)
{
    const long limit = read_setting("OMP_THREAD_LIMIT");
    long count = read_setting("OMP_NUM_THREADS");
    if (count < 1)
        count = allotted_count();
    if (count < 1)
        count = sysconf(_SC_NPROCESSORS_ONLN);
    if (limit > 0 && count > limit)
        count = limit;
    return count < 1 ? 1 : count > MOST_CORES ? MOST_CORES : (int)count;
}

int nsd_thread_count(int jobs)
{
    /* Counted once, since a system call would be felt in a sweep of microseconds a row. */
    static atomic_int cores;
    const long chosen = jobs > 0 ? jobs : openmp_count();
    if (chosen > 0)
        return (int)chosen;
    if (atomic_load(&cores) == 0)
        atomic_store(&cores, count_cores());
    return atomic_load(&cores);
}

/* Each thread reserves a stack and an arena, and GMP aborts when the address space runs out. */
int nsd_threads_that_fit(int wanted)
{
    const rlim_t each = (rlim_t)192 << 20U;
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur / each >= (rlim_t)wanted)
        return wanted;
    return space.rlim_cur > each ? (int)(space.rlim_cur / each) : 1;
}
