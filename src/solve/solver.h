/* From a model to digits: a survey finds the size of the integral, and passes then refine it.
   Where one way of charting it fails, the next is tried. */
#ifndef NSD_SOLVE_SOLVER_H
#define NSD_SOLVE_SOLVER_H

#include "solve/pass.h"
#include "solve/request.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    nsd_model model;
    nsd_integrand integrand;
    nsd_frequency omega;
    nsd_setting setting;
    nsd_strategy strategy;
    nsd_decomposition decomposition;
    nsd_tally tally; /* of the latest pass that ended */
    int exhaustions; /* passes whose plan outgrew its budget; each leaves the next a quarter as much */
    bool fine;       /* doubles have proved too coarse for its plans */
    nsd_plan *kept;  /* the final plan, if the request keeps it */
} nsd_solver;

/* On failure there is nothing to close. The caller, which may be NULL, must outlast the solver. */
nsd_status nsd_solver_open(nsd_solver *solver, const nsd_source *source, const nsd_caller *caller,
                           nsd_message *message);
void nsd_solver_close(nsd_solver *solver);

/* Improves the answer until the request is met. Once the work is stopped, the message is void. */
nsd_status nsd_solve(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                     nsd_message *message);

/* The first half of that: charts the integral, and leaves rough values in the tally. */
nsd_status nsd_solver_survey(nsd_solver *solver, const nsd_request *request, nsd_message *message);

/* ---- The steps of those two ---- */

void nsd_solver_drop_charts(nsd_solver *solver);

/* Rough passes in doubles, for as long as they bring the size closer. */
nsd_status nsd_solver_survey_charts(nsd_solver *solver, const nsd_request *request, nsd_message *message);

/* Passes in the request's mode, after a survey. */
nsd_status nsd_solver_refine(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                             nsd_message *message);

/* Runs a pass towards `aim`. The tally changes only if the pass ends with a value. */
nsd_status nsd_solver_run(nsd_solver *solver, nsd_pass *pass, nsd_bound aim, bool *has_value,
                          nsd_message *message);

/* True if the tally tells the size of the integral. */
bool nsd_solver_knows_size(const nsd_solver *solver);

/* A pass for the request, still without its tolerances. */
nsd_pass nsd_solver_pass(const nsd_solver *solver, const nsd_request *request);

#endif
