/* Batches, against closed forms and against one integral at a time. */
#include "api/setup.h"

#include <complex.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tap.h"

enum { ROWS = 24, WINDOW = 7, LONG_RUN = 5000 };

static const char wave[] = "let a = 1; f = exp(-a*x); g = x; domain = interval(0,1); omega = 1";

static bool is_wave(double real, double imag, double a, double omega)
{
    const double complex exact = (cexp(I * omega - a) - 1) / (I * omega - a);
    return cabs(real + I * imag - exact) < 2e-12 * cabs(exact);
}

static bool are_same(nsd_result *first, nsd_result *second)
{
    return first != NULL && nsd_result_status(first) == nsd_result_status(second) &&
           strcmp(nsd_result_real_text(first), nsd_result_real_text(second)) == 0 &&
           strcmp(nsd_result_imag_text(first), nsd_result_imag_text(second)) == 0 &&
           strcmp(nsd_result_error_text(first), nsd_result_error_text(second)) == 0;
}

static bool matches_single_rows(const char *settings, bool reversed)
{
    static const char *const constants[] = {"0.1", "pi/4", "2"};
    double omegas[ROWS];
    const char *texts[ROWS];
    for (int row = 0; row < ROWS; row++) {
        const int k = reversed ? ROWS - 1 - row : row;
        omegas[row] = (1 + k * k * k * 31) / 10.0;
        texts[row] = constants[k / 2 % 3];
    }
    nsd_problem *problem = problem_of(wave);
    nsd_options *options = options_of(settings);
    nsd_batch *batch = nsd_batch_new();
    nsd_result *single = nsd_result_new();
    bool same = nsd_batch_vary(batch, "omega", omegas, NULL) == NSD_OK &&
                nsd_batch_vary(batch, "a", NULL, texts) == NSD_OK &&
                nsd_batch_run(batch, problem, ROWS, options) == NSD_OK &&
                strcmp(nsd_problem_get(problem, "a"), "1") == 0;
    for (size_t row = 0; row < ROWS && same; row++) {
        char omega[32];
        (void)snprintf(omega, sizeof omega, "%.1f", omegas[row]);
        nsd_problem *fresh = problem_of(wave);
        same = nsd_problem_set(fresh, "omega", omega) == NSD_OK &&
               nsd_problem_let(fresh, "a", texts[row]) == NSD_OK &&
               nsd_integrate(single, fresh, options) == NSD_OK &&
               are_same(nsd_batch_result(batch, row), single);
        nsd_problem_free(fresh);
    }
    nsd_result_free(single);
    nsd_batch_free(batch);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return same;
}

static void test_digits(void)
{
    static const char *const settings[] = {"mode=double", "mode=double jobs=5", "mode=mp digits=20 jobs=2",
                                           "digits=20 jobs=3", "digits=20 jobs=60"};
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++)
        tap_ok(matches_single_rows(settings[k], false) && matches_single_rows(settings[k], true),
               "with %s, a row has the digits of its own integral, in either order", settings[k]);
}

static bool says(const char *message, const char *part)
{
    return strstr(message, part) != NULL;
}

static void test_failures(const nsd_options *options)
{
    const double poles[] = {2, NAN, NAN, 2, 0.5, 0, 2};
    const char *const texts[] = {NULL, NULL, NULL, NULL, NULL, "wobble", NULL};
    double values[14];
    int statuses[7];
    nsd_problem *problem = problem_of("f = 1/(x-a); g = x; domain = interval(0,1); omega = 0");
    nsd_batch *batch = nsd_batch_new();
    (void)nsd_batch_vary(batch, "a", poles, texts);
    nsd_batch_set_arrays(batch, values, NULL, statuses);
    tap_ok(nsd_batch_run(batch, problem, 7, options) == NSD_INVALID && nsd_batch_finished(batch) == 7 &&
               says(nsd_batch_message(batch), "4 of 7 rows failed; the first is row 1") &&
               memcmp(statuses, (int[]){0, 2, 2, 0, 3, 2, 0}, sizeof statuses) == 0,
           "each row has its own status");
    tap_ok(fabs(values[0] + log(2)) < 1e-12 && values[6] == values[0] && values[12] == values[0] &&
               isnan(values[2]),
           "a bad row has no value, and does not disturb the next");
    tap_ok(says(nsd_result_message(nsd_batch_result(batch, 2)), "NaN") &&
               says(nsd_result_message(nsd_batch_result(batch, 5)), "wobble") &&
               nsd_batch_result(batch, 0) == NULL && nsd_batch_result(batch, 7) == NULL,
           "beside arrays, only the rows that fail keep a result, with their own message");
    tap_ok(nsd_batch_run(batch, problem, 1, options) == NSD_OK && nsd_batch_finished(batch) == 1 &&
               *nsd_batch_message(batch) == '\0' && nsd_batch_run(batch, problem, 0, NULL) == NSD_OK &&
               nsd_batch_finished(batch) == 0,
           "a batch runs again, for one row or none");
    tap_ok(nsd_batch_vary(batch, "A", poles, NULL) == NSD_INVALID &&
               says(nsd_batch_message(batch), "twice") &&
               nsd_batch_vary(batch, "x", poles, NULL) == NSD_INVALID &&
               nsd_batch_vary(batch, NULL, poles, NULL) == NSD_INVALID &&
               nsd_batch_vary(batch, "b", NULL, NULL) == NSD_INVALID,
           "a repeated, reserved or missing name is refused, and so is one without entries");
    tap_ok(nsd_batch_vary(batch, "b", NULL, texts) == NSD_OK &&
               nsd_batch_run(batch, problem, 1, options) == NSD_INVALID &&
               says(nsd_result_message(nsd_batch_result(batch, 0)), "no text"),
           "a row without a text or a value is invalid");
    tap_ok(nsd_batch_run(batch, problem, SIZE_MAX, options) == NSD_INVALID &&
               says(nsd_batch_message(batch), "memory"),
           "more rows than memory can keep are refused");
    nsd_batch_free(batch);
    nsd_problem_free(problem);
}

typedef struct {
    double omegas[WINDOW], values[2 * WINDOW], errors[WINDOW];
    size_t received[WINDOW], loaded, unloaded, refused_load, refused_unload;
    bool wrong;
    pthread_t caller;
    double fraction;
    size_t reports, patience;
} stream;

static int load(size_t row, size_t place, void *data)
{
    stream *self = data;
    self->wrong |= row != self->loaded++ || place != row % WINDOW || row >= self->unloaded + WINDOW;
    self->omegas[place] = (double)row;
    return row == self->refused_load;
}

static void receive(nsd_result *result, size_t row, size_t place, void *data)
{
    ((stream *)data)->received[place] = nsd_result_status(result) == NSD_OK ? row : SIZE_MAX;
}

static int unload(size_t row, size_t place, void *data)
{
    stream *self = data;
    self->wrong |= row != self->unloaded++ || self->received[place] != row ||
                   !(self->errors[place] < 1e-12) ||
                   !is_wave(self->values[2 * place], self->values[2 * place + 1], 1, (double)row);
    return row == self->refused_unload;
}

static void note_progress(double fraction, void *data)
{
    stream *self = data;
    self->wrong |= !pthread_equal(self->caller, pthread_self()) || fraction < self->fraction;
    self->fraction = fraction;
    self->reports++;
}

static int lose_patience(void *data)
{
    const stream *self = data;
    return pthread_equal(self->caller, pthread_self()) && self->reports >= self->patience;
}

/* `self` comes with the points at which to stop. */
static nsd_status run_stream(size_t *finished, stream *self, size_t rows)
{
    nsd_problem *problem = problem_of(wave);
    nsd_options *options = options_of("mode=double jobs=3");
    nsd_batch *batch = nsd_batch_new();
    self->caller = pthread_self();
    nsd_options_set_progress(options, note_progress, self);
    nsd_options_set_cancel(options, lose_patience, self);
    (void)nsd_batch_vary(batch, "omega", self->omegas, NULL);
    nsd_batch_set_arrays(batch, self->values, self->errors, NULL);
    nsd_batch_set_stream(batch, WINDOW, load, receive, unload, self);
    const nsd_status status = nsd_batch_run(batch, problem, rows, options);
    *finished = nsd_batch_finished(batch);
    self->wrong |= nsd_batch_result(batch, 0) != NULL;
    nsd_batch_free(batch);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status;
}

static const stream unbroken = {.refused_load = SIZE_MAX, .refused_unload = SIZE_MAX, .patience = SIZE_MAX};

static bool streams_in_order(void)
{
    size_t finished = 0;
    stream self = unbroken;
    return run_stream(&finished, &self, LONG_RUN) == NSD_OK && finished == LONG_RUN && !self.wrong &&
           self.unloaded == LONG_RUN && self.fraction == 1;
}

static void test_streams(void)
{
    tap_ok(streams_in_order(),
           "a stream passes its rows through a small window in order, and reports progress");
    size_t finished = 0;
    stream self = unbroken;
    self.refused_load = 100;
    tap_ok(run_stream(&finished, &self, LONG_RUN) == NSD_INACCURATE && self.loaded == 101 &&
               finished <= 100 && !self.wrong,
           "a refusal to load ends it");
    self = unbroken;
    self.refused_unload = 100;
    tap_ok(run_stream(&finished, &self, LONG_RUN) == NSD_INACCURATE && self.unloaded == 101 &&
               finished == 100 && !self.wrong,
           "so does a refusal to unload");
    self = unbroken;
    self.patience = 3;
    tap_ok(run_stream(&finished, &self, SIZE_MAX) == NSD_INACCURATE && finished == self.unloaded &&
               !self.wrong,
           "the calling thread cancels an endless stream, and no row is cut short");
    self = unbroken;
    self.patience = 0;
    tap_ok(run_stream(&finished, &self, LONG_RUN) == NSD_INACCURATE && self.loaded == 0,
           "a run that is cancelled from the start loads nothing");
}

static int cancel_third_time(void *calls)
{
    return ++*(int *)calls >= 3;
}

static void test_long_rows(void)
{
    nsd_problem *duct = problem_of("f = y*cos(x)/r; g = r; domain = box(0,1,0,2); omega = 100");
    nsd_options *options = options_of("digits=1000 jobs=2");
    nsd_batch *batch = nsd_batch_new();
    for (size_t rows = 1; rows <= 2; rows++) {
        int calls = 0;
        nsd_options_set_cancel(options, cancel_third_time, &calls);
        tap_ok(nsd_batch_run(batch, duct, rows, options) == NSD_INACCURATE &&
                   nsd_batch_finished(batch) == 0 && says(nsd_batch_message(batch), "cancelled") &&
                   nsd_batch_result(batch, 0) == NULL,
               "a batch of %zu is cancelled within a row", rows);
    }
    nsd_batch_free(batch);
    nsd_options_free(options);
    nsd_problem_free(duct);
}

static atomic_int threads_seen;

/* Slow, so that every thread has time to join in. */
static int count_threads(acb_ptr value, acb_srcptr x, acb_srcptr r, int dimension, void *run, slong order,
                         slong prec)
{
    (void)x, (void)r, (void)dimension, (void)order, (void)prec;
    static _Thread_local int last_run;
    if (last_run != *(const int *)run) {
        last_run = *(const int *)run;
        atomic_fetch_add(&threads_seen, 1);
    }
    if (atomic_load(&threads_seen) < 2)
        (void)nanosleep(&(struct timespec){0, 20000}, NULL);
    acb_one(value);
    return 0;
}

static int threads_used(const char *settings, size_t rows)
{
    static int run;
    run++;
    atomic_store(&threads_seen, 0);
    nsd_problem *problem = problem_of("g = x+y^2; domain = box(0,1,0,1); omega = 3");
    nsd_options *options = options_of(settings);
    nsd_batch *batch = nsd_batch_new();
    nsd_problem_set_amplitude_acb(problem, count_threads, &run);
    const nsd_status status = nsd_batch_run(batch, problem, rows, options);
    nsd_batch_free(batch);
    nsd_options_free(options);
    nsd_problem_free(problem);
    return status == NSD_OK ? atomic_load(&threads_seen) : 0;
}

static void test_threads(void)
{
    tap_ok(threads_used("digits=3 jobs=1", 3) == 1 && threads_used("digits=3 jobs=2", 6) == 2,
           "the rows run on as many threads as there are jobs");
    tap_ok(threads_used("digits=60 jobs=2", 1) >= 2, "spare threads work inside a row");
#ifndef __SANITIZE_THREAD__
    const pid_t child = fork();
    if (child == 0)
        _exit(!streams_in_order());
    int status = -1;
    tap_ok(waitpid(child, &status, 0) == child && status == 0, "a forked child runs a batch of its own");
#endif
}

int main(void)
{
    nsd_options *options = options_of("mode=double");
    test_digits();
    test_failures(options);
    test_streams();
    test_long_rows();
    test_threads();
    nsd_options_free(options);
    nsd_thread_cleanup();
    return tap_done();
}
