/* From a problem to digits, by one route: take it compiled from the cache, bind its values, and for one
   attempt after another survey the size of the integral and refine it in passes. */
#ifndef NSD_SOLVE_SOLVER_H
#define NSD_SOLVE_SOLVER_H

#include "solve/cache.h"
#include "solve/mesh_sum.h"

typedef struct {
    nsd_cache *cache;
    bool owns_cache, hasty, is_whole_mesh;
    const nsd_source *source;
    nsd_source *view;  /* NULL, or that source, where the domain names a mesh */
    nsd_mesh_sum mesh; /* where it is a whole one; the model is then only that of its first element */
    const nsd_caller *caller;
    nsd_cached *cached;
    const nsd_model *model;
    const nsd_integrand *integrand; /* on a surface, that of its first sheet */
    nsd_frequency omega;
    nsd_input_set suspects; /* inputs that a failure may be due to */
    int exhaustions;        /* as for nsd_pass_for */

    /* Of the latest attempt. */
    const nsd_attempt *attempt;
    const nsd_decomposition *decomposition;
    nsd_band *band;
    bool owns_band, failed_audit;
    nsd_outcome total;      /* of its latest pass that had a value */
    const nsd_tally *sizes; /* of its charts: the survey's, or `tally` */
    nsd_tally tally;
    nsd_plan *kept; /* the final plans, if the request keeps them */
} nsd_solver;

/* On failure there is nothing to close. The caller, which may be NULL, must outlast the solver, and so must a
   cache and its source. With NULL for the cache, every value is compiled in, and the model stays the same. */
nsd_status nsd_solver_open(nsd_solver *solver, nsd_cache *cache, const nsd_source *source,
                           const nsd_caller *caller, nsd_message *message);

/* The same for this request alone, which is sooner done in double mode. */
nsd_status nsd_solver_open_for(nsd_solver *solver, nsd_cache *cache, const nsd_source *source,
                               const nsd_request *request, nsd_message *message);

/* The same for one element, from 0, of a domain that is a whole mesh. */
nsd_status nsd_solver_open_element(nsd_solver *solver, nsd_cache *cache, const nsd_source *source,
                                   int element, const nsd_request *request, nsd_message *message);
void nsd_solver_close(nsd_solver *solver);

/* Improves the answer until the request is met. Once the work is stopped, the message is void. */
nsd_status nsd_solve(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                     nsd_message *message);

/* ---- Its steps ---- */

/* False for what the scout does not take on in any mode. `charted` may be NULL. */
bool nsd_scout_may_try(const nsd_solver *solver, const nsd_charted *charted, const nsd_request *request);

/* Returns false, with the answer as it was, unless the scout's plans meet the request. */
bool nsd_try_scout(nsd_answer *answer, nsd_solver *solver, const nsd_request *request);

/* Makes one attempt after another. It ends early, and returns true, if the suspects are unsuited. */
bool nsd_make_attempts(nsd_status *status, nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                       nsd_message *message);
void nsd_end_attempt(nsd_solver *solver);

/* Gives the solver the kept band of these charts, or a new one. */
void nsd_find_band(nsd_solver *solver, const nsd_charted *charted, const nsd_request *request);

/* Passes in the request's mode, after the band's survey. */
nsd_status nsd_refine(nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                      nsd_message *message);

#endif
