/* A problem, opened for the tests of its charts. */
#ifndef NSD_TESTS_CHART_PROBLEM_H
#define NSD_TESTS_CHART_PROBLEM_H

#include "expr/sample.h"
#include "solve/solver.h"
#include "tap.h"

typedef struct {
    const char *f, *g, *domain, *omega;
} problem;

static inline void open_solver(nsd_solver *solver, problem p)
{
    nsd_message message;
    nsd_source *source = sample_source(p.f, p.g, p.domain, p.omega);
    if (nsd_solver_open(solver, NULL, source, NULL, &message) != NSD_OK)
        tap_ok(false, "%s", message.text);
    nsd_source_free(source);
}

#endif
