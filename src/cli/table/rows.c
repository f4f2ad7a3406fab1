/* Rows pass through a ring of slots. Under one lock a worker hands the finished rows to the
   writer and issues itself the next block; it then computes that block without the lock. Each row
   is taken by an atomic exchange, so a worker with nothing left can take over the rest of
   another's block. The calling thread only flushes and shows progress. */
#include "cli/table/rows.h"

#include <stdatomic.h>
#include <time.h>

#include "base/cores.h"
#include "base/thread.h"

enum { MAX_BLOCK = 128, MAX_SLOTS = 8192, RING_BYTES = 8 << 20, TICK_NANOSECONDS = 200000000 };
static const double block_seconds = 0.004;

typedef enum { SLOT_EMPTY, SLOT_READY, SLOT_TAKEN, SLOT_DONE } slot_state;

typedef struct {
    _Atomic slot_state state;
    bool ok;
    text cells, row;
} slot;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t room, finished;
    table_writer *writer; /* writer->rows <= issued <= writer->rows + capacity */
    sweep *parameters;
    slot *slots;
    long long capacity, issued, total;
    long running;
    atomic_bool failed;
} crew;

typedef struct {
    crew *shared;
    pthread_t thread;
    nsd_problem *problem;
    nsd_options *options;
    nsd_result *result;
    text *current;
} worker;

typedef struct {
    long long first, count;
} block;

static int must_stop(void *shared)
{
    return interrupted() || atomic_load(&((crew *)shared)->failed);
}

static slot *slot_of(const crew *shared, long long row)
{
    return &shared->slots[row % shared->capacity];
}

/* The next three need the lock. */
static void write_finished_rows(crew *shared)
{
    table_writer *const writer = shared->writer;
    const long long before = writer->rows;
    while (writer->rows < shared->issued && atomic_load(&slot_of(shared, writer->rows)->state) == SLOT_DONE) {
        slot *const done = slot_of(shared, writer->rows);
        atomic_store_explicit(&done->state, SLOT_EMPTY, memory_order_relaxed);
        if (table_writer_add(writer, &done->row, done->ok))
            atomic_store(&shared->failed, true);
    }
    if (writer->rows > before)
        pthread_cond_broadcast(&shared->room);
}

static block issue_rows(crew *shared, long long wanted)
{
    block issued = {shared->issued, 0};
    while (issued.count < wanted && shared->issued < shared->total &&
           shared->issued < shared->writer->rows + shared->capacity) {
        slot *const next = slot_of(shared, shared->issued);
        if (sweep_row(&next->cells, shared->parameters,
                      shard_row(shared->writer->head->part, shared->issued))) {
            atomic_store(&shared->failed, true);
            break;
        }
        atomic_store_explicit(&next->state, SLOT_READY, memory_order_release);
        shared->issued++;
        issued.count++;
    }
    return issued;
}

static block find_waiting_row(const crew *shared)
{
    for (long long row = shared->writer->rows; row < shared->issued; row++)
        if (atomic_load(&slot_of(shared, row)->state) == SLOT_READY)
            return (block){row, 1};
    return (block){0, 0};
}

/* An empty block means that there is no more to do. */
static block next_block(crew *shared, long long wanted)
{
    block next = {0, 0};
    pthread_mutex_lock(&shared->lock);
    for (write_finished_rows(shared); !must_stop(shared); write_finished_rows(shared)) {
        next = issue_rows(shared, wanted);
        if (next.count == 0)
            next = find_waiting_row(shared);
        if (next.count > 0 || shared->issued == shared->total)
            break;
        pthread_cond_wait(&shared->room, &shared->lock);
    }
    pthread_mutex_unlock(&shared->lock);
    return next;
}

static void compute_row(worker *self, slot *row)
{
    crew *const shared = self->shared;
    slot_state expected = SLOT_READY;
    if (!atomic_compare_exchange_strong(&row->state, &expected, SLOT_TAKEN))
        return;
    const char *const cells = text_string(&row->cells);
    const bool accepted = sweep_apply(self->problem, self->current, shared->parameters, cells) == NSD_OK;
    row->ok = accepted && nsd_integrate(self->result, self->problem, self->options) == NSD_OK;
    if (must_stop(shared)) /* a row that was cut short is not the row of an unbroken run */
        return;
    text_cut(&row->row, 0);
    table_row_write(&row->row, shared->writer->head, cells, accepted ? self->result : NULL,
                    nsd_problem_message(self->problem));
    atomic_store_explicit(&row->state, SLOT_DONE, memory_order_release);
}

static void *work(void *data)
{
    worker *const self = data;
    crew *const shared = self->shared;
    long long size = 1;
    for (block next = next_block(shared, size); next.count > 0; next = next_block(shared, size)) {
        const double start = clock_seconds();
        for (long long k = 0; k < next.count && !must_stop(shared); k++)
            compute_row(self, slot_of(shared, next.first + k));
        const double seconds = clock_seconds() - start;
        if (seconds > 4 * block_seconds)
            size = 1;
        else if (seconds < block_seconds && size < MAX_BLOCK)
            size *= 2;
    }
    nsd_thread_cleanup();
    pthread_mutex_lock(&shared->lock);
    shared->running--;
    pthread_cond_signal(&shared->finished);
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

static void supervise(crew *shared, long long resumed)
{
    table_writer *const writer = shared->writer;
    progress_start();
    while (shared->running > 0) {
        struct timespec wake;
        clock_gettime(CLOCK_REALTIME, &wake);
        wake.tv_sec += (wake.tv_nsec + TICK_NANOSECONDS) / 1000000000;
        wake.tv_nsec = (wake.tv_nsec + TICK_NANOSECONDS) % 1000000000;
        pthread_cond_timedwait(&shared->finished, &shared->lock, &wake);
        write_finished_rows(shared);
        if (table_writer_flush(writer))
            atomic_store(&shared->failed, true);
        if (must_stop(shared))
            pthread_cond_broadcast(&shared->room);
        char label[64];
        snprintf(label, sizeof label, "%lld/%lld rows", writer->rows, shared->total);
        progress_show((double)(writer->rows - resumed) / (double)(shared->total - resumed), label);
    }
    progress_clear();
}

static long count_jobs(const nsd_options *options)
{
    const char *const asked = nsd_options_get(options, "jobs");
    long long jobs = 0;
    return nsd_threads_that_fit(nsd_thread_count(asked && read_count(&jobs, asked) ? (int)jobs : 0));
}

static void worker_init(worker *self, crew *shared, const nsd_problem *problem, const nsd_options *options,
                        long jobs)
{
    char jobs_text[24];
    snprintf(jobs_text, sizeof jobs_text, "%ld", jobs);
    *self = (worker){.shared = shared,
                     .problem = allocated(nsd_problem_copy(problem)),
                     .options = allocated(nsd_options_copy(options)),
                     .result = allocated(nsd_result_new()),
                     .current = allocate(shared->parameters->names.count, sizeof(text))};
    nsd_options_set(self->options, "jobs", jobs_text);
    nsd_options_set_cancel(self->options, must_stop, shared);
}

static void worker_clear(worker *self)
{
    for (size_t k = 0; k < self->shared->parameters->names.count; k++)
        text_free(&self->current[k]);
    free(self->current);
    nsd_problem_free(self->problem);
    nsd_options_free(self->options);
    nsd_result_free(self->result);
}

/* Fewer threads than were asked for give the same table. With fewer rows than jobs, the library
   gets the jobs that are left over. */
static int run_threads(crew *shared, const nsd_problem *problem, const nsd_options *options, long jobs)
{
    const long long left = shared->total - shared->issued;
    const long wanted = left < jobs ? (long)left : jobs;
    worker *const workers = allocate((size_t)wanted, sizeof *workers);
    long started = 0;
    int fault = 0;
    pthread_mutex_lock(&shared->lock);
    while (started < wanted && !fault) {
        worker_init(&workers[started], shared, problem, options, jobs / wanted);
        fault = nsd_thread_start(&workers[started].thread, work, &workers[started]);
        if (fault)
            worker_clear(&workers[started]);
        else
            shared->running = ++started;
    }
    supervise(shared, shared->issued);
    pthread_mutex_unlock(&shared->lock);
    for (long k = 0; k < started; k++) {
        pthread_join(workers[k].thread, NULL);
        worker_clear(&workers[k]);
    }
    free(workers);
    return started > 0 ? NSD_OK : refuse("cannot start a thread: %s", strerror(fault));
}

int workers_run(table_writer *writer, sweep *parameters, const nsd_problem *problem,
                const nsd_options *options)
{
    const long jobs = count_jobs(options);
    const long fitting = RING_BYTES / (4 * nsd_options_digits(options) + 256);
    crew shared = {.lock = PTHREAD_MUTEX_INITIALIZER,
                   .room = PTHREAD_COND_INITIALIZER,
                   .finished = PTHREAD_COND_INITIALIZER,
                   .writer = writer,
                   .parameters = parameters,
                   .capacity = (fitting < MAX_SLOTS ? fitting : MAX_SLOTS) + 4 * jobs,
                   .issued = writer->rows,
                   .total = shard_size(writer->head->part, writer->head->rows)};
    if (shared.issued == shared.total)
        return NSD_OK;
    shared.slots = allocate((size_t)shared.capacity, sizeof(slot));
    const int status = run_threads(&shared, problem, options, jobs);
    for (long long k = 0; k < shared.capacity; k++) {
        text_free(&shared.slots[k].cells);
        text_free(&shared.slots[k].row);
    }
    free(shared.slots);
    if (status != NSD_OK || atomic_load(&shared.failed))
        return NSD_INVALID;
    if (writer->rows == shared.total)
        return NSD_OK;
    report("interrupted after %lld of %lld rows; --resume completes a table that was written with -o",
           writer->rows, shared.total);
    return NSD_INACCURATE;
}
