/* The proof that a computed point lies close to its descent path: lemma "path node" in docs/proofs.md. */
#ifndef NSD_PROOF_PATH_H
#define NSD_PROOF_PATH_H

#include "contour/cell.h"
#include "expr/discs.h"

typedef struct {
    const nsd_cell *cell;
    nsd_discs discs;
    bool is_open;
    nsd_bound radius[NSD_MAX_DIMENSION], reach[NSD_MAX_DIMENSION]; /* of d and of q, for each level */
} nsd_path_proof;

void nsd_path_proof_open(nsd_path_proof *proof, const nsd_cell *cell);
void nsd_path_proof_close(nsd_path_proof *proof);

/* Finds the disc that holds the whole path, for the outer variables in `slots`. */
bool nsd_path_proof_start(nsd_path_proof *proof, acb_srcptr slots, int level, const acb_t stretch);

/* How far a point is from the path's own, from bounds on |d|, on |q| and on |d * scale - q|. */
nsd_bound nsd_path_proof_error(const nsd_path_proof *proof, int level, nsd_bound d, nsd_bound q,
                               nsd_bound residual);

/* Widens the point d, at which d * scale - q lies in `residual`, to hold the path's own point. */
bool nsd_path_proof_widen(const nsd_path_proof *proof, int level, acb_t d, const acb_t q,
                          const acb_t residual);

#endif
