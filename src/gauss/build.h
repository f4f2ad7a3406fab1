/* Builds rules. rule_template.h holds the algorithm; ball.c and mp.c compile it. */
#ifndef NSD_GAUSS_BUILD_H
#define NSD_GAUSS_BUILD_H

#include "gauss/rule.h"

/* These fill initialised vectors with a valid name's rule, to `bits` relative bits. They return
   false if stopped or out of reach. */
bool nsd_rule_build_ball(arb_ptr nodes, arb_ptr weights, const nsd_rule_name *name, slong bits,
                         const nsd_stop *stop);
bool nsd_rule_build_mp(mpfr_ptr nodes, mpfr_ptr weights, const nsd_rule_name *name, slong bits,
                       const nsd_stop *stop);

/* Sets the arrays of one mode. On failure there is nothing to clear. */
bool nsd_rule_build(nsd_rule *rule, const nsd_rule_name *name, nsd_mode mode, slong bits,
                    const nsd_stop *stop);
void nsd_rule_clear(nsd_rule *rule);

static inline bool nsd_stop_requested(const nsd_stop *stop)
{
    return stop != NULL && stop->requested != NULL && stop->requested(stop->data);
}

#endif
