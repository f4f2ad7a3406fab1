/* Functions of a sphere's angles, written in its normal: lemma "harmonics" in docs/proofs-surfaces.md. */
#ifndef NSD_SURFACE_HARMONIC_H
#define NSD_SURFACE_HARMONIC_H

#include "surface/symbols.h"

/* The same function without NSD_U and the variable after it, where it is plainly smooth at the poles, as a
   spherical harmonic is; otherwise `e`. */
nsd_expr nsd_without_angles(nsd_expr e);

#endif
