/* The tree of a plan. Each node stands for the integral over a region, and holds one choice of what
   to do with it. The planner gives only the choices; regions, frames and cells are derived here and lent
   out read-only. So any calls whatever lead to a true bound or an infinite one: lemma "plan" in
   docs/proofs.md. */
#ifndef NSD_PROOF_TREE_H
#define NSD_PROOF_TREE_H

#include "proof/rules.h"

typedef struct nsd_tree nsd_tree;

/* What the planner expects of its choices, for the frequencies that it had in mind. No proof reads it. */
typedef struct {
    nsd_setting setting;
    nsd_bound error;
} nsd_expectation;

const nsd_frame *nsd_tree_frame(const nsd_tree *node);

/* NULL beyond the last. */
nsd_tree *nsd_tree_child(nsd_tree *node, int index);

/* Each choice frees the node's former one, with all below it, and takes over the covers that it is given.
   One that returns false leaves the node undecided, and so without a bound. */

/* The children are the parts between the points, which must ascend. */
bool nsd_tree_cut(nsd_tree *node, int variable, const nsd_expr *points, int count);

/* For finite spans and no leg. The child has the same box, in which the fraction u of the variable's span
   stands for u + w u (1 - u). Here w is linear in the variable `along`, with these values at its ends. */
bool nsd_tree_shear(nsd_tree *node, int variable, int along, const double ends[2]);

/* The child is the same region, with the escape of its open span moved to 2^start. */
bool nsd_tree_move_escape(nsd_tree *node, int variable, slong start);

/* Bounds the span's part below 2^-start. The child is the rest. */
bool nsd_tree_bound_stub(nsd_tree *node, int variable, slong start, nsd_cover *cover);

/* Bounds an open span's part beyond 2^start. The child is the rest, unless the span starts there. */
bool nsd_tree_bound_tail(nsd_tree *node, int variable, slong start, nsd_cover *cover);

/* Bounds the whole region by its size. */
void nsd_tree_drop(nsd_tree *node, nsd_cover *cover);

/* The children run down the legs from the span's lower end and, unless it is open, from its upper one. */
bool nsd_tree_deform(nsd_tree *node, int variable, double folds);

/* These two amend a deformation. New folds leave its children undecided. */
void nsd_tree_set_folds(nsd_tree *node, double folds);
void nsd_tree_cover_connector(nsd_tree *node, nsd_cover *connector, slong escape_start, nsd_cover *escape);

/* Compiles a cell for the planner to examine, with so many points on each variable. The node holds one
   plain and one recentred draft until its next choice. Returns NULL if there is no formula. */
const nsd_cell *nsd_tree_draft(nsd_tree *node, const slong points[NSD_MAX_DIMENSION], bool recentre,
                               bool positions);

typedef struct {
    bool recentred; /* which draft */
    nsd_forecast forecast;
    slong bits, omega_bits; /* as for nsd_cell_refine */
    bool balls;
} nsd_summing;

/* Makes a draft the node's cell. */
bool nsd_tree_sum(nsd_tree *node, const nsd_summing *summing, nsd_cell_covers *covers);

#endif
