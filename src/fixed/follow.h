/* The proof that a computed point lies on a leg's path, however far out. The engine's own lemma
   needs a whole disc of q to be free of singularities; this one needs only the path itself.

   Let Q(d) = d * scale(d) be holomorphic on the disc |d - c| <= R, with |Q' - s| <= |s| / 2 there.
   Then |Q(a) - Q(b)| >= |s| |a - b| / 2 on it, so Q is one to one and, by Rouche's theorem, takes
   every value within R |s| / 2 of Q(c). A path that is in the disc stays in it while q does, and
   lies within 2 |Q(z) - q| / |s| of any z in the disc. A chain of such discs leads from the foot. */
#ifndef NSD_FIXED_FOLLOW_H
#define NSD_FIXED_FOLLOW_H

#include "contour/region.h"
#include "number/bound.h"
#include "base/work.h"

typedef struct {
    const nsd_leg *leg;
    acb_t stretch; /* the path is q = x * stretch, for x >= 0 */
    nsd_work *work;
    arb_t x;          /* how far it has been followed */
    acb_t d;          /* encloses it there */
    nsd_bound radius; /* of the latest disc */
    long discs;
    bool lost;
} nsd_follower;

/* The leg depends on its own variable alone. */
void nsd_follower_init(nsd_follower *follower, const nsd_leg *leg, const acb_t stretch, nsd_work *work);
void nsd_follower_clear(nsd_follower *follower);

/* Gives the exact number `d`, which is near the path's point at x, the radius that encloses that
   point. Calls come in ascending x. Returns false if the radius is only an estimate. */
bool nsd_follow_to(acb_t d, nsd_follower *follower, const arb_t x, slong prec);

/* Encloses an expression in the leg's variable. */
void nsd_evaluate_on_leg(acb_t out, nsd_expr e, const nsd_leg *leg, const acb_t d, slong prec);

#endif
