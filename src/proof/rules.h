/* The Gauss rules of a cell, and their errors. */
#ifndef NSD_PROOF_RULES_H
#define NSD_PROOF_RULES_H

#include "contour/cell.h"
#include "proof/claim.h"

/* On each variable, the Gauss rule for its weight, with so many points. */
nsd_cell_request nsd_gauss_rules(const nsd_frame *frame, const slong points[NSD_MAX_DIMENSION]);

/* Where an axis's integrand is claimed to be holomorphic: a span's ellipse, or a leg's wider disc. */
typedef struct {
    double parameter; /* the half-height, or the widening */
    nsd_cover cover;
} nsd_neighbourhood;

typedef struct {
    nsd_cover size;
    nsd_neighbourhood around[NSD_MAX_DIMENSION]; /* by variable; an idle leg needs none */
} nsd_cell_covers;

void nsd_cell_covers_clear(nsd_cell_covers *covers);

/* The proven error of a loaded cell, which has the frame's region and its Gauss rules: lemma "product
   rule" in docs/proofs.md. */
nsd_bound nsd_cell_error(const nsd_cell *cell, const nsd_frame *frame, const nsd_cell_covers *covers,
                         const nsd_setting *setting);

/* True if neither the amplitude nor an inner leg changes along the leg of this variable. */
bool nsd_leg_is_idle(const nsd_region *region, int variable);

/* Lemma "panel": the error over height * measure, for the ellipse of half-height b. */
nsd_bound nsd_panel_error(slong points, double b);

/* Lemma "leg rule": the errors over the heights, on the wide disc and on the leg's own. The
   second leaves out the nodes that are dropped. */
nsd_bound nsd_leg_disc_error(const nsd_leg *leg, slong points, double widening);
nsd_bound nsd_leg_cut_error(const nsd_leg *leg, slong points);

#endif
