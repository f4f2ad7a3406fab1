/* The caller's own amplitude, behind NSD_CALLER. */
#ifndef NSD_EXPR_CALLER_H
#define NSD_EXPR_CALLER_H

#include "number/ratio.h"

typedef struct {
    nsd_amplitude_double in_double;
    nsd_amplitude_mpc in_mpc;
    nsd_amplitude_acb in_acb;
    void *double_data, *mpc_data, *acb_data;
    nsd_ratio power;
} nsd_caller;

static inline bool nsd_caller_is_set(const nsd_caller *caller)
{
    return caller->in_double != NULL || caller->in_mpc != NULL || caller->in_acb != NULL;
}

/* The amplitude on the balls x[0] ... x[dimension - 1] and r = x[dimension]. Only the caller's
   Arb function makes this an enclosure and a proof of holomorphy; without one it comes from samples. */
void nsd_caller_enclose(acb_t out, const nsd_caller *caller, acb_srcptr x, int dimension, slong prec);

#endif
