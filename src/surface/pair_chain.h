/* The sheet of one piece of a pair: lemmas "joins" and "fibres" in docs/proofs-pairs.md. */
#ifndef NSD_SURFACE_PAIR_CHAIN_H
#define NSD_SURFACE_PAIR_CHAIN_H

#include "surface/pair_kernel.h"

/* The piece is the hull of some apexes and a face. Each apex lies in the hull of a face, of which the next is
   a facet. */
typedef struct {
    const nsd_pair_point *apexes[NSD_PAIR_DIMENSION];
    unsigned faces[NSD_PAIR_DIMENSION + 1];
    int count;     /* of the apexes */
    nsd_expr size; /* the product of their depths below the next faces */
} nsd_pair_chain;

/* Adds a sheet, or more placements to one that has the same offsets. */
void nsd_add_chain(nsd_sheets *out, const nsd_pair_kernel *kernel, const nsd_pair_chain *chain);

#endif
