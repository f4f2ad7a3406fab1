/* A tape's values on discs of the complex plane, quickly or with proof. */
#ifndef NSD_EXPR_DISCS_H
#define NSD_EXPR_DISCS_H

#include "expr/caller.h"
#include "expr/tape.h"
#include "number/short.h"

typedef struct nsd_discs nsd_discs;

typedef struct {
    void (*close)(nsd_discs *discs);
    /* The points within `pad` of origin + t * width, for real t within `reach` of `fraction`. */
    void (*place)(nsd_discs *discs, int variable, const nsd_constant *origin, const nsd_constant *width,
                  double fraction, double reach, nsd_bound pad);
    /* The disc about `ball`, or about zero if that is NULL, widened by `pad`. */
    void (*surround)(nsd_discs *discs, int variable, acb_srcptr ball, nsd_bound pad);
    /* True if every one of the steps [start, end) is holomorphic on the discs. */
    bool (*run)(nsd_discs *discs, int start, int end);
    nsd_bound (*most)(const nsd_discs *discs, int slot);
    nsd_bound (*least)(const nsd_discs *discs, int slot);
    /* For the derivative, along a variable that was placed with this `pad`, of a function that is real on the
       axis: that function's imaginary part is at most the pad times this. */
    nsd_bound (*rise)(nsd_discs *discs, int slot, int variable, nsd_bound pad);
    nsd_bound (*radius)(const nsd_discs *discs, int slot);
    double (*real)(const nsd_discs *discs, int slot); /* of the centre */
    /* After a run of all steps, estimates how many units of roundoff each value would be out by, anywhere
       on the discs, where variable k brings `inputs[k]` of them. `noise` then gives that. No proof uses them.
     */
    void (*follow_noise)(nsd_discs *discs, const nsd_bound inputs[NSD_MAX_DIMENSION]);
    nsd_bound (*noise)(const nsd_discs *discs, int slot);
    /* Later runs take longer, and give smaller discs where a formula cancels. */
    void (*use_slopes)(nsd_discs *discs);
} nsd_disc_operations;

struct nsd_discs {
    const nsd_disc_operations *op;
    const nsd_tape *tape;
    const nsd_caller *caller; /* NULL counts as 1 */
    void *slots;
    slong prec;
    bool usable;
    void *noises, *forms;
    bool slopes_helped; /* some disc would have been larger without them */
};

/* In doubles: good for a plan, but no proof. */
void nsd_discs_open_quick(nsd_discs *discs, const nsd_tape *tape, const nsd_caller *caller);

/* In short balls if they have the precision, or else in Arb. The tape must have been refined. */
void nsd_discs_open_proven(nsd_discs *discs, const nsd_tape *tape, const nsd_caller *caller, slong prec);

/* For nsd_discs_open_proven alone. */
void nsd_discs_open_short(nsd_discs *discs, const nsd_tape *tape, const nsd_caller *caller, slong prec);

#endif
