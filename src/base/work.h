/* The limits on one call's work, and its progress. */
#ifndef NSD_BASE_WORK_H
#define NSD_BASE_WORK_H

#include "config.h"

#include "base/cores.h"
#include "nsdquad.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef enum { NSD_RUNNING, NSD_TIMED_OUT, NSD_CANCELLED } nsd_work_state;

typedef struct {
    double start, timeout; /* no limit if the timeout is 0 */
    nsd_cancel_callback cancel;
    nsd_progress_callback progress;
    void *cancel_data, *progress_data;
    pthread_t owner; /* the one thread that may call them */
    int threads;
    atomic_int state;
    long long evaluations;
} nsd_work;

double nsd_seconds(void);

/* Any thread may ask. `work` is an nsd_work, so that this can serve as an nsd_stop. */
bool nsd_work_is_stopped(void *work);
void nsd_work_report(const nsd_work *work, double fraction);

/* As nsd_pool_run, for a task that uses FLINT. */
void nsd_work_together(int threads, void (*task)(void *data), void *data);

/* Calls job(data, k) for 0 <= k < count, on several threads if `parallel`. */
void nsd_work_share(const nsd_work *work, bool parallel, long count, void (*job)(void *data, long k),
                    void *data);

#endif
