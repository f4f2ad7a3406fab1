/* For the number types that enclose nothing. */
#ifndef NSD_DESCENT_UNPROVEN_H
#define NSD_DESCENT_UNPROVEN_H

#define NUM_ENCLOSES false

typedef char path_proof;

#define num_make_exact(z) ((void)0)
#define path_proof_open(proof, cell) ((void)0)
#define path_proof_close(proof) ((void)0)
#define path_proof_start(proof, slots, level, stretch) true
#define path_proof_widen(proof, level, d, q, residual) true

#endif
