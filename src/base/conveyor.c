/* Rows pass through a ring of slots. Under one lock a hand unloads the finished rows and loads
   itself the next block; it then works on that block without the lock. Each row is taken by an
   atomic exchange, so a hand with nothing left can take over the rest of another's block. The
   calling thread only keeps watch, unless there is a single row or threads are scarce. */
#include "base/conveyor.h"

#include "base/work.h"

#include <stdlib.h>
#include <time.h>

enum { MAX_BLOCK = 128, TICK_NANOSECONDS = 20000000 };
static const double block_seconds = 0.004;

typedef enum { SLOT_EMPTY, SLOT_READY, SLOT_TAKEN, SLOT_DONE } slot_state;

typedef struct {
    _Atomic slot_state state;
    size_t row;
} slot;

typedef struct {
    /* Read for each row, so kept off the cache lines that the lock's holder writes. */
    const nsd_conveyor *conveyor;
    slot *slots;
    atomic_bool stopped;
    pthread_t caller;
    int jobs, hands;
    bool caller_works;

    _Alignas(128) pthread_mutex_t lock;
    pthread_cond_t room, ended;
    size_t unloaded, loaded; /* unloaded <= loaded <= unloaded + window */
    int joined;
    bool refused;
    double next_tick;
} crew;

struct nsd_hand {
    crew *shared;
    bool is_caller;
    size_t place, left; /* of the block */
    size_t block_size;
    double block_start;
    slot *taken;
};

static size_t place_after(const crew *shared, size_t place)
{
    return place + 1 < shared->conveyor->window ? place + 1 : 0;
}

static bool is_over(const crew *shared)
{
    return atomic_load(&shared->stopped) || shared->unloaded == shared->conveyor->rows;
}

/* The functions from here to next_block need the lock. */
static void stop(crew *shared)
{
    atomic_store(&shared->stopped, true);
    (void)pthread_cond_broadcast(&shared->room);
    (void)pthread_cond_signal(&shared->ended);
}

static void unload_rows(crew *shared)
{
    const nsd_conveyor *const conveyor = shared->conveyor;
    const size_t before = shared->unloaded;
    for (size_t place = before % conveyor->window;
         !shared->refused && atomic_load(&shared->slots[place].state) == SLOT_DONE;
         place = place_after(shared, place)) {
        atomic_store_explicit(&shared->slots[place].state, SLOT_EMPTY, memory_order_relaxed);
        shared->refused = !conveyor->unload(conveyor->data, shared->unloaded++, place);
    }
    if (shared->refused || shared->unloaded == conveyor->rows)
        stop(shared);
    else if (shared->unloaded > before)
        (void)pthread_cond_broadcast(&shared->room);
}

static bool load_block(nsd_hand *hand)
{
    crew *const shared = hand->shared;
    const nsd_conveyor *const conveyor = shared->conveyor;
    hand->place = shared->loaded % conveyor->window;
    for (size_t place = hand->place; hand->left < hand->block_size && shared->loaded < conveyor->rows &&
                                     shared->loaded - shared->unloaded < conveyor->window;
         place = place_after(shared, place)) {
        if (!conveyor->load(conveyor->data, shared->loaded, place)) {
            shared->refused = true;
            stop(shared);
            return true;
        }
        shared->slots[place].row = shared->loaded++;
        atomic_store_explicit(&shared->slots[place].state, SLOT_READY, memory_order_release);
        hand->left++;
    }
    return hand->left > 0;
}

static bool find_waiting_row(nsd_hand *hand)
{
    const crew *const shared = hand->shared;
    for (size_t row = shared->unloaded; row < shared->loaded && hand->left == 0; row++) {
        hand->place = row % shared->conveyor->window;
        hand->left = atomic_load(&shared->slots[hand->place].state) == SLOT_READY;
    }
    return hand->left > 0;
}

/* Cancelling may have to wait for an interpreter, so the other hands go on meanwhile. */
static void tick_if_due(crew *shared)
{
    const nsd_conveyor *const conveyor = shared->conveyor;
    if (nsd_seconds() < shared->next_tick)
        return;
    unload_rows(shared);
    conveyor->report(conveyor->data);
    (void)pthread_mutex_unlock(&shared->lock);
    const bool cancelled = conveyor->is_cancelled(conveyor->data);
    (void)pthread_mutex_lock(&shared->lock);
    if (cancelled)
        stop(shared);
    shared->next_tick = nsd_seconds() + 1e-9 * TICK_NANOSECONDS;
}

static void wait_a_tick(crew *shared, pthread_cond_t *event)
{
    struct timespec wake = {0};
    (void)clock_gettime(CLOCK_REALTIME, &wake);
    wake.tv_sec += (wake.tv_nsec + TICK_NANOSECONDS) / 1000000000;
    wake.tv_nsec = (wake.tv_nsec + TICK_NANOSECONDS) % 1000000000;
    (void)pthread_cond_timedwait(event, &shared->lock, &wake);
}

static void next_block(nsd_hand *hand)
{
    crew *const shared = hand->shared;
    for (;;) {
        if (hand->is_caller)
            tick_if_due(shared);
        unload_rows(shared);
        if (is_over(shared) || load_block(hand) || find_waiting_row(hand) ||
            shared->loaded == shared->conveyor->rows)
            return;
        wait_a_tick(shared, &shared->room);
    }
}

/* Cheap rows come in blocks, so that the lock is seldom taken. */
static bool take_block(nsd_hand *hand)
{
    const double seconds = nsd_seconds() - hand->block_start;
    if (hand->block_size == 0 || seconds > 4 * block_seconds)
        hand->block_size = 1;
    else if (seconds < block_seconds && hand->block_size < MAX_BLOCK)
        hand->block_size *= 2;
    (void)pthread_mutex_lock(&hand->shared->lock);
    next_block(hand);
    (void)pthread_mutex_unlock(&hand->shared->lock);
    hand->block_start = nsd_seconds();
    return hand->left > 0;
}

bool nsd_hand_take(size_t *row, size_t *place, nsd_hand *hand)
{
    while ((hand->left > 0 || take_block(hand)) && !nsd_hand_is_stopped(hand)) {
        slot_state expected = SLOT_READY;
        *place = hand->place;
        hand->taken = &hand->shared->slots[*place];
        hand->place = place_after(hand->shared, *place);
        hand->left--;
        if (atomic_compare_exchange_strong(&hand->taken->state, &expected, SLOT_TAKEN)) {
            *row = hand->taken->row;
            return true;
        }
    }
    return false;
}

void nsd_hand_finish(nsd_hand *hand)
{
    atomic_store_explicit(&hand->taken->state, SLOT_DONE, memory_order_release);
}

bool nsd_hand_is_stopped(const nsd_hand *hand)
{
    return atomic_load(&hand->shared->stopped);
}

int nsd_hand_must_stop(void *hand)
{
    const nsd_hand *const self = hand;
    if (self->is_caller && nsd_seconds() >= self->shared->next_tick) {
        (void)pthread_mutex_lock(&self->shared->lock);
        tick_if_due(self->shared);
        (void)pthread_mutex_unlock(&self->shared->lock);
    }
    return nsd_hand_is_stopped(self);
}

/* Needs the lock. With fewer hands than jobs, those left over work inside the rows. */
static void lend_a_hand(crew *shared, bool is_caller)
{
    if (shared->joined == shared->hands || is_over(shared))
        return;
    const int jobs = shared->jobs / shared->hands + (shared->joined++ < shared->jobs % shared->hands);
    nsd_hand hand = {.shared = shared, .is_caller = is_caller};
    (void)pthread_mutex_unlock(&shared->lock);
    const bool sound = shared->conveyor->work(shared->conveyor->data, &hand, jobs);
    (void)pthread_mutex_lock(&shared->lock);
    if (!sound)
        stop(shared);
}

static void attend(void *data)
{
    crew *const shared = data;
    const bool is_caller = pthread_equal(shared->caller, pthread_self());
    (void)pthread_mutex_lock(&shared->lock);
    if (!is_caller || shared->caller_works)
        lend_a_hand(shared, is_caller);
    while (is_caller && !is_over(shared)) {
        wait_a_tick(shared, &shared->ended);
        tick_if_due(shared);
        if (shared->joined == 0) /* the system may refuse every thread */
            lend_a_hand(shared, true);
    }
    (void)pthread_mutex_unlock(&shared->lock);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

bool nsd_conveyor_run(const nsd_conveyor *conveyor)
{
    if (conveyor->rows == 0 || conveyor->is_cancelled(conveyor->data))
        return true;
    crew shared = {.conveyor = conveyor,
                   .slots = calloc(conveyor->window, sizeof(slot)),
                   .caller = pthread_self(),
                   .jobs = nsd_threads_that_fit(nsd_thread_count(conveyor->jobs)),
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .room = PTHREAD_COND_INITIALIZER,
                   .ended = PTHREAD_COND_INITIALIZER,
                   .next_tick = nsd_seconds() + 1e-9 * TICK_NANOSECONDS};
    if (shared.slots == NULL)
        return false;
    shared.hands = (int)smaller((size_t)shared.jobs, smaller(conveyor->rows, conveyor->window));
    shared.caller_works = conveyor->rows == 1 || nsd_threads_that_fit(shared.hands + 1) <= shared.hands;
    nsd_work_together(shared.hands + !shared.caller_works, attend, &shared);
    unload_rows(&shared);
    conveyor->report(conveyor->data);
    (void)pthread_cond_destroy(&shared.room);
    (void)pthread_cond_destroy(&shared.ended);
    (void)pthread_mutex_destroy(&shared.lock);
    free(shared.slots);
    return true;
}
