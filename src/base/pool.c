/* A caller offers seats at its task, and idle threads take them. Threads outlive a task, since their
   caches of constants are costly to fill, but end once they have been idle for a while. */
#include "base/pool.h"

#include "base/cores.h"
#include "base/thread.h"

#include <stdbool.h>
#include <time.h>

enum { IDLE_SECONDS = 2 };

typedef struct offer {
    void (*task)(void *data);
    void *data;
    int seats, working;
    pthread_cond_t finished;
    struct offer *next;
} offer;

static struct {
    pthread_mutex_t lock;
    pthread_cond_t offered;
    offer *offers;
    int seats, idle; /* in all */
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER, .offered = PTHREAD_COND_INITIALIZER};

static void lock_pool(void)
{
    (void)pthread_mutex_lock(&pool.lock);
}

static void unlock_pool(void)
{
    (void)pthread_mutex_unlock(&pool.lock);
}

/* Only the thread that forked lives on in the child. */
static void forget_threads(void)
{
    pool.offered = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    pool.offers = NULL;
    pool.seats = pool.idle = 0;
    unlock_pool();
}

__attribute__((constructor)) static void prepare_for_forks(void)
{
    (void)pthread_atfork(lock_pool, unlock_pool, forget_threads);
}

/* Needs the lock. NULL if no seat came in time. */
static offer *wait_for_seat(void)
{
    struct timespec deadline = {0};
    (void)clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += IDLE_SECONDS;
    for (bool in_time = true; in_time && pool.seats == 0;)
        in_time = pthread_cond_timedwait(&pool.offered, &pool.lock, &deadline) == 0;
    offer *found = pool.offers;
    while (found != NULL && found->seats == 0)
        found = found->next;
    return found;
}

static void *serve(void *unused)
{
    lock_pool();
    for (offer *taken = wait_for_seat(); taken != NULL; taken = wait_for_seat()) {
        taken->seats--;
        taken->working++;
        pool.seats--;
        pool.idle--;
        unlock_pool();
        taken->task(taken->data);
        lock_pool();
        pool.idle++;
        if (--taken->working == 0)
            (void)pthread_cond_signal(&taken->finished);
    }
    pool.idle--;
    unlock_pool();
    return unused;
}

/* If the system refuses a thread, those that there are do its share. */
static void publish(offer *own)
{
    pthread_t thread;
    lock_pool();
    own->next = pool.offers;
    pool.offers = own;
    pool.seats += own->seats;
    for (; pool.idle < pool.seats && nsd_thread_start(&thread, serve, NULL) == 0; pool.idle++)
        (void)pthread_detach(thread);
    for (int k = 0; k < own->seats; k++)
        (void)pthread_cond_signal(&pool.offered);
    unlock_pool();
}

static void withdraw(offer *own)
{
    lock_pool();
    for (offer **link = &pool.offers; *link != NULL; link = &(*link)->next) {
        if (*link == own) {
            *link = own->next;
            pool.seats -= own->seats;
            break;
        }
    }
    while (own->working > 0)
        (void)pthread_cond_wait(&own->finished, &pool.lock);
    unlock_pool();
}

void nsd_pool_run(int threads, void (*task)(void *data), void *data)
{
    offer own = {.task = task, .data = data, .seats = nsd_threads_that_fit(threads) - 1};
    if (own.seats < 1 || pthread_cond_init(&own.finished, NULL) != 0) {
        task(data);
        return;
    }
    publish(&own);
    task(data);
    withdraw(&own);
    (void)pthread_cond_destroy(&own.finished);
}
