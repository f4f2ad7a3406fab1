/* nsdquad: highly oscillatory integrals, I = integral over D of f(x) exp(i omega g(x)) dx,
   with proven digits at a cost that does not grow with omega. See docs/c-interface.md.

   Types are opaque. Outputs come first. No function prints, exits or aborts on bad input: it
   returns a status, and leaves a message in the object that it was asked to fill. Strings are
   UTF-8 and never depend on the locale. A returned string belongs to its object and lasts until
   the object next changes. The `_free` functions accept NULL.

   Threads may work on different objects at once, and may share a problem or options that none
   of them changes.

   Include <mpc.h>, or Arb's <acb.h> (<flint/acb.h> from FLINT 3), before this header to get
   the functions that use their types. */
#ifndef NSDQUAD_H
#define NSDQUAD_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define NSD_API __attribute__((visibility("default")))
#else
#define NSD_API
#endif

#define NSD_MAX_DIMENSION 8
#define NSD_MAX_DIGITS 10000
#define NSD_MAX_GAUSS_POINTS 1000

/* The values are the command's exit statuses. */
typedef enum {
    NSD_OK = 0,
    NSD_INVALID = 2,   /* bad input, a failed read, or no memory */
    NSD_INACCURATE = 3 /* the accuracy was not reached or not proved; the best result is kept */
} nsd_status;

typedef enum {
    NSD_CERTIFIED = 0, /* Arb balls; the error is a proven radius */
    NSD_MP = 1,        /* MPFR and MPC; the error is an estimate */
    NSD_DOUBLE = 2     /* vectorised doubles; the error is an estimate */
} nsd_mode;

typedef struct nsd_problem nsd_problem;
typedef struct nsd_options nsd_options;
typedef struct nsd_result nsd_result;
typedef struct nsd_batch nsd_batch;
typedef struct nsd_points nsd_points;
typedef struct nsd_warnings nsd_warnings;

NSD_API const char *nsd_version(void);

/* Releases the calling thread's caches in FLINT and MPFR. Call it before a thread ends. */
NSD_API void nsd_thread_cleanup(void);

/* ---- Problems ---- */

/* These return NULL when memory runs out. */
NSD_API nsd_problem *nsd_problem_new(void);
NSD_API nsd_problem *nsd_problem_copy(const nsd_problem *problem);
NSD_API void nsd_problem_free(nsd_problem *problem);

/* Sets "f", "g", "domain", "centre" (or "center"), "omega" or "poles". Without g, f is the whole
   integrand, and omega is needed only if a text mentions it. A problem is compiled once for all
   values of omega and of its names that are plain decimals; any other change compiles it again. */
NSD_API nsd_status nsd_problem_set(nsd_problem *problem, const char *key, const char *text);

/* Defines a name for the keys and later names, or gives a defined name a new meaning. */
NSD_API nsd_status nsd_problem_let(nsd_problem *problem, const char *name, const char *text);

/* The same for omega or a name, with the exact value mantissa * 10^exponent and no text to read. */
NSD_API nsd_status nsd_problem_bind_decimal(nsd_problem *problem, const char *name, long long mantissa,
                                            int exponent);

/* The same with the shortest decimal that rounds to `value`, so that 0.1 is one tenth. The value
   must be finite. */
NSD_API nsd_status nsd_problem_bind(nsd_problem *problem, const char *name, double value);

/* The same for each part of a complex value. */
NSD_API nsd_status nsd_problem_bind_complex(nsd_problem *problem, const char *name, double real, double imag);

/* Adds the keys of a problem file, from a path or from its bytes. `origin` names the bytes in
   messages. On failure the problem is unchanged. */
NSD_API nsd_status nsd_problem_read(nsd_problem *problem, const char *path);
NSD_API nsd_status nsd_problem_parse(nsd_problem *problem, const char *bytes, size_t size,
                                     const char *origin);

/* Reports the first fault in the problem as a whole, without integrating it. */
NSD_API nsd_status nsd_problem_check(nsd_problem *problem);

/* Why the last call that changed or checked the problem failed; empty if it did not. */
NSD_API const char *nsd_problem_message(const nsd_problem *problem);

/* The text of a key or a defined name, or NULL. A defined name "poles" hides that key. No name hides
   a key that has two dashes in front, as "--poles" has. */
NSD_API const char *nsd_problem_get(const nsd_problem *problem, const char *key);

/* The defined names in order, from 0; NULL past the last. */
NSD_API const char *nsd_problem_name(const nsd_problem *problem, size_t index);

/* The problem as a problem file; NULL when memory runs out. */
NSD_API const char *nsd_problem_text(nsd_problem *problem);

/* The dimension of the domain, or 0 if the problem is faulty. */
NSD_API int nsd_problem_dimension(const nsd_problem *problem);

/* Of the meshes that the domain names, from 0: the number of surface elements, and the SHA-256 of the file
   in hexadecimal. They are 0 and NULL past the last, or if the file cannot be read. A file is read once, when
   it is first needed, for a problem and its copies; setting the domain again has it read again. */
NSD_API size_t nsd_problem_mesh_size(const nsd_problem *problem, size_t index);
NSD_API const char *nsd_problem_mesh_checksum(const nsd_problem *problem, size_t index);

/* Evaluates a constant expression, which may use the problem's names, with a proven radius.
   `problem` may be NULL. Zero digits means 30. */
NSD_API nsd_status nsd_evaluate(nsd_result *result, const nsd_problem *problem, const char *text,
                                long digits);

/* ---- Warnings ---- */

/* Looks for slips that leave a problem valid, but not the one that was meant: a name that nothing
   uses, or letter case that does not mean what it seems to. No other function looks for them.
   `other_uses` is NULL, or expressions between commas that the caller will evaluate with the
   problem's names, such as later values of omega. Returns NULL when memory runs out. */
NSD_API nsd_warnings *nsd_problem_warnings(const nsd_problem *problem, const char *other_uses);
NSD_API void nsd_warnings_free(nsd_warnings *warnings);

/* The warnings in order, from 0, each on one line; NULL past the last, or if `warnings` is NULL. */
NSD_API const char *nsd_warnings_text(const nsd_warnings *warnings, size_t index);

/* ---- The caller's own amplitude ----

   The amplitude becomes f(x) * r^power * h(x, r), where h is the caller's function and r the
   distance from the centre. h is called at complex x and r, from several threads at once unless
   jobs is 1, and must be holomorphic in both. It returns 0, or nonzero where it has no value.
   Each mode uses the function of its own number type; NULL removes one. The domain must be
   bounded. */

/* `value` and `r` are a real and an imaginary part; `x` holds one such pair per coordinate. */
typedef int (*nsd_amplitude_double)(double *value, const double *x, const double *r, int dimension,
                                    void *data);
NSD_API void nsd_problem_set_amplitude_double(nsd_problem *problem, nsd_amplitude_double function,
                                              void *data);

/* `power` is a rational constant expression, such as "-1" or "1/2". The default is 0. */
NSD_API nsd_status nsd_problem_set_amplitude_power(nsd_problem *problem, const char *power);

/* ---- Options. NULL, wherever options are taken, means the defaults. ---- */

NSD_API nsd_options *nsd_options_new(void);
NSD_API nsd_options *nsd_options_copy(const nsd_options *options);
NSD_API void nsd_options_free(nsd_options *options);

/* Sets an option by the name of the command's flag: "mode", "digits", "abs-tol", "bound" and
   "explain" ("yes" or "no"), "jobs", "max-evaluations", "timeout", "radial-points", "angular",
   "weight", "part" or "scheme". NULL for `text` restores the default. */
NSD_API nsd_status nsd_options_set(nsd_options *options, const char *name, const char *text);
NSD_API const char *nsd_options_message(const nsd_options *options);

/* The text that an option was set to, or NULL. */
NSD_API const char *nsd_options_get(const nsd_options *options, const char *name);
NSD_API nsd_mode nsd_options_mode(const nsd_options *options);
NSD_API long nsd_options_digits(const nsd_options *options);

/* Both callbacks run on the thread that called nsd_integrate. `fraction` is the share of the
   current pass that is done. A nonzero return from `cancel` stops the work, with
   NSD_INACCURATE and the best result so far. */
typedef void (*nsd_progress_callback)(double fraction, void *data);
typedef int (*nsd_cancel_callback)(void *data);
NSD_API void nsd_options_set_progress(nsd_options *options, nsd_progress_callback progress, void *data);
NSD_API void nsd_options_set_cancel(nsd_options *options, nsd_cancel_callback cancel, void *data);

/* ---- Integration ---- */

/* A result can be filled again and again. */
NSD_API nsd_result *nsd_result_new(void);
NSD_API void nsd_result_free(nsd_result *result);

NSD_API nsd_status nsd_integrate(nsd_result *result, const nsd_problem *problem, const nsd_options *options);

NSD_API nsd_status nsd_result_status(const nsd_result *result);
NSD_API const char *nsd_result_message(const nsd_result *result);
NSD_API nsd_mode nsd_result_mode(const nsd_result *result);

/* Zero when the work ended before there was any value. The numbers below are then NaN. */
NSD_API int nsd_result_has_value(const nsd_result *result);

/* Nonzero when the error is a finite proven bound; otherwise it is an estimate. */
NSD_API int nsd_result_is_certified(const nsd_result *result);

/* The value as doubles. The error covers this rounding. */
NSD_API double nsd_result_real(const nsd_result *result);
NSD_API double nsd_result_imag(const nsd_result *result);
NSD_API double nsd_result_error(const nsd_result *result);

/* The value in decimal, with a few guard digits. The error covers this rounding and is rounded
   up; it is "inf" where nothing is known. */
NSD_API const char *nsd_result_real_text(nsd_result *result);
NSD_API const char *nsd_result_imag_text(nsd_result *result);
NSD_API const char *nsd_result_error_text(nsd_result *result);

/* The value for people, "a + b i", with no digit that the error does not support. */
NSD_API const char *nsd_result_text(nsd_result *result);

/* With the option "explain", lines for people on the strategy and on each contributing point's
   share of the value, the error and the time; otherwise empty. Their wording may change. */
NSD_API const char *nsd_result_explanation(const nsd_result *result);

NSD_API long long nsd_result_evaluations(const nsd_result *result);
NSD_API double nsd_result_seconds(const nsd_result *result);

/* ---- Batches: one problem for many rows of values, on all cores ---- */

NSD_API nsd_batch *nsd_batch_new(void);
NSD_API void nsd_batch_free(nsd_batch *batch);
NSD_API const char *nsd_batch_message(const nsd_batch *batch);

/* Gives omega or a name an entry for each row: its text, as for nsd_problem_let, or where that is
   NULL its value, as for nsd_problem_bind. Either array may be NULL. They are not copied. */
NSD_API nsd_status nsd_batch_vary(nsd_batch *batch, const char *name, const double *values,
                                  const char *const *texts);

/* The same with a real and an imaginary part for each row, as for nsd_problem_bind_complex. */
NSD_API nsd_status nsd_batch_vary_complex(nsd_batch *batch, const char *name, const double *values);

/* Gives each row what nsd_integrate gives it, whatever the other rows and the threads. A row that
   fails does not stop the others. The limits in the options apply to each row. Their callbacks run
   on the calling thread, and `fraction` is the share of the rows that is finished.
   Returns NSD_INACCURATE if it was cancelled; otherwise NSD_INVALID if a row is invalid or memory
   ran out; otherwise NSD_INACCURATE if a row is. */
NSD_API nsd_status nsd_batch_run(nsd_batch *batch, const nsd_problem *problem, size_t rows,
                                 const nsd_options *options);

/* The rows before this number are finished: all of them, unless the run was stopped. The progress
   and cancel callbacks may call this function and the next. */
NSD_API size_t nsd_batch_finished(const nsd_batch *batch);

/* A row's result, which belongs to the batch until its next run; NULL if the row is not finished,
   or its result is not kept. */
NSD_API nsd_result *nsd_batch_result(nsd_batch *batch, size_t row);

/* Has each row put into the caller's arrays: a real and an imaginary part, their error as
   nsd_result_error gives it, and an nsd_status. Any array may be NULL. With `values`, only the
   results of rows that fail are kept. */
NSD_API void nsd_batch_set_arrays(nsd_batch *batch, double *values, double *errors, int *statuses);

/* Streams the rows, and keeps no result. At most `window` rows are under way; each array then has
   `window` entries, of which a row uses the one at `place`. A window of 0 ends the streaming.
   `load` fills in a row's entries, `receive` gets its result, which lasts for that call, and
   `unload` frees its place. Each may be NULL, and runs on any thread. `receive` runs for several
   rows at once. `load` and `unload` go through the rows in order, and never run at once, nor with
   the progress callback; a nonzero return cancels the run. */
typedef int (*nsd_row_callback)(size_t row, size_t place, void *data);
typedef void (*nsd_row_result_callback)(nsd_result *result, size_t row, size_t place, void *data);
NSD_API void nsd_batch_set_stream(nsd_batch *batch, size_t window, nsd_row_callback load,
                                  nsd_row_result_callback receive, nsd_row_callback unload, void *data);

/* ---- Rules and paths: tables of complex numbers, a row per point ---- */

NSD_API nsd_points *nsd_points_new(void);
NSD_API void nsd_points_free(nsd_points *points);
NSD_API const char *nsd_points_message(const nsd_points *points);
NSD_API size_t nsd_points_rows(const nsd_points *points);
NSD_API size_t nsd_points_columns(const nsd_points *points);
NSD_API const char *nsd_points_column_name(const nsd_points *points, size_t column);

/* One entry as doubles; NaN outside the table. */
NSD_API double nsd_points_real(const nsd_points *points, size_t row, size_t column);
NSD_API double nsd_points_imag(const nsd_points *points, size_t row, size_t column);

/* One entry with all of its digits and its error. */
NSD_API nsd_status nsd_points_get(nsd_result *entry, const nsd_points *points, size_t row, size_t column);

/* The Gauss rule for x^beta exp(-x^alpha) on [0, inf). Columns: node, weight. `alpha` and
   `beta` are rational constant expressions; NULL for `beta` means 0. Of the options, the mode
   and the digits apply. */
NSD_API nsd_status nsd_gauss(nsd_points *rule, const char *alpha, const char *beta, long count,
                             const nsd_options *options);

/* Points of the descent path on the ray from the centre with the given n-spherical `angles`
   (constant expressions between commas; on a line, "0" for the right and "pi" for the left).
   The path starts at the distance `start`: "0" gives rho_0, and the boundary's distance rho_R.
   It solves g(rho) = g(start) + i p sign(omega) at p = x^alpha / |omega|, for the `count` Gauss
   nodes x of its order alpha. Omega is 1 if it is not set. The problem needs a real g and omega,
   and neither a contour nor principal values.
   Columns: p, rho, drho (the derivative in p), weight (of the Gauss rule). */
NSD_API nsd_status nsd_path(nsd_points *path, const nsd_problem *problem, const char *angles,
                            const char *start, long count, const nsd_options *options);

/* The planned rule: the sum of weight * h(x, r) approximates the integral of
   f * h * exp(i omega g) for any entire h that grows no faster than exp(bandwidth * |Im x|).
   Columns: x1 ... xn, r, weight, and part, whose value numbers the contributions. The domain must
   be bounded. On a contour r is 0, and on a curve or a surface x is the point in space.
   Principal values, pairs and whole meshes are refused. */
NSD_API nsd_status nsd_plan_rule(nsd_points *rule, const nsd_problem *problem, double bandwidth,
                                 const nsd_options *options);

/* What a picture of the method needs. Columns: x1 ... xn, curve, kind. Rows with one value of
   `curve` follow each other along one line; `kind` is an nsd_curve_kind. */
typedef enum {
    NSD_CURVE_BOUNDARY = 0, /* part of the domain's outline: real, but for a contour */
    NSD_CURVE_CENTRE = 1,   /* one real point */
    NSD_CURVE_PATH = 2,     /* a complex path; its first point is real, and contributes */
    NSD_CURVE_PANEL = 3,    /* real: the outline of a piece that is summed directly */
    NSD_CURVE_SHEET = 4     /* one of the complex paths that rise from every point of such a piece */
} nsd_curve_kind;
NSD_API nsd_status nsd_sketch(nsd_points *curves, const nsd_problem *problem, const nsd_options *options);

#ifdef __cplusplus
}
#endif
#endif

#if defined(MPC_VERSION) && !defined(NSDQUAD_MPC_H)
#define NSDQUAD_MPC_H
#ifdef __cplusplus
extern "C" {
#endif

/* Sets `value` exactly, changing its precision. */
NSD_API void nsd_result_get_mpc(mpc_ptr value, const nsd_result *result);

/* Computes h to the precision of `value`. `x` is an array with one number per coordinate. */
typedef int (*nsd_amplitude_mpc)(mpc_ptr value, mpc_srcptr x, mpc_srcptr r, int dimension, void *data);
NSD_API void nsd_problem_set_amplitude_mpc(nsd_problem *problem, nsd_amplitude_mpc function, void *data);

#ifdef __cplusplus
}
#endif
#endif

#if defined(ACB_H) && !defined(NSDQUAD_ACB_H)
#define NSDQUAD_ACB_H
#ifdef __cplusplus
extern "C" {
#endif

/* A ball that holds the integral if the result is certified; otherwise its radius is the estimate. */
NSD_API void nsd_result_get_acb(acb_ptr value, const nsd_result *result);

/* Encloses h on the given balls. As for acb_calc_integrate, when `order` is 1 the value must be
   non-finite unless h is holomorphic on all of them. */
typedef int (*nsd_amplitude_acb)(acb_ptr value, acb_srcptr x, acb_srcptr r, int dimension, void *data,
                                 slong order, slong prec);
NSD_API void nsd_problem_set_amplitude_acb(nsd_problem *problem, nsd_amplitude_acb function, void *data);

#ifdef __cplusplus
}
#endif
#endif
