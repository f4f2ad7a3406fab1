/* A chart's integral as sums over cells, with claims that bound all that they leave out. */
#ifndef NSD_PROOF_CERTIFICATE_H
#define NSD_PROOF_CERTIFICATE_H

#include "contour/cell.h"
#include "proof/claim.h"

typedef struct {
    nsd_cell cell;
    nsd_claim size;
    /* One for each axis. A leg along which nothing changes needs none, and has no frame. */
    nsd_claim *neighbourhoods;
    nsd_bound planned_mass;
} nsd_summand;

typedef struct {
    nsd_setting setting;
    nsd_summand *summands;
    int summand_count, summand_capacity;
    nsd_claim *remainders; /* each one's mass is an error */
    int remainder_count, remainder_capacity;
    nsd_bound planned_error; /* what the planner expects the proof to give; an estimate */
} nsd_certificate;

/* Both take over what they are given. */
void nsd_certificate_add_summand(nsd_certificate *certificate, const nsd_summand *summand);
void nsd_certificate_add_remainder(nsd_certificate *certificate, const nsd_claim *claim);
void nsd_summand_clear(nsd_summand *summand);
void nsd_certificate_clear(nsd_certificate *certificate);

/* Readies all frames for the proof. This uses the graph, so one thread does it. */
void nsd_certificate_refine(const nsd_certificate *certificate);

/* The proven error of a loaded cell's sum: lemma "product rule" in docs/proofs.md. */
nsd_bound nsd_summand_prove(const nsd_summand *summand, const nsd_setting *setting);

/* True if neither the amplitude nor an inner leg changes along the leg of this variable. */
bool nsd_leg_is_idle(const nsd_region *region, int variable);

/* Lemma "panel": the error over height * measure, for the ellipse of half-height b. */
nsd_bound nsd_panel_error(slong points, double b);

/* Lemma "leg rule": the errors over the heights, on the wide disc and on the leg's own. The
   second leaves out the nodes that are dropped. */
nsd_bound nsd_leg_disc_error(const nsd_leg *leg, slong points, double widening);
nsd_bound nsd_leg_cut_error(const nsd_leg *leg, slong points);

#endif
