/* A program that uses OpenMP itself. It prints the number of cores open to its first thread and to a
   thread of the library, and the default number of threads outside a parallel region and inside one. */
#define _GNU_SOURCE

#include "base/cores.h"
#include "base/thread.h"

#include <sched.h>
#include <stdio.h>

static void *count_own_cores(void *count)
{
    cpu_set_t cores;
    *(int *)count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 0;
    return NULL;
}

int main(void)
{
    int first = 0, started = 0, inside = 0;
#pragma omp parallel num_threads(2)
#pragma omp single
    inside = nsd_thread_count(0);
    pthread_t thread;
    count_own_cores(&first);
    if (nsd_thread_start(&thread, count_own_cores, &started) != 0 || pthread_join(thread, NULL) != 0)
        return 1;
    printf("%d %d %d %d\n", first, started, nsd_thread_count(0), inside);
    return 0;
}
