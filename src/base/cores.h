/* How many threads to run, and where. */
#ifndef NSD_BASE_CORES_H
#define NSD_BASE_CORES_H

/* `jobs`, or for 0 the number of cores that may be used. */
int nsd_thread_count(int jobs);

/* `wanted`, or fewer under a tight limit on the address space. */
int nsd_threads_that_fit(int wanted);

/* Frees a new thread from the one core to which OpenMP may have bound the thread that started it. */
void nsd_thread_unbind(void);

#endif
