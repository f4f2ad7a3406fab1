/* A plan is a chart's tree of choices, with the lists that one walk over it makes: the cells to sum, and
   the jobs that bound all that they leave out. */
#ifndef NSD_PROOF_PLAN_H
#define NSD_PROOF_PLAN_H

#include "proof/tree.h"

/* Start it as {0}, or take it from nsd_plan_of. */
typedef struct {
    nsd_tree *root;
    nsd_cell **cells;
    const nsd_tree **jobs;
    int cell_count, job_count;
    nsd_expectation expected;
} nsd_plan;

/* The undecided node for the whole chart, or NULL if that has no formula. Its frames, and all below, get
   the extra bits. */
nsd_tree *nsd_plan_root(const nsd_chart *chart, slong extra_bits);

/* Takes over a root, finished or not, and walks it. The tree must not change afterwards. */
nsd_plan nsd_plan_of(nsd_tree *root, nsd_expectation expected);

/* Takes over an allocated cell, for a plan without a tree. Such a plan is summed, but never proved. */
void nsd_plan_add_cell(nsd_plan *plan, nsd_cell *cell);

void nsd_plan_clear(nsd_plan *plan);

/* True if the job bounds the error of a cell. Such jobs come in the order of the cells. */
bool nsd_plan_job_is_cell(const nsd_plan *plan, int job);

/* The chart's integral at omega differs from the sum of the cells by at most the bound of
   nsd_plan_begin_proof plus those of all the jobs. The first uses the graph, so one thread calls it. Once
   the cells are loaded in balls, threads may share the jobs. */
nsd_bound nsd_plan_begin_proof(const nsd_plan *plan, const nsd_constant *omega, const nsd_caller *caller);
nsd_bound nsd_plan_prove(const nsd_plan *plan, int job, const nsd_constant *omega, const nsd_caller *caller);

#endif
