/* A short certified run, for tests that hold it against a closed form. */
#ifndef NSD_TESTS_CHART_CERTIFY_H
#define NSD_TESTS_CHART_CERTIFY_H

#include "chart/problem.h"

/* True if a certificate was given; `true_one` tells whether it holds the value, with no help from the audit.
 */
static bool certify(bool *true_one, problem p, double re, double im)
{
    nsd_solver solver;
    nsd_message message;
    nsd_answer answer;
    nsd_work work = {.threads = 1, .owner = pthread_self()};
    const nsd_request request = {
        .mode = NSD_CERTIFIED, .digits = 6, .abs_tol = up_of(1e-9), .max_evaluations = 2e4, .work = &work};
    open_solver(&solver, p);
    nsd_answer_init(&answer);
    const bool done = nsd_solve(&answer, &solver, &request, &message) == NSD_OK && answer.proven;
    acb_t distance;
    acb_init(distance);
    acb_set_d_d(distance, re, im);
    acb_sub(distance, distance, answer.value, 64);
    *true_one = !solver.failed_audit &&
                (!answer.proven || bound_less(up_ball(distance), up_add(answer.error, up_of(1e-14))));
    acb_clear(distance);
    nsd_answer_clear(&answer);
    nsd_solver_close(&solver);
    return done;
}

typedef struct {
    const char *name;
    problem problem;
    double re, im;
} known_value;

#endif
