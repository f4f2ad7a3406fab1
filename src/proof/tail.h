/* The claims about infinite ends, and about stubs at rough ones. */
#ifndef NSD_PROOF_TAIL_H
#define NSD_PROOF_TAIL_H

#include "proof/claim.h"

/* Sets the amplitude and the phase of a tail claim, from its frame. With `stub`, a decay claim is
   about the span's part below 2^-start, which the change u -> 1/u takes to a tail. */
void nsd_tail_prepare(nsd_claim *claim, bool stub);

/* A stub's span must begin at 0, a tail's must be open, and an escape must start at its `upper`. */
bool nsd_tail_is_attached(const nsd_claim *claim);

/* The bound for any one point of the other variables in the piece. */
nsd_bound nsd_tail_bound(const nsd_claim *claim, const nsd_setting *setting, const nsd_piece *piece);

#endif
