/* What the public types hold. */
#ifndef NSD_API_OBJECTS_H
#define NSD_API_OBJECTS_H

#include "fixed/rule.h"
#include "api/decimal.h"
#include "solve/solver.h"

#include <pthread.h>

/* One thread at a time uses a problem's cache; another that finds it locked makes its own. */
typedef struct {
    pthread_mutex_t lock;
    nsd_cache *cache; /* or NULL */
} nsd_cache_slot;

struct nsd_problem {
    nsd_source *source;
    nsd_caller caller;
    nsd_cache_slot *slot;
    char *text;
    nsd_message message;
};

enum { NSD_OPTION_COUNT = 13 };

struct nsd_options {
    nsd_mode mode;
    long digits;   /* 0 for the mode's default */
    mag_t abs_tol; /* rounded down */
    bool bound, explain;
    int jobs;                  /* 0 for all cores */
    long long max_evaluations; /* 0 for the default cap */
    double timeout;            /* 0 for none */
    nsd_fixed_rule fixed;
    nsd_progress_callback progress;
    nsd_cancel_callback cancel;
    void *progress_data, *cancel_data;
    char *texts[NSD_OPTION_COUNT];
    nsd_message message;
};

/* `options`, or the defaults if it is NULL. */
const nsd_options *nsd_options_or_default(const nsd_options *options);

struct nsd_result {
    nsd_status status;
    nsd_mode mode;
    bool has_value, certified;
    acb_t value; /* exact */
    mag_t error; /* of the modulus */
    long digits; /* asked for */
    long long evaluations;
    double seconds;
    char *real_text, *imag_text, *error_text, *text; /* made on demand */
    nsd_short_decimal short_texts;                   /* which the first three may point into */
    char *explanation;
    nsd_message message;
};

/* Empties the result: NSD_OK, no value, no message. */
void nsd_result_reset(nsd_result *result, nsd_mode mode, long digits);

/* Stores the midpoint of `ball`, with `error` plus the ball's own radius as the error. Printing
   then adds at most a twentieth of 10^-digits * |value|, or of the error if that is larger.
   In NSD_DOUBLE it adds 5.2e-17 * |value| (1.7e-16 if the value is not a pair of doubles), and 1%. */
void nsd_result_store(nsd_result *result, const acb_t ball, const mag_t error, bool proven);

struct nsd_points {
    nsd_mode mode;
    long digits;
    bool certified; /* the entries' radii are proven; otherwise they are estimates */
    size_t rows, columns, capacity;
    const char *names[NSD_MAX_DIMENSION + 4];
    acb_ptr entries; /* row by row */
    nsd_message message;
};

/* Empties the table. The names must be string literals. */
void nsd_points_reset(nsd_points *points, const char *const *names, size_t columns, nsd_mode mode,
                      long digits);

/* Empties the table, and gives it the columns x1 ... xn and then `count` more. */
void nsd_points_reset_in_space(nsd_points *points, int dimension, const char *const *more, size_t count);

/* A new row of zeros, or NULL when memory runs out. */
acb_ptr nsd_points_append(nsd_points *points);

#endif
