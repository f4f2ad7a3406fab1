/* The inside of a tree, for tree.c and plan.c alone. A file that includes this must be trusted. */
#ifndef NSD_PROOF_NODE_H
#define NSD_PROOF_NODE_H

#include "proof/tree.h"

typedef enum {
    NSD_UNDECIDED,
    NSD_CUT,
    NSD_SHEAR,
    NSD_MOVE_ESCAPE,
    NSD_BOUND_STUB,
    NSD_BOUND_TAIL,
    NSD_DROP,
    NSD_DEFORM,
    NSD_SUM_CELL
} nsd_choice;

struct nsd_tree {
    nsd_frame *frame;
    slong extra_bits;

    nsd_choice choice;
    int variable;
    slong start; /* of a stub, a tail or an escape */
    double folds;
    nsd_cover cover, escape_cover;
    nsd_cell_covers cell_covers;
    nsd_cell *cell, *drafts[2];
    nsd_chart *sheared; /* the child's chart */
    nsd_tree *children;
    int child_count;
};

/* Frees all but the node itself. */
void nsd_tree_clear(nsd_tree *node);

#endif
