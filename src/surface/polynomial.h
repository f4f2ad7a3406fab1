/* Polynomials in a sheet's coordinates, multiplied out and nested again. */
#ifndef NSD_SURFACE_POLYNOMIAL_H
#define NSD_SURFACE_POLYNOMIAL_H

#include "surface/sheet.h"

/* The sum, over the placements of a weighted sheet, of the amplitude times the Jacobian. Its polynomial
   factors are added up first, which makes it far shorter: lemma "fibres" in docs/proofs-pairs.md. */
nsd_expr nsd_weighted_sum(nsd_expr amplitude, const nsd_sheet *sheet);

#endif
