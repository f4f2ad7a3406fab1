/* A region, made ready for bounds on discs. */
#ifndef NSD_PROOF_FRAME_H
#define NSD_PROOF_FRAME_H

#include "contour/region.h"
#include "expr/discs.h"

/* Bounds hold for every |omega| from `low` to `high`. */
typedef struct {
    nsd_bound low, high;
    const nsd_caller *caller;
} nsd_setting;

/* The region's formulas, which its parts can share. Level 0 holds the free variables, with the
   phase and its gradient early; the legs follow from the outermost inwards. */
typedef struct {
    int references;
    nsd_expr regular_part;
    nsd_tape *tape;
    int amplitude, phase, gradient[NSD_MAX_DIMENSION], scale[NSD_MAX_DIMENSION];
} nsd_view;

typedef struct {
    nsd_region region;
    nsd_view *view;
    nsd_constant origin[NSD_MAX_DIMENSION], width[NSD_MAX_DIMENSION];
    nsd_ratio weight[NSD_MAX_DIMENSION];
    slong narrowness; /* the bits that place the narrowest span */
    slong bits;       /* for the centres of proven discs */
} nsd_frame;

/* `kin` is NULL, or a frame whose region differs in its spans alone. Returns NULL if there is no
   formula, or a span is not proved to ascend. A kinked chart's frame has an empty tape, and serves only
   the claims about tails. */
nsd_frame *nsd_frame_new(const nsd_region *region, const nsd_frame *kin, slong extra_bits);
void nsd_frame_free(nsd_frame *frame);

/* Readies the frame for proven discs. This uses the graph, so one thread does it. */
void nsd_frame_refine(const nsd_frame *frame);

/* A box in the spans, as fractions of them. */
typedef struct {
    double from[NSD_MAX_DIMENSION], to[NSD_MAX_DIMENSION];
} nsd_piece;

nsd_piece nsd_whole_piece(void);
void nsd_halve_piece(nsd_piece halves[2], const nsd_piece *piece, int variable);

/* Puts each free variable on its real part of the piece. */
void nsd_frame_place(nsd_discs *discs, const nsd_frame *frame, const nsd_piece *piece);

/* The integral of the weights over the piece, or over the legs, leaving out the variable `except`
   (-1 for none): lemma "measure" in docs/proofs.md. */
nsd_bound nsd_spans_measure(const nsd_frame *frame, const nsd_piece *piece, int except);
nsd_bound nsd_legs_measure(const nsd_frame *frame, const nsd_setting *setting, int except);

/* |omega|^(-(power + 1) / order), which takes a leg's rule to the leg. */
nsd_bound nsd_leg_stretch(const nsd_leg *leg, const nsd_setting *setting);

/* The largest |q| on a leg that is `widening` times as many folds long. */
nsd_bound nsd_leg_reach(const nsd_leg *leg, double widening, const nsd_setting *setting);

/* Finds a disc on which d * scale(d) takes each value |q| <= reach exactly once: lemma "path".
   Leaves the variable on it, with the level's early steps run, and returns its radius; or infinity. */
nsd_bound nsd_enclose_path(nsd_discs *discs, int level, int variable, int scale, bool bends, nsd_bound reach);

#endif
