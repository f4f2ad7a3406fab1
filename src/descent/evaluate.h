/* Sums and proofs for whole plans, shared among threads. The work is divided, and added
   up, in one way for any number of threads, so the digits do not depend on it. */
#ifndef NSD_DESCENT_EVALUATE_H
#define NSD_DESCENT_EVALUATE_H

#include "descent/sum.h"
#include "proof/plan.h"

/* A value with its errors, as bounds in certified mode and as estimates in the others. */
typedef struct {
    acb_t value; /* exact; not finite if the sum failed */
    nsd_bound truncation, rounding;
} nsd_outcome;

typedef struct {
    nsd_mode mode;
    const nsd_constant *omega;
    const nsd_caller *caller;
    nsd_work *work;
    double first_fraction, last_fraction; /* of the progress that this call makes */
    nsd_visitor visit;                    /* or NULL; with one, a single thread does the work */
    void *visit_data;
    int *visited_cell; /* counts the cells, for a visitor */
} nsd_evaluation;

/* The estimated rounding error of a loaded cell's sum, for each unit of its terms' sizes and of its value,
 * and apart from both. */
typedef struct {
    nsd_bound of_size, of_value, fixed;
} nsd_rounding;

nsd_rounding nsd_rounding_of(const nsd_cell *cell);

/* Fills an initialised outcome for each plan. */
void nsd_evaluate_plans(nsd_outcome *outcomes, nsd_plan *plans, int count, const nsd_evaluation *how);

#endif
